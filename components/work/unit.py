"""One unit's work: its actions and its acceptance, with the controls for both."""

from dash import dcc, html

from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_at, row_dicts
from components import blocks
from components.attributes import aria
from components.context import Context
from components.page import Node
from components.tables import Row
from components.work import fields, marks


def unit_controls(ctx: Context, unit: str) -> Node:
    """A line for each thing under way, and a row of buttons that open their forms in place.

    A viewer gets the lines alone. Put it on a page once for each unit.
    """
    actions = work.list_actions(ctx.view)
    actions = actions[actions["transformer"] == unit]
    done = actions["state"] == work.DONE
    acceptances = work.list_acceptances(ctx.view)
    accepted = next(iter(row_dicts(acceptances[acceptances["transformer"] == unit])), None)
    lines = [_action(ctx, action) for action in row_dicts(actions[~done])]
    if accepted:
        lines.append(_acceptance(ctx, accepted))
    last = [_last_done(ctx, action) for action in row_dicts(actions[done].head(1))]
    if ctx.actor.may(Role.ENGINEER):
        assigning = _assigning(ctx, unit, "Assign…" if done.all() else "Another action…")
        holds = accepted and accepted["holds"]
        accepting = None if holds else _accepting(ctx, unit, again=accepted is not None)
        last = [assigning, accepting, *last]
        if ctx.view.until is not None:
            last.append(blocks.note("Work entered here is dated from the day on screen."))
    if last:
        lines.append(html.Div(last, className="work-line"))
    return html.Div(lines, className="unit-work", role="group", **aria(label=f"Work on {unit}"))


def action_form(ctx: Context, action: Row, *, focus: bool = False) -> Node:
    """For a row of `work.list_actions`."""
    form, revision, state = action["id"], action["revision"], action["state"]
    keep = {work.REVIEW: "Reviewed, keep open", work.DONE: "Reopen", work.AWAITING: "Back to open"}
    steps = [
        fields.button(
            "Save" if state == work.DONE else "Close", "close", form, fields.MAIN, revision
        ),
        fields.button(keep[state], "open", form, revision=revision) if state in keep else None,
    ]
    if state in (work.OPEN, work.REVIEW):
        steps.append(fields.button("Sent to laboratory", "await", form, revision=revision))
    return html.Div(
        [
            fields.row(
                fields.text(form, "found", "What was found", action["found"], autoFocus=focus),
                *steps,
            ),
            fields.row(
                fields.text(form, "task", "What to do", action["task"]),
                fields.owner(ctx, form, action["owner"]),
                fields.day(form, "due", "Due", action["due"]),
                fields.button("Save changes", "save", form, revision=revision),
            ),
        ],
        className="work-forms",
    )


def acceptance_form(ctx: Context, unit: str, *, focus: bool = False) -> Node:
    """With the reason of an earlier acceptance filled in; or why the unit cannot be accepted."""
    if refusal := work.why_not_acceptable(ctx.view, unit):
        return blocks.note(refusal, caution=True)
    form = fields.token(unit)
    before = work.list_acceptances(ctx.view).set_index("transformer")["reason"].get(unit, "")
    typed = fields.row(
        fields.text(form, "reason", "Why this level is acceptable", before, autoFocus=focus),
        fields.day(form, "review", "Review on", work.suggested_review(ctx.view)),
        # The revision ties the acceptance to the results that were on screen.
        fields.button("Accept", "accept", form, fields.MAIN, work.shown_mark(ctx.view, unit)),
    )
    means = (
        "It keeps its verdict and its sampling, leaves the short list, and returns by itself if it "
        "worsens or the date passes."
    )
    return html.Div([typed, blocks.note(means)], className="work-forms")


def _action(ctx: Context, action: Row) -> Node:
    words = [
        marks.action_state(action["state"]),
        marks.flag("Overdue", pressing=True) if action["overdue"] else None,
        html.Span(
            [html.B(action["owner"]), f", by {wording.day(action['due'])}: {action['task']}"]
        ),
    ]
    if ctx.actor.may(Role.ENGINEER):
        form = action_form(ctx, action)
        words.append(form if action["state"] == work.REVIEW else fields.folded("Update…", form))
    return html.Div(words, className="work-line")


def _last_done(ctx: Context, action: Row) -> Node:
    href = ctx.href("/work", show="done", of=action["transformer"])
    link = dcc.Link(f"Closed {wording.day(action['done_at'])}", href=href)
    return html.Span([link, f" by {action['done_by']}: {action['found']}"], className="note")


def _acceptance(ctx: Context, accepted: Row) -> Node:
    said = f"by {accepted['made_by']} on {wording.day(accepted['made_at'])}: {accepted['reason']}"
    if accepted["holds"]:
        until = f"At {accepted['verdict']} until {wording.day(accepted['review'])}, {said}"
        words = [marks.flag("Accepted"), html.Span(until)]
    else:
        back = f"{accepted['returned']}. It was accepted {said}"
        words = [marks.flag("Returned", pressing=True), html.Span(back)]
    if ctx.actor.may(Role.ENGINEER):
        words.append(fields.button("Withdraw", "withdraw", fields.token(accepted["transformer"])))
    return html.Div(words, className="work-line")


def _assigning(ctx: Context, unit: str, label: str) -> Node:
    row, form = row_at(assessment_of(ctx.view).units, unit), fields.token(unit)
    return fields.folded(
        label,
        fields.row(
            fields.owner(ctx, form),
            fields.day(form, "due", "Due", work.suggested_due(ctx.view, row["level"])),
            fields.text(form, "task", "What to do", row["action"]),
            fields.button("Assign", "add", form, fields.MAIN),
        ),
    )


def _accepting(ctx: Context, unit: str, *, again: bool) -> Node:
    row = row_at(assessment_of(ctx.view).units, unit)
    if row["retired"] or row["level"] <= Verdict.NORMAL or work.why_not_acceptable(ctx.view, unit):
        return None
    return fields.folded("Accept again…" if again else "Accept…", acceptance_form(ctx, unit))
