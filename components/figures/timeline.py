"""One transformer's samples, events and changes of verdict on one time axis."""

import textwrap
from typing import Any

import pandas as pd

from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Dossier
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.lines import DATES

_VERDICT = "Verdict"
_MARKERS = {"Events": "star", "Monitor": "line-ns-open", "Through faults": "x-thin-open"}


def timeline_chart(dossier: Dossier, history: list[dict[str, Any]]) -> Chart | None:
    """`history` is the result of `verdict_history`."""
    rows = dossier.timeline()
    if rows.empty:
        return None
    lanes = [_VERDICT] * bool(history) + list(rows["lane"].unique())
    points = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": lane,
            "showlegend": False,
            "x": part["date"].to_numpy(),
            "y": [lane] * len(part),
            "text": [_wrapped(text) for text in part["text"]],
            "hovertemplate": "%{x|%-d %b %Y}<br>%{text}<extra></extra>",
            "marker": {
                "symbol": _MARKERS.get(str(lane), "circle"),
                "size": 11 if lane == "Events" else 7,
                "color": style.ACCENT if lane == "Events" else style.MUTED,
            },
        }
        for lane, part in rows.groupby("lane", sort=False)
    ]
    changes = pd.DataFrame(
        {
            "date": pd.to_datetime([change["date"] for change in history]),
            "lane": _VERDICT,
            "text": [f"{Verdict(c['level']).label}: {c['reasons']}" for c in history],
        }
    )
    return Chart(
        "timeline",
        "Timeline",
        [*points, *_verdict_traces(history, dossier.view.as_of)],
        {
            "xaxis": DATES,
            "yaxis": {
                "type": "category",
                "categoryarray": lanes,
                "range": [len(lanes) - 0.5, -0.5],
                "fixedrange": True,
                "ticks": "",
            },
            "showlegend": bool(history),
        },
        method="Past verdicts are worked out again with today's settings",
        subject=dossier.unit,
        date=rows["date"].max(),
        height=80 + 28 * len(lanes),
        table=pd.concat([rows, changes] if history else [rows]).sort_values("date"),
    )


def _verdict_traces(history: list[dict[str, Any]], until: pd.Timestamp) -> list[Trace]:
    ends = [*(change["date"] for change in history[1:]), until.isoformat()]
    traces: list[Trace] = []
    for change, end in zip(history, ends, strict=False):
        verdict = Verdict(change["level"])
        colour = style.VERDICT_COLOURS[verdict]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": verdict.label,
                "legendgroup": verdict.label,
                "legendrank": int(verdict),
                "showlegend": all(trace["name"] != verdict.label for trace in traces),
                "x": [change["date"], end],
                "y": [_VERDICT] * 2,
                "text": [_wrapped(f"{verdict.label}: {change['reasons']}")] * 2,
                "hovertemplate": "%{x|%-d %b %Y}<br>%{text}<extra></extra>",
                "line": {"color": style.tint(colour, 0.45), "width": 6},
                "marker": {
                    "symbol": style.VERDICT_MARKERS[verdict],
                    "size": [11, 0],
                    "color": colour,
                    "opacity": 1,
                },
            }
        )
    return traces


def _wrapped(text: str) -> str:
    return "<br>".join(plain(line) for line in textwrap.wrap(text, 70, max_lines=8))
