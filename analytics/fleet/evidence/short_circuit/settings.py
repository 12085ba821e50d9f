"""The fuzzy sets, the rules and the simulation, as a user may set them for a fleet."""

import functools
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.short_circuit.fuzzy import (
    GRADES,
    PAPER_STATES,
    FuzzySystem,
    Grade,
    Trapezoid,
)
from analytics.methods.short_circuit.regions import LOW_UP_TO
from analytics.methods.short_circuit.simulation import FAULTS, KIND_PERCENT

HIGHEST_DP = 2000

_Sets = dict[str, dict[str, float]]
_CORNERS = ("Starts", "Full from", "Full to", "Ends")
_UPPER = tuple(f"{grade}, upper" for grade in GRADES)
_LOWER = tuple(f"{grade}, lower" for grade in GRADES)
_PUBLISHED = FuzzySystem()


def _table(names: tuple[str, ...], sets: tuple[Trapezoid, ...]) -> _Sets:
    return {
        name: {key: float(min(at, HIGHEST_DP)) for key, at in zip(_CORNERS, corners, strict=True)}
        for name, corners in zip(names, sets, strict=True)
    }


def _trapezoids(table: _Sets, names: tuple[str, ...], top: float) -> tuple[Trapezoid, ...]:
    sets = []
    for name in names:
        if set(table.get(name, ())) != set(_CORNERS):
            raise ValueError(f"The set “{name}” needs its four corners")
        a, b, c, d = (table[name][corner] for corner in _CORNERS)
        if not (0 <= a <= b <= c <= d <= top and d - a >= top / 500):
            raise ValueError(f"The corners of “{name}” must ascend, within 0 to {top:g}")
        sets.append((a, b, c, d))
    return tuple(sets)


_system = functools.lru_cache(maxsize=32)(FuzzySystem)


class RiskSettings(Section):
    key = "short_circuit_risk"
    title = "Short-circuit risk: fuzzy sets and rules"

    dp_sets: _Sets = Field(
        default=_table(PAPER_STATES, _PUBLISHED.dp_sets),
        title="Sets of DP",
        description="Trapezoids of ours, around the end of life at DP 450 of Flores et al. (2009).",
    )
    risk_sets: _Sets = Field(
        default=_table(_UPPER, _PUBLISHED.upper_sets) | _table(_LOWER, _PUBLISHED.lower_sets),
        title="Sets of risk, 0 to 10",
        description="Ours. Medium is calibrated to the one result that the paper gives.",
    )
    rules: dict[str, dict[str, Grade]] = Field(
        default={
            f"DP {state.lower()}": {
                f"S {grade.lower()}": GRADES[_PUBLISHED.rules[3 * s + paper]]
                for s, grade in enumerate(GRADES)
            }
            for paper, state in enumerate(PAPER_STATES)
        },
        title="Rules: the risk for each DP and S",
        description="Table 2 of Flores et al. (2009).",
    )
    low_up_to: float = Field(
        default=LOW_UP_TO,
        ge=0,
        le=1,
        title="S is never Low above",
        description="Ours, as a share of the faults that reach the unit. "
        "1 leaves the three regions of S wholly to k-means, as the paper does.",
    )

    @property
    def system(self) -> FuzzySystem:
        try:
            rules = tuple(
                GRADES.index(self.rules[f"DP {state.lower()}"][f"S {grade.lower()}"])
                for grade in GRADES
                for state in PAPER_STATES
            )
        except KeyError as error:
            raise ValueError(f"The rules lack {error}") from None
        return _system(
            _trapezoids(self.dp_sets, PAPER_STATES, HIGHEST_DP),
            _trapezoids(self.risk_sets, _UPPER, 10),
            _trapezoids(self.risk_sets, _LOWER, 10),
            rules,
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        system = self.system
        if (np.diff(system.dp_sets, axis=0) < 0).any():
            raise ValueError("The sets of DP must ascend from Unacceptable to Acceptable")
        dp = np.union1d([0, HIGHEST_DP], system.dp_sets)
        dp = np.union1d(dp, (dp[1:] + dp[:-1]) / 2)
        if len(gaps := dp[system.paper_grades(dp).sum(axis=1) == 0]):
            raise ValueError(f"No set covers DP {gaps[0]:.0f}")
        lower, upper = system.footprints
        if (outside := (lower > upper + 1e-9).any(axis=1)).any():
            raise ValueError(f"The lower set of {GRADES[outside.argmax()]} must lie in its upper")
        if (np.diff(system.centroids, axis=0) <= 0).any():
            raise ValueError("The sets of risk must ascend from Low to High")
        rules = np.reshape(system.rules, (3, 3))
        if (np.diff(rules, axis=0) < 0).any() or (np.diff(rules, axis=1) > 0).any():
            raise ValueError("No rule may give a lower risk for worse paper or for a higher S")
        return self


class SimulationSettings(Section):
    key = "short_circuit_simulation"
    title = "Short-circuit risk: fault currents"

    faults: int = Field(default=FAULTS, ge=1000, le=2_000_000, title="Faults to simulate")
    seed: int = Field(default=0, ge=0, title="Seed of the simulation")
    three_phase: float = Field(default=KIND_PERCENT[0], ge=0, le=100, title="Three-phase faults, %")
    single_phase: float = Field(
        default=KIND_PERCENT[1], ge=0, le=100, title="Single-phase faults, %"
    )
    line_to_line: float = Field(
        default=KIND_PERCENT[2], ge=0, le=100, title="Line-to-line faults, %"
    )
    double_line_to_ground: float = Field(
        default=KIND_PERCENT[3],
        ge=0,
        le=100,
        title="Double line-to-ground faults, %",
        description="The shares are those of Flores et al. (2009), Table 1.",
    )
    side: Literal["worse", "low voltage", "high voltage"] = Field(
        default="worse",
        title="Side whose currents count",
        description="The paper uses the low-voltage side. Taking the larger S is ours.",
    )
    system_ka: float = Field(
        default=40,
        gt=0,
        le=10_000,
        title="System fault current that units were designed for, kA",
        description="Ours. Used only to compute a withstand current that the nameplate lacks.",
    )

    @property
    def kind_percent(self) -> tuple[float, ...]:
        return self.three_phase, self.single_phase, self.line_to_line, self.double_line_to_ground

    @model_validator(mode="after")
    def _check(self) -> Self:
        if abs(sum(self.kind_percent) - 100) > 0.5:
            raise ValueError("The four kinds of fault must add up to 100 %")
        return self
