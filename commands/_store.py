"""The `--db` option, which may stand before or after a command's name."""

from datetime import datetime
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from analytics.fleet.core import FleetView, Workspace


def _remember(ctx: click.Context, _: click.Parameter, value: str | None) -> None:
    if value is not None:
        ctx.meta["db"] = value


db_option = click.option(
    "--db",
    metavar="PATH|URL",
    expose_value=False,
    callback=_remember,
    help="The store: a SQLite file or a PostgreSQL URL. Default: TRAFOSCOPE_DB, else the user's "
    "data folder.",
)


as_of_option = click.option(
    "--as-of", type=click.DateTime(), metavar="DATE", help="Use readings up to this date."
)


def location() -> str | None:
    found: str | None = click.get_current_context().meta.get("db")
    return found


def open_workspace() -> "Workspace":
    """The store of this command line, closed when the command ends."""
    from analytics.fleet.core import Workspace

    workspace = Workspace(location())
    click.get_current_context().call_on_close(workspace.close)
    return workspace


def open_view(fleet: str | None, unit: str | None, as_of: datetime | None = None) -> "FleetView":
    """The named fleet, else the named transformer's, else the first."""
    from analytics.errors import UserError

    workspace = open_workspace()
    unit = unit and workspace.unit_named(unit, fleet)
    home = None if unit is None else workspace.fleet_of(unit)
    if unit is not None and (home is None or fleet not in (None, home)):
        where = "" if fleet is None else f" in the fleet “{fleet}”"
        raise UserError(f"There is no transformer named “{unit}”{where}.")
    return workspace.view(home or fleet, as_of)
