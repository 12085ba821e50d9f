"""A track record's figures, each above its interval."""

from collections.abc import Sequence

import pandas as pd
from dash import html

from analytics.fleet.verdict.track_record import SCORE_HEADS
from components.page import Node
from components.tables import Col, table


def score_table(rows: Sequence[Sequence[str]], first: str = SCORE_HEADS[0]) -> Node:
    """`rows` are those of `words.score_row`."""
    cols = [Col(head, head, show=_stacked) for head in SCORE_HEADS[1:]]
    frame = pd.DataFrame(rows, columns=SCORE_HEADS)
    scores = table(frame, [Col(SCORE_HEADS[0], first), *cols], label="Scores")
    return html.Div(scores, className="scores")


def _stacked(figure: str) -> Node:
    value, bracket, interval = figure.partition(" (")
    return [html.B(value), html.Span(bracket + interval, className="note")]
