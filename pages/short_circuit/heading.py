"""The page's opening sentence, and what it says where data is lacking."""

from analytics.fleet.evidence.short_circuit import GRADES, Study, words
from components import blocks
from components.context import Context
from components.page import Node

_NEEDS_CURRENTS = "Import a network (JSON, workbook or MATPOWER case) or recorded fault currents."


def finding(study: Study, actual: Study) -> Node:
    opening = f"{'What if: ' if study.what_if else ''}{study.name}"
    if study.paper is None:
        known = study.exceedance or "no DP and no S yet"
        detail = "The risk needs the paper's DP: import a furan or DP result, or type a DP below."
        return blocks.finding(f"{opening}: {known}.", detail=detail)
    if study.grade is None or study.risk is None:
        detail = f"This rests on DP {study.paper.dp:.0f} alone. {_why_no_s(study)}"
        return blocks.finding(
            f"{opening}: {study.headline[0].lower()}{study.headline[1:]}.", detail=detail
        )
    lowest, label = int(study.system.grade(study.risk.low)), GRADES[study.grade]
    level, doubt, action = words.judged(study.grade, lowest)
    score = words.score(*map(float, (study.risk.middle, study.risk.low, study.risk.high)))
    cause = f"DP {study.paper.dp:.0f}, and {study.exceedance}"
    sentence = f"{opening} has a short-circuit risk of {score}: {cause}."
    if study.what_if:
        detail = f"As it stands: {actual.headline or 'no DP is known'}. A what-if is not stored."
    elif action:
        detail = f"{level.label}: {doubt}. {action}." if doubt else f"{action}."
    else:
        detail = "Its paper is sound, but check its protection." if study.survival else ""
    return blocks.finding([blocks.badge(level, label), sentence], level, detail)


def _why_no_s(study: Study) -> str:
    if study.exposure is not None:
        return "S needs its withstand current or its impedance: add one to the register."
    if study.works:
        return "The fault simulation has not finished."
    return _NEEDS_CURRENTS


def nothing_yet(ctx: Context) -> Node:
    needs = f"The risk needs a furan or DP result, and fault currents. {_NEEDS_CURRENTS}"
    return needs_data(ctx, "No network, fault currents or DP yet", needs)


def no_currents(ctx: Context, study: Study) -> Node:
    if study.works:
        return blocks.note("This view appears when the fault simulation has finished.")
    return needs_data(ctx, f"No fault currents for {study.name}", _NEEDS_CURRENTS)


def needs_data(ctx: Context, headline: str, needs: str) -> Node:
    return blocks.empty(ctx, headline, needs, ["network", "fault_currents"])
