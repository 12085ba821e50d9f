"""The Trend and life tab: one unit's h extended in time, and the fleet's remaining life."""

import pandas as pd

from analytics.fleet.core import MISSING, count, day
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.vibration import (
    HORIZON,
    YEAR,
    Grades,
    certainty_text,
    h_text,
    life_text,
    years_text,
)
from analytics.frames import cell_at, row_at
from components import blocks
from components.context import Context
from components.figures.vibration.life import fleet_life, trend
from components.graph import graph
from components.page import Node
from components.tables import Col, choosing_col, paged_table, table
from pages.vibration import basis
from pages.vibration.overview import grade_badge

_TARGETS = {"b": "Years to grade B", "c": "Years to grade C", "end": "Years to end of life"}
_SOON = 5


def render(ctx: Context) -> Node:
    graded = basis.graded(ctx)
    life = graded.life.sort_values(["clear", "end"], ascending=[False, True])
    unit = ctx.unit or (life if len(life) else graded.latest).index[0]
    chart = trend(graded, unit)
    return [
        _finding(graded, unit),
        *basis.cautions(ctx, graded),
        chart
        and blocks.columns(graph(ctx, chart), _forecast(ctx, graded, unit), split="wide-left"),
        graph(ctx, fleet_life(graded)),
        blocks.card("Every unit's trend", _table(ctx, life)) if len(life) else None,
        blocks.how_to_read(
            "ln(1 − h) is fitted as a straight line in time and extended to the grade limits and "
            "to h = 0, the end of mechanical life. Years count from the unit's last complete "
            "survey. This form of the exponential trend is ours.",
            "Brackets hold the 90 % interval. It reflects the scatter about the line, not doubt "
            "about the line's form. “Never” means that the scatter could hide a level trend. Two "
            "surveys always fit a line, so they give a figure and no interval.",
            "Surveys with one metric are left out of the trend, and so are those before a repair.",
            source=basis.SOURCE,
        ),
    ]


def _finding(graded: Grades, unit: str) -> Node:
    clear = graded.life[graded.life["clear"]]
    detail = (
        f"In the fleet, {count(len(clear), 'unit')} of {len(graded.latest):,} clearly "
        f"{'worsens' if len(clear) == 1 else 'worsen'}."
    )
    if unit not in graded.latest.index:
        return blocks.finding(f"{unit} has no vibration survey.", detail=detail)
    life = row_at(graded.life, unit) if unit in graded.life.index else None
    if life is None or not life["fitted"]:
        sentence = f"{unit} needs two complete surveys, a month or more apart, for a trend."
    elif not life["rising"]:
        sentence = f"{unit} shows no trend towards failure over {count(life['surveys'], 'survey')}."
    elif life["end"] == 0:
        sentence = f"The trend of {unit} has already reached the end of mechanical life."
    else:
        doubt = "" if life["clear"] else f", but on {life['surveys']} surveys this may be scatter"
        sentence = (
            f"The trend of {unit} reaches the end of mechanical life {years_text(life['end'])} "
            f"years after its last survey{doubt}."
        )
    urgent = unit in clear.index and cell_at(clear, unit, "c") <= _SOON
    level = max(
        graded.levels[cell_at(graded.latest, unit, "grade")], Verdict.WATCH if urgent else 0
    )
    return blocks.finding(sentence, level, detail)


def _forecast(ctx: Context, graded: Grades, unit: str) -> Node:
    surveys = graded.of(unit).iloc[::-1]
    cols = [
        Col("date", "Surveyed"),
        Col("label", "Grade", cell=lambda row: grade_badge(row, graded.levels)),
        Col("h", "h", cell=lambda row: h_text(row["h"], row["lone"])),
    ]
    history = paged_table(ctx, surveys, cols, label="Surveys", key="survey_", size=4)
    if unit not in graded.life.index or not (life := row_at(graded.life, unit))["rising"]:
        return blocks.card(f"Surveys of {unit}", history)
    rows = pd.DataFrame(
        {
            "To": ["Grade B", "Grade C", "End of life"],
            "Years (90 %)": [life_text(life, target) for target in _TARGETS],
            "In about": [
                str((life["last"] + life[target] * YEAR).year)
                if 0 < life[target] <= HORIZON
                else MISSING
                for target in _TARGETS
            ],
        }
    )
    remark = f"{certainty_text(life)}. Counted from {day(life['last'])}."
    caution = blocks.note(remark, caution=not life["clear"] or life["surveys"] < 4)
    return blocks.card(f"Forecast for {unit}", table(rows, label="Forecast"), caution, history)


def _table(ctx: Context, life: pd.DataFrame) -> Node:
    def years(target: str) -> Col:
        return Col(target, _TARGETS[target], cell=lambda row: life_text(row, target))

    cols = [
        choosing_col(ctx),
        Col("h", "h", show=h_text),
        Col("surveys", "Surveys", minor=True),
        *map(years, _TARGETS),
        Col("certainty", "Trend", cell=certainty_text),
    ]
    return paged_table(ctx, life, cols, label="Remaining life", key="life_", size=15)
