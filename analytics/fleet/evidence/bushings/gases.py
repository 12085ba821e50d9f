"""Gas in a bushing's own oil, which is never held to the main tank's limits."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import GAS_FORMULAS, MISSING, day, listing, number
from analytics.fleet.evidence.bushings.replacements import (
    PLACE,
    named,
    replaced_after,
    replacements,
    spelt_alike,
)
from analytics.fleet.evidence.bushings.series import bushing_tests
from analytics.fleet.evidence.bushings.settings import GAS, BushingSettings
from analytics.fleet.evidence.kind import (
    AgeLimit,
    Evidence,
    Key,
    Results,
    Source,
    Trend,
    Verdict,
    findings_from,
    no_evidence,
)
from analytics.fleet.evidence.parts import BUSHINGS, SERVICE_BUSHINGS, link
from analytics.frames import row_dicts
from analytics.methods.electrical import BUSHING_GAS_LIMITS, bushing_fault
from analytics.records.tables import FAULT_GASES, OIL

_GASES = list(BUSHING_GAS_LIMITS)
_LEVELS = dict.fromkeys(FAULT_GASES, Verdict.INVESTIGATE) | {
    "c2h2": Verdict.ACT_NOW,
    "co": Verdict.WATCH,
    "co2": Verdict.WATCH,
}
_ACTIONS = {
    Verdict.WATCH: "Sample the oil of {} again within a year",
    Verdict.INVESTIGATE: "Sample {} again, and test its power factor and capacitance",
    Verdict.ACT_NOW: "Take {} out of service: confirm the acetylene and replace it",
}


def gas_limits(view: FleetView) -> dict[str, float]:
    """By gas, the ppm up to which a bushing's oil is normal."""
    limits = view.settings(BushingSettings).gases[GAS]
    return {gas: limits[gas] for gas in _GASES}


def oil_samples(view: FleetView) -> pd.DataFrame:
    """Gas samples of the bushings fitted now, with the `bushing` ("" if none is named)."""

    def build() -> pd.DataFrame:
        rows = view.oil("bushing").dropna(subset=_GASES, how="all")
        if rows.empty:
            return rows
        labels = rows["compartment_label"].fillna("")
        rows = rows.assign(bushing=labels.map(named), position=spelt_alike(labels))
        return rows[replaced_after(rows, _changes(view)) == 0]

    return view.memo("bushing oil", build)


def _changes(view: FleetView) -> pd.DataFrame:
    """The replacements among the events, and the first test of a bushing that followed another."""
    told = replacements(view)
    if view.readings("bushings").empty:
        return told
    firsts = bushing_tests(view).drop_duplicates("series")
    firsts = firsts[firsts.duplicated(PLACE)]
    firsts = firsts[~pd.MultiIndex.from_frame(firsts[PLACE]).isin(told.set_index(PLACE).index)]
    return pd.concat([told, firsts[PLACE].assign(date=firsts["date"].dt.normalize())])


def _standing(view: FleetView) -> pd.DataFrame:
    """The samples that hold some gas's latest result, with a flag `over_<gas>` and their `level`.

    A later sample that lacks a gas does not clear it.
    """
    rows = oil_samples(view)
    place = rows.groupby(PLACE, sort=False).ngroup()
    level, stands, over = np.zeros(len(rows), int), np.zeros(len(rows), bool), {}
    for gas, limit in gas_limits(view).items():
        dates = rows["date"].where(rows[gas].notna())
        latest = (dates == dates.groupby(place).transform("max")).to_numpy()
        over[f"over_{gas}"] = latest & (rows[gas] > limit).to_numpy()
        cleared = latest * (gas in FAULT_GASES) * Verdict.NORMAL
        level = np.maximum(level, np.where(over[f"over_{gas}"], _LEVELS[gas], cleared))
        stands |= latest
    return rows.assign(level=level, **over)[stands]


def evaluate(view: FleetView) -> Evidence:
    if oil_samples(view).empty:
        return no_evidence()
    rows, limits = _standing(view), gas_limits(view)
    found = [_finding(row, limits) for row in row_dicts(rows[rows["level"] >= Verdict.WATCH])]
    found.sort(key=lambda finding: (-finding["level"], -finding["severity"]))
    units = rows.groupby("transformer")
    values = units[["date", "h2", "c2h2"]].max()
    values["sampled"] = units["position"].nunique()
    # Sound oil in a bushing clears no main tank, so by itself it does not make a unit Normal.
    in_tank = {*view.oil()["transformer"].unique(), *view.monitors.index}
    faults = {finding["transformer"]: finding["fault"] for finding in reversed(found)}
    return Evidence(
        pd.DataFrame(
            {
                "date": values["date"],
                "summary": [_summary(row) for row in row_dicts(values)],
                "counts": (units["level"].max() >= Verdict.NORMAL) & values.index.isin(in_tank),
                "bushing_oil_h2": values["h2"],
                "bushing_oil_c2h2": values["c2h2"],
                "bushing_oil_fault": pd.Series(faults, dtype="str").reindex(values.index),
            }
        ),
        findings_from(found),
    )


def _summary(row: dict[str, Any]) -> str:
    several = row["sampled"] > 1
    gases = [
        f"{GAS_FORMULAS[gas]} {'up to ' * several}{number(row[gas])} ppm"
        for gas in ("h2", "c2h2")
        if pd.notna(row[gas])
    ]
    sampled = f"Oil of {row['sampled']} bushings" if several else "Bushing oil"
    return f"{sampled}: {', '.join(gases) or 'not tested for hydrogen or acetylene'}"


def _name(gas: str) -> str:
    return OIL[gas].label.lower()


def _finding(row: dict[str, Any], limits: dict[str, float]) -> dict[str, Any]:
    over = sorted((gas for gas in _GASES if row[f"over_{gas}"]), key=lambda gas: -_LEVELS[gas])
    amounts = [
        f"{_name(gas)} {number(row[gas], 4)} ppm (limit {number(limits[gas], 4)})" for gas in over
    ]
    faults = bushing_fault(row, over)
    name, level = row["bushing"], Verdict(row["level"])
    return {
        "transformer": row["transformer"],
        "level": level,
        "code": "bushing arcing" if "c2h2" in over else "bushing gas",
        "reason": f"{f'Bushing {name}'.strip()}: {listing(amounts)} in its oil on "
        + day(row["date"])
        + (f"; its ratios point to {listing(faults)}" if faults else ""),
        "action": _ACTIONS[level].format(f"bushing {name}" if name else "the bushing"),
        "severity": 1 - min(limits[gas] / row[gas] for gas in over),
        "fault": next(iter(faults), None),
    }


def _listed(view: FleetView) -> pd.DataFrame:
    if oil_samples(view).empty:
        return pd.DataFrame()
    rows = _standing(view).sort_values("level", ascending=False, kind="stable")
    limits = {gas: limit for gas, limit in gas_limits(view).items() if rows[gas].notna().any()}
    table = {
        "Bushing": [*rows["bushing"].replace("", "Not named"), "Limit"],
        "Date": [*map(day, rows["date"]), MISSING],
        **{
            f"{GAS_FORMULAS[gas]}, ppm": [number(value, 4) for value in (*rows[gas], limit)]
            for gas, limit in limits.items()
        },
        "Verdict": [*(Verdict(n).label if n else "Not judged" for n in rows["level"]), MISSING],
    }
    return pd.DataFrame(table)


def _trends(view: FleetView) -> list[Trend]:
    """The gases over their limits, the gravest first; then hydrogen and acetylene."""
    rows, limits = oil_samples(view), gas_limits(view)
    if rows.empty:
        return []
    standing = _standing(view)
    over = sorted((g for g in _GASES if standing[f"over_{g}"].any()), key=lambda g: -_LEVELS[g])
    measured = [gas for gas in _GASES if rows[gas].notna().any()]
    wanted = [gas for gas in dict.fromkeys([*over, "h2", "c2h2"]) if gas in measured]
    trends = []
    for gas in wanted or measured:
        known = rows.dropna(subset=gas).set_index("date").groupby("position")
        lines = {own["bushing"].iloc[-1]: own[gas] for _, own in known}
        leading = max(lines.items(), key=lambda line: line[1].iloc[-1])[0]
        trends.append(Trend(OIL[gas].label, "ppm", lines, leading, [(_LEVELS[gas], limits[gas])]))
    return trends


SOURCE = Source(
    kind="bushing_oil",
    label="Bushing oil",
    page="/transformer",
    plot="bushing-gases",
    reads=("oil", "bushings", "events"),
    evaluate=evaluate,
    order=43,
    places=("bushings",),
    guidance={
        "bushing arcing": link(
            [BUSHINGS],
            ["Discharges between grading layers", "A loose connection at the test tap or head"],
            ["Replace the bushing", "Sample its sisters of the same make"],
        ),
        "bushing gas": link(
            [BUSHINGS],
            ["Partial discharge in damp or poorly impregnated paper", "A hot joint", "Ageing"],
            [
                "Test its power factor and capacitance",
                "Look for heat at its head",
                SERVICE_BUSHINGS,
            ],
        ),
    },
    keys=(
        Key("bushing_oil_h2", float | None),
        Key("bushing_oil_c2h2", float | None),
        Key("bushing_oil_fault", str | None),
    ),
    age_limit=AgeLimit(
        10, "bushing oil sample", "bushing_oil_years", "A bushing's oil is overdue after, years", 1
    ),
    results=Results(
        "oil",
        rows=oil_samples,
        listed=_listed,
        trends=_trends,
        method="Limits after IEC 61464, as quoted in IEEE C57.152-2013; the verdicts are ours",
    ),
    expected=lambda unit: False,
)
