"""Results on standard output, as a table, CSV or JSON."""

import csv
import json
import math
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import click

from analytics.fleet.intake import inert

F = TypeVar("F", bound=Callable[..., Any])


def format_option(*formats: str) -> Callable[[F], F]:
    """`--format`, passed as `form`. The first format is the default."""
    choices = click.Choice(formats)
    return click.option("--format", "form", type=choices, default=formats[0], show_default=True)


def print_json(result: Any) -> None:
    """Missing and infinite numbers become null."""
    click.echo(json.dumps(_plain(result), indent=2, ensure_ascii=False))


def print_records(records: Sequence[Mapping[str, Any]], keys: Sequence[str], form: str) -> None:
    if form == "json":
        print_json(records)
        return
    rows = [[_plain(record[key]) for key in keys] for record in records]
    if form == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        for row in (keys, *rows):
            writer.writerow([inert(cell) if isinstance(cell, str) else cell for cell in row])
        return
    cells = [list(keys), *([_shown(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


def printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    return value.isoformat() if hasattr(value, "isoformat") else value


def _shown(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if abs(cell) >= 100 else f"{cell:.3g}"
    return "" if cell is None else printable(str(cell))
