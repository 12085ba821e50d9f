"""Spectra and waveforms in text files and workbooks."""

import re
from collections.abc import Iterator
from typing import cast

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.surveys.grids import Grid, grids
from analytics.records.surveys.layout import Layout, Role, find_layout, line_hz
from analytics.records.surveys.recording import Array, Channel, Recording, rate_of, words
from analytics.records.surveys.units import Unit, is_logarithmic, stated_unit

_LABELS: tuple[Role, ...] = ("transformer", "date", "sensor", "direction", "unit")
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}
_SLOWEST_UNLABELLED_RATE = 200
_BRACKETS = re.compile(r"\s*[(\[].*[)\]]\s*")


def read_tabular(data: bytes) -> list[Recording] | None:
    found = [(grid, find_layout(grid)) for grid in grids(data)]
    recordings: list[Recording] = []
    for grid, layout in found:
        try:
            recordings += _recordings(grid, layout) if layout else []
        except UserError as error:
            raise UserError(f"sheet “{grid.sheet}”, {error}" if grid.sheet else error) from None
    if not recordings:
        return None
    recordings[0].notes += [
        f"Sheet “{grid.sheet}” holds no spectra or waveforms and was not read."
        for grid, layout in found
        if layout is None
    ]
    return recordings


def _recordings(grid: Grid, layout: Layout) -> Iterator[Recording]:
    labels = {role: n for role in _LABELS if (n := layout.column(role)) is not None}
    rows = grid.body(layout.first, len(layout.headers), list(labels.values())).dropna(how="all")
    names = pd.DataFrame({role: rows[n] for role, n in labels.items()}, rows.index, _LABELS)
    names = names.astype("str").ffill().fillna("").apply(lambda column: column.str.strip())
    stated = [*layout.headers, *names["unit"].unique(), *(value for _, value in layout.facts)]
    if any(map(is_logarithmic, stated)):
        raise UserError("its values are in decibels. Export them on a linear scale.")
    used, left_out = _value_columns(layout, rows)
    for (transformer, date), survey in names.groupby(["transformer", "date"], sort=False):
        recording = Recording(transformer=transformer or None, date=date or None, sheet=grid.sheet)
        recording.learn(layout.facts)
        if layout.across:
            recording.channels += _sensor_rows(grid, layout, rows.loc[survey.index, used], survey)
        else:
            for (*name, unit), part in survey.groupby(list(_LABELS[2:]), sort=False):
                sensor = " ".join(filter(None, name))
                block = rows.loc[part.index]
                recording.channels += _columns(grid, layout, block, used, sensor, stated_unit(unit))
        if left_out:
            recording.notes.append(f"Columns not used: {', '.join(left_out)}.")
        yield recording


def _value_columns(layout: Layout, rows: pd.DataFrame) -> tuple[list[int], list[str]]:
    """The columns of sensors, and the headers of those that are empty or in a foreign unit."""
    headers = layout.headers
    used = [n for n, role in enumerate(layout.roles) if role == "value" and rows[n].notna().any()]
    if any(stated_unit(headers[n]) for n in used):
        used = [n for n in used if stated_unit(headers[n]) or not _BRACKETS.search(headers[n])]
    unused = [n for n, role in enumerate(layout.roles) if role in ("value", "other")]
    return used, [headers[n] for n in unused if n not in used and headers[n]]


def _sensor_rows(
    grid: Grid, layout: Layout, rows: pd.DataFrame, names: pd.DataFrame
) -> Iterator[Channel]:
    hz = np.array([line_hz(layout.headers[n]) for n in rows.columns.map(int)], np.float64)
    values = np.column_stack([_numbers(grid, layout, rows[n]) for n in rows])
    for (_, name), spectrum in zip(names.iterrows(), values, strict=True):
        label = f"{name['sensor']} {name['direction']}".strip()
        unit = stated_unit(name["unit"]) or stated_unit(name["sensor"])
        yield Channel(_BRACKETS.sub("", label), spectrum, unit, hz=hz)


def _columns(
    grid: Grid, layout: Layout, rows: pd.DataFrame, used: list[int], sensor: str, unit: Unit | None
) -> Iterator[Channel]:
    hz = rate = None
    if (axis := layout.column("frequency")) is not None:
        hz = _numbers(grid, layout, rows[axis])
        hz = hz * (1000 if "khz" in layout.headers[axis].lower() else 1)
    elif (axis := layout.column("time")) is not None:
        rate = _rate(_numbers(grid, layout, rows[axis]), layout.headers[axis], rows.index)
    for position, n in enumerate(used, 1):
        header = layout.headers[n]
        name = _BRACKETS.sub("", header) or f"Channel {position}"
        name = f"{sensor} {name}".strip() if len(used) > 1 else sensor or name
        # One sensor's waveform may end before another's.
        cells = rows[n] if hz is not None else rows[n].loc[: rows[n].last_valid_index()]
        if cells.notna().any():
            yield Channel(
                name, _numbers(grid, layout, cells), stated_unit(header) or unit, rate, hz
            )


def _numbers(grid: Grid, layout: Layout, cells: pd.Series) -> Array:
    values: Array = grid.numbers(cells).to_numpy()
    if (bad := np.flatnonzero(~np.isfinite(values))).size:
        cell = cells.iloc[bad[0]]
        cause = "the cell is empty" if pd.isna(cell) else f"“{cell}” is not a number"
        place = cast("int", cells.name)
        column = layout.headers[place] or place + 1
        raise UserError(f"row {cells.index[bad[0]] + 1}, column {column}: {cause}.")
    return values


def _rate(times: Array, header: str, rows: pd.Index) -> float | None:
    """None where the column counts samples, or has no unit and cannot be in seconds."""
    rate = rate_of(times)
    if rate is None:
        steps = np.diff(times, prepend=times[0])
        jump = np.argmax(np.abs(steps[1:] - np.median(steps))) + 1 if len(times) > 1 else 0
        raise UserError(f"row {rows[int(jump)] + 1}: the times are not evenly spaced there.")
    if (seconds := _SECONDS.get(words(header).rpartition(" ")[2])) is not None:
        return rate / seconds
    return rate if rate >= _SLOWEST_UNLABELLED_RATE else None
