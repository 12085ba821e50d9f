"""Which oil readings may be used, and the daily medians that stand for a monitor's history."""

import numpy as np
import pandas as pd

from analytics.records.tables import FAULT_GASES, GASES, TAP_COMPARTMENTS

MONITORED = (*GASES, "water")
_CARBON_AND_FAULT_GASES = [*FAULT_GASES, "co", "co2"]


def drop_outs(oil: pd.DataFrame) -> pd.Series:
    """Rows whose gases all read 0: an instrument's drop-out, not clean oil.

    Values typed as below the detection limit are real results, and one or two zeros can be.
    """
    gases = oil.reindex(columns=_CARBON_AND_FAULT_GASES).to_numpy(dtype=float)
    zero = pd.Series(((gases == 0).sum(axis=1) >= 3) & ~(gases > 0).any(axis=1), index=oil.index)
    return zero & oil["qualifiers"].isna() if "qualifiers" in oil else zero


def usable(oil: pd.DataFrame, compartment: str = "main") -> pd.DataFrame:
    """One compartment's rows that are not excluded, with the gases of drop-outs blanked.

    "ltc" takes in diverters and selectors. Beyond the main tank a unit may have several series,
    which `compartment` and `series_labels` tell apart.
    """
    places = TAP_COMPARTMENTS if compartment == "ltc" else (compartment,)
    rows = oil[oil["compartment"].isin(places) & ~oil["excluded"]].reset_index(drop=True)
    if (blank := drop_outs(rows)).any():
        rows.loc[blank, list(GASES)] = np.nan
    return rows


def series_labels(oil: pd.DataFrame) -> pd.Series:
    """Which of several like compartments each row is from, such as "2" or "H1"; else ""."""
    labels = oil.reindex(columns=["compartment_label"])["compartment_label"]
    return labels.astype("str").fillna("").str.strip().str.upper()


def daily_medians(readings: pd.DataFrame) -> pd.DataFrame:
    """One unit's usable monitor readings by day. `date` is the day's last reading."""
    rows = usable(readings).dropna(subset=list(MONITORED), how="all")
    days = rows.groupby(rows["date"].dt.normalize().rename("day"))
    medians = days[list(MONITORED)].median()
    return medians.assign(date=days["date"].max(), readings=days.size()).reset_index(drop=True)
