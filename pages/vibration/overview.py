"""The Grades tab: the map, the chosen unit's grade and action, and every unit's last survey."""

from collections.abc import Mapping

from dash import dcc, html

from analytics.fleet.core import count, day, fixed, number
from analytics.fleet.evidence.vibration import LEVELS, Grades, h_text
from analytics.frames import row_at
from components import blocks, controls
from components.context import Context
from components.figures.vibration.look import NAMES
from components.figures.vibration.map import grade_map
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, choosing_col, paged_table
from pages.vibration import basis


def render(ctx: Context) -> Node:
    graded = basis.graded(ctx)
    unit = ctx.unit or graded.latest.index[0]
    surveyed = unit in graded.latest.index
    hidden = ctx.flag("hide_paths")
    chart = grade_map(graded, unit if surveyed else None, paths=not hidden)
    switch = controls.switch("hide_paths", "Hide other units' paths", hidden)
    card = _unit(ctx, graded, unit) if surveyed else _unsurveyed(unit)
    return [
        _finding(graded),
        blocks.columns(
            graph(ctx, chart),
            blocks.stack(
                *basis.cautions(ctx, graded),
                card,
                _actions(graded),
                basis.toolbar(ctx, graded, switch),
            ),
            split="wide-left",
        ),
        blocks.card("Last survey of each unit", _table(ctx, graded)),
        blocks.how_to_read(
            "RMS is how strongly the tank vibrates on average over its sensors. RMSD is how much "
            "the sensors differ. Loose clamps and deformed windings raise both.",
            "The health condition h is the share of the reference population that is worse in "
            "both. It ranks a unit among its peers and is no probability of failure: under a "
            "model fitted to the fleet, some units reach B or C even where all are sound.",
            "The dotted lines enclose 50, 70 and 90 % of the model; the bars beside the map count "
            "all surveys. A survey with one metric is drawn open on that metric's axis. Its h is "
            "an upper bound, so it gives “this grade or worse”.",
            "Compare only surveys taken at similar load, with the same sensor layout.",
            source=basis.SOURCE,
        ),
    ]


def grade_badge(row: Row, levels: Mapping[str, int] = LEVELS) -> Node:
    return blocks.badge(levels[row["grade"]], row["label"])


def _unsurveyed(unit: str) -> Node:
    return blocks.card(unit, blocks.note("This unit has no vibration survey."))


def _finding(graded: Grades) -> Node:
    rows = graded.deciding
    counts = rows["grade"].value_counts()
    worst, total = rows["grade"].max(), count(len(rows), "surveyed unit")
    lowest = f"{rows.index[0]}, at h {h_text(rows['h'].iloc[0], rows['lone'].iloc[0])}"
    if len(rows) == 1:
        sentence = f"The one surveyed unit, {lowest}, has grade {rows['label'].iloc[0]}."
    elif worst == "A":
        sentence = f"None of {total} is known to have grade B or C; the lowest is {lowest}."
    else:
        found = [f"{counts[g]:,} grade {g}" for g in "CB" if g in counts]
        found[0] = found[0].replace(" ", " has " if counts[worst] == 1 else " have ", 1)
        sentence = f"Of {total}, {' and '.join(found)}; the worst is {lowest}."
    detail = (
        "h is the share of comparable units that vibrate worse. "
        f"Graded with {graded.reference.description.rstrip('.')}."
    )
    if worst == "C" and not graded.firm:
        detail += " On so few surveys, grade C is a reason to investigate and not yet to act."
    if kept := (rows["date"] < graded.latest["date"].reindex(rows.index)).sum():
        detail += (
            f" For {count(kept, 'unit')} an earlier grade stands: the last survey has one metric."
        )
    return blocks.finding(sentence, graded.levels[worst], detail)


def _unit(ctx: Context, graded: Grades, unit: str) -> Node:
    last, deciding = row_at(graded.latest, unit), row_at(graded.deciding, unit)
    facts = {
        "Grade": grade_badge(last, graded.levels),
        "Health condition h": h_text(last["h"], last["lone"]),
        "RMS, mm/s": number(last["rms"]),
        "RMSD, mm/s": number(last["rmsd"]),
    }
    remark = None
    if deciding["date"] < last["date"]:
        remark = (
            f"One metric cannot clear the grade {deciding['grade']} of {day(deciding['date'])}."
        )
    elif last["lone"]:
        remark = "One metric only: the true grade may be worse."
    links = [
        f"Surveyed {day(last['date'])}. ",
        dcc.Link("Trend and life", href=ctx.href(None, tab="life", transformer=unit)),
        " · ",
        dcc.Link("All evidence", href=ctx.unit_href(unit)),
    ]
    return blocks.card(
        unit, blocks.facts(facts), remark and blocks.note(remark, caution=True), blocks.note(links)
    )


def _actions(graded: Grades) -> Node:
    return blocks.card(
        "What to do",
        *(
            html.P([blocks.badge(graded.levels[letter], NAMES[letter]), html.Br(), f"{action}."])
            for letter, action in reversed(graded.actions.items())
        ),
    )


def _table(ctx: Context, graded: Grades) -> Node:
    def metric(key: str) -> Col:
        decimals = 2 if graded.latest[key].median() >= 0.1 else 4
        return Col(key, f"{key.upper()}, mm/s", show=lambda value: fixed(value, decimals))

    cols = [
        choosing_col(ctx),
        Col("label", "Grade", cell=lambda row: grade_badge(row, graded.levels)),
        Col("h", "Health condition h", cell=lambda row: h_text(row["h"], row["lone"])),
        metric("rms"),
        metric("rmsd"),
        Col("date", "Surveyed"),
    ]
    return paged_table(ctx, graded.latest, cols, label="Vibration grades", size=15)
