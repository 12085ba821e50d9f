"""The vocabulary of dissolved-gas analysis. Every concentration is in ppm (µL/L)."""

from typing import Any, Protocol

import numpy as np

from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.checks import PURE_GAS_PPM, header, possible, require_any

FAULT_GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2")
"""The order of the five in every array: h2, ch4, c2h6, c2h4, c2h2."""
HYDROCARBONS = FAULT_GASES[1:]
COMBUSTIBLE_GASES = (*FAULT_GASES, "co")
STATUS_GASES = (*COMBUSTIBLE_GASES, "co2")

ENERGY = {
    "ch4": 77.7 / 22_400,
    "c2h6": 93.5 / 22_400,
    "c2h4": 104.1 / 22_400,
    "c2h2": 278.3 / 22_400,
}
"""What 1 ppm adds to the normalized energy intensity of Jakob and Dukarm, kJ/kL."""

FORMULAS = {
    "h2": "H₂",
    "ch4": "CH₄",
    "c2h6": "C₂H₆",
    "c2h4": "C₂H₄",
    "c2h2": "C₂H₂",
    "co": "CO",
    "co2": "CO₂",
    "o2": "O₂",
    "n2": "N₂",
    "tdcg": "TDCG",
}
NAMES = {
    "h2": "Hydrogen",
    "ch4": "Methane",
    "c2h6": "Ethane",
    "c2h4": "Ethylene",
    "c2h2": "Acetylene",
    "co": "Carbon monoxide",
    "co2": "Carbon dioxide",
    "o2": "Oxygen",
    "n2": "Nitrogen",
    "tdcg": "Total combustible gas",
}
FAULTS = {
    "PD": "partial discharge",
    "D1": "low-energy discharge",
    "D2": "arcing",
    "DT": "thermal and electrical fault",
    "T1": "thermal fault below 300 °C",
    "T2": "thermal fault of 300–700 °C",
    "T3": "thermal fault above 700 °C",
    "T3-H": "thermal fault above 700 °C, in oil only",
    "S": "stray gassing",
    "O": "overheating below 250 °C",
    "C": "possible paper carbonisation",
    "ND": "not determined",
    "D": "discharge",
    "T": "thermal fault",
    "D1/D2": "discharge of low or high energy",
    "N": "normal",
}
"""What each code of a fault or zone means."""


class Gases(Protocol):
    """Samples by gas name: a DataFrame, or a dict of numbers or arrays. NaN is "not measured"."""

    def __getitem__(self, name: str, /) -> Any: ...
    def __contains__(self, name: object, /) -> bool: ...


class Checked(dict[str, Floats]):
    """Gases that `checked` has passed, or that a method has worked out from such."""


def checked(gases: Gases, names: tuple[str, ...]) -> Gases:
    """The gases `names`, as a public method takes them: one at least is there, and all can be."""
    if isinstance(gases, Checked):
        return gases
    require_any(gases, names)
    keys = {name: key for name in names if (key := header(gases, name)) is not None}
    found = {name: possible(key, gases[key], high=PURE_GAS_PPM) for name, key in keys.items()}
    return Checked(found or dict.fromkeys(names, np.empty(0)))


def column(gases: Gases, name: str) -> Floats:
    """One gas as an array; all NaN where the samples have no such column."""
    if (key := header(gases, name)) is not None:
        return np.atleast_1d(np.asarray(gases[key], dtype=float))
    known = next(filter(None, (header(gases, gas) for gas in FORMULAS)), None)
    return np.full(1 if known is None else np.size(gases[known]), np.nan)


def matrix(gases: Gases, names: tuple[str, ...]) -> Floats:
    """The named gases as an array of samples × gases."""
    return np.column_stack([column(gases, name) for name in names])


def ratio(gases: Gases, top: str, bottom: str) -> Floats:
    """`top` / `bottom`. Positive / 0 is infinite; 0 / 0 is NaN and so fails every test.

    Only binary noise is removed, so that 0.3 / 3 lies on the limit 0.1 and not under it.
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.round(column(gases, top) / column(gases, bottom), 12)


def total(values: Floats) -> Floats:
    """Sum over the last axis of what was measured; NaN where nothing was."""
    return np.where(np.isnan(values).all(axis=-1), np.nan, np.nansum(values, axis=-1))


def tdcg(gases: Gases) -> Floats:
    """Total dissolved combustible gas: the five fault gases and CO, without CO₂.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4`, `c2h2` and `co`, ppm.

    Returns
    -------
    ndarray
        ppm. A lower bound if a gas is missing; NaN if all are.

    References
    ----------
    After IEEE C57.104-2008, Table 1.
    """
    return total(matrix(checked(gases, COMBUSTIBLE_GASES), COMBUSTIBLE_GASES))


def gas_formed(gases: Gases, baseline: Gases) -> dict[str, Floats]:
    """The gas formed since a baseline sample. A gas that fell counts as none formed.

    Parameters
    ----------
    gases, baseline : DataFrame or dict
        The five fault gases, `co` and `co2`, ppm: now, and in the earlier sample.

    Returns
    -------
    dict
        ppm by gas, which any method of diagnosis takes; NaN where either sample lacks the gas.

    References
    ----------
    Ours.
    """
    gases, baseline = checked(gases, STATUS_GASES), checked(baseline, STATUS_GASES)
    return {
        gas: np.maximum(column(gases, gas) - column(baseline, gas), 0.0) for gas in STATUS_GASES
    }


def first_match(rules: dict[str, Flags]) -> Labels:
    """The name of the first rule that holds for each sample; None where none does."""
    names = np.array([*rules, None], dtype=object)
    return np.take(names, np.select(list(rules.values()), list(range(len(rules))), default=-1))
