"""Every oil-quality result of the main tanks, graded by its fluid, voltage and test method."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.oil import usable
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.oil_quality.settings import OilQualityLimits, OilQualitySettings
from analytics.frames import places_in
from analytics.methods.arrays import Flags, Floats
from analytics.methods.fluids import FLUIDS, Guide, grade_quality, relative_saturation
from analytics.methods.fluids.common_failures import commonly_failed
from analytics.methods.fluids.guides import UNCHECKED
from analytics.methods.fluids.profiles import MINERAL
from analytics.methods.fluids.quality import FAIR, GOOD, LEAST_BREAKDOWN, POOR, usual_method
from analytics.records.columns import Column
from analytics.records.tables import HOT_DISSIPATION, NOT_STATED, OIL

# Colour is no ground for action on its own.
_STORED = ("water", "bdv", "acidity", "ift", "dissipation", *HOT_DISSIPATION.values())
_OF_A_SAMPLE = ("transformer", "date", "oil_temperature", "bdv_method", "dissipation_basis")
TESTS = {
    "water": OIL["water"],
    "saturation": Column("saturation", "Relative saturation", unit="%"),
    **{name: OIL[name] for name in _STORED},
}
UNKNOWN_HEAT = "temperature not stated"
# IEEE C57.106 allows this many times more at 100 °C than at 25 °C.
_HOT_TEST = 10
_NAMES = pd.Index(TESTS)
_NO_RESULTS = {
    "unit": np.array([], int),
    "date": np.array([], "datetime64[us]"),
    "test": np.array([], int),
    **dict.fromkeys(("value", "good", "poor", "celsius"), np.array([], float)),
    "method": np.array([], object),
    "grade": np.array([], int),
}

_Columns = dict[str, Any]


def results(view: FleetView) -> pd.DataFrame:
    """A row for each result, by test, unit and date.

    The columns are unit (its place in the register), date, test, value, method, celsius (of the
    oil), grade (as in `Graded`), good and poor (the limits), and doubted: a failed breakdown
    test that counts as fair, because most of the fleet failed it.
    """
    return view.memo("oil-quality results", lambda: _results(view, view.oil()))


def last_results(view: FleetView) -> pd.DataFrame:
    """Those of `results` from each unit's last two days with each test, and perhaps a few more."""
    oil = view.oil()
    made = {test: oil[test].notna().to_numpy() for test in _STORED}
    unstated = oil["dissipation_basis"].isin([NOT_STATED]).to_numpy()
    warm = oil["oil_temperature"].notna().to_numpy()
    loss = made["dissipation"]
    unit = places_in(view.units, oil["transformer"])
    day = oil["date"].to_numpy().astype("datetime64[D]").astype(int)
    kept = np.zeros(len(oil), bool)
    for tested in (*made.values(), made["water"] & warm, loss & unstated, loss & ~unstated):
        rows = np.flatnonzero(tested)
        for _ in range(2):
            last = np.full(len(view.units), np.iinfo(int).min)
            np.maximum.at(last, unit[rows], day[rows])
            latest = day[rows] == last[unit[rows]]
            kept[rows[latest]], rows = True, rows[~latest]
    return _results(view, oil.loc[kept, [*_OF_A_SAMPLE, *_STORED]])


def _results(view: FleetView, oil: pd.DataFrame) -> pd.DataFrame:
    rows = _graded(view, view.register, oil, _STORED)
    failed = np.flatnonzero((rows["test"] == _NAMES.get_loc("bdv")) & (rows["grade"] == POOR))
    doubted = np.zeros(len(rows["unit"]), bool)
    doubted[failed] = in_doubt(view, {name: rows[name][failed] for name in rows})
    return _frame(rows | {"grade": np.where(doubted, FAIR, rows["grade"]), "doubted": doubted})


def typed_results(view: FleetView, sample: pd.DataFrame) -> pd.DataFrame:
    """The same for one sample that is not stored, with its unit's `kv` and `fluid`."""
    oil = sample.reindex(columns=OIL.names).assign(transformer="", date=view.as_of)
    rows = _graded(view, sample.set_axis([""]), oil, _STORED)
    return _frame(rows).assign(doubted=False, before=np.nan)


def _frame(rows: _Columns) -> pd.DataFrame:
    test = pd.Categorical.from_codes(rows["test"], _NAMES)
    method = pd.Series(rows["method"], dtype=object, copy=False)
    return pd.DataFrame(rows | {"test": test, "method": method}, copy=False)


def guides_of(view: FleetView, fluid: str) -> list[Guide]:
    """With the fleet's limits, the one that it prefers first. A fluid with no profile has none."""
    limits, chosen = view.settings(OilQualityLimits), view.settings(OilQualitySettings)
    guides = [limits.changed(guide) for guide in FLUIDS[fluid].quality] if fluid in FLUIDS else []
    return sorted(guides, key=lambda guide: not guide.name.startswith(chosen.mineral_guide))


def in_doubt(view: FleetView, failed: _Columns) -> Flags:
    """For failed breakdown tests (unit, date, method, value), whether the test is to blame."""
    if not len(failed["unit"]) or not view.settings(OilQualitySettings).doubt_common_failures:
        return np.zeros(len(failed["unit"]), bool)
    fleet, known = _fleet_breakdowns(view), view.judged_at().to_numpy()[failed["unit"]]
    common = np.zeros(len(known), bool)
    for method in set(failed["method"]):
        own, same = failed["method"] == method, fleet["method"] == method
        tests = (fleet["unit"][same], fleet["date"][same], fleet["grade"][same] == POOR)
        common[own] = commonly_failed(*tests, failed["date"][own], known[own])
    return np.asarray(common & (failed["value"] >= LEAST_BREAKDOWN))


def doubts_any(view: FleetView) -> bool:
    """Whether some unit's result now rests on those of the others.

    A replay need not go cut by cut for it: `in_doubt` uses nothing after a unit's own day.
    """
    if view.until is not None:
        return False

    def look() -> bool:
        fleet = _fleet_breakdowns(view)
        poor = np.flatnonzero(fleet["grade"] == POOR)
        return bool(in_doubt(view.peers, {name: fleet[name][poor] for name in fleet}).any())

    return view.peers.memo("doubts any breakdown", look)


def _fleet_breakdowns(view: FleetView) -> _Columns:
    def build() -> _Columns:
        rows = view.peers.readings("oil")[[*_OF_A_SAMPLE, "compartment", "excluded", "bdv"]]
        return _graded(view, view.peers.register, usable(rows[rows["bdv"].notna()]), ["bdv"])

    return view.peers.memo("breakdown results", build)


def _graded(
    view: FleetView, plates: pd.DataFrame, oil: pd.DataFrame, tests: Sequence[str]
) -> _Columns:
    values = {test: oil[test].to_numpy(float) for test in tests}
    kept = np.flatnonzero(np.any([~np.isnan(column) for column in values.values()], axis=0))
    if not len(kept):
        return dict(_NO_RESULTS)
    unit = places_in(plates.index, oil["transformer"].take(kept))
    samples = {test: column[kept] for test, column in values.items()} | {
        "unit": unit,
        "date": oil["date"].to_numpy()[kept],
        "celsius": oil["oil_temperature"].to_numpy(float)[kept],
        "kv": plates["kv"].to_numpy(float)[unit],
        "method": oil["bdv_method"].take(kept).to_numpy(object, na_value=""),
        "unstated": oil["dissipation_basis"].take(kept).eq(NOT_STATED).to_numpy(bool),
    }
    held, fluids = pd.factorize(plates["fluid"].to_numpy(object, na_value=MINERAL))
    parts = [dict(_NO_RESULTS)]
    for code in np.unique(held[unit]):
        own = {name: column[held[unit] == code] for name, column in samples.items()}
        parts += _of_fluid(view, fluids[code], own)
    # Each column is let go as it is copied, for a large fleet has millions of results.
    rows = {name: np.concatenate([part.pop(name) for part in parts]) for name in _NO_RESULTS}
    order = np.lexsort((rows["date"], rows["unit"], rows["test"]))
    return {name: rows.pop(name)[order] for name in _NO_RESULTS}


def _of_fluid(view: FleetView, fluid: str, samples: _Columns) -> Iterator[_Columns]:
    settings, guides = view.settings(OilQualitySettings), guides_of(view, fluid)
    if "dissipation" in samples:
        samples = _at_fleet_temperature(samples, settings.dissipation_at)
    for test in (test for test in _STORED if test in samples):
        if not (tested := ~np.isnan(samples[test])).any():
            continue
        rows = {name: samples[name][tested] for name in ("unit", "date", "celsius", "kv")}
        value, method = samples[test][tested], np.full(tested.sum(), "", object)
        if test == "bdv":
            usual = settings.method or (usual_method(FLUIDS[fluid].quality) if guides else "")
            method = np.where(samples["method"][tested] == "", usual, samples["method"][tested])
        elif test == "dissipation":
            method[samples["unstated"][tested]] = UNKNOWN_HEAT
        rows |= {"test": np.full(len(value), _NAMES.get_loc(test)), "method": method}
        yield rows | _limits(test, value, rows["kv"], method, guides)
        if test == "water" and fluid in FLUIDS:
            yield _saturation(rows, value, fluid, settings)


def _at_fleet_temperature(samples: _Columns, temperature: str) -> _Columns:
    if temperature == "unknown":
        return samples
    known = samples | {"unstated": np.zeros(len(samples["unit"]), bool)}
    if hot := HOT_DISSIPATION.get(temperature.split()[0]):
        moved = samples["unstated"] & np.isnan(samples[hot])
        known[hot] = np.where(moved, samples["dissipation"], samples[hot])
        known["dissipation"] = np.where(samples["unstated"], np.nan, samples["dissipation"])
    return known


def _limits(test: str, value: Floats, kv: Floats, method: Any, guides: list[Guide]) -> _Columns:
    if not guides:
        none = np.full(len(value), np.nan)
        return {"value": value, "grade": np.zeros(len(value), int), "good": none, "poor": none}
    found = grade_quality(test, value, kv, method, guides)
    if test == "dissipation":
        poor = np.where(method == UNKNOWN_HEAT, _HOT_TEST * found.poor, found.poor)
        found = replace(
            found, poor=poor, grade=found.grade - ((found.grade == POOR) & (value <= poor))
        )
    return {"value": value, "grade": found.grade, "good": found.good, "poor": found.poor}


def _saturation(water: _Columns, ppm: Floats, fluid: str, settings: OilQualitySettings) -> _Columns:
    shown = settings.unchecked_saturation or FLUIDS[fluid].solubility_standing != UNCHECKED
    known = ~np.isnan(water["celsius"]) & shown
    value = relative_saturation(ppm[known], water["celsius"][known], fluid)
    limit = np.full(len(value), settings.most_saturation if fluid == MINERAL else np.nan)
    return {name: column[known] for name, column in water.items()} | {
        "test": np.full(len(value), _NAMES.get_loc("saturation")),
        "value": value,
        "grade": np.select([value > limit, value <= limit], [POOR, GOOD], 0),
        "good": limit,
        "poor": limit,
    }
