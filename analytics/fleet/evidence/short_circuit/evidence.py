"""Every unit's short-circuit risk, for the verdict."""

import numpy as np
import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health import latest_paper
from analytics.fleet.evidence.kind import FINDING_COLUMNS, Aspect, Evidence, Key, Source
from analytics.fleet.evidence.parts import CHECK_SHAPE, MEND_INSULATION, PAPER, WINDINGS, link
from analytics.fleet.evidence.short_circuit import words
from analytics.fleet.evidence.short_circuit.exposure import simulated_exposures, withstands, worst
from analytics.fleet.evidence.short_circuit.settings import (
    HIGHEST_DP,
    RiskSettings,
    SimulationSettings,
)
from analytics.fleet.evidence.short_circuit.stored import NETWORK, networks, simulation
from analytics.frames import cell_at, named_rows
from analytics.methods.arrays import Floats
from analytics.methods.short_circuit.fuzzy import GRADES, FuzzySystem
from analytics.methods.short_circuit.regions import fit_regions, reaching_curve
from analytics.methods.short_circuit.survival import Distribution

VERDICTS = words.VERDICTS

_REGIONS_VERSION = 1
_CURVES_A_BATCH = 200
_FACTS = ["survival", "withstand", "faults", "origin", "currents"]


def evaluate(view: FleetView) -> Evidence:
    paper = latest_paper(view)
    waits: dict[str, Work] = {}
    waiting: list[str] = []
    exposed = _exposed(view, paper.index, waits, waiting)
    s_grades = _memberships(view, exposed, waits)
    if s_grades is None:
        waiting += exposed.index.tolist()
        exposed, s_grades = exposed.iloc[:0], np.empty((0, 3))
    system = view.settings(RiskSettings).system
    known = _with_currents(system, exposed.join(paper), s_grades)
    parts = [known, _from_dp_alone(system, paper.drop(known.index))]
    values = pd.concat([part for part in parts if len(part)] or parts).sort_index()
    values = values.reindex(columns=known.columns).rename_axis("transformer")
    pending = " ".join(_waiting(what, work) for what, work in waits.items())
    running = any(work.status == "running" for work in waits.values())
    stalled = () if running else tuple(dict.fromkeys(work.key for work in waits.values()))
    return Evidence(values, _findings(system, known), pending, stalled, tuple(waiting))


SOURCE = Source(
    kind="short_circuit",
    label="Short-circuit risk",
    page="/short-circuit",
    plot="risk-map",
    reads=("oil", "events", "fault_currents", f"document:{NETWORK}"),
    evaluate=evaluate,
    order=70,
    places=("windings",),
    guidance={
        "short_circuit": link(
            [WINDINGS, PAPER],
            ["Brittle paper under high fault currents", "Windings loosened by earlier faults"],
            [CHECK_SHAPE, "Lower the fault level or clear faults faster", MEND_INSULATION],
        )
    },
    keys=(
        Key("short_circuit_risk", float | None, "Short-circuit risk, 0–10", 1),
        Key("short_circuit_label", str | None),
    ),
    aspect=Aspect("Short circuit", {"short_circuit_risk": 1}),
    report_plots=("survival-curve",),
)


def _waiting(what: str, work: Work) -> str:
    state = {"running": "is under way", "cancelled": "was cancelled"}.get(work.status, "failed")
    return f"{what} {state}; the short-circuit risks that need it are pending."


def _exposed(
    view: FleetView, units: pd.Index, waits: dict[str, Work], waiting: list[str]
) -> pd.DataFrame:
    """By unit, `_FACTS` of the currents with the largest S. `currents` is set where S > 0.

    Unfinished work is added to `waits`, and the units that need it to `waiting`.
    """
    found, settings = networks(view), view.settings(SimulationSettings)
    linked_units = (unit for network in found for unit in network.units.values())
    if view.readings("fault_currents").empty and not any(unit in units for unit in linked_units):
        return pd.DataFrame(columns=_FACTS, index=units[:0])
    ratings = withstands(view, found)
    rows = []
    for network in found:
        linked = {element: unit for element, unit in network.units.items() if unit in units}
        if not linked:
            continue
        work = simulation(view, network)
        if not work.done:
            waits[f"The fault simulation of {network.name}"] = work
            waiting += linked.values()
        for element, unit in linked.items():
            rating = cell_at(ratings, unit, "withstand"), cell_at(ratings, unit, "source")
            if each := worst(simulated_exposures(network, element, work.result, rating), settings):
                facts = each.survival, each.withstand, each.currents.faults, each.origin
                rows.append((unit, *facts, each.currents))
    simulated = pd.DataFrame(rows, columns=["transformer", *_FACTS]).set_index("transformer")
    recorded = _recorded(view, ratings["withstand"].reindex(units).dropna())
    both = pd.concat([simulated, recorded]) if rows else recorded
    both = both.sort_values("survival", ascending=False, kind="stable")
    return both[~both.index.duplicated()]


def _recorded(view: FleetView, withstand: pd.Series) -> pd.DataFrame:
    records = view.readings("fault_currents")
    records = records[records["transformer"].isin(withstand.index)]
    currents = records["current_pu"].to_numpy()
    above = records["current_pu"] > withstand.reindex(records["transformer"]).to_numpy()
    by_unit = above.groupby(records["transformer"])
    table = pd.DataFrame({"survival": by_unit.mean(), "faults": by_unit.size()})
    places = by_unit.indices
    curves = {
        unit: Distribution.of_records(currents[places[unit]])
        for unit in table.index[table["survival"] > 0].tolist()
    }
    return table.assign(
        withstand=withstand.reindex(table.index),
        origin="recorded",
        currents=pd.Series(curves, dtype=object).reindex(table.index),
    )


def _memberships(view: FleetView, exposed: pd.DataFrame, waits: dict[str, Work]) -> Floats | None:
    """The memberships of each unit's S, or None while many are being fitted in the background."""
    survival = exposed["survival"].to_numpy(dtype=float)
    grades = np.tile([1.0, 0.0, 0.0], (len(exposed), 1))
    above = survival > 0
    reaching = [reaching_curve(currents) for currents in exposed["currents"][above]]
    curves = np.array([curve for _, curve in reaching])
    levels = survival[above] / [reach for reach, _ in reaching]
    low_up_to = view.settings(RiskSettings).low_up_to

    def fit(progress: Progress = lambda share: None) -> Floats:
        parts = []
        for first in range(0, len(curves), _CURVES_A_BATCH):
            progress(first / len(curves))
            batch = slice(first, first + _CURVES_A_BATCH)
            regions = fit_regions(curves[batch], low_up_to)
            parts.append(regions.at(levels[batch], np.arange(len(regions.grades))))
        return np.concatenate(parts)

    model = "regions of S", _REGIONS_VERSION, (curves, levels, low_up_to)
    if len(curves) > _CURVES_A_BATCH:
        work = view.background(*model, fit)
        if not work.done:
            waits["The grading of fault currents"] = work
            return None
        grades[above] = work.result
    elif len(curves):
        grades[above] = view.model(*model, fit)
    return grades


def _dp_range(paper: pd.DataFrame) -> list[Floats]:
    columns = (paper[name] for name in ("dp", "dp_low", "dp_high"))
    return [column.clip(0, HIGHEST_DP).to_numpy(dtype=float) for column in columns]


def _with_currents(system: FuzzySystem, rows: pd.DataFrame, s_grades: Floats) -> pd.DataFrame:
    dp, dp_low, dp_high = _dp_range(rows)
    risk = system.risk_over(dp, dp_low, dp_high, s_grades)
    labels = np.array(GRADES)[system.grade(risk.middle)].tolist()
    risks = list(
        zip(labels, risk.middle.tolist(), risk.low.tolist(), risk.high.tolist(), strict=True)
    )
    measured = (rows["dp_source"] == "measured").tolist()
    causes = zip(dp.tolist(), measured, *(rows[name].tolist() for name in _FACTS[:4]), strict=True)
    return pd.DataFrame(
        {
            "date": rows["date"],
            "counts": True,
            "summary": [words.risk(*each) for each in risks],
            "short_circuit_risk": risk.middle,
            "short_circuit_low": risk.low,
            "short_circuit_high": risk.high,
            "short_circuit_label": pd.array(labels, dtype="str"),
            "short_circuit_survival": rows["survival"].astype(float),
            "short_circuit_cause": pd.array([words.cause(*each) for each in causes], dtype="str"),
        },
        index=rows.index,
    )


def _from_dp_alone(system: FuzzySystem, paper: pd.DataFrame) -> pd.DataFrame:
    """Only a range, which neither clears a unit nor raises its verdict."""
    dp, dp_low, dp_high = _dp_range(paper)
    low, high = system.range_over_s(dp, dp_low, dp_high)
    ends = zip(low.tolist(), high.tolist(), strict=True)
    return pd.DataFrame(
        {
            "date": paper["date"],
            "counts": False,
            "summary": [
                f"Short-circuit risk {a:.1f} to {b:.1f} of 10 by DP alone" for a, b in ends
            ],
            "short_circuit_low": low,
            "short_circuit_high": high,
        },
        index=paper.index,
    )


def _findings(system: FuzzySystem, known: pd.DataFrame) -> pd.DataFrame:
    rows = known[known["short_circuit_label"] != GRADES[0]]
    rows = rows.assign(lowest=system.grade(rows["short_circuit_low"].to_numpy(float)))
    found = []
    for row in named_rows(rows):
        grade = GRADES.index(row.short_circuit_label)
        level, doubt, action = words.judged(grade, row.lowest)
        reason = "; ".join(filter(None, [f"{row.summary}: {row.short_circuit_cause}", doubt]))
        severity = row.short_circuit_risk / 10
        found.append((row.Index, level, "short_circuit", reason, action, severity))
    return pd.DataFrame(found, columns=[*FINDING_COLUMNS, "severity"]).astype({"level": int})
