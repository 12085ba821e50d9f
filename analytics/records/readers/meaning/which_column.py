"""Decide which field feeds which column, among rivals, look-alikes and prefixed groups."""

import re
from dataclasses import replace

from analytics.records.aliases import GROUP
from analytics.records.columns import Column
from analytics.records.delivery import Question
from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.guessing import (
    ask_about,
    breakdown_beside_samples,
    guesses,
    holds_numbers,
)
from analytics.records.readers.meaning.plausibility import plausible
from analytics.records.readers.meaning.prefixes import measurement_groups
from analytics.records.readers.meaning.remarks import holds_grades
from analytics.records.readers.meaning.source import (
    CORRECTED,
    FROM_TITLE,
    GUESSED,
    NO_DATES,
    Group,
    Source,
)
from analytics.records.readers.meaning.stand_ins import (
    counts_rows,
    holds_dates,
    name_on_site,
    stand_ins,
    unheaded_compartments,
)
from analytics.records.readers.meaning.which_compartment import LABEL, names_bushings
from analytics.records.readers.notation import units
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.headers import (
    TIME,
    Match,
    columns_read,
    match_header,
)
from analytics.records.readers.notation.numbers import State, parse_numbers
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import fold, shorten, squash, word_set
from analytics.records.readers.part import IGNORE, Field, Part, Use
from analytics.records.readers.tables.measurements import (
    MEASUREMENTS,
    is_unit_column,
    measurement_named,
)
from analytics.records.tables import GASES, TABLES

__all__ = [
    "COUNTER",
    "MEASUREMENTS",
    "OF_ANOTHER_TABLE",
    "UNREAD",
    "Group",
    "Source",
    "assign",
    "identity_fields",
    "meanings",
]

OF_ANOTHER_TABLE = "a reading of another table"
COUNTER = "numbers the rows"
UNREAD = "numbers of no known reading"
_WHICH_UNIT = ("transformer", "site", "serial", "phase")
_IDENTITY = (*_WHICH_UNIT, "date", "time_of_day", "compartment", "sample_id")
_CONDITION_CODES = word_set("furan result, moisture result")  # of Delta-X TOA
_GAPS_FILLED = (*MEASUREMENTS, "compartment", "kv", "mva")
_VAGUE = 3 * GROUP  # the rank beyond which a header says no more than "name" or "id"
_KINDS_OF_PLANT = word_set(
    """transformer, power transformer, xfmr, trn, ltc, oltc, tap changer, load tap changer, reactor,
    bushing, regulator, breaker, circuit breaker, ocb, recloser, main tank, selector, diverter"""
)
_VAGUE_BESIDE_SAMPLES = word_set("status, state, estado, statut, état, 状态, power, size, rating")
_PHASE = re.compile(r"(ph(ase)?|fase)?\W*([abcrstuvwy]|l[123]|red|yellow|blue)\W*(ph(ase)?|相)?")


def meanings(table: str) -> dict[str, Column]:
    """All that a column of a file can be said to hold; the table's own columns come first."""
    offered = dict(columns_read(table)) if table else {}
    for other in sorted(TABLES, key=lambda name: name != "oil"):
        offered |= {name: c for name, c in columns_read(other).items() if name not in offered}
    return offered


def identity_fields(fields: list[Field], part: Part) -> dict[str, Field]:
    """The fields that tell one sample from the next, in a table of one row for each test."""
    scratch = replace(
        part, table="oil", uses={}, questions=[], warnings=[], learned={}, doubtful={}
    )
    sources = assign(fields, scratch)[0].sources
    identity = {name: sources[name][0].field for name in _IDENTITY if name in sources}
    more = sources.get("compartment", [])[1:]
    return identity | {source.field.header: source.field for source in more}


def assign(fields: list[Field], part: Part) -> list[Group]:
    part.uses = {f.header: Use(f.header, shorten(_example(f), 24)) for f in fields}
    _attach_units(fields)
    found = [source for f in fields if (source := _source(f, part))]
    found += stand_ins(fields, found, part)
    found += unheaded_compartments(fields, found, part)
    found = plausible(found, part) + name_on_site(found, part)
    shared = [s for s in found if s.column.name not in MEASUREMENTS]
    groups = measurement_groups([s for s in found if s.column.name in MEASUREMENTS], part)
    guessed = _guessed(fields, shared, groups, part)
    shared = [s for s in shared if all(s.field is not guess.field for guess in guessed)]
    for guess in guessed:
        groups[0].sources[guess.column.name] = [guess]
    for group in groups:
        for source in shared:
            group.sources.setdefault(source.column.name, []).append(source)
        group.sources = {name: _settle(rivals, part) for name, rivals in group.sources.items()}
    return groups


def _guessed(
    fields: list[Field], shared: list[Source], groups: list[Group], part: Part
) -> list[Source]:
    """Unused columns that may be a reading, and are asked about."""
    read = [*shared, *(s for group in groups for rivals in group.sources.values() for s in rivals)]
    taken = {source.field.header for source in read}
    unused = [
        field
        for field in fields
        if field.header not in taken
        and not (field.target or part.answers.get(f"column:{field.header}"))
        and part.uses[field.header].remark.partition(" ")[0] in ("", "perhaps")
    ]
    if part.is_export or "prefix" in part.answers or len(groups) > 1:
        return []
    options = guesses(unused, read, part.table)
    if part.table == "oil" and all(option[0].column.name != "bdv" for option in options):
        options += filter(None, [breakdown_beside_samples(read)])
    return ask_about(options, part) if options else []


def note_unread_numbers(fields: list[Field], part: Part) -> None:
    """Say why each column of numbers is unused, and warn where it was a reading's only one."""
    read = {use.target for use in part.uses.values()}
    told = re.findall("“(.*?)”", " ".join(part.warnings))
    for field in fields:
        use, match = part.uses[field.header], match_header(field.name, part.table)
        if use.target or f"column:{field.header}" in part.answers or not holds_numbers(field):
            continue
        if not use.remark.strip():
            named = measurement_named(field.name)
            elsewhere = named and named not in TABLES[part.table].names
            use.remark = OF_ANOTHER_TABLE if elsewhere else UNREAD
        elif match and match.column.name in set(MEASUREMENTS) - read and field.header not in told:
            part.warn(f"“{field.header}” was left out ({use.remark}). Map it to read it.")


def _example(source: Field) -> str:
    filled = source.cells.filled
    return source.cells[int(filled.argmax())] if filled.any() else ""


def _attach_units(fields: list[Field]) -> None:
    """A column "H2 unit" serves the column before it; one plain "Unit" serves all the gases."""
    for before, here in zip([None, *fields], fields, strict=False):
        if not is_unit_column(here):
            continue
        alone = sum(map(is_unit_column, fields)) == 1 and role_of(here.name) == "unit"
        for other in fields:
            named = measurement_named(other.name)
            if named and (named in (*GASES, "rms", "rmsd") if alone else other is before):
                other.units = other.units or here.cells


def _source(source: Field, part: Part) -> Source | None:
    columns = columns_read(part.table)
    use = part.uses[source.header]
    match = match_header(source.name, part.table)
    answered = part.answers.get(f"column:{source.header}")
    if answered is None and match and match.rival:
        choices = {c.name: c.label for c in (match.column, match.rival)} | {IGNORE: "Leave it out"}
        text = f"The header “{source.header}” names two different gases. Which does it hold?"
        part.ask(Question(f"column:{source.header}", text, choices))
    if answered == IGNORE:
        use.remark = "left out by you"
        return None
    if answered and (answered in columns or answered not in meanings(part.table)):
        column = columns[part.answer(f"column:{source.header}", dict.fromkeys(columns, "")) or ""]
        unit = units.split_unit(fold(source.name))[1]
        return Source(source, column, CORRECTED, unit if units.accepts(column, unit) else None)
    if answered:
        use.remark = f"read as {meanings(part.table)[answered].label.lower()}, in its own table"
        return None
    if source.header in part.set_aside:
        use.remark = part.set_aside[source.header]
        return None
    if source.target:
        return (
            Source(source, columns[source.target], FROM_TITLE) if source.target in columns else None
        )
    if part.table == "oil" and names_bushings(source, part):
        return Source(source, columns[LABEL], 0)
    if match is None:
        return None
    use.remark = _objection(source, match, part)
    if use.remark:
        return None
    if match.column.kind == "date":
        return _date_source(source, match)
    return Source(source, match.column, match.rank, match.unit, match.extra)


def _date_source(source: Field, match: Match) -> Source:
    """A "Sample time" may hold times of day, and a "Sampled" yes or no; real dates come first."""
    if holds_dates(source):
        return Source(source, match.column, match.rank + (GUESSED if match.extra else 0))
    if source.cells.share(lambda text: re.match(r"\d\d?:\d\d", text)) > 0.5:
        return Source(source, TIME, match.rank)
    return Source(source, match.column, NO_DATES)


def _objection(source: Field, match: Match, part: Part) -> str:
    """Why a header that names a column is not used for it, going also by its cells."""
    column, cells = match.column, source.cells
    if match.objection:
        return f"not {column.label.lower()}: {match.objection}"
    if not cells.sample() and not (part.is_export or column.name in MEASUREMENTS):
        return "empty"
    if column.kind == "date":
        return "" if match.sure or holds_dates(source) else "holds no dates"
    if match.extra and column.name not in MEASUREMENTS:
        return " "
    if column.name == "transformer":
        return _not_names(source, match, part)
    if column.name == "serial" and counts_rows(source) and not part.is_export:
        return COUNTER
    if column.name == "compartment" and not _holds_compartments(source, match):
        return "names no compartments"
    of_a_bank = column.name == "phase" and part.table != "electrical"
    if of_a_bank and cells.share(lambda text: _PHASE.fullmatch(fold(text))) < 0.6:
        return "names no phases"
    if squash(source.name) in _CONDITION_CODES and holds_grades(source):
        return f"not {column.label.lower()}: it holds a grade"
    if column.name == "source" and not cells.share(lambda text: choice_named("source", text)):
        return "" if part.is_export else "does not say lab or monitor"
    if column.name not in TABLES[part.table].names and squash(source.name) in _VAGUE_BESIDE_SAMPLES:
        return "may describe the sample, not the transformer"
    if column.name in MEASUREMENTS and _is_prose(source):
        return f"not {column.label.lower()}: it holds words"
    stated = [units.unit_named(text) for text in source.units.sample()] if source.units else []
    if stated and all(unit and not units.accepts(column, unit) for unit in stated):
        return f"not {column.label.lower()}: in {stated[0]}"
    return ""


def _is_prose(source: Field) -> bool:
    """Company names may be headed "Co.", and words such as amber "Colour"."""
    texts = source.cells.sample(20)
    if any(character.isdigit() for text in texts for character in text):
        return False
    states = parse_numbers(Cells.of(texts)).states
    return (
        len(source.cells) > 3
        and bool((states == State.UNREADABLE).any())
        and State.BELOW not in states
    )


def _holds_compartments(source: Field, match: Match) -> bool:
    outright = match.rank <= 1
    return outright or source.cells.share(lambda text: choice_named("compartment", text)) > 0


def _not_names(source: Field, match: Match, part: Part) -> str:
    if is_unit_column(source):
        return "holds units of measure"
    if source.cells.share(lambda text: squash(text) in _KINDS_OF_PLANT) > 0.5:
        return "holds kinds of equipment, not names"
    cells = source.cells
    each_its_own = len(cells) > 2 and len(set(cells.texts.tolist())) == len(cells)
    vague = match.rank > _VAGUE and part.table != "transformers"
    return COUNTER if vague and each_its_own and cells.share(str.isdigit) == 1 else ""


def _settle(rivals: list[Source], part: Part) -> list[Source]:
    """The sources that are read. Later ones only fill gaps, or add to a compartment."""
    column = rivals[0].column
    ordered = sorted(
        rivals, key=lambda s: (s.rank != CORRECTED, s.unit == "%" != column.unit, s.rank)
    )
    if column.name in MEASUREMENTS and ordered[0].rank != CORRECTED:
        results = [source for source in ordered if not holds_grades(source.field)]
        ordered = results if any(source.field.cells.sample() for source in results) else ordered
    if column.name == "fault" and ordered[0].rank != CORRECTED:
        ordered.sort(key=lambda s: -_share_of_faults(s.field))
    best = ordered[0]
    if best.rank != CORRECTED and column.name in _GAPS_FILLED:
        kept = [s for s in ordered if s is best or not (s.unit == "%" and column.name in GASES)]
    elif best.rank != CORRECTED and column.name == "transformer":
        kept = [best, *(s for s in ordered[1:] if _names_the_unnamed(s, best))]
    else:
        kept = [best]
    for source in ordered:
        use = part.uses[source.field.header]
        if any(source is other for other in kept):
            use.target, use.remark = column.name, ""
        elif not use.target:
            use.remark = f"“{best.field.header}” is used for {column.label.lower()}"
    if column.kind == "date" and GUESSED <= best.rank < NO_DATES:
        part.warn(f"The dates were taken from “{best.field.header}”. Are they the sampling dates?")
    return kept


def _names_the_unnamed(spare: Source, best: Source) -> bool:
    """Whether a second id can stand in for an empty first: it must never cover two units."""
    named, given = best.field.cells.filled, spare.field.cells.filled
    vague = spare.rank > _VAGUE or squash(spare.field.name) in ("unit", "tag")
    if spare.field.target or vague or not (given & ~named).any():
        return False
    both = named & given
    pairs = set(zip(spare.field.cells.map(str)[both], best.field.cells.map(str)[both], strict=True))
    return len(pairs) == len(dict(pairs)) == len({name for _, name in pairs})


def _share_of_faults(labels: Field) -> float:
    """Of a column of codes and one of free text, the codes label more cases."""
    return float(labels.cells.map(lambda text: bool(choice_named("fault", text)), bool).mean())
