"""What each fault that the gases name points at."""

from analytics.fleet.evidence.parts import (
    BUSHINGS,
    CHECK_COOLING,
    CHECK_CORE,
    CHECK_JOINTS,
    CLEAR_WINDINGS,
    COOLING,
    CORE,
    DIVERTER,
    MEND_INSULATION,
    OIL,
    PAPER,
    RENEW_CONTACTS,
    REVIEW_LOAD,
    SELECTOR,
    SERVICE_BUSHINGS,
    TREAT_OIL,
    TREAT_SWITCH_OIL,
    WINDINGS,
    link,
)

GUIDANCE = {
    "PD": link(
        [PAPER, OIL, BUSHINGS],
        ["Moisture or gas bubbles in the insulation", "Contaminated oil", "Water in a bushing"],
        ["Measure partial discharge and water in the oil", TREAT_OIL, SERVICE_BUSHINGS],
    ),
    "D1": link(
        [WINDINGS, SELECTOR, DIVERTER, BUSHINGS],
        ["Sparking at a loose connection", "Voltage surge", "Diverter oil leaking into the tank"],
        ["Compare with the tap changer's gases", CHECK_CORE, RENEW_CONTACTS, CLEAR_WINDINGS],
    ),
    "D2": link(
        [WINDINGS, BUSHINGS, SELECTOR],
        ["Flashover after a voltage surge", "Shorted turns", "Water in a bushing", "Worn contacts"],
        ["Test ratio and insulation, then inspect inside", MEND_INSULATION, SERVICE_BUSHINGS],
    ),
    "DT": link(
        [SELECTOR, DIVERTER, WINDINGS],
        ["A hot contact that has begun to arc", "Diverter oil leaking into the tank"],
        [CHECK_JOINTS, RENEW_CONTACTS, TREAT_SWITCH_OIL, MEND_INSULATION],
    ),
    "T1": link(
        [COOLING, WINDINGS, OIL],
        ["Overload", "Worn fans or pumps", "Blocked oil flow"],
        [CHECK_COOLING, REVIEW_LOAD],
    ),
    "T2": link(
        [SELECTOR, WINDINGS, CORE],
        ["Worn contacts or a loose joint", "Winding hot spot", "Circulating currents"],
        [CHECK_JOINTS, CHECK_CORE, RENEW_CONTACTS],
    ),
    "T3": link(
        [SELECTOR, CORE, WINDINGS],
        ["Burnt contacts or a failing joint", "Shorted laminations", "DC magnetisation"],
        [CHECK_JOINTS, CHECK_CORE, RENEW_CONTACTS, "Inspect inside and remake the joint"],
    ),
    "S": link(
        [OIL],
        ["The oil's own chemistry at working temperature"],
        ["Test the oil for stray gassing", "Keep following the trend"],
    ),
    "O": link(
        [COOLING, OIL, CORE],
        ["Overload", "Worn fans or pumps", "DC magnetisation"],
        [CHECK_COOLING, REVIEW_LOAD],
    ),
    "C": link(
        [PAPER, WINDINGS],
        ["A hot spot charring the paper", "Overload"],
        ["Test for furans", REVIEW_LOAD, MEND_INSULATION],
    ),
    "gas": link(
        [OIL, WINDINGS, COOLING],
        ["An early fault", "Overload", "Ageing", "A sampling error"],
        ["Confirm with a new sample", REVIEW_LOAD, "Degas only once the cause is known"],
    ),
}
