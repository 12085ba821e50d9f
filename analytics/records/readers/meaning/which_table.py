"""Which table a block of columns holds."""

import re

from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.words import fold
from analytics.records.readers.part import Field, Part
from analytics.records.tables import FAULT_GASES, GASES, OIL_TESTS, TABLES

TABLE_CHOICES = {name: table.label for name, table in TABLES.items()}
_NAMEPLATE = {c.name for c in TABLES["transformers"].columns[1:] if c.since == 1}
_ASPECT = re.compile(r"rank|force|brittle|heating|ageing|aging|electrical|thermal|mechanical")


def detect_table(fields: list[Field], part: Part) -> str | None:
    if given := part.answer("table", TABLE_CHOICES):
        return given
    found = {table: _columns_named(fields, table, part) for table in TABLES}
    dated = "date" in found["oil"]
    tests = found["oil"] & {*GASES, *OIL_TESTS}
    # A register may list a colour or a power factor; it has no gases and no sample date.
    is_oil = bool(tests & set(GASES) or (tests and (dated or len(tests) > 2)))
    loads = found["loading"] & {"load_pu", "hot_spot", "ambient", "top_oil"}
    holds = {
        "fault_cases": {*FAULT_GASES, "fault"} <= found["fault_cases"] and not dated,
        "oil": is_oil and (tests != {"dissipation"} or not loads),
        "vibration": bool(found["vibration"] & {"rms", "rmsd"}),
        "health_by_age": {"age", "hi"} <= found["health_by_age"] and not dated,
        "fault_currents": "current_pu" in found["fault_currents"] and dated and not loads,
        "loading": bool(loads) and dated,
        "aspects": {"aspect", "rank"} <= found["aspects"] or _is_wide_ranking(fields),
        "lifetimes": {"time", "event"} <= found["lifetimes"] and _has_ages(fields, found),
        "events": dated and _is_events(found),
        "transformers": bool(found["transformers"] & _NAMEPLATE),
    }
    return next((table for table, held in holds.items() if held), None)


def also_holds_load(fields: list[Field], part: Part) -> bool:
    """Gas monitors often log the load too. Only per unit or percent needs no rating."""
    matches = [match_header(field.name, "loading") for field in fields if field.cells.sample()]
    loads = [m for m in matches if m and m.sure and m.column.name == "load_pu"]
    stated = any(match.unit in ("pu", "%") for match in loads)
    return stated and part.facts.get("source") == "monitor" and "table" not in part.answers


def is_rank_column(field: Field) -> bool:
    match = match_header(field.name, "aspects")
    taken = match and match.sure and match.column.name != "rank"
    return bool(field.name) and not taken and field.cells.share(is_number) > 0.7


def _columns_named(fields: list[Field], table: str, part: Part) -> set[str]:
    matches = [
        match
        for field in fields
        if not field.target and (match := match_header(field.name, table)) and not match.objection
    ]
    prefixes = [match.extra for match in matches]
    named = {
        match.column.name
        for match in matches
        if match.sure
        or match.column.kind == "date"
        or match.column.name in FAULT_GASES
        or (prefixes.count(match.extra) > 1 and match.column.name not in _NAMEPLATE)
    }
    if "time_of_day" in named:
        timed = [
            f for f in fields if (m := match_header(f.name, table)) and m.column.kind == "text"
        ]
        if any(f.cells.share(lambda text: re.search(r"\d[-/.]\w+[-/.]\d", text)) for f in timed):
            named.add("date")
    corrected = (part.answers.get(f"column:{field.header}") for field in fields)
    return named | {column for column in corrected if column}


def _is_wide_ranking(fields: list[Field]) -> bool:
    return sum(is_rank_column(f) and bool(_ASPECT.search(fold(f.name))) for f in fields) >= 2


def _has_ages(fields: list[Field], found: dict[str, set[str]]) -> bool:
    """A register also has an age and a status."""
    return len(found["transformers"] & (_NAMEPLATE - {"status"})) < 2 and any(
        (match := match_header(field.name, "lifetimes"))
        and match.column.name == "time"
        and field.cells.share(is_number) > 0.5
        for field in fields
    )


def _is_events(found: dict[str, set[str]]) -> bool:
    rated = found["transformers"] & {"mva", "kv", "year", "manufacturer"}
    return bool(found["events"] & {"kind", "text"}) and len(rated) < 2
