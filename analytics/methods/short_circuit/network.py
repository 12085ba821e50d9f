"""A network as arrays, and the IEC 60909 corrections of its impedances."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analytics.errors import UserError
from analytics.methods.arrays import Complexes, Floats, Integers

C_MAX = 1.1
"""IEC 60909 voltage factor for maximum currents (at or below 1 kV: with a +10 % tolerance)."""

_VECTOR_GROUP = re.compile(r"(YN|Y|D|ZN|Z)(yn|y|d|zn|z)(\d+)")
_CAN_BE_OUT = ("lines", "transformers", "generators", "grids")


def transformer_correction(reactance_pu: Floats) -> Floats:
    """K_T = 0.95·c / (1 + 0.6·x_T), with c = 1.1.

    Parameters
    ----------
    reactance_pu : ndarray
        x_T, per unit of the transformer's own rating.

    Returns
    -------
    ndarray
        The factor on its impedance.

    References
    ----------
    After IEC 60909-0.
    """
    return 0.95 * C_MAX / (1 + 0.6 * reactance_pu)


def generator_correction(reactance_pu: Floats, cos_phi: Floats, un_over_ur: Floats) -> Floats:
    """K_G = (U_n / U_rG)·c / (1 + x″d·sin φ), with c = 1.1.

    Parameters
    ----------
    reactance_pu : ndarray
        x″d, per unit of the generator's own rating.
    cos_phi : ndarray
        Rated power factor.
    un_over_ur : ndarray
        The bus's nominal voltage over the generator's rated voltage.

    Returns
    -------
    ndarray
        The factor on its impedance.

    References
    ----------
    After IEC 60909-0.
    """
    return un_over_ur * C_MAX / (1 + reactance_pu * np.sqrt(1 - cos_phi**2))


def split_vector_group(group: str) -> tuple[str, str, int]:
    """Both windings in upper case, and the clock number: "Dyn5" gives ("D", "YN", 5)."""
    match = _VECTOR_GROUP.fullmatch(group)
    if match is None:
        raise UserError(f"'{group}' is not a vector group such as YNd1 or Dyn5.")
    return match[1], match[2].upper(), int(match[3]) % 12


@dataclass(frozen=True)
class Network:
    """A network, as arrays.

    Attributes
    ----------
    tables : dict
        The rows of "buses", "lines", "transformers", "generators" and "grids", complete and
        checked, with the keys and units of a network file.

    References
    ----------
    The model is that of IEC 60909, with the outage rates of Flores, Mombello, Jardini and Rattá,
    2009.
    """

    tables: Mapping[str, Sequence[Mapping[str, Any]]]

    def names(self, table: str) -> list[str]:
        """The names in one table.

        Parameters
        ----------
        table : str
            Such as "buses".

        Returns
        -------
        list
            In the order of its rows.
        """
        return [row["name"] for row in self.tables[table]]

    def numbers(self, table: str, column: str) -> Floats:
        """One column of a table.

        Parameters
        ----------
        table : str
            Such as "lines".
        column : str
            Such as "length_km".

        Returns
        -------
        ndarray
            In the column's unit; a value that is left out is NaN.
        """
        return np.array([row.get(column) for row in self.tables[table]], dtype=float)

    def buses(self, table: str, *columns: str) -> Integers:
        """The buses that a table's rows are joined to.

        Parameters
        ----------
        table : str
            Such as "lines".
        columns : str
            Those that name a bus, such as "from" and "to".

        Returns
        -------
        ndarray of int
            Positions in the table of buses, shape (columns, rows).
        """
        position = {name: index for index, name in enumerate(self.names("buses"))}
        rows = self.tables[table]
        return np.array([[position[row[key]] for row in rows] for key in columns], dtype=np.intp)

    @cached_property
    def kv(self) -> Floats:
        return self.numbers("buses", "kv")

    @cached_property
    def line_ends(self) -> Integers:
        return self.buses("lines", "from", "to")

    @cached_property
    def transformer_ends(self) -> Integers:
        return self.buses("transformers", "hv", "lv")

    @cached_property
    def source_buses(self) -> Integers:
        """Generators first, then grid infeeds."""
        return np.concatenate([self.buses(table, "bus")[0] for table in ("generators", "grids")])

    @cached_property
    def line_ohms(self) -> Complexes:
        """Whole-line impedance in the positive and the zero sequence, shaped (2, lines)."""
        per_km = [
            self.numbers("lines", f"r{zero}_ohm_per_km")
            + 1j * self.numbers("lines", f"x{zero}_ohm_per_km")
            for zero in ("", "0")
        ]
        return np.array(per_km * self.numbers("lines", "length_km"), dtype=complex)

    @cached_property
    def rated_amperes(self) -> Floats:
        """Rated current on the high- and the low-voltage side, shaped (2, transformers)."""
        kv = np.array([self.numbers("transformers", side) for side in ("hv_kv", "lv_kv")])
        return np.asarray(1000 * self.numbers("transformers", "mva") / (np.sqrt(3) * kv))

    @cached_property
    def unavailability(self) -> Floats:
        """λ/(λ + μ) of every line, transformer, generator and grid infeed, in that order."""
        failures, repairs = (
            np.concatenate([self.numbers(table, rate) for table in _CAN_BE_OUT])
            for rate in ("failures_per_year", "repairs_per_year")
        )
        return np.asarray(failures / (failures + repairs))

    @cached_property
    def bus_angles(self) -> Floats:
        """Each bus's positive-sequence angle (radians) that the vector groups give at no load."""
        lags = [0] * len(self.tables["lines"])
        lags += [split_vector_group(row["vector_group"])[2] for row in self.tables["transformers"]]
        labels = [f"Line {name}" for name in self.names("lines")]
        labels += [f"Transformer {name}" for name in self.names("transformers")]
        ends = np.hstack([self.line_ends, self.transformer_ends]).T.tolist()
        return -np.pi / 6 * _clock_hours(len(self.kv), list(zip(ends, lags, labels, strict=True)))


def _clock_hours(buses: int, branches: list[tuple[list[int], int, str]]) -> Floats:
    """Joins buses branch by branch, lines first, so that a bad loop is blamed on a transformer."""
    group, hours = np.arange(buses), np.zeros(buses)
    for (start, end), lag, label in branches:
        error = (hours[start] + lag - hours[end]) % 12
        if group[start] != group[end]:
            joined = group == group[end]
            hours[joined] += error
            group[joined] = group[start]
        elif error:
            raise UserError(
                f"{label} closes a loop whose phase shifts differ by "
                f"{30 * min(error, 12 - error):.0f}°. Check the vector groups of the transformers "
                "that work in parallel with it."
            )
    return hours % 12
