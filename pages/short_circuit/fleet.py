"""Every unit's short-circuit risk, highest first."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import GRADES, VERDICTS, words
from analytics.fleet.verdict import assessment_of
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col


def render(ctx: Context) -> Node:
    units = assessment_of(ctx.view).in_service
    columns = ["dp", *units.columns[units.columns.str.startswith("short_circuit_")]]
    rows = units.loc[units["short_circuit_high"].notna(), columns]
    if rows.empty:
        return blocks.empty(ctx, "No unit has a DP yet", "Import furan or DP results.", ["oil"])
    rows = rows.sort_values(["short_circuit_risk", "short_circuit_high"], ascending=False)
    cols = [
        unit_col(ctx, "/short-circuit"),
        Col("short_circuit_label", "Grade", cell=_grade, sort_by="short_circuit_risk"),
        Col("short_circuit_risk", "Risk, 0 to 10", lambda risk: wording.fixed(risk, 1)),
        Col("short_circuit_high", "Interval", cell=_interval),
        Col("dp", "DP", wording.fixed),
        Col("short_circuit_survival", "Faults over the withstand, S", words.share),
        Col("short_circuit_cause", "Why", _why, wide=True),
    ]
    table = paged_table(ctx, rows, cols, label="Short-circuit risk by unit")
    return [_finding(rows), blocks.card(None, table)]


def _finding(rows: pd.DataFrame) -> Node:
    graded, total = rows["short_circuit_label"].dropna(), wording.count(len(rows), "unit")
    if graded.empty:
        return blocks.finding(
            f"No risk is graded among {total} with a DP: that needs fault currents."
        )
    counts = [f"{(graded == grade).sum():,} {grade}" for grade in reversed(GRADES)]
    if ungraded := len(rows) - len(graded):
        counts.append(f"{ungraded:,} not graded")
    sentence = f"Of {total} with a DP: {wording.listing(counts)}."
    return blocks.finding(sentence, rows["short_circuit_level"].max())


def grade_badge(label: str) -> Node:
    return wording.MISSING if pd.isna(label) else blocks.badge(VERDICTS[GRADES.index(label)], label)


def _grade(row: Row) -> Node:
    """In the colour of its verdict, which for a High that is not firm is Investigate."""
    label = row["short_circuit_label"]
    return wording.MISSING if pd.isna(label) else blocks.badge(row["short_circuit_level"], label)


def _interval(row: Row) -> str:
    return f"{row['short_circuit_low']:.1f} to {row['short_circuit_high']:.1f}"


def _why(cause: str) -> str:
    return "By DP alone: the share of heavy faults is not known" if pd.isna(cause) else cause
