"""The Paper tab: the degree of polymerisation, measured or by each furan formula."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict, health
from analytics.fleet.evidence.health import paper_evidence
from analytics.frames import cell_at, row_at
from components import blocks
from components.context import Context
from components.figures.health.unit import paper_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, choosing_col, paged_table, table
from pages.health import parts

_HOW = (
    "The degree of polymerisation (DP) measures the strength of the winding paper: about 1,000 "
    "to 1,100 when new, 200 at the end of its life. Ageing paper releases furan (2-FAL) into the "
    "oil, and four published formulas turn that into a DP. They disagree widely, so the spread is "
    "always shown; a DP measured on a paper sample is better evidence.",
    "Treating the oil removes furan but does not mend the paper, so the last result before a "
    "recorded oil change or degassing still stands. After a rewind, enter a measured DP or "
    "exclude the older samples.",
)


def render(ctx: Context) -> Node:
    units = health.latest_paper(ctx.view).sort_values("dp")
    fluid = ctx.unit and parts.not_for_fluid(ctx, ctx.unit, "The furan formulas are")
    if units.empty:
        return [fluid, _no_results(ctx, "No furan or DP results yet")]
    unit = parts.chosen_unit(ctx, units)
    if unit not in units.index:
        lack = _no_results(ctx, f"No {'measured DP' if fluid else 'furan or DP result'} for {unit}")
        return [fluid, lack, _fleet_table(ctx, units)]
    return [
        _finding(ctx, unit),
        _upgraded_paper(ctx, unit, cell_at(units, unit, "dp_source")),
        blocks.columns(
            graph(ctx, paper_chart(ctx.view, unit)),
            _formulas(ctx, unit, row_at(units, unit)),
            split="wide-left",
        ),
        _fleet_table(ctx, units),
        blocks.how_to_read(
            *_HOW, source="the furan formulas of Chendong, De Pablo, Pahlavanpour and Stebbins."
        ),
    ]


def _no_results(ctx: Context, headline: str) -> Node:
    needs = "The paper's state needs furan (2-FAL) in an oil sample, or a measured DP."
    return blocks.empty(ctx, headline, needs, ["oil"])


def _finding(ctx: Context, unit: str) -> Node:
    evidence = paper_evidence(ctx.view.only([unit]))
    date = cell_at(evidence.values, unit, "date")
    tested = f"Last tested {wording.day(date)}, {wording.ago(date, ctx.view.as_of)}."
    if evidence.findings.empty:
        said = cell_at(evidence.values, unit, "summary")
        return blocks.finding(
            [blocks.badge(Verdict.NORMAL), f"{unit}: {said}."], Verdict.NORMAL, tested
        )
    found = evidence.findings.iloc[0]
    return blocks.finding(
        [blocks.badge(found["level"]), f"{unit}: {found['reason']}."],
        found["level"],
        f"{found['action']}. {tested}",
    )


def _upgraded_paper(ctx: Context, unit: str, source: str) -> Node:
    if source != "furan" or cell_at(ctx.view.register, unit, "paper") != "upgraded":
        return None
    remark = "Thermally upgraded paper gives off less furan, so its true DP may be lower than this."
    return blocks.note(remark, caution=True)


def _formulas(ctx: Context, unit: str, standing: pd.Series) -> Node:
    """For the furan result that stands, or beside a measured DP for the latest one."""
    history = health.paper_history(ctx.view.only([unit])).dropna(subset="furan")
    if history.empty:
        return None
    last, remarks = history.iloc[-1], {"Stebbins": "Its form is disputed"}
    if standing["dp_source"] == "furan":
        last = standing
        remarks[ctx.view.settings(health.HealthSettings).dp_formula] = "Used for the verdict"
    rows = pd.DataFrame(
        {"formula": name, "dp": float(estimate(last["furan"])), "remark": remarks.get(name, "")}
        for name, estimate in health.DP_FORMULAS.items()
    )
    cols = [Col("formula", "Formula"), Col("dp", "DP", show=_tens), Col("remark", "Remark")]
    return blocks.card(
        "DP by each formula",
        blocks.note(f"From {wording.number(last['furan'])} ppb on {wording.day(last['date'])}."),
        table(rows, cols, label="DP by each formula"),
    )


def _tens(dp: float) -> str:
    return wording.fixed(round(dp, -1))


def _fleet_table(ctx: Context, units: pd.DataFrame) -> Node:
    rows = parts.in_service(ctx, units)
    if len(rows) < 2 and ctx.unit in (None, *rows.index):
        return None
    cols = [
        choosing_col(ctx),
        Col(
            "dp",
            "DP",
            cell=lambda row: (_tens if row["dp_source"] == "furan" else wording.fixed)(row["dp"]),
        ),
        Col(
            "spread",
            "Spread of the formulas",
            cell=lambda row: (
                f"{_tens(row['dp_low'])}–{_tens(row['dp_high'])}"
                if row["dp_source"] == "furan"
                else "Measured"
            ),
        ),
        Col("furan", "Furan, ppb"),
        Col("date", "Sample", show=wording.day),
    ]
    title = "Units in service, weakest paper first"
    return blocks.card(title, paged_table(ctx, rows, cols, label=title, key="paper_", size=10))
