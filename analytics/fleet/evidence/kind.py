"""What each method hands to the verdict."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Literal, get_args

import pandas as pd

from analytics.fleet.evidence.parts import Guidance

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


def no_evidence() -> Evidence:
    return Evidence(
        pd.DataFrame({"date": pd.to_datetime([]), "summary": []}, pd.Index([], dtype="str"))
    )


def findings_from(found: list[dict[str, Any]]) -> pd.DataFrame:
    columns = [*FINDING_COLUMNS, "severity"]
    return pd.DataFrame(found, columns=columns).astype({"level": int}) if found else no_findings()


def _joined(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    # An empty frame's guessed types must not change the other's.
    if first.empty or second.empty:
        return second if first.empty else first
    return pd.concat([first, second])


Place = Literal["windings", "oil", "core", "tap changer", "bushings"]
PLACES: tuple[Place, ...] = get_args(Place)


@dataclass(frozen=True)
class Key:
    """A column of `Evidence.values` that `assess`, the API and, if labelled, the workbook give."""

    name: str
    type: Any
    """Such as `float | None`."""
    label: str = ""
    decimals: int | None = None


@dataclass(frozen=True)
class AgeLimit:
    """The evidence is overdue after these years, which a fleet can change under `setting`."""

    years: float
    what: str
    """As in "Overdue: vibration survey"."""
    setting: str
    title: str
    if_abnormal: float = float("inf")
    """The most years after a result of Watch or worse."""

    def years_for(self, levels: pd.Series, usual: float) -> pd.Series:
        sooner = min(usual, self.if_abnormal)
        return pd.Series(float(usual), levels.index).mask(levels >= Verdict.WATCH, sooner)


@dataclass(frozen=True)
class Aspect:
    """How the plan ranks units by this evidence: by its verdict, then by the values in `signs`."""

    name: str
    signs: Mapping[str, int]
    """Columns of `Evidence.values`, with +1 where more is worse and -1 where less is."""
    by_verdict: bool = True
    alike_when_normal: bool = False
    """For values that differ between sound units by design and by chance."""


@dataclass(frozen=True)
class Trend:
    """One quantity over time, as it is judged: a line by date for each phase or bushing."""

    label: str
    unit: str
    lines: Mapping[str, pd.Series]
    leading: str
    """The line with the worst result."""
    limits: Sequence[tuple[Verdict, float]] = ()
    limits_of: str = ""
    """Whose limits they are, where the lines have different ones."""


@dataclass(frozen=True)
class Results:
    """The stored rows behind a kind of evidence, listed and plotted in its card and the report."""

    table: str
    plotted: tuple[str, ...] = ()
    """The columns that get a panel each. By default, all the numbers."""
    limits: Callable[["FleetView"], Mapping[str, Mapping[str, float]]] = lambda view: {}
    """For a view of one unit: by column, each limit's label and value."""
    rows: Callable[["FleetView"], pd.DataFrame] | None = None
    """Where only some of the table's rows belong to this kind."""
    listed: Callable[["FleetView"], pd.DataFrame] | None = None
    """For a view of one unit, a table in words that is shown in place of the stored rows."""
    trends: Callable[["FleetView"], list[Trend]] | None = None
    """The same for the plot, in place of `plotted` and `limits`. The deciding one comes first."""
    method: str = ""
    """The source of the plot's limits."""

    def of(self, view: "FleetView") -> pd.DataFrame:
        return self.rows(view) if self.rows else view.readings(self.table)


@dataclass(frozen=True)
class Source:
    """A kind of evidence. A subpackage of `analytics.fleet.evidence` offers these as `SOURCES`."""

    kind: str
    label: str
    page: str
    """The route that shows this evidence: "/transformer" if it has no page of its own."""
    plot: str
    """The name of the plot that explains it. If no figure offers that name, its `results` do."""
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
    order: int = 50
    """Its place among the kinds in reasons, pages and reports, lowest first."""
    places: tuple[Place, ...] = ()
    """The parts of the unit that it speaks of."""
    guidance: Mapping[str, Guidance] = field(default_factory=dict, compare=False)
    """By the `code` of its findings. No two kinds declare the same code."""
    keys: tuple[Key, ...] = ()
    age_limit: AgeLimit | None = None
    aspect: Aspect | None = field(default=None, compare=False)
    results: Results | None = None
    expected: Callable[[pd.Series], bool] = field(default=lambda unit: True)
    """Given a unit's row of the assessment, whether to say so when it lacks this evidence."""
    first_test: str = ""
    """The test to advise, and why, for a unit that lacks it and nothing more pressing."""
    wide: bool = False
    """Whether its card needs the page's whole width. One with `results` always gets it."""
    report_plots: tuple[str, ...] = ()
    """Plots that follow `plot` in a unit's report."""
    abnormal_plots: tuple[str, ...] = ()
    """The same, but only from Watch upwards."""
    fleet_plots: tuple[str, ...] = ()
    """Plots for the fleet's report."""
