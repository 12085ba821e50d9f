"""Simulated laboratory samples and on-line monitor readings."""

import numpy as np
import pandas as pd

from analytics.records.demo.gases import (
    DEGASSED_DAYS_AGO,
    YEAR,
    Days,
    gas_levels,
    healthy_levels,
)
from analytics.records.demo.register import FAILURES, STORIES

_YEARS_ON_RECORD = 14
_MONITOR_DAYS = 540
MONITOR_HOURS = 6

# Days before today of the samples taken after routine ones showed something.
_FOLLOW_UPS = {
    STORIES["acetylene setting in"]: [215, 32, 1],
    STORIES["hot joint"]: [430, 250, 160, 98, 41, 9],
    STORIES["degassing"]: [700, 520, 430, 345, *(DEGASSED_DAYS_AGO - np.array([3, 45, 130, 300]))],
    STORIES["high but stable gases"]: [560, 380, 200, 20],
    STORIES["old paper on a strong grid"]: [60],
    STORIES["overdue"]: [790],
}
# Days since each monitor's last reading.
_MONITORS = {STORIES["hot joint"]: 0, STORIES["healthy monitor"]: 0, STORIES["quiet monitor"]: 9}
# Today's DP where a story needs one.
_DP = {STORIES["old paper on a strong grid"]: 330, "Harbour T2": 830, "Harbour T3": 930}
_NEW_DP = 1100
_OF_ESTER = {"water": 14, "bdv": 0.9, "acidity": 9, "ift": 0.55, "dissipation": 35}
# 1/DP grows by this much a year in a lightly loaded unit (the Ekenstam relation).
_SCISSION_A_YEAR = 1.5e-5


def oil_samples(rng: np.random.Generator, units: pd.DataFrame, today: pd.Timestamp) -> pd.DataFrame:
    parts = [_tap_changer(rng, today)]
    for unit, age, kv in units.drop(STORIES["no data"])[["age", "kv"]].itertuples():
        healthy = healthy_levels(rng, age)
        ago = _sample_days(rng, unit, age, kv)
        gases = _measured(rng, gas_levels(unit, healthy, age, ago), noise=0.03)
        tests = _oil_tests(rng, unit, age, kv, ago)
        dates = today.normalize() - pd.to_timedelta(ago, "D")
        parts.append(gases.assign(**tests, transformer=unit, date=dates))
        if unit in _MONITORS:
            parts.append(_monitor(rng, unit, healthy, age, today))
    return pd.concat(parts, ignore_index=True).fillna({"compartment": "main", "source": "lab"})


def _sample_days(rng: np.random.Generator, unit: str, age: float, kv: float) -> Days:
    """Oldest first: twice a year at transmission voltages, else yearly."""
    interval = 180 if kv >= 220 else 355
    latest = [rng.integers(10, interval - 45)]
    if unit in FAILURES:
        latest = [latest[0] + round(FAILURES[unit][1] * YEAR)]
    latest = _FOLLOW_UPS.get(unit, latest)
    routine = np.arange(latest[0] + interval, min(age - 0.1, _YEARS_ON_RECORD) * YEAR, interval)
    return np.array([*(routine + rng.integers(-6, 7, len(routine)))[::-1], *latest], dtype=float)


def _measured(rng: np.random.Generator, levels: pd.DataFrame, noise: float) -> pd.DataFrame:
    """As a laboratory prints them: whole ppm, and tenths below 10."""
    values = levels.to_numpy() * np.exp(noise * rng.standard_normal(levels.shape))
    return pd.DataFrame(np.where(values < 10, values.round(1), values.round()), None, list(levels))


def _oil_tests(
    rng: np.random.Generator, unit: str, age: float, kv: float, ago: Days
) -> dict[str, Days]:
    """Oil quality at every second sample and furan at every third, counted from the latest."""

    def scatter(share: float) -> Days:
        return np.exp(share * rng.standard_normal(len(ago)))

    years = (age - ago / YEAR).clip(0.1)
    pace = np.exp(0.18 * rng.standard_normal())
    neglect = 1.9 if unit == STORIES["wet, oxidised oil"] else 1.0
    # Oil at higher voltages is kept drier and reclaimed sooner.
    wear = years / 60 * pace * neglect * {66: 1.0, 132: 0.85, 220: 0.7, 400: 0.55}[int(kv)]
    quality = {
        "water": ((5 + 20 * wear) * scatter(0.08)).round(),
        "bdv": (76 * np.exp(-0.5 * wear) * scatter(0.04)).round(),
        "acidity": ((0.008 + 0.1 * wear**2) * scatter(0.08)).round(3),
        "ift": (44 * np.exp(-0.6 * wear) * scatter(0.02)).round(),
        "colour": (1 + 4.4 * wear).round() / 2,
        "dissipation": ((0.02 + 0.25 * wear**2) * scatter(0.1)).round(3),
    }
    scission = _SCISSION_A_YEAR * pace * neglect**0.6
    if unit in _DP:
        scission = (1 / _DP[unit] - 1 / _NEW_DP) / age
    dp = 1 / (1 / _NEW_DP + scission * years)
    furan = (10 ** (4.51 - 0.0035 * dp) * scatter(0.04)).round()  # Chendong's relation, in ppb.
    from_latest = np.arange(len(ago))[::-1]
    quality["oil_temperature"] = (44 + 6 * np.cos(2 * np.pi * ago / YEAR + age)).round()
    method = "IEC 60156"
    if unit == STORIES["ester-filled"]:
        # A sound ester is wetter, more acid and lossier than mineral oil may be.
        for name, times in _OF_ESTER.items():
            quality[name] = (quality[name] * times).round(3 if quality[name].max() < 1 else 0)
        furan, method = np.full(len(ago), np.nan), "D1816 2 mm"
    tests = {name: np.where(from_latest % 2, np.nan, values) for name, values in quality.items()}
    tests["bdv_method"] = np.array([method, None], object)[from_latest % 2]
    return tests | {"furan": np.where(from_latest % 3, np.nan, furan)}


def _monitor(
    rng: np.random.Generator, unit: str, healthy: pd.Series, age: float, today: pd.Timestamp
) -> pd.DataFrame:
    ago = np.arange(_MONITORS[unit], _MONITOR_DAYS, MONITOR_HOURS / 24)[::-1]
    levels = gas_levels(unit, healthy, age, ago).drop(columns=["o2", "n2"])
    return _measured(rng, levels, noise=0.035).assign(
        water=(10 + 1.5 * np.sin(2 * np.pi * ago / YEAR) + rng.normal(0, 0.4, len(ago))).round(1),
        transformer=unit,
        date=today.floor("h") - pd.to_timedelta(ago * 24, "h"),
        source="monitor",
    )


def _tap_changer(rng: np.random.Generator, today: pd.Timestamp) -> pd.DataFrame:
    """Ordinary switching arcs: gas that would be alarming in a main tank."""
    ago = 75 + 355 * np.arange(6)[::-1]
    usual = {"h2": 1400.0, "ch4": 260.0, "c2h6": 45.0, "c2h4": 420.0, "c2h2": 2300.0}
    levels = pd.DataFrame(usual, range(len(ago))).mul(rng.uniform(0.7, 1.3, len(ago)), axis=0)
    return _measured(rng, levels, noise=0.08).assign(
        transformer=STORIES["tap changer"],
        date=today.normalize() - pd.to_timedelta(ago, "D"),
        compartment="ltc",
    )
