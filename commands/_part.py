"""The options that choose a part of a fleet: a site, a region or some transformers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

import click
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import FleetView, Workspace
from analytics.fleet.work import Filter, spelt

F = TypeVar("F", bound=Callable[..., None])


@dataclass(frozen=True)
class Part:
    view: FleetView
    chosen: Filter
    units: pd.Index
    """All that the options name, in service or retired."""


def part_options(command: F) -> F:
    """`site`, `region` and `units`."""
    for option in (
        click.option(
            "--transformer", "units", metavar="ID", multiple=True, help="This one; may be repeated."
        ),
        click.option("--region", default="", metavar="NAME", help="This region only."),
        click.option("--site", default="", metavar="NAME", help="This site only."),
    ):
        command = option(command)
    return command


def parts(
    workspace: Workspace,
    fleet: str | None,
    as_of: datetime | None,
    site: str,
    region: str,
    units: Sequence[str],
) -> list[Part]:
    """A part for each fleet that has units to match. With no option, each fleet is whole."""
    names = [fleet] if fleet else [info.name for info in workspace.fleets()]
    views = [workspace.view(name, as_of) for name in names]
    if not (site or region or units):
        return [Part(view, Filter(), view.units) for view in views]
    units = list(dict.fromkeys(workspace.unit_named(unit, fleet) for unit in units))
    for unit in units:
        if not any(unit in view.units for view in views):
            where = f" in the fleet “{fleet}”" if fleet else ""
            raise UserError(f"There is no transformer named “{unit}”{where}.")
    asked = Filter(spelt(region, "region", views), spelt(site, "site", views), units=tuple(units))
    found = []
    for view in views:
        rows = view.register[view.units.isin(units)] if units else view.register
        for place, name in (("region", asked.region), ("site", asked.site)):
            rows = rows[rows[place] == name] if name else rows
        if len(rows):
            own = tuple(unit for unit in units if unit in view.units)
            found.append(Part(view, replace(asked, units=own), rows.index))
    if not found:
        raise UserError(f"No transformer matches all of these: {asked.words}.")
    return found
