"""A paper's number shown beside the verdict, so that a screen tells one story."""

from collections.abc import Callable, Iterable

import pandas as pd
from dash import dcc, html

from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Measure, assessment_of
from analytics.frames import row_at
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, Row


def measure_tiles(found: Iterable[tuple[Measure, str]]) -> Node:
    """Each measure, with the address of its page."""
    tiles = [
        html.Div(
            [
                dcc.Link(measure.label, href=href),
                html.Strong(measure.value),
                blocks.note(measure.meaning),
                html.P(measure.differs) if measure.differs else None,
            ],
            className="measure",
        )
        for measure, href in found
    ]
    return html.Div(tiles, className="measures") if tiles else None


def beside_verdict(ctx: Context, unit: str, of: Callable[[pd.Series], Measure | None]) -> Node:
    """The unit's verdict, and why the measure that a page is about differs from it."""
    row = row_at(assessment_of(ctx.view).units, unit)
    measure = of(row)
    link = dcc.Link(f"{unit}'s verdict", href=ctx.unit_href(unit))
    said = [link, " is ", blocks.badge(row["level"]), " (provisional)" * bool(row["provisional"])]
    if measure and measure.differs:
        said.append(f" The {measure.label.lower()} is no verdict. {measure.differs}")
    return blocks.note(said, caution=row["level"] >= Verdict.INVESTIGATE)


def with_verdicts(ctx: Context, rows: pd.DataFrame) -> pd.DataFrame:
    """Rows by transformer, with what `verdict_col` shows."""
    units = assessment_of(ctx.view).units
    return rows.assign(**{name: units[name] for name in ("level", "provisional", "silent")})


def verdict_col() -> Col:
    return Col("verdict", "Verdict", cell=verdict_cell, sort_by="level")


def verdict_cell(row: Row) -> Node:
    """For a row with `level`, `provisional` and `silent`."""
    badge, below = blocks.badge(row["level"]), "Provisional" * bool(row["provisional"])
    if row["silent"]:
        badge, below = blocks.silent_badge(), f"Then: {Verdict(row['level']).label}"
    return [badge, html.Div(below, className="flag")] if below else badge
