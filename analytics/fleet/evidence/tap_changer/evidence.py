"""The tap changer as evidence for the verdict: its worst compartment decides."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence import parts
from analytics.fleet.evidence.insulating_oil import with_gas_results
from analytics.fleet.evidence.kind import (
    FINDING_COLUMNS,
    AgeLimit,
    Aspect,
    Evidence,
    Key,
    Results,
    Source,
    Verdict,
)
from analytics.fleet.evidence.oil_quality.results import doubts_any
from analytics.fleet.evidence.tap_changer.compartments import State, states
from analytics.fleet.evidence.tap_changer.samples import samples
from analytics.methods.tap_changer.gases import GASES
from analytics.records.tables import OIL

_LEAD = "Tap changer: "
_MOST_SAID = 3
_COLUMNS = {
    "date": "datetime64[us]",
    "summary": "str",
    "counts": "bool",
    "tap_changer_verdict": "str",
    "tap_changer_ratio": "float",
    "tap_changer_zone": "str",
    "tap_changer_severity": "float",
}


def evaluate(view: FleetView) -> Evidence:
    by_unit: dict[str, list[State]] = {}
    for state in states(view) if len(view.oil("ltc")) else []:
        by_unit.setdefault(state.transformer, []).append(state)
    tested = with_gas_results(view) if by_unit else set()
    rows = [_values(said, unit in tested) for unit, said in by_unit.items()]
    index = pd.Index(list(by_unit), dtype="str", name="transformer")
    values = pd.DataFrame(rows, index, list(_COLUMNS)).astype(_COLUMNS).sort_index()
    if not by_unit:
        return Evidence(values)
    found = []
    for unit, said in by_unit.items():
        untested = "" if unit in tested else "; the main tank has no gas result"
        for state in (state for state in said if state.level > Verdict.NORMAL):
            reason, untested = _LEAD + state.text + untested, ""
            found.append((unit, state.level, state.code, reason, state.action, state.severity))
    findings = pd.DataFrame(found, columns=[*FINDING_COLUMNS, "severity"])
    kinds = view.register["tap_changer"].reindex(values.index)
    return Evidence(values.assign(tap_changer_kind=kinds), findings.astype({"level": int}))


def _values(said: list[State], main_tested: bool) -> tuple[object, ...]:
    """A sound tap changer clears no main tank, so by itself it does not make a unit Normal."""
    worst = said[0]
    told = [
        state for state in said if (state.level > Verdict.NORMAL) == (worst.level > Verdict.NORMAL)
    ]
    summary = _LEAD + "; ".join(state.text for state in told[:_MOST_SAID])
    if not main_tested:
        summary += ". The main tank has no gas result"
    gases = next((state for state in said if state.code != "tap_oil"), worst)
    return (
        max(state.date for state in said),
        summary,
        main_tested and worst.level >= Verdict.NORMAL,
        Verdict(worst.level).label,
        gases.ratio if gases.ratio < float("inf") else None,
        gases.zone,
        worst.severity,
    )


def _results(view: FleetView) -> pd.DataFrame:
    rows = samples(view).sort_values("date", kind="stable")
    shown = rows[["date", "h2", *GASES, "water", "bdv", "bdv_method", "qualifiers"]]
    names = rows["part"].str[:1].str.upper() + rows["part"].str[1:]
    named = names.mask(names == "", "Tap changer") if names.ne("").any() else None
    return shown.assign(compartment=named).reindex(columns=OIL.names)


_SWITCH = [parts.DIVERTER, parts.SELECTOR]
_SCAN = "Compare the compartment's temperature with the tank's, by infrared"

SOURCE = Source(
    kind="tap_changer",
    label="Tap changer",
    page="/dga",
    tab="tap-changer",
    plot="tap-changer",
    reads=("oil", "events"),
    evaluate=evaluate,
    population=doubts_any,
    order=35,
    places=("tap changer",),
    guidance={
        "tap_heating": parts.link(
            _SWITCH,
            ["Coked or worn contacts", "Weak contact springs", "Long service on one tap"],
            [_SCAN, parts.CHECK_JOINTS, parts.RENEW_CONTACTS, parts.TREAT_SWITCH_OIL],
        ),
        "tap_arcing": parts.link(
            [parts.DIVERTER],
            ["A leaking vacuum interrupter", "Bypass contacts out of step", "A loose connection"],
            ["Test the vacuum interrupters", "Check the switching sequence", parts.RENEW_CONTACTS],
        ),
        "tap_oil": parts.link(
            _SWITCH,
            ["A spent breather or leaking gasket", "Carbon from switching", "Missed maintenance"],
            [parts.TREAT_SWITCH_OIL, "Renew the breather's desiccant"],
        ),
    },
    keys=(
        Key("tap_changer_verdict", str | None, "Tap changer"),
        Key("tap_changer_kind", str | None),
        Key("tap_changer_ratio", float | None, "Tap changer C₂H₄/C₂H₂", 2),
        Key("tap_changer_zone", str | None),
    ),
    age_limit=AgeLimit(
        3,
        "tap-changer sample",
        "tap_changer_years",
        "A tap-changer sample is overdue after, years",
        if_abnormal=0.25,
    ),
    aspect=Aspect("Tap changer", {"tap_changer_severity": 1}, alike_when_normal=True),
    results=Results("oil", rows=_results),
    expected=lambda unit: unit["tap_changer"] in ("arcing", "vacuum"),
    first_test="Gases and oil tests of the tap changer, whose contacts the main tank hides.",
    abnormal_plots=("duval-triangle-2",),
)
