"""One transformer's short-circuit risk in full, also for another DP or fault level."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health import latest_paper
from analytics.fleet.evidence.short_circuit import exposure as exposures
from analytics.fleet.evidence.short_circuit import words
from analytics.fleet.evidence.short_circuit.exposure import Exposure
from analytics.fleet.evidence.short_circuit.settings import (
    HIGHEST_DP,
    RiskSettings,
    SimulationSettings,
)
from analytics.fleet.evidence.short_circuit.stored import (
    FleetNetwork,
    name_key,
    networks,
    read_network_file,
    run_faults,
    simulation,
)
from analytics.frames import row_at
from analytics.methods.arrays import Floats
from analytics.methods.health.furan import dp_from_furan
from analytics.methods.short_circuit.fuzzy import GRADES, FuzzySystem, Risk
from analytics.methods.short_circuit.regions import LEVELS, Regions, fit_regions, reaching_curve
from analytics.methods.short_circuit.survival import Distribution
from analytics.records.networks.checks import some_names


@dataclass(frozen=True)
class Paper:
    """The DP that the risk rests on, with the range that the furan formulas allow."""

    dp: float
    low: float
    high: float
    source: str
    date: pd.Timestamp | None = None

    @classmethod
    def given(cls, dp: float) -> "Paper":
        return cls(dp, dp, dp, "as given")

    @classmethod
    def of_furan(cls, furan_ppb: float) -> "Paper":
        dp, low, high = map(float, dp_from_furan(furan_ppb))
        return cls(dp, low, high, "from furan")


@dataclass(frozen=True)
class Study:
    """`exposure` is the one of `exposures` that is looked at; `growth` raises its currents."""

    name: str
    settings: RiskSettings
    paper: Paper | None
    exposures: tuple[Exposure, ...]
    exposure: Exposure | None
    growth: float = 0.0
    works: dict[str, Work] = field(default_factory=dict)
    """The runs that the currents come from, by network."""
    what_if: bool = False

    def varied(self, dp: float | None = None, growth: float = 0, key: str = "") -> "Study":
        """The same for another DP, currents larger by the share `growth`, or other currents."""
        chosen = next((each for each in self.exposures if each.key == key), self.exposure)
        if chosen is not None and growth:
            chosen = replace(chosen, currents=chosen.currents.scaled(1 + growth))
        paper = self.paper if dp is None else Paper.given(dp)
        what_if = dp is not None or bool(growth)
        return replace(self, paper=paper, exposure=chosen, growth=growth, what_if=what_if)

    @property
    def system(self) -> FuzzySystem:
        return self.settings.system

    @property
    def survival(self) -> float | None:
        """S, or None without fault currents or without a withstand current."""
        known = self.exposure is not None and not np.isnan(self.exposure.survival)
        return self.exposure.survival if self.exposure and known else None

    @cached_property
    def curve(self) -> tuple[float, Floats]:
        """As `reaching_curve`. Without fault currents it is straight, which gives S in thirds."""
        return (
            (1.0, 1 - LEVELS) if self.exposure is None else reaching_curve(self.exposure.currents)
        )

    @property
    def levels(self) -> Floats:
        """The values of S that `regions` are given at, up to the largest that the unit can have."""
        return self.curve[0] * LEVELS

    @property
    def regions(self) -> Regions:
        return _regions(self.curve[1].tobytes(), self.settings.low_up_to)

    @property
    def s_grades(self) -> Floats | None:
        return None if self.survival is None else self.regions.at(self.survival / self.curve[0])

    @cached_property
    def risk(self) -> Risk | None:
        """None without a DP. Without S, the range over all S, whose middle is NaN."""
        if self.paper is None:
            return None
        dp, low, high = np.clip([self.paper.dp, self.paper.low, self.paper.high], 0, HIGHEST_DP)
        if self.s_grades is not None:
            return self.system.risk_over(dp, low, high, self.s_grades)
        least, most = self.system.range_over_s(dp, low, high)
        return Risk(least, np.array(np.nan), most)

    @property
    def grade(self) -> int | None:
        """A position in `GRADES`, or None unless both DP and S are known."""
        if self.risk is None or self.survival is None:
            return None
        return int(self.system.grade(self.risk.middle))

    @property
    def exceedance(self) -> str:
        if self.exposure is None or self.survival is None:
            return ""
        each = self.exposure
        return words.exceedance(self.survival, each.withstand, each.currents.faults, each.origin)

    @property
    def headline(self) -> str:
        """The risk in words, or "" without a DP."""
        if self.risk is None:
            return ""
        low, middle, high = map(float, (self.risk.low, self.risk.middle, self.risk.high))
        if self.grade is not None:
            return words.risk(GRADES[self.grade], middle, low, high)
        ends = dict.fromkeys(GRADES[grade] for grade in self.system.grade([low, high]))
        return f"Short-circuit risk {' to '.join(ends)}, {low:.1f} to {high:.1f} of 10 over all S"


@lru_cache(maxsize=256)
def _regions(curve: bytes, low_up_to: float) -> Regions:
    return fit_regions(np.frombuffer(curve)[None], low_up_to)


def unit_study(view: FleetView, unit: str) -> Study:
    """A unit of the register. The currents with the largest S count, as in the verdict."""
    own, settings, found = view.only([unit]), view.settings(SimulationSettings), networks(view)
    rating = row_at(exposures.withstands(own, found), unit)
    withstand = float(rating["withstand"]), str(rating["source"])
    options, works = [], {}
    for network in found:
        for element in (name for name, linked in network.units.items() if linked == unit):
            work = works[network.name] = simulation(view, network)
            options += exposures.simulated_exposures(network, element, work.result, withstand)
    if len(records := own.readings("fault_currents")):
        options.append(Exposure(Distribution.of_records(records["current_pu"]), *withstand))
    chosen = exposures.worst(options, settings) or next(iter(options), None)
    return Study(unit, view.settings(RiskSettings), _paper(own), tuple(options), chosen, 0, works)


def _paper(own: FleetView) -> Paper | None:
    rows = latest_paper(own)
    if rows.empty:
        return None
    row = rows.iloc[0]
    source = "measured" if row["dp_source"] == "measured" else "from furan"
    return Paper(float(row["dp"]), float(row["dp_low"]), float(row["dp_high"]), source, row["date"])


def element_study(view: FleetView, network: FleetNetwork, element: str) -> Study:
    """A transformer of a network that is not in the register, and so has no DP."""
    work, settings = simulation(view, network), view.settings(SimulationSettings)
    withstand = exposures.element_withstand(network, element, settings)
    options = exposures.simulated_exposures(network, element, work.result, withstand)
    chosen, works = exposures.worst(options, settings), {network.name: work}
    return Study(element, view.settings(RiskSettings), None, tuple(options), chosen, 0, works)


def network_of_file(
    name: str, data: bytes, answers: Mapping[str, str] | None = None
) -> FleetNetwork:
    delivery = read_network_file(name, data, answers or {})
    if delivery is None:
        raise UserError(
            f"{name} is not a network. Give JSON or a workbook with buses, lines, transformers "
            "and sources, or a MATPOWER case."
        )
    return FleetNetwork(delivery.documents[0].key, delivery.documents[0].body, {})


def file_study(
    network: FleetNetwork,
    transformer: str,
    paper: Paper | None,
    settings: SimulationSettings,
    withstand_pu: float | None = None,
    progress: Progress = lambda share: None,
) -> Study:
    """A transformer of a network that is in no store, with the default sets and rules."""
    known = {name_key(name): name for name in network.elements}
    element = transformer if transformer in network.elements else known.get(name_key(transformer))
    if element is None:
        raise UserError(
            f"The network has no transformer named “{transformer}”. "
            f"It has {some_names(network.elements, 20)}."
        )
    withstand = exposures.element_withstand(network, element, settings)
    options = exposures.simulated_exposures(
        network,
        element,
        run_faults(network.body, settings, progress),
        withstand if withstand_pu is None else (withstand_pu, "as given"),
    )
    return Study(element, RiskSettings(), paper, tuple(options), exposures.worst(options, settings))
