"""Where new alarms are posted, and how the last posts went. For administrators."""

import dash
import dash_bootstrap_components as dbc
from dash import Input, State, html
from dash.exceptions import PreventUpdate

from analytics.fleet.access import Role
from analytics.fleet.work import alarms
from analytics.fleet.work.alarms import webhook
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, workspace
from components.page import Node
from components.tables import Col, table

_POSTS = (
    Col("queued_at", "Queued (UTC)"),
    Col("alarms", "Alarms"),
    Col("attempts", "Attempts"),
    Col("status", "Status", show=str.capitalize),
    Col("error", "Last problem", wide=True),
)


def render(ctx: Context) -> Node:
    hook = webhook.load(ctx.workspace) or webhook.Webhook("")
    posts = webhook.recent_posts(ctx.workspace)
    priorities = [{"value": p, "label": p.capitalize()} for p in alarms.PRIORITIES.values()]
    address = dbc.Input(id="hook-url", value=hook.url, type="url", size="sm", html_size="48")
    lowest = dbc.Select(priorities, hook.lowest_priority, id="hook-priority", size="sm")
    forms = [{"value": form, "label": label} for form, label in webhook.FORMS.items()]
    form = controls.toolbar(
        controls.field("Address (empty turns it off)", address),
        controls.field("Form", dbc.Select(forms, hook.form, id="hook-form", size="sm")),
        controls.field("Lowest priority", lowest),
        html.Button("Save", id="hook-save", className="btn btn-sm btn-primary"),
        html.Button("Send a test", id="hook-test", className="btn btn-sm btn-outline-secondary"),
    )
    about = (
        "New alarms of all your own fleets are posted as JSON; a chat tool needs its own form. "
        "The demo's are never posted. A post that fails, or gets no answer in "
        f"{webhook.TIMEOUT_SECONDS:g} s, is tried {len(webhook.RETRY_WAITS)} more times, at "
        "growing intervals."
    )
    return [
        blocks.finding("New alarms are posted to a webhook." if hook.url else "No webhook is set."),
        blocks.card(None, form, blocks.note(about)),
        blocks.card("Latest posts", table(posts, _POSTS, label="Posts")) if len(posts) else None,
    ]


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ADMIN,
        Input("hook-save", "n_clicks"),
        Input("hook-test", "n_clicks"),
        State("hook-url", "value"),
        State("hook-priority", "value"),
        State("hook-form", "value"),
    )
    def save_or_test(
        saves: int | None, tests: int | None, url: str | None, lowest: str, form: str
    ) -> None:
        if not (saves or tests):
            raise PreventUpdate
        hook = webhook.Webhook((url or "").strip(), lowest, form)
        if dash.ctx.triggered_id == "hook-test":
            webhook.send_test(hook)
            notify("The test was delivered.")
        else:
            webhook.save(workspace(), hook, who=actor().name)
            notify("Saved." if hook.url else "The webhook is off.")
            refresh()
