"""`trafoscope restore`."""

from pathlib import Path

import click

from analytics.fleet.access import LOCAL
from analytics.fleet.core import restore
from commands._files import EXISTING_FILE
from commands._store import db_option, location


@click.command("restore")
@click.argument("file", type=EXISTING_FILE)
@click.option("--replace", is_flag=True, help="Replace all that the store holds now.")
@db_option
def command(file: Path, replace: bool) -> None:
    """Fill the store from a backup, or from any SQLite store.

    With a PostgreSQL URL as --db, this moves a SQLite store into PostgreSQL. It is one
    transaction, and FILE is not changed.
    """
    kept = restore(file, location(), who=LOCAL.name, replace=replace)
    click.echo(f"Restored from {file}.", err=True)
    if kept is not None:
        click.echo(f"What the store held before is in {kept}.", err=True)
