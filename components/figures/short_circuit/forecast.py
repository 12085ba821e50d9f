"""The paper's ageing, and the risk that follows from it."""

from typing import Any

from analytics.fleet.evidence.short_circuit import GRADES, Outlook, Study
from components.figures import style
from components.figures.chart import Chart, Trace, band, level_line
from components.figures.lines import axis, line
from components.figures.short_circuit import common
from components.figures.short_circuit.common import chart


def _results(ahead: Outlook, column: str, name: str, hover: str) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": ahead.history["date"].to_numpy(),
        "y": ahead.history[column].to_numpy(),
        "name": name,
        "marker": {"color": style.INK, "size": 6},
        "hovertemplate": hover,
    }


def _layout(yaxis: dict[str, Any], shapes: list[dict[str, Any]]) -> dict[str, Any]:
    legend = {"traceorder": "reversed"}
    return {"xaxis": axis("Year"), "yaxis": yaxis, "shapes": shapes, "legend": legend}


def risk_outlook_chart(study: Study, ahead: Outlook) -> Chart:
    hover, dates = "Risk %{y:.1f} in %{x|%Y}", ahead.dates.to_numpy()
    data = [
        *band(dates, ahead.risk.low, ahead.risk.high, "Interval"),
        line(dates, ahead.risk.middle, "Forecast", style.ACCENT, hovertemplate=hover),
        _results(ahead, "risk", "From each result", hover),
    ]
    shapes = [
        level_line(border, GRADES[grade], common.GRADE_COLOURS[grade])
        for grade, border in enumerate(study.system.borders.tolist(), 1)
    ]
    layout = _layout(axis(common.RISK_AXIS, range=[0, 10]), shapes)
    date = ahead.history["date"].max()
    return chart(study, "risk-outlook", "Risk as the paper ages", data, layout, date=date)


def dp_outlook_chart(study: Study, ahead: Outlook) -> Chart:
    hover = "DP %{y:.0f} in %{x|%Y}"
    data = [
        line(ahead.dates.to_numpy(), ahead.dp, "Forecast", style.ACCENT, hovertemplate=hover),
        _results(ahead, "dp", "Results", hover),
    ]
    shapes = [
        level_line(turn.dp, f"{turn.grade} below {turn.dp:.0f}", common.GRADE_COLOURS[grade])
        for grade, turn in enumerate(ahead.turns, 1)
        if turn.dp is not None
    ]
    # Room for the label above the highest line.
    top = 1.1 * max(ahead.history["dp"].max(), *ahead.dp, *(shape["y0"] for shape in shapes))
    layout = _layout(axis(common.DP_AXIS, range=[0, float(top)]), shapes)
    date = ahead.history["date"].max()
    return chart(study, "dp-outlook", "DP and where the risk turns", data, layout, date=date)
