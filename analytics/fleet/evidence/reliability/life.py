"""A fleet's life model, and each unit's chance of failing."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import CannotFitError
from analytics.fleet.core.recent import recent
from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count
from analytics.fleet.evidence.reliability.records import (
    LifeRecord,
    columns_of,
    life_records,
    no_record,
)
from analytics.fleet.evidence.reliability.settings import LifeSettings
from analytics.methods.arrays import Floats
from analytics.methods.reliability.bayes import BAND, LifeDraws, Prior, posterior
from analytics.methods.reliability.lifetimes import Lifetimes, kaplan_meier
from analytics.methods.reliability.weibull import (
    WeibullFit,
    cumulative_hazard,
    fit_weibull,
    life_quantile,
)

HORIZONS = (1, 5, 10)
_THIN_FAILURES = 10
_OLDEST = 250


@dataclass(frozen=True)
class LifeModel:
    """The posterior gives every chance. `fit` is maximum likelihood alone, or `no_fit` says why."""

    prior: Prior
    record: LifeRecord
    posterior: LifeDraws
    fit: WeibullFit | None
    no_fit: str

    @cached_property
    def prior_draws(self) -> LifeDraws:
        return posterior(self.prior, Lifetimes.of([]))

    @property
    def thin(self) -> bool:
        return self.record.lives.failures < _THIN_FAILURES

    @property
    def basis(self) -> str:
        """What the model rests on, in words."""
        lives = self.record.lives
        whose = (
            "our default" if self.prior == LifeSettings.model_construct().prior else "an expert's"
        )
        span = f"{whose} span of life, {self.prior.low:g} to {self.prior.high:g} years"
        if not len(lives):
            return f"nothing but {span}, since no failure is on record"
        noun = "imported lifetime" if self.record.source == "imported" else "registered unit"
        return f"{count(lives.failures, 'failure')} among {count(len(lives), noun)}, and {span}"

    def age_when_failed(self, share: float) -> tuple[float, float, float]:
        """The age by which a share of the units has failed: its median and 90 % credible band."""
        ages = life_quantile(share, self.posterior.shape, self.posterior.scale)
        middle, low, high = np.quantile(ages, [0.5, *BAND]).tolist()
        return middle, low, high

    def yearly_hazard(self) -> Floats:
        """The cumulative hazard over the year from each whole age."""
        ages = np.arange(_OLDEST, dtype=float)[:, None]
        shape, scale = self.posterior.shape, self.posterior.scale
        step = cumulative_hazard(ages + 1, shape, scale) - cumulative_hazard(ages, shape, scale)
        return np.asarray(-np.log(np.maximum(np.exp(-step).mean(axis=1), 1e-9)), dtype=float)

    def observed(self) -> pd.DataFrame:
        """The Kaplan–Meier curve. Where no unit was watched from new it starts on the model's."""
        lives = self.record.lives
        if not lives.failures:
            return pd.DataFrame(columns=["age", "survival", "low", "high"])
        curve = pd.DataFrame(asdict(kaplan_meier(lives))).drop(columns="at_risk")
        start = pd.DataFrame([[lives.entry.min(), 1.0, 1.0, 1.0]], columns=curve.columns)
        curve = pd.concat([start, curve], ignore_index=True)
        curve.loc[len(curve)] = [lives.time.max(), *curve.iloc[-1, 1:]]
        curve.iloc[:, 1:] *= self.posterior.survival(start["age"].to_numpy())[0][0]
        return curve


def life_model(
    view: FleetView, settings: LifeSettings | None = None, source: str | None = None
) -> LifeModel:
    """With the fleet's own settings and preferred lifetimes, unless others are given."""
    fleet = view.peers
    saved = fleet.settings(LifeSettings)
    chosen = settings or saved
    records = life_records(fleet, chosen.records_since)
    record = records.get(source or "") or next(iter(records.values()), no_record())

    def build() -> LifeModel:
        inputs = (chosen.prior, record.lives)
        if chosen == saved:
            found = fleet.model(f"life from {record.source}", 1, inputs, lambda: _fit(*inputs))
        else:
            found = _fit(*inputs)  # A what-if must not push the fleet's own model out of the store.
        draws = LifeDraws(np.array(found["shape"]), np.array(found["scale"]))
        fit = found["fit"] and WeibullFit(**found["fit"])
        return LifeModel(chosen.prior, record, draws, fit, found["no_fit"])

    return recent(fleet, "life model", (chosen, record.source), build)


def failure_chances(view: FleetView, model: LifeModel | None = None) -> pd.DataFrame:
    """By transformer, for units in service with a year built: the chance of failing, by age alone.

    Columns: `age`; `within_1`, `within_5` and `within_10` (years), as shares; and the 90 % credible
    band of each, as `within_1_low` and `within_1_high`.
    """
    life = model or life_model(view)
    register = view.register
    ages = register.loc[register["status"].ne("retired"), "age"].dropna().astype(float)
    columns = {"age": ages.to_numpy()}
    for years in HORIZONS:
        names = (f"within_{years}{end}" for end in ("", "_low", "_high"))
        columns |= zip(names, life.posterior.failure_chance(columns["age"], years), strict=True)
    return pd.DataFrame(columns, ages.index)


def fit_table(rows: pd.DataFrame) -> WeibullFit:
    """Maximum likelihood for the rows of a lifetimes table."""
    return fit_weibull(*columns_of(rows))


def _fit(prior: Prior, lives: Lifetimes) -> dict[str, Any]:
    fit, no_fit = None, ""
    try:
        fit = asdict(fit_weibull(lives.time, lives.failed, lives.entry))
    except CannotFitError as error:
        no_fit = str(error)
    return {**asdict(posterior(prior, lives)), "fit": fit, "no_fit": no_fit}
