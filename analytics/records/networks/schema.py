"""The tables of a network. Readers, checks and the workbook template derive from them."""

import re
from dataclasses import dataclass
from typing import Any

Body = dict[str, Any]
"""A network as stored: a list of rows for each table, and "assumed", a list of sentences."""


def squash(text: object) -> str:
    """A header or key without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", str(text).casefold())


@dataclass(frozen=True)
class Field:
    """One column of a network table. Without `limits` it is text.

    A field with a `default` may be left out, and the user is told; with `times`, the default is a
    multiple of that other field. An `optional` field may be left out silently.
    """

    name: str
    meaning: str
    limits: tuple[float, float] | None = None
    default: float | str | None = None
    times: str = ""
    optional: bool = False
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Part:
    """One table of a network. `noun` names a row of it in messages."""

    name: str
    noun: str
    fields: tuple[Field, ...]
    aliases: tuple[str, ...] = ()

    def field_for(self, header: object) -> Field | None:
        """The field that a header names; a unit in brackets may be part of the name or not."""
        for text in (squash(header), squash(re.sub(r"[(\[].*", "", str(header)))):
            for field in self.fields:
                if text in map(squash, (field.name, *field.aliases)):
                    return field
        return None


def _outages(failures: float, repairs: float) -> tuple[Field, Field]:
    return (
        Field("failures_per_year", "Failure rate λ; 0 for never out", (0, 1000), failures),
        Field("repairs_per_year", "Repair rate μ: 8760 over the hours out", (0.01, 1e6), repairs),
    )


def _ohms(name: str, meaning: str, low: float = 0, times: str = "") -> Field:
    return Field(name, f"{meaning}, Ω/km", (low, 1000), 3 if times else None, times)


_NAME = Field("name", "A name that no other row of this table has", aliases=("id",))
_BUS = Field("bus", "The bus that it feeds", aliases=("node",))
_KV = (0.1, 1300)
_RX = ("rx", "rx_ratio", "rx_max")
_Z0 = ("x0_over_x1", "x0_over_x", "z01_ratio", "z0_z1", "x0_x1", "x0x", "x0x_max")

BUSES = Part(
    "buses",
    "bus",
    (
        _NAME,
        Field("kv", "Nominal voltage, kV", _KV, aliases=("vn_kv", "base_kv", "voltage_kv")),
        Field("x", "Place in the diagram, rightwards", (-1e9, 1e9), optional=True),
        Field("y", "Place in the diagram, upwards", (-1e9, 1e9), optional=True),
    ),
    ("bus", "nodes", "busbars"),
)
LINES = Part(
    "lines",
    "line",
    (
        _NAME,
        Field("from", "First bus", aliases=("from_bus",)),
        Field("to", "Second bus, of the same voltage", aliases=("to_bus",)),
        Field("length_km", "Length, km; faults fall on lines by length", (1e-4, 5000)),
        _ohms("r_ohm_per_km", "Resistance"),
        _ohms("x_ohm_per_km", "Reactance", 1e-6),
        _ohms("r0_ohm_per_km", "Zero-sequence resistance", times="r_ohm_per_km"),
        _ohms("x0_ohm_per_km", "Zero-sequence reactance", 1e-6, "x_ohm_per_km"),
        Field("failures_per_year", "Failure rate λ; 0 for never out", (0, 1000), 0.02, "length_km"),
        _outages(0, 876)[1],
    ),
    ("line",),
)
TRANSFORMERS = Part(
    "transformers",
    "transformer",
    (
        Field("name", "Its name in the transformer register", aliases=("id", "transformer")),
        Field("hv", "High-voltage bus", aliases=("hv_bus",)),
        Field("lv", "Low-voltage bus", aliases=("lv_bus",)),
        Field("mva", "Rated power, MVA", (0.001, 1e5), aliases=("sn_mva",)),
        Field("hv_kv", "Rated high voltage, kV; else that of the bus", _KV, optional=True),
        Field("lv_kv", "Rated low voltage, kV; else that of the bus", _KV, optional=True),
        Field("uk_percent", "Impedance, %", (1, 60), aliases=("vk_percent", "impedance_percent")),
        Field("ukr_percent", "Its resistive part, %", (0, 30), 0.025, "uk_percent"),
        Field("vector_group", "Such as YNd1, Dyn5 or YNyn0", default="YNyn0"),
        Field("withstand_pu", "Withstand current, times rated current", (1, 100), optional=True),
        *(
            Field(f"{side}_neutral_{part}_ohm", f"{what}, Ω; else none", (0, 1e5), optional=True)
            for side in ("hv", "lv")
            for part, what in (("r", "Earthing resistor"), ("x", "Earthing reactor"))
        ),
        *_outages(0.02, 11.4),
    ),
    ("transformer", "trafos"),
)
GENERATORS = Part(
    "generators",
    "generator",
    (
        _NAME,
        _BUS,
        Field("mva", "Rated power, MVA", (0.001, 1e6), aliases=("sn_mva",)),
        Field("kv", "Rated voltage, kV; else that of the bus", _KV, optional=True),
        Field("cos_phi", "Rated power factor", (0, 1), 0.85),
        Field("xd_subtransient_pu", "x″d on its rating", (0.01, 2), 0.2, aliases=("xdss_pu",)),
        Field("r_over_x", "R/X", (0, 10), 0.07, aliases=_RX),
        Field("z0_over_z1", "Z0/Z1; else unearthed", (0.01, 1e6), optional=True, aliases=_Z0),
        *_outages(4, 196),
    ),
    ("generator", "gens"),
)
GRIDS = Part(
    "grids",
    "grid infeed",
    (
        _NAME,
        _BUS,
        Field(
            "sk_mva",
            "Three-phase fault level S″k, MVA",
            (0.01, 1e7),
            aliases=(
                *("mva", "s_sc_mva", "s_sc_max_mva", "sc_mva", "sk_max_mva", "skss_mva"),
                *("short_circuit_mva", "short_circuit_power_mva", "fault_level_mva", "fault_mva"),
            ),
        ),
        Field("r_over_x", "R/X", (0, 10), 0.1, aliases=_RX),
        Field("z0_over_z1", "Z0/Z1", (0.01, 1e6), 1, aliases=_Z0),
        *_outages(0, 876),
    ),
    ("grid", "grid infeeds", "infeeds", "ext_grid", "external grids"),
)
PARTS = (BUSES, LINES, TRANSFORMERS, GENERATORS, GRIDS)

ASSUMED_AS = {
    **dict.fromkeys(("r0_ohm_per_km", "x0_ohm_per_km", "z0_over_z1"), "zero sequence"),
    **dict.fromkeys(("failures_per_year", "repairs_per_year"), "outage rates"),
    **dict.fromkeys(("ukr_percent", "r_over_x"), "resistance"),
    "vector_group": "windings",
    "cos_phi": "power factor",
    "xd_subtransient_pu": "generator reactance",
}
"""What each field with a default is called when the user is told of it."""


def part_for(title: object) -> Part | None:
    """The table that a key or a sheet's title names."""
    matches = (part for part in PARTS if squash(title) in map(squash, (part.name, *part.aliases)))
    return next(matches, None)
