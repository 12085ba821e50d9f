"""Who gets alarms by e-mail, through which server, and how the last mails went. For admins."""

import calendar
from collections.abc import Mapping
from typing import Any

import dash
import dash_bootstrap_components as dbc
import flask
from dash import Input, State, html
from dash.exceptions import PreventUpdate

from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.work import alarms
from analytics.fleet.work.alarms import mail
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, url, workspace
from components.page import Node
from components.tables import Col, table

_DAYS = {str(number): name for number, name in enumerate(calendar.day_name)}
_FIELDS = (
    *("host", "port", "security", "user", "password", "sender"),
    *("recipients", "priority", "digest", "dashboard"),
)
_MAILS = (
    Col("queued_at", "Queued (UTC)"),
    Col("alarms", "Holds", show=lambda n: wording.count(n, "alarm") if n else "Weekly digest"),
    Col("attempts", "Attempts"),
    Col("status", "Status", show=str.capitalize),
    Col("error", "Last problem", wide=True),
)


def render(ctx: Context) -> Node:
    saved = mail.load(ctx.workspace)
    has_password = mail.has_password(ctx.workspace)
    shown = saved or mail.Mail("", dashboard=_own_address())
    mails = mail.recent_posts(ctx.workspace)
    lost = saved and saved.user and not has_password
    about = (
        "New alarms of all your own fleets are mailed, and the demo's never. A mail that fails is "
        f"tried again for {mail.RETRY_DAYS} days. The test uses what is typed here, saved or not."
    )
    buttons = controls.toolbar(
        html.Button("Save", id="mail-save", className="btn btn-sm btn-primary"),
        html.Button("Send a test", id="mail-test", className="btn btn-sm btn-outline-secondary"),
    )
    return [
        _finding(saved),
        blocks.note("Enter the password again: a backup holds none.", caution=True)
        if lost
        else None,
        blocks.columns(
            blocks.card("Mail server", _server(shown, has_password)),
            blocks.card("Who gets what", _audience(shown)),
        ),
        buttons,
        blocks.note(about),
        blocks.card("Latest mails", table(mails, _MAILS, label="Mails")) if len(mails) else None,
    ]


def _finding(saved: mail.Mail | None) -> Node:
    if saved is None:
        return blocks.finding("No alarms are sent by e-mail.")
    whom = wording.count(len(saved.recipients), "address", "addresses")
    day = _DAYS.get(str(saved.digest_day))
    digest = day and f"A digest goes out each {day} at {mail.DIGEST_HOUR:02}:00 UTC."
    return blocks.finding(f"New alarms are mailed to {whom}.", detail=digest)


def _server(shown: mail.Mail, has_password: bool) -> Node:
    port = None if shown.port == mail.USUAL_PORTS[shown.security] else shown.port
    kept = "Saved; type to change" if has_password else ""
    return blocks.stack(
        controls.toolbar(
            _typed("host", "Server (empty turns mail off)", shown.host, 26),
            _chosen("security", "Encryption", mail.SECURITIES, shown.security),
            _typed("port", "Port", port, 6, placeholder="Usual", inputmode="numeric"),
        ),
        controls.toolbar(
            _typed("user", "User name, if it needs one", shown.user, 26),
            _typed("password", "Password", "", 22, type="password", placeholder=kept),
        ),
        controls.toolbar(_typed("sender", "Sender's address", shown.sender, 26)),
    )


def _audience(shown: mail.Mail) -> Node:
    priorities = {priority: priority.capitalize() for priority in alarms.PRIORITIES.values()}
    day = "off" if shown.digest_day is None else str(shown.digest_day)
    return blocks.stack(
        controls.toolbar(
            _typed("recipients", "Recipients, with commas", ", ".join(shown.recipients), 60)
        ),
        controls.toolbar(
            _chosen("priority", "Lowest priority", priorities, shown.lowest_priority),
            _chosen("digest", "Weekly digest", {"off": "None"} | _DAYS, day),
        ),
        controls.toolbar(_typed("dashboard", "This dashboard, for links", shown.dashboard, 60)),
    )


def _typed(name: str, label: str, value: Any, size: int, **options: Any) -> Node:
    # A browser must not fill in the admin's own sign-in here.
    options["autoComplete"] = "new-password" if name == "password" else "off"
    box = dbc.Input(id=f"mail-{name}", value=value, size="sm", html_size=str(size), **options)
    return controls.field(label, box)


def _chosen(name: str, label: str, choices: Mapping[str, str], value: str) -> Node:
    options = [{"value": key, "label": text} for key, text in choices.items()]
    return controls.field(label, dbc.Select(options, value, id=f"mail-{name}", size="sm"))


def _own_address() -> str:
    origin = flask.request.origin or flask.request.host_url
    return origin.rstrip("/") + url("")


def _settings(values: tuple[Any, ...]) -> mail.Mail:
    raw = {name: str(value or "") for name, value in zip(_FIELDS, values, strict=True)}
    typed = {name: value.strip() for name, value in raw.items()}
    port = typed["port"] or str(mail.USUAL_PORTS.get(typed["security"]))
    return mail.Mail(
        typed["host"],
        int(port) if port.isdecimal() and len(port) < 6 else 0,
        typed["security"],
        typed["user"],
        raw["password"],
        " ".join(mail.addresses(typed["sender"])),
        mail.addresses(typed["recipients"]),
        typed["priority"],
        int(typed["digest"]) if typed["digest"] in _DAYS else None,
        typed["dashboard"],
    )


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ADMIN,
        Input("mail-save", "n_clicks"),
        Input("mail-test", "n_clicks"),
        *(State(f"mail-{name}", "value") for name in _FIELDS),
    )
    def save_or_test(saves: int | None, tests: int | None, *values: Any) -> None:
        if not (saves or tests):
            raise PreventUpdate
        settings = _settings(values)
        if dash.ctx.triggered_id == "mail-test":
            mail.send_test(workspace(), settings)
            notify("The mail server took the test. Look in the recipients' inboxes.")
        else:
            mail.save(workspace(), settings, who=actor().name)
            notify("Saved." if settings.host else "Mail is off.")
            refresh()
