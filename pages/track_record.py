"""Track record: what the list would have caught in the fleet's own past, and what it missed."""

from dataclasses import asdict

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.gases import GasRuleSettings
from analytics.fleet.verdict.track_record import TrackRecord, Trial, track_record, words
from components import blocks, controls
from components.context import Context
from components.figures.track_record import record_chart
from components.graph import graph
from components.page import Node, Page
from components.progress import work_progress
from components.report import downloads
from components.score_table import score_table
from components.tables import Col, Row, paged_table, unit_col

_EVIDENCE = {"": "All evidence", "gases": "Gases alone"}
_LEVELS = {verdict.label: verdict for verdict in Verdict}


def render(ctx: Context) -> Node:
    if ctx.view.oil().empty and ctx.view.monitors.empty:
        return _too_little(ctx, "It needs some years of gas results.")
    evidence = ctx.choice("evidence", _EVIDENCE)
    choice = controls.segments("evidence", "Verdicts from", _EVIDENCE, evidence)
    gases_only = evidence == "gases"
    work, record = track_record(ctx.view, Trial(gases_only=gases_only))
    if record is None:
        return [work_progress(work, "Replaying the fleet's history"), controls.toolbar(choice)]
    if not record.cuts:
        return _too_little(ctx, words.basis(record))
    finding = blocks.finding(words.headline(record), detail=f"{words.basis(record)} {words.CAVEAT}")
    return [
        finding,
        controls.toolbar(choice, downloads.record_buttons(ctx)),
        blocks.columns(
            graph(ctx, record_chart(record, gases_only=gases_only)), _scores(ctx, record)
        )
        if record.scored
        else None,
        _missed(ctx, record),
        _cuts(ctx, record),
        blocks.how_to_read(
            words.DEFINITION,
            "The dates are pooled, so the share looked at is that of a typical year's list.",
            "Each line goes down one order of the units, worst first. The sooner it climbs, the "
            "better the order. The AUC is the chance that a unit that went on gassing stood above "
            "one that did not: 0.5 is a coin's toss.",
            "Energy intensity weighs the four hydrocarbons by the energy that it takes to make "
            "them. Intervals come from resampling whole units, as a unit's years share samples.",
            "A unit that was repaired, degassed or taken out because of its gases counts as not "
            "gassing, or does not count. That makes every order look worse than it was.",
            source="energy intensity after Jakob and Dukarm; status after IEEE C57.104-2019. "
            "The rule for later gassing is ours.",
        ),
    ]


def _too_little(ctx: Context, needs: str) -> Node:
    return blocks.empty(ctx, "Too little history for a track record", needs, ["oil"])


def _scores(ctx: Context, record: TrackRecord) -> Node:
    normal = record.called_normal and (
        f"Of the later gassing, {words.share(record.called_normal)} was in units called Normal."
    )
    limits = dcc.Link("Try other limits", href=ctx.href("/settings", section=GasRuleSettings.key))
    return blocks.card(
        "Beside simpler rules",
        html.P(words.comparison(record)),
        score_table(words.score_rows(record)),
        blocks.note("In brackets, 90 % intervals. " + words.SAME_LENGTH),
        html.P([normal, " ", limits, " on this history before you save them."]),
    )


def _missed(ctx: Context, record: TrackRecord) -> Node:
    if not record.missed:
        return None
    rows = pd.DataFrame(map(asdict, record.missed))
    rows = rows.assign(
        cut=pd.to_datetime(rows["cut"]),
        seen=pd.to_datetime(rows["seen"]),
        level=rows["verdict"].map(_LEVELS),
    )

    def change(name: str) -> Col:
        titles = {"energy": "Energy intensity, kJ/kL", "c2h2": "C₂H₂, ppm"}
        key = f"{name}_seen"
        return Col(key, titles[name], cell=lambda row: words.change(row[name], row[key]))

    def then(row: Row) -> Node:
        href = ctx.href("/transformer", transformer=row["transformer"], as_of=_iso(row["cut"]))
        return dcc.Link(wording.day(row["cut"]), href=href)

    def times(row: Row) -> str:
        return f"{row['times_missed']} of {row['times_missed'] + row['times_caught']}"

    cols = [
        unit_col(ctx),
        Col("cut", "Last missed on", cell=then),
        Col("verdict", "Verdict then", cell=lambda row: blocks.badge(row["level"])),
        Col("rank", "Rank then", cell=lambda row: f"{row['rank']:,} of {row['of']:,}", minor=True),
        Col("seen", "Gassing seen", show=wording.day),
        change("energy"),
        change("c2h2"),
        Col("times_missed", "Times missed", cell=times, minor=True),
    ]
    return blocks.card(
        f"Missed at least once: {wording.count(len(rows), 'unit')}",
        blocks.note(
            "They were off the list at some date and went on gassing; "
            f"the list held {(rows['times_caught'] > 0).sum() or 'none'} of them at another. The "
            "largest rise is first. A date opens the unit as it stood then."
        ),
        paged_table(ctx, rows, cols, label="Missed units", size=10),
    )


def _cuts(ctx: Context, record: TrackRecord) -> Node:
    def link(date: str) -> Node:
        return dcc.Link(wording.day(date), href=ctx.href("/", as_of=date, transformer=None))

    cols = [
        Col("date", "Replayed at", show=link),
        Col("units", "Units that count"),
        Col("listed", "On the list"),
        Col("gassed", "Went on gassing"),
        Col("caught", "Of those, on the list"),
    ]
    rows = pd.DataFrame(map(asdict, reversed(record.cuts)))
    return blocks.card(
        "Year by year", paged_table(ctx, rows, cols, label="Years", key="cut", size=10)
    )


def _iso(date: pd.Timestamp) -> str:
    return f"{date:%Y-%m-%d}"


PAGE = Page("/track-record", "Track record", render)
