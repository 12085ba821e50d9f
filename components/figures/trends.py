"""The trends that a kind of evidence declares: a panel for each, with its limits."""

from typing import Any

import pandas as pd

from analytics.fleet.core import number
from analytics.fleet.evidence import Source, Trend, Verdict
from components.figures import style
from components.figures.chart import Chart, Trace, level_line, plain
from components.figures.lines import DATES

_MOST_PANELS = 4


def trends_chart(source: Source, trends: list[Trend], unit: str) -> Chart:
    """The first four are drawn, two abreast; the export has them all."""
    shown = trends[:_MOST_PANELS]
    names = sorted({name for trend in shown for name in trend.lines})
    data: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": [], "showlegend": any(names)}
    layout["legend"] = {"yref": "container", "y": 0, "yanchor": "bottom"}
    for place, trend in enumerate(shown):
        n = str(place + 1) if place else ""
        across, up = _domains(place, len(shown))
        dates, values = _ranges(trend)
        layout[f"xaxis{n}"] = DATES | {"domain": across, "anchor": f"y{n}", "range": dates}
        layout[f"yaxis{n}"] = {"domain": up, "anchor": f"x{n}", "range": values}
        layout["annotations"].append(_heading(trend, across[0], up[1]))
        layout["shapes"] += _limit_lines(trend, values[0], values[1], f"y{n}")
        for name, points in sorted(trend.lines.items()):
            first = all(trace["legendgroup"] != str(names.index(name)) for trace in data)
            trace = {"type": "scatter", "mode": "lines+markers", "xaxis": f"x{n}", "yaxis": f"y{n}"}
            trace |= {"name": plain(name or trend.label), "legendgroup": str(names.index(name))}
            drawn = {"x": points.index.to_numpy(), "y": points.to_numpy()}
            look = style.series(names.index(name))
            data.append({**trace, **drawn, **look, "showlegend": first and bool(name)})
    table = pd.DataFrame(
        [
            (f"{date:%Y-%m-%d}", trend.label, name, value, trend.unit)
            for trend in trends
            for name, points in sorted(trend.lines.items())
            for date, value in points.items()
        ],
        columns=["date", "quantity", "of", "value", "unit"],
    )
    method, last = (
        source.results.method if source.results else "",
        pd.Timestamp(table["date"].max()),
    )
    height = 320 if len(shown) < 3 else 440
    return Chart(source.plot, source.label, data, layout, method, unit, last, height, table=table)


def _domains(place: int, count: int) -> tuple[list[float], list[float]]:
    across = [0.0, 1.0] if count == 1 else [[0, 0.45], [0.55, 1]][place % 2]
    return across, [0.0, 1.0] if count < 3 else [[0.6, 1], [0, 0.4]][place // 2]


def _ranges(trend: Trend) -> tuple[list[str], list[float]]:
    """With room for the limits that are passed and the next, so that scatter looks small."""
    points = pd.concat(list(trend.lines.values()))
    low, high = points.min(), points.max()
    limits = [limit for _, limit in trend.limits]
    above = min((limit for limit in limits if limit >= high), default=high)
    below = max((limit for limit in limits if limit <= low), default=low)
    mildest = min((level for level, _ in trend.limits), default=Verdict.WATCH)
    first_limits = [limit for level, limit in trend.limits if level == mildest]
    low, high = min(below, *first_limits, low), max(above, *first_limits, high)
    room = (high - low) or abs(high) or 1
    first, last = points.index.min(), points.index.max()
    margin = max((last - first) / 20, pd.Timedelta(days=120))
    dates = [f"{first - margin:%Y-%m-%d}", f"{last + margin:%Y-%m-%d}"]
    return dates, [low - 0.1 * room, high + 0.18 * room]


def _limit_lines(trend: Trend, low: float, high: float, axis: str) -> list[dict[str, Any]]:
    """A limit whose label would run into that of a milder one goes without."""
    lines: list[dict[str, Any]] = []
    for level, limit in sorted(pair for pair in trend.limits if low < pair[1] < high):
        crowded = any(abs(limit - line["y0"]) < 0.08 * (high - low) for line in lines)
        label = f"{plain(trend.limits_of)} {level.label}: {number(limit)}".strip()
        lines.append(level_line(limit, "" if crowded else label, axis=axis))
        lines[-1]["line"]["color"] = style.VERDICT_COLOURS[level]
    return lines


def _heading(trend: Trend, left: float, top: float) -> dict[str, Any]:
    text = plain(", ".join(filter(None, [trend.label, trend.unit])))
    place = {"xref": "paper", "yref": "paper", "x": left, "y": top}
    return {"text": text, "xanchor": "left", "yanchor": "bottom", "showarrow": False, **place}
