"""Every tap-changer sample of a view, judged within its own compartment's series."""

import numpy as np
import pandas as pd

from analytics.fleet.core.oil import series_labels
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.oil_quality.results import in_doubt
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.fleet.evidence.tap_changer.settings import TapChangerSettings
from analytics.fleet.evidence.tap_changer.words import OIL_TESTS
from analytics.frames import places_in
from analytics.methods.arrays import Flags, Integers
from analytics.methods.fluids import TAP_CHANGER_OIL, grade_quality
from analytics.methods.fluids.quality import FAIR, POOR, usual_method
from analytics.methods.tap_changer import judge_gases, rules_for
from analytics.methods.tap_changer.gases import GASES

_SERIES = ["transformer", "compartment", "label"]
_PARTS = {"ltc": "compartment", "diverter": "diverter", "selector": "selector"}


def samples(view: FleetView) -> pd.DataFrame:
    """The usable lab rows by `series` and date, with what the register says of their unit.

    `part` is the compartment in words, or "" for a tap changer that is not told apart. `rules` is
    as in `rules_for`, `treated` the last oil change before, and `current` False for a series that
    has since been sampled under a more exact name.
    """
    return view.memo("tap-changer samples", lambda: _samples(view))


def gas_samples(view: FleetView) -> pd.DataFrame:
    """Those with a hydrocarbon, with the columns of `judge_gases`."""
    return view.memo("tap-changer gases", lambda: _gases(view))


def oil_results(view: FleetView) -> pd.DataFrame:
    """A row for each oil test: `test`, `value`, `method`, `grade`, and more."""
    return view.memo("tap-changer oil", lambda: _oil(view))


def _samples(view: FleetView) -> pd.DataFrame:
    rows = view.oil("ltc").dropna(subset=[*GASES, *OIL_TESTS], how="all")
    rows = rows.assign(label=series_labels(rows)).sort_values("date", kind="stable")
    treated = _oil_changes(view).sort_values("date")
    treated = treated.assign(treated=treated["date"]).astype(rows.dtypes[["transformer", "date"]])
    # Oil is drawn before it is changed, so a change of the same day comes after the sample.
    rows = pd.merge_asof(rows, treated, on="date", by="transformer", allow_exact_matches=False)
    rows = rows.sort_values([*_SERIES, "date"], kind="stable", ignore_index=True)
    plate = view.register[["tap_changer", "fluid", "kv"]].reindex(rows["transformer"])
    rows = rows.assign(**{name: plate[name].to_numpy() for name in plate.columns})
    part = (rows["compartment"].map(_PARTS).astype("str") + " " + rows["label"]).str.strip()
    return rows.assign(
        series=rows.groupby(_SERIES).ngroup(),
        part=part.mask(part == _PARTS["ltc"], ""),
        rules=rules_for(rows["tap_changer"], rows["compartment"]),
        mineral=rows["fluid"].isna() | (rows["fluid"] == "mineral"),
        current=~_renamed(rows),
    )


def _oil_changes(view: FleetView) -> pd.DataFrame:
    """Events name no compartment, so each counts unless its text speaks of the main tank alone."""
    events = view.readings("events")
    events = events[events["kind"].isin(("degassing", "oil change"))]
    main = [_of_main_tank(text) for text in events["text"].fillna("")]
    return events.loc[~np.array(main, bool), ["transformer", "date"]]


def _of_main_tank(text: str) -> bool:
    from analytics.records.readers.meaning.captions import Cue, cue_in  # Slow to import.

    return cue_in(text) == Cue("main", True)


def _renamed(rows: pd.DataFrame) -> pd.Series:
    """Once "LTC" goes on as "Diverter", or that as "Diverter A", its last finding is history."""
    dates = rows.groupby(_SERIES)["date"]
    first, last = dates.transform("min"), dates.transform("max")
    labelled = rows["label"] != ""
    part = first.where(rows["compartment"] != "ltc").groupby(rows["transformer"]).transform("min")
    label = (
        first.where(labelled).groupby([rows["transformer"], rows["compartment"]]).transform("min")
    )
    diverter = (rows["compartment"] == "diverter").groupby(rows["transformer"]).transform("any")
    return ((rows["compartment"] == "ltc") & diverter & (part > last)) | (
        ~labelled & (label > last)
    )


def _previous(rows: pd.DataFrame) -> Integers:
    """The place of each row's forerunner, from an earlier day and the same oil; else -1."""
    fill = rows.groupby(["series", "treated"], dropna=False, sort=False).ngroup().to_numpy()
    day = rows["date"].to_numpy().astype("datetime64[D]")
    opens = (np.diff(fill, prepend=-1) != 0) | (day != np.roll(day, 1))
    before = np.maximum.accumulate(np.where(opens, np.arange(len(rows)), 0)) - 1
    return np.where((before >= 0) & (fill[before] == fill), before, -1)


def _gases(view: FleetView) -> pd.DataFrame:
    rows = samples(view).dropna(subset=list(GASES), how="all").reset_index(drop=True)
    limits = view.settings(TapChangerSettings).limits
    # Natural esters make ethane with no fault.
    ppm = rows[list(GASES)].assign(c2h6=rows["c2h6"].where(rows["mineral"]))
    whole = np.flatnonzero(ppm[["c2h4", "c2h2"]].notna().all(axis=1))
    earlier, previous = _previous(rows.take(whole)), np.full(len(rows), -1)
    previous[whole] = np.where(earlier >= 0, whole[earlier], -1)
    found = judge_gases(ppm, rows["rules"], previous, limits)
    found.loc[~rows["mineral"], ["zone", "fault"]] = np.nan
    found["level"] = found["level"].where(rows["mineral"], found["level"].clip(upper=Verdict.WATCH))
    return rows.join(found)


def _oil(view: FleetView) -> pd.DataFrame:
    settings, rows = view.settings(TapChangerSettings), samples(view)
    rows = rows.assign(method=rows["bdv_method"].fillna(view.settings(OilQualitySettings).method))
    kept = ["series", "transformer", "date", "treated", "kv", "mineral", "method"]
    parts = []
    for test in OIL_TESTS:
        tested = rows.loc[rows[test].notna(), kept].assign(test=test, value=rows[test].dropna())
        found = grade_quality(
            test,
            tested["value"].where(tested["mineral"]),
            tested["kv"],
            tested["method"],
            settings.guides,
            settings.line_end,
        )
        doubted = _doubted(view, tested, (found.grade == POOR) & (test == "bdv"))
        grade, earlier = np.where(doubted, FAIR, found.grade), _previous(tested)
        again = (earlier >= 0) & (grade[earlier] == grade)
        limits = {"good": found.good, "poor": found.poor}
        parts.append(tested.assign(grade=grade, **limits, again=again, doubted=doubted))
    return pd.concat(parts, ignore_index=True)


def _doubted(view: FleetView, tested: pd.DataFrame, failed: Flags) -> Flags:
    """A test that the main tanks put in doubt is as doubtful here."""
    rows, doubted = tested[failed], failed.copy()
    columns = {name: rows[name].to_numpy() for name in ("date", "value")}
    columns["method"] = rows["method"].replace("", usual_method(TAP_CHANGER_OIL)).to_numpy(object)
    doubted[failed] = in_doubt(view, columns | {"unit": places_in(view.units, rows["transformer"])})
    return doubted
