"""What speaks for and against two entries being one transformer."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property

import pandas as pd

from analytics.fleet.intake.spellings import loose_forms
from analytics.records.delivery import Batch
from analytics.records.readers.meaning.transformer_names import is_bay_name
from analytics.records.readers.notation.words import squash
from analytics.records.store.spellings import plain, qualified

_SHORTEST_SERIAL = 3
_RATINGS_OF_ONE_UNIT = 2.0  # the ratings of its cooling stages lie within this factor
_VOLTAGES_OF_ONE_UNIT = 1.15  # rated against highest voltage, as 110 and 123 kV


@dataclass(frozen=True)
class Entry:
    """A transformer as the register or a file has it. What is unknown is "" or 0."""

    name: str
    fleet: str = ""
    site: str = ""
    serial: str = ""
    local_name: str = ""
    year: float = 0
    mva: float = 0
    kv: float = 0

    @cached_property
    def base(self) -> str:
        """Its name without the mark that tells it from a namesake."""
        short = plain(self.name)
        marked = self.name in (qualified(short, mark) for mark in self.marks)
        return short if marked or short == self.local_name else self.name

    @property
    def marks(self) -> list[str]:
        return [mark for mark in (self.fleet, self.site, self.serial) if mark]

    @cached_property
    def names(self) -> frozenset[str]:
        return loose_forms(self.base)

    @cached_property
    def serials(self) -> frozenset[str]:
        """Empty for a filler such as "unknown", "0" or "1"."""
        real = re.search("[1-9]", self.serial) and len(self.serial) >= _SHORTEST_SERIAL
        return loose_forms(self.serial) if real else frozenset()

    @cached_property
    def places(self) -> frozenset[str]:
        """Its site with what it is called there."""
        site = squash(self.site)
        called = {self.base.removeprefix(f"{self.site} "), self.local_name} - {""}
        return frozenset(f"{site}|{form}" for n in called for form in loose_forms(n) if site)

    @property
    def named_by_serial(self) -> bool:
        return bool(self.names & self.serials)

    @property
    def in_bay(self) -> bool:
        """Whether its name is one that every site has."""
        return is_bay_name(self.base)

    @property
    def keys(self) -> frozenset[str]:
        """Entries that share no key have nothing in common."""
        return self.names | self.serials | self.places


def names_in(batches: Iterable[Batch]) -> set[str]:
    columns = (batch.rows["transformer"] for batch in batches if "transformer" in batch.rows)
    return {name for column in columns for name in column.dropna().unique()}


def entries_in(batches: list[Batch]) -> list[Entry]:
    plates = [batch.rows for batch in batches if batch.table == "transformers"]
    named = pd.DataFrame({"transformer": sorted(names_in(batches))}, dtype="str")
    return entries_of(pd.concat([named, *plates]).groupby("transformer", as_index=False).last())


def entries_of(rows: pd.DataFrame) -> list[Entry]:
    blank, names = Entry(""), [field.name for field in fields(Entry)][1:]
    plates = rows.reindex(columns=names).astype(object)
    columns = [plates[name].fillna(getattr(blank, name)).tolist() for name in names]
    return [Entry(*row) for row in zip(rows["transformer"].tolist(), *columns, strict=True)]


def same_serial(one: Entry, other: Entry) -> bool:
    return bool(one.serials & other.serials)


def same_site(one: Entry, other: Entry) -> bool:
    """Also where one is cut short, as "Quay" for "Quay substation". Works 1 is not Works 12."""
    short, long = sorted((squash(one.site), squash(other.site)), key=len)
    numbers = [re.findall(r"\d+", site) for site in (short, long)]
    cut = len(long) - len(short) > 1 and short in long and numbers[0] in ([], numbers[1])
    return bool(short) and (short == long or cut)


def differences(one: Entry, other: Entry) -> list[str]:
    """What both give and cannot be one unit's, in words. An equal serial number outweighs all."""
    if same_serial(one, other):
        return []
    differs = {
        "serial number": one.serials and other.serials,
        "site": one.site and other.site and not same_site(one, other),
        "year": one.year and other.year and abs(one.year - other.year) > 1,
        "rating": _apart(one.mva, other.mva, _RATINGS_OF_ONE_UNIT),
        "voltage": _apart(one.kv, other.kv, _VOLTAGES_OF_ONE_UNIT),
    }
    return [what for what, found in differs.items() if found]


def is_another(entry: Entry, unit: Entry) -> bool:
    """One difference is a correction or a move, unless all that they share is a name like T1."""
    found = differences(entry, unit)
    return len(found) > 1 or (entry.in_bay and found in (["site"], ["serial number"]))


def is_correction(entry: Entry, unit: Entry) -> bool:
    """Whether a register's row corrects the unit of its name, and is not plainly another's.

    An asset number is another's only with another serial number and more. Any site has a T1, so
    that one moves or takes a new serial number only if the rest of its nameplate stands.
    """
    found = differences(entry, unit)
    if not entry.in_bay:
        return 0 < len(found) <= (1 if "serial number" in found else 2)
    plates = ((getattr(entry, name), getattr(unit, name)) for name in ("year", "mva", "kv"))
    return len(found) == 1 and not any(_apart(new, old, 1) for new, old in plates)


def reason_to_join(one: Entry, other: Entry) -> tuple[str, bool] | None:
    """Why two names may be one unit's, and whether that is sure."""
    against = differences(one, other)
    by_serial = one.named_by_serial or other.named_by_serial
    if same_serial(one, other):
        if by_serial:
            return "the same serial number", one.serial == other.serial
        return "the same serial number", bool(one.names & other.names)
    if "serial number" in against:
        return None
    if one.names & other.names and not (against and one.in_bay):
        return "the names differ only in zeros, spaces, case or punctuation", False
    if one.names & other.serials or one.serials & other.names:
        return None if against else ("one name is the other's serial number", False)
    if one.places & other.places and not against and (one.in_bay or other.in_bay):
        return "the same site and name on site", False
    return None


def _apart(one: float, other: float, factor: float) -> bool:
    return bool(one and other) and abs(math.log(one / other)) > math.log(factor)
