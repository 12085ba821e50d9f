"""Electrical tests as evidence for the verdict."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import MISSING, day, listing
from analytics.fleet.evidence.electrical import words
from analytics.fleet.evidence.electrical.rules import standing
from analytics.fleet.evidence.electrical.trends import electrical_trends
from analytics.fleet.evidence.kind import (
    AgeLimit,
    Evidence,
    Key,
    Results,
    Source,
    Verdict,
    findings_from,
    no_evidence,
)
from analytics.fleet.evidence.parts import (
    CHECK_CORE,
    CHECK_JOINTS,
    CHECK_SHAPE,
    CORE,
    MEND_INSULATION,
    OIL,
    PAPER,
    RENEW_CONTACTS,
    SELECTOR,
    TREAT_OIL,
    WINDINGS,
    link,
)
from analytics.frames import row_dicts

_DRY_OUT = ["Test the oil for water and acidity", TREAT_OIL, "Dry the active part"]
_GUIDANCE = {
    "winding insulation": link(
        [PAPER, WINDINGS, OIL], ["Water in the paper", "Poor oil", "Dirt or carbon"], _DRY_OUT
    ),
    "winding shape": link(
        [WINDINGS],
        ["Windings moved by a short circuit", "Movement of the unit", "A lost earth on the core"],
        [CHECK_SHAPE, "Inspect the windings and their clamps"],
    ),
    "turns ratio": link(
        [WINDINGS, SELECTOR],
        ["Shorted turns", "A tap changer out of step", "A magnetised core"],
        ["Measure the excitation current", CHECK_JOINTS, MEND_INSULATION],
    ),
    "winding resistance": link(
        [WINDINGS, SELECTOR],
        ["Worn or coked contacts", "A loose joint", "Broken strands"],
        [CHECK_JOINTS, RENEW_CONTACTS],
    ),
    "core insulation": link(
        [CORE],
        ["A second, unintended earth", "Sludge or water under the core", "Movement of the unit"],
        [CHECK_CORE, "Limit the earth current with a resistor"],
    ),
}
_DAMP = "winding insulation", "Repeat the test with clean, dry bushings, and test the oil for water"
_SHAPE = "winding shape", "Repeat the test, and compare the frequency response with an earlier one"
_RATIO = "turns ratio", "Demagnetise the core and repeat the ratio test on every tap"
_CODES = {
    "power factor": _DAMP,
    "polarisation index": _DAMP,
    "capacitance": _SHAPE,
    "impedance": _SHAPE,
    "leakage reactance": _SHAPE,
    "turns ratio": _RATIO,
    "ratio deviation": _RATIO,
    "winding resistance": (
        "winding resistance",
        "Run the tap changer through its range, then measure the resistance on every tap",
    ),
    "core insulation": (
        "core insulation",
        "Measure the current in the core's earth lead, and look for hot-metal gases in the oil",
    ),
}
_DO_NOT_ENERGISE = "Do not energise the unit until the windings have been checked for movement"
_LONGEST_CONCLUSION = 120


def evaluate(view: FleetView) -> Evidence:
    if view.readings("electrical").empty:
        return no_evidence()
    rows = standing(view)
    return Evidence(_values(rows), _findings(rows[rows["level"] >= Verdict.WATCH]))


def _findings(rows: pd.DataFrame) -> pd.DataFrame:
    """One for each test that a unit fails. Phases that differ are one result."""
    rows = rows[~((rows["on"] == "spread") & rows.duplicated(["set", "on"]))]
    rows = rows.assign(more=rows.groupby(["transformer", "test"])["set"].transform("size") - 1)
    found = []
    for row in row_dicts(rows.drop_duplicates(["transformer", "test"])):
        code, action = _CODES[row["test"]]
        if row["on"] == "change" and row["slip"]:
            action = f"Check {row['slip']} of the {row['test']} and its reference"
        found.append(
            {
                "transformer": row["transformer"],
                "level": row["level"],
                "code": code,
                "reason": words.reason(row, row["more"]),
                "action": _DO_NOT_ENERGISE if row["level"] == Verdict.ACT_NOW else action,
                "severity": 1 - 1 / row["excess"],
            }
        )
    return findings_from(found)


def _values(rows: pd.DataFrame) -> pd.DataFrame:
    worst = rows.drop_duplicates(["transformer", "test"])
    kinds: dict[str, tuple[list[str], list[str], list[str]]] = {}
    for unit, test, level in worst[["transformer", "test", "level"]].to_numpy():
        kinds.setdefault(unit, ([], [], []))[min(level, Verdict.WATCH)].append(test)
    told = rows[(rows["test"] == "frequency response") & rows["conclusion"].notna()]
    told = told.sort_values("date").drop_duplicates("transformer", keep="last")
    conclusions = dict(zip(told["transformer"], told["conclusion"], strict=True))
    values = pd.DataFrame(
        [_described(*lists, conclusions.get(unit, "")) for unit, lists in kinds.items()],
        list(kinds),
    )
    values = values.astype(dict.fromkeys(("electrical_passed", "electrical_failed"), "str"))
    return values.assign(date=rows.groupby("transformer")["date"].max()).sort_index()


def _described(
    unjudged: list[str], passed: list[str], failed: list[str], conclusion: str
) -> dict[str, object]:
    lists = {"beyond their limits": failed, "within limits": passed, "not judged": unjudged}
    said = "; ".join(f"{how}: {listing(sorted(tests))}" for how, tests in lists.items() if tests)
    if conclusion := " ".join(conclusion.split()).rstrip("."):
        cut = "…" * (len(conclusion) > _LONGEST_CONCLUSION)
        said += f" (the tester on frequency response: “{conclusion[:_LONGEST_CONCLUSION]}{cut}”)"
    places = {"core" if test == "core insulation" else "windings" for test in passed + failed}
    return {
        "summary": f"Electrical tests {said}",
        "counts": bool(places),
        "electrical_places": ", ".join(sorted(places, reverse=True)),
        "electrical_passed": ", ".join(sorted(passed)) or None,
        "electrical_failed": ", ".join(sorted(failed)) or None,
    }


def _listed(view: FleetView) -> pd.DataFrame:
    """A row for each test and winding: its worst tap, with the phases side by side."""
    if view.readings("electrical").empty:
        return pd.DataFrame()
    rows, lines = standing(view), []
    groups = [own for _, own in rows.groupby(["test", "side"])]
    for own in sorted(groups, key=lambda own: -own["level"].max()):
        row, taps = row_dicts(own.head(1))[0], own["step"].nunique()
        phases = own[own["set"] == row["set"]].dropna(subset="value").sort_values("id")
        results = [
            f"{f'{phase} ' * bool(phase)}{words.amount(value, row['test'])}"
            for phase, value in zip(phases["phase"], phases["value"], strict=True)
        ]
        results += [f"“{row['conclusion']}”"] if pd.notna(row["conclusion"]) else []
        several = f" ({'worst' if row['level'] else 'one'} of {taps})" if taps > 1 else ""
        judged = words.comparison(row) if row["level"] else words.why_not_judged(row)
        lines.append(
            {
                "Test": row["test"].capitalize(),
                "Winding": words.winding(row) or MISSING,
                "Tap": (row["step"] or MISSING) + several,
                "Date": day(row["date"]),
                "Result": "; ".join(results) or MISSING,
                "Held against": judged[0].upper() + judged[1:],
                "Verdict": Verdict(row["level"]).label if row["level"] else "Not judged",
            }
        )
    return pd.DataFrame(lines)


SOURCE = Source(
    kind="electrical",
    label="Electrical tests",
    page="/transformer",
    plot="electrical-trend",
    reads=("electrical",),
    evaluate=evaluate,
    order=45,
    places=("windings", "core"),
    guidance=_GUIDANCE,
    keys=(
        Key("electrical_failed", str | None, "Electrical tests failed"),
        Key("electrical_passed", str | None),
    ),
    age_limit=AgeLimit(
        8, "electrical tests", "electrical_years", "Electrical tests are overdue after, years", 1
    ),
    results=Results(
        "electrical",
        listed=_listed,
        trends=electrical_trends,
        method="Limits after IEEE C57.152-2013; the verdicts are ours",
    ),
    first_test="Turns ratio, winding resistance and power factor, at the next outage: a baseline.",
)
