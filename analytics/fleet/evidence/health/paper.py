"""The degree of polymerisation (DP) of each unit's paper, measured or estimated from furan."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.settings import HealthSettings
from analytics.fleet.evidence.insulating_oil import oil_treatments, own_limit_fluids
from analytics.methods.health import dp_from_furan
from analytics.methods.health.history import latest_row

_SOURCES = pd.array(["furan", "measured"], "str")


def paper_history(view: FleetView) -> pd.DataFrame:
    """transformer, date, dp, dp_low, dp_high, dp_source ("measured" or "furan") and furan (ppb).

    The range is the spread of the furan formulas; a measured DP has none. The formulas are for
    mineral oil, so an ester or silicone has only its measured DP.
    """

    def build() -> pd.DataFrame:
        oil = view.oil()
        sampled, furan = oil["dp"].to_numpy(float), oil["furan"].to_numpy(float)
        if len(others := own_limit_fluids(view)):
            furan = np.where(oil["transformer"].isin(others.index), np.nan, furan)
        kept = ~(np.isnan(sampled) & np.isnan(furan))
        sampled, furan = sampled[kept], furan[kept]
        estimates = dp_from_furan(furan, view.settings(HealthSettings).dp_formula)
        measured = ~np.isnan(sampled)
        dp, low, high = np.where(measured, sampled, estimates)
        return pd.DataFrame(
            {
                "transformer": oil["transformer"].array[kept],
                "date": oil["date"].to_numpy()[kept],
                "dp": dp,
                "dp_low": low,
                "dp_high": high,
                "dp_source": _SOURCES[measured.astype(int)],
                "furan": furan,
            }
        )

    return view.memo("paper history", build)


def latest_paper(view: FleetView) -> pd.DataFrame:
    """The row of `paper_history` that stands for each unit now, and `last_tested`.

    `dp_before` and `furan_before` are those of the result before it.

    Paper never recovers, but furan falls when the oil is treated. So the lowest DP stands of: the
    latest result, the latest measured DP, and the last furan before each treatment since then.
    """

    def build() -> pd.DataFrame:
        rows = paper_history(view)
        unit = pd.factorize(rows["transformer"])[0]
        last = np.flatnonzero(np.diff(unit, append=-1))
        measured = latest_row(unit, np.asarray(rows["dp_source"].array) == "measured")[last]
        places = np.concatenate([last, measured[measured >= 0], _before_treatment(view, rows)])
        places = places[places >= measured[unit[places]]]
        # Of each unit's candidates the lowest DP comes first, and of equal ones the latest.
        places = places[np.lexsort((-places, rows["dp"].to_numpy()[places], unit[places]))]
        lowest = places[np.unique(unit[places], return_index=True)[1]]
        latest = rows.take(lowest).set_index("transformer")
        follows = (lowest > 0) & (unit[lowest - 1] == unit[lowest])
        before = {
            f"{name}_before": np.where(follows, rows[name].to_numpy()[lowest - 1], np.nan)
            for name in ("dp", "furan")
        }
        return latest.assign(last_tested=rows["date"].to_numpy()[last], **before)

    return view.memo("latest paper", build)


def _before_treatment(view: FleetView, rows: pd.DataFrame) -> np.ndarray:
    """The places in `rows` of the last result before each treatment of the oil."""
    if rows.empty or view.readings("events").empty or (treatments := oil_treatments(view)).empty:
        return np.array([], dtype=int)
    results = rows[["transformer", "date"]].rename_axis("place").reset_index()
    before = pd.merge_asof(
        treatments.sort_values("date"),
        results.sort_values("date", kind="stable"),
        on="date",
        by="transformer",
    )
    return np.asarray(before["place"].dropna(), dtype=int)
