"""`trafoscope report`."""

from datetime import datetime
from pathlib import Path

import click

from commands._files import file_options, form_of, write
from commands._store import open_view
from components.report.browser import require_browser


@click.command("report")
@file_options
@click.option("--note", default="", metavar="TEXT", help="A remark to put among the notes.")
@click.option("--letter", is_flag=True, help="Lay a PDF out on US Letter instead of A4.")
def command(
    output: Path,
    unit: str | None,
    fleet: str | None,
    as_of: datetime | None,
    note: str,
    letter: bool,
) -> None:
    """Write a report as .html or .pdf, or the assessment as .xlsx.

    A PDF needs Chrome, Chromium or Edge.
    """
    form = form_of(output, ("html", "pdf", "xlsx"))
    if form == "pdf":
        require_browser()
    from components.report.downloads import report_file

    view = open_view(fleet, unit, as_of)
    unit = unit and view.workspace.unit_named(unit, fleet)
    write(output, report_file(view, unit, form, note, letter=letter))
