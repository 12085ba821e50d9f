"""`trafoscope report`."""

from datetime import datetime
from pathlib import Path

import click

from analytics.errors import UserError
from commands._files import NEW_FILE, form_of, write
from commands._part import part_options, parts
from commands._store import as_of_option, db_option, open_view, open_workspace
from components.report.forms import FORMS, check_form


@click.command("report")
@click.option("-o", "--output", required=True, type=NEW_FILE, help="The file to write.")
@part_options
@click.option("--fleet", metavar="NAME", help="Default: that of what is chosen, else the first.")
@as_of_option
@db_option
@click.option("--note", default="", metavar="TEXT", help="A remark to put among the notes.")
@click.option("--letter", is_flag=True, help="Lay a PDF or Word file out on US Letter, not A4.")
def command(
    output: Path,
    site: str,
    region: str,
    units: tuple[str, ...],
    fleet: str | None,
    as_of: datetime | None,
    note: str,
    letter: bool,
) -> None:
    """Write a report as .html, .pdf or .docx, or the assessment as .xlsx or .csv.

    It is of a fleet, a site, a region, one transformer or several. PDF and Word need Chrome,
    Chromium or Edge.
    """
    form = form_of(output, FORMS)
    check_form(form)
    from components.report.downloads import report_file

    unit, chosen = None, None
    if site or region or units:
        found = parts(open_workspace(), fleet, as_of, site, region, units)
        if len(found) > 1:
            fleets = ", ".join(f"“{part.view.name}”" for part in found)
            raise UserError(
                f"A report is of one fleet, and these units are in {fleets}. Choose with --fleet."
            )
        view, chosen = found[0].view, found[0].chosen
        unit = chosen.units[0] if len(set(units)) == 1 else None
    else:
        view = open_view(fleet, None, as_of)
    write(output, report_file(view, unit, form, note, letter=letter, chosen=chosen))
