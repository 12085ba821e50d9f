"""When a unit's ageing paper will take its risk to Medium and to High."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.errors import CannotFitError
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.paper import paper_history
from analytics.fleet.evidence.insulating_oil import oil_treatments
from analytics.fleet.evidence.short_circuit.settings import HIGHEST_DP
from analytics.fleet.evidence.short_circuit.study import Study
from analytics.methods.arrays import Floats
from analytics.methods.short_circuit.fuzzy import GRADES, Risk
from analytics.methods.short_circuit.outlook import TOO_SHORT, fit_ageing, turning_dp
from analytics.methods.times import YEAR

HORIZON_YEARS = 40
_MOST_SAMPLES = 300


@dataclass(frozen=True)
class Turn:
    """The risk reaches `grade` at `dp`. With no DP it never does; with no date, not in sight."""

    grade: str
    dp: float | None
    date: pd.Timestamp | None
    reached: bool

    @property
    def phrase(self) -> str:
        if self.dp is None:
            return f"never turns {self.grade}"
        if self.reached:
            return f"has reached {self.grade}"
        if self.date is None:
            return f"does not turn {self.grade} within {HORIZON_YEARS} years"
        return f"turns {self.grade} in about {self.date.year} (DP {self.dp:.0f})"


@dataclass(frozen=True)
class Outlook:
    """`history` has date, dp and risk. The curves start at the latest result."""

    history: pd.DataFrame
    dates: pd.DatetimeIndex
    dp: Floats
    risk: Risk
    turns: tuple[Turn, ...]
    s_known: bool
    """Without S, the outlook is for the worst case, a High S."""

    @property
    def sentence(self) -> str:
        # Having reached High, it need not say that it has reached Medium.
        passed = sum(turn.reached for turn in self.turns)
        said = " and ".join(turn.phrase for turn in self.turns[max(passed - 1, 0) :])
        return f"{'At this S' if self.s_known else 'At worst, with a High S'}, the risk {said}."


def outlook(view: FleetView, study: Study) -> Outlook:
    """Raises CannotFitError where the history is too short or shows no ageing."""
    if study.paper is None or study.name not in view.units:
        raise CannotFitError(TOO_SHORT)
    own = view.only([study.name])
    history = paper_history(own).tail(_MOST_SAMPLES).reset_index(drop=True)
    if history.empty:
        raise CannotFitError(TOO_SHORT)
    treated = oil_treatments(own)["date"].searchsorted(history["date"])
    series = np.where(history["dp_source"] == "measured", -1, treated)
    start = history["date"].max()
    years = ((history["date"] - start) / YEAR).to_numpy(dtype=float)
    ageing = fit_ageing(years, history["dp"].to_numpy(dtype=float), series)
    ageing = ageing.starting_at(study.paper.dp)

    s_grades = np.array([0.0, 0.0, 1.0]) if study.s_grades is None else study.s_grades
    turns = []
    for grade in (1, 2):
        dp = turning_dp(study.system, s_grades, grade)
        wait = np.inf if dp is None else ageing.years_to(dp)
        date = start + wait * YEAR if wait <= HORIZON_YEARS else None
        turns.append(Turn(GRADES[grade], dp, date, wait == 0))

    ahead = np.linspace(0, HORIZON_YEARS, 161)
    curves = (
        ageing.starting_at(dp).dp_after(ahead).clip(0, HIGHEST_DP)
        for dp in (study.paper.dp, study.paper.low, study.paper.high)
    )
    expected, low, high = curves
    return Outlook(
        history=history.assign(risk=study.system.risk(history["dp"], s_grades).middle),
        dates=(start + pd.to_timedelta(ahead * YEAR.total_seconds(), "s")).round("D"),
        dp=expected,
        risk=study.system.risk_over(expected, low, high, s_grades),
        turns=tuple(turns),
        s_known=study.s_grades is not None,
    )
