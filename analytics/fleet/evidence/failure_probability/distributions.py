"""The five gases over a fleet, and the Weibull distribution of each."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import CannotFitError
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.failure_probability.settings import FailureSettings
from analytics.fleet.evidence.insulating_oil import without_own_limit_fluids
from analytics.frames import places_in
from analytics.methods.arrays import Floats
from analytics.methods.failure_probability import GASES, Weibull, fit_weibull
from analytics.methods.failure_probability.model import MIN_GASES

# Ours. The paper takes three years of samples.
MIN_UNITS = 20
_YEARS = 3


@dataclass(frozen=True)
class GasSpread:
    """One gas in ppm: the `detected` values, and the limits that the others lie `below`.

    `fit` is None where `obstacle` says why.
    """

    detected: Floats
    below: Floats
    fit: Weibull | None
    obstacle: str


def gas_samples(view: FleetView) -> pd.DataFrame:
    """Laboratory samples and monitors' daily medians with enough gases, by unit and date.

    The model is for mineral oil, so esters and silicone are left out.
    """

    def build() -> pd.DataFrame:
        columns = ["transformer", "date", *GASES]
        rows = view.oil()[[*columns, "qualifiers"]].assign(monitor=False)
        if len(view.monitors):
            rows = pd.concat([rows, view.monitor_days()[columns].assign(monitor=True)])
            order = np.lexsort((rows["date"], places_in(view.units, rows["transformer"])))
            rows = rows.iloc[order]
        rows = without_own_limit_fluids(view, rows)
        measured = np.count_nonzero(~np.isnan(rows[list(GASES)].to_numpy(float)), axis=1)
        return rows.take(np.flatnonzero(measured >= MIN_GASES)).reset_index(drop=True)

    return view.memo("failure samples", build)


def gas_spreads(view: FleetView) -> dict[str, GasSpread]:
    peers = view.peers

    def build() -> dict[str, GasSpread]:
        rows, settings = _population(gas_samples(peers)), peers.settings(FailureSettings)
        units = rows["transformer"].nunique()
        limits = dict.fromkeys(GASES, settings.hydrocarbon_detection)
        limits["h2"] = settings.h2_detection
        return {
            gas: _spread(peers, gas, *_censored(rows, gas, limits[gas]), units) for gas in GASES
        }

    return peers.memo("gas spreads", build)


def _population(samples: pd.DataFrame) -> pd.DataFrame:
    """One sample a year for each unit's last three: a unit under watch is sampled far oftener."""
    unit = pd.factorize(samples["transformer"])[0]
    dates, last = samples["date"].to_numpy(), np.flatnonzero(np.diff(unit, append=-1))
    years_back = (dates[last][unit] - dates) // np.timedelta64(365, "D")
    last_of_year = (np.diff(unit, append=-1) != 0) | (np.diff(years_back, append=-1) != 0)
    return samples.take(np.flatnonzero((years_back < _YEARS) & last_of_year))


def _censored(rows: pd.DataFrame, gas: str, limit: float) -> tuple[Floats, Floats]:
    ppm = rows[gas].to_numpy(float)
    under = ppm < limit
    typed = rows["qualifiers"][under].dropna().astype(str)
    stated = typed.str.extract(rf'"{gas}": ?"[<≤]=?\s*(\d*[.,]?\d+)', expand=False)
    stated = stated.str.replace(",", ".").astype(float).reindex(rows.index[under])
    return ppm[ppm >= limit], np.fmax(stated.to_numpy(float), limit)


def _spread(view: FleetView, gas: str, detected: Floats, below: Floats, units: int) -> GasSpread:
    if units < MIN_UNITS:
        obstacle = f"a fit needs {MIN_UNITS} units with gas results, and this fleet has {units}"
        return GasSpread(detected, below, None, obstacle)

    def fit() -> dict[str, Any]:
        try:
            return {"fit": asdict(fit_weibull(detected, below)), "obstacle": ""}
        except CannotFitError as error:
            return {"fit": None, "obstacle": str(error)}

    result = view.model(f"weibull of {gas}", 1, (detected, below), fit)
    weibull = Weibull(**result["fit"]) if result["fit"] else None
    return GasSpread(detected, below, weibull, result["obstacle"])
