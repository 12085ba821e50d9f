"""Each gas and TDCG through time, with limits, events and sister units."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analytics.fleet.core import day
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, NAMES, STATUS_GASES, GasRecord
from components.figures import style
from components.figures.chart import Chart, Trace, level_line, plain
from components.figures.lines import DATES

TREND_GASES = (*STATUS_GASES, "tdcg")

_MOST_POINTS = 600
_MOST_EVENTS = 30
# A line is broken where a monitor was silent for longer than this.
_GAP = np.timedelta64(7, "D")
_EVENT_SYMBOLS = ("triangle-down", "x-open", "diamond-open", "square-open", "star", "circle-open")


class _Event(NamedTuple):
    date: pd.Timestamp
    kind: str
    text: str


@dataclass(frozen=True)
class TrendOptions:
    gases: tuple[str, ...] = TREND_GASES
    log: bool = False
    start: pd.Timestamp | None = None
    end: pd.Timestamp | None = None
    sisters: dict[str, pd.DataFrame] = field(default_factory=dict)
    most_across: int = 4

    def within(self, rows: pd.DataFrame) -> pd.DataFrame:
        if self.start is None and self.end is None:
            return rows
        return rows[
            rows["date"].between(self.start or pd.Timestamp.min, self.end or pd.Timestamp.max)
        ]


def trend_chart(record: GasRecord, options: TrendOptions, *, ltc: bool = False) -> Chart | None:
    """One panel for each gas that was measured; None where there is none in the range."""
    sources = {"Lab": record.tap_changer} if ltc else {"Monitor": record.monitor, "Lab": record.lab}
    sources = {name: options.within(rows) for name, rows in sources.items() if len(rows)}
    gases = [g for g in options.gases if any(rows[g].notna().any() for rows in sources.values())]
    if not gases:
        return None
    dates = pd.concat([rows["date"] for rows in sources.values()])
    x_range = _date_range(dates.min(), dates.max())
    events = _events(record, options, ltc)
    limits = {} if ltc else dga.trend_limits(record)
    across = 1 if len(gases) == 1 else 2 if len(gases) <= 4 else 3 if len(gases) <= 6 else 4
    across = min(across, options.most_across)
    down = -(-len(gases) // across)

    data: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []}
    unlabelled: set[str] = set()
    for place, gas in enumerate(gases):
        axis = str(place + 1) if place else ""
        traces = _traces(gas, sources, options, _MOST_POINTS * (3 if across == 1 else 1))
        values = np.concatenate([trace["y"] for trace in traces])
        lines = _worth_drawing(limits.get(gas, {}), float(np.nanmax(values, initial=0)))
        labelled = across == 1 or gas == "tdcg"
        unlabelled.update(() if labelled else lines)
        layout |= _axes(axis, divmod(place, across), (down, across), x_range)
        layout[f"yaxis{axis}"] |= _scale(values, lines, options.log)
        layout["annotations"].append(_heading(gas, axis))
        layout["shapes"] += [_limit(*line, axis, labelled=labelled) for line in lines.items()]
        layout["shapes"] += [_event_line(event.date, axis) for event in events]
        data += [trace | {"xaxis": f"x{axis}", "yaxis": f"y{axis}"} for trace in traces]
        data += _event_marks(events, axis, layout[f"yaxis{axis}"])
    _one_legend_entry_each(data)
    layout |= {
        "legend": {"y": 1, "yref": "container", "yanchor": "top", "tracegroupgap": 0},
        "margin": {"l": 74, "t": 56, "b": 35},
    }
    title = "Gas trends" if len(gases) > 1 else f"{NAMES[gases[0]]} trend"
    return Chart(
        name="tap-changer-trends" if ltc else "gas-trends",
        title=title + ", tap changer" * ltc,
        data=[*data, *_limit_legend(unlabelled)],
        layout=layout,
        method="" if ltc else _method(record),
        subject=record.unit,
        date=dates.max(),
        height=420 if down > 1 or across == 1 else 300,
        narrow=_two_abreast(len(gases)) if across > 1 else None,
    )


def _two_abreast(panels: int) -> dict[str, Any]:
    down, axes = -(-panels // 2), {}
    for place in range(panels):
        axis = str(place + 1) if place else ""
        x, y = _domains(divmod(place, 2), (down, 2), (0.15, 0.48 / down))
        axes[f"xaxis{axis}"] = {"domain": x, "nticks": 4}
        axes[f"yaxis{axis}"] = {"domain": y, "title": {"text": "" if place % 2 else "ppm"}}
    return {"height": 70 + 150 * down, "axes": axes}


def _domains(
    cell: tuple[int, int], grid: tuple[int, int], gaps: tuple[float, float]
) -> tuple[list[float], list[float]]:
    (row, column), (down, across), (x_gap, y_gap) = cell, grid, gaps
    width, height = (1 + x_gap) / across, (1 + y_gap) / down
    return (
        [column * width, min((column + 1) * width - x_gap, 1)],
        [max(1 - (row + 1) * height + y_gap, 0), 1 - row * height],
    )


def _traces(
    gas: str, sources: dict[str, pd.DataFrame], options: TrendOptions, most: int
) -> list[Trace]:
    looks: dict[str, dict[str, Any]] = {
        "Monitor": {"mode": "lines", "line": {"color": style.ACCENT, "width": 1.2}},
        "Lab": {"line": {"color": style.INK, "width": 1.4}, "marker": {"size": 5}},
    }
    series = [
        (plain(name), options.within(rows), _sister_look(place))
        for place, (name, rows) in enumerate(options.sisters.items())
    ] + [(name, rows, looks[name]) for name, rows in sources.items()]
    return [
        _line(name, gas, rows, look, most, log=options.log)
        for name, rows, look in series
        if rows[gas].notna().any()
    ]


def _sister_look(place: int) -> dict[str, Any]:
    look = style.series(place + 2)
    return {"line": look["line"] | {"width": 1}, "marker": look["marker"] | {"size": 4}}


def _line(
    name: str, gas: str, rows: pd.DataFrame, look: dict[str, Any], most: int, *, log: bool
) -> Trace:
    dates, values = rows["date"].to_numpy(), rows[gas].to_numpy()
    kept = dga.thinned(values, most)
    dotted = len(kept) <= 60
    x, y = dates[kept], values[kept]
    if look.get("mode") == "lines" and not dotted:
        known = dates[~np.isnan(values)]
        silences = known[:-1][np.diff(known) > _GAP]
        breaks = np.searchsorted(x, silences, side="right")
        x, y = np.insert(x, breaks, silences), np.insert(y, breaks, np.nan)
    return {
        "type": "scatter",
        **look,
        "mode": "lines+markers" if dotted else "lines",
        "x": np.datetime_as_string(x, unit="m").tolist(),
        "y": np.where(y > 0, y, np.nan) if log else y,
        "name": f"{name}, {FORMULAS[gas]} (ppm)",
        "legendgroup": name,
        "cliponaxis": False,
        "hovertemplate": f"%{{x|%-d %b %Y}}<br>{name}: %{{y:,.4~r}} ppm<extra></extra>",
    }


def _one_legend_entry_each(data: list[Trace]) -> None:
    """The traces keep their full names for the CSV export; stand-ins carry the legend."""
    first = {trace["legendgroup"]: trace for trace in reversed(data)}
    for trace in data:
        trace["showlegend"] = False
    blank = {"x": [None], "y": [None], "showlegend": True, "hoverinfo": "skip"}
    data += [{**first[name], **blank, "name": name} for name in reversed(first)]


def _method(record: GasRecord) -> str:
    if record.has_own_limits:
        return f"Limits for {record.fluid}, after {dga.FLUIDS[record.fluid].gas_source}"
    return "Limits after IEEE C57.104-2019; TDCG conditions after C57.104-2008"


def _worth_drawing(limits: dict[str, float], peak: float) -> dict[str, float]:
    """The limits that were passed and the next one, less any that would crowd the one above."""
    passed = sum(level <= peak for level in limits.values())
    lines = list(limits.items())[: passed + 1]
    top = max([peak, *(level for _, level in lines)])
    kept: dict[str, float] = {}
    for name, level in reversed(lines):
        if min(kept.values(), default=np.inf) - level > 0.12 * top:
            kept[name] = level
    return kept


def _limit(name: str, level: float, axis: str, *, labelled: bool) -> dict[str, Any]:
    line = level_line(level, name * labelled, axis=f"y{axis}")
    line["label"]["padding"] = 2
    return line | {"line": _limit_look(name)}


def _limit_look(name: str) -> dict[str, Any]:
    if name.endswith("2"):
        return {"color": style.WATCH, "width": 1.2, "dash": "4px,3px"}
    return {"color": style.INVESTIGATE, "width": 1.6, "dash": "10px,3px"}


def _limit_legend(names: set[str]) -> list[Trace]:
    """Small panels have no room for a label on each line."""
    blank = {"type": "scatter", "mode": "lines", "x": [None], "y": [None], "hoverinfo": "skip"}
    return [
        {**blank, "name": f"{name} limit", "line": _limit_look(name)}
        for name in sorted(names)
        if not name.startswith("Condition")
    ]


def _date_range(first: pd.Timestamp, last: pd.Timestamp) -> list[str]:
    room = (last - first) * 0.03 if last > first else pd.Timedelta(days=15)
    return [(first - room).isoformat(), (last + room).isoformat()]


def _axes(
    axis: str, cell: tuple[int, int], grid: tuple[int, int], x_range: list[str]
) -> dict[str, Any]:
    column, across = cell[1], grid[1]
    # Ticks of days have the widest labels.
    by_day = pd.Timestamp(x_range[1]) - pd.Timestamp(x_range[0]) < pd.Timedelta(weeks=8)
    x, y = _domains(cell, grid, (0.08, 0.22 if grid[0] < 3 else 0.15))
    return {
        f"xaxis{axis}": {
            **DATES,
            "anchor": f"y{axis}",
            "domain": x,
            "range": x_range,
            "nticks": {1: 8, 2: 5}.get(across, 3 if by_day else 4),
            "tickangle": 0,
            "showgrid": False,
            **({"matches": "x"} if axis else {}),
        },
        f"yaxis{axis}": {
            "anchor": f"x{axis}",
            "domain": y,
            "fixedrange": True,
            "nticks": 5,
            **({} if column else {"title": {"text": "ppm"}}),
        },
    }


def _scale(values: dga.Floats, lines: dict[str, float], log: bool) -> dict[str, Any]:
    shown = np.array([*values[values > 0], *(level for level in lines.values() if level > 0)])
    low, high = (shown.min(), shown.max()) if len(shown) else (0.1, 1.0)
    if not log:
        return {"range": [0, 1.2 * high]}
    bottom, top = np.log10(low / 1.5), np.log10(high)
    top += 0.2 * (top - bottom)
    step = 1 if top - bottom > 2 else "D2"
    return {"type": "log", "range": [bottom, top], "dtick": step, "minorloglabels": "complete"}


def _heading(gas: str, axis: str) -> dict[str, Any]:
    return {
        "text": "<b>TDCG</b>" if gas == "tdcg" else f"<b>{FORMULAS[gas]}</b> {NAMES[gas].lower()}",
        "xref": f"x{axis} domain",
        "yref": f"y{axis} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
    }


def _events(record: GasRecord, options: TrendOptions, ltc: bool) -> list[_Event]:
    recorded = options.within(record.events)
    events = [
        _Event(date, kind.capitalize(), text if isinstance(text, str) else "")
        for date, kind, text in zip(*(recorded[name] for name in _Event._fields), strict=True)
        if kind != "note"
    ]
    first, last = options.start or pd.Timestamp.min, options.end or pd.Timestamp.max
    falls = [] if ltc else [date for date in record.unrecorded_falls if first <= date <= last]
    events += [_Event(date, "Unrecorded degassing?", "") for date in falls]
    return sorted(events)[-_MOST_EVENTS:]


def _event_line(date: pd.Timestamp, axis: str) -> dict[str, Any]:
    return {
        "type": "line",
        "layer": "below",
        "xref": f"x{axis}",
        "x0": date.isoformat(),
        "x1": date.isoformat(),
        "yref": f"y{axis} domain",
        "y0": 0,
        "y1": 0.96,
        "line": {"color": style.FAINT, "width": 1, "dash": "dot"},
    }


def _event_marks(events: list[_Event], axis: str, y_axis: dict[str, Any]) -> list[Trace]:
    low, high = y_axis["range"]
    top = low + 0.96 * (high - low)
    by_kind = {event.kind: [e for e in events if e.kind == event.kind] for event in events}
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "x": [event.date.isoformat() for event in alike],
            "y": [10**top if y_axis.get("type") == "log" else top] * len(alike),
            "xaxis": f"x{axis}",
            "yaxis": f"y{axis}",
            "name": kind,
            "legendgroup": kind,
            "marker": {"symbol": symbol, "color": style.MUTED, "size": 8},
            "hoverinfo": "text",
            "hovertext": [f"{kind} {day(e.date)}<br>{plain(e.text[:80])}" for e in alike],
        }
        for (kind, alike), symbol in zip(by_kind.items(), _EVENT_SYMBOLS, strict=False)
    ]
