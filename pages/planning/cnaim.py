"""CNAIM: the fleet by health and criticality, the cost of risk, and each unit's steps."""

from dash import dcc, html

from analytics.fleet.core import count, fixed, listing, number, percent
from analytics.fleet.evidence.cnaim import VERSION, steps_of
from analytics.fleet.planning import NEEDS, CnaimRisk, PlanSettings, cnaim_risk
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_at
from components import blocks, controls, what_if
from components.context import Context
from components.figures.planning.cnaim import matrix_chart, steps_chart
from components.graph import graph
from components.measures import verdict_col
from components.page import Node
from components.tables import Col, Row, choosing_col, paged_table, table


def render(ctx: Context) -> Node:
    settings, problem = what_if.tried(ctx, PlanSettings)
    risk = cnaim_risk(ctx.view, settings)
    if risk.units.empty:
        return blocks.empty(ctx, "No unit that CNAIM applies to", NEEDS["CNAIM"], ["transformers"])
    fleet = [
        _finding(risk),
        blocks.columns(graph(ctx, matrix_chart(risk)), graph(ctx, matrix_chart(risk, later=True))),
        _thin(risk),
    ]
    # A link from a unit's own page asks about that unit.
    chosen = _steps(ctx, risk, ctx.unit) if ctx.unit else []
    return [
        *chosen,
        *fleet,
        blocks.note(problem or risk.caution, caution=True) if problem or risk.caution else None,
        _table(ctx, risk, settings),
        blocks.how_to_read(
            "The score runs from 0.5, new, to 10, worst: the opposite way to the health index. It "
            "starts from age, place and duty; tests and inspections multiply it, or hold it above "
            "a floor, the collar. The unit takes the higher of its main transformer's and its tap "
            "changer's score. It never moves the verdict: high gas raises it, rising or not.",
            "The probability counts every functional failure, and only a twentieth of those "
            "destroy the unit, so even a new one shows 1.3 % a year. Risk is that probability "
            "times the cost of a failure. Criticality holds that cost against CNAIM's reference "
            "for the voltage: C1 is under 75 %, C2 under 125 %, C3 under 200 %.",
            source="DNO Common Network Asset Indices Methodology, version 2.1 (Ofgem, 2021). It is "
            "calibrated on British distribution networks; its costs are in pounds of 2020/21.",
        ),
    ]


def _finding(risk: CnaimRisk) -> Node:
    units, why = risk.units, risk.scored.left_out.value_counts()
    now, later = (int((units[name] == "HI5").sum()) for name in ("band", "later_band"))
    detail = (
        f"The yearly cost of risk is {risk.money(units['risk'].sum())} today and "
        f"{risk.money(units['later_risk'].sum())} in ten years."
    )
    if len(why):
        detail += f" Not scored: {listing([f'{n:,} ({cause})' for cause, n in why.items()])}."
    return blocks.finding(
        f"By {VERSION}, {now:,} of {count(len(units), 'unit')} {'is' if now == 1 else 'are'} in "
        f"the worst health band, HI5; with no work, {later:,} will be in ten years.",
        detail=detail,
    )


def _thin(risk: CnaimRisk) -> Node:
    units, said = risk.units, []
    if assumed := int((~units["own_cost"]).sum()):
        said.append(
            f"The register gives no cost of failure for {count(assumed, 'unit')}: such a unit "
            "takes CNAIM's reference cost, which is criticality C2."
        )
    if gassy := int(((units["band"] == "HI5") & (units["cause"] == "gas levels")).sum()):
        said.append(f"Gas levels alone, rising or not, put {count(gassy, 'unit')} in HI5.")
    return blocks.note(" ".join(said)) if said else None


def _steps(ctx: Context, risk: CnaimRisk, unit: str) -> list[Node]:
    if unit not in risk.units.index:
        why = risk.scored.left_out.get(unit, "retired")
        return [blocks.note(f"{unit} has no CNAIM score: {why}.", caution=True)]
    row, steps = row_at(risk.units, unit), steps_of(ctx.view, unit)
    titles = {"step": "Step", "main": "Main transformer", "tap_changer": "Tap changer"}
    cols = [Col(name, titles[name], wide=name != "step") for name in steps.columns]
    edit = ctx.href("/data", tab="register", transformer=unit, record="nameplate")
    links = [
        dcc.Link(f"Open {unit}", href=ctx.unit_href(unit)),
        dcc.Link("Edit its place, duty and inspections", href=edit),
        dcc.Link("Show the fleet alone", href=ctx.href(None, transformer=None)),
    ]
    every = html.Details(
        [html.Summary("Every step, with its inputs"), table(steps, cols, label="Steps")],
        className="how",
    )
    return [
        blocks.finding(
            f"{unit} scores {fixed(row['score'], 2)} ({row['band']}), set by {row['cause']}, and "
            f"{fixed(row['later_score'], 2)} ({row['later_band']}) in ten years.",
            detail=f"Any functional failure: {percent(row['pof'], 1)} a year, which is a yearly "
            f"risk of {risk.money(row['risk'])}.",
        ),
        graph(ctx, steps_chart(ctx.view, unit), html.Div(links, className="buttons")),
        every,
    ]


def _table(ctx: Context, risk: CnaimRisk, settings: PlanSettings) -> Node:
    def scored(prefix: str, title: str) -> Col:
        def cell(row: Row) -> str:
            return f"{fixed(row[f'{prefix}score'], 2)} {row[f'{prefix}band']}"

        return Col(f"{prefix}score", title, cell=cell)

    verdicts = assessment_of(ctx.view).units[["level", "verdict", "provisional", "silent"]]
    cols = [
        choosing_col(ctx),
        verdict_col(),
        scored("", "Score"),
        Col("cause", "Set by"),
        scored("later_", "In ten years"),
        Col("pof", "Functional failure, a year", show=lambda share: percent(share, 1)),
        Col("criticality", "Criticality", minor=True),
        Col("risk", f"Risk a year, {risk.money.label}", show=lambda n: number(float(f"{n:.3g}"))),
    ]
    return blocks.card(
        "Units by risk; click one for its steps",
        paged_table(ctx, risk.units.join(verdicts), cols, label="CNAIM", key="cnaim", size=15),
        controls.toolbar(
            *what_if.boxes(ctx, settings, "per_pound", unit=settings.currency),
            what_if.buttons(ctx, PlanSettings.key, ["per_pound"]),
        ),
    )
