"""The tables that users import and export."""

from dataclasses import replace
from typing import Any

from analytics.records.aliases import LateAliases
from analytics.records.columns import Column, Table
from analytics.records.condition_columns import CONDITION_COLUMNS
from analytics.records.electrical import (
    BUSHING_TYPES,
    TEST_UNITS,
    UNITS,
    objection_to_bushing,
    objection_to_test,
)

FAULT_GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2")
GASES = (*FAULT_GASES, "co", "co2", "o2", "n2")
HOT_DISSIPATION = {"90": "dissipation_90", "100": "dissipation_100"}
"""By the test's temperature in °C. Hot oil reads far higher, and no result converts."""
OIL_TESTS = (
    *("water", "bdv", "acidity", "ift", "colour", "dissipation"),
    *HOT_DISSIPATION.values(),
    *("furan", "dp"),
)
FLUIDS = ("mineral", "natural ester", "sunflower ester", "synthetic ester", "silicone", "other")
NOT_STATED = "not stated"
BDV_METHODS = ("IEC 60156", "D1816 2 mm", "D1816 1 mm", "D877")
TAP_CHANGERS = ("none", "arcing", "vacuum")
TAP_COMPARTMENTS = ("ltc", "diverter", "selector")
"""The compartments of a tap changer. "ltc" is its only one, or one that was not told apart."""
FREE_TEXT = ("text", "remarks", "sample_remarks", "own_fields", "conclusion")
"""Columns of prose, which is kept as written, however long."""
PACKED = ("qualifiers", "own_fields")
"""Columns of JSON. Files and forms show what they hold, and never the columns themselves."""

_TRANSFORMER = Column("transformer", "Transformer", "text", required=True)
_DATE = Column("date", "Date", "date", required=True)


def _table(
    name: str, label: str, columns: tuple[Column, ...], key: tuple[str, ...], **more: Any
) -> Table:
    named = tuple(replace(column, aliases=LateAliases(name, column.name)) for column in columns)
    return Table(name, label, named, key, **more)


def _gas(name: str, label: str) -> Column:
    return Column(name, label, unit="ppm", low=0, high=1_000_000)


_FAULT_GASES = (
    _gas("h2", "Hydrogen"),
    _gas("ch4", "Methane"),
    _gas("c2h6", "Ethane"),
    _gas("c2h4", "Ethylene"),
    _gas("c2h2", "Acetylene"),
)

TRANSFORMERS = _table(
    "transformers",
    "Transformer register",
    (
        _TRANSFORMER,
        Column("fleet", "Fleet", "text"),
        Column("site", "Site", "text"),
        Column("manufacturer", "Manufacturer", "text"),
        Column("year", "Year built", "integer", low=1880, high=2100),
        Column("mva", "Rated power", unit="MVA", low=0.001, high=3000),
        Column("kv", "Highest voltage", unit="kV", low=0.1, high=1300),
        Column("cooling", "Cooling", "text"),
        Column("paper", "Paper", "choice", choices=("plain", "upgraded")),
        Column("fluid", "Fluid", "choice", choices=FLUIDS),
        Column("mains_hz", "Mains frequency", unit="Hz", low=16, high=60),
        Column("impedance_percent", "Impedance", unit="%", low=0.1, high=60),
        Column("importance", "Importance", low=1, high=10),
        Column("status", "Status", "choice", choices=("in service", "retired")),
        Column("serial", "Serial number", "text"),
        Column("top_oil_rise", "Rated top-oil rise", unit="K", low=1, high=100),
        Column("hot_spot_rise", "Rated hot-spot rise over top oil", unit="K", low=1, high=80),
        Column("loss_ratio", "Load loss over no-load loss", low=0.1, high=100),
        Column("withstand_pu", "Withstand current", unit="pu", low=1, high=100),
        Column("local_name", "Name on site", "text", since=3),
        Column("region", "Region", "text", since=3),
        Column("remarks", "Remarks", "text", since=3),
        # JSON such as {"Cost centre": "4711"}: see `own_fields`.
        Column("own_fields", "Own fields", "text", since=3),
        Column("tap_changer", "Tap changer kind", "choice", choices=TAP_CHANGERS, since=3),
        *CONDITION_COLUMNS,
    ),
    key=("transformer",),
)

OIL = _table(
    "oil",
    "Oil samples",
    (
        _TRANSFORMER,
        _DATE,
        Column(
            "compartment",
            "Compartment",
            "choice",
            choices=("main", *TAP_COMPARTMENTS, "other", "bushing"),
            default="main",
        ),
        Column("source", "Source", "choice", choices=("lab", "monitor"), default="lab"),
        Column("excluded", "Excluded", "flag", default=False),
        *_FAULT_GASES,
        _gas("co", "Carbon monoxide"),
        _gas("co2", "Carbon dioxide"),
        _gas("o2", "Oxygen"),
        _gas("n2", "Nitrogen"),
        Column("water", "Water", unit="ppm", low=0, high=10_000),
        Column("bdv", "Breakdown voltage", unit="kV", low=0, high=150),
        Column("acidity", "Acidity", unit="mg KOH/g", low=0, high=10),
        Column("ift", "Interfacial tension", unit="mN/m", low=0, high=80),
        Column("colour", "Colour", low=0, high=8),
        Column("dissipation", "Dissipation factor", unit="%", low=0, high=100),
        Column("furan", "Furan (2-FAL)", unit="ppb", low=0, high=200_000),
        Column("dp", "Degree of polymerisation", low=50, high=2000),
        Column("baseline", "Baseline", "flag", default=False),
        Column("sample_id", "Sample number", "text"),
        # JSON such as {"h2": "<5", "co": ">50000"}: cells below detection or over range, as typed.
        Column("qualifiers", "Values as typed", "text"),
        Column("oil_temperature", "Oil temperature", unit="°C", low=-70, high=200, since=3),
        Column("bdv_method", "Breakdown test method", "choice", choices=BDV_METHODS, since=3),
        # Which of several like compartments, such as "2", "A" or "H1". Each is its own series.
        Column("compartment_label", "Compartment label", "text", since=3),
        Column("sample_remarks", "Sample remarks", "text", since=3),
        *(
            Column(name, f"Dissipation factor at {celsius} °C", unit="%", low=0, high=1000, since=3)
            for celsius, name in HOT_DISSIPATION.items()
        ),
        # A file's plain "tan δ" is often from a hot test. Missing means 25 °C.
        Column(
            "dissipation_basis",
            "Dissipation basis",
            "choice",
            choices=("25 °C", NOT_STATED),
            since=3,
        ),
    ),
    key=("transformer", "date", "compartment", "source"),
    noun="oil sample",
    repeatable=True,
)

VIBRATION = _table(
    "vibration",
    "Vibration surveys",
    (
        _TRANSFORMER,
        _DATE,
        Column("rms", "RMS", unit="mm/s", low=0, high=10_000),
        Column("rmsd", "RMSD", unit="mm/s", low=0, high=10_000),
    ),
    key=("transformer", "date"),
    noun="vibration survey",
    repeatable=True,
)

BUSHINGS = _table(
    "bushings",
    "Bushing tests",
    (
        _TRANSFORMER,
        _DATE,
        Column("bushing", "Bushing", "text", required=True),
        # Leakage over a dirty shed can make it negative: a bad test, which the verdict says.
        Column("power_factor", "Power factor at 20 °C", unit="%", low=-10, high=100),
        Column("capacitance", "Capacitance", unit="pF", low=1, high=100_000),
        Column("type", "Insulation type", "choice", choices=BUSHING_TYPES),
        Column("nameplate_power_factor", "Nameplate power factor", unit="%", low=0, high=10),
        Column("nameplate_capacitance", "Nameplate capacitance", unit="pF", low=1, high=100_000),
        Column("bushing_serial", "Bushing serial number", "text"),
    ),
    key=("transformer", "date", "bushing"),
    noun="bushing test",
    objection=objection_to_bushing,
    repeatable=True,
    compound=True,
)

ELECTRICAL = _table(
    "electrical",
    "Electrical tests",
    (
        _TRANSFORMER,
        _DATE,
        Column("test", "Test", "choice", choices=tuple(TEST_UNITS), required=True),
        Column("winding", "Winding", "text"),
        Column("value", "Value"),
        Column("reference", "Reference value"),
        Column("value_unit", "Unit of measure", "choice", choices=UNITS),
        Column("phase", "Phase or terminals", "text"),
        Column("tap", "Tap", "text"),
        Column("temperature", "Winding temperature", unit="°C", low=-70, high=200),
        Column("reference_temperature", "Reference temperature", unit="°C", low=-70, high=200),
        Column("conclusion", "Tester's conclusion", "text"),
    ),
    key=("transformer", "date", "test", "winding", "phase", "tap"),
    noun="electrical test",
    objection=objection_to_test,
    repeatable=True,
    compound=True,
)

LOADING = _table(
    "loading",
    "Load and temperature",
    (
        _TRANSFORMER,
        _DATE,
        Column("load_pu", "Load", unit="pu", low=0, high=5),
        Column("ambient", "Ambient temperature", unit="°C", low=-70, high=70),
        Column("hot_spot", "Hot-spot temperature", unit="°C", low=-70, high=300),
        Column("top_oil", "Top-oil temperature", unit="°C", low=-70, high=200, since=3),
    ),
    key=("transformer", "date"),
)

EVENTS = _table(
    "events",
    "Events",
    (
        _TRANSFORMER,
        _DATE,
        Column(
            "kind",
            "Kind",
            "choice",
            choices=("degassing", "oil change", "heat run", "repair", "failure", "note"),
            default="note",
        ),
        Column("text", "Text", "text"),
    ),
    key=("transformer", "date", "kind", "text"),
)

FAULT_CURRENTS = _table(
    "fault_currents",
    "Recorded fault currents",
    (
        _TRANSFORMER,
        _DATE,
        Column("current_pu", "Current", unit="pu", low=0, high=100, required=True),
        Column("kind", "Kind of fault", "text"),
    ),
    key=("transformer", "date", "current_pu"),
    noun="fault current",
    repeatable=True,
)

ASPECTS = _table(
    "aspects",
    "Ranks by aspect",
    (
        _TRANSFORMER,
        Column("aspect", "Aspect", "text", required=True),
        Column("rank", "Rank (1 is worst)", low=0, high=1_000_000, required=True),
    ),
    key=("transformer", "aspect"),
)

# The tables below have no key of their own where equal rows are separate cases.
FAULT_CASES = _table(
    "fault_cases",
    "Fault cases",
    (
        *_FAULT_GASES,
        Column(
            "fault",
            "Fault found",
            "choice",
            choices=("PD", "D1", "D2", "T1", "T2", "T3"),
            required=True,
        ),
    ),
    key=(),
)

LIFETIMES = _table(
    "lifetimes",
    "Lifetimes",
    (
        Column("time", "Age at failure or last seen", unit="years", low=0, high=200, required=True),
        Column("event", "Failed", "flag", required=True),
        Column("entry", "Age when first seen", unit="years", low=0, high=200),
    ),
    key=(),
)

HEALTH_BY_AGE = _table(
    "health_by_age",
    "Health index by age",
    (
        Column("age", "Age", "integer", unit="years", low=0, high=150, required=True),
        Column("hi", "Health index", unit="%", low=0, high=100, required=True),
        Column("samples", "Samples", "integer", low=0),
    ),
    key=("age",),
)

TABLES = {table.name: table for table in list(globals().values()) if isinstance(table, Table)}
"""Every table declared above, in that order."""
