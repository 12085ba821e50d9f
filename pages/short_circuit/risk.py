"""The risk with its two inputs, and the surfaces that it lies on."""

from dataclasses import replace

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import FEW_FAULTS, GRADES, Study, confidence_band, words
from components import blocks, controls
from components.context import Context
from components.figures.short_circuit.currents import memberships_chart, survival_chart
from components.figures.short_circuit.risk import SURFACES, profiles_chart, risk_map, risk_surface
from components.graph import graph
from components.page import Node
from pages.short_circuit.heading import no_currents

_HEIGHT = 400
_MOST_FAULTS = 0.9
_GENERIC = "With no fault currents, Low, Medium and High are drawn as the thirds of S."


def summary(ctx: Context, study: Study) -> Node:
    surface, flat = (
        chart and replace(chart, height=_HEIGHT) for chart in (risk_surface(study), risk_map(study))
    )
    generic = blocks.note(_GENERIC) if study.exposure is None else None
    pictures = blocks.columns(graph(ctx, surface), graph(ctx, flat, generic))
    if study.exposure is None:
        return [pictures, no_currents(ctx, study)]
    return [
        pictures,
        blocks.card(None, blocks.facts(_facts(study)), *_cautions(study)),
        blocks.columns(
            graph(ctx, survival_chart(study)), graph(ctx, memberships_chart(study, height=420))
        ),
    ]


def _facts(study: Study) -> dict[str, Node]:
    facts: dict[str, Node] = {}
    if (paper := study.paper) is not None:
        spread = f" ({paper.low:.0f} to {paper.high:.0f})" if paper.high > paper.low else ""
        dated = "" if paper.date is None else f", {wording.day(paper.date)}"
        facts[f"DP, {paper.source}{dated}"] = f"{paper.dp:.0f}{spread}"
    if (exposure := study.exposure) is None:
        return facts
    facts["Largest current"] = f"{wording.number(exposure.currents.currents[-1])} pu"
    if study.survival is None or study.s_grades is None:
        return facts
    low, high = map(float, confidence_band(study.survival, exposure.currents.independent))
    spread = f"{wording.number(100 * low, 3 if low > 0.1 else 2)} to "
    spread += f"{wording.number(100 * high, 3 if high > 0.1 else 2)} %"
    grades = zip(GRADES, study.s_grades, strict=True)
    return facts | {
        f"Withstand, {exposure.withstand_source}": f"{wording.number(exposure.withstand)} pu",
        "S, with its 95 % band": f"{words.share(study.survival)} ({spread})",
        "Memberships of S": " · ".join(f"{name} {grade:.2f}" for name, grade in grades),
    }


def _cautions(study: Study) -> list[Node]:
    notes = []
    paper, risk = study.paper, study.risk
    if (
        paper
        and risk
        and paper.high > paper.low
        and len(set(study.system.grade([risk.low, risk.high]))) > 1
    ):
        notes.append(
            f"The interval spans more than one grade because the furan formulas give a DP from "
            f"{paper.low:.0f} to {paper.high:.0f}. A DP measured on a paper sample would settle it."
        )
    if study.exposure is not None and study.exposure.currents.faults < FEW_FAULTS:
        faults = wording.count(study.exposure.currents.faults, "recorded fault")
        notes.append(f"Thin evidence: S rests on {faults}. A network model gives a firmer one.")
    place = study.exposure and study.exposure.simulated
    if place and place.network.body["assumed"]:
        notes.append("Some values of this network are assumed; the Network tab lists them.")
    if study.levels[-1] < _MOST_FAULTS:
        notes.append(
            f"Only {words.share(study.levels[-1])} of the faults reach this unit. S cannot be "
            "larger, and it is graded among those faults."
        )
    if study.growth:
        notes.append(
            "Every current is raised in proportion, which errs on the safe side: the transformer's "
            "own impedance does not fall as the grid grows. For an exact answer import the future "
            "network."
        )
    return [blocks.note(text, caution=True) for text in notes]


def surfaces(ctx: Context, study: Study) -> Node:
    if study.paper is None and study.exposure is None:
        return no_currents(ctx, study)
    which = ctx.choice("surface", SURFACES)
    switch = controls.toolbar(controls.segments("surface", "Surface", SURFACES, which))
    return [
        blocks.columns(
            graph(ctx, risk_surface(study, which), switch), graph(ctx, profiles_chart(study))
        ),
        blocks.note(_GENERIC) if study.exposure is None else None,
    ]
