"""Each unit's health index through time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.settings import HealthSettings, scheme_of
from analytics.fleet.evidence.insulating_oil import other_fluids, without_own_limit_fluids
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.frames import places_in
from analytics.methods.arrays import Flags
from analytics.methods.health import CONDITIONS, condition_state, score_tests
from analytics.methods.health.history import in_force, latest_row
from analytics.methods.health.scheme import FACTORS, TESTS

# Plain arrays, because pandas' overhead would be most of the time that one unit's page takes.
Columns = dict[str, NDArray[Any]]

FACTOR_LABELS = {"gases": "Dissolved gases", "oil": "Oil quality", "furan": "Furan"}
# Shares of the index's weight, ours. Gases alone are 48 %; furan, the smallest factor, is 24 %.
THIN_BELOW = 0.5
CLEARS_FROM = 0.2

_GASES = list(FACTORS["gases"])


@dataclass(frozen=True)
class Scored:
    """Samples with their index. `values` (those in force) and `scores` are by test."""

    rows: pd.DataFrame
    values: Columns
    scores: Columns


def samples(view: FleetView) -> Columns:
    """unit (its place in the register), date, monitor, bdv_method and each test, by sample.

    A monitor's daily medians stand in for a unit with no laboratory gas result. The scores are
    for mineral oil: esters and silicone have no index, and any other fluid one without oil quality.
    """

    def build() -> Columns:
        rows = without_own_limit_fluids(view, _with_monitors(view, view.oil()))
        unit = places_in(view.units, rows["transformer"])
        tests = {test: rows[test].to_numpy(float) for test in TESTS}
        other = other_fluids(view).notna().to_numpy()[unit]
        tests |= {test: np.where(other, np.nan, tests[test]) for test in FACTORS["oil"]}
        monitor = rows["readings"].notna() if "readings" in rows else np.zeros(len(rows), bool)
        columns = {"unit": unit, "date": rows["date"].to_numpy(), "monitor": np.asarray(monitor)}
        methods = rows["bdv_method"].astype(object).fillna(view.settings(OilQualitySettings).method)
        columns["bdv_method"] = methods.to_numpy(object)
        return _take(columns | tests, _any_present(tests, TESTS))

    return view.memo("health samples", build)


def scored_history(view: FleetView) -> Scored:
    return view.memo("health history", lambda: _scored(view, latest_only=False))


def scored_latest(view: FleetView) -> Scored:
    return view.memo("health latest", lambda: _scored(view, latest_only=True))


def index_history(view: FleetView) -> pd.DataFrame:
    """One row for each sample: transformer, date, age, hi, state, tested, thin, and more."""
    return scored_history(view).rows


def latest_index(view: FleetView) -> pd.DataFrame:
    """Each unit's index at its latest sample, by transformer; columns as in `index_history`."""
    return view.memo("latest index", lambda: scored_latest(view).rows.set_index("transformer"))


def oil_quality_dates(view: FleetView) -> pd.Series:
    """By transformer, the date of the latest oil-quality test, however old; NaT with none."""
    rows = samples(view)
    tested = _any_present(rows, FACTORS["oil"])
    dates = pd.Series(rows["date"][tested]).groupby(rows["unit"][tested]).last()
    return dates.reindex(range(len(view.units))).set_axis(view.units)


def index_words(hi: float) -> str:
    """Such as "84 %, good". Rounding never lifts an index into the next condition."""
    whole = round(hi)
    state = int(condition_state(hi))
    if whole > hi and condition_state(whole) != state:
        whole -= 1
    return f"{whole} %, {CONDITIONS[state].lower()}"


def index_percent(hi: float) -> str:
    """Such as "84 %": beside a verdict, the condition's name would read as a second one."""
    return index_words(hi).partition(",")[0]


def _with_monitors(view: FleetView, lab: pd.DataFrame) -> pd.DataFrame:
    if view.monitors.empty:
        return lab
    analysed = lab.loc[lab[_GASES].notna().any(axis=1), "transformer"].unique()
    unanalysed = view.monitors.index.difference(analysed)
    if unanalysed.empty:
        return lab
    days = view.only(unanalysed).monitor_days()[["transformer", "date", "readings", *_GASES]]
    rows = pd.concat([lab[["transformer", "date", "bdv_method", *TESTS]], days])
    return rows.sort_values(["transformer", "date"], kind="stable")


def _any_present(columns: Columns, tests: tuple[str, ...]) -> Flags:
    return np.asarray(np.any([~np.isnan(columns[test]) for test in tests], axis=0))


def _take(columns: Columns, kept: Flags) -> Columns:
    return columns if kept.all() else {name: values[kept] for name, values in columns.items()}


def _tests_in_force(view: FleetView, latest_only: bool) -> Columns:
    rows, ages = samples(view), view.settings(HealthSettings)
    unit, date = rows["unit"], rows["date"]
    valid = {test: ages.gas_years if test in _GASES else ages.other_years for test in TESTS}
    tests = {test: in_force(unit, date, rows[test], years) for test, years in valid.items()}
    monitor = (latest_row(unit, rows["monitor"]) >= 0) & _any_present(tests, FACTORS["gases"])
    tests["bdv_method"] = rows["bdv_method"][latest_row(unit, ~np.isnan(rows["bdv"]))]
    # Results of one moment that came as several rows are complete only in the last.
    last = np.ones(len(unit), dtype=bool)
    last[:-1] = (unit[:-1] != unit[1:]) | ((date[:-1] != date[1:]) & (not latest_only))
    return _take({"unit": unit, "date": date, "monitor": monitor, **tests}, last)


def _scored(view: FleetView, latest_only: bool) -> Scored:
    rows, register = _tests_in_force(view, latest_only), view.register
    unit, tests = rows["unit"], {test: rows[test] for test in (*TESTS, "bdv_method")}
    scoring = score_tests(pd.DataFrame(tests), register["kv"].to_numpy()[unit], scheme_of(view))
    year = rows["date"].astype("datetime64[Y]").astype(int) + 1970
    columns = {
        "transformer": view.units.array[unit],
        **{name: rows[name] for name in ("unit", "date", "monitor")},
        "age": year - register["year"].to_numpy(float)[unit],
        "hi": scoring.hi,
        "state": condition_state(scoring.hi),
        "tested": scoring.tested,
        "thin": rows["monitor"] | (scoring.tested < THIN_BELOW),
        **{f"{name}_factor": values for name, values in scoring.factors.items()},
        **{f"{name}_hif": values for name, values in scoring.hif.items()},
        **{f"{name}_lost": values for name, values in scoring.lost.items()},
    }
    kept = ~np.isnan(scoring.hi)
    scores = {**scoring.scores, "furan": 5 - scoring.hif["furan"]}
    return Scored(pd.DataFrame(_take(columns, kept)), _take(tests, kept), _take(scores, kept))
