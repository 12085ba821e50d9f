"""Which transformer a known name means, since every fleet and site may have a T1."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from analytics.fleet.intake.importing.likeness import (
    Entry,
    differences,
    is_another,
    same_serial,
    same_site,
)
from analytics.records.store.spellings import plain, qualified


@dataclass(frozen=True)
class Finding:
    """`units` are the stored ones that a name may mean.

    They are one if the outcome is "same". With "apart" it is none of them, with "doubt" it may
    be the first, and with "several" it is one of them.
    """

    outcome: str
    units: list[Entry] = field(default_factory=list)


class Register:
    """The user's stored transformers, found by any of their names."""

    def __init__(
        self,
        units: list[Entry],
        spellings: Mapping[str, str],
        former_units: Callable[[str], Collection[str]],
    ) -> None:
        self.units = {unit.name: unit for unit in units}
        self.spelt = {name: self.units[to] for name, to in spellings.items() if to in self.units}
        self._former_units = former_units
        self._marked: dict[str, list[Entry]] = defaultdict(list)
        for unit in units:
            if unit.name.endswith(")") and unit.base != unit.name:
                self._marked[unit.base].append(unit)

    def named(self, name: str) -> Entry | None:
        return self.spelt.get(name) or self.units.get(name)

    def find(self, entry: Entry, fleet: str, beside: Collection[str], exact: bool) -> Finding:
        """What `entry` means in files from `fleet`, which is "" if nobody said.

        Names `beside` it in the files stand for other units. `exact` says that it is written as
        the store writes it, as in an export.
        """
        fleet = entry.fleet or fleet
        units = self._candidates(entry, fleet, beside)
        named = self.named(entry.name)
        if not units:
            return Finding("new")
        if proven := [unit for unit in units if same_serial(entry, unit)]:
            return Finding("same", proven[:1])
        if named and any(unit.name in beside for unit in self.namesakes(entry.name)):
            fleet = fleet if entry.fleet else named.fleet
        possible = [unit for unit in units if not is_another(entry, unit)]
        if not possible:
            units.sort(key=lambda unit: unit.fleet != fleet)
            elsewhere = bool(fleet) and units[0].fleet != fleet
            only_moved = differences(entry, units[0]) == ["site"] and bool(entry.fleet)
            return Finding("apart" if elsewhere and not only_moved else "doubt", units)
        here = [unit for unit in possible if not fleet or self._belongs(entry, unit, fleet)]
        sited = [unit for unit in possible if same_site(entry, unit)]
        if len(sited) == 1 and (sited[0] in here or len(units) > 1 or not entry.in_bay):
            return Finding("same", sited)
        if named in here and exact:
            return Finding("same", [named])
        if here and exact and named in possible and not entry.fleet:
            return Finding("several", possible)
        if here:
            return Finding("same" if len(here) == 1 else "several", here)
        # A name such as "T1 (South)" says where it belongs, whichever fleet is on screen.
        if named in possible and (named.base != named.name == entry.name or _moves(entry, named)):
            return Finding("same", [named])
        return Finding("doubt", possible)

    def namesakes(self, name: str) -> list[Entry]:
        """The units such as "T1 (South)" that share the name T1."""
        return self._marked.get(name, [])

    def free_name(self, entry: Entry, fleet: str, other: Entry, taken: Collection[str]) -> str:
        """A name for a namesake of `other`, with what tells the two apart."""
        marks = [
            fleet if fleet != other.fleet else "",
            "" if same_site(entry, other) else entry.site,
            entry.serial,
            *map(str, range(2, len(self.units) + len(taken) + 3)),
        ]
        names = (qualified(entry.base, mark) for mark in marks if mark)
        return next(name for name in names if name not in taken and not self.named(name))

    def _candidates(self, entry: Entry, fleet: str, beside: Collection[str]) -> list[Entry]:
        marked = [qualified(entry.name, mark) for mark in (fleet, *entry.marks) if mark]
        others = [*map(self.named, marked), *self.namesakes(entry.name)]
        if entry.site and entry.in_bay:
            others.append(self.named(f"{entry.site} {entry.name}"))
        if entry.base != entry.name and (bare := self.named(plain(entry.name))):
            # "T1 (North)", of a file with several fleets, is the T1 that North has.
            there = entry.name in (qualified(bare.name, mark) for mark in bare.marks)
            others.append(bare if there or same_serial(entry, bare) else None)
        found = [self.named(entry.name), *(u for u in others if u and u.name not in beside)]
        return list(dict.fromkeys(unit for unit in found if unit))

    def _belongs(self, entry: Entry, unit: Entry, fleet: str) -> bool:
        if unit.fleet == fleet or self.named(qualified(entry.name, fleet)) == unit:
            return True
        return unit.name in self._former_units(fleet) and not self._has_own(entry, fleet)

    def _has_own(self, entry: Entry, fleet: str) -> bool:
        units = [self.named(entry.name), *self.namesakes(entry.name)]
        return any(unit and unit.fleet == fleet for unit in units)


def _moves(entry: Entry, unit: Entry) -> bool:
    """A register's column of fleets moves a unit, unless it may describe that fleet's own."""
    if not entry.fleet or set(differences(entry, unit)) - {"site"}:
        return False
    told = [name for name in ("site", "serial", "year", "mva", "kv") if getattr(entry, name)]
    return not (entry.in_bay and told) or any(getattr(unit, name) for name in told)
