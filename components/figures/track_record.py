"""Later gassing found against units looked at, for each way of choosing them."""

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.verdict.track_record import ORDERS, Score, TrackRecord, finished_record, words
from components.figures import style
from components.figures.chart import Chart, Plot, Trace, band
from components.figures.lines import axis, line

_HOVER = "Looked at %{x:.0f} %, found %{y:.0f} %<extra>%{fullData.name}</extra>"
_INVESTIGATE = "Investigate or Act now"


def record_chart(record: TrackRecord, *, gases_only: bool = False) -> Chart | None:
    if not record.scored:
        return None
    ours, status = record.scores["list"], record.scores["ieee_status"]
    curves = {name: _curve(found) for name, found in record.scores.items()}
    x, _, low, high = curves["list"].to_numpy().T
    data = [
        *(edge | {"hoverinfo": "skip"} for edge in band(x, low, high, "90 % interval")),
        _chance(),
        _line(curves["ieee_status"], "IEEE status", style.PURPLE, "dot"),
        _line(curves["energy"], ORDERS["energy"], style.TEAL, "dash"),
        _line(curves["list"], "This list, by rank", style.ACCENT, "solid"),
        _point(status, ORDERS["ieee_status"], style.PURPLE, "diamond"),
        _point(ours, _INVESTIGATE, style.ACCENT, "circle"),
    ]
    names = {"list": "This list", "ieee_status": "IEEE status", "energy": ORDERS["energy"]}
    table = pd.concat({names[name]: rows for name, rows in curves.items()}, names=["Order"])
    table = table.reset_index("Order").round(2)
    title = "Found against looked at" + ", on gases alone" * gases_only
    return _chart("track-record", title, data, record, table)


def tried_chart(saved: TrackRecord, tried: TrackRecord) -> Chart | None:
    if not (saved.scored and tried.scored):
        return None
    before, after = saved.scores["list"], tried.scores["list"]
    data = [
        _chance(),
        _line(_curve(before), "As saved, by rank", style.MUTED, "dash"),
        _line(_curve(after), "As tried, by rank", style.ACCENT, "solid"),
        _point(before, "The list as saved", style.MUTED, "diamond"),
        _point(after, "The list as tried", style.ACCENT, "circle"),
    ]
    return _chart("track-record-tried", "Found against looked at", data, tried, None, 340)


def _chart(
    name: str,
    title: str,
    data: list[Trace],
    record: TrackRecord,
    table: pd.DataFrame | None,
    height: int = 430,
) -> Chart:
    scale = {"range": [-1, 102], "dtick": 20}
    corner = {"x": 1, "xanchor": "right", "y": 0.02, "bgcolor": style.tint(style.PAPER, 0.7)}
    layout = {
        "xaxis": axis("Units looked at, worst first, %", **scale),
        "yaxis": axis("Later gassing found, %", **scale),
        "legend": {"traceorder": "reversed", "orientation": "v", **corner},
    }
    method = f"Replayed at {words.cuts(record)}. Later gassing is not failure"
    return Chart(name, title, data, layout, method, height=height, table=table)


def _curve(score: Score) -> pd.DataFrame:
    heads = ["Looked at, %", "Found, %", "Found, lower, %", "Found, upper, %"]
    return 100 * pd.DataFrame(score.curve, columns=heads)


def _line(curve: pd.DataFrame, name: str, colour: str, dash: str) -> Trace:
    x, y = curve.to_numpy().T[:2]
    return line(x, y, name, colour, dash, hovertemplate=_HOVER)


def _chance() -> Trace:
    return line([0, 100], [0, 100], "By chance", style.FAINT, line={"width": 1}, hoverinfo="skip")


def _point(score: Score, name: str, colour: str, symbol: str) -> Trace:
    value, low, high = (100 * part for part in score.caught)
    bar = {"array": [max(high - value, 0)], "arrayminus": [max(value - low, 0)]}
    edge = {"color": style.PAPER, "width": 1.5}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [100 * score.looked_at.value],
        "y": [value],
        "name": name,
        "marker": {"color": colour, "symbol": symbol, "size": 13, "line": edge},
        "error_y": {**bar, "symmetric": False, "color": colour, "thickness": 1.2, "width": 4},
        "hovertemplate": _HOVER,
    }


def _draw(view: FleetView, _: str | None) -> Chart | None:
    return record_chart(finished_record(view))


PLOTS = {"track-record": Plot(_draw, needs_unit=False)}
