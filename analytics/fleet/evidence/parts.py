"""The parts, causes and maintenance that a finding can point at.

Parts, failure modes, causes and maintenance follow Tables 1 and 2 of the KTH thesis on
transformer lifetime and DGA. The thesis does not link them to findings: the links, and the
checks added to its short list of maintenance, are ours.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    """One row of the thesis's two tables. It lists no maintenance for some parts."""

    name: str
    causes: tuple[str, ...]
    maintenance: tuple[str, ...] = ()


@dataclass(frozen=True)
class Guidance:
    """Short phrases, the likeliest or most useful first."""

    parts: tuple[str, ...]
    causes: tuple[str, ...]
    maintenance: tuple[str, ...]


TREAT_OIL = "Filter, degas and dry the oil"
TREAT_SWITCH_OIL = "Treat the tap changer's oil"
RENEW_CONTACTS = "Replace worn tap-changer parts"
MEND_INSULATION = "Repair or replace damaged winding insulation"
CLEAR_WINDINGS = "Remove foreign objects from the windings"
SERVICE_BUSHINGS = "Clean, grease or replace the bushings"
CHECK_COOLING = "Inspect fans, pumps and radiators"
CHECK_CORE = "Measure core insulation and earth current"
CHECK_JOINTS = "Measure winding resistance on every tap"
CHECK_SHAPE = "Test for deformed windings (frequency response, leakage reactance)"
REVIEW_LOAD = "Review the loading"

BUSHINGS = Part(
    "Bushings",
    ("Surface pollution", "Water getting in", "Sabotage"),
    (SERVICE_BUSHINGS,),
)
CORE = Part("Core", ("DC magnetisation",))
PAPER = Part("Paper insulation", ("Overload", "Poor oil"))
OIL = Part(
    "Oil",
    ("Poor oil", "Ageing"),
    (TREAT_OIL,),
)
TANK = Part("Tank", ("Rust", "Rough handling"))
SELECTOR = Part("Tap selector", ("Wear",), (RENEW_CONTACTS,))
DIVERTER = Part(
    "Diverter switch",
    ("Contaminated oil", "Missed maintenance"),
    (TREAT_SWITCH_OIL, RENEW_CONTACTS),
)
WINDINGS = Part(
    "Windings",
    ("Voltage surge", "Hot spot", "Movement of the unit"),
    (CLEAR_WINDINGS, MEND_INSULATION),
)
COOLING = Part("Cooling system", ("Wear",), (CHECK_COOLING,))

PARTS = (BUSHINGS, CORE, PAPER, OIL, TANK, SELECTOR, DIVERTER, WINDINGS, COOLING)


def link(parts: list[Part], causes: list[str], maintenance: list[str]) -> Guidance:
    return Guidance(tuple(part.name for part in parts), tuple(causes), tuple(maintenance))
