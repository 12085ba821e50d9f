"""All that a plan takes for granted, in sentences."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count
from analytics.fleet.evidence.cnaim import cnaim_of
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.reliability import life_model
from analytics.fleet.planning.cnaim_risk import at_par
from analytics.fleet.planning.money import priced_by
from analytics.fleet.planning.settings import PlanSettings
from analytics.methods.cnaim import VERSION


def assumptions(view: FleetView, rows: pd.DataFrame, s: PlanSettings, must_pay: bool) -> list[str]:
    by_cnaim = s.basis == "CNAIM"
    size = f"are for {s.reference_mva:g} MVA and grow with MVA to the power {s.size_exponent:g}"
    rule = "only where it saves more than it costs" if must_pay else "even where it does not pay"
    cured = "the score beyond that of age" if by_cnaim else "the added rate"
    return [
        *(_of_cnaim(s) if by_cnaim else _of_life_model(view, s)),
        "An Act-now unit is repaired at once, outside the budget. Until its fault is known, the "
        f"repair is priced as a refurbishment; it removes all of {cured} and takes no years off. "
        "Where the paper itself calls for Act now, the unit is replaced.",
        f"Refurbishing costs {_sum(s, 'refurbishment_cost')}, takes {s.years_gained} years off the "
        f"age and removes {s.cured_percent:g} % of {cured}. It cannot restore paper, so a "
        "unit whose paper calls for Investigate or worse can only be replaced.",
        f"Replacing costs {_sum(s, 'replacement_cost')}. Prices "
        f"{size if s.size_exponent else 'are the same for every size of unit'}.",
        f"The budget of {_sum(s, 'budget')} a year goes to other work {rule}. It pays for no "
        "failures, and what is left does not carry over.",
        "A unit is treated at most once, at the start of a plan year, with no delivery time. Plan "
        f"years run from today. Costs are discounted at {s.discount_percent:g} % a year, and life "
        "left after year ten is given no value, which counts against replacing.",
        *_stand_ins(view, rows, s),
    ]


def _sum(settings: PlanSettings, field: str) -> str:
    return priced_by(settings, field)(getattr(settings, field))


def _of_life_model(view: FleetView, s: PlanSettings) -> list[str]:
    return [
        f"The failure rate by age rests on {life_model(view).basis}.",
        f"Today's verdict adds to that rate until the unit is treated: {s.watch_percent:g} % a "
        f"year for Watch, {s.investigate_percent:g} % for Investigate and {s.act_percent:g} % for "
        "Act now. These are judgements, not measurements. Later faults count only through age.",
        f"A failure costs {_sum(s, 'failure_cost')} at importance 5, with the new unit that "
        "follows. What it costs beyond a replacement grows in step with importance.",
    ]


def _of_cnaim(s: PlanSettings) -> list[str]:
    rate = at_par(s) or f"A pound of 2020/21 is taken as {s.per_pound:g} {s.currency}".strip() + "."
    return [
        f"Failures are the functional failures of {VERSION}, from each unit's forecast score. "
        "Most are minor, and the unit stays in service. The verdict adds nothing, so an Act-now "
        "repair may show no saving; it is made regardless. What work does to a score is our model.",
        f"A failure costs what the register says, or else CNAIM's reference cost. {rate}",
    ]


def _stand_ins(view: FleetView, rows: pd.DataFrame, s: PlanSettings) -> list[str]:
    missing = {
        "No rated power, so the costs as given": rows["mva"].isna() & bool(s.size_exponent),
        "No test for years, so judged as last seen": rows["silent"],
        "No evidence, so judged by age alone": rows["level"] == Verdict.NO_DATA,
    }
    if s.basis == "CNAIM":
        why = cnaim_of(view).left_out
        missing |= {f"Left out but for Act-now work, {w}": why == w for w in why.unique()}
    else:
        median = f"No year built, so the fleet's median age of {rows['age'].median():.0f}"
        missing |= {median: rows["age"].isna(), "No importance, so 5": rows["importance"].isna()}
    return [f"{what}: {count(of.sum(), 'unit')}." for what, of in missing.items() if of.any()]
