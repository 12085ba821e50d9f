"""What a unit is filled with and when that was treated: both change how its tests are read."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.methods.fluids.profiles import NON_MINERAL
from analytics.records.tables import FAULT_GASES

_TREATMENTS = ("degassing", "oil change")


def oil_treatments(view: FleetView) -> pd.DataFrame:
    """Transformer, date and kind of the events that take gas and furan out of the oil."""

    def pick() -> pd.DataFrame:
        events = view.readings("events")
        return events.loc[events["kind"].isin(_TREATMENTS), ["transformer", "date", "kind"]]

    return view.memo("oil treatments", pick)


def other_fluids(view: FleetView) -> pd.Series:
    """By transformer, the fluid where it is not mineral oil; else missing."""
    fluid = view.register["fluid"]
    return fluid.where(fluid != "mineral")


def own_limit_fluids(view: FleetView) -> pd.Series:
    """By transformer, the ester or silicone, to which no method for mineral oil is applied."""

    def pick() -> pd.Series:
        fluid = view.register["fluid"]
        return fluid[fluid.isin(NON_MINERAL)]

    return view.memo("fluids with own limits", pick)


def without_own_limit_fluids(view: FleetView, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that a method for mineral oil may use."""
    units = own_limit_fluids(view).index
    return rows[~rows["transformer"].isin(units)] if len(units) else rows


def with_gas_results(view: FleetView) -> set[str]:
    """The units whose main tank has been analysed for fault gases."""

    def find() -> set[str]:
        both = (view.oil(), *([view.monitor_days()] if len(view.monitors) else []))
        named = (rows["transformer"][rows[list(FAULT_GASES)].notna().any(axis=1)] for rows in both)
        return {unit for names in named for unit in names.unique().tolist()}

    return view.memo("units with gas results", find)
