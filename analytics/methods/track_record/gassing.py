"""Which units can be judged at a past date, and which of them went on gassing."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats
from analytics.methods.checks import header, require_any
from analytics.methods.dga.gases import ENERGY, HYDROCARBONS, checked, column, matrix

YEARS_BEFORE, YEARS_AFTER = 2, 3
"""A unit counts at a cut with a sample in the years before it and two in the years after."""

LEAST_ENERGY_RISE = 0.5
"""kJ/kL."""
LEAST_ACETYLENE_RISE = 10.0
"""ppm."""
LEAST_GROWTH = 0.3

# A rise of exactly the limit must not be lost to binary fractions.
_SLACK = 1e-9
_LEAST_YEARS_FOLLOWED = 2
_MOST_CUTS = 30


def energy_intensity(gases: pd.DataFrame) -> Floats:
    """The energy that it took to make the hydrocarbons in a volume of oil.

    Parameters
    ----------
    gases : DataFrame
        Columns `ch4`, `c2h6`, `c2h4` and `c2h2`, in ppm. A blank counts as 0.

    Returns
    -------
    ndarray
        Normalized energy intensity (NEI), in kJ/kL.

    References
    ----------
    Jakob and Dukarm, "Thermodynamic estimation of transformer fault severity", IEEE Transactions on
    Power Delivery, 2015.
    """
    ppm = np.nan_to_num(matrix(checked(gases, HYDROCARBONS), HYDROCARBONS))
    return np.asarray((ppm * [ENERGY[gas] for gas in HYDROCARBONS]).sum(axis=1))


def year_ends(dates: pd.Series) -> list[pd.Timestamp]:
    """The last moment of each year that the record outlasts by two years; the latest 30.

    Soon after a cut only the units under suspicion have been sampled twice, so a younger cut
    would be scored on those alone.

    Parameters
    ----------
    dates : Series
        Of all samples.

    Returns
    -------
    list
        Timestamps, ascending.

    References
    ----------
    Ours.
    """
    if dates.empty:
        return []
    years = range(dates.min().year, dates.max().year - _LEAST_YEARS_FOLLOWED + 1)
    ends = [pd.Timestamp(year, 12, 31, 23, 59, 59, 999_999) for year in years]
    followed = dates.max() - pd.DateOffset(years=_LEAST_YEARS_FOLLOWED)
    return [end for end in ends if end.normalize() <= followed][-_MOST_CUTS:]


def later_gassing(samples: pd.DataFrame, cuts: Iterable[pd.Timestamp]) -> pd.DataFrame:
    """What became of each unit that can be judged at each cut.

    A unit went on gassing if two successive samples of the three years after the cut both show,
    over its last sample up to the cut, energy intensity up by 0.5 kJ/kL and by 30 %, or acetylene
    up by 10 ppm and by 30 %. A blank counts as 0.

    Parameters
    ----------
    samples : DataFrame
        `transformer`, `date` and the four hydrocarbons in ppm, in any order of rows.
    cuts : iterable
        Timestamps. A sample at the very moment of a cut is before it.

    Returns
    -------
    DataFrame
        A row for each unit and cut: `transformer`, `cut`, `gassed`, and the last sample's `energy`
        (kJ/kL) and `c2h2` (ppm). Where it gassed, `seen`, `energy_seen` and `c2h2_seen` are of the
        first of the two samples.

    References
    ----------
    The rule is ours.
    """
    for name in ("transformer", "date"):
        require_any(samples, [name])
    who, when = header(samples, "transformer"), header(samples, "date")
    rows = samples.sort_values([who, when], kind="stable")
    unit, names = pd.factorize(rows[who])
    date = rows[when].to_numpy(dtype="datetime64[us]")
    energy, c2h2 = energy_intensity(rows), column(rows, "c2h2")
    parts = [np.empty((2, 0), dtype=int)]
    moments: list[pd.Timestamp] = []
    for cut in cuts:
        start, end = (cut + pd.DateOffset(years=years) for years in (-YEARS_BEFORE, YEARS_AFTER))
        before = np.flatnonzero((date > start) & (date <= cut))
        last = np.full(len(names), -1)
        np.maximum.at(last, unit[before], before)
        after = np.flatnonzero((date > cut) & (date <= end) & (last[unit] >= 0))
        base = last[unit[after]]
        up = _risen(energy[base], energy[after], LEAST_ENERGY_RISE)
        up |= _risen(c2h2[base], c2h2[after], LEAST_ACETYLENE_RISE)
        twice = after[:-1][up[:-1] & up[1:] & (base[:-1] == base[1:])]
        first = np.full(len(names), len(date))
        np.minimum.at(first, unit[twice], twice)
        counts = np.bincount(unit[after], minlength=len(names)) >= 2
        parts.append(np.stack([last[counts], first[counts]]))
        moments += [cut] * int(counts.sum())
    last, first = np.concatenate(parts, axis=1)
    return pd.DataFrame(
        {
            "transformer": names[unit[last]],
            "cut": pd.DatetimeIndex(moments).as_unit("us"),
            "gassed": first < len(date),
            "energy": energy[last],
            "c2h2": c2h2[last],
            "seen": np.append(date, np.datetime64("NaT", "us"))[first],
            "energy_seen": np.append(energy, np.nan)[first],
            "c2h2_seen": np.append(c2h2, np.nan)[first],
        }
    )


def _risen(before: Floats, after: Floats, least: float) -> Flags:
    before, after = np.nan_to_num(before), np.nan_to_num(after)
    return np.asarray(after - before + _SLACK >= np.maximum(least, LEAST_GROWTH * before))
