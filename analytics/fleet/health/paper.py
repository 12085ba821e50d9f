"""The degree of polymerisation (DP) of each unit's paper, measured or estimated from furan."""

import numpy as np
import pandas as pd

from analytics.fleet.health.settings import HealthSettings
from analytics.fleet.view import FleetView
from analytics.methods.health import dp_from_furan

_REMOVE_FURAN = ("oil change", "degassing")


def paper_history(view: FleetView) -> pd.DataFrame:
    """transformer, date, dp, dp_low, dp_high, dp_source ("measured" or "furan") and furan (ppb).

    The range is the spread of the furan formulas; a measured DP has none.
    """

    def build() -> pd.DataFrame:
        oil = view.oil()[["transformer", "date", "dp", "furan"]]
        rows = oil[oil["dp"].notna() | oil["furan"].notna()].reset_index(drop=True)
        dp, low, high = dp_from_furan(rows["furan"], view.settings(HealthSettings).dp_formula)
        measured = rows["dp"].notna().to_numpy()
        return rows[["transformer", "date"]].assign(
            dp=np.where(measured, rows["dp"], dp),
            dp_low=np.where(measured, rows["dp"], low),
            dp_high=np.where(measured, rows["dp"], high),
            dp_source=np.where(measured, "measured", "furan"),
            furan=rows["furan"],
        )

    return view.memo("paper history", build)


def latest_paper(view: FleetView) -> pd.DataFrame:
    """The row of `paper_history` that stands for each unit now, and `last_tested`.

    Paper never recovers, but furan falls when the oil is treated. So the lowest DP stands of: the
    latest result, the latest measured DP, and the last furan before each treatment since then.
    """

    def build() -> pd.DataFrame:
        rows = paper_history(view)
        place = pd.Series(np.arange(len(rows)))
        unit = pd.factorize(rows["transformer"])[0]
        measured = place.where(rows["dp_source"] == "measured").groupby(unit).transform("max")
        last = ~rows.duplicated("transformer", keep="last")
        stands = last | (place == measured) | place.isin(_before_treatment(view, rows))
        candidates = rows[stands & ~(place < measured)].iloc[::-1]
        lowest = candidates.sort_values("dp", kind="stable").drop_duplicates("transformer")
        latest = lowest.sort_index().set_index("transformer")
        return latest.assign(last_tested=rows.loc[last, "date"].to_numpy())

    return view.memo("latest paper", build)


def oil_treatments(view: FleetView) -> pd.DataFrame:
    events = view.readings("events")
    return events.loc[events["kind"].isin(_REMOVE_FURAN), ["transformer", "date", "kind"]]


def _before_treatment(view: FleetView, rows: pd.DataFrame) -> pd.Series:
    treatments = oil_treatments(view)
    if treatments.empty or rows.empty:
        return pd.Series([], dtype=int)
    results = rows[["transformer", "date"]].rename_axis("place").reset_index()
    return pd.merge_asof(
        treatments.sort_values("date"),
        results.sort_values("date", kind="stable"),
        on="date",
        by="transformer",
    )["place"]
