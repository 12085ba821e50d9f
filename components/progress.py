"""Background work on a page: a progress bar with cancel, and a redraw when it ends."""

import dash
from dash import MATCH, Input, Output, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import Work
from analytics.fleet.verdict import assessment_of
from components.callbacks import callback, refresh
from components.context import Context, workspace
from components.page import Node


def work_progress(work: Work, doing: str) -> Node:
    """Nothing once the work is done. `doing` is such as "Simulating 165,000 faults"."""
    if work.done:
        return None
    stale = "" if work.result is None else " The last result is shown meanwhile."
    if work.status == "running":
        parts = [
            html.Span(f"{doing}…{stale}"),
            html.Progress(id=_id("bar", work.key), value=f"{work.progress}", max="1", title=doing),
            _button("Cancel", _id("cancel", work.key)),
            # Each answer allows the next poll, so that a busy server is never outrun.
            dcc.Interval(id=_id("poll", work.key), interval=500, max_intervals=1),
        ]
    else:
        outcome = work.message if work.status == "failed" else "cancelled."
        parts = [
            html.Span(f"{doing}: {outcome}{stale}"),
            _button("Run again", _id("retry", work.key)),
        ]
    return html.Div(parts, className=f"work {work.status}", role="status")


def pending_evidence(ctx: Context) -> Node:
    """What the verdicts still lack. The page redraws for as long as that is on its way."""
    assessment = assessment_of(ctx.view)
    if not assessment.pending:
        return None
    reason = " ".join(assessment.pending)
    if assessment.stalled:
        again = [_button("Run again", _id("retry", key)) for key in assessment.stalled]
        return html.Div([html.Span(reason), *again], className="work failed", role="status")
    poll = dcc.Interval(id={"redraw-poll": reason}, interval=2500, max_intervals=1)
    return html.Div([reason, poll], className="work running", role="status")


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.VIEWER,
        Output({"part": "bar", "work": MATCH}, "value"),
        Output({"part": "poll", "work": MATCH}, "max_intervals"),
        Input({"part": "poll", "work": MATCH}, "n_intervals"),
    )
    def poll(polls: int) -> tuple[str, int]:
        work = workspace().jobs.state(dash.ctx.triggered_id["work"])
        if work is None or work.status != "running":
            refresh()
            return "1", polls
        return f"{work.progress}", polls + 1

    for action in ("cancel", "retry"):
        _register_button(app, action)

    app.clientside_callback(
        dash.ClientsideFunction("trafoscope", "redraw"),
        Output({"redraw-poll": MATCH}, "disabled"),
        Input({"redraw-poll": MATCH}, "n_intervals"),
        prevent_initial_call=True,
    )


def _register_button(app: dash.Dash, action: str) -> None:
    button = {"part": action, "work": MATCH}

    @callback(app, Role.VIEWER, Output(button, "disabled"), Input(button, "n_clicks"))
    def press(_: int) -> bool:
        getattr(workspace().jobs, action)(dash.ctx.triggered_id["work"])
        refresh()
        return False


def _button(label: str, name: dict[str, str]) -> Node:
    return html.Button(label, id=name, className="btn btn-sm btn-outline-secondary")


def _id(part: str, key: str) -> dict[str, str]:
    return {"part": part, "work": key}
