"""Gas limits. Each table has a row for each gas; concentrations are ppm and rates ppm a year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.fluids.profiles import FLUIDS, NON_MINERAL

Table = Mapping[str, Sequence[float]]

# IEEE C57.104-2019. Level columns: O₂/N₂ ≤ 0.2 and then > 0.2, each by age.
AGES = ("age unknown", "1–9 years", "10–30 years", "over 30 years")
TABLE_1: Table = {
    "h2": (80, 75, 75, 100, 40, 40, 40, 40),
    "ch4": (90, 45, 90, 110, 20, 20, 20, 20),
    "c2h6": (90, 30, 90, 150, 15, 15, 15, 15),
    "c2h4": (50, 20, 50, 90, 50, 25, 60, 60),
    "c2h2": (1, 1, 1, 1, 2, 2, 2, 2),
    "co": (900, 900, 900, 900, 500, 500, 500, 500),
    "co2": (9000, 5000, 10000, 10000, 5000, 3500, 5500, 5500),
}
TABLE_2: Table = {
    "h2": (200, 200, 200, 200, 90, 90, 90, 90),
    "ch4": (150, 100, 150, 200, 50, 60, 60, 30),
    "c2h6": (175, 70, 175, 250, 40, 30, 40, 40),
    "c2h4": (100, 40, 95, 175, 100, 80, 125, 125),
    "c2h2": (2, 2, 2, 4, 7, 7, 7, 7),
    "co": (1100, 1100, 1100, 1100, 600, 600, 600, 600),
    "co2": (12500, 7000, 14000, 14000, 7000, 5000, 8000, 8000),
}
# Rise since the previous sample: O₂/N₂ ≤ 0.2, > 0.2.
TABLE_3: Table = {
    "h2": (40, 25),
    "ch4": (30, 10),
    "c2h6": (25, 7),
    "c2h4": (20, 20),
    "c2h2": (0, 0),
    "co": (250, 175),
    "co2": (2500, 1750),
}
# Rate: O₂/N₂ ≤ 0.2 and then > 0.2, each over 4–9 and 10–24 months.
TABLE_4: Table = {
    "h2": (50, 20, 25, 10),
    "ch4": (15, 10, 4, 3),
    "c2h6": (15, 9, 3, 2),
    "c2h4": (10, 7, 7, 5),
    "c2h2": (0, 0, 0, 0),
    "co": (200, 100, 100, 80),
    "co2": (1750, 1000, 1000, 800),
}

CONDITIONS_2008: Table = {
    "h2": (100, 700, 1800),
    "ch4": (120, 400, 1000),
    "c2h6": (65, 100, 150),
    "c2h4": (50, 100, 200),
    "c2h2": (1, 9, 35),
    "co": (350, 570, 1400),
    "co2": (2500, 4000, 10000),
    "tdcg": (720, 1920, 4630),
}
"""By gas, the inclusive tops of Conditions 1 to 3 in ppm, after IEEE C57.104-2008 Table 1."""
ACETYLENE_1991 = (35, 50, 80)

# IEC 60599, the range of 90 % typical values: level from, to, and rate from, to.
IEC_TYPICAL: Table = {
    "h2": (50, 150, 35, 132),
    "ch4": (30, 130, 10, 120),
    "c2h6": (20, 90, 5, 90),
    "c2h4": (60, 280, 32, 146),
    "c2h2": (2, 20, 0, 4),
    "co": (400, 600, 260, 1060),
    "co2": (3800, 14000, 1700, 10000),
}
IEC_ACETYLENE_WITH_TAP_CHANGER = (60, 280, 21, 37)

# Ours: the level, and the rise over what is usual for the unit, that call for Investigate.
AMOUNTS: Table = {
    "h2": (1000, 150),
    "ch4": (400, 100),
    "c2h6": (1000, 200),
    "c2h4": (100, 30),
    "c2h2": (20, 3),
}

OXYGEN_RATIO = 0.2
# The shortest that 4 and 10 calendar months can be, and the longest that 24 can.
FOUR_MONTHS, TEN_MONTHS, TWO_YEARS = 120, 303, 731


def as_array(table: Table) -> Floats:
    """Gases × columns, in the order of STATUS_GASES."""
    return np.array([table[gas] for gas in STATUS_GASES], dtype=float)


@dataclass(frozen=True)
class Rules:
    """The limits in force, and our own choices where the standards are silent.

    Attributes
    ----------
    table_1, table_2 : Table, optional
        By gas, the 90th and 95th percentile levels in ppm: for O₂/N₂ ≤ 0.2 and then > 0.2, each for
        an age unknown, of 1–9, 10–30 and over 30 years.
    table_3 : Table, optional
        By gas, the rise since the sample before in ppm: for O₂/N₂ ≤ 0.2 and > 0.2.
    table_4 : Table, optional
        By gas, the rate in ppm a year: for O₂/N₂ ≤ 0.2 and then > 0.2, each over 4–9 and 10–24
        months.
    conditions : Table, optional
        By gas, the inclusive tops of Conditions 1 to 3, ppm.
    acetylene_floor : float, optional
        A smaller rise of acetylene, ppm, is noise. The standard counts any rise.
    acetylene_level, acetylene_rise : float, optional
        Acetylene above that level and up by that much calls for Act now, ppm.
    steady_percent : float, optional
        A rise within this share of the level, %, does not count against a stable history.
    rise_days : float, optional
        A rise stays in view this long, so that a prompt resample does not hide it.
    rebound_days, rebound_percent : float, optional
        For this many days after a degassing, gas up to this share of its earlier level, %, comes
        back from the paper.
    period_days : int, optional
        A monitor's rates come from medians over periods this long.
    by_status : bool, optional
        The verdict follows the IEEE status, and not the amounts of gas.
    amounts : Table, optional
        By gas, the level and the rise over what is usual that call for Investigate, ppm.
    fluid_limits : dict, optional
        By fluid other than mineral oil, and by gas, the top of the usual level, ppm.

    References
    ----------
    The tables are after IEEE C57.104-2019 and the conditions after IEEE C57.104-2008; the rest is
    ours.
    """

    table_1: Table = field(default_factory=lambda: TABLE_1)
    table_2: Table = field(default_factory=lambda: TABLE_2)
    table_3: Table = field(default_factory=lambda: TABLE_3)
    table_4: Table = field(default_factory=lambda: TABLE_4)
    conditions: Table = field(default_factory=lambda: CONDITIONS_2008)
    acetylene_floor: float = 0.5
    acetylene_level: float = 7
    acetylene_rise: float = 5
    steady_percent: float = 5
    rise_days: float = 30
    rebound_days: float = 180
    rebound_percent: float = 25
    period_days: int = 30
    by_status: bool = False
    amounts: Table = field(default_factory=lambda: AMOUNTS)
    fluid_limits: Mapping[str, Mapping[str, float]] = field(
        default_factory=lambda: {name: FLUIDS[name].gas_limits for name in NON_MINERAL}
    )

    @property
    def floors(self) -> Floats:
        return np.where(np.array(STATUS_GASES) == "c2h2", self.acetylene_floor, 0.0)


@dataclass(frozen=True)
class Limits:
    """The columns of the 2019 tables that apply to each unit: arrays of units × gases."""

    low_oxygen: Flags
    age_column: Integers
    typical: Floats
    high: Floats
    delta: Floats
    short_rate: Floats
    long_rate: Floats

    def rate(self, span_days: Floats) -> Floats:
        return np.where(span_days < TEN_MONTHS, self.short_rate, self.long_rate)


def applicable_limits(low_oxygen: Flags, age: Floats, rules: Rules) -> Limits:
    """Choose each unit's columns by its O₂/N₂ section and its age in years (NaN: unknown)."""
    section = np.where(low_oxygen, 0, 1)
    by_age = np.select([age < 10, age <= 30, age > 30], [1, 2, 3], default=0)
    rates = as_array(rules.table_4).T
    return Limits(
        low_oxygen=low_oxygen,
        age_column=by_age,
        typical=as_array(rules.table_1).T[4 * section + by_age],
        high=as_array(rules.table_2).T[4 * section + by_age],
        delta=np.maximum(as_array(rules.table_3).T[section], rules.floors),
        short_rate=rates[2 * section],
        long_rate=rates[2 * section + 1],
    )
