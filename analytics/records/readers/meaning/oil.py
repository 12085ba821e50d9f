"""What is particular to oil samples: monitor or lab, drop-outs, compartments."""

import numpy as np
import pandas as pd

from analytics.frames import counted_in
from analytics.records.readers.part import Part, counted
from analytics.records.tables import FAULT_GASES, GASES, TAP_COMPARTMENTS

SOURCES = {"lab": "Lab samples", "monitor": "On-line monitor"}
_APART = {
    "a tap changer": TAP_COMPARTMENTS,
    "a bushing": ("bushing",),
    "another compartment": ("other",),
}
_HOUR = pd.Timedelta(hours=1)


def complete_oil(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    rows = rows.assign(source=_sources(rows, part))
    part.facts["source"] = " and ".join(sorted(rows["source"].unique()))
    rows["compartment"] = rows["compartment"].fillna("main") if "compartment" in rows else "main"
    _warn_of_shared_names(rows, part)
    for label, compartments in _APART.items():
        if count := int(rows["compartment"].isin(compartments).sum()):
            part.warn(f"{counted(count, 'row')} from {label}: kept apart from the main tank.")
    if "excluded" in rows and (count := int(rows["excluded"].sum())):
        part.warn(f"{counted(count, 'row')} marked as excluded: stored, but not assessed.")
    gases = [rows[gas].to_numpy() for gas in GASES if gas in rows]
    silent = (sum(gas == 0 for gas in gases) >= 3) & (sum(gas > 0 for gas in gases) == 0)
    if "qualifiers" in rows:
        silent = silent & rows["qualifiers"].isna().to_numpy()
        if count := int(rows["qualifiers"].str.contains('": "[>≥]').sum()):
            part.warn(f"{counted(count, 'row')} with a value over range: stored at its bound.")
    if count := int(np.sum(silent)):
        part.warn(
            f"{counted(count, 'row')} with all gases zero: kept, flagged as a likely drop-out."
        )
    lacking = [gas.upper() for gas in FAULT_GASES if gas not in rows]
    if 0 < len(lacking) <= 2:
        part.warn(f"No column was read as {' or '.join(lacking)}. Check the unused columns.")
    return rows


def zero_placeholders(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """Collections of fault cases write 0.001 for zero, so that ratios can be taken."""
    gases = [gas for gas in FAULT_GASES if gas in rows]
    placeholders = rows[gases].isin([0.001, 0.0001])
    if count := int(placeholders.sum().sum()):
        part.warn(f"{counted(count, 'value')} of 0.001 ppm or less taken as zero.")
        rows[gases] = rows[gases].mask(placeholders, 0.0)
    return rows


def _warn_of_shared_names(rows: pd.DataFrame, part: Part) -> None:
    """Many second samples on one day suggest that one name covers several tanks."""
    if "date" not in rows or "h2" not in rows or len(rows) < 10 or part.is_export:
        return
    drawn = (rows["source"] == "lab") & (rows["compartment"] == "main")
    samples = rows.loc[drawn, ["transformer", "date", "h2"]].dropna().drop_duplicates()
    second = int(samples.duplicated(["transformer", "date"]).sum())
    if second >= max(5, 0.2 * len(samples)):
        part.warn(
            f"{counted(second, 'row')} repeat a transformer and date with other values. If one "
            "name covers several units or tanks, map the column that tells them apart."
        )


def _sources(rows: pd.DataFrame, part: Part) -> pd.Series | str:
    if given := part.answer("source", SOURCES):
        return given
    if "source" in rows and rows["source"].notna().all():
        return rows["source"]
    if "date" not in rows or not len(rows):
        return "lab"
    monitored = _monitored(rows, part.answers.get("usual_source") == "monitor")
    if monitored.all():
        part.learned["usual_source"] = "monitor"
    found = pd.Series(np.array(["lab", "monitor"], object)[monitored * 1], rows.index, "str")
    return rows["source"].fillna(found) if "source" in rows else found


def _monitored(rows: pd.DataFrame, expected: bool) -> np.typing.NDArray[np.bool_]:
    """Whether each row's unit is read more often and more evenly than anyone draws samples."""
    units = pd.factorize(rows["transformer"], use_na_sentinel=False)[0]
    times = pd.DataFrame({"unit": units, "date": rows["date"].to_numpy()}).dropna()
    times = times.sort_values(["unit", "date"])
    if not expected and not (times["date"].diff().abs() <= 25 * _HOUR).any():
        return np.zeros(len(rows), bool)
    gap = counted_in(times["date"].diff().where(times["unit"].diff() == 0), _HOUR)
    gaps = gap.where(gap > 0).groupby(times["unit"])
    count, usual = gaps.count(), gaps.median()
    timed = (times["date"] != times["date"].dt.normalize()).groupby(times["unit"]).mean() >= 0.5
    even = gaps.max() <= 1.1 * gaps.min()
    monitor = (
        ((count >= 60) & (usual <= 25))
        | (timed & (count >= 20) & (usual <= 25))
        | (timed & (count >= 3) & (usual <= 12) & even)
        | (timed & expected & ~(usual > 25))
    )
    return np.isin(units, monitor.index[monitor])
