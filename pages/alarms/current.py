"""The alarms that are not closed, most pressing first."""

import flask
import pandas as pd
from dash import dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import assessment_of
from analytics.fleet.work import alarms
from analytics.frames import labelled, row_at
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table
from pages.alarms import actions

_FILTERS = {
    "": "All",
    "waiting": "Unacknowledged",
    "acknowledged": "Acknowledged",
    "shelved": "Shelved",
}
_EVIDENCE_PAGES = {"gassing": "/dga", "quiet": "/dga"}


def render(ctx: Context) -> Node:
    version = alarms.alarms_version(ctx.workspace)
    listed = alarms.list_alarms(ctx.workspace, ctx.view.name)
    if not len(ctx.view.units):
        needs = "Alarms are raised from test results and monitor readings."
        return blocks.empty(ctx, "No transformers yet", needs, ["oil"])
    chosen = listed[listed["id"] == ctx.number("shelve", 0, 0, 2**53)]
    shelving = len(chosen) > 0 and ctx.actor.may(Role.ENGINEER)
    return [
        *_cautions(ctx),
        _finding(listed),
        # While someone types a reason, the page must not be drawn again under their hands.
        actions.shelving_form(ctx, chosen.iloc[0]) if shelving else actions.follower(version),
        _list(ctx, listed) if len(listed) else None,
        _how_to_read(ctx),
    ]


def priority(level: int) -> Node:
    return blocks.badge(level, alarms.PRIORITIES[level].capitalize())


def _cautions(ctx: Context) -> list[Node]:
    texts = []
    if not flask.current_app.extensions["watcher"].is_watching(ctx.view.name):
        texts.append("Alarms are not being checked. The server's log has the cause.")
    if ctx.view.until is not None:
        texts.append("Alarms are always shown as they are now. The History tab has the past.")
    for name, channel in (("webhook post", alarms.webhook), ("e-mail", alarms.mail)):
        posts = channel.recent_posts(ctx.workspace)
        if ctx.view.kind == "user" and len(posts) and posts["error"].iloc[0]:
            texts.append(f"The last {name} was not delivered. {posts['error'].iloc[0]}.")
    return [blocks.note(text, caution=True) for text in texts]


def _finding(listed: pd.DataFrame) -> Node:
    waiting = listed[listed["acknowledged_at"].isna()]
    others = listed[listed["acknowledged_at"].notna()]["state"].value_counts()
    words = {"acknowledged": "acknowledged and still active", "shelved": "shelved"}
    counted = [f"{count:,} {words[state]}" for state, count in labelled(others)]
    detail = f"{wording.listing(counted)}." if counted else None
    if waiting.empty:
        calm = "No alarm is waiting to be acknowledged." if len(listed) else "There are no alarms."
        return blocks.finding(calm, detail=detail)
    worst = row_at(waiting, waiting["level"].idxmax())
    sentence = (
        f"One alarm is waiting to be acknowledged, on {worst['transformer'] or worst['fleet']}."
        if len(waiting) == 1
        else f"{len(waiting):,} alarms are waiting to be acknowledged, "
        f"{(waiting['level'] == worst['level']).sum():,} of {worst['priority']} priority."
    )
    return blocks.finding(sentence, int(worst["level"]), detail)


def _list(ctx: Context, listed: pd.DataFrame) -> Node:
    show = ctx.choice("show", _FILTERS)
    if show:
        waiting = listed["acknowledged_at"].isna()
        listed = listed[waiting if show == "waiting" else listed["state"] == show]
    may_act = ctx.actor.may(Role.ENGINEER)
    cols = [
        Col("priority", "Priority", cell=lambda row: priority(row["level"]), sort_by="level"),
        Col("transformer", "Transformer", cell=lambda row: _unit(ctx, row)),
        Col("message", "Alarm", cell=lambda row: _what(ctx, row), wide=True),
        Col("raised_at", "Raised (UTC)", minor=True),
        Col("state", "State", cell=_state),
    ]
    if may_act:
        cols.append(Col("buttons", "Respond", cell=lambda row: actions.buttons(ctx, row)))
    any_waiting = may_act and listed["acknowledged_at"].isna().any()
    bar = controls.toolbar(
        controls.segments("show", "Show", _FILTERS, show),
        actions.acknowledge_all() if any_waiting else None,
    )
    if listed.empty:
        return blocks.card(None, bar, blocks.note(f"No alarm is {_FILTERS[show].lower()}."))
    return blocks.card(None, bar, paged_table(ctx, listed, cols, label="Alarms"))


def _unit(ctx: Context, row: Row) -> Node:
    unit, page = row["transformer"], _EVIDENCE_PAGES.get(row["kind"])
    if not unit:
        return dcc.Link(row["fleet"], href=ctx.href("/work"), className="alarm-unit")
    href = ctx.unit_href(unit) if page is None else ctx.href(page, transformer=unit)
    return dcc.Link(unit, href=href, className="alarm-unit")


def _what(ctx: Context, row: Row) -> Node:
    kind = None if row["kind"] == "verdict" else f"{alarms.KINDS[row['kind']]}: "
    action = blocks.note(f"{_eased(ctx, row)}{row['action']}.") if row["active"] else None
    return [html.Div([kind, row["message"]]), action]


def _eased(ctx: Context, row: Row) -> str:
    """An unacknowledged alarm shows its worst, which the unit's own page may no longer."""
    if row["kind"] != "verdict" or ctx.view.until is not None:
        return ""
    levels = assessment_of(ctx.view).units["level"]
    level = int(levels.get(row["transformer"], int(row["level"])))
    return f"Now {Verdict(level).label}. " if level < row["level"] else ""


def _state(row: Row) -> Node:
    if row["state"] == "shelved":
        word: Node = "Shelved"
        more = [
            f"until {wording.moment(row['shelved_until'])}",
            f"{row['shelved_by']}: {row['shelved_reason']}",
        ]
    elif row["state"] == "acknowledged":
        word = "Acknowledged"
        more = [f"by {row['acknowledged_by']}", wording.moment(row["acknowledged_at"])]
    else:
        word, more = html.Strong("Unacknowledged"), []
    if not row["active"]:
        more.append(f"Cleared {wording.moment(row['cleared_at'])}")
    elif pd.notna(row["better_since"]):
        more.append(f"Better since {wording.day(row['better_since'])}")
    return html.Div([word, *map(blocks.note, more)], className="alarm-state")


def _how_to_read(ctx: Context) -> Node:
    settings = ctx.view.settings(alarms.AlarmSettings)
    return blocks.how_to_read(
        f"An alarm is raised when a verdict worsens to {settings.lowest_verdict} or beyond, on "
        "sudden gassing, and when a monitor has sent nothing usable for "
        f"{wording.number(settings.quiet_hours)} hours. No browser has to be open. "
        "A first import raises one for each Act-now unit, and one summary for the rest.",
        "Acknowledging says that you have seen an alarm; it stays listed until its cause has gone. "
        "One that clears before anyone has seen it stays listed until it is acknowledged. "
        "A shelved alarm comes back when its time is up, or at once if it worsens.",
        "To stop chatter, a unit with a monitor must stay better for "
        f"{wording.span(settings.off_delay_days)} before its alarm clears, and a return within "
        f"{wording.span(settings.repeat_days)} is not announced again, unless it is Act now or "
        "sudden gassing.",
        source="the life cycle is after ISA-18.2. The times are ours, and editable in Settings.",
    )
