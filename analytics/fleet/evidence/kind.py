"""What each method hands to the verdict."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from analytics.fleet.core.view import FleetView


class Verdict(IntEnum):
    """Higher is worse. No data is below Normal so that any evidence replaces it."""

    NO_DATA = 0
    NORMAL = 1
    WATCH = 2
    INVESTIGATE = 3
    ACT_NOW = 4

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


WORST_FIRST = tuple(sorted(Verdict, reverse=True))
FINDING_COLUMNS = ("transformer", "level", "code", "reason", "action")


def no_findings() -> pd.DataFrame:
    return pd.DataFrame({name: [] for name in FINDING_COLUMNS}).astype({"level": int})


@dataclass(frozen=True)
class Evidence:
    """One kind of evidence for all the units of a view.

    `values` has a row for each unit that has this evidence, indexed by transformer, with `date`
    (of the latest reading used), `summary` (a few words with numbers, such as "Grade A, h 0.74")
    and the method's own columns. A row makes the unit at least Normal, unless an optional column
    `counts` is False there: evidence too thin to clear a unit.

    `findings` has a row for each abnormal thing found: `transformer`, `level` (a Verdict of WATCH
    or worse), `code`, `reason` and `action` (each a sentence with no final full stop), and
    optionally `severity`, 0 to 1, which orders the units within a level, and `backstop`: True
    for a finding that is dropped where another of the unit's is as bad.
    """

    values: pd.DataFrame
    findings: pd.DataFrame = field(default_factory=no_findings)
    pending: str = ""
    """Set, in words, while background work is missing from the result; it is then not kept."""
    stalled: tuple[str, ...] = ()
    """The keys of that work, if all of it failed or was cancelled and waiting will not bring it."""
    waiting: tuple[str, ...] = ()
    """The units that the pending work bears on. If none is named, it bears on all."""

    def spliced(self, fresh: "Evidence", units: Collection[str]) -> "Evidence":
        """This evidence with that of some units replaced."""
        values = self.values[~self.values.index.isin(units)]
        findings = self.findings[~self.findings["transformer"].isin(units)]
        return replace(
            self if self.pending else fresh,
            values=_joined(values, fresh.values).sort_index(),
            findings=_joined(findings, fresh.findings).reset_index(drop=True),
            waiting=(*self.waiting, *fresh.waiting),
        )


def _joined(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    # An empty frame's guessed types must not change the other's.
    if first.empty or second.empty:
        return second if first.empty else first
    return pd.concat([first, second])


@dataclass(frozen=True)
class Source:
    """A kind of evidence. A subpackage of `analytics.fleet` offers these as `SOURCES`."""

    kind: str
    label: str
    page: str
    """The route that shows this evidence."""
    plot: str
    """The name of the plot that explains it."""
    reads: tuple[str, ...]
    """Tables, and "document:<kind>", whose change outdates it; register and settings always do."""
    evaluate: Callable[["FleetView"], Evidence]
    population: Callable[["FleetView"], bool] = field(default=lambda view: False)
    """Whether a unit's result now depends on a model fitted to `view.peers`."""
    decides: bool = True
    """False for a figure that is shown but stays outside the verdict."""
    tab: str | None = None
    """The tab of `page` that shows it, where that is not the first."""
    caveat: str = ""
    """For a figure with no verdict word of its own: what it measures, in a sentence."""
