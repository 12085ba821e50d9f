"""A bushing's power factor and capacitance as evidence for the verdict."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import MISSING, day, fixed, number
from analytics.fleet.evidence.bushings.replacements import named
from analytics.fleet.evidence.bushings.series import QUANTITIES, bushing_tests
from analytics.fleet.evidence.bushings.settings import MULTIPLE, RISE, BushingSettings
from analytics.fleet.evidence.bushings.trends import bushing_trends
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
from analytics.fleet.evidence.parts import BUSHINGS, SERVICE_BUSHINGS, link
from analytics.frames import row_dicts

Row = dict[str, Any]

_LEAST_KV_WITH_TEST_TAPS = 60
_ACTIONS = {
    Verdict.WATCH: "Test bushing {} again within a year, clean and dry",
    Verdict.INVESTIGATE: "Repeat the test of bushing {} soon, and plan to replace it if it holds",
    Verdict.ACT_NOW: "Take bushing {} out of service: confirm the test and replace it",
}
_ASK_MAKER = "Ask the maker for its limits"


def evaluate(view: FleetView) -> Evidence:
    if view.readings("bushings").empty or not bushing_tests(view)["fitted"].any():
        return no_evidence()
    tests = bushing_tests(view)
    factors, sizes = (tests[tests[f"{name}_latest"]] for name in QUANTITIES)
    settings = view.settings(BushingSettings)
    found = [_power_factor(row, settings) for row in _abnormal(factors, "power_factor")]
    found += [_capacitance(row, settings) for row in _abnormal(sizes, "capacitance")]
    return Evidence(_values(tests, factors, sizes), findings_from(found))


def _abnormal(rows: pd.DataFrame, name: str) -> list[Row]:
    rows = rows[rows[f"{name}_level"] >= Verdict.WATCH]
    worst_first = rows.sort_values([f"{name}_level", f"{name}_change"], ascending=False)
    return row_dicts(worst_first.drop_duplicates("series"))


def _reference(row: Row, name: str, unit: str) -> str:
    value, since = f"{number(row[f'{name}_reference'], 5)} {unit}", row[f"{name}_since"]
    return f"its nameplate's {value}" if pd.isna(since) else f"its {value} of {day(since)}"


def _finding(row: Row, level: Verdict, code: str, said: str, severity: float) -> Row:
    name = named(row["bushing"])
    return {
        "transformer": row["transformer"],
        "level": level,
        "code": code,
        "reason": f"Bushing {name}: {said}",
        "action": _ACTIONS[level].format(name),
        "severity": min(severity, 1),
    }


def _power_factor(row: Row, settings: BushingSettings) -> Row:
    level, limits = Verdict(row["power_factor_level"]), settings.changes[MULTIPLE]
    said = f"power factor {number(row['power_factor'], 4)} % on {day(row['date'])}, "
    if row["relative_level"] == level:
        said += f"{number(row['multiple'])} times {_reference(row, 'power_factor', '%')}"
        said += f" ({level.label} from {number(limits[level.label])} times)"
        severity = row["multiple"] / (2 * limits["Act now"])
    else:
        known = row["type"] in ("OIP", "RIP", "RBP")
        said += f"above the {number(row['absolute_limit'])} % for "
        said += row["type"] if known else "OIP, which it is taken to be"
        severity = 0.5 * (1 - row["absolute_limit"] / row["power_factor"])
    return _finding(row, level, "bushing power factor", said, severity)


def _capacitance(row: Row, settings: BushingSettings) -> Row:
    level, change = Verdict(row["capacitance_level"]), row["capacitance_change"]
    limit = settings.changes[RISE][level.label] if change > 0 else settings.capacitance_fall
    said = (
        f"capacitance {number(row['capacitance'], 5)} pF on {day(row['date'])}, "
        f"{number(abs(change))} % {'above' if change > 0 else 'below'} "
        f"{_reference(row, 'capacitance', 'pF')} "
        f"({level.label} {'above' if level == Verdict.ACT_NOW else 'from'} {number(limit)} %)"
    )
    severity = abs(change) / (2 * settings.changes[RISE]["Act now"])
    if change > 0:
        return _finding(row, level, "bushing capacitance", said, severity)
    action = f"Check the test tap of bushing {named(row['bushing'])} and repeat the test"
    return _finding(row, level, "bushing tap", said, severity) | {"action": action}


def _values(tests: pd.DataFrame, factors: pd.DataFrame, sizes: pd.DataFrame) -> pd.DataFrame:
    fitted = tests[tests["fitted"]]
    units = fitted.groupby("transformer")
    changed = sizes.dropna(subset="capacitance_change")
    largest = changed.sort_values("capacitance_change", key=abs).groupby("transformer")
    measured = fitted.dropna(subset="power_factor").drop_duplicates("series", keep="last")
    values = pd.DataFrame(
        {
            "date": units["date"].max(),
            "tested": units["series"].nunique(),
            "bad": measured[measured["bad"]].groupby("transformer")["bushing"].agg(", ".join),
            "bushing_power_factor": factors.groupby("transformer")["power_factor"].max(),
            "bushing_power_factor_ratio": factors.groupby("transformer")["multiple"].max(),
            "bushing_capacitance_change": largest["capacitance_change"].last(),
        }
    )
    judged = values[["bushing_power_factor", "bushing_capacitance_change"]].notna().any(axis=1)
    summaries = [_summary(row) for row in row_dicts(values)]
    return values.drop(columns=["tested", "bad"]).assign(summary=summaries, counts=judged)


def _summary(row: Row) -> str:
    factor, change = row["bushing_power_factor"], row["bushing_capacitance_change"]
    several = row["tested"] > 1
    said: list[str] = []
    if pd.notna(factor):
        said.append(f"power factor {'up to ' * several}{number(factor)} %")
    if pd.notna(change):
        said.append(f"capacitance changed by {'up to ' * several}{fixed(abs(change), 1)} %")
    if pd.notna(row["bad"]):
        said.append(f"repeat {row['bad']}: a power factor at or below 0 is a bad measurement")
    tested = f"{row['tested']} bushings" if several else "One bushing"
    return f"{tested} tested: {', '.join(said) or 'nothing to hold the result against yet'}"


def _listed(view: FleetView) -> pd.DataFrame:
    """A row for each bushing that is fitted now, the worst first."""
    if view.readings("bushings").empty:
        return pd.DataFrame()
    tests = bushing_tests(view)
    lines = []
    for _, own in tests[tests["fitted"]].groupby("series"):
        factor, size = (_deciding(own, name) for name in QUANTITIES)
        level = Verdict(max(factor["power_factor_level"], size["capacitance_level"]))
        change = size["capacitance_change"]
        line = {
            "Bushing": named(own["bushing"].iloc[-1]),
            "Type": own["type"].fillna(MISSING).iloc[-1],
            "Date": day(own["date"].max()),
            "Power factor, %": fixed(factor["power_factor"], 2),
            "Reference, %": fixed(factor["power_factor_reference"], 2),
            "Times": fixed(factor["multiple"], 2),
            "Capacitance, pF": fixed(size["capacitance"], 1),
            "Reference, pF": fixed(size["capacitance_reference"], 1),
            "Change, %": "+" * bool(change >= 0.05) + fixed(change, 1),
            "Verdict": level.label if level else "Not judged",
        }
        lines.append((level, line))
    return pd.DataFrame([line for _, line in sorted(lines, key=lambda pair: -pair[0])])


def _deciding(own: pd.DataFrame, name: str) -> Row:
    order = np.lexsort((own[f"{name}_level"], own[f"{name}_latest"]))
    return row_dicts(own.take(order[-1:]))[0]


SOURCE = Source(
    kind="bushings",
    label="Bushing tests",
    page="/transformer",
    plot="bushing-trend",
    reads=("bushings", "events"),
    evaluate=evaluate,
    order=42,
    places=("bushings",),
    guidance={
        "bushing power factor": link(
            [BUSHINGS],
            ["Water getting in", "Surface pollution", "Ageing"],
            ["Clean the sheds and test again", "Check its seals and oil level", _ASK_MAKER],
        ),
        "bushing capacitance": link(
            [BUSHINGS],
            ["Shorted grading layers", "Voltage surge"],
            [SERVICE_BUSHINGS, "Sample its oil for gases", _ASK_MAKER],
        ),
        "bushing tap": link(
            [BUSHINGS],
            ["A poor contact at the test tap", "Lost oil", "A replacement that is not on record"],
            ["Inspect the test tap and its earthing cap", "Check its seals and oil level"],
        ),
    },
    keys=(
        Key("bushing_power_factor", float | None, "Bushing power factor, %", 2),
        Key("bushing_power_factor_ratio", float | None),
        Key("bushing_capacitance_change", float | None, "Bushing capacitance change, %", 1),
    ),
    age_limit=AgeLimit(
        6, "bushing test", "bushing_years", "A bushing test is overdue after, years", 1
    ),
    results=Results(
        "bushings",
        listed=_listed,
        trends=bushing_trends,
        method="Limits after IEEE C57.152-2013; 0.7 %, 1 %, 3 % and 10 % have one "
        "source, and those for RBP are unchecked",
    ),
    expected=lambda unit: bool(unit["kv"] >= _LEAST_KV_WITH_TEST_TAPS),
    first_test="Power factor and capacitance of the bushings: the tank's oil cannot see them fail.",
)
