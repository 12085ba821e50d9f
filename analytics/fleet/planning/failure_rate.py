"""The failure rate that a plan expects of the fleet, held against the world's."""

from dataclasses import dataclass

from analytics.fleet.core.wording import count, number
from analytics.methods.cnaim import CATASTROPHIC_SHARE

CIGRE_RATES = {
    "CIGRE TB 642, substation units": 0.0053,
    "CIGRE TB 642, step-up units": 0.0095,
    "CIGRE, later survey": 0.003,
}
"""Major failures a unit and year. The later survey is WG A2.62's (Tenbohlen et al., 2023)."""
PLAUSIBLE_RATES = (0.001, 0.02)
"""Our convention."""
_SUBSTATION = next(iter(CIGRE_RATES.values()))


@dataclass(frozen=True)
class FailureRate:
    """Failures a unit and year if nothing is done: in the first year, and over all ten.

    `by_age` is what the mean would be with no verdict added. If `functional`, minor failures
    count too, and the rate is not held to `PLAUSIBLE_RATES`.
    """

    units: int
    first_year: float
    mean: float
    by_age: float = float("nan")
    functional: bool = False

    @property
    def major(self) -> tuple[float, float]:
        """The first year's and the mean rate of the failures that can be held against CIGRE's."""
        share = CATASTROPHIC_SHARE if self.functional else 1
        return self.first_year * share, self.mean * share

    @property
    def sentence(self) -> str:
        rates = f"{_percent(self.first_year)} a year now and {_percent(self.mean)} over ten years"
        cigre = (
            f"CIGRE counted {_percent(_SUBSTATION)} a year in substations, which for "
            f"{count(self.units, 'unit')} is {number(10 * self.units * _SUBSTATION)} major "
            "failures in ten years."
        )
        if not self.functional:
            return f"Doing nothing, the expected failure rate is {rates}. {cigre}"
        return (
            f"Doing nothing, CNAIM expects functional failures, most of them minor, at {rates}. "
            f"Only a twentieth are catastrophic: {_percent(self.major[1])} a "
            f"year. {cigre}"
        )

    @property
    def warning(self) -> str:
        """Empty where the rate is plausible."""
        low, high = PLAUSIBLE_RATES
        least, most = sorted([self.first_year, self.mean])
        if self.functional or low <= least <= most <= high:
            return ""
        usual = f"outside the {100 * low:g} to {_percent(high)} that fleets usually see"
        if most <= high:
            return (
                f"A failure rate of {_percent(least)} a year is {usual}, so the plan may "
                "understate the need. Check the years built and the life model's span of life."
            )
        check = (
            f"Age alone gives {_percent(self.by_age)}: check the years built and which units are "
            "retired, and give the life model your own failures or span of life."
            if self.by_age > self.mean / 2
            else "Most of it comes from what the verdicts add: check those rates."
        )
        return (
            f"A failure rate of {_percent(most)} a year is {usual}, so the failures and savings "
            f"here are probably overstated. {check}"
        )


def _percent(rate: float) -> str:
    return f"{number(100 * rate, 2)} %"
