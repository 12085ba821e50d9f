"""`trafoscope plot`."""

from datetime import datetime
from pathlib import Path

import click

from analytics.errors import UserError
from commands._files import file_options, form_of, write
from commands._store import open_view
from components.report.browser import require_browser


def _list_plots(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from components.figures.catalogue import plots

        for name, plot in sorted(plots().items()):
            click.echo(name + " (needs --transformer)" * plot.needs_unit)
        ctx.exit()


@click.command("plot")
@click.argument("name")
@file_options
@click.option(
    "--size", type=click.Choice(["column", "page", "slide"]), default="page", show_default=True
)
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_plots,
    help="Name the plots and exit.",
)
def command(
    name: str, output: Path, unit: str | None, fleet: str | None, as_of: datetime | None, size: str
) -> None:
    """Write one plot as .png, .svg or .pdf. It needs Chrome, Chromium or Edge."""
    form = form_of(output, ("png", "svg", "pdf"))
    require_browser()
    from components.figures.catalogue import named_chart
    from components.report.rendering import figure_file

    view = open_view(fleet, unit, as_of)
    unit = unit and view.workspace.unit_named(unit, fleet)
    chart = named_chart(name, view, unit)
    if chart is None:
        raise UserError(f"“{unit or view.name}” has no data for the plot “{name}”.")
    write(output, figure_file(chart, form, size))
