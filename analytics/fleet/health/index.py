"""Each unit's health index through time."""

import numpy as np
import pandas as pd

from analytics.fleet.health.settings import HealthSettings, scheme_of
from analytics.fleet.view import FleetView
from analytics.methods.health import CONDITIONS, Scoring, condition_state, score_tests
from analytics.methods.health.history import tests_in_force
from analytics.methods.health.scheme import FACTORS, TESTS

FACTOR_LABELS = {"gases": "Dissolved gases", "oil": "Oil quality", "furan": "Furan"}
# Shares of the index's weight, ours. Gases alone are 48 %; furan, the smallest factor, is 24 %.
THIN_BELOW = 0.5
CLEARS_FROM = 0.2

_GASES = list(FACTORS["gases"])


def samples(view: FleetView) -> pd.DataFrame:
    """The rows that the index is scored from, with the unit's `kv` and `year`.

    A monitor's daily medians stand in for a unit with no laboratory gas result. The oil-quality
    limits are for mineral oil, so other fluids are scored without those tests.
    """

    def build() -> pd.DataFrame:
        rows = view.oil()[["transformer", "date", *TESTS]].assign(monitor=False)
        if len(view.monitors):
            rows = _with_monitors(view, rows)
        unit = view.units.get_indexer(rows["transformer"])
        register = view.register
        rows = rows.assign(
            unit=unit, kv=register["kv"].to_numpy()[unit], year=register["year"].to_numpy()[unit]
        )
        rows.loc[other_fluid(register)[unit], list(FACTORS["oil"])] = np.nan
        tested = ~np.isnan(rows[list(TESTS)].to_numpy(float)).all(axis=1)
        return rows[tested].reset_index(drop=True)

    return view.memo("health samples", build)


def other_fluid(register: pd.DataFrame) -> np.ndarray:
    return np.asarray(register["fluid"].notna() & (register["fluid"] != "mineral"))


def valid_years(view: FleetView) -> dict[str, float]:
    ages = view.settings(HealthSettings)
    return {test: ages.gas_years if test in _GASES else ages.other_years for test in TESTS}


def index_history(view: FleetView) -> pd.DataFrame:
    """One row for each sample: transformer, date, age, hi, state, tested, monitor, and more."""
    return view.memo("health history", lambda: _scored(view, latest_only=False)[0])


def latest_index(view: FleetView) -> pd.DataFrame:
    """The last row of each unit's `index_history`, by transformer."""
    return latest_scoring(view)[0]


def latest_scoring(view: FleetView) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`latest_index`, with each test's value in force as a column too, and each test's score."""

    def build() -> tuple[pd.DataFrame, pd.DataFrame]:
        rows, in_force, scoring = _scored(view, latest_only=True)
        scores = pd.DataFrame(scoring.scores, index=in_force.index).loc[rows.index]
        latest = rows.join(in_force).set_index("transformer")
        return latest, scores.set_axis(latest.index)

    return view.memo("health latest", build)


def unit_view(view: FleetView, unit: str) -> FleetView:
    """The view narrowed to one unit, kept so that its plots and tables share their work."""
    return view.memo(("health unit", unit), lambda: view.only([unit]))


def index_words(hi: float) -> str:
    """Such as "84 %, good". Rounding never lifts an index into the next condition."""
    whole = round(hi)
    state = int(condition_state(hi))
    if whole > hi and condition_state(whole) != state:
        whole -= 1
    return f"{whole} %, {CONDITIONS[state].lower()}"


def _with_monitors(view: FleetView, lab: pd.DataFrame) -> pd.DataFrame:
    analysed = lab.loc[lab[_GASES].notna().any(axis=1), "transformer"].unique()
    unanalysed = view.monitors.index.difference(analysed)
    if unanalysed.empty:
        return lab
    days = view.only(unanalysed).monitor_days()[["transformer", "date", *_GASES]]
    rows = pd.concat([lab, days.assign(monitor=True)])
    return rows.sort_values(["transformer", "date"], kind="stable", ignore_index=True)


def _scored(view: FleetView, latest_only: bool) -> tuple[pd.DataFrame, pd.DataFrame, Scoring]:
    rows = samples(view)
    in_force = tests_in_force(rows, rows["unit"].to_numpy(), valid_years(view))
    monitored = np.isin(rows["unit"], rows.loc[rows["monitor"], "unit"])
    rows = rows.assign(monitor=monitored & in_force[_GASES].notna().any(axis=1))
    # Results of one moment that came as several rows are complete only in the last.
    last = ~rows.duplicated(["unit"] if latest_only else ["unit", "date"], keep="last")
    rows, in_force = rows[last], in_force[last]
    scoring = score_tests(in_force, rows["kv"].to_numpy(), scheme_of(view))
    scored = rows[["transformer", "unit", "date", "monitor"]].assign(
        age=rows["date"].dt.year - rows["year"],
        hi=scoring.hi,
        state=condition_state(scoring.hi),
        tested=scoring.tested,
        thin=rows["monitor"] | (scoring.tested < THIN_BELOW),
        **{f"{name}_factor": values for name, values in scoring.factors.items()},
        **{f"{name}_hif": values for name, values in scoring.hif.items()},
        **{f"{name}_lost": values for name, values in scoring.lost.items()},
    )
    return scored[scored["hi"].notna()], in_force, scoring
