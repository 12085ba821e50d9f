"""One compartment's gases and oil tests over time, beside the limits that they are held to."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import GAS_FORMULAS, number
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.tap_changer import OIL_TESTS, Compartment, TapChangerSettings
from components.figures import style
from components.figures.chart import Chart, Trace, level_line
from components.figures.lines import DATES, axis

_GASES = ("c2h4", "c2h2", "ch4", "c2h6")
_RATIO = "C₂H₄/C₂H₂"
_RATIO_RANGE = (0.03, 100)


def gas_chart(compartment: Compartment, settings: TapChangerSettings) -> Chart | None:
    rows, vacuum = compartment.gases, compartment.rules == "vacuum"
    if rows.empty:
        return None
    if vacuum:
        layout = _panels(rows, ["Gases of heat, ppm", "C₂H₂, ppm"])
        data = [_gas(rows, gas, "2" if gas == "c2h2" else "") for gas in _GASES]
        alerts = {gas: getattr(settings, f"vacuum_{gas}") for gas in _GASES}
        limits = [
            (ppm, f"{GAS_FORMULAS[gas]} {number(ppm)}", "y2" if gas == "c2h2" else "y")
            for gas, ppm in alerts.items()
        ]
        limits.append((settings.vacuum_arcing, "Investigate if doubled", "y2"))
        data += _flags(rows[rows["gas"] == "c2h2"], rows["c2h2"], "2")
        heat = rows[rows["gas"] != "c2h2"]
        fired = sum(heat[gas].where(heat["gas"] == gas, 0) for gas in _GASES)
        data += _flags(heat, pd.Series(fired), "")
    else:
        layout = _panels(rows, ["Gas, ppm", _RATIO])
        ratio = rows["ratio"].where(rows["c2h4"] > 0).clip(*_RATIO_RANGE)
        data = [_gas(rows, gas, "") for gas in _GASES[:3]]
        data += [_ratio(rows, ratio, settings.least_ethylene), *_flags(rows, ratio, "2")]
        steps = {
            "Watch": settings.watch_ratio,
            "Investigate": settings.investigate_ratio,
            "Act now if repeated": settings.act_ratio,
        }
        if compartment.rules == "unknown":
            steps = {"Watch": settings.investigate_ratio}
        limits = [(value, f"{word}: over {number(value)}", "y2") for word, value in steps.items()]
        ticks = {"tickvals": [0.1, 1, 10, 100], "ticktext": ["0.1", "1", "10", "≥ 100"]}
        layout["yaxis2"] |= {"type": "log", "range": [-1.65, 2.15], **ticks}
    layout["shapes"] = [level_line(value, label, axis=side) for value, label, side in limits]
    _name_once(data)
    exported = rows[["date", *_GASES, "ratio"]].replace(np.inf, np.nan)
    return Chart(
        "tap-changer",
        f"{compartment.title}: gases",
        data,
        layout,
        method="Limits after norm files for Delta-X's TOA (one source); the rules are ours",
        subject=compartment.unit,
        date=rows["date"].max(),
        height=320,
        table=exported.assign(date=rows["date"].dt.strftime("%Y-%m-%d")),
    )


def oil_chart(compartment: Compartment, name: str = "tap-changer-oil") -> Chart | None:
    """A line for each breakdown method, since none converts to another."""
    rows = compartment.oil
    tests = [test for test in OIL_TESTS if (rows["test"] == test).any()]
    if not tests:
        return None
    layout = _panels(rows, [f"{OIL_TESTS[t].label}, {OIL_TESTS[t].unit}" for t in tests])
    data: list[Trace] = []
    layout["shapes"] = []
    for place, test in enumerate(tests):
        n, own = str(place + 1) if place else "", rows[rows["test"] == test]
        methods = own["method"].where(own["test"] == "bdv", "")
        for index, (method, part) in enumerate(own.groupby(methods)):
            trace = _line(part, part["value"], str(method) or OIL_TESTS[test].label, n, index)
            data.append(trace | {"showlegend": bool(method)})
            if (last := part.iloc[-1])["grade"]:
                label = f"{method or 'Limit'}: {number(last['poor'])}"
                layout["shapes"].append(level_line(last["poor"], label, axis=f"y{n}"))
        # Room for the label of a limit that lies above every result.
        layout[f"yaxis{n}"]["range"] = [0, 1.15 * np.nanmax(own[["value", "poor"]].to_numpy())]
        poor = own[own["grade"] == 3]
        data += [_marks(poor, poor["value"], n, Verdict.WATCH, "Poor")] * bool(len(poor))
    _name_once(data)
    exported = rows[["date", "test", "method", "value"]]
    return Chart(
        name,
        f"{compartment.title}: oil",
        data,
        layout,
        method="Limits after IEEE C57.106-2015, and IEC 60422:2024 (one source)",
        subject=compartment.unit,
        date=rows["date"].max(),
        height=300,
        table=exported.assign(date=rows["date"].dt.strftime("%Y-%m-%d")),
    )


def _panels(rows: pd.DataFrame, titles: list[str]) -> dict[str, Any]:
    first, last = rows["date"].min(), rows["date"].max()
    margin = max((last - first) / 20, pd.Timedelta(days=60))
    span = {"range": [f"{first - margin:%Y-%m-%d}", f"{last + margin:%Y-%m-%d}"]}
    layout: dict[str, Any] = {"showlegend": True}
    gap = 0.13 if len(titles) < 3 else 0.07
    width = (1 + gap) / len(titles)
    for place, title in enumerate(titles):
        n, domain = str(place + 1) if place else "", [place * width, (place + 1) * width - gap]
        layout[f"xaxis{n}"] = (
            DATES | span | {"domain": [min(x, 1) for x in domain], "anchor": f"y{n}"}
        )
        layout[f"yaxis{n}"] = axis(title, anchor=f"x{n}", rangemode="tozero")
    return layout


def _line(rows: pd.DataFrame, values: pd.Series, name: str, n: str, index: int) -> Trace:
    known = values.notna()
    points = {"x": rows["date"][known].to_numpy(), "y": values[known].to_numpy()}
    place = {"xaxis": f"x{n}", "yaxis": f"y{n}"}
    return (
        {"type": "scatter", "mode": "lines+markers", "name": name}
        | points
        | place
        | style.series(index)
    )


def _gas(rows: pd.DataFrame, gas: str, n: str) -> Trace:
    return _line(rows, rows[gas], GAS_FORMULAS[gas], n, _GASES.index(gas))


def _ratio(rows: pd.DataFrame, ratio: pd.Series, least: float) -> Trace:
    """Hollow where there is too little ethylene for the ratio to count."""
    trace, placed = _line(rows, ratio, _RATIO, "2", 5), rows[ratio.notna()]
    counts = placed["c2h4"] >= least
    trace["marker"] |= {"symbol": np.where(counts, "circle", "circle-open").tolist()}
    remark = np.where(counts, "", ", too little C₂H₄ to count")
    return trace | {
        "name": _RATIO + f" (hollow: C₂H₄ under {number(least)} ppm)" * (not counts.all()),
        "text": [number(value) + said for value, said in zip(placed["ratio"], remark, strict=True)],
        "hovertemplate": "%{x|%-d %b %Y}: %{text}<extra></extra>",
    }


def _flags(rows: pd.DataFrame, values: pd.Series, n: str) -> list[Trace]:
    levels = sorted(Verdict(level) for level in set(rows["level"]) if level > Verdict.NORMAL)
    chosen = {level: rows[rows["level"] == level] for level in levels}
    return [_marks(part, values[part.index], n, at, at.label) for at, part in chosen.items()]


def _marks(rows: pd.DataFrame, values: pd.Series, n: str, level: Verdict, name: str) -> Trace:
    look = {
        "color": style.VERDICT_COLOURS[level],
        "symbol": style.VERDICT_MARKERS[level],
        "size": 11,
    }
    marks = {"mode": "markers", "marker": look, "legendgroup": name, "hoverinfo": "skip"}
    return _line(rows, values, name, n, 0) | marks


def _name_once(data: list[Trace]) -> None:
    seen = set()
    for trace in data:
        trace.setdefault("showlegend", trace["name"] not in seen)
        seen.add(trace["name"])
