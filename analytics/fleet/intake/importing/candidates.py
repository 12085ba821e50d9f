"""What kind of file it is. Each kind is scored from 0 to 1, and a close call is asked about."""

from collections.abc import Mapping

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError, Question
from analytics.records.networks.files import read_network
from analytics.records.readers.files import read_file
from analytics.records.readers.grids.workbook import is_workbook
from analytics.records.readers.meaning.which_table import CLOSE
from analytics.records.readers.part import Part
from analytics.records.surveys import survey_score

KINDS = {
    "tables": "Tables of readings or nameplates",
    "survey": "Vibration spectra or waveforms",
    "network": "A network",
}
_ENOUGH_TEXT = 1_000_000  # bytes; headers and a few thousand rows tell a table from a waveform
_IN_ANY_FILE = ("transformer", "date", "time_of_day", "site", "serial", "mains_hz", "own_fields")
_TELLING_COLUMNS = 3


def kind_of(name: str, data: bytes, answers: Mapping[str, str]) -> str:
    """One of `KINDS`. Raises NeedsAnswerError if two fit alike."""
    if given := answers.get("kind"):
        if given not in KINDS:
            raise UserError(f"{name}: “{given}” is no answer to kind; give {', '.join(KINDS)}.")
        return given
    scores = {"network": _network_score(name, data)}
    scores["survey"] = 0.0 if scores["network"] == 1 else survey_score(data)
    if not any(scores.values()):
        return "tables"
    scores["tables"] = _tables_score(name, data, answers, beside_network=scores["network"] > 0)
    best = max(scores, key=lambda kind: scores[kind])
    rivals = {kind: label for kind, label in KINDS.items() if scores[kind] >= CLOSE * scores[best]}
    if len(rivals) > 1:
        text = f"It can be read as {' or as '.join(rivals.values()).lower()}. Which is wanted?"
        raise NeedsAnswerError(Question("kind", text, rivals))
    return best


def _network_score(name: str, data: bytes) -> float:
    try:
        return float(read_network(name, data) is not None)
    except UserError:
        return 0.7


def _tables_score(
    name: str, data: bytes, answers: Mapping[str, str], *, beside_network: bool
) -> float:
    if len(data) > _ENOUGH_TEXT and not is_workbook(data):
        end = data.rfind(b"\n", 0, _ENOUGH_TEXT) + 1
        data = data[: end + (data[end] == 0)]
    try:
        parts = read_file(name, data, answers).parts
    except UserError:
        return 0.0
    # A network lists its transformers, and often their loads.
    parts = [p for p in parts if not (beside_network and p.table == "transformers")]
    return max(map(_part_score, parts), default=0.0)


def _part_score(part: Part) -> float:
    known = {use.target for use in part.uses.values() if use.header not in part.doubtful}
    telling = len(known - {"", *_IN_ANY_FILE}) + part.scores.get("electrical", 0)
    mapped = any(part.answers.get(f"column:{header}") for header in part.uses)
    if part.batches and mapped:
        return 2.0  # the user has said what it holds
    aside = part.table == "transformers" or bool(part.table and part.problem)
    return min(1.0, telling / _TELLING_COLUMNS) * (0.6 if aside else 1.0)
