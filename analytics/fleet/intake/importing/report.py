"""What an import did, or would do."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from analytics.fleet.core import settings
from analytics.fleet.core.wording import count
from analytics.fleet.intake.importing.gathering import Gathered
from analytics.records.readers.part import REFUSAL_COLUMNS
from analytics.records.store import Counts, ImportResult
from analytics.records.tables import TABLES


@dataclass(frozen=True)
class Report:
    """`id` is the import's number in the history; None after a dry run or if nothing changed.

    `added`, `updated` and `unchanged` count the files' own rows, not the register entries that
    come along with samples; `counts` has every table.
    """

    id: int | None
    fleet: str
    counts: dict[str, Counts]
    units: list[str]
    new_units: list[str]
    changes: pd.DataFrame
    gathered: Gathered = field(repr=False)
    store_notes: list[str] = field(repr=False)
    blanks: str = ""
    """What the import sets a blank gas to mean in its fleet, if it sets that."""

    @classmethod
    def of(cls, result: ImportResult, gathered: Gathered, blanks: str = "") -> "Report":
        r = result
        counts = {table: counts for table, counts in r.counts.items() if table != settings.KIND}
        return cls(
            r.id, r.fleet, counts, r.units, r.new_units, r.changes, gathered, r.notes, blanks
        )

    @property
    def added(self) -> int:
        return sum(counts.added for counts in self._main_counts())

    @property
    def updated(self) -> int:
        return sum(counts.updated for counts in self._main_counts())

    @property
    def unchanged(self) -> int:
        return sum(counts.unchanged for counts in self._main_counts())

    @property
    def skipped(self) -> int:
        """Rows with no values."""
        return sum(part.skipped for part in self.gathered.parts)

    @property
    def refused_rows(self) -> int:
        return sum(part.refused_rows for part in self.gathered.parts)

    @property
    def refused_values(self) -> int:
        """Single values left out of rows that were kept."""
        return sum(part.refused_values for part in self.gathered.parts)

    @property
    def refused(self) -> pd.DataFrame:
        """File, sheet, row, column, value and cause of everything refused."""
        return refusals(self.gathered)

    @property
    def notes(self) -> list[str]:
        warnings = [
            f"{part.title}: {warning}"
            for part in self.gathered.parts
            if not part.problem
            for warning in part.warnings
        ]
        return [*warnings, *self.gathered.notes, *self.store_notes]

    @property
    def unused(self) -> list[str]:
        """The headers of the columns that were not read."""
        parts = [part for part in self.gathered.parts if part.batches]
        uses = [(part.file, use) for part in parts for use in part.uses.values()]
        used = {(file, use.header) for file, use in uses if use.target}
        return list(dict.fromkeys(u.header for file, u in uses if (file, u.header) not in used))

    @property
    def summary(self) -> str:
        """Such as "4 added, 0 updated, 0 unchanged, 1 skipped, 1 refused"."""
        values = f"; also {count(self.refused_values, 'value')} refused" * bool(self.refused_values)
        return (
            f"{self.added:,} added, {self.updated:,} updated, {self.unchanged:,} unchanged, "
            f"{self.skipped:,} skipped, {self.refused_rows:,} refused{values}"
        )

    def record(self, most_refusals: int = 1000) -> dict[str, Any]:
        """The report as plain data, for JSON."""
        numbers = ("added", "updated", "unchanged", "skipped", "refused_rows", "refused_values")
        return {
            "import": self.id,
            "fleet": self.fleet,
            **{name: getattr(self, name) for name in numbers},
            "tables": {
                table: {name: int(getattr(counts, name)) for name in numbers[:3]}
                for table, counts in self.counts.items()
            },
            "new_transformers": self.new_units,
            "unused_columns": self.unused,
            "blanks": self.blanks or None,
            "notes": self.notes,
            "refused": self.refused.head(most_refusals).to_dict("records"),
        }

    def _main_counts(self) -> list[Counts]:
        held = {part.table for part in self.gathered.parts if part.batches}
        batches = (batch for part in self.gathered.parts for batch in part.batches)
        held |= {batch.table for batch in batches if TABLES[batch.table].compound}
        held |= {"vibration"} if self.gathered.surveys else set()
        held |= {"network"} if self.gathered.networks else set()
        return [counts for table, counts in self.counts.items() if table in held]


def refusals(gathered: Gathered) -> pd.DataFrame:
    listed = [
        pd.concat(part.refusals).drop_duplicates().sort_values("row", kind="stable")
        for part in gathered.parts
        if part.refusals
    ]
    return pd.concat(listed, ignore_index=True) if listed else pd.DataFrame(columns=REFUSAL_COLUMNS)


def table_label(name: str) -> str:
    """Also for the kinds of document that an import counts."""
    return (
        TABLES[name].label
        if name in TABLES
        else name.replace("_", " ").replace("-", " ").capitalize()
    )
