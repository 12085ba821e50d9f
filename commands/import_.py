"""`trafoscope import`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from analytics.errors import UserError
from analytics.files import check_target, write_file
from analytics.fleet.access import LOCAL
from analytics.fleet.core import count
from analytics.fleet.intake import csv_bytes
from analytics.fleet.intake.importing import (
    MAX_FILE_BYTES,
    MEGABYTE,
    Report,
    import_files,
    table_label,
)
from commands._answers import answer_options
from commands._files import EXISTING_FILE, NEW_FILE
from commands._output import format_option, print_json, printable
from commands._progress import progress_bar
from commands._shortage import lacks_memory
from commands._store import db_option, open_workspace

_MOST_SHOWN = 20


@click.command("import")
@click.argument(
    "files",
    metavar="FILE...",
    nargs=-1,
    required=True,
    type=EXISTING_FILE,
)
@click.option("--transformer", metavar="ID", help="The unit that a file without names is from.")
@click.option(
    "--fleet",
    metavar="NAME",
    help="The fleet that the files are from, which new units join. Default: My fleet.",
)
@click.option(
    "--merge/--no-merge",
    default=None,
    help="Whether names that seem to be one transformer's, such as 0048120 and 48120, are merged. "
    "Default: list them and stop.",
)
@click.option(
    "--blanks",
    type=click.Choice(["not-detected", "not-measured"]),
    help="What a blank gas means in this fleet. Default: as the file suggests.",
)
@answer_options
@click.option("--dry-run", is_flag=True, help="Report what would change, and store nothing.")
@click.option(
    "--refused",
    type=NEW_FILE,
    help="Write every refused row and value to this CSV file.",
)
@format_option("text", "json")
@db_option
def command(
    files: tuple[Path, ...],
    transformer: str | None,
    fleet: str | None,
    blanks: str | None,
    answers: dict[str, str],
    dry_run: bool,
    refused: Path | None,
    form: str,
    merge: bool | None = None,
) -> None:
    """Import lab results, monitor exports, registers, surveys or networks, as they are.

    The table, layout, encoding, units, numbers and dates of each file are detected. Where a file
    reads two ways, the command stops and says how to answer. Bad rows and values are listed and
    the rest is kept. All the files are one import, which the Data page can undo.
    """
    if refused:
        check_target(refused)
    if merge is not None:
        answers = answers | {"merge": "yes" if merge else "no"}
    small = sum(path.stat().st_size for path in files) < 5 * MEGABYTE
    with _within_memory(files), progress_bar("Importing", hidden=small) as progress:
        report = import_files(
            open_workspace(),
            [(path.name, _content(path)) for path in files],
            who=LOCAL.name,
            fleet=fleet,
            transformer=transformer,
            answers=answers | ({"blanks": blanks.replace("-", " ")} if blanks else {}),
            dry_run=dry_run,
            progress=progress,
        )
    if form == "json":
        print_json(report.record() | {"dry_run": dry_run})
    else:
        _print_report(report, dry_run)
    if refused:
        write_file(refused, csv_bytes(report.refused))


@contextmanager
def _within_memory(files: tuple[Path, ...]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(error, UserError) or not lacks_memory(error):
            raise
        advice = "Split the file" if len(files) == 1 else "Import fewer files at once"
        what = files[0].name if len(files) == 1 else f"these {len(files):,} files"
        raise UserError(
            f"There is not enough memory to import {what}. Nothing was stored. {advice}, or "
            "close other programs."
        ) from None


def _content(path: Path) -> bytes:
    if path.stat().st_size > MAX_FILE_BYTES:
        raise UserError(f"{path.name}: it is over {MAX_FILE_BYTES // MEGABYTE:,} MB, the limit.")
    return path.read_bytes()


def _print_report(report: Report, dry_run: bool) -> None:
    for remark in _remarks(report):
        click.echo(printable(remark), err=True)
    click.echo(f"{'Dry run, nothing stored. ' if dry_run else ''}Rows: {report.summary}.")
    for table, counts in report.counts.items():
        click.echo(
            f"  {table_label(table)}: {counts.added:,} new, {counts.updated:,} changed, "
            f"{counts.unchanged:,} known already"
        )
    units = f"{count(len(report.units), 'transformer')} ({len(report.new_units):,} new) in "
    click.echo(f"  {units if report.units else 'In '}the fleet “{report.fleet}”")


def _remarks(report: Report) -> list[str]:
    remarks = list(report.notes)
    if any("remembered" in part.facts for part in report.gathered.parts):
        remarks.append("Corrections remembered for these headers were applied.")
    uses = (use for part in report.gathered.parts if part.batches for use in part.uses.values())
    remarks += dict.fromkeys(
        f"Column “{use.header}” is {use.remark}."
        for use in uses
        if use.remark.startswith("not ")
        and not any(f"“{use.header}” was not read" in note for note in report.notes)
    )
    if report.unused:
        remarks.append(f"Columns not used: {', '.join(report.unused)}.")
    refused = report.refused
    for file, sheet, row, column, value, cause in refused.head(_MOST_SHOWN).to_numpy().tolist():
        place = [file, sheet and f"sheet {sheet}", f"row {row}", column and f"column {column}"]
        cell = f" “{value}”" if value else ""
        remarks.append(f"Refused{cell} ({', '.join(filter(None, place))}): {cause}.")
    if len(refused) > _MOST_SHOWN:
        unlisted = sum(part.unlisted for part in report.gathered.parts)
        how = f"writes a list that stops at {len(refused):,}" if unlisted else "lists them all"
        more = len(refused) + unlisted - _MOST_SHOWN
        remarks.append(f"… and {more:,} more; --refused FILE {how}.")
    return remarks
