"""Read all the files of one import, whatever they hold."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analytics.errors import UserError
from analytics.fleet.evidence.short_circuit import read_network_file
from analytics.fleet.evidence.vibration import join_survey_files, read_survey_file
from analytics.fleet.intake.importing.candidates import kind_of
from analytics.records.delivery import Delivery, NeedsAnswerError, Question
from analytics.records.readers.files import read_file
from analytics.records.readers.meaning.blocks import Recall
from analytics.records.readers.part import Part, answers_within, scoped

Files = Sequence[tuple[str, bytes]]

_FOR_THE_FILE = ("date_order", "decimal", "swapped_dates")
_FOR_THE_INSTRUMENT = ("units", "sample_rate", "full_scale")
_FOR_THE_SHEET = ("transformer", "date", "rating", "compartment")


@dataclass(frozen=True)
class OpenQuestion:
    """`key` answers it for this file alone; the question's own key answers it for all files."""

    place: str
    key: str
    question: Question


@dataclass
class Gathered:
    """`problems` are files from which nothing can be taken; any one stops the import."""

    parts: list[Part] = field(default_factory=list)
    surveys: list[Delivery] = field(default_factory=list)
    networks: list[Delivery] = field(default_factory=list)
    questions: list[OpenQuestion] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def delivery(self) -> Delivery:
        whole = Delivery([batch for part in self.parts for batch in part.batches])
        for other in [*self.networks, *([join_survey_files(self.surveys)] if self.surveys else [])]:
            whole.batches += other.batches
            whole.documents += other.documents
            whole.notes += other.notes
        return whole

    def check(self) -> None:
        """Raise what stands in the way of storing."""
        if self.problems:
            raise UserError(" ".join(self.problems))
        if self.questions:
            raise NeedsAnswerError(
                *(replace(q.question, text=f"{q.place}: {q.question.text}") for q in self.questions)
            )

    def add_parts(self, parts: list[Part]) -> None:
        """A sheet that holds no table of ours is passed over if another does."""
        self.parts += parts
        usable = any(not part.problem for part in parts)
        for part in parts:
            if usable and part.problem:
                self.notes.append(f"{part.title} was not read: {part.problem}")
                continue
            for question in part.questions:
                self.ask(part.title, answer_key(part, question.key), question)
        # Undated gases have a way on: a date for them all, or a column of faults.
        asked = (question for part in parts for question in part.questions)
        if not usable and not any(q.key == "date" or "fault" in q.choices for q in asked):
            likeliest = next((part for part in parts if part.table), parts[0])
            self.problems.append(f"{likeliest.title}: {likeliest.problem}")

    def ask(self, place: str, key: str, question: Question) -> None:
        if all(key != asked.key for asked in self.questions):
            self.questions.append(OpenQuestion(place, key, question))


def answer_key(part: Part, key: str) -> str:
    """An answer about columns serves every sheet with the same headers."""
    if key.partition(":")[0] in _FOR_THE_SHEET:
        return scoped(part.scope, key)
    return scoped(part.file if key in _FOR_THE_FILE else part.signature, key)


def gather(
    files: Files, answers: Mapping[str, str], recall: Recall, progress: Callable[[float], object]
) -> Gathered:
    gathered = Gathered()
    total, done = max(1, sum(len(data) for _, data in files)), 0
    for name, data in files:

        def advance(share: float, start: int = done, size: int = len(data)) -> None:
            progress((start + share * size) / total)

        try:
            _read(name, data, answers, recall, advance, gathered)
        except NeedsAnswerError as error:
            for question in error.questions:
                text = question.text.removeprefix(f"{name}: ")
                gathered.ask(name, scoped(name, question.key), replace(question, text=text))
        except UserError as error:
            gathered.problems.append(str(error))
        done += len(data)
    gathered.questions = _asked_once(gathered.questions)
    gathered.problems += _about_no_column(answers, gathered)
    if transformer := answers.get("transformer"):
        _rename_only_unit(gathered, transformer.strip())
    return gathered


def _read(
    name: str,
    data: bytes,
    answers: Mapping[str, str],
    recall: Recall,
    progress: Callable[[float], None],
    gathered: Gathered,
) -> None:
    own = {**answers, **answers_within(answers, name)}
    kind = kind_of(name, data, own)
    if kind == "network" and (network := read_network_file(name, data, own)):
        gathered.networks.append(network)
    elif kind == "survey" and (survey := read_survey_file(name, data, own)):
        gathered.surveys.append(survey)
    else:
        reading = read_file(name, data, answers, recall=recall, progress=progress)
        gathered.notes += [f"{name}: {note}" for note in reading.notes]
        gathered.add_parts(reading.parts)


def _asked_once(questions: list[OpenQuestion]) -> list[OpenQuestion]:
    """Twenty recordings from one instrument need not be asked their unit twenty times."""
    kept = [asked for asked in questions if asked.question.key not in _FOR_THE_INSTRUMENT]
    for key in _FOR_THE_INSTRUMENT:
        alike = [asked for asked in questions if asked.question.key == key]
        if len(alike) > 1 and all(asked.question == alike[0].question for asked in alike):
            alike = [OpenQuestion(f"All {len(alike)} recordings", key, alike[0].question)]
        kept += alike
    return kept


def _about_no_column(answers: Mapping[str, str], gathered: Gathered) -> list[str]:
    """A mistyped correction must not pass as if it had been applied."""
    headers = {header.casefold() for part in gathered.parts for header in part.uses}
    about = [key.partition(":") for key in answers]
    return [
        f"The answer “{kind}:{header}” is about a column that no file has."
        for kind, _, header in about
        if kind in ("column", "unit") and headers and header.casefold() not in headers
    ]


def _rename_only_unit(gathered: Gathered, name: str) -> None:
    """A given name replaces the files' own if they name one unit; it never merges several."""
    frames = [b.rows for part in gathered.parts for b in part.batches if "transformer" in b.rows]
    named = {unit for rows in frames for unit in rows["transformer"].unique()} - {name}
    if len(named) == 1 and not any((rows["transformer"] == name).any() for rows in frames):
        gathered.notes.append(f"The rows of “{named.pop()}” are stored under “{name}”, as asked.")
        for rows in frames:
            rows["transformer"] = name
    elif named:
        gathered.notes.append(f"Rows that name their own transformer keep it, and not “{name}”.")
