"""Which table a block of columns holds: each is scored, and a close call is asked about."""

import re
from collections.abc import Sequence

from analytics.records.columns import Table
from analytics.records.delivery import Question
from analytics.records.readers.meaning.electrical_tests import electrical_tests
from analytics.records.readers.meaning.guessing import guesses, holds_numbers
from analytics.records.readers.meaning.power import is_plain_current, power_columns
from analytics.records.readers.meaning.testers.layout import Layout
from analytics.records.readers.meaning.which_column import OF_ANOTHER_TABLE
from analytics.records.readers.notation.headers import columns_read, match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.words import fold, shorten
from analytics.records.readers.part import IGNORE, Field, Part
from analytics.records.readers.tables.measurements import MEASUREMENTS, measurement_named
from analytics.records.tables import FAULT_GASES, GASES, OIL_TESTS, TABLES

TABLE_CHOICES = {name: table.label for name, table in TABLES.items()}
CLOSE = 0.75
"""A second score of this share of the best is too close to call."""

_NAMEPLATE = {c.name for c in TABLES["transformers"].columns[1:] if c.since == 1}
_RATINGS = {"mva", "kv", "year", "manufacturer"}
_ASPECT = re.compile(r"rank|force|brittle|heating|ageing|aging|electrical|thermal|mechanical")
_SIDE_BY_SIDE = ("oil", "vibration", "loading")
# The tables of results that have no rule of their own in `table_scores`.
_PLAIN = [
    table
    for table in TABLES.values()
    if table.noun and not table.compound and table.name not in ("oil", "fault_currents")
]
_WEIGHTS = {"load_pu": 1, "hot_spot": 0.9, "top_oil": 0.5, "ambient": 0.4}
# Any dated table may carry remarks and nameplates, so these never rival one that holds readings.
_EVENTS, _REGISTER, _GUESSED = 0.2, 0.1, 0.25


def is_testers_sheet(layout: Layout, fields: list[Field], part: Part) -> bool:
    """Whether bushing or electrical tests are the block's subject. Beside oil, they come next."""
    if given := part.answer("table", TABLE_CHOICES):
        return TABLES[given].compound
    if not layout.is_evident():
        return False
    others = [f for f in fields if all(f is not own for own in layout.measured)]
    named = _columns_named(others, "oil", part)
    if tests := layout.about.get("test"):
        named |= set(filter(None, map(measurement_named, tests.cells.sample())))
    if named & {*GASES, *OIL_TESTS} - {"h2", "dissipation"}:
        labelled = [said for _, said in layout.results if said.phase or said.winding]
        apart = [
            said
            for _, said in layout.results
            if said.test not in ("", "power factor", "capacitance")
        ]
        if "date" in named and (tests or any(map(layout.names_tests, labelled + apart))):
            part.facts["beside_oil"] = "yes"
            part.set_aside |= {
                f.header: OF_ANOTHER_TABLE for f, s in layout.results if layout.names_tests(s)
            }
        return False
    scores = table_scores(others, part)
    if any(table.name in scores for table in _PLAIN) or "load_pu" in _columns_named(
        others, "loading", part
    ):
        return False
    plate = _columns_named(others, "transformers", part) & _NAMEPLATE - {"serial", "site", "fleet"}
    several = len(layout.results) > 1 or bool(layout.about.keys() & {"test", "bushing", "tap"})
    part.scores = {"electrical": 2.0 * len(layout.measured)}
    if "date" in named:
        return several or len(plate & _RATINGS) < 3
    return len(layout.results) + len(layout.about) > len(plate)


def detect_table(fields: list[Field], part: Part, titles: Sequence[str] = ()) -> str | None:
    """The table to read. With None, `part.problem` may name what the block holds instead."""
    if given := part.answer("table", TABLE_CHOICES):
        return given
    free = [f for f in fields if part.answers.get(f"column:{f.header}", IGNORE) == IGNORE]
    kind, results = electrical_tests(free, (*titles, part.sheet, part.file))
    results = [] if _have_a_table(results, fields, part) else results
    others = [field for field in fields if all(field is not result for result in results)]
    scores = table_scores(others, part)
    ranked = sorted(scores, key=lambda table: -scores[table])
    part.scores = scores
    if results and _are_the_subject(results, others, scores, part):
        headers = shorten(", ".join(field.header for field in results), 80)
        part.problem = (
            f"it holds {kind} ({headers}). Its headers do not tell which result is which: "
            "choose the table and say what each column holds, or start from its template."
        )
        part.scores = {"electrical": len(results)}
        return None
    if results and ranked and ranked[0] != "transformers":
        part.set_aside = {field.header: f"of {kind}" for field in results} | part.set_aside
    rivals = [table for table in ranked if scores[table] >= CLOSE * scores[ranked[0]]]
    if len(rivals) > 1 and not set(rivals) <= set(_SIDE_BY_SIDE):
        choices = {table: TABLE_CHOICES[table] for table in rivals}
        text = f"Its columns fit {' and '.join(choices.values()).lower()} alike. Which is it?"
        part.ask(Question("table", text, choices))
    return next(iter(ranked), None)


def table_scores(fields: list[Field], part: Part) -> dict[str, float]:
    """How much of the block each table would explain, for those that it can be at all."""
    found = {table: _columns_named(fields, table, part) for table in TABLES}
    answered = {part.answers.get(f"column:{field.header}") for field in fields}
    dated = "date" in found["oil"]
    tests = found["oil"] & {*GASES, *OIL_TESTS}
    loads = found["loading"] & set(_WEIGHTS)
    if dated and len(found["transformers"] & _RATINGS) < 3 and power_columns(fields, part):
        loads.add("load_pu")
    cases = {*FAULT_GASES, "fault"} <= found["fault_cases"] and not dated
    # A register may list a colour or a power factor; it has no gases and no sample date.
    is_oil = bool(tests & {*GASES, *answered} or (tests and (dated or len(tests) > 2)))
    is_oil &= not cases and (tests != {"dissipation"} or not loads or "dissipation" in answered)
    ranks = sum(is_rank_column(f) and bool(_ASPECT.search(fold(f.name))) for f in fields)
    scores = {
        "fault_cases": 12.0 * cases,
        "oil": 2.0 * len(tests) * is_oil,
        **{table.name: _plain_score(table, found[table.name]) for table in _PLAIN},
        "health_by_age": 3.0 * ({"age", "hi"} <= found["health_by_age"] and not dated),
        "fault_currents": 2.0 * ("current_pu" in found["fault_currents"] and dated),
        "loading": sum(_WEIGHTS[name] for name in loads) * bool(dated or loads & answered),
        "aspects": 3.0 if {"aspect", "rank"} <= found["aspects"] else ranks * (ranks > 1) / 2,
        "lifetimes": 3.0 * ({"time", "event"} <= found["lifetimes"] and _has_ages(fields, found)),
        "events": _EVENTS * (dated and _is_events(found)),
        "transformers": _REGISTER * _is_register(fields, found, dated),
    }
    currents = [f for f in fields if (m := match_header(f.name, "fault_currents")) and m.sure]
    if "current_pu" not in answered and any(is_plain_current([field]) for field in currents):
        scores["fault_currents"] /= 2
    if "transformer" in found["transformers"] and len(found["transformers"] & _NAMEPLATE) > 1:
        # A register that lists ages and health indices is no curve of the one against the other.
        scores["transformers"] = max(scores["transformers"], scores["health_by_age"])
    if dated and max(scores.values()) < _GUESSED and len(found["transformers"] & _RATINGS) < 2:
        unknown = [f for f in fields if f"column:{f.header}" not in part.answers]
        unknown = [f for f in unknown if not (m := match_header(f.name, "oil")) or not m.sure]
        scores["oil"] = (_EVENTS + _GUESSED) * bool(guesses(unknown, [], "oil"))
    return {table: score for table, score in scores.items() if score}


def further_tables(fields: list[Field], part: Part) -> list[str]:
    """The tables that the same rows also feed: a monitor's load, or what the user has mapped."""
    if TABLES[part.table].compound:
        return []
    tables = ["electrical"] * ("beside_oil" in part.facts)
    for header in part.uses:
        name = part.answers.get(f"column:{header}", "")
        if name and name not in columns_read(part.table):
            tables += [table for table in TABLES if name in TABLES[table].names][:1]
    if part.table in _SIDE_BY_SIDE and "table" not in part.answers:
        tables += [table for table in ("oil", "vibration") if table in part.scores]
        tables += ["loading"] * also_holds_load(fields, part)
    return [table for table in dict.fromkeys(tables) if table != part.table]


def also_holds_load(fields: list[Field], part: Part) -> bool:
    """Gas monitors often log the load too. Only per unit or percent needs no rating."""
    matches = [match_header(field.name, "loading") for field in fields if field.cells.sample()]
    named = {match.column.name: match for match in matches if match and match.sure}
    stated = named["load_pu"].unit in ("pu", "%") if "load_pu" in named else "hot_spot" in named
    return stated and part.facts.get("source") == "monitor" and "table" not in part.answers


def is_rank_column(field: Field) -> bool:
    match = match_header(field.name, "aspects")
    taken = match and match.sure and match.column.name != "rank"
    return bool(field.name) and not taken and field.cells.share(is_number) > 0.7


def _plain_score(table: Table, named: set[str]) -> float:
    """Two for each of its own columns, given those that it requires and a measured one."""
    own = [column for column in table.columns if column.name not in ("transformer", "date")]
    fits = named & set(table.measured) and all(c.name in named for c in own if c.required)
    return 2.0 * sum(column.name in named for column in own) if fits else 0.0


def _have_a_table(results: list[Field], fields: list[Field], part: Part) -> bool:
    return any(
        _columns_named(results, table.name, part) & set(table.measured)
        and _plain_score(table, _columns_named(fields, table.name, part))
        for table in _PLAIN
    )


def _are_the_subject(
    results: list[Field], others: list[Field], scores: dict[str, float], part: Part
) -> bool:
    """Beside electrical tests, "H2" is a terminal and a temperature is that of the test."""
    named = _columns_named(others, "oil", part)
    answered = {part.answers.get(f"column:{field.header}") for field in others}
    if named & {*GASES, *OIL_TESTS} - {"h2", "dissipation"} or answered & set(MEASUREMENTS):
        return False
    if "date" in named:
        return len(results) > 1 or set(scores) <= {"transformers", "events", "oil"}
    return len(results) > len(named & _NAMEPLATE - {"serial", "site"})


def _columns_named(fields: list[Field], table: str, part: Part) -> set[str]:
    matches = [
        match
        for field in fields
        if not field.target
        and not part.answers.get(f"column:{field.header}")
        and (match := match_header(field.name, table))
        and not match.objection
        and not (match.column.name in MEASUREMENTS and _holds_words(field))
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


def _holds_words(field: Field) -> bool:
    """Company names may be headed "Co."; "ND" and "n/a" are no words."""
    texts = field.cells.sample(20)
    return len(texts) > 1 and all(len(text) > 3 and not re.search(r"\d", text) for text in texts)


def _is_register(fields: list[Field], found: dict[str, set[str]], dated: bool) -> bool:
    """Dated results under unknown headers are no register, though a serial number heads them."""
    unknown = [f for f in fields if match_header(f.name, "oil") is None and holds_numbers(f)]
    results = dated and len(unknown) > 1 and not found["transformers"] & _RATINGS - {"manufacturer"}
    described = found["transformers"] & {*_NAMEPLATE, "region", "local_name"}
    return bool(described) and not results


def _has_ages(fields: list[Field], found: dict[str, set[str]]) -> bool:
    """A register also has an age and a status."""
    return len(found["transformers"] & (_NAMEPLATE - {"status"})) < 2 and any(
        (match := match_header(field.name, "lifetimes"))
        and match.column.name == "time"
        and field.cells.share(is_number) > 0.5
        for field in fields
    )


def _is_events(found: dict[str, set[str]]) -> bool:
    return bool(found["events"] & {"kind", "text"}) and len(found["transformers"] & _RATINGS) < 2
