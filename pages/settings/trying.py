"""What changed settings would have done, before they are saved. The changes live in the URL."""

import json

from dash import dcc, html

from analytics.errors import UserError
from analytics.fleet.core import Section, Setting, settings, wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict.track_record import Trial, moved_today, track_record, words
from components import blocks
from components.context import Context
from components.figures.track_record import tried_chart
from components.graph import graph
from components.page import Node
from components.progress import work_progress
from components.score_table import score_table

PARAMETER = "try"
_MOST_NAMED = 12


def encoded(saved: Section, tried: Section) -> str:
    """The values that differ, for the URL; "" where none does."""
    changes = {_key(setting): setting.value for setting, _ in _changes(saved, tried)}
    return json.dumps(changes, separators=(",", ":")) if changes else ""


def described(saved: Section, tried: Section) -> str:
    """Each change in words: one cell of a long table is easily overlooked."""
    said = []
    for new, old in _changes(saved, tried):
        names = (new.title, wording.GAS_FORMULAS.get(new.row, new.row), new.column)
        values = (f"{v:,.10g}" if isinstance(v, float) else str(v) for v in (old, new.value))
        said.append(f"{', '.join(filter(None, names))}: {' → '.join(values)}")
    return "; ".join(said)


def in_url(ctx: Context, saved: Section) -> tuple[Section, str]:
    """The saved values with the URL's in their place, and why if those are refused."""
    try:
        changes = json.loads(ctx.params.get(PARAMETER, "{}"))
    except ValueError:
        changes = None
    if not isinstance(changes, dict):
        return saved, "The values to try could not be read from the link."
    flat = settings.flattened(saved)
    values = [changes.get(_key(setting), setting.value) for setting in flat]
    try:
        return settings.checked(
            type(saved), settings.nested(flat, values)
        ) if changes else saved, ""
    except UserError as error:
        return saved, str(error)


def outcome(ctx: Context, tried: Section) -> Node:
    """Today's list and the track record, as saved and as tried."""
    trial = Trial(tried=(tried,))
    today, moved = moved_today(ctx.view, trial)
    if moved is None:
        return work_progress(today, "Assessing the fleet with these values")
    records = []
    for doing, each in (("the saved values", Trial()), ("these values", trial)):
        work, record = track_record(ctx.view, each)
        if record is None:
            waiting = work_progress(work, f"Replaying the fleet's history with {doing}")
            return blocks.card("Had these values been in force", *_today(ctx, moved), waiting)
        records.append(record)
    saved, after = records
    past = [html.P(words.difference(saved, after))]
    if after.scored:
        rows = [
            words.score_row(name, record.scores["list"])
            for name, record in (("As saved", saved), ("As tried", after))
        ]
        past += [
            score_table(rows, "Values"),
            blocks.note(f"In brackets, 90 % intervals. {words.OVERFITTING} {words.CAVEAT}"),
        ]
    card = blocks.card("Had these values been in force", *_today(ctx, moved), *past)
    chart = graph(ctx, tried_chart(saved, after))
    return blocks.columns(card, chart) if chart else card


def _today(ctx: Context, moved: dict[str, list[int]]) -> list[Node]:
    when = "Today" if ctx.view.until is None else f"On {wording.day(ctx.view.until)}"
    listed = {
        unit: [level >= Verdict.INVESTIGATE for level in pair] for unit, pair in moved.items()
    }
    changed = wording.count(len(moved), "verdict") if moved else "no verdict"
    lines = [html.P(f"{when}, {changed} would change.")]
    for verb, wanted in (("leave", [True, False]), ("join", [False, True])):
        if units := [unit for unit, pair in listed.items() if pair == wanted]:
            parts: list[Node] = [html.B(f"{len(units):,} would {verb} the list")]
            for place, unit in enumerate(units[:_MOST_NAMED]):
                parts += [", " if place else ": ", dcc.Link(unit, href=ctx.unit_href(unit))]
            more = len(units) - _MOST_NAMED
            lines.append(html.P([*parts, f" and {more:,} more." if more > 0 else "."]))
    return lines


def _changes(saved: Section, tried: Section) -> list[tuple[Setting, object]]:
    before = {_key(setting): setting.value for setting in settings.flattened(saved)}
    pairs = ((setting, before.get(_key(setting))) for setting in settings.flattened(tried))
    return [(setting, old) for setting, old in pairs if setting.value != old]


def _key(setting: Setting) -> str:
    return ".".join(filter(None, [setting.name, setting.row, setting.column]))
