"""The fault currents that a transformer is exposed to, set against the current it withstands."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.short_circuit.settings import SimulationSettings
from analytics.fleet.evidence.short_circuit.stored import FleetNetwork
from analytics.methods.short_circuit.faults import KINDS
from analytics.methods.short_circuit.survival import Distribution, withstand_current
from analytics.methods.short_circuit.tally import Run, SideResult

SIDE_NAMES = {"lv": "low-voltage side", "hv": "high-voltage side"}
KIND_NAMES = dict(
    zip(
        KINDS, ("Three-phase", "Single-phase", "Line-to-line", "Double line-to-ground"), strict=True
    )
)
NAMEPLATE, COMPUTED = "from the nameplate", "computed from the impedance"
FEW_FAULTS = 30
_SIDES = {"worse": ("lv", "hv"), "low voltage": ("lv",), "high voltage": ("hv",)}


@dataclass(frozen=True)
class Simulated:
    """One side of one transformer in a network's run."""

    network: FleetNetwork
    element: str
    side: str
    run: Run

    @property
    def result(self) -> SideResult:
        return self.run["transformers"][self.element][self.side]

    def currents(self, kinds: Sequence[str] = KINDS) -> Distribution:
        counts = [self.result["kinds"][kind]["counts"] for kind in kinds]
        return Distribution.of_bins(counts, self.run["draws"], self.result["correlation"])

    def running_mean(self, kind: str) -> tuple[list[int], list[float]]:
        """Faults of a kind so far, and the mean of their largest phase current (pu)."""
        pairs = zip(self.run["checkpoints"][kind], self.result["kinds"][kind]["sums"], strict=True)
        means = {faults: total / faults for faults, total in pairs if faults}
        return list(means), list(means.values())

    def by_kind(self) -> pd.DataFrame:
        """For each kind of fault: its count, and mean and peak of each phase and the largest."""
        rows = {}
        for kind, result in self.result["kinds"].items():
            faults = self.run["checkpoints"][kind][-1]
            sums = np.array([*result["phase_sums"], result["sums"][-1]])
            peaks = np.array([*result["phase_peaks"], max(result["phase_peaks"])])
            rows[kind] = [faults, *(np.r_[sums / faults, peaks] if faults else [np.nan] * 8)]
        names = [f"{what}{of}" for what in ("mean", "peak") for of in ("_a", "_b", "_c", "")]
        return pd.DataFrame.from_dict(rows, orient="index", columns=["faults", *names])


@dataclass(frozen=True)
class Exposure:
    """Currents are per unit. They are recorded unless `simulated` is set."""

    currents: Distribution
    withstand: float
    """NaN where neither it nor the impedance is known."""
    withstand_source: str
    simulated: Simulated | None = None

    @property
    def survival(self) -> float:
        """S: the share of faults above the withstand current."""
        known = not np.isnan(self.withstand)
        return float(self.currents.survival(self.withstand)) if known else np.nan

    @property
    def key(self) -> str:
        place = self.simulated
        return "recorded" if place is None else f"{place.side}:{place.network.name}"

    @property
    def label(self) -> str:
        place = self.simulated
        return "Recorded" if place is None else f"{place.network.name}, {SIDE_NAMES[place.side]}"

    @property
    def origin(self) -> str:
        return "recorded" if self.simulated is None else "simulated"


def counts_for_verdict(exposure: Exposure, settings: SimulationSettings) -> bool:
    if exposure.simulated is None:
        return not np.isnan(exposure.withstand)
    return exposure.simulated.side in _SIDES[settings.side]


def worst(exposures: Sequence[Exposure], settings: SimulationSettings) -> Exposure | None:
    """The one with the largest S; of equals, the first."""
    counted = (each for each in exposures if counts_for_verdict(each, settings))
    return max(counted, key=lambda each: each.survival, default=None)


def simulated_exposures(
    network: FleetNetwork, element: str, run: Run | None, withstand: tuple[float, str]
) -> list[Exposure]:
    """Both sides, low voltage first; none while no run has included the transformer."""
    if run is None or element not in run["transformers"]:
        return []
    places = [Simulated(network, element, side, run) for side in SIDE_NAMES]
    return [Exposure(place.currents(), *withstand, place) for place in places]


def element_withstand(
    network: FleetNetwork, element: str, settings: SimulationSettings
) -> tuple[float, str]:
    """The withstand current that the network's own row gives, and where it is from."""
    row = network.body["transformers"][network.elements.index(element)]
    if "withstand_pu" in row:
        return row["withstand_pu"], NAMEPLATE
    computed = withstand_current(row["uk_percent"], row["mva"], row["hv_kv"], settings.system_ka)
    return float(computed), COMPUTED


def withstands(view: FleetView, found: Sequence[FleetNetwork]) -> pd.DataFrame:
    """By unit, `withstand` and `source`: the register's rating, else a network's, else computed."""
    settings, register = view.settings(SimulationSettings), view.register
    computed = withstand_current(
        register["impedance_percent"], register["mva"], register["kv"], settings.system_ka
    )
    rated = register["withstand_pu"].notna()
    table = pd.DataFrame(
        {
            "withstand": register["withstand_pu"].where(rated, computed),
            "source": np.where(rated, NAMEPLATE, COMPUTED),
        }
    )
    from_networks = {
        unit: element_withstand(network, element, settings)
        for network in found
        for element, unit in network.units.items()
        if not rated.get(unit, True)
    }
    if from_networks:
        table.update(pd.DataFrame.from_dict(from_networks, orient="index", columns=table.columns))
    return table
