"""The health index and the paper's DP as evidence for the verdict."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, number
from analytics.fleet.evidence.health import index
from analytics.fleet.evidence.health.breakdown import blame_of, rating_of, reading_words
from analytics.fleet.evidence.health.paper import latest_paper
from analytics.fleet.evidence.health.settings import HealthSettings, scheme_of
from analytics.fleet.evidence.kind import AgeLimit, Aspect, Evidence, Key, Source, Verdict
from analytics.fleet.evidence.parts import OIL as OIL_PART
from analytics.fleet.evidence.parts import PAPER, REVIEW_LOAD, TANK, TREAT_OIL, link
from analytics.methods.health.scheme import FACTORS
from analytics.records.tables import OIL

_ACTIONS = {
    "gases": "Repeat the gas analysis and look for the source of the gas",
    "oil": "Confirm the oil tests, then dry, filter or reclaim the oil",
    "furan": "Repeat the furan test and review the unit's load and cooling",
}
_WEAK_PAPER = {
    Verdict.INVESTIGATE: (
        "it has lost much strength",
        "Test the paper again to confirm it, avoid overloads and plan for replacement",
    ),
    Verdict.ACT_NOW: (
        "it is at the end of its life",
        "Limit load and exposure to through-faults, and arrange a replacement",
    ),
}
# Ours. Paper ages over years, so furan that leaps this many times is first a doubtful result.
_LEAP = 5
_TEST_NAMES = {test: f"{OIL[test].label.lower()} " for test in (*FACTORS["gases"], *FACTORS["oil"])}


def oil_evidence(view: FleetView) -> Evidence:
    latest, limits = index.latest_index(view), view.settings(HealthSettings)
    hi = latest["hi"].to_numpy()
    words = {
        value: f"Health index {index.index_percent(value)}" for value in np.unique(hi).tolist()
    }
    marks = np.select(
        [latest["monitor"], latest["thin"]],
        [" (thin: gases from a monitor)", " (thin evidence)"],
        "",
    )
    summary = [words[value] + mark for value, mark in zip(hi.tolist(), marks.tolist(), strict=True)]
    tested = index.oil_quality_dates(view).reindex(latest.index)
    # Wet oil drops out of the index with age, which must not pass for a cure.
    for row in np.flatnonzero(tested.notna() & latest["oil_factor"].isna()):
        summary[row] += f"; oil quality of {day(tested.array[row])} is too old to count"
    values = {
        "date": latest["date"],
        "summary": pd.array(summary, "str"),
        "counts": latest["tested"] >= index.CLEARS_FROM,
        "hi": hi,
        "oil_quality": latest["oil_factor"],
        "hi_tested": latest["tested"],
        "hi_thin": latest["thin"],
    }
    # Oil tests alone say no more through the index than they do by their own limits.
    oil_alone = (latest["gases_hif"].isna() & latest["furan_hif"].isna()).to_numpy()
    low = np.flatnonzero((hi < max(limits.watch_below, limits.investigate_below)) & ~oil_alone)
    factors, causes = _main_losses(view, low)
    findings = {
        "transformer": latest.index[low],
        "level": np.where(hi[low] < limits.investigate_below, Verdict.INVESTIGATE, Verdict.WATCH),
        "code": "health",
        "reason": [f"{summary[row]}; {cause}" for row, cause in zip(low, causes, strict=True)],
        "action": [_ACTIONS[factor] for factor in factors],
        "severity": (1 - hi[low] / 100) / 20,
        "backstop": True,
    }
    return Evidence(pd.DataFrame(values, latest.index), pd.DataFrame(findings))


def paper_evidence(view: FleetView) -> Evidence:
    latest, limits = latest_paper(view), view.settings(HealthSettings)
    dp, summary = latest["dp"].to_numpy(), _paper_words(latest)
    values: dict[str, Any] = {
        name: latest[name] for name in ("dp", "dp_low", "dp_high", "dp_source")
    }
    values |= {"date": latest["last_tested"], "summary": pd.array(summary, "str")}
    weak = np.flatnonzero(dp <= limits.investigate_dp)
    said = [_weak_paper(row, limits) for row in latest.take(weak).itertuples()]
    findings = {
        "transformer": latest.index[weak],
        "level": np.array([level for level, _, _ in said], dtype=int),
        "code": "paper",
        "reason": [f"{summary[row]}; {words[1]}" for row, words in zip(weak, said, strict=True)],
        "action": [action for _, _, action in said],
        "severity": np.clip(1 - dp[weak] / 600, 0, 1),
    }
    return Evidence(pd.DataFrame(values, latest.index), pd.DataFrame(findings))


def _weak_paper(row: Any, limits: HealthSettings) -> tuple[Verdict, str, str]:
    """Level, state and action. Furan is only an estimate: Act now needs a second result."""
    level = Verdict.ACT_NOW if row.dp <= limits.act_dp else Verdict.INVESTIGATE
    if row.dp_source == "furan":
        if row.dp_before > limits.investigate_dp and row.furan > _LEAP * row.furan_before:
            state = f"the result before was {number(row.furan_before)} ppb, so this one is in doubt"
            return Verdict(level - 1), state, "Repeat the furan test"
        if level == Verdict.ACT_NOW and not row.dp_before <= limits.investigate_dp:
            state = "by this one result it is at the end of its life"
            return Verdict.INVESTIGATE, state, "Repeat the furan test soon, and avoid overloads"
    return level, *_WEAK_PAPER[level]


def _paper_words(latest: pd.DataFrame) -> list[str]:
    tens = [latest[name].to_numpy().round(-1).astype(int) for name in ("dp", "dp_low", "dp_high")]
    furan = latest["furan"].to_numpy()
    ppb = np.where(furan < 10, furan.round(1), furan.round())
    words = [
        f"Paper DP about {dp:,} ({low:,}–{high:,} by formula) from {ppb:,g} ppb of furan"
        for dp, low, high, ppb in zip(*(part.tolist() for part in (*tens, ppb)), strict=True)
    ]
    exact = latest["dp"].tolist()
    for row in np.flatnonzero(latest["dp_source"] == "measured"):
        words[row] = f"Paper DP {exact[row]:,.0f}, measured"
    dates = latest["date"].to_numpy()
    for row in np.flatnonzero(dates < latest["last_tested"].to_numpy()):
        words[row] += f" on {day(dates[row])} (later furan reads better; paper does not recover)"
    return words


def _main_losses(view: FleetView, rows: np.ndarray) -> tuple[list[str], list[str]]:
    """For some rows, the factor that lost the most points, and words on it and its worst test."""
    scored, scheme, names = index.scored_latest(view), scheme_of(view), list(FACTORS)
    lost = np.array([scored.rows[f"{name}_lost"].to_numpy() for name in names])
    factors = [names[place] for place in np.nan_to_num(lost[:, rows], nan=-1).argmax(axis=0)]
    hif = {name: scored.rows[f"{name}_hif"].tolist() for name in names}
    worst = {
        name: np.nan_to_num(blame_of(scored, name, scheme), nan=-1).argmax(axis=0) for name in names
    }
    causes = []
    for row, factor in zip(rows.tolist(), factors, strict=True):
        test = FACTORS[factor][worst[factor][row]]
        reading = _TEST_NAMES.get(test, "") + reading_words(test, float(scored.values[test][row]))
        label = index.FACTOR_LABELS[factor].lower()
        causes.append(f"{label} rated {rating_of(hif[factor][row])}, with {reading}")
    return factors, causes


SOURCES = (
    Source(
        "oil",
        "Health index",
        "/health",
        "health-history",
        ("oil",),
        oil_evidence,
        tab="index",
        caveat="A weighted average of gases, oil quality and furan, for long-term wear.",
        order=80,
        guidance={
            "health": link(
                [OIL_PART, PAPER, TANK],
                ["Ageing", "Wet, acid or contaminated oil", "A leak letting in air and water"],
                [TREAT_OIL, "Inspect the tank, seals and breather"],
            )
        },
        keys=(Key("hi", float | None, "Health index, %", 0),),
    ),
    Source(
        "paper",
        "Paper",
        "/health",
        "paper-history",
        ("oil", "events"),
        paper_evidence,
        tab="paper",
        order=30,
        places=("windings",),
        guidance={
            "paper": link(
                [PAPER],
                ["Overload", "Poor oil", "Ageing"],
                [
                    "No maintenance restores paper: plan a rewind or replacement",
                    REVIEW_LOAD,
                    TREAT_OIL,
                ],
            )
        },
        keys=(Key("dp", float | None, "DP", 0),),
        age_limit=AgeLimit(5, "furan", "paper_years", "Furan or DP is overdue after, years"),
        aspect=Aspect("Paper", {"dp": -1}),
    ),
)
