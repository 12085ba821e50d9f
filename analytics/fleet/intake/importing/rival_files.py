"""Files or sheets of one import that each have a T1 of their own."""

from collections import defaultdict
from collections.abc import Sequence

from analytics.errors import UserError
from analytics.fleet.intake.importing.likeness import Entry, entries_in, is_another, names_in
from analytics.records.readers.part import Part
from analytics.records.store.spellings import qualified

Rivals = dict[str, list[tuple[Entry, list[Part]]]]
"""For a name, each transformer that goes by it and the parts that mean that one."""


def find_rivals(parts: Sequence[Part]) -> Rivals:
    described = [p for p in parts if any(batch.table == "transformers" for batch in p.batches)]
    found: Rivals = defaultdict(list)
    for part in described if len(described) > 1 else []:
        for entry in entries_in(part.batches):
            if any(entry.marks):
                alike = (its for other, its in found[entry.name] if not is_another(entry, other))
                if (its := next(alike, None)) is None:
                    found[entry.name].append((entry, [part]))
                else:
                    its.append(part)
    return {name: units for name, units in found.items() if len(units) > 1}


def tell_apart(rivals: Rivals, parts: Sequence[Part]) -> list[str]:
    """Rename the rivals in their parts' rows, and give the new names."""
    names = []
    for name, units in rivals.items():
        for (_, its), mark in zip(units, _marks([entry for entry, _ in units]), strict=True):
            names.append(qualified(name, mark))
            for batch in (batch for part in its for batch in part.batches):
                theirs = batch.rows["transformer"] == name
                batch.rows.loc[theirs, "transformer"] = names[-1]
                if batch.table == "transformers":
                    given = batch.rows.reindex(columns=["local_name"])["local_name"].astype("str")
                    batch.rows["local_name"] = given.mask(theirs & given.isna(), name)
    for part in parts:
        if unplaced := sorted(names_in(part.batches) & rivals.keys()):
            raise UserError(
                f"{part.title} does not say which “{unplaced[0]}” it means. Import the other "
                "files first, and then this one."
            )
    return names


def _marks(entries: list[Entry]) -> list[str]:
    for column in ("fleet", "site", "serial"):
        marks = [getattr(entry, column) for entry in entries]
        if all(marks) and len(set(marks)) == len(marks):
            return marks
    return [str(number + 1) for number in range(len(entries))]
