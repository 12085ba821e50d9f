"""The demo: published cases and one simulated fleet, stored as ordinary imports."""

from datetime import datetime

import pandas as pd

from analytics.records.demo.published import published_fleets
from analytics.records.demo.register import STORIES
from analytics.records.demo.simulated import SIMULATED_FLEET, simulated_fleet
from analytics.records.store import Store

__all__ = ["SIMULATED_FLEET", "STORIES", "load_demo"]

_WHO = "Trafoscope"
_SIMULATED_CREDIT = "Simulated for the demo. None of these transformers exists."


def load_demo(store: Store, today: datetime | str | None = None) -> None:
    """Import every demo fleet. The simulated readings end at `today` (UTC), by default now."""
    end = pd.Timestamp.now("UTC").tz_localize(None) if today is None else pd.Timestamp(today)
    for fleet, credit, delivery in published_fleets():
        store.save(
            delivery, name=f"Demo: {fleet}", who=_WHO, fleet=fleet, kind="published", credit=credit
        )
    store.save(
        simulated_fleet(end),
        name=f"Demo: {SIMULATED_FLEET}",
        who=_WHO,
        fleet=SIMULATED_FLEET,
        kind="simulated",
        credit=_SIMULATED_CREDIT,
    )
