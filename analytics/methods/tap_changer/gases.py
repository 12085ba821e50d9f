"""Switching in oil makes acetylene, hot contacts ethylene, and a vacuum switch neither."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.methods.arrays import Flags, Floats, Integers, Labels
from analytics.methods.checks import PURE_GAS_PPM, possible
from analytics.methods.dga.triangles import duval_triangle

GASES = ("ch4", "c2h6", "c2h4", "c2h2")
NORMAL, WATCH, INVESTIGATE, ACT_NOW = 1, 2, 3, 4


@dataclass(frozen=True)
class TapLimits:
    """The figures of the rules. A value on a limit passes, unless it is a least value.

    Attributes
    ----------
    least_ethylene, act_ethylene : float
        The C₂H₄, ppm, from which the ratio counts at all, and from which it may mean Act now.
    watch_ratio, investigate_ratio, act_ratio : float
        Of C₂H₄/C₂H₂, for a switch that arcs in oil and for a selector.
    vacuum_ch4, vacuum_c2h6, vacuum_c2h4, vacuum_c2h2 : float
        Alert levels of a vacuum type, ppm.
    vacuum_step : float
        The least rise of its C₂H₂ that counts, ppm.
    vacuum_arcing : float
        The C₂H₂, ppm, above which a doubling means Investigate.

    References
    ----------
    The alert levels and the ratios 2.5 and 9 are after norm files for Delta-X's TOA program (one
    source). The other figures are ours.
    """

    least_ethylene: float = 100
    act_ethylene: float = 1000
    watch_ratio: float = 1
    investigate_ratio: float = 2.5
    act_ratio: float = 9
    vacuum_ch4: float = 100
    vacuum_c2h6: float = 50
    vacuum_c2h4: float = 200
    vacuum_c2h2: float = 5
    vacuum_step: float = 5
    vacuum_arcing: float = 50


def coking_ratio(c2h4: ArrayLike, c2h2: ArrayLike) -> Floats:
    """R = C₂H₄ / C₂H₂: the gas of heat over the gas of switching.

    Parameters
    ----------
    c2h4, c2h2 : array_like
        Ethylene and acetylene, ppm.

    Returns
    -------
    ndarray
        Infinite where acetylene is 0; NaN where either is missing.

    References
    ----------
    After IEEE C57.139.

    Examples
    --------
    >>> coking_ratio([3000, 8], [600, 0]).tolist()
    [5.0, inf]
    """
    heat, arcs = np.broadcast_arrays(_ppm("c2h4", c2h4), _ppm("c2h2", c2h2))
    ratio = np.where(np.isnan(heat), np.nan, np.inf)
    np.divide(heat, arcs, out=ratio, where=arcs != 0)
    return ratio


def rules_for(kind: ArrayLike, compartment: ArrayLike = "ltc") -> Labels:
    """Which rules a compartment is held to. A selector's are the same in every kind.

    Parameters
    ----------
    kind : array_like of str
        The tap changer's: "arcing" or "vacuum". Anything else is not known.
    compartment : array_like of str, optional
        "ltc", "diverter" or "selector".

    Returns
    -------
    ndarray of str
        "arcing", "vacuum", "selector" or "unknown".

    References
    ----------
    After IEEE C57.139, which sorts tap changers by design before it reads their gases.
    """
    kinds = np.atleast_1d(np.asarray(kind, dtype=object))
    known = np.where((kinds == "arcing") | (kinds == "vacuum"), kinds, "unknown")
    return np.where(np.asarray(compartment, dtype=object) == "selector", "selector", known)


def judge_gases(
    samples: pd.DataFrame,
    rules: ArrayLike,
    previous: ArrayLike | None = None,
    limits: TapLimits | None = None,
) -> pd.DataFrame:
    """The verdict on each sample. Acetylene alone never counts against a switch that arcs.

    Parameters
    ----------
    samples : DataFrame
        `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm. Any may be missing.
    rules : array_like of str
        For each sample or for all, as `rules_for` gives them.
    previous : array_like of int, optional
        The position of the compartment's sample before each, with no oil change between; else -1.
        By default every sample is a first one.
    limits : TapLimits, optional
        Figures other than the defaults.

    Returns
    -------
    DataFrame
        `level` (1 Normal, 2 Watch, 3 Investigate, 4 Act now; 0 if a gas that it needs is missing);
        `gas`, which fired a rule, or ""; `before`, that gas in the previous sample; `ratio`; and
        for the arcing kind only `zone`, of Duval Triangle 2, and `fault`: the zone, once a rule
        has fired.

    References
    ----------
    The rules are ours, on the figures of `TapLimits`.

    Examples
    --------
    >>> coked = pd.DataFrame({"ch4": [900], "c2h4": [3000], "c2h2": [600]})
    >>> judge_gases(coked, "arcing").loc[0, ["level", "fault"]].tolist()
    [np.int64(3), 'T3']
    """
    limits, given = limits or TapLimits(), samples.reindex(columns=GASES)
    now = {gas: _ppm(gas, given[gas]) for gas in GASES}
    kind = np.broadcast_to(np.asarray(rules, dtype=object), len(given))
    earlier = np.broadcast_to(np.asarray(-1 if previous is None else previous, int), len(given))
    before = {gas: np.where(earlier >= 0, ppm[earlier], np.nan) for gas, ppm in now.items()}

    level = _by_ratio(now, before, limits)
    level = np.where(kind == "unknown", np.choose(level, [0, 1, 1, WATCH, WATCH]), level)
    gas = np.where(level > NORMAL, "c2h4", "")
    in_vacuum, its_gas = _by_level(now, before, limits)
    level, gas = (
        np.where(kind == "vacuum", in_vacuum, level),
        np.where(kind == "vacuum", its_gas, gas),
    )
    zone = pd.Series(duval_triangle(now, 2)).astype("str").where(kind == "arcing")
    found = {
        "level": level,
        "gas": gas,
        "before": np.select([gas == name for name in GASES], list(before.values()), np.nan),
        "ratio": coking_ratio(now["c2h4"], now["c2h2"]),
        "zone": zone,
        "fault": zone.where((level > NORMAL) & (zone != "N")),
    }
    return pd.DataFrame(found).set_axis(samples.index)


def may_be_leak(h2: ArrayLike, c2h2: ArrayLike, kind: ArrayLike = "") -> Flags:
    """Whether a main tank's gas may be the tap changer's. An old arc looks the same.

    Parameters
    ----------
    h2, c2h2 : array_like
        Hydrogen and acetylene in the main tank, ppm.
    kind : array_like of str, optional
        The tap changer's kind. "none" and "vacuum" rule it out.

    Returns
    -------
    ndarray of bool
        True from 10 ppm of C₂H₂, where C₂H₂/H₂ is over 2. It must never lower a verdict.

    References
    ----------
    After IEC 60599 (2 to 3) and IEEE C57.104-2019, D.9.2 (3). The 10 ppm are ours.
    """
    arcs, kinds = _ppm("c2h2", c2h2), np.asarray(kind, dtype=object)
    may_arc = (kinds != "none") & (kinds != "vacuum")
    return np.asarray((arcs >= 10) & (arcs > 2 * _ppm("h2", h2)) & may_arc)


def _ppm(name: str, values: ArrayLike) -> Floats:
    return np.atleast_1d(possible(name, values, high=PURE_GAS_PPM))


def _by_ratio(now: dict[str, Floats], before: dict[str, Floats], limits: TapLimits) -> Integers:
    ethylene, ratio = now["c2h4"], coking_ratio(now["c2h4"], now["c2h2"])
    enough = ethylene >= limits.least_ethylene
    twice = np.minimum(ratio, coking_ratio(before["c2h4"], before["c2h2"])) > limits.act_ratio
    levels = {
        ACT_NOW: twice & (ethylene >= limits.act_ethylene) & (ethylene > before["c2h4"]),
        INVESTIGATE: enough & (ratio > limits.investigate_ratio),
        WATCH: enough & (ratio > limits.watch_ratio),
        NORMAL: ~np.isnan(ratio),
    }
    return np.select(list(levels.values()), list(levels))


def _by_level(
    now: dict[str, Floats], before: dict[str, Floats], limits: TapLimits
) -> tuple[Integers, Labels]:
    ethylene, arcs, earlier = now["c2h4"], now["c2h2"], before["c2h2"]
    hot = ethylene > limits.vacuum_c2h4
    # 10.2 - 5.2 falls short of 5 in binary.
    new = np.isnan(earlier) | (np.round(arcs - earlier, 9) >= limits.vacuum_step)
    rules = (
        (INVESTIGATE, "c2h2", (arcs > limits.vacuum_arcing) & (arcs >= 2 * earlier)),
        (INVESTIGATE, "c2h4", hot & (ethylene > before["c2h4"])),
        (WATCH, "c2h2", (arcs > limits.vacuum_c2h2) & new),
        (WATCH, "c2h4", hot),
        (WATCH, "ch4", now["ch4"] > limits.vacuum_ch4),
        (WATCH, "c2h6", now["c2h6"] > limits.vacuum_c2h6),
        (NORMAL, "", ~np.isnan(ethylene + arcs)),
    )
    levels, gases, holds = zip(*rules, strict=True)
    return np.select(holds, levels), np.select(holds, gases, "")
