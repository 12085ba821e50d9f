"""The users-and-tokens tab of Settings. For administrators."""

from collections.abc import Sequence
from typing import Any

import dash
import dash_bootstrap_components as dbc
import flask
from dash import ALL, Input, Output, State, dcc, html
from dash.exceptions import PreventUpdate

from analytics.fleet.access import LOCAL, SHORTEST_PASSWORD, TOKEN_ROLES, USER_ROLES, Accounts, Role
from analytics.fleet.core import wording
from components import blocks, controls
from components.attributes import aria
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, url, workspace
from components.page import Node
from components.tables import Col, Row, table

_ABOUT_USERS = (
    "A viewer reads. An engineer also imports, edits and acknowledges alarms. An admin also "
    "changes settings, users and tokens. Setting a password signs that user out everywhere."
)
_ABOUT_TOKENS = (
    "A wall token reads the wall screen, the API and the metrics. A viewer token also downloads "
    "exports and reports. An engineer token also posts readings."
)
_OPEN = (
    "You are at the server itself, where nobody needs to sign in. These accounts apply once it is "
    "served to others (trafoscope serve --host, --public-url or --sign-in)."
)


def render(ctx: Context) -> Node:
    if not ctx.actor.may(Role.ADMIN):
        return blocks.note("Only an admin can see users and tokens.", caution=True)
    users = _accounts().users()
    people = wording.count(len(users), "user") if len(users) else "No user"
    user_form = controls.toolbar(
        controls.field("Name", _box("user-name")),
        controls.field(
            "Role", _roles("user-role", USER_ROLES, "viewer" if len(users) else "admin")
        ),
        controls.field(
            f"Password, {SHORTEST_PASSWORD} characters or more",
            _box("user-password", type="password", autoComplete="new-password"),
        ),
        html.Button("Add user", id="user-add", className="btn btn-sm btn-primary"),
        _button("Set password", id="user-set-password", disabled=users.empty),
    )
    token_form = controls.toolbar(
        controls.field("Name of the screen or script", _box("token-name")),
        controls.field("Role", _roles("token-role", TOKEN_ROLES, "wall")),
        html.Button("Create token", id="token-create", className="btn btn-sm btn-primary"),
    )
    columns = [
        Col("name", "Name"),
        Col("role", "Role", cell=_role_cell),
        Col("created", "Added", show=wording.day),
        Col("has_password", "Signs in", show=lambda has: "By password" if has else "By proxy"),
        Col("remove", "Access", cell=lambda row: _confirmed("Remove", "user", row["name"])),
    ]
    listed = table(users, columns, label="Users") if len(users) else None
    return blocks.stack(
        blocks.finding(f"{people} can sign in.", detail=_OPEN if ctx.actor == LOCAL else None),
        blocks.card("Users", listed, user_form, blocks.note(_ABOUT_USERS)),
        blocks.card(
            "Tokens",
            html.Div(_tokens(), id="token-list", className="stack"),
            token_form,
            blocks.note(_ABOUT_TOKENS),
        ),
    )


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ADMIN,
        Input("user-add", "n_clicks"),
        Input("user-set-password", "n_clicks"),
        *(State(f"user-{name}", "value") for name in ("name", "role", "password")),
    )
    def save_user(_add: Any, _set: Any, name: str | None, role: str, secret: str | None) -> None:
        if _clicked()[0] == "user-add":
            _accounts().add_user(name or "", role, secret or "", who=actor().name)
            notify(f"Added {name} as {role}.")
        else:
            _accounts().set_password(name or "", secret or "", who=actor().name)
            notify(f"The password of {name} is changed.")
        refresh()

    @callback(app, Role.ADMIN, Input({"give_role": ALL, "user": ALL}, "n_clicks"))
    def change_role(_: Any) -> None:
        chosen = _clicked()[0]
        name = _name(chosen["user"])
        _accounts().set_role(name, chosen["give_role"], who=actor().name)
        notify(f"{name} now has the role {chosen['give_role']}.")
        refresh()

    @callback(app, Role.ADMIN, Input({"withdraw": ALL, "name": ALL}, "submit_n_clicks"))
    def withdraw(_: Any) -> None:
        chosen = _clicked()[0]
        name, accounts = _name(chosen["name"]), _accounts()
        remove = accounts.remove_user if chosen["withdraw"] == "user" else accounts.revoke_token
        remove(name, who=actor().name)
        notify(f"The {chosen['withdraw']} “{name}” has no access any more.")
        refresh()

    @callback(
        app,
        Role.ADMIN,
        Output("token-list", "children"),
        Input("token-create", "n_clicks"),
        State("token-name", "value"),
        State("token-role", "value"),
    )
    def create_token(_: Any, name: str | None, role: str) -> list[Node]:
        _clicked()
        token = _accounts().create_token(name or "", role, who=actor().name)
        return [*_tokens(), _shown_once(token, role)]


def _accounts() -> Accounts:
    return Accounts.of(workspace())


def _clicked() -> Any:
    """The ids of the buttons that were really pressed, and did not merely appear."""
    pressed = [one["prop_id"] for one in dash.ctx.triggered if one["value"]]
    if not pressed:
        raise PreventUpdate
    return [dash.ctx.triggered_prop_ids[name] for name in pressed]


def _tokens() -> list[Node]:
    tokens = _accounts().tokens()
    columns = [
        Col("name", "Name"),
        Col("role", "Role", show=str.capitalize),
        Col("created", "Created", show=wording.day),
        Col("created_by", "By"),
        Col("revoke", "Access", cell=lambda row: _confirmed("Revoke", "token", row["name"])),
    ]
    return [table(tokens, columns, label="Tokens") if len(tokens) else blocks.note("None yet.")]


def _shown_once(token: str, role: str) -> Node:
    lines: list[Node] = [
        html.Strong("Copy the token now; it cannot be shown again: "),
        html.Code(token, id="new-token", className="user-select-all"),
    ]
    if role == "wall":
        address = (flask.request.origin or "") + url("/wall", token=token)
        lines += [
            html.Br(),
            "On the screen, open ",
            html.Code(address, className="user-select-all"),
        ]
    return html.P(lines, className="caution", role="status")


def _role_cell(row: Row) -> Node:
    buttons = [
        html.Button(
            role.capitalize(),
            id={"give_role": role, "user": _key(row["name"])},
            className=f"btn btn-sm btn-{'primary' if role == row['role'] else 'outline-secondary'}",
            **aria(pressed=str(role == row["role"]).lower()),
        )
        for role in USER_ROLES
    ]
    label = aria(label=f"Role of {row['name']}")
    return html.Div(buttons, className="btn-group", role="group", **label)


def _confirmed(verb: str, what: str, name: str) -> Node:
    return dcc.ConfirmDialogProvider(
        _button(verb, **aria(label=f"{verb} {name}")),
        id={"withdraw": what, "name": _key(name)},
        message=f"{verb} the {what} “{name}”? Its access ends at once.",
    )


def _key(name: str) -> str:
    """Dash's ids do not survive every character that a name may hold."""
    return name.encode().hex()


def _name(key: str) -> str:
    return bytes.fromhex(key).decode()


def _button(label: str, **options: Any) -> Node:
    return html.Button(label, className="btn btn-sm btn-outline-secondary", **options)


def _box(name: str, **options: Any) -> Node:
    return dbc.Input(id=name, value="", size="sm", **({"autoComplete": "off"} | options))


def _roles(name: str, roles: Sequence[str], value: str) -> Node:
    options = [{"value": role, "label": role.capitalize()} for role in roles]
    return dbc.Select(options, value, id=name, size="sm")
