"""The work at a glance: a column for each stage, with a mark for each unit in it."""

from dataclasses import dataclass

import pandas as pd
from dash import dcc, html

from analytics.fleet.evidence import Verdict
from components import blocks
from components.attributes import aria
from components.context import Context
from components.figures.style import VERDICT_SIGNS
from components.page import Node
from components.work import flag

_MOST_MARKS = 40
# Parameters that belong to the list that is being left.
_LEFT = dict.fromkeys(("action", "accept", "of", "page", "sort", "upage", "usort"))


@dataclass(frozen=True)
class Stage:
    key: str
    label: str
    rows: pd.DataFrame
    """With `transformer` and `level`."""
    pressing: int = 0
    why: str = "overdue"


def board(ctx: Context, stages: list[Stage], chosen: str) -> Node:
    """A click on a stage lists it alone, and a second click goes back."""
    columns = [
        dcc.Link(
            _stage(stage),
            href=ctx.href(show=None if stage.key == chosen else stage.key, **_LEFT),
            className="work-stage" + " active" * (stage.key == chosen),
        )
        for stage in stages
    ]
    return html.Nav(columns, className="work-board", **aria(label="Stages of the work"))


def _stage(stage: Stage) -> Node:
    worst = stage.rows.nlargest(_MOST_MARKS, "level")
    marks: list[Node] = [
        html.Span(
            VERDICT_SIGNS[Verdict(level)],
            className=blocks.tone(level),
            title=f"{unit}: {Verdict(level).label}",
        )
        for unit, level in zip(worst["transformer"], worst["level"], strict=True)
    ]
    if unmarked := len(stage.rows) - len(worst):
        marks.append(html.Small(f"+{unmarked:,}"))
    pressing = flag(f"{stage.pressing:,} {stage.why}", pressing=True) if stage.pressing else None
    return [
        html.Span(stage.label),
        html.Span([html.B(f"{len(stage.rows):,}"), " ", pressing]),
        html.Span(marks, className="work-marks", **aria(hidden="true")),
    ]
