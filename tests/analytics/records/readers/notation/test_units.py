"""Every unit that is converted, with its worth from the units' definitions."""

import pytest
from scipy import constants

from analytics.records.readers.notation.units import units_for
from analytics.records.tables import TABLES
from tests.reading import Read

# The table, the column, what is written, and what that is in the column's own unit.
WORTH = [
    ("oil", "h2", "ppm", 12, 12),
    ("oil", "h2", "µL/L", 12, 12),
    ("oil", "h2", "ppb", 12_000, 12),
    ("oil", "h2", "mL/L", 0.012, 12),
    ("oil", "n2", "%", 6.5, 65_000),
    ("oil", "water", "mg/kg", 12, 12),
    ("oil", "water", "mg/L", 12, 12),
    ("oil", "furan", "ppb", 250, 250),
    ("oil", "furan", "µg/kg", 250, 250),
    ("oil", "furan", "µg/L", 250, 250),
    ("oil", "furan", "ppm", 0.25, 250),
    ("oil", "furan", "mg/kg", 0.25, 250),
    ("oil", "furan", "mg/L", 0.25, 250),
    ("oil", "bdv", "V", 55_000, 55),
    ("oil", "ift", "dyn/cm", 32, 32),
    ("oil", "ift", "N/m", 0.032, 32),
    ("oil", "dissipation", "pu", 0.004, 0.4),
    ("transformers", "mva", "kVA", 630, 0.63),
    ("transformers", "mva", "VA", 630_000, 0.63),
    ("transformers", "kv", "V", 11_000, 11),
    ("transformers", "impedance_percent", "pu", 0.12, 12),
    ("transformers", "top_oil_rise", "°C", 55, 55),
    ("vibration", "rms", "µm/s", 2500, 2.5),
    ("vibration", "rms", "cm/s", 0.25, 2.5),
    ("vibration", "rms", "m/s", 0.0025, 2.5),
    ("vibration", "rms", "in/s", 0.1, 2.54),
    ("loading", "load_pu", "%", 80, 0.8),
    ("loading", "top_oil", "°F", 140, 60),
    ("loading", "top_oil", "K", 333.15, 60),
]
BESIDE = {
    "oil": ("date;ch4", "2020-01-15;7"),
    "transformers": ("year", "1990"),
    "vibration": ("date;rmsd", "2020-01-15;7"),
    "loading": ("date;ambient", "2020-01-15;7"),
}


@pytest.mark.parametrize(("table", "column", "unit", "written", "worth"), WORTH)
def test_a_unit_in_the_header_is_converted(table, column, unit, written, worth):
    headers, cells = BESIDE[table]
    header = {"mva": "rated power", "kv": "rated voltage"}.get(column, column)
    text = f"transformer;{headers};{header} ({unit})\nT1;{cells};{written}\n"
    assert Read(text, {"decimal": "point"}).values(column, table) == [pytest.approx(worth)]


@pytest.mark.parametrize(
    ("cell", "value"), [("<5", 0), ("<=5", 0), ("≤5", 0), (">5", 5), (">=5", 5), ("≥5", 5)]
)
def test_below_detection_is_nothing_and_over_range_is_its_bound(cell, value):
    assert Read(f"transformer;date;h2;ch4\nT1;2020-01-15;{cell};7\n").values("h2") == [value]


@pytest.mark.parametrize(
    ("clock", "time"),
    [("12:30 AM", "00:30"), ("1:30 AM", "01:30"), ("12:30 PM", "12:30"), ("11:30 PM", "23:30")],
)
def test_the_twelve_hour_clock(clock, time):
    read = Read(f"transformer;date;h2\nT1;2020-01-15 {clock};7\n")
    assert read.values("date") == [f"2020-01-15 {time}:00"]


def test_lengths_and_times_are_scipys():
    year, seen = constants.Julian_year, set()
    size = {"m": 1, "km": constants.kilo, "ft": constants.foot, "miles": constants.mile}
    size |= {"years": year, "months": year / 12, "days": constants.day, "hours": constants.hour}
    for column in (c for table in TABLES.values() for c in table.columns if c.unit in size):
        for unit, factor in units_for(column).items():
            assert factor == pytest.approx(size[unit] / size[column.unit]), (column.name, unit)
            seen.add(unit)
    assert seen == set(size)


@pytest.mark.parametrize(("rows", "asked"), [(9, []), (10, ["column:h2"])])
def test_ten_gas_values_that_are_often_negative_are_asked_about(rows, asked):
    lines = [f"T1,2024-01-{n + 13},{(-1) ** n * (n + 2)},{n + 5}" for n in range(rows)]
    assert Read("\n".join(["transformer,date,h2,ch4", *lines])).questions == asked
