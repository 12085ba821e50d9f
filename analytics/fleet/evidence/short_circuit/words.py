"""The risk in words, the same in the fleet table, on the page and on the command line."""

from analytics.fleet.core import wording
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.short_circuit.exposure import FEW_FAULTS
from analytics.methods.short_circuit.fuzzy import GRADES

VERDICTS = (Verdict.NORMAL, Verdict.WATCH, Verdict.ACT_NOW)
"""What each grade of risk means for the verdict, where the evidence is firm."""

ACTIONS = {
    "Medium": "Repeat the furan test yearly, and test the windings after any heavy through-fault",
    "High": "Limit the fault current or move the unit, test the windings by frequency response, "
    "and plan its replacement",
}
_TEST_THE_PAPER = (
    "Test the paper (repeat the furan test, or measure DP on a sample), and limit the fault "
    "current meanwhile"
)


def judged(grade: int, lowest: int) -> tuple[Verdict, str, str]:
    """The verdict of a grade, why a High falls short of Act now if it does, and the action.

    `lowest` is the grade at the low end of the risk's interval; both are places in `GRADES`.
    """
    if VERDICTS[grade] == Verdict.ACT_NOW and lowest < grade:
        doubt = f"the interval reaches down to {GRADES[lowest]}, so it is not firm"
        return Verdict.INVESTIGATE, doubt, _TEST_THE_PAPER
    return VERDICTS[grade], "", ACTIONS.get(GRADES[grade], "")


def score(middle: float, low: float, high: float) -> str:
    return f"{middle:.1f} of 10 ({low:.1f} to {high:.1f})"


def risk(label: str, middle: float, low: float, high: float) -> str:
    return f"Short-circuit risk {label}, {score(middle, low, high)}"


def share(survival: float) -> str:
    """S in percent, with a decimal only where it is small."""
    return wording.percent(survival, 1 if 0 < survival < 0.1 else 0)


def exceedance(survival: float, withstand: float, faults: int, origin: str) -> str:
    """Such as "3 of 70 recorded faults exceed its withstand current of 8.2 pu"."""
    above = round(survival * faults)
    amount = share(survival) if origin == "simulated" else f"{above:,}"
    total = ("only " if faults < FEW_FAULTS else "") + wording.count(faults, f"{origin} fault")
    verb = "exceeds" if above == 0 or amount == "1" else "exceed"
    limit = f"its withstand current of {wording.number(withstand)} pu"
    return f"{amount if above else 'none'} of {total} {verb} {limit}"


def cause(
    dp: float, measured: bool, survival: float, withstand: float, faults: int, origin: str
) -> str:
    paper = f"{dp:,.0f}" if measured else f"about {round(dp, -1):,.0f}"
    return f"DP {paper}, and {exceedance(survival, withstand, faults, origin)}"
