"""Short circuit: the risk that a through-fault breaks a transformer with aged paper."""

from collections.abc import Callable

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import SimulationSettings, Study
from components import blocks
from components.context import Context
from components.page import Node, Page, Tab, listed, tabs
from components.progress import work_progress
from pages.short_circuit import choice, currents, fleet, heading, network, outlook, risk, rules


def render(ctx: Context) -> Node:
    actual = choice.chosen_study(ctx)
    if actual is None:
        return heading.nothing_yet(ctx)
    study = choice.with_what_if(ctx, actual)
    faults = wording.count(ctx.view.settings(SimulationSettings).faults, "fault")
    progress = [work_progress(w, f"Simulating {faults} in {n}") for n, w in study.works.items()]

    def tab(key: str, label: str, draw: Callable[[Context, Study], Node], *more: Tab) -> Tab:
        def whole(ctx: Context) -> Node:
            content = listed(draw(ctx, study))
            # The surface must fit the first screen, so there the what-if stands under it.
            content.insert(int(key == "risk"), choice.toolbar(ctx, study, actual))
            return [heading.finding(study, actual), *progress, *content, _how_to_read()]

        return Tab(key, label, whole, more=more)

    details = (
        tab("outlook", "Outlook", outlook.render),
        tab("surfaces", "Other surfaces", risk.surfaces),
        tab("rules", "Sets and rules", rules.render),
    )
    views = [
        tab("risk", "Risk", risk.summary, *details),
        tab(
            "network", "Network", network.render, tab("currents", "Fault currents", currents.render)
        ),
        Tab(
            "fleet",
            "Whole fleet",
            lambda ctx: [*listed(fleet.render(ctx)), *progress, _how_to_read()],
        ),
    ]
    return tabs(ctx, views)


def _how_to_read() -> Node:
    return blocks.how_to_read(
        "A short circuit outside a transformer drives a large current through its windings, "
        "and aged paper may not bear the forces. S is the share of the faults, simulated on "
        "the network or recorded, whose current exceeds what the unit was built to withstand. "
        "1 pu is its rated current.",
        "S is graded Low, Medium or High on the unit's own survival curve. Nine fuzzy rules "
        "join that grade with the paper's DP into a risk from 0 to 10. It is an index, not a "
        "probability. Its interval holds the vagueness of the words Low, Medium and High, and "
        "the disagreement between the formulas that turn furan into DP.",
        "High makes the verdict Act now, and Medium makes it Watch. Sound paper is Low at any "
        "S, so look at S itself, too: a unit that sees more than it was built for needs a "
        "protection study. The shapes of the fuzzy sets are ours; edit them in Settings.",
        source="Flores, Mombello, Jardini and Rattá (2009); currents after IEC 60909; "
        "withstand current after IEC 60076-5.",
    )


PAGE = Page("/short-circuit", "Short-circuit risk", render, network.register)
