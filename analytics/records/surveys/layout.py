"""Decides from the top of a grid whether it holds a survey, and what each column is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analytics.records.surveys.grids import Grid, is_number
from analytics.records.surveys.recording import DATE, TRANSFORMER, UNITS, Recording, words
from analytics.records.surveys.units import stated_unit
from analytics.records.tables import TABLES

Role = Literal[
    "frequency", "time", "transformer", "date", "sensor", "unit", "direction", "other", "value"
]

_ROLES: dict[Role, re.Pattern[str]] = {
    "frequency": re.compile(
        r"((f|freq|frequency|frequenz|fr[ée]quence|frecuencia|frequência|频率)( in)? ?(k?hz)?|k?hz)"
    ),
    "time": re.compile(
        r"(t|time|timestamp|elapsed time|zeit|temps|tiempo|tempo|时间)( in)?( (s|sec|[mµμu]s))?"
        r"|s|sec|seconds|ms|n|index|samples?( (no|number|index))?"
    ),
    "transformer": TRANSFORMER,
    "date": DATE,
    "sensor": re.compile(r"(sensor|channel|point|position|location|kanal|测点)( (id|name|no))?"),
    "unit": UNITS,
    "direction": re.compile(r"axis|direction"),
    "other": re.compile(
        r"(.* )?(phase(?! [abc]\b)|coherence|mean|average|avg|std|tacho?|rpm|trigger|order|harmonic"
        r"|temp|temperature|voltage|current|load|site|rate|fs)( .*)?"
    ),
}
_SENSOR_LIKE = re.compile(
    r"(.* )?(sensor|channel|ch|kanal|point|pos|acc|accel\w*|vel|veloc\w*|vib\w*|ai|[av]?[xyz]"
    r"|[sp](?= ?\d))( ?\d+)?( .*)?"
)
_NAME_BEFORE_UNIT = re.compile(r"(?!(?:[mcu]?m|in|inch|m?g)[ _])\w+[ _:-]+\w")
_METRIC = re.compile(r"\brmsd?\b")
_SHARED_WITH_SURVEYS = {"transformer", "date", "time", "site", "serial", "kind", "source"}
_OF_OTHER_TABLES = {
    words(name)
    for table in TABLES.values()
    for column in table.columns
    if column.name not in _SHARED_WITH_SURVEYS and not table.compound
    for name in (column.name, column.label)
}
_UNSURE = 0.4
_LOWEST_HUM_HZ = 100
_SHORTEST_WAVEFORM = 100
_LONGEST_STEP = 0.005  # seconds; anything slower cannot hold a transformer's hum


@dataclass(frozen=True)
class Layout:
    """`first` is the first row of values. With `across`, a row is a sensor and a column a line."""

    first: int
    headers: list[str]
    roles: list[Role]
    facts: list[tuple[str, str]]
    across: bool = False
    score: float = 1.0
    """1 where an axis or a sample rate shows a survey; less where numbers only look like one."""

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None


def find_layout(grid: Grid) -> Layout | None:
    """None for anything but spectra or waveforms."""
    if layout := _frequencies_across(grid):
        return layout
    first = _first_row_of_values(grid.head)
    if first is None:
        return None
    body = [row for row in grid.head[first:] if any(row)]
    headers, header_row = _headers(grid.head, first, max(_width(row) for row in body))
    cells = [[row[n] if n < len(row) else "" for row in body] for n in range(len(headers))]
    roles = [_role(header, column) for header, column in zip(headers, cells, strict=True)]
    numbers = [_floats(column, grid.decimal) for column in cells]
    if not headers[0] and len(headers) > 1 and _evenly_rising(numbers[0]):
        roles[0] = "time"
    layout = Layout(first, headers, roles, list(_facts(grid.head[:header_row])))
    # Readings above the first full row are a sparse table, not the facts of a recording.
    sparse = sum(sum(map(is_number, row)) > 2 and _width(row) > 4 for row in grid.head[:first]) > 2
    if "value" not in roles or (sparse and not any(headers)):
        return None
    score = _score(layout, numbers)
    return replace(layout, score=score) if score else None


def line_hz(header: str) -> float | None:
    """The frequency in a header such as "120", "122,5" or "120 Hz"."""
    match = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?(?:hz)?", header.lower())
    return float(match[1].replace(",", ".")) if match else None


def _score(layout: Layout, numbers: list[np.ndarray]) -> float:
    if (column := layout.column("frequency")) is not None:
        hz = numbers[column]
        directions = np.sign(np.diff(hz))
        ordered = max((directions > 0).sum(), (directions < 0).sum()) > 0.6 * len(directions)
        if len(set(hz) - {16.7, 50, 60}) < 2 or not (ordered or "sensor" in layout.roles):
            return 0.0
        # A log of the mains frequency may drift one way for a while.
        return 1.0 if np.ptp(hz) > 0.1 * hz.max() else _UNSURE / 2
    for header in layout.headers:
        if words(re.sub(r"[(\[].*", "", header)) in _OF_OTHER_TABLES or _METRIC.search(
            words(header)
        ):
            return 0.0
    values = [n for n, role in enumerate(layout.roles) if role == "value"]
    stated = Recording()
    stated.learn(layout.facts)
    named = [
        bool(stated_unit(header) or _SENSOR_LIKE.fullmatch(words(header)))
        for header in (layout.headers[n] for n in values)
    ]
    swings = any((numbers[n] < 0).any() and (numbers[n] > 0).any() for n in values)
    if (column := layout.column("time")) is not None and len(numbers[column]) > 8:
        times = numbers[column]
        # Dates that a spreadsheet saved as numbers also rise in small steps, but from 40,000.
        fast = 0 < np.ptp(times) / len(times) <= _LONGEST_STEP and (times[0] < 1e4 or any(named))
        if fast and (swings or any(named) or stated.unit):
            return 1.0
    if len(numbers[values[0]]) < _SHORTEST_WAVEFORM:
        return 0.0
    if stated.rate:
        return 1.0
    dated = "date" in layout.roles or "transformer" in layout.roles
    unlabelled = not any(layout.headers[n] for n in values)
    return _UNSURE * bool((all(named) and (swings or not dated)) or (unlabelled and swings))


def _frequencies_across(grid: Grid) -> Layout | None:
    for number, row in enumerate(grid.head[:30]):
        headers = row[: _width(row)]
        lines = [line_hz(header) for header in headers]
        hz = [line for line in lines if line is not None]
        if len(hz) < 3 or hz[-1] < _LOWEST_HUM_HZ or np.any(np.diff(hz) <= 0):
            continue
        roles: list[Role] = [
            "value" if line is not None else _named_role(header) or "other"
            for header, line in zip(headers, lines, strict=True)
        ]
        # "Frequency, 1, 2, 3" over a column of numbers heads numbered sensors, not lines.
        numbered = any(row and is_number(row[0]) for row in grid.head[number + 1 : number + 3])
        corner = roles[0] == "frequency" and not numbered
        if corner or (not headers[0] and "hz" in headers[-1].lower()):
            roles[0] = "sensor"
        if "sensor" in roles and not 1900 < hz[0] < hz[-1] < 2200:  # those would be years
            return Layout(number + 1, headers, roles, list(_facts(grid.head[:number])), True)
    return None


def _width(row: list[str]) -> int:
    return max((n + 1 for n, cell in enumerate(row) if cell), default=0)


def _first_row_of_values(head: list[list[str]]) -> int | None:
    """The first of three rows that have numbers where the lowest rows have them."""
    patterns = [{n for n, cell in enumerate(row) if is_number(cell)} for row in head]
    usual = max(patterns[-20:], key=len, default=set())
    if not usual:
        return None
    fits = [min(usual) in pattern and 2 * len(pattern) > len(usual) for pattern in patterns]
    return next((n for n in range(len(head) - 2) if all(fits[n : n + 3])), None)


def _headers(head: list[list[str]], first: int, width: int) -> tuple[list[str], int]:
    """The column headers, joined with a row of units under them, and the row where they start."""
    above = [n for n in range(first) if any(head[n])]
    if not above or _width(head[above[-1]]) < width or _is_fact(head[above[-1]]):
        return [""] * width, first
    width = _width(head[above[-1]])
    lower = head[above[-1]][:width]
    if len(above) > 1 and _only_units(lower) and not _is_fact(head[above[-2]]):
        upper = head[above[-2]] + [""] * width
        if _width(upper) == width:
            joined = [
                f"{name} ({unit.strip('()[]')})" if unit else name
                for name, unit in zip(upper, lower, strict=False)
            ]
            return joined, above[-2]
    return [header.lstrip("#% ") for header in lower], above[-1]


def _only_units(row: list[str]) -> bool:
    short = [re.sub(r"[()\[\]]|rms|peak|pk", "", cell.lower()).strip() for cell in row]
    return all(
        re.fullmatch(r"|-|k?hz|[mµu]?s|sec|m?v|db|deg", cell)
        or (stated_unit(cell) is not None and not _NAME_BEFORE_UNIT.match(cell))
        for cell in short
    )


def _is_fact(row: list[str]) -> bool:
    known = Recording()
    known.learn(_facts([row]))
    return _width(row) <= 2 and known != Recording()


def _facts(rows: list[list[str]]) -> Iterator[tuple[str, str]]:
    """Labels with their values, in one cell ("Date: …") or side by side."""
    for row in rows:
        cells = [cell for cell in row if cell]
        for cell, following in zip(cells, [*cells[1:], ""], strict=False):
            label, *value = re.split(r"[:=]", cell, maxsplit=1)
            yield label, "".join(value).strip() or following


def _named_role(header: str) -> Role | None:
    return next((role for role, names in _ROLES.items() if names.fullmatch(words(header))), None)


def _role(header: str, cells: list[str]) -> Role:
    numeric = 2 * sum(map(is_number, cells)) > len(cells)
    role = _named_role(header)
    if role == "unit" and not any(map(stated_unit, set(cells))):
        return "transformer"
    if role == "sensor" and numeric and any(re.search(r"[.,-]", cell) for cell in cells):
        return "value"
    if role in ("frequency", "time") and not numeric:
        return "other"
    return role or ("value" if numeric else "other")


def _floats(cells: list[str], decimal: str) -> np.ndarray:
    group = "." if decimal == "," else ","
    plain = [cell.replace(group, "").replace(decimal, ".") for cell in cells if is_number(cell)]
    return np.array([float(cell) for cell in plain if cell.count(".") < 2])


def _evenly_rising(values: np.ndarray) -> bool:
    return len(values) > 8 and bool(np.all(np.diff(values) >= 0)) and values[-1] > values[0]
