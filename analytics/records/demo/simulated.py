"""One simulated fleet with every kind of evidence."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.records.delivery import Batch, Delivery, Document
from analytics.records.demo import (
    archive,
    electrical,
    oil,
    register,
    service,
    tap_changers,
    vibration,
)

SIMULATED_FLEET = "Simulated fleet"
_SEED = 60599
_STRONG_GRID = Path(__file__).with_name("strong-grid.json")


def simulated_fleet(today: pd.Timestamp) -> Delivery:
    """The same readings on any day, with their dates moved so that they end at `today`."""
    # A stream for each table, so that a change to one leaves the others as they are.
    rng = iter(np.random.default_rng(_SEED).spawn(8))
    network = json.loads(_STRONG_GRID.read_text(encoding="utf-8"))
    units = register.nameplates(next(rng), today, network)
    tables = {
        "transformers": units.drop(columns="age")
        .assign(tap_changer=tap_changers.kinds())
        .reset_index(),
        "oil": oil.oil_samples(next(rng), units, today),
        "vibration": vibration.surveys(next(rng), units, today),
        "loading": service.loading(next(rng), today),
        "fault_currents": service.fault_currents(next(rng), units, today),
        "events": service.events(today),
        "lifetimes": archive.lifetimes(next(rng)),
        "fault_cases": archive.fault_cases(next(rng)),
    }
    switches = tap_changers.samples(np.random.default_rng(_SEED), today)
    tables["oil"] = pd.concat(
        [tables["oil"], switches, electrical.bushing_oil(today)], ignore_index=True
    )
    tables["bushings"] = electrical.bushing_tests(np.random.default_rng(_SEED), units, today)
    tables["electrical"] = electrical.winding_tests(np.random.default_rng(_SEED), today)
    batches = [Batch(name, rows) for name, rows in tables.items()]
    spectra = vibration.spectra(next(rng), tables["vibration"])
    return Delivery(batches, [Document("network", "Harbour grid", network), *spectra])
