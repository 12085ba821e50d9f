"""What CNAIM reads of each unit: its register entry and its latest laboratory results."""

import pandas as pd

from analytics.fleet.core.oil import series_labels
from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.evidence.insulating_oil import oil_treatments, other_fluids
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.records.condition_columns import CONDITION_COLUMNS
from analytics.records.tables import FAULT_GASES

OIL_TESTS = ["water", "acidity", "bdv"]
_PLATE = ["kv", "year", "age", "tap_changer", *(column.name for column in CONDITION_COLUMNS)]


def unit_inputs(view: FleetView) -> pd.DataFrame:
    """By transformer, the columns of `health_scores`.

    `gas_date`, `oil_date`, `furan_date` and `tap_oil_date` are those of the latest results used.
    """
    plate = view.register[_PLATE]
    tap_age = (plate["age"] + plate["year"] - plate["tap_changer_year"]).clip(lower=0)
    main = _samples(view, "main")
    furan = _latest(main, ["furan"], "furan_date")
    tests = [_gases(main), _latest(_since_oil_change(view, main), OIL_TESTS, "oil_date"), furan]
    parts = [part.reindex(plate.index) for part in (*tests, _tap_changer_oil(view))]
    return pd.concat([plate.assign(tap_age=tap_age), *parts], axis=1)


def _samples(view: FleetView, compartment: str) -> pd.DataFrame:
    """The tables are for mineral oil, and for breakdown by IEC 60156."""
    rows = view.oil(compartment)
    other = other_fluids(view).dropna().index
    until = view.as_of.normalize() + WHOLE_DAY
    wanted = ["transformer", "date", *FAULT_GASES, *OIL_TESTS, "furan", "bdv_method"]
    wanted += ["compartment", "compartment_label"]
    rows = rows.loc[~rows["transformer"].isin(other) & (rows["date"] <= until), wanted]
    method = rows["bdv_method"].astype(object).fillna(view.settings(OilQualitySettings).bdv_method)
    return rows.assign(bdv=rows["bdv"].where(method.isin(["IEC 60156", "unknown"])))


def _since_oil_change(view: FleetView, rows: pd.DataFrame) -> pd.DataFrame:
    events = oil_treatments(view)
    changed = events[events["kind"] == "oil change"].groupby("transformer")["date"].max()
    return rows[~(rows["date"].to_numpy() < changed.reindex(rows["transformer"]).to_numpy())]


def _latest(rows: pd.DataFrame, tests: list[str], date: str) -> pd.DataFrame:
    tested = rows.dropna(subset=tests, how="all").groupby("transformer")
    return tested[[*tests, "date"]].last().rename(columns={"date": date})


def _gases(rows: pd.DataFrame) -> pd.DataFrame:
    """A gas that a sample lacks keeps its last result, so that a gap is not read as a fall."""
    gases = list(FAULT_GASES)
    rows = rows.dropna(subset=gases, how="all")
    earlier = rows[rows["transformer"].duplicated(keep="last")]
    previous = earlier.groupby("transformer")[gases].last().add_prefix("previous_")
    return _latest(rows, gases, "gas_date").join(previous)


def _tap_changer_oil(view: FleetView) -> pd.DataFrame:
    """Of several compartments, the worst of their latest results."""
    rows = _samples(view, "ltc").dropna(subset=OIL_TESTS, how="all")
    series = rows.groupby(["transformer", "compartment", series_labels(rows)])
    each = series[[*OIL_TESTS, "date"]].last().rename(columns={"date": "oil_date"})
    worst = {"water": "max", "acidity": "max", "bdv": "min", "oil_date": "max"}
    return each.groupby("transformer").agg(worst).add_prefix("tap_")
