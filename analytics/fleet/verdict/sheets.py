"""A unit's latest main-tank results as a laboratory lays them out: dates across, limits marked."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView, drop_outs, wording
from analytics.fleet.evidence import gases, health, oil_quality
from analytics.fleet.verdict.dossier import Dossier
from analytics.records.tables import GASES, OIL, OIL_TESTS

_LATEST = 6
_CONDITIONS = ("bdv_method", "oil_temperature")
_NOT_DETECTED = "n.d."
_MONITOR, _EXCLUDED, _DROP_OUT = "Monitor", "Excluded", "Drop-out"
_MEANINGS = {
    _MONITOR: "Monitor: the median of its last day.",
    _EXCLUDED: "An excluded sample is not judged.",
    _DROP_OUT: "Drop-out: all gases read 0, so the sample is not judged.",
}

_Sample = dict[Any, Any]


@dataclass(frozen=True)
class Cell:
    text: str
    mark: str = ""
    """An arrow for each limit passed, up or down."""
    grave: bool = False
    """Whether it is past the last of its limits."""


@dataclass(frozen=True)
class Line:
    label: str
    limit: str
    cells: list[Cell]


@dataclass(frozen=True)
class Heading:
    date: pd.Timestamp
    remark: str

    @property
    def set_aside(self) -> bool:
        return self.remark in (_EXCLUDED, _DROP_OUT)


@dataclass(frozen=True)
class Sheet:
    """Newest first."""

    title: str
    headings: list[Heading]
    lines: list[Line]
    notes: list[str]

    def frame(self) -> pd.DataFrame:
        """All as text, for print. Two columns may have one date."""
        dates = [
            wording.day(h.date) + f" ({h.remark.lower()})" * bool(h.remark) for h in self.headings
        ]
        rows = [
            [line.label, line.limit, *(f"{cell.mark} {cell.text}".strip() for cell in line.cells)]
            for line in self.lines
        ]
        return pd.DataFrame(rows, columns=["Test", "Limit", *dates])


def gas_sheet(dossier: Dossier) -> Sheet | None:
    own = dossier.view.only([dossier.unit])
    if not (samples := _samples(own, GASES)):
        return None
    limits = gases.trend_limits(gases.gas_record(own, dossier.unit))

    def line(gas: str) -> Line:
        levels = [float(level) for level in limits.get(gas, {}).values() if pd.notna(level)]

        def judge(sample: _Sample) -> tuple[str, bool]:
            passed = sum(sample[gas] > level for level in levels)
            return "↑" * passed, 0 < passed == len(levels)

        limit = " / ".join(map(wording.number, levels))
        return Line(wording.GAS_FORMULAS[gas], limit, _cells(samples, gas, judge))

    lines = [line(gas) for gas in GASES if gas in gases.FAULT_GASES or _reported(samples, gas)]
    names = max((list(limits.get(gas, {})) for gas in GASES), key=len)
    key = f"Limits: {' / '.join(names).lower()}, as they apply today; ↑ for each one passed."
    return _sheet("Latest gas results, ppm", samples, lines, key * bool(names))


def oil_sheet(dossier: Dossier) -> Sheet | None:
    own = dossier.view.only([dossier.unit])
    if not (samples := _samples(own, OIL_TESTS)):
        return None
    judged = oil_quality.results(own).to_dict("records")
    failed = [r for r in judged if r["grade"] == oil_quality.POOR or r["doubted"]]
    poor = {(r["test"], r["date"], r["value"]) for r in failed}
    limits = {r["test"]: r["poor"] for r in judged if pd.notna(r["poor"])}
    weak = own.settings(health.HealthSettings).investigate_dp

    def line(test: str) -> Line:
        def judge(sample: _Sample) -> tuple[str, bool]:
            if test == "dp":
                return ("↓", True) if sample[test] <= weak else ("", False)
            if (test, sample["date"], sample[test]) not in poor:
                return "", False
            return "↓" if test in oil_quality.FLOORS else "↑", True

        sign = "≥" if test in oil_quality.FLOORS else "≤"
        limit = f"{sign} {wording.number(limits[test])}" if test in limits else ""
        label = ", ".join(filter(None, [OIL[test].label, OIL[test].unit]))
        limit = f"> {wording.number(weak)}" if test == "dp" else limit
        return Line(label, limit, _cells(samples, test, judge))

    shown = [*OIL_TESTS[:2], _CONDITIONS[0], *OIL_TESTS[2:], _CONDITIONS[1]]
    lines = [line(test) for test in shown if _reported(samples, test)]
    key = "↑ ↓ Past its limit." * any(cell.mark for line in lines for cell in line.cells)
    return _sheet("Latest oil tests", samples, lines, key)


def _samples(own: FleetView, names: Sequence[str]) -> list[_Sample]:
    """The latest that count, a few of those set aside since, and the monitor's last day."""
    stored = own.readings("oil")
    stored = stored[(stored["compartment"] == "main") & stored[list(names)].notna().any(axis=1)]
    dropped = drop_outs(stored) & (names[0] in GASES)
    remark = (
        pd.Series("", stored.index).mask(dropped, _DROP_OUT).mask(stored["excluded"], _EXCLUDED)
    )
    monitor = own.monitor_days().reindex(columns=["date", *names])
    last_day = monitor.dropna(subset=list(names), how="all").tail(1).assign(remark=_MONITOR)
    stored = stored.assign(remark=remark)
    aside = stored[remark != ""].tail(_LATEST // 3)
    rows = pd.concat([stored[remark == ""].tail(_LATEST), aside]).sort_values(["date", "id"])
    samples: list[_Sample] = rows.tail(_LATEST - len(last_day)).to_dict("records")
    used = own.oil()
    as_judged = {row["id"]: row for row in used[used["id"].isin(rows["id"])].to_dict("records")}
    for sample in samples:
        typed: dict[str, str] = (
            json.loads(sample["qualifiers"]) if pd.notna(sample["qualifiers"]) else {}
        )
        judged = as_judged.get(sample["id"], sample)
        blank = [name for name in names if pd.isna(sample[name]) and judged[name] == 0]
        sample["typed"] = dict.fromkeys(blank, _NOT_DETECTED) | typed
    samples += last_day.to_dict("records")
    return sorted(samples, key=lambda sample: sample["date"])[::-1]


def _reported(samples: list[_Sample], name: str) -> bool:
    return any(pd.notna(s.get(name)) or name in s.get("typed", ()) for s in samples)


def _cells(
    samples: list[_Sample], name: str, judge: Callable[[_Sample], tuple[str, bool]]
) -> list[Cell]:
    cells = []
    for sample in samples:
        value = sample.get(name)
        text = value if isinstance(value, str) else wording.number(value)
        text = sample.get("typed", {}).get(name, text)
        unjudged = pd.isna(value) or text[:1] in "<≤" or sample["remark"] in (_EXCLUDED, _DROP_OUT)
        cells.append(Cell(text) if unjudged else Cell(text, *judge(sample)))
    return cells


def _sheet(title: str, samples: list[_Sample], lines: list[Line], key: str) -> Sheet:
    headings = [Heading(sample["date"], sample["remark"]) for sample in samples]
    texts = {cell.text for line in lines for cell in line.cells}
    legend = [
        key,
        f"{wording.MISSING} Not measured." * (wording.MISSING in texts),
        f"{_NOT_DETECTED} Left blank, which in this fleet means not detected."
        * (_NOT_DETECTED in texts),
        *(text for remark, text in _MEANINGS.items() if any(h.remark == remark for h in headings)),
    ]
    remarks = [
        f"{wording.day(sample['date'])}: {sample['sample_remarks']}"
        for sample in samples
        if pd.notna(sample.get("sample_remarks"))
    ]
    notes = [" ".join(filter(None, legend)), *remarks]
    return Sheet(title, headings, lines, list(filter(None, notes)))
