"""`trafoscope user`."""

import sys

import click

from analytics.fleet.access import LOCAL, USER_ROLES, Accounts
from analytics.frames import row_dicts
from commands._output import format_option, print_records
from commands._store import db_option, open_workspace

_ROLE = click.Choice(USER_ROLES)
_from_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input; do not ask."
)


@click.group("user")
@db_option
def command() -> None:
    """Add, list and remove the people who may sign in.

    A viewer reads. An engineer also imports, edits and acknowledges alarms. An admin also changes
    settings, users and tokens.
    """


@command.command()
@click.argument("name")
@click.option("--role", type=_ROLE, help="Default: admin for the first user, then viewer.")
@_from_stdin
@click.option("--no-password", is_flag=True, help="For someone whom a proxy signs in.")
@db_option
def add(name: str, role: str | None, password_stdin: bool, no_password: bool) -> None:
    """Add a user, asking for the password."""
    accounts = _accounts()
    role = role or ("admin" if accounts.users().empty else "viewer")
    secret = None if no_password else _password(password_stdin)
    accounts.add_user(name, role, secret, who=LOCAL.name)
    click.echo(f"Added {name} as {role}.", err=True)


@command.command("list")
@format_option("table", "csv", "json")
@db_option
def list_users(form: str) -> None:
    """List the users and their roles."""
    users = _accounts().users()
    users["created"] = users["created"].dt.floor("s")
    print_records(row_dicts(users), list(users.columns), form)


@command.command()
@click.argument("name")
@_from_stdin
@db_option
def password(name: str, password_stdin: bool) -> None:
    """Set a new password, which signs the user out everywhere."""
    _accounts().set_password(name, _password(password_stdin), who=LOCAL.name)
    click.echo(f"The password of {name} is changed.", err=True)


@command.command("role")
@click.argument("name")
@click.argument("role", type=_ROLE)
@db_option
def set_role(name: str, role: str) -> None:
    """Change a user's role, with effect at once."""
    _accounts().set_role(name, role, who=LOCAL.name)
    click.echo(f"{name} now has the role {role}.", err=True)


@command.command()
@click.argument("name")
@db_option
def remove(name: str) -> None:
    """Remove a user. Their lines in the change log stay."""
    _accounts().remove_user(name, who=LOCAL.name)
    click.echo(f"Removed {name}.", err=True)


def _accounts() -> Accounts:
    return Accounts.of(open_workspace())


def _password(from_stdin: bool) -> str:
    if from_stdin:
        # Python would take a pipe to be in Windows' code page; PowerShell may put a mark first.
        line = sys.stdin.buffer.readline().rstrip(b"\r\n")
        try:
            return line.decode("utf-8-sig")
        except UnicodeDecodeError:
            return line.decode(sys.stdin.encoding, sys.stdin.errors or "strict")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
