"""Each compartment's present state: its latest gases and oil tests."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, listing
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.fleet.evidence.tap_changer import words
from analytics.fleet.evidence.tap_changer.samples import gas_samples, oil_results, samples
from analytics.fleet.evidence.tap_changer.settings import TapChangerSettings
from analytics.frames import named_rows
from analytics.methods.fluids.quality import FAIR, POOR

_OIL_STANDS = pd.Timedelta(days=3 * 365.25)
"""An oil test that is this much older than the compartment's last sample no longer counts."""
_MOST_FOR_OIL = {
    "a note": Verdict.NORMAL,
    "Watch": Verdict.WATCH,
    "Investigate": Verdict.INVESTIGATE,
}
_DRYNESS = ("bdv", "water")


@dataclass(frozen=True)
class State:
    """What the gases or the oil of one compartment say. `text` follows "Tap changer: "."""

    series: int
    transformer: str
    date: pd.Timestamp
    level: int
    text: str
    code: str
    action: str = ""
    severity: float = 0.0
    ratio: float = float("nan")
    zone: str | None = None


@dataclass(frozen=True)
class Compartment:
    """One series of one unit, for its page and plots."""

    unit: str
    part: str
    rules: str
    current: bool
    gases: pd.DataFrame
    oil: pd.DataFrame
    states: list[State]
    """Worst first."""

    @property
    def title(self) -> str:
        return f"Tap changer, {self.part}" if self.part else "Tap changer"

    @property
    def level(self) -> int:
        return max((state.level for state in self.states), default=Verdict.NO_DATA)


def compartments_of(view: FleetView, unit: str) -> list[Compartment]:
    """Worst first."""
    own = view.only([unit])
    gases, oil, said = gas_samples(own), oil_results(own), states(own)
    found = [
        Compartment(
            unit,
            row.part,
            row.rules,
            row.current,
            gases[gases["series"] == row.series],
            oil[oil["series"] == row.series],
            [state for state in said if state.series == row.series],
        )
        for row in named_rows(samples(own).drop_duplicates("series"))
    ]
    first = {state.series: None for state in said}
    order = {series: place for place, series in enumerate(first)}
    return sorted(found, key=lambda c: order[c.states[0].series] if c.states else len(order))


def states(view: FleetView) -> list[State]:
    """Of every current compartment, worst first, and gases before oil."""

    def build() -> list[State]:
        found = [*_of_gases(view), *_of_oil(view)]
        return sorted(found, key=lambda s: (-s.level, s.code == "tap_oil", -s.severity))

    return view.memo("tap-changer states", build)


def _of_gases(view: FleetView) -> list[State]:
    """A later sample that lacks a gas hides nothing, and of one day's samples the worst counts."""
    limits, rows = view.settings(TapChangerSettings).limits, gas_samples(view)
    rows = rows[rows["current"]].assign(day=rows["date"].dt.normalize(), judged=rows["level"] > 0)
    rows = rows.sort_values(["judged", "day", "level"], kind="stable")
    shown = ["series", "transformer", "date", "part", "rules", "tap_changer", "mineral", "level"]
    shown += ["gas", "before", "ratio", "zone", "fault", "ch4", "c2h6", "c2h4", "c2h2"]
    found = []
    for row in named_rows(rows.drop_duplicates("series", keep="last")[shown]):
        action, severity = "", 0.0
        if row.level == Verdict.NO_DATA:
            text = f"the gases{words.of_part(row.part)} cannot be judged without C₂H₄ and C₂H₂"
        elif row.level == Verdict.NORMAL:
            text = words.gas_summary(row, limits)
        else:
            text, action = words.gas_reason(row, limits), words.gas_action(row)
            ppm = getattr(row, row.gas)
            severity = ppm / (ppm + (limits.vacuum_arcing if row.gas == "c2h2" else 1000))
        code = "tap_arcing" if row.gas == "c2h2" else "tap_heating"
        zone = row.zone if pd.notna(row.zone) else None
        about = (row.series, row.transformer, row.date, int(row.level))
        found.append(State(*about, text, code, action, severity, row.ratio, zone))
    return found


def _of_oil(view: FleetView) -> list[State]:
    most = _MOST_FOR_OIL[view.settings(TapChangerSettings).poor_oil]
    last = samples(view).drop_duplicates("series", keep="last").set_index("series")
    last = last[last["current"]]
    rows = oil_results(view).sort_values(["date", "grade"], kind="stable")
    rows = rows.drop_duplicates(["series", "test"], keep="last").sort_index()
    recent = rows["date"] >= last["date"].reindex(rows["series"]).to_numpy() - _OIL_STANDS
    rows = rows[recent & (rows["grade"] > 0)]
    by_series: dict[int, list[Any]] = {}
    for row in named_rows(rows.assign(part=last["part"].reindex(rows["series"]).to_numpy())):
        by_series.setdefault(row.series, []).append(row)
    noted = view.settings(OilQualitySettings).one_poor == "a note"
    return [_oil_state(results, most, noted) for results in by_series.values()]


def _oil_state(results: list[Any], most: Verdict, one_is_noted: bool) -> State:
    poor, fair = ([row for row in results if row.grade == grade] for grade in (POOR, FAIR))
    first, date = results[0], max(row.date for row in poor or fair or results)
    about, place = (first.series, first.transformer, date), words.of_part(first.part)
    if not poor and not fair:
        return State(*about, Verdict.NORMAL, f"the oil{place} passes its tests", "tap_oil")
    said = listing([words.oil_result(row) for row in poor or fair])
    text = f"{'poor' if poor else 'fair'} oil{place} on {day(date)}, with {said}"
    wet = [row for row in poor if row.test in _DRYNESS]
    firm = len(wet) == len(_DRYNESS) or any(row.again for row in wet)
    counts = firm or any(row.again or not one_is_noted for row in poor)
    level = min(most, Verdict.INVESTIGATE if firm else Verdict.WATCH) if counts else Verdict.NORMAL
    remedy = "filter and dry it, and check the breather" if wet else "reclaim or replace it"
    action = f"Resample the tap changer's oil; if it is poor again, {remedy}"
    if firm:
        action = "Filter and dry or replace the tap changer's oil, and check its breather"
    return State(*about, level, text, "tap_oil", action)
