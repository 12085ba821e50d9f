"""From a finding to the parts and causes it points at, and the maintenance that helps.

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


_TREAT_OIL = "Filter, degas and dry the oil"
_TREAT_SWITCH_OIL = "Treat the tap changer's oil"
_RENEW_CONTACTS = "Replace worn tap-changer parts"
_MEND_INSULATION = "Repair or replace damaged winding insulation"
_CLEAR_WINDINGS = "Remove foreign objects from the windings"
_SERVICE_BUSHINGS = "Clean, grease or replace the bushings"
_CHECK_COOLING = "Inspect fans, pumps and radiators"
_CHECK_CORE = "Measure core insulation and earth current"
_CHECK_JOINTS = "Measure winding resistance on every tap"
_CHECK_SHAPE = "Test for deformed windings (frequency response, leakage reactance)"
_REVIEW_LOAD = "Review the loading"

BUSHINGS = Part(
    "Bushings",
    ("Surface pollution", "Water getting in", "Sabotage"),
    (_SERVICE_BUSHINGS,),
)
CORE = Part("Core", ("DC magnetisation",))
PAPER = Part("Paper insulation", ("Overload", "Poor oil"))
OIL = Part(
    "Oil",
    ("Poor oil", "Ageing"),
    (_TREAT_OIL,),
)
TANK = Part("Tank", ("Rust", "Rough handling"))
SELECTOR = Part("Tap selector", ("Wear",), (_RENEW_CONTACTS,))
DIVERTER = Part(
    "Diverter switch",
    ("Contaminated oil", "Missed maintenance"),
    (_TREAT_SWITCH_OIL, _RENEW_CONTACTS),
)
WINDINGS = Part(
    "Windings",
    ("Voltage surge", "Hot spot", "Movement of the unit"),
    (_CLEAR_WINDINGS, _MEND_INSULATION),
)
COOLING = Part("Cooling system", ("Wear",), (_CHECK_COOLING,))

PARTS = (BUSHINGS, CORE, PAPER, OIL, TANK, SELECTOR, DIVERTER, WINDINGS, COOLING)


def _link(parts: list[Part], causes: list[str], maintenance: list[str]) -> Guidance:
    return Guidance(tuple(part.name for part in parts), tuple(causes), tuple(maintenance))


_BY_CODE = {
    "PD": _link(
        [PAPER, OIL, BUSHINGS],
        ["Moisture or gas bubbles in the insulation", "Contaminated oil", "Water in a bushing"],
        ["Measure partial discharge and water in the oil", _TREAT_OIL, _SERVICE_BUSHINGS],
    ),
    "D1": _link(
        [WINDINGS, SELECTOR, DIVERTER, BUSHINGS],
        ["Sparking at a loose connection", "Voltage surge", "Diverter oil leaking into the tank"],
        ["Compare with the tap changer's gases", _CHECK_CORE, _RENEW_CONTACTS, _CLEAR_WINDINGS],
    ),
    "D2": _link(
        [WINDINGS, BUSHINGS, SELECTOR],
        ["Flashover after a voltage surge", "Shorted turns", "Water in a bushing", "Worn contacts"],
        ["Test ratio and insulation, then inspect inside", _MEND_INSULATION, _SERVICE_BUSHINGS],
    ),
    "DT": _link(
        [SELECTOR, DIVERTER, WINDINGS],
        ["A hot contact that has begun to arc", "Diverter oil leaking into the tank"],
        [_CHECK_JOINTS, _RENEW_CONTACTS, _TREAT_SWITCH_OIL, _MEND_INSULATION],
    ),
    "T1": _link(
        [COOLING, WINDINGS, OIL],
        ["Overload", "Worn fans or pumps", "Blocked oil flow"],
        [_CHECK_COOLING, _REVIEW_LOAD],
    ),
    "T2": _link(
        [SELECTOR, WINDINGS, CORE],
        ["Worn contacts or a loose joint", "Winding hot spot", "Circulating currents"],
        [_CHECK_JOINTS, _CHECK_CORE, _RENEW_CONTACTS],
    ),
    "T3": _link(
        [SELECTOR, CORE, WINDINGS],
        ["Burnt contacts or a failing joint", "Shorted laminations", "DC magnetisation"],
        [_CHECK_JOINTS, _CHECK_CORE, _RENEW_CONTACTS, "Inspect inside and remake the joint"],
    ),
    "S": _link(
        [OIL],
        ["The oil's own chemistry at working temperature"],
        ["Test the oil for stray gassing", "Keep following the trend"],
    ),
    "O": _link(
        [COOLING, OIL, CORE],
        ["Overload", "Worn fans or pumps", "DC magnetisation"],
        [_CHECK_COOLING, _REVIEW_LOAD],
    ),
    "C": _link(
        [PAPER, WINDINGS],
        ["A hot spot charring the paper", "Overload"],
        ["Test for furans", _REVIEW_LOAD, _MEND_INSULATION],
    ),
    "gas": _link(
        [OIL, WINDINGS, COOLING],
        ["An early fault", "Overload", "Ageing", "A sampling error"],
        ["Confirm with a new sample", _REVIEW_LOAD, "Degas only once the cause is known"],
    ),
    "vibration": _link(
        [WINDINGS, CORE, COOLING],
        ["Loose clamping", "Movement of the unit", "DC magnetisation", "Worn fans or pumps"],
        [_CHECK_SHAPE, "Re-tighten winding and core clamps", _CHECK_COOLING],
    ),
    "health": _link(
        [OIL, PAPER, TANK],
        ["Ageing", "Wet, acid or contaminated oil", "A leak letting in air and water"],
        [_TREAT_OIL, "Inspect the tank, seals and breather"],
    ),
    "paper": _link(
        [PAPER],
        ["Overload", "Poor oil", "Ageing"],
        ["No maintenance restores paper: plan a rewind or replacement", _REVIEW_LOAD, _TREAT_OIL],
    ),
    "short_circuit": _link(
        [WINDINGS, PAPER],
        ["Brittle paper under high fault currents", "Windings loosened by earlier faults"],
        [_CHECK_SHAPE, "Lower the fault level or clear faults faster", _MEND_INSULATION],
    ),
}

_UNKNOWN = _link(
    [SELECTOR, BUSHINGS, OIL],
    ["The finding points at no one cause: these parts fail most often or are easiest to check"],
    ["Repeat the test that raised it", "Inspect the tank, bushings, tap changer and coolers"],
)


def guidance(code: str | None) -> Guidance:
    """Guidance for a finding's code. Sub-zones such as "T3-H" take that of their main zone."""
    name = code if isinstance(code, str) else ""
    return _BY_CODE.get(name) or _BY_CODE.get(name.partition("-")[0], _UNKNOWN)
