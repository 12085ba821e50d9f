"""Several units retired or moved in one step: all of them, or none."""

from collections.abc import Iterable
from typing import Any

from analytics.errors import UserError
from analytics.fleet.core.view import FleetView
from analytics.fleet.work import entries

PLACES = {"site": "Site", "region": "Region", "fleet": "Fleet"}
"""What units can be moved to."""


def retire(view: FleetView, units: Iterable[str], *, who: str, retired: bool = True) -> int:
    """Take units out of service, or put them back. Gives how many were chosen."""
    return _edit(view, units, {"status": "retired" if retired else "in service"}, who)


def move(view: FleetView, units: Iterable[str], place: str, name: str, *, who: str) -> int:
    """Move units to the site, region or fleet of this name, which need not exist yet."""
    if place not in PLACES:
        raise UserError("Units can be moved to a site, a region or a fleet.")
    name = entries.checked_text(name, f"the name of the {place}", entries.LONGEST_NAME)
    return _edit(view, units, {place: name}, who)


def _edit(view: FleetView, units: Iterable[str], values: dict[str, Any], who: str) -> int:
    chosen, store = entries.checked_units(view, units), view.workspace.store
    with store.writing():
        for unit in chosen:
            store.update_transformer(
                unit, values, revision=view.register["revision"][unit], who=who
            )
    return len(chosen)
