"""What the commands that read or write a file share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from analytics.files import check_target, write_file
from commands._store import as_of_option, db_option

F = TypeVar("F", bound=Callable[..., Any])


EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, path_type=Path)


def file_options(command: F) -> F:
    """`output`, `unit`, `fleet` and `as_of`."""
    for option in (
        db_option,
        as_of_option,
        click.option("--fleet", metavar="NAME", help="Default: the transformer's, else the first."),
        click.option("--transformer", "unit", metavar="ID", help="Default: the whole fleet."),
        click.option("-o", "--output", required=True, type=NEW_FILE, help="The file to write."),
    ):
        command = option(command)
    return command


def form_of(output: Path, forms: Sequence[str]) -> str:
    """The format that a file's ending asks for, checked before any work is done."""
    form = output.suffix.removeprefix(".").lower()
    if form not in forms:
        endings = ", ".join(f".{form}" for form in forms)
        raise click.ClickException(f"{output}: the name must end in one of {endings}.")
    check_target(output)
    return form


def write(output: Path, body: bytes) -> None:
    """Whole or not at all, so that a scheduled job never mails half a file."""
    write_file(output, body)
    click.echo(f"Wrote {output}", err=True)
