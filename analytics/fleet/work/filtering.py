"""A part of a fleet, chosen by place, verdict, work or name, and said in words."""

import difflib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import wording
from analytics.fleet.core.register import matching
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import WORST_FIRST, Verdict
from analytics.fleet.work.actions import is_mine
from analytics.fleet.work.standing import units_with_work

_LEVELS = {verdict.name.lower().replace("_", "-"): verdict for verdict in WORST_FIRST}
VERDICT_CHOICES = {key: level.label for key, level in _LEVELS.items()} | {"silent": "Long silent"}
WORK_CHOICES = {
    "short-list": "Short list",
    "unassigned": "Short list, unassigned",
    "mine": "Mine",
    "action-overdue": "Action overdue",
    "test-overdue": "Test overdue",
    "accepted": "Accepted",
}
FILTER_KEYS = ("region", "site", "kv", "verdict", "work", "q", "retired", "units")
"""The parameters of an address that `Filter.of` reads."""
_MOST_OFFERED = 8


@dataclass(frozen=True)
class Filter:
    """Every part that is set must hold. With none set, it keeps the units in service."""

    region: str = ""
    site: str = ""
    kv: float | None = None
    verdict: str = ""
    """A key of VERDICT_CHOICES. A long-silent unit is under "silent" alone."""
    work: str = ""
    """A key of WORK_CHOICES; "mine" means the actions of `who`."""
    text: str = ""
    retired: bool = False
    """Whether retired units are kept too. One that is named in `units` always is."""
    units: tuple[str, ...] = ()
    who: str = ""

    @classmethod
    def of(cls, params: Mapping[str, str], who: str = "") -> "Filter":
        """From an address's parameters, where `units` is a JSON list of names."""
        verdict, work = params.get("verdict", ""), params.get("work", "")
        return cls(
            params.get("region", ""),
            params.get("site", ""),
            _voltage(params.get("kv", "")),
            verdict if verdict in VERDICT_CHOICES else "",
            work if work in WORK_CHOICES else "",
            params.get("q", "").strip(),
            params.get("retired") == "1",
            _names(params.get("units", "")),
            who,
        )

    @property
    def words(self) -> str:
        """Such as "site Harbour, 400 kV, verdict Watch"; "" for the whole fleet in service."""
        work = f"assigned to {self.who}" if self.work == "mine" else WORK_CHOICES.get(self.work, "")
        parts = [
            f"a selection of {wording.count(len(self.units), 'unit')}" if self.units else "",
            self.region and f"region {self.region}",
            self.site and f"site {self.site}",
            "" if self.kv is None else f"{self.kv:g} kV",
            self.verdict and f"verdict {VERDICT_CHOICES[self.verdict]}",
            work[:1].lower() + work[1:],
            self.text and f"matching “{self.text}”",
            "retired units too" * self.retired,
        ]
        return ", ".join(filter(None, parts))

    @property
    def narrows(self) -> bool:
        """Whether it asks for less than the whole fleet in service."""
        return replace(self, retired=False, who="") != Filter()

    def checked(self, view: FleetView) -> "Filter":
        """With places as the register spells them. A name that the fleet lacks is refused."""
        if unknown := [unit for unit in self.units if unit not in view.units]:
            raise UserError(f"There is no transformer named “{unknown[0]}” in this fleet.")
        region, site = spelt(self.region, "region", [view]), spelt(self.site, "site", [view])
        return replace(self, region=region, site=site)

    def rows(self, view: FleetView) -> pd.DataFrame:
        """The rows of `units_with_work` that pass, worst first, with their rank in the fleet."""
        units = units_with_work(view)
        keep = self.passes(view, units)
        return units if keep.all() else units[keep]

    def passes(self, view: FleetView, units: pd.DataFrame) -> pd.Series:
        """For each of some rows of `units_with_work`, whether it is kept."""
        keep = ~units["retired"] | self.retired
        if self.units:
            keep = pd.Series(units.index.isin(self.units), units.index)
        if self.region:
            keep &= units["region"] == self.region
        if self.site:
            keep &= units["site"] == self.site
        if self.kv is not None:
            keep &= (units["kv"] - self.kv).abs() < 1e-3
        if self.verdict == "silent":
            keep &= units["silent"]
        elif self.verdict:
            keep &= (units["level"] == _LEVELS[self.verdict]) & ~units["silent"]
        if self.work:
            keep &= self._by_work(units)
        if self.text:
            keep &= matching(view, self.text, units["reasons"]).reindex(units.index)
        return keep

    def _by_work(self, units: pd.DataFrame) -> pd.Series:
        if self.work == "mine":
            return is_mine(units["owner"], self.who)
        if self.work == "test-overdue":
            return units["overdue"] != ""
        if self.work in ("accepted", "action-overdue"):
            return units[self.work.replace("-", "_")]
        short = (units["level"] >= Verdict.INVESTIGATE) & ~(units["accepted"] | units["silent"])
        return short & units["owner"].isna() if self.work == "unassigned" else short


def spelt(name: str, place: str, views: Iterable[FleetView]) -> str:
    """A "site" or "region" of these fleets as their registers spell it, whatever its case."""
    if not name:
        return ""
    known = sorted({str(one) for view in views for one in view.register[place].dropna().unique()})
    alike = [one for one in known if one.casefold() == name.strip().casefold()]
    if name in known or len(alike) == 1:
        return name if name in known else alike[0]
    if not known:
        hint = f"No transformer has a {place} in the register."
    elif len(known) <= _MOST_OFFERED:
        hint = f"The {place}s: {', '.join(known)}."
    else:
        near = alike or difflib.get_close_matches(name, known, cutoff=0)
        hint = f"The nearest of {len(known):,}: {', '.join(near)}."
    raise UserError(f"There is no {place} named “{name}”. {hint}")


def _voltage(text: str) -> float | None:
    try:
        kv = float(text)
    except ValueError:
        return None
    return kv if math.isfinite(kv) else None


def _names(text: str) -> tuple[str, ...]:
    try:
        names = json.loads(text or "[]")
    except (ValueError, RecursionError):
        names = None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise UserError("The selection in this address is cut short or damaged. Select again.")
    return tuple(dict.fromkeys(names))
