"""The gas what-ifs: each unit's TDCG and its rise, and the fleet's episodes of gassing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.errors import CannotFitError
from analytics.fleet.core.recent import recent
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.gases import gas_record, rules_of
from analytics.fleet.evidence.insulating_oil import oil_treatments, without_own_limit_fluids
from analytics.fleet.evidence.reliability.life import LifeModel
from analytics.fleet.evidence.reliability.records import first_failures, watched_until
from analytics.fleet.evidence.reliability.settings import GasLifeSettings
from analytics.frames import counted_in
from analytics.methods.arrays import Floats
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, total
from analytics.methods.reliability import gas_hazard
from analytics.methods.reliability.bayes import shape_given_gas
from analytics.methods.reliability.lifetimes import Lifetimes
from analytics.methods.times import YEAR

_COMBUSTIBLE = list(COMBUSTIBLE_GASES)
# Over shorter spans the scatter of a sample passes for a rate.
_SHORTEST_SPAN = pd.Timedelta(days=28)


@dataclass(frozen=True)
class Calibration:
    """Equation 23 fitted to `lives`. `slope` is θ, or k for episodes; else `refusal` says why."""

    lives: Lifetimes
    alpha: float = np.nan
    slope: float = np.nan
    refusal: str = ""


@dataclass(frozen=True)
class ShapeUpdate:
    """Mean and standard deviation of the Weibull shape before and after a TDCG reading."""

    before: tuple[float, float]
    after: tuple[float, float]
    scale: float


def latest_tdcg(view: FleetView, unit: str) -> tuple[float, float]:
    """TDCG in ppm and its rise in ppm/day, as the gas diagnosis has them; NaN where unknown."""
    record = gas_record(view, unit)
    if (track := record.deciding) is None or record.has_own_limits:
        return np.nan, np.nan
    return float(track.appraisal.tdcg[0]), float(track.appraisal.daily_rate()[0])


def fastest_gassing(view: FleetView) -> str | None:
    """The unit in service whose latest lab samples show the highest TDCG rate."""

    def find() -> str | None:
        latest = _rates(view).groupby("transformer")["rate"].last()
        latest = latest[view.register["status"].reindex(latest.index).ne("retired")]
        return str(latest.idxmax()) if len(latest) else None

    return view.memo("fastest gassing", find)


def acceleration(gas_rate: Floats | float, settings: GasLifeSettings) -> Floats:
    return gas_hazard.acceleration(gas_rate, -settings.k * settings.threshold, settings.k)


def shape_update(model: LifeModel, tdcg: float, settings: GasLifeSettings) -> ShapeUpdate:
    """The fleet's posterior shape is the prior; the thesis's kᵢ is set by the neutral TDCG."""
    mean, variance = float(model.posterior.shape.mean()), float(model.posterior.shape.var())
    offset = settings.neutral_tdcg - settings.omega * mean
    updated, narrowed = shape_given_gas(
        tdcg, mean, variance, omega=settings.omega, k=offset, sigma=settings.sigma
    )
    scale = float(np.median(model.posterior.scale))
    return ShapeUpdate((mean, variance**0.5), (float(updated), narrowed**0.5), scale)


def calibrate_on_age(model: LifeModel) -> Calibration:
    """α and θ of the fleet's plain ageing, with time counted from new."""
    return _calibration(model.record.lives, 1.0)


def calibrate_on_gassing(view: FleetView, threshold: float) -> Calibration:
    """α and k from what became of the fleet's units after their gas rate passed a threshold."""

    def fit() -> Calibration:
        spells = episodes(view.peers, threshold)
        return _calibration(Lifetimes.of(spells["years"], spells["failed"]), spells["excess"])

    return recent(view.peers, "gassing calibration", threshold, fit)


def episodes(view: FleetView, threshold: float) -> pd.DataFrame:
    """Each unit's quiet spell and its spell of gassing: `years`, `failed` and `excess` ppm/day.

    Gassing begins at the first rate above the threshold and ends with failure, a repair, or the
    end of the watch. The quiet time before it counts too, or α would come out too high.
    """
    rates, end = _rates(view), watched_until(view)
    rates = rates[rates["date"].to_numpy() <= end.reindex(rates["transformer"]).to_numpy()]
    first = rates.groupby("transformer")["date"].min()
    onset = rates[rates["rate"] > threshold].drop_duplicates("transformer").set_index("transformer")
    repairs = view.readings("events").query("kind == 'repair'")
    onsets = onset["date"].reindex(repairs["transformer"]).to_numpy()
    repaired = repairs[repairs["date"].to_numpy() > onsets].groupby("transformer")["date"].min()

    def spell(start: pd.Series, cut: pd.Series, excess: pd.Series | float) -> pd.DataFrame:
        last, cut = end.reindex(start.index), cut.reindex(start.index)
        ends_early = cut < last
        years = counted_in(last.mask(ends_early, cut) - start, YEAR)
        failed = start.index.isin(first_failures(view).index) & ~ends_early
        return pd.DataFrame({"years": years, "failed": failed, "excess": excess})

    quiet = spell(first, onset["date"], 0.0)
    both = pd.concat([quiet, spell(onset["date"], repaired, onset["rate"] - threshold)])
    return both[both["years"] > 0]


def _calibration(lives: Lifetimes, excess: pd.Series | float) -> Calibration:
    try:
        return Calibration(lives, *gas_hazard.calibrate(lives, excess))
    except CannotFitError as error:
        return Calibration(lives, refusal=str(error))


def _rates(view: FleetView) -> pd.DataFrame:
    return view.memo("tdcg rates", lambda: _lab_rates(view))


def _lab_rates(view: FleetView) -> pd.DataFrame:
    """ΔTDCG/Δt in ppm/day at each lab sample, in date order (equation 14).

    No rate spans a degassing or oil change, or starts in the rebound after one.
    """
    samples = without_own_limit_fluids(view, view.oil()[["transformer", "date", *_COMBUSTIBLE]])
    samples = samples.dropna(subset=_COMBUSTIBLE, how="all").sort_values("date")
    treated = oil_treatments(view)[["transformer", "date"]]
    treated = treated.assign(treated=treated["date"]).sort_values("date")
    samples = pd.merge_asof(samples, treated, on="date", by="transformer")
    pairs = pd.merge_asof(
        samples,
        samples.assign(start=samples["date"], date=samples["date"] + _SHORTEST_SPAN),
        on="date",
        by="transformer",
        suffixes=("", " before"),
    )
    settled = pairs["treated"] + pd.Timedelta(days=rules_of(view).rebound_days)
    pairs = pairs[pairs["start"].notna() & ~(pairs["start"] < settled)]
    before = pairs[[f"{gas} before" for gas in _COMBUSTIBLE]].to_numpy(dtype=float)
    # Gas by gas, so that one first measured in the later sample is no rise.
    rise = total(pairs[_COMBUSTIBLE].to_numpy(dtype=float) - before)
    days = counted_in(pairs["date"] - pairs["start"], pd.Timedelta(days=1))
    return pairs[["transformer", "date"]].assign(rate=rise / days).dropna(subset="rate")
