"""`trafoscope token`."""

import click

from analytics.fleet.access import LOCAL, TOKEN_ROLES, Accounts
from analytics.frames import row_dicts
from commands._output import format_option, print_records
from commands._store import db_option, open_workspace


@click.group("token")
@db_option
def command() -> None:
    """Create, list and revoke tokens for wall screens and scripts.

    A wall token reads the wall screen, the API and the metrics. A viewer token also downloads
    exports and reports. An engineer token also posts readings.
    """


@command.command()
@click.argument("name")
@click.option("--role", type=click.Choice(TOKEN_ROLES), default="wall", show_default=True)
@db_option
def create(name: str, role: str) -> None:
    """Print a new token. It cannot be shown again."""
    click.echo(_accounts().create_token(name, role, who=LOCAL.name))
    use = "Open /wall?token=TOKEN on the screen, or send" if role == "wall" else "Send"
    click.echo(f"{use} the header “Authorization: Bearer TOKEN”.", err=True)


@command.command("list")
@format_option("table", "csv", "json")
@db_option
def list_tokens(form: str) -> None:
    """List the tokens' names and roles."""
    tokens = _accounts().tokens()
    tokens["created"] = tokens["created"].dt.floor("s")
    print_records(row_dicts(tokens), list(tokens.columns), form)


@command.command()
@click.argument("name")
@db_option
def revoke(name: str) -> None:
    """Revoke a token, with effect at once."""
    _accounts().revoke_token(name, who=LOCAL.name)
    click.echo(f"Revoked {name}.", err=True)


def _accounts() -> Accounts:
    return Accounts.of(open_workspace())
