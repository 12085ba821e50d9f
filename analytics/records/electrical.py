"""The electrical tests that the table `electrical` holds, and the unit that each is stored in."""

from collections.abc import Mapping
from typing import Any

_OHMS = {"µΩ": 1e-6, "mΩ": 1e-3, "Ω": 1.0, "kΩ": 1e3, "MΩ": 1e6, "GΩ": 1e9, "TΩ": 1e12}
_PERCENT = {"%": 1.0, "fraction": 100.0, "‰": 0.1, "×10⁻⁴": 0.01}
_INSULATION = {name: _OHMS[name] / 1e6 for name in ("MΩ", "GΩ", "TΩ", "kΩ", "Ω")}

TEST_UNITS: Mapping[str, Mapping[str, float]] = {
    "power factor": _PERCENT,
    "capacitance": {"pF": 1.0, "nF": 1e3, "µF": 1e6},
    "turns ratio": {"": 1.0},
    "ratio deviation": {"%": 1.0},
    "winding resistance": {name: _OHMS[name] for name in ("Ω", "mΩ", "µΩ", "kΩ")},
    "impedance": {"%": 1.0, "fraction": 100.0},
    "leakage reactance": {"Ω": 1.0, "mΩ": 1e-3},
    "polarisation index": {"": 1.0},
    "insulation resistance": _INSULATION,
    "core insulation": _INSULATION,
    "excitation current": {"mA": 1.0, "A": 1e3, "µA": 1e-3},
    "frequency response": {"": 1.0},
}
"""By test, the units that it may come in, each with its factor. It is stored in the first."""

UNIT_OF = {test: next(iter(units)) for test, units in TEST_UNITS.items()}
UNITS = tuple(dict.fromkeys(unit for units in TEST_UNITS.values() for unit in units if unit))
BUSHING_TYPES = ("OIP", "RIP", "RBP", "other")


def objection_to_test(typed: Mapping[str, Any]) -> str:
    """Why a typed electrical test cannot be stored, or ""."""
    test, unit = typed.get("test", ""), typed.get("value_unit")
    if unit and unit not in TEST_UNITS[test]:
        units = ", ".join(TEST_UNITS[test])
        return f"The {test} is not measured in {unit}: " + (
            f"choose {units}." if units else "it has no unit."
        )
    if typed.get("value") in (None, "") and not typed.get("conclusion"):
        return "Type the value, or the tester's conclusion."
    if not unit and "Ω" in TEST_UNITS[test]:
        return f"Choose the unit of the {test}: {', '.join(TEST_UNITS[test])}."
    return ""


def objection_to_bushing(typed: Mapping[str, Any]) -> str:
    untested = all(typed.get(name) in (None, "") for name in ("power_factor", "capacitance"))
    return "Type the power factor, the capacitance or both." if untested else ""
