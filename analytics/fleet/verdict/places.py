"""The state of each part of a unit, from the evidence that speaks of that part."""

from dataclasses import dataclass, replace

import pandas as pd

from analytics.fleet.evidence import parts
from analytics.fleet.evidence.kind import Place, Source, Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.dossier import Dossier, Held
from analytics.fleet.verdict.guidance import guidance
from analytics.frames import named_rows

_NAMES: dict[Place, str] = {"windings": "Windings and paper"}
_PLACE_OF: dict[str, Place] = {
    parts.WINDINGS.name: "windings",
    parts.PAPER.name: "windings",
    parts.OIL.name: "oil",
    parts.CORE.name: "core",
    parts.SELECTOR.name: "tap changer",
    parts.DIVERTER.name: "tap changer",
    parts.BUSHINGS.name: "bushings",
}


@dataclass(frozen=True)
class PartState:
    place: Place
    evidence: tuple[Held, ...]
    """Worst first, each with the level that it gives this part."""
    fitted: bool
    """False only where the register says so and no test says otherwise."""
    silent: bool
    suspected_by: Held | None
    """Evidence on another part, of Investigate or worse, whose cause may lie in this one."""

    @property
    def name(self) -> str:
        return _NAMES.get(self.place, self.place.capitalize())

    @property
    def level(self) -> Verdict:
        """As of now: a long-silent unit's parts have none."""
        return Verdict(self.evidence[0].level if self.evidence and not self.silent else 0)

    @property
    def word(self) -> str:
        if not self.evidence:
            return "Not tested" if self.fitted else "None fitted"
        if not (level := Verdict(self.evidence[0].level)):
            return "Too little data"
        return "Then: " * self.silent + level.label

    @property
    def basis(self) -> str:
        """The evidence that sets the state, and its year."""
        if not self.evidence:
            return "" if self.fitted else "By the register"
        held = self.evidence[0]
        return held.source.label + ("" if pd.isna(held.date) else f", {held.date.year}")

    def sources(self) -> list[Source]:
        """The kinds of evidence that can speak of this part."""
        return [source for source in sources().values() if self.place in source.places]


@dataclass(frozen=True)
class _Pointing:
    kind: str
    level: int
    places: frozenset[Place]


def part_states(dossier: Dossier) -> list[PartState]:
    """A finding marks the part that was tested. Parts where its cause may lie are only suspected.

    So gas marks the oil, and sound gases clear neither windings nor core.
    """
    row = dossier.row
    held = {item.source.kind: item for item in dossier.evidence()}
    findings = [
        _Pointing(found.kind, int(found.level), _named(found.code))
        for found in named_rows(assessment_of(dossier.view).findings_of(dossier.unit))
    ]
    states = []
    for place, items in dossier.by_place().items():
        judged = (_on_place(item, place, row, findings) for item in items)
        evidence = sorted(filter(None, judged), key=lambda item: -item.level)
        fitted = bool(evidence) or place != "tap changer" or str(row["tap_changer"]) != "none"
        least = max([Verdict.WATCH, *(item.level for item in evidence)])
        suspecting = (
            replace(held[found.kind], level=found.level)
            for found in findings
            if found.level > least and place in found.places and found.kind in held
        )
        suspected_by = next(suspecting, None) if fitted and not row["silent"] else None
        states.append(PartState(place, tuple(evidence), fitted, bool(row["silent"]), suspected_by))
    return states


def _named(code: str) -> frozenset[Place]:
    return frozenset(_PLACE_OF[name] for name in guidance(code).parts if name in _PLACE_OF)


def _on_place(held: Held, place: Place, row: pd.Series, findings: list[_Pointing]) -> Held | None:
    """Evidence that covers several parts, as it bears on one of them; None if it left that out."""
    source, tested = held.source, row.get(f"{held.source.kind}_places")
    own = {p for p in source.places if not isinstance(tested, str) or p in tested}
    if place not in own:
        return None
    levels = [
        found.level
        for found in findings
        if found.kind == source.kind and place in (found.places & own or own)
    ]
    return replace(held, level=max(levels, default=min(held.level, Verdict.NORMAL)))
