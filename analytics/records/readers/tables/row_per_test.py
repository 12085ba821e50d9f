"""Tables with one row for each test, gathered into one row for each sample."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.delivery import Question
from analytics.records.readers import limits
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.readers.notation.numbers import is_number, parse_numbers
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import accepts, split_unit, unit_named
from analytics.records.readers.notation.words import fold, is_missing
from analytics.records.readers.part import Block, Field, Part, counted
from analytics.records.readers.tables.measurements import (
    bounded,
    holds_bounds,
    is_unit_column,
    measurement_named,
)
from analytics.records.readers.tables.row_kinds import is_aside
from analytics.records.tables import FAULT_GASES

Identify = Callable[[list[Field], Part], dict[str, Field]]
"""From a block's other fields to those that tell one sample from the next, by column."""

_IDENTITY = (
    "transformer",
    "site",
    "serial",
    "phase",
    "date",
    "time_of_day",
    "compartment",
    "sample_id",
)
_TAG_STEP = re.compile(r"[._:/\\]")
_TAG_END = re.compile(r"[._:](PV|CV|F_CV)$", re.IGNORECASE)
_CLOCK = re.compile(r"[T ]+\d\d?:\d\d.*")


def column_of_tests(block: Block) -> Field | None:
    """The column whose cells name tests, unless the headers already do."""
    if len({measurement_named(field.name) for field in block.fields} - {None, "ambient"}) >= 2:
        return None

    def tests(field: Field) -> int:
        count = len(_tests_in(field))
        return 2 * count if role_of(field.name) == "test" else count - 1

    candidates = [field for field in block.fields if tests(field) >= 2]
    # Labs give a test both a code and a name; the plainer of the two is read.
    return max(candidates, key=lambda f: (len(_tests_in(f, sure=True)), tests(f)), default=None)


def _tests_in(field: Field, *, sure: bool = False) -> set[str | None]:
    worded = [t for t in field.cells.sample(3000) if not t[0].isdigit() or "f" in t.casefold()][
        :300
    ]
    if sure:
        worded = [text for text in worded if (match := match_header(text, "oil")) and match.sure]
    return {measurement_named(text) or _tagged(text) for text in worded} - {None}


def _tagged(text: str) -> str | None:
    """The measurement at the end of a historian's tag, such as "SUB1.T1.TOP_OIL_TEMP.PV"."""
    text = _TAG_END.sub("", text)
    cuts = [found.end() for found in _TAG_STEP.finditer(text)] if " " not in text else []
    return next(filter(None, (measurement_named(text[at:]) for at in cuts[:6])), None)


def _without_bad(values: Cells, fields: list[Field], part: Part) -> Cells:
    """A historian keeps a number, often 0, beside the word that it is bad."""
    for field in fields:
        if field.cells.share(lambda text: fold(text).startswith("good")):
            bad = field.cells.map(lambda text: fold(text).startswith("bad"), bool)
            if bad.any():
                count = counted(int(bad.sum()), "value")
                part.warn(f"{count} marked as bad in “{field.header}”: not measured.")
                return values.take(np.where(bad, -1, np.arange(len(bad))))
    return values


def gather(block: Block, tests: Field, part: Part, identify: Identify | None = None) -> Block:
    """A row a sample. Without `identify`, the headers alone say which rows belong together."""
    others = [f for f in block.fields if f is not tests and len(_tests_in(f)) < 3]
    values = _value_column(others, part)
    if values is None:
        return block
    units = next((field for field in others if is_unit_column(field)), None)
    bounds = next((field for field in others if holds_bounds(field)), None)
    others = [field for field in others if all(field is not f for f in (values, units, bounds))]
    cells = values.cells if bounds is None else bounded(values.cells, bounds.cells)
    cells = _without_bad(cells, others, part)
    unit_cells = units.cells if units else _unit_in_header(values)

    identity = identify(others, part) if identify else _identity_by_headers(others)
    _fill_blocks(identity, part)
    test_codes, names, unit_cells = _tests_named(tests.cells, unit_cells)
    _date_by_day(identity, test_codes)
    samples = _sample_numbers(identity, test_codes)
    firsts = np.unique(samples, return_index=True)[1]
    if len(names) > limits.MAX_COLUMNS or len(names) * len(firsts) > limits.MAX_TEXT_CELLS / 4:
        raise UserError(f"column “{tests.header}” names too many tests ({len(names):,}).")
    lines = block.lines[firsts]
    fields = [replace(field, cells=field.cells.take(firsts), lines=lines) for field in others]
    for code, name in enumerate(names):
        rows = np.full(len(firsts), -1)
        rows[samples[test_codes == code]] = np.flatnonzero(test_codes == code)
        units_here = unit_cells.take(rows) if unit_cells else None
        label = name if all(name != field.header for field in others) else f"{name} (test)"
        fields.append(
            Field(label or "(no test)", name, cells.take(rows), block.lines[rows], units_here)
        )
    shape = f"a row a test: “{tests.header}” names it, “{values.header}” holds its value"
    return Block(fields, lines, shape, block.misshapen)


def _identity_by_headers(fields: list[Field]) -> dict[str, Field]:
    named = [(m, f) for f in fields if (m := match_header(f.name, "oil")) and m.sure]
    named.sort(key=lambda pair: -pair[0].rank)
    return {match.column.name: field for match, field in named if match.column.name in _IDENTITY}


def _tests_named(tests: Cells, units: Cells | None) -> tuple[Array, Array, Cells | None]:
    """Number the tests. Water in % or hydrogen in ppm/day is another test, named with its unit."""
    codes, names = pd.factorize(tests.map(lambda text: _TAG_END.sub("", " ".join(text.split()))))
    if units is None:
        return codes, names, None
    unit_codes, unit_texts = pd.factorize(units.map(str))
    pair_codes, pairs = pd.factorize(codes * len(unit_texts) + unit_codes)
    spelt = [(names[pair // len(unit_texts)], unit_texts[pair % len(unit_texts)]) for pair in pairs]
    alien = np.array([_is_alien(name, unit) for name, unit in spelt])
    labels = [f"{n} ({u})" if odd else n for (n, u), odd in zip(spelt, alien, strict=True)]
    label_codes, names = pd.factorize(np.array(labels, dtype=object))
    kept = np.where(alien[pair_codes], -1, np.arange(len(tests)))
    return label_codes[pair_codes], names, units.take(kept)


def _is_alien(test: str, unit: str) -> bool:
    match = match_header(test, "oil")
    if not (match and match.column.unit) or (is_missing(unit) and unit != "%"):
        return False
    named = unit_named(unit)
    share = named == "%" and match.column.name in FAULT_GASES
    return named is None or share or not accepts(match.column, named)


def _value_column(fields: list[Field], part: Part) -> Field | None:
    numeric = [field for field in fields if field.cells.share(is_number) > 0.2]
    named = [field for field in numeric if role_of(field.name) == "value"]
    candidates = named or [
        field
        for field in numeric
        if not (
            match_header(field.name, "oil") or is_lookalike(field.name) or is_aside([field.name])
        )
    ]
    if len(named) > 1 and all(_agree(named[0], other) for other in named[1:]):
        candidates = [max(named, key=_detail)]
    if len(candidates) <= 1 and "value_column" not in part.answers:
        return candidates[0] if candidates else None
    choices = {field.header: field.header for field in numeric}
    header = part.ask(Question("value_column", "Which column holds the tests' results?", choices))
    return next(field for field in numeric if field.header == (header or candidates[0].header))


def _agree(one: Field, other: Field) -> bool:
    """Whether two columns hold the same results, as entered and as rounded for the report."""
    first, second = (parse_numbers(f.cells).with_point[f.cells.codes] for f in (one, other))
    both = ~np.isnan(first) & ~np.isnan(second)
    return bool(both.any() and np.isclose(first[both], second[both], 0.01, 0.5).mean() > 0.95)


def _detail(field: Field) -> tuple[bool, int]:
    """The best copy of the results keeps its "<" signs and its digits."""
    texts = set(field.cells.texts.tolist())
    return any(text.startswith("<") for text in texts), sum(len(t) for t in texts if is_number(t))


def _unit_in_header(values: Field) -> Cells | None:
    unit = split_unit(fold(values.name))[1]
    return Cells.of([unit]).take(np.zeros(len(values.cells), int)) if unit else None


def _fill_blocks(identity: dict[str, Field], part: Part) -> None:
    """Where a sample's name and date stand on its first row only, carry them down."""
    if "date" not in identity:
        return
    dated = identity["date"].cells.filled
    if dated.mean() > 0.5:
        dated = np.ones_like(dated)
    for column, field in identity.items():
        filled = field.cells.filled
        if filled.mean() <= 0.5 and filled[0]:
            starts = filled if column in ("transformer", "site") else filled | dated
            rows = np.maximum.accumulate(np.where(starts, np.arange(len(filled)), 0))
            field.cells = field.cells.take(rows)
            if column in ("transformer", "date"):
                part.warn(f"Empty cells in “{field.header}” were filled from the row above.")


def _date_by_day(identity: dict[str, Field], tests: Array) -> None:
    """Meter readings typed in one by one each have their own minute, and are still one sample."""
    if "date" not in identity or len(set(identity["date"].cells.sample(50))) < 2:
        return
    dates = identity["date"]
    frame = pd.DataFrame({c: pd.factorize(f.cells.map(str))[0] for c, f in identity.items()})
    frame = frame.drop(columns=["sample_id", "time_of_day"], errors="ignore")
    if len(frame.drop_duplicates()) <= 0.6 * len(tests):
        return
    days = replace(
        dates.cells, texts=Cells.of([_CLOCK.sub("", t) for t in dates.cells.texts]).texts
    )
    by_day = frame.assign(date=pd.factorize(days.map(str))[0], test=tests)
    if by_day.duplicated().mean() < 0.1:
        dates.cells = days


def _sample_numbers(identity: dict[str, Field], tests: Array) -> Array:
    """Number the samples in file order. A test that comes twice on one day starts a second."""
    keys = {column: pd.factorize(f.cells.map(str))[0] for column, f in identity.items()}
    for column in ("sample_id", "time_of_day"):
        # Some systems number or time each result, not each sample.
        if column in keys:
            finer = pd.DataFrame(keys).drop_duplicates()
            if len(finer) > 0.6 * len(tests):
                del keys[column]
    frame = pd.DataFrame({**keys, "test": tests})
    frame["repeat"] = frame.groupby(list(frame), sort=False).cumcount()
    return np.asarray(frame.groupby([*keys, "repeat"], sort=False).ngroup())
