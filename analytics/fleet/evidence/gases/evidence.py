"""What the gases add to each unit's verdict."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, listing
from analytics.fleet.evidence.gases import reasons
from analytics.fleet.evidence.gases.amount_words import steady_acetylene
from analytics.fleet.evidence.gases.chances import likely_words
from analytics.fleet.evidence.gases.fluid_words import fluid_summaries
from analytics.fleet.evidence.gases.guidance import GUIDANCE
from analytics.fleet.evidence.gases.settings import GasRuleSettings
from analytics.fleet.evidence.gases.switch_samples import LEAK
from analytics.fleet.evidence.gases.tracks import Track, tracks
from analytics.fleet.evidence.insulating_oil import oil_treatments, other_fluids
from analytics.fleet.evidence.kind import Aspect, Evidence, Key, Source, Verdict
from analytics.frames import named_rows
from analytics.methods.arrays import Flags, Integers
from analytics.methods.dga.appraisal import Appraisal
from analytics.methods.dga.conditions import sampling
from analytics.methods.dga.gases import FAULT_GASES, FORMULAS, STATUS_GASES
from analytics.methods.dga.non_mineral import main_tank_zones, usual_gases
from analytics.methods.tap_changer import may_be_leak
from analytics.methods.times import to_dates

_CONFIRM_DAYS = 30
_FELL = "all gases fell together with no degassing on record"
_LEAK = "acetylene this steady may be tap-changer gas leaking into the tank"
_FROM_DECIDING = ("fault", "gas_source", "duval_zone", "tdcg", "tdcg_condition", "liu_guide")
_FOREMOST = ("gas_foremost", "gas_times_limit", "gas_limits_a_year")


def gas_evidence(view: FleetView) -> Evidence:
    rows = track_rows(view)
    deciding = rows.drop_duplicates("transformer").set_index("transformer")
    by_unit = rows.sort_values("date", kind="stable").groupby("transformer")
    values = by_unit[["date", *FAULT_GASES]].last()
    values = values.assign(
        dga_status=by_unit["dga_status"].max(),
        sudden_gassing=by_unit["sudden_gassing"].any(),
        next_sample=by_unit["next_sample"].min(),
        gas_earlier=deciding["earlier"],
        gas_score=by_unit["score"].max(),
        gas_rebound=deciding["rebound"],
        counts=values[list(FAULT_GASES)].notna().any(axis=1),
        **{name: deciding[name] for name in (*_FROM_DECIDING, *_FOREMOST)},
    )
    values["summary"] = _summaries(values, deciding.reindex(values.index))
    slight = (values["dga_status"] > 1) & (
        deciding["level"].reindex(values.index) == Verdict.NORMAL
    )
    values.loc[slight, "summary"] += "; too little gas to act on"
    doubtful = by_unit["doubtful"].any()
    values.loc[doubtful, "summary"] += f"; but {_FELL}"
    deciding = deciding.assign(leak=_leaks(view, deciding))
    values["summary"] += ("; " + deciding["leak"]).reindex(values.index).fillna("")
    abnormal = deciding[deciding["level"] > Verdict.NORMAL]
    abnormal = abnormal.assign(two_sources=by_unit.size().reindex(abnormal.index) > 1)
    findings = pd.DataFrame(
        _findings(view, abnormal),
        columns=["transformer", "level", "code", "reason", "action", "severity"],
    )
    return Evidence(values, findings.astype({"level": int, "severity": float}))


def track_rows(view: FleetView) -> pd.DataFrame:
    """A row for each unit and source that counts. A unit's first row is the one that decides."""
    rows = pd.concat([_rows(view, track) for track in tracks(view)], ignore_index=True)
    return rows.sort_values("say", ascending=False, kind="stable")


def _rows(view: FleetView, track: Track) -> pd.DataFrame:
    found, settings = track.appraisal, view.settings(GasRuleSettings)
    mineral = found.fluid == ""
    # A fluid that has no limits of its own is held to mineral oil's, with a caution.
    fluid = other_fluids(view).reindex(track.units).reset_index(drop=True).where(mineral)
    date = to_dates(found.day)
    degassed = (
        oil_treatments(view).groupby("transformer")["date"].max().reindex(track.units).to_numpy()
    )
    gas, severity = reasons.leading_gas(found)
    rows = pd.DataFrame(
        {
            "transformer": track.units.astype("str"),
            "gas_source": track.source,
            "row": np.arange(len(date)),
            "date": date,
            "level": found.urgency.level,
            "say": track.say,
            "gas": gas,
            "severity": severity,
            "earlier": _earlier(found),
            "score": found.score,
            "rebound": found.only_rebound,
            "stale": _stale(found, gas),
            "confirm": _to_confirm(found),
            "doubtful": found.doubtful_recovery,
            "dga_status": found.over.status,
            "sudden_gassing": found.changes.sudden.any(axis=1),
            "fault": found.faults["fault"].where(fluid.isna()),
            "method": found.faults["method"],
            "chances": pd.Series(
                likely_words(found.sample, found.justified & mineral[:, None]), dtype="str"
            ),
            "fluid": fluid,
            "fluid_summary": fluid_summaries(found),
            "duval_zone": pd.Series(main_tank_zones(found.sample, found.fluid), dtype="str"),
            "tdcg": found.tdcg,
            "tdcg_condition": found.tdcg_condition,
            "liu_guide": pd.Series(found.guide(settings.oil_m3), dtype="str"),
            "degassed": pd.Series(degassed).where(degassed > date),
            **dict(zip(_FOREMOST, _foremost(found, gas), strict=True)),
            **{name: found.changes.level[:, place] for place, name in enumerate(FAULT_GASES)},
        }
    )
    wait = pd.to_timedelta(_sampling_days(track, settings), unit="D")
    return rows.assign(next_sample=(date.normalize() + wait).as_unit("us"))[track.current]


def _foremost(found: Appraisal, leading: Integers) -> tuple[Any, Any, Any]:
    """The gas that decided, or else the fault gas nearest its status 3 limit; with its level and
    its yearly trend as multiples of that limit, which puts different gases on one scale."""
    limit = np.maximum(found.limits.high, 0.1)
    times, trend = found.changes.level / limit, found.changes.trend.rate / limit
    telling = np.where(usual_gases(found.fluid), np.nan, times)
    nearest = np.nan_to_num(telling[:, : len(FAULT_GASES)], nan=-1).argmax(axis=1)
    gas = np.where(found.urgency.level > Verdict.NORMAL, leading, nearest)
    at = np.arange(len(gas)), gas
    return pd.Series(np.take(STATUS_GASES, gas), dtype="str"), times[at], trend[at]


def _earlier(found: Appraisal) -> pd.Series:
    """Such as "C₂H₂ 2 Sep 2024", for the fault gases that the latest sample lacks; else ""."""
    days = found.changes.day[:, : len(FAULT_GASES)]
    rows, gases = np.nonzero(days < found.day[:, None] - 1)
    distinct, which = np.unique(days[rows, gases].astype(int), return_inverse=True)
    dates = [day(date) for date in to_dates(distinct.astype(float))]
    words = [""] * len(days)
    for row, gas, place in zip(rows.tolist(), gases.tolist(), which.tolist(), strict=True):
        words[row] += f"{', ' if words[row] else ''}{FORMULAS[FAULT_GASES[gas]]} {dates[place]}"
    return pd.Series(words, dtype="str")


def _stale(found: Appraisal, gas: Integers) -> Flags:
    if found.course is None:
        return np.zeros(len(gas), dtype=bool)
    return np.asarray(found.course.stale[np.arange(len(gas)), gas])


def _to_confirm(found: Appraisal) -> Flags:
    """The standard has every rise at typical levels confirmed; by amounts it has to matter."""
    matters = (found.amounts is None) | (found.urgency.level > Verdict.WATCH)
    # With no rate limits to go by, only a second sample shows whether another fluid's gas rises.
    abnormal = found.urgency.by_gas > Verdict.NORMAL
    first = (found.fluid != "") & (abnormal & found.changes.no_history).any(axis=1)
    return np.asarray((found.over.needs_confirming & matters) | first)


def _sampling_days(track: Track, settings: GasRuleSettings) -> Any:
    """The shortest of the verdict's interval, the TDCG table's and a month to confirm a change."""
    found = track.appraisal
    waits = (settings.normal_days, settings.watch_days, settings.investigate_days, 1)
    by_table, _ = sampling(found.tdcg_condition, found.daily_rate())
    # The table's yearly sample is routine, and routine is the user's to set.
    by_table = np.where((by_table < 365) & (found.fluid == ""), by_table, np.inf)
    if found.amounts is not None:  # Carbon monoxide alone can put a sound unit in Condition 2.
        by_table = np.where(found.urgency.level > Verdict.WATCH, by_table, np.inf)
    in_doubt = _to_confirm(found) | found.doubtful_recovery
    to_confirm = np.where(in_doubt, _CONFIRM_DAYS, np.inf)
    return np.min([np.take(waits, found.urgency.level - 1), by_table, to_confirm], axis=0)


def _summaries(values: pd.DataFrame, deciding: pd.DataFrame) -> pd.Series:
    lacking = values[list(FAULT_GASES)].isna().to_numpy() @ (1 << np.arange(len(FAULT_GASES)))
    phrases = [""] + [
        f", but {listing([FORMULAS[g] for bit, g in enumerate(FAULT_GASES) if code >> bit & 1])}"
        " not measured"
        for code in range(1, 2 ** len(FAULT_GASES))
    ]
    status = "DGA status " + values["dga_status"].fillna(0).astype(int).astype("str")
    typical = status.where(values["dga_status"] > 1, status + ", gases typical")
    typical, fluid = deciding["fluid_summary"].fillna(typical), deciding["fluid"]
    fault = (", " + values["fault"].astype("str")).fillna("")
    caveat = (" (limits for mineral oil; this is " + fluid.astype("str") + ")").fillna("")
    return (
        typical + fault + pd.Series(np.take(phrases, lacking), values.index, dtype="str") + caveat
    )


def _leaks(view: FleetView, deciding: pd.DataFrame) -> pd.Series:
    """Words for each unit whose acetylene may be its tap changer's. They lower no verdict."""
    kinds = view.register["tap_changer"].reindex(deciding.index)
    leaks = may_be_leak(deciding["h2"], deciding["c2h2"], kinds)
    return pd.Series(f"the acetylene {LEAK}", deciding.index[leaks], dtype="str")


def _findings(view: FleetView, abnormal: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    appraisals = {track.source: track.appraisal for track in tracks(view)}
    cannot_leak = set(view.units[view.register["tap_changer"].isin(("none", "vacuum"))])
    for unit in named_rows(abnormal.fillna({"fault": "", "fluid": "", "leak": ""})):
        found = appraisals[unit.gas_source]
        unconfirmed = bool(found.urgency.unconfirmed[unit.row, unit.gas])
        parts: list[Any] = [
            reasons.gas_words(found, unit.row, unit.gas),
            unit.fault and reasons.fault_words(unit.fault, unit.method, unit.chances),
            reasons.other_gases(found, unit.row, unit.gas),
            unit.level > Verdict.WATCH
            and not unit.stale
            and reasons.unreported(found, unit.row, unit.gas),
            unit.doubtful and _FELL,
            unit.leak
            or (unit.Index not in cannot_leak and steady_acetylene(found, unit.row) and _LEAK),
            unit.fluid and f"the limits are for mineral oil, and this is {unit.fluid}",
            unit.two_sources and f"from the {unit.gas_source} on {day(unit.date)}",
            pd.notna(unit.degassed) and f"not sampled since the oil work of {day(unit.degassed)}",
        ]
        todo = reasons.action(
            unit.level,
            unit.fault,
            unit.gas,
            confirm=unit.confirm,
            unconfirmed=unconfirmed,
            stale=unit.stale,
            mineral=not found.fluid[unit.row],
        )
        code = unit.fault or ("CO" if unit.gas >= len(FAULT_GASES) else "gas")
        yield unit.Index, unit.level, code, "; ".join(filter(None, parts)), todo, unit.severity


SOURCE = Source(
    kind="gas",
    label="Dissolved gases",
    page="/dga",
    plot="gas-trends",
    reads=("oil", "events"),
    evaluate=gas_evidence,
    order=10,
    places=("oil",),
    guidance=GUIDANCE,
    keys=(
        Key("dga_status", int | None, "DGA status"),
        Key("fault", str | None, "Fault"),
        Key("sudden_gassing", bool),
    ),
    aspect=Aspect(
        "Gases", {"dga_status": 1, "failure_probability": 1, "tdcg": 1}, alike_when_normal=True
    ),
    wide=True,
    # A triangle puts even healthy oil into a fault zone.
    abnormal_plots=("duval-triangle",),
)
