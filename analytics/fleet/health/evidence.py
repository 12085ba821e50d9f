"""The health index and the paper's DP as evidence for the verdict."""

import numpy as np
import pandas as pd

from analytics.fleet.evidence import Evidence, Source, Verdict
from analytics.fleet.health import index
from analytics.fleet.health.breakdown import rating_of, reading_words
from analytics.fleet.health.paper import latest_paper
from analytics.fleet.health.settings import HealthSettings, scheme_of
from analytics.fleet.view import FleetView
from analytics.fleet.wording import day, number
from analytics.methods.health.scheme import FACTORS
from analytics.records.tables import OIL

_ACTIONS = {
    "gases": "Repeat the gas analysis and look for the source of the gas",
    "oil": "Confirm the oil tests, then dry, filter or reclaim the oil",
    "furan": "Repeat the furan test and review the unit's load and cooling",
}
_PAPER_ACTIONS = {
    Verdict.INVESTIGATE: "Confirm the paper's state, avoid overloads and plan for replacement",
    Verdict.ACT_NOW: "Limit load and exposure to through-faults, and arrange a replacement",
}


def oil_evidence(view: FleetView) -> Evidence:
    latest, scores = index.latest_scoring(view)
    limits = view.settings(HealthSettings)
    words = latest["hi"].map({hi: index.index_words(hi) for hi in latest["hi"].unique()})
    thin = np.where(latest["monitor"], " (thin: gases from a monitor)", " (thin evidence)")
    thin = np.where(latest["thin"], thin, "")
    summary = pd.Series(
        [f"Health index {said}{mark}" for said, mark in zip(words, thin, strict=True)],
        latest.index,
        dtype="str",
    )
    values = pd.DataFrame(
        {
            "date": latest["date"],
            "summary": summary,
            "counts": latest["tested"] >= index.CLEARS_FROM,
            "hi": latest["hi"],
            "oil_quality": latest["oil_factor"],
            "hi_tested": latest["tested"],
            "hi_thin": latest["thin"],
        }
    )
    low = latest[latest["hi"] < limits.watch_below]
    if low.empty:
        return Evidence(values)
    factor, cause = _main_loss(view, low, scores.loc[low.index])
    findings = pd.DataFrame(
        {
            "level": np.where(
                low["hi"] < limits.investigate_below, Verdict.INVESTIGATE, Verdict.WATCH
            ),
            "code": "health",
            "reason": summary[low.index] + "; " + cause,
            "action": factor.map(_ACTIONS),
            "severity": 1 - low["hi"] / 100,
        }
    )
    return Evidence(values, findings.reset_index())


def paper_evidence(view: FleetView) -> Evidence:
    latest, limits = latest_paper(view), view.settings(HealthSettings)
    columns = [latest[name].tolist() for name in ("dp_source", "dp", "dp_low", "dp_high", "furan")]
    summary = pd.Series(map(paper_words, *columns), latest.index, dtype="str")
    earlier = latest["date"] < latest["last_tested"]
    if earlier.any():
        summary[earlier] += [
            f" on {day(date)} (later furan reads better, but paper does not recover)"
            for date in latest.loc[earlier, "date"]
        ]
    values = latest[["dp", "dp_low", "dp_high", "dp_source"]].assign(
        date=latest["last_tested"], summary=summary
    )
    weak = values[values["dp"] <= limits.investigate_dp]
    if weak.empty:
        return Evidence(values)
    spent = weak["dp"] <= limits.act_dp
    level = pd.Series(np.where(spent, Verdict.ACT_NOW, Verdict.INVESTIGATE), weak.index)
    findings = pd.DataFrame(
        {
            "level": level,
            "code": "paper",
            "reason": weak["summary"]
            + np.where(spent, "; it is at the end of its life", "; it has lost much strength"),
            "action": level.map(_PAPER_ACTIONS),
            "severity": (1 - weak["dp"] / 600).clip(0, 1),
        }
    )
    return Evidence(values, findings.reset_index())


def paper_words(source: str, dp: float, low: float, high: float, furan: float) -> str:
    if source == "measured":
        return f"Paper DP {dp:,.0f}, measured"
    spread = f"{round(low, -1):,.0f}–{round(high, -1):,.0f} by formula"
    return f"Paper DP about {round(dp, -1):,.0f} ({spread}) from {number(furan)} ppb of furan"


def _main_loss(
    view: FleetView, latest: pd.DataFrame, scores: pd.DataFrame
) -> tuple[pd.Series, pd.Series]:
    """The factor that lost the most points, and words on it and its worst test."""
    lost = latest[[f"{name}_lost" for name in FACTORS]].fillna(-1).set_axis(list(FACTORS), axis=1)
    factor = lost.idxmax(axis=1)
    blame = ((scores - 1) * pd.Series(scheme_of(view).test_weights)).fillna(-1).assign(furan=1)
    cause = pd.Series("", latest.index, dtype="str")
    for name, tests in FACTORS.items():
        rows = latest[factor == name]
        worst = blame.loc[rows.index, list(tests)].to_numpy().argmax(axis=1)
        readings = rows[list(tests)].to_numpy()[np.arange(len(rows)), worst]
        named = [""] if name == "furan" else [f"{OIL[test].label.lower()} " for test in tests]
        label = index.FACTOR_LABELS[name].lower()
        cause[rows.index] = [
            f"{label} rated {rating_of(hif)}, with {named[i]}{reading_words(tests[i], reading)}"
            for hif, i, reading in zip(rows[f"{name}_hif"], worst, readings.tolist(), strict=True)
        ]
    return factor, cause


SOURCES = (
    Source("oil", "Health index", "/health", "health-history", ("oil",), oil_evidence),
    Source("paper", "Paper", "/health", "paper-history", ("oil", "events"), paper_evidence),
)
