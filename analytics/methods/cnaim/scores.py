"""The health score of the main transformer and of its tap changer, today and in years to come."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats
from analytics.methods.checks import ReadingError, header, possible
from analytics.methods.cnaim import modifiers, tables
from analytics.methods.cnaim.tables import CAP, END_OF_LIFE, FORECAST_CAP, NEW

_NEEDED = ("kv", "year", "age")


@dataclass(frozen=True)
class Scores:
    """Every step of each unit's score, under the index of the units given.

    Attributes
    ----------
    main, tap_changer : DataFrame
        `age`, `normal_life`, `location_factor`, `duty_factor`, `expected_life` (years), `beta1`
        (a year), `initial_score`; a `_factor` and a `_collar` for `observed`, `measured` and
        `oil`, and in `main` for `gas` and `furan`; `oil_score`, and in `main` `gas_score`,
        `previous_gas_score` and `gas_change` (%); `health_factor`, `reliability_factor`,
        `before_limits`, `collar`, `current_score`, `beta2` (a year) and `ageing_reduction`.
        A row is NaN where the method does not apply or there is no tap changer.

    References
    ----------
    CNAIM v2.1.
    """

    main: pd.DataFrame
    tap_changer: pd.DataFrame

    def after(self, years: Any = 0) -> Floats:
        """The unit's score, which is the higher of its two components'.

        Parameters
        ----------
        years : float or array_like, optional
            From today.

        Returns
        -------
        ndarray
            0.5 to 15, shape (units,), or (units, years) for several years.
        """
        return np.asarray(np.fmax(forecast(self.main, years), forecast(self.tap_changer, years)))

    def after_work(self, year: float, years: Any, years_gained: float, cured: float) -> Floats:
        """The unit's score if it is worked on. This model of the work is ours, not CNAIM's.

        Each component takes the score of its lessened age, plus what is not cured of its score's
        excess over that of its age, and then ages normally. It never fares worse than untreated.

        Parameters
        ----------
        year : float
            Of the work, from today.
        years : float or array_like
            From the work.
        years_gained : float
            What the work takes off the age, years; infinite for a new unit.
        cured : float
            The share of the excess that the work removes, 0 to 1.

        Returns
        -------
        ndarray
            As `after`.
        """
        each = []
        for part in (self.main, self.tap_changer):
            age, life = part["age"].to_numpy() + year, part["expected_life"].to_numpy()
            excess = np.maximum(forecast(part, year) - _initial(age, life), 0)
            score = _initial(np.maximum(age - years_gained, 0), life) + (1 - cured) * excess
            treated = _grown(score, part["beta1"].to_numpy() / _ageing_reduction(score), years)
            each.append(np.minimum(treated, forecast(part, np.add(year, years))))
        return np.asarray(np.fmax(*each))


def health_scores(units: Any) -> Scores:
    """Score 33, 66 and 132 kV transformers, from 0.5 (new) to 10 (worst).

    There is no result at 20 kV or less, above 170 kV, or without a year built.

    Parameters
    ----------
    units : DataFrame or dict
        A row a unit, with `kv`, `year` (built) and `age` (years). The rest is optional, and NaN
        is unknown. Place: `coast_km`, `altitude_m`, `corrosion_index`, `placement` ("indoor" or
        "outdoor"). Duty: `peak_utilisation` (%), `taps_per_day`. Tap changer: `tap_changer`
        ("none" if there is none), `tap_age` (years; else the unit's). Mineral oil: `water` (ppm),
        `acidity` (mg KOH/g), `bdv` (kV, IEC 60156), and these after `tap_`; `h2`, `ch4`, `c2h4`,
        `c2h6`, `c2h2` (ppm), and these after `previous_`; `furan` (ppb). The level of each of
        `CONDITIONS`. `reliability_factor`, 0.6 to 1.5.

    Returns
    -------
    Scores
        Each step for both components.

    References
    ----------
    DNO Common Network Asset Indices Methodology, version 2.1, Ofgem, 1 April 2021.

    Examples
    --------
    >>> health_scores({"kv": 66, "year": 1980, "age": 43}).after([0, 10]).round(4).tolist()
    [[3.9316, 5.7254]]
    """
    given = _Given(units)
    kv, year, age = (given.number(name) for name in _NEEDED)
    applies = np.isfinite(tables.VOLTAGE_CLASS.at(kv) + year + age)
    location = modifiers.location_factor(
        given.number("coast_km"),
        given.number("altitude_m", low=-500),
        given.number("corrosion_index"),
        given.level("placement", ("indoor", "outdoor")) == 0,
    )
    reliability = np.nan_to_num(given.number("reliability_factor", 0.6, 1.5), nan=1.0)

    duty = tables.UTILISATION.at(given.number("peak_utilisation"), 1)
    main = _by_age(age, np.where(year < 1980, 60.0, 50.0), location, duty)
    main |= _current(main, _main_modifiers(given, kv), reliability, most=4)

    tap_age = given.number("tap_age")
    duty = tables.TAPS_PER_DAY.at(given.number("taps_per_day"), 1)
    tap = _by_age(np.where(np.isnan(tap_age), age, tap_age), np.full(len(kv), 60.0), location, duty)
    steps = _conditions(given, tables.TAP_OBSERVED, tables.TAP_MEASURED) | _oil(given, "tap_", kv)
    tap |= _current(tap, steps, reliability, most=2)

    has_tap = (given.text("tap_changer") != "none").to_numpy()
    return Scores(given.frame(main, applies), given.frame(tap, applies & has_tap))


def forecast(component: pd.DataFrame, years: Any) -> Floats:
    """One component's score in years to come: min(15, current × exp(β2 × years / r)).

    Parameters
    ----------
    component : DataFrame
        `Scores.main` or `Scores.tap_changer`.
    years : float or array_like
        From today.

    Returns
    -------
    ndarray
        0.5 to 15, shape (units,), or (units, years) for several years.

    References
    ----------
    CNAIM v2.1, future health score.
    """
    rate = component["beta2"].to_numpy() / component["ageing_reduction"].to_numpy()
    return _grown(component["current_score"].to_numpy(), rate, years)


def _grown(score: Floats, rate: Floats, years: Any) -> Floats:
    growth = np.exp(np.multiply.outer(possible("years", years, high=1000), rate))
    return np.asarray(np.minimum(FORECAST_CAP, score * growth).T)


def _initial(age: Floats, life: Floats) -> Floats:
    """0.5 × exp(β1 × age), in the form that gives exactly 5.5 from the expected life on."""
    return np.asarray(NEW * (END_OF_LIFE / NEW) ** np.minimum(age / life, 1))


def _ageing_reduction(score: Floats) -> Floats:
    return np.asarray(np.clip(1 + (score - 2) / 7, 1, 1.5))


class _Given:
    """The units' columns, checked; one that is absent is unknown for all."""

    def __init__(self, units: Any) -> None:
        if isinstance(units, Mapping) and not any(map(np.ndim, units.values())):
            units = [units]
        self.rows = pd.DataFrame(units)
        if lacking := [name for name in _NEEDED if header(self.rows, name) is None]:
            raise ReadingError(f"The units need the column {lacking[0]}, in any letter case.")

    def _column(self, name: str) -> pd.Series:
        key = header(self.rows, name)
        return pd.Series(np.nan, self.rows.index) if key is None else self.rows[key]

    def number(self, name: str, low: float = 0, high: float = 1e9) -> Floats:
        return possible(name, self._column(name), low, high)

    def text(self, name: str) -> pd.Series:
        cells = self._column(name)
        words = {cell: str(cell).strip().lower() or None for cell in cells.dropna().unique()}
        return cells.map(words)

    def level(self, name: str, levels: tuple[str, ...]) -> Any:
        """The place of each cell among `levels`, or -1 where it is empty."""
        if self._column(name).isna().all():
            return np.full(len(self.rows), -1)
        cells = self.text(name)
        places = pd.Index(levels, dtype=object).get_indexer(pd.Index(cells, dtype=object))
        if (wrong := cells[(places < 0) & cells.notna()]).size:
            raise ReadingError(f"“{name}” is one of {', '.join(levels)}, not “{wrong.iloc[0]}”.")
        return places

    def frame(self, steps: dict[str, Floats], applies: Flags) -> pd.DataFrame:
        values = np.where(applies, np.stack(list(steps.values())), np.nan)
        return pd.DataFrame(values.T, self.rows.index, list(steps))


def _by_age(age: Floats, normal_life: Floats, location: Floats, duty: Floats) -> dict[str, Floats]:
    life = normal_life / (duty * location)
    beta1 = np.log(END_OF_LIFE / NEW) / life
    return {
        "age": age,
        "normal_life": normal_life,
        "location_factor": location,
        "duty_factor": duty,
        "expected_life": life,
        "beta1": beta1,
        "initial_score": _initial(age, life),
    }


def _conditions(
    given: _Given, observed: dict[str, tables.Levels], measured: dict[str, tables.Levels]
) -> dict[str, Floats]:
    steps = {}
    for kind, inputs, most in (("observed", observed, 3), ("measured", measured, 2)):
        # The row after the last level is that of an empty cell.
        found = np.stack(
            [
                np.array([*levels.values(), (1, NEW)])[given.level(name, tuple(levels))]
                for name, levels in inputs.items()
            ]
        )
        steps[f"{kind}_factor"] = modifiers.combine_factors(found[..., 0], most)
        steps[f"{kind}_collar"] = found[..., 1].max(axis=0)
    return steps


def _oil(given: _Given, prefix: str, kv: Floats) -> dict[str, Floats]:
    water, acidity, bdv = (given.number(prefix + test) for test in tables.OIL)
    score, factor, collar = modifiers.oil_modifier(water, acidity, bdv, kv)
    return {"oil_score": score, "oil_factor": factor, "oil_collar": collar}


def _main_modifiers(given: _Given, kv: Floats) -> dict[str, Floats]:
    steps = _conditions(given, tables.MAIN_OBSERVED, tables.MAIN_MEASURED) | _oil(given, "", kv)
    for prefix in ("", "previous_"):
        ppm = {gas: given.number(prefix + gas) for gas in tables.GAS}
        steps[f"{prefix}gas_score"] = modifiers.gas_score(ppm)
    steps["gas_change"], steps["gas_factor"], steps["gas_collar"] = modifiers.gas_modifier(
        steps["gas_score"], steps["previous_gas_score"]
    )
    steps["furan_factor"], steps["furan_collar"] = modifiers.furan_modifier(given.number("furan"))
    return steps


def _current(
    by_age: dict[str, Floats], steps: dict[str, Floats], reliability: Floats, most: int
) -> dict[str, Floats]:
    factors = [values for name, values in steps.items() if name.endswith("_factor")]
    collar = np.fmax.reduce([values for name, values in steps.items() if name.endswith("_collar")])
    health = modifiers.combine_factors(factors, most)
    before_limits = by_age["initial_score"] * health * reliability
    score = np.maximum(np.minimum(before_limits, CAP), collar)
    with np.errstate(divide="ignore", invalid="ignore"):
        so_far = np.minimum(np.log(score / NEW) / by_age["age"], 2 * by_age["beta1"])
    return steps | {
        "health_factor": health,
        "reliability_factor": reliability,
        "before_limits": before_limits,
        "collar": collar,
        "current_score": score,
        "beta2": np.where(score <= NEW, by_age["beta1"], so_far),
        "ageing_reduction": _ageing_reduction(score),
    }
