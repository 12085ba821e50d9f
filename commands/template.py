"""`trafoscope template`."""

from pathlib import Path

import click

from analytics.files import write_file
from analytics.fleet.intake import TABLE_LABELS, template
from commands._files import NEW_FILE


@click.command("template", epilog=f"TABLE is one of {', '.join(TABLE_LABELS)}.")
@click.argument("table", type=click.Choice(list(TABLE_LABELS)), metavar="TABLE")
@click.option(
    "-o",
    "--output",
    type=NEW_FILE,
    help="A .csv or .xlsx file. Default: CSV on standard output.",
)
def command(table: str, output: Path | None) -> None:
    """Write an empty table to fill in; a workbook also explains each column."""
    if output is None:
        click.echo(template(table, "csv").decode("utf-8-sig"), nl=False)
    else:
        write_file(output, template(table, "xlsx" if output.suffix.lower() == ".xlsx" else "csv"))
