"""Each bushing's tests, held against its own nameplate or first test."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.bushings.replacements import (
    PLACE,
    replaced_after,
    replacements,
    spelt_alike,
)
from analytics.fleet.evidence.bushings.settings import (
    BONDED,
    MULTIPLE,
    PAPER,
    RISE,
    BushingSettings,
)
from analytics.fleet.evidence.kind import Verdict
from analytics.methods.electrical import percent_change

QUANTITIES = ("power_factor", "capacitance")
_LEVELS = (Verdict.ACT_NOW, Verdict.INVESTIGATE, Verdict.WATCH)


def bushing_tests(view: FleetView) -> pd.DataFrame:
    """The stored tests, which must not be none, with what follows from each.

    `series` numbers the bushings, and `fitted` is False for one since replaced. Each quantity has
    `_reference`, `_since` (the date of the first test, where that is the reference), `_change`
    in %, `_level` (No data where nothing could be judged) and `_latest`. `bad` marks a power
    factor at or below zero, and `absolute_level` is that of the power factor for its type.
    """
    return view.memo("bushing tests", lambda: _graded(_referred(_series(view)), view))


def _series(view: FleetView) -> pd.DataFrame:
    """Another serial number or nameplate capacitance, or an event, tells of another bushing."""
    rows = view.readings("bushings")
    rows = rows.assign(position=spelt_alike(rows["bushing"]))
    rows = rows.sort_values([*PLACE, "date"], kind="stable", ignore_index=True)
    place = rows.groupby(PLACE, sort=False).ngroup()
    serial = spelt_alike(rows["bushing_serial"]).str.lstrip("0")
    later = replaced_after(rows, replacements(view))
    starts = (place != place.shift()) | (later != later.shift())
    for mark in (serial.mask(serial == ""), rows["nameplate_capacitance"]):
        before = mark.groupby(place).ffill().groupby(place).shift()
        starts |= mark.notna() & before.notna() & (mark != before)
    series = starts.cumsum()
    fitted = (series == series.groupby(place).transform("max")) & (later == 0)
    return rows.assign(series=series, fitted=fitted)


def _referred(rows: pd.DataFrame) -> pd.DataFrame:
    series = rows["series"]
    rows["bad"] = rows["power_factor"] <= 0
    rows["type"] = rows["type"].groupby(series).transform("last")
    for name in QUANTITIES:
        values, plate = (rows[n].where(rows[n] > 0) for n in (name, f"nameplate_{name}"))
        plate = plate.groupby(series).transform("last")
        dates = rows["date"].where(values.notna()).groupby(series)
        since = dates.transform("min")
        first = values.groupby(series).transform("first").where(rows["date"] > since)
        rows[f"{name}_reference"] = plate.fillna(first)
        rows[f"{name}_since"] = since.where(plate.isna())
        rows[f"{name}_change"] = percent_change(values, rows[f"{name}_reference"])
        rows[f"{name}_latest"] = rows["fitted"] & (rows["date"] == dates.transform("max"))
        rows[f"{name}_latest"] &= values.notna()
    return rows


def _graded(rows: pd.DataFrame, view: FleetView) -> pd.DataFrame:
    settings = view.settings(BushingSettings)
    factor, rise = rows["power_factor"], rows["capacitance_change"]
    multiple = (1 + rows["power_factor_change"] / 100).round(9)
    relative = np.select(
        [multiple >= settings.changes[MULTIPLE][level.label] for level in _LEVELS], _LEVELS
    )
    bonded = rows["type"].eq("RBP").to_numpy()
    watch, investigate = (
        np.where(bonded, settings.power_factor[BONDED][label], settings.power_factor[PAPER][label])
        for label in ("Watch", "Investigate")
    )
    absolute = np.select(
        [factor > investigate, factor > watch, factor > 0], (*_LEVELS[1:], Verdict.NORMAL)
    )
    limits = settings.changes[RISE]
    capacitance = np.select(
        [
            rise > limits["Act now"],
            (rise >= limits["Investigate"]) | (rise <= -settings.capacitance_fall),
            rise >= limits["Watch"],
            rise.notna(),
        ],
        (*_LEVELS, Verdict.NORMAL),
    )
    return rows.assign(
        multiple=multiple,
        relative_level=relative,
        absolute_level=absolute,
        absolute_limit=np.where(absolute == Verdict.INVESTIGATE, investigate, watch),
        power_factor_level=np.maximum(relative, absolute),
        capacitance_level=capacitance,
    )
