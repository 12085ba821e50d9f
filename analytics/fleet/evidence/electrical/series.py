"""Which results belong together, which still stand, and what each is held against."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.electrical.settings import ElectricalSettings
from analytics.methods.electrical import percent_change, phase_spread, resistance_at
from analytics.records.electrical import TEST_UNITS
from analytics.records.readers.notation.windings import (
    BY_PHASE,
    identify,
    is_lower_voltage,
    tap_number,
)

_PHASES = 3
_FROM_FIRST = ("capacitance", "impedance", "leakage reactance", "winding resistance")
_ANY_SIGN = ("ratio deviation", "frequency response")


def compared(view: FleetView) -> pd.DataFrame:
    """The stored results, which must not be none, beside their references and other phases.

    `side` is the winding in one spelling, `series` numbers each thing measured and `set` the
    phases of one winding, tap and day. `stands` is False once a result has been repeated. `bad`
    marks an impossible value. `change` is in % of `reference`, whose `basis` is "given",
    "register" or "first" (`since`); `corrected` is the value that was compared. `spread` and
    `off_mean` are in % of the set's `mean`, between its `lowest` and `highest`.
    """
    rows = _in_usual_units(_identified(view.readings("electrical"), view.register))
    rows["bad"] = (rows["value"] <= 0) & ~rows["test"].isin(_ANY_SIGN)
    # A core that is solidly earthed reads 0.
    rows["bad"] &= ~(rows["test"].str.contains("insulation") & (rows["value"] == 0))
    rows["good"] = rows["value"].mask(rows["bad"])
    rows = _with_references(rows, view.settings(ElectricalSettings))
    return _with_phases(rows).assign(stands=_stands(rows))


def numbered(rows: pd.DataFrame, *by: str) -> pd.Series:
    return rows.groupby(list(by), sort=False, dropna=False).ngroup()


def _identified(stored: pd.DataFrame, register: pd.DataFrame) -> pd.DataFrame:
    rows = stored.fillna(dict.fromkeys(("winding", "phase", "tap"), ""))
    rows = rows.join(register[["kv", "fluid", "year", "impedance_percent"]], on="transformer")
    labels = rows[["test", "winding", "phase", "kv"]].drop_duplicates()
    names = [identify(*label) for label in labels[["test", "winding", "phase"]].to_numpy()]
    labels[["side", "ends", "to_neutral"]] = pd.DataFrame(names, labels.index)
    labels["lower"] = list(map(is_lower_voltage, labels["side"], labels["kv"]))
    rows = rows.merge(labels, how="left").assign(day=lambda rows: rows["date"].dt.normalize())
    rows["tap_number"] = rows["tap"].map(tap_number).astype(float)
    rows["step"] = (
        rows["tap"].str.upper().str.replace(r"TAP|POS\w*|\s|\.0$|\b0(?=\d)", "", regex=True)
    )
    # Insulation is the same on every tap, so a repeat on another one counts.
    rows["step"] = rows["step"].where(rows["test"].isin(BY_PHASE), "")
    rows["place"] = numbered(rows, "transformer", "test", "side", "step")
    return rows.assign(
        series=numbered(rows, "place", "ends"), set=numbered(rows, "place", "day", "to_neutral")
    )


def _in_usual_units(rows: pd.DataFrame) -> pd.DataFrame:
    """A typed result is stored in the unit that it was typed in. `alien` marks a wrong one."""
    factors = {(t, unit): f for t, units in TEST_UNITS.items() for unit, f in units.items()}
    named = pd.MultiIndex.from_frame(rows[["test", "value_unit"]].fillna(""))
    factor = np.where(rows["value_unit"].isna(), 1, pd.Series(factors).reindex(named))
    return rows.assign(
        value=rows["value"] * factor, reference=rows["reference"] * factor, alien=np.isnan(factor)
    )


def _with_references(rows: pd.DataFrame, settings: ElectricalSettings) -> pd.DataFrame:
    series, value = rows["series"], rows["good"]
    resistance = rows["test"] == "winding resistance"
    stated = rows["reference"].where(rows["reference"] > 0)
    # A reference holds for later tests too, and brings its temperature along.
    at = rows["reference_temperature"].fillna(np.inf).where(stated.notna()).groupby(series).ffill()
    given = stated.groupby(series).ffill()
    whole = (rows["test"] == "impedance") & (rows["ends"] == "") & (rows["step"] == "")
    plate = rows["impedance_percent"].where(whole & rows["side"].isin(["", "HV", "HV LV"]))
    # With no temperatures, two resistances differ by the weather: 4 % for every 10 K.
    usable = value.where(
        rows["test"].isin(_FROM_FIRST) & (~resistance | rows["temperature"].notna())
    )
    # Nor can results with no names be matched with those of another day.
    usable = usable.mask(rows.assign(n=1).groupby(["series", "date"])["n"].transform("sum") > 1)
    since = rows["date"].where(usable.notna()).groupby(series).transform("min")
    first = usable.groupby(series).transform("first").where(usable.notna() & (rows["date"] > since))
    first_at = rows["temperature"].where(usable.notna()).groupby(series).transform("first")
    basis = np.select(
        [given.notna(), plate.notna(), first.notna()], ["given", "register", "first"], ""
    )
    reference = given.fillna(plate).fillna(first)
    wanted = at.replace(np.inf, settings.reference_temperature).where(given.notna(), first_at)
    moved = resistance & rows["temperature"].notna() & reference.notna()
    warmed = resistance_at(value, rows["temperature"], wanted, settings.conductor)
    corrected = value.mask(moved, warmed)
    change = pd.Series(percent_change(corrected, reference), rows.index)
    limit = settings.resistance_investigate
    # A reference that fits only uncorrected was probably not taken at the usual temperature.
    unsure = moved & np.isinf(at) & (change.abs() > limit)
    unsure &= np.abs(percent_change(value, reference)) <= limit
    return rows.assign(
        reference=reference,
        basis=basis,
        since=since,
        is_reference=usable.notna() & (rows["date"] == since) & reference.isna(),
        corrected=corrected,
        corrected_to=wanted.where(moved),
        unsure=unsure,
        change=change.mask(unsure).mask(rows["test"] == "ratio deviation", value),
    )


def _with_phases(rows: pd.DataFrame) -> pd.DataFrame:
    known = rows["good"].notna() & rows["test"].isin(BY_PHASE)
    named = rows["ends"] != ""
    repeated = named & rows[known].duplicated(["set", "ends"], keep="last").reindex(
        rows.index, fill_value=False
    )
    # Three results with no names are the phases; beside named ones, it is the three-phase value.
    nameless = (known & ~named).groupby(rows["set"]).transform("sum") == _PHASES
    value = rows["good"].where(known & (named | nameless) & ~repeated)
    value = value.mask(rows["test"] == "ratio deviation", value + 100)
    phases = value.groupby(rows["set"])
    lowest, highest, mean = (
        phases.transform(how).where(value.notna() & (phases.transform("count") > 1))
        for how in ("min", "max", "mean")
    )
    return rows.assign(
        lowest=lowest,
        highest=highest,
        mean=mean,
        spread=phase_spread(lowest, highest, mean),
        off_mean=percent_change(value, mean),
    )


def _stands(rows: pd.DataFrame) -> pd.Series:
    """A result stands until its own is repeated, or all three phases are, by whatever names."""
    told = rows["good"].notna() | (rows["conclusion"].notna() & ~rows["bad"])
    latest = rows["date"].where(told).groupby(rows["series"]).transform("max")
    whole = told.groupby(rows["set"]).transform("sum") >= _PHASES
    renewed = rows["day"].where(whole).groupby(rows["place"]).transform("max")
    valued = rows["date"].where(rows["good"].notna()).groupby(rows["series"]).transform("max")
    last = ~(rows["date"] < latest) | (rows["good"].notna() & (rows["date"] == valued))
    return last & ~(rows["day"] < renewed)
