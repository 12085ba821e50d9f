"""The fleet: which unit needs attention, and what has changed."""

import numpy as np
import pandas as pd
from dash import dcc

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import EvidenceAgeSettings, assessment_of, changes
from analytics.fleet.work import units_with_work
from components import blocks, controls
from components.context import Context
from components.page import Node, Page, Tab, tabs
from components.progress import pending_evidence, work_progress
from components.report import downloads
from components.summary import units_finding
from components.tables import Col
from pages.fleet import filters, lines
from pages.fleet.picture import picture

# A fleet with no units of its own is shown by the page that reads its table.
_FLEET_TABLES = {
    "health_by_age": "/health",
    "lifetimes": "/reliability",
    "fault_cases": "/reliability",
}
# Each published case's topic, and the page and tab that show it.
_CASES = {
    "Liu et al.": ("gases", "/dga", None),
    "Hu et al.": ("vibration", "/vibration", None),
    "Yahaya et al.": ("health index", "/health", "curve"),
    "Flores et al.": ("short circuit", "/short-circuit", None),
    "KTH thesis": ("planning", "/planning", None),
}


def render(ctx: Context) -> Node:
    if ctx.view.units.empty:
        return _no_units(ctx)
    return tabs(ctx, [Tab("units", "All units", _units), Tab("changes", "What changed", _changes)])


def _units(ctx: Context) -> Node:
    every = units_with_work(ctx.view)
    units = every[filters.chosen(ctx).passes(ctx.view, every)]
    narrowed = filters.in_words(ctx)
    if units.empty and narrowed:
        sentence, worst = "No unit matches this filter.", Verdict.NO_DATA
    else:
        sentence, worst = units_finding(units)
    if accepted := int(units["accepted"].sum()):
        sentence += f" Accepted as known: {wording.count(accepted, 'unit')}."
    detail = narrowed or _demo_hint(ctx) or _old_records(ctx, assessment_of(ctx.view).in_service)
    listed = lines.unit_list(ctx, _accepted_later(units), "No unit to list.")
    return [
        blocks.finding(sentence, worst, detail),
        pending_evidence(ctx),
        filters.counts(ctx, every),
        filters.toolbar(ctx, controls.date_box("as_of", "As it stood on", ctx.date("as_of"))),
        blocks.columns(picture(ctx, units), listed, split="fleet"),
        _how_to_read(),
        lines.selection(ctx, units),
    ]


def _accepted_later(units: pd.DataFrame) -> pd.DataFrame:
    """Accepted units keep their rank, but follow the findings that nobody has accepted."""
    if not units["accepted"].any():
        return units
    found = (units["level"] >= Verdict.WATCH) & ~units["silent"] & ~units["retired"]
    return units.take(np.argsort(np.where(found, units["accepted"], 2), kind="stable"))


def _changes(ctx: Context) -> Node:
    date, latest = ctx.date("since"), changes.last_import(ctx.view)
    toolbar = filters.toolbar(ctx, controls.date_box("since", "Since (else the last import)", date))
    if date is not None:
        since, work = wording.day(date), changes.levels_before(ctx.view, date)
    elif latest is not None:
        since = f"the import of {latest['name']} on {wording.day(latest['when'])}"
        work = changes.levels_before(ctx.view, latest)
    else:
        return [blocks.finding("Choose a date to compare with."), toolbar]
    if not work.done:
        return [work_progress(work, "Comparing"), toolbar]
    was = changes.moved(ctx.view, work.result)["was"]
    units = filters.chosen(ctx).rows(ctx.view).join(was, how="inner")
    known = units[units["was"] != Verdict.NO_DATA]
    worse = int((known["level"] > known["was"]).sum())
    summary = (
        f"Since {since}: {worse:,} worse, {len(known) - worse:,} better, "
        f"{len(units) - len(known):,} with a first verdict."
    )
    return [
        blocks.finding(summary, detail=filters.in_words(ctx)),
        pending_evidence(ctx),
        toolbar,
        lines.unit_list(ctx, units, "No verdict has changed.", [Col("was", "Was", blocks.badge)]),
        lines.selection(ctx, units),
    ]


def _how_to_read() -> Node:
    return blocks.how_to_read(
        "The worst evidence decides a verdict, so an average never hides one bad gas. Act now: "
        "a fault is active or failure is near. Investigate: find the cause soon. Watch: sample "
        "more often. A unit with no evidence is No data, never Normal.",
        "Each mark is a unit, with the worst on the left; a click opens it. Level and trend shows "
        "each unit's foremost gas: the one that decided, or else the one nearest its limit. High "
        "and rising is at the top right. A coloured mark at the left owes its verdict to a rise "
        "or to other evidence.",
        "A click on a reason opens it in full. The small line is the quantity that the reason "
        "names, from zero: its last twelve results, or half a year of a monitor. A clock marks "
        "an overdue test.",
        "Within a verdict the gases set the order, then the other findings and importance. The "
        "short list is Act now and Investigate, less the accepted units, which follow the other "
        "findings. A unit untested for years is long silent: it may have left service, so it is "
        "counted and drawn apart.",
        "The health index is an average of gases, oil quality and furan. It tells of long-term "
        "wear and gives no verdict: a unit that has just begun to arc can still score high.",
        source="the verdict rules are ours and can be changed under Settings; each page of "
        "evidence names its method.",
    )


def _no_units(ctx: Context) -> Node:
    for table, path in _FLEET_TABLES.items():
        if len(ctx.view.readings(table)):
            link = dcc.Link("See its results", href=ctx.href(path))
            text = f"This fleet has a table of {table.replace('_', ' ')}, but no single units. "
            return blocks.finding([text, link])
    needs = "Drop in a laboratory's file of gas results, as it is. Its transformers appear here."
    return blocks.empty(ctx, "No transformers yet", needs, ["oil", "transformers"])


def _demo_hint(ctx: Context) -> Node:
    if ctx.view.kind == "user":
        return None
    published = [info.name for info in ctx.workspace.fleets() if info.kind == "published"]
    links: list[Node] = []
    for name, (topic, path, tab) in _CASES.items():
        if name in published:
            href = ctx.href(path, fleet=name, transformer=None, tab=tab)
            links += [dcc.Link(topic, href=href, title=name), ", "]
    return [
        "This is the demo. ",
        dcc.Link("Import your own data", href=ctx.href("/data")),
        *([", or see a published case: ", *links[:-1]] if links else []),
    ]


def _old_records(ctx: Context, units: pd.DataFrame) -> Node:
    """A record that ended years ago is best read as of its last day."""
    if not units["silent"].sum() > len(units) / 2:
        return None
    last = units["evidence_date"].max()
    if ctx.view.as_of - last < pd.Timedelta(days=365):
        return None
    href = ctx.href(as_of=f"{last:%Y-%m-%d}")
    return [
        dcc.Link(f"See the fleet as it stood on {wording.day(last)}", href=href),
        ", or change when a unit is ",
        dcc.Link("long silent", href=ctx.href("/settings", section=EvidenceAgeSettings.key)),
        ".",
    ]


PAGE = Page("/", "Fleet", render, downloads.register)
