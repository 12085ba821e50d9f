"""A unit among its fleet: sister units and the spread of gas rates."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.gases.record import with_tdcg
from analytics.fleet.evidence.insulating_oil import oil_treatments, own_limit_fluids
from analytics.fleet.evidence.kinds import evidence_of, sources
from analytics.methods.arrays import Flags
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, STATUS_GASES, total
from analytics.methods.dga.series import history_of

_MOST_SISTERS = 4
_LIKENESS = {
    "the same maker and rating": ["manufacturer", "mva", "kv"],
    "the same rating": ["mva", "kv"],
    "the same site": ["site"],
}


def units_with_gases(view: FleetView) -> pd.Index:
    """Those with main-tank gases, worst gases first and retired units last."""

    def rank() -> pd.Index:
        gases = evidence_of(view, sources()["gas"])
        worst = gases.findings.reindex(columns=["transformer", "level", "severity"])
        units = gases.values["date"].dropna().index.intersection(view.units)
        rows = (-worst.groupby("transformer").max()).reindex(units).fillna(0)
        rows["retired"] = view.register["status"].eq("retired")
        return rows.sort_values(["retired", "level", "severity"]).index

    return view.memo("units with gases", rank)


def sisters(view: FleetView, unit: str) -> tuple[str, dict[str, pd.DataFrame]]:
    """What the most alike units share with this one, and their samples; nearest in age first."""
    own = view.register.loc[unit]
    others = view.register.loc[units_with_gases(view).drop(unit, errors="ignore")]
    others = others[of_the_same_fluid(view, unit, others.index)]
    for likeness, columns in _LIKENESS.items():
        alike = others[others[columns].eq(own[columns]).all(axis=1)]
        if len(alike):
            nearest = abs(alike["year"] - own["year"]).sort_index().sort_values(kind="stable")
            return likeness, {name: _samples(view, name) for name in nearest.index[:_MOST_SISTERS]}
    return "", {}


def of_the_same_fluid(view: FleetView, unit: str | None, others: pd.Index | pd.Series) -> Flags:
    """Whether each of `others` is the unit's peer; with no unit, whether it holds mineral oil."""
    fluids = own_limit_fluids(view)
    if unit is not None and unit in fluids.index:
        return np.asarray(others.isin(fluids.index[fluids == fluids[unit]]))
    return ~np.asarray(others.isin(fluids.index))


def _samples(view: FleetView, unit: str) -> pd.DataFrame:
    one = view.only([unit])
    lab = with_tdcg(one.oil())
    return lab if len(lab) else with_tdcg(one.monitor_days())


def gas_rates(view: FleetView) -> pd.DataFrame:
    """Every rate in the fleet from one sample, or monitor month, to the next: ppm a year.

    A row has its transformer, `day` and a column for each gas and TDCG.
    """

    def build() -> pd.DataFrame:
        days = view.monitor_days()
        months = days.groupby(["transformer", days["date"].to_numpy().astype("datetime64[M]")])
        medians = months[["date", *STATUS_GASES]].median().droplevel(1).reset_index()
        parts = [_rates(rows, oil_treatments(view)) for rows in (view.oil(), medians)]
        return pd.concat(parts, ignore_index=True)

    return view.memo("gas rates", build)


def _rates(samples: pd.DataFrame, recorded: pd.DataFrame) -> pd.DataFrame:
    history = history_of(samples, recorded)
    rates = history.step_rates()
    rows = pd.DataFrame(rates, columns=list(STATUS_GASES)).assign(
        tdcg=total(rates[:, : len(COMBUSTIBLE_GASES)]),
        transformer=history.units[history.unit],
        day=history.day,
    )
    return rows.take(np.flatnonzero(~np.isnan(rates).all(axis=1)))
