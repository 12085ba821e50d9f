"""`trafoscope backtest`."""

from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

import click
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import WHOLE_DAY, FleetView, day
from analytics.fleet.verdict.track_record import TrackRecord, Trial, finished_record, words
from commands._files import NEW_FILE, form_of, write
from commands._output import format_option, print_json, print_records, printable
from commands._progress import progress_bar
from commands._store import as_of_option, db_option, open_view
from components.report.forms import DOCUMENTS, check_form, document_file

_MISSED_KEYS = ("transformer", "cut", "verdict", "rank", "of", "seen", "energy", "energy_seen")


@click.command("backtest")
@as_of_option
@click.option("--fleet", metavar="NAME", help="Default: the first fleet.")
@click.option(
    "--cut",
    "cuts",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    multiple=True,
    help="Replay at the end of this day; may be repeated. Default: past year-ends.",
)
@click.option("--gases-only", is_flag=True, help="Leave out oil quality, paper and vibration.")
@format_option("table", "json")
@click.option("-o", "--output", type=NEW_FILE, help="Write a report: .html, .pdf or .docx.")
@click.option("--letter", is_flag=True, help="Lay a PDF or Word file out on US Letter, not A4.")
@db_option
def command(
    as_of: datetime | None,
    fleet: str | None,
    cuts: tuple[datetime, ...],
    gases_only: bool,
    form: str,
    output: Path | None,
    letter: bool,
) -> None:
    """Replay the fleet's history: what the list would have caught, and what it missed."""
    if output:
        form = form_of(output, DOCUMENTS)
        check_form(form)
    view = open_view(fleet, None, as_of)
    for cut in cuts:
        if cut.year < 1900:
            raise UserError(f"The cut {cut.date()} is before 1900.")
        if cut >= view.as_of:
            raise UserError(f"The cut {day(cut)} is not before {day(view.as_of)}.")
    trial = Trial(tuple(pd.Timestamp(cut) + WHOLE_DAY for cut in sorted(set(cuts))), gases_only)
    with progress_bar("Replaying") as progress:
        record = finished_record(view, trial, progress)
    if output:
        from components.report.document import record_html

        page = record_html(view, record, gases_only=gases_only)
        write(output, document_file(page, form, letter=letter))
    elif form == "json":
        print_json(_body(view, trial, record))
    else:
        _print(view, record)


def _body(view: FleetView, trial: Trial, record: TrackRecord) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, list):
            return [plain(item) for item in value]
        return value._asdict() if hasattr(value, "_asdict") else value

    return {
        "fleet": view.name,
        "fleet_kind": view.kind,
        "as_of": f"{view.as_of:%Y-%m-%d}",
        "gases_only": trial.gases_only,
        "headline": words.headline(record),
        "basis": words.basis(record),
        "caveat": words.CAVEAT,
        "cases": record.cases,
        "gassing_cases": record.gassing_cases,
        **plain(asdict(record)),
    }


def _print(view: FleetView, record: TrackRecord) -> None:
    click.echo(printable(view.name) + " (simulated data)" * (view.kind == "simulated"))
    for line in (words.headline(record), words.basis(record), words.comparison(record)):
        if line:
            click.echo(line)
    if record.cuts:
        click.echo(words.CAVEAT)
    if record.scored:
        rows = [dict(zip(words.SCORE_HEADS, row, strict=True)) for row in words.score_rows(record)]
        click.echo()
        print_records(rows, words.SCORE_HEADS, "table")
        click.echo(f"In brackets, 90 % intervals. {words.SAME_LENGTH}")
    if record.scored and record.called_normal:
        click.echo(f"Later gassing that was Normal: {words.share(record.called_normal)}.")
    if record.cuts:
        click.echo()
        cuts = [asdict(cut) for cut in record.cuts]
        print_records(cuts, list(cuts[0]), "table")
    if record.missed:
        click.echo("\nMissed (energy intensity in kJ/kL, at the cut and when gassing was seen):")
        print_records([asdict(miss) for miss in record.missed], _MISSED_KEYS, "table")
