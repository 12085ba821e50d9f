"""The simulated fleet's nameplates, and the units that each story is told of."""

from typing import Any

import numpy as np
import pandas as pd

STORIES = {
    "acetylene setting in": "Quarry T2",
    "hot joint": "Millbrook T1",
    "degassing": "Northgate T3",
    "loosening clamps": "Eastfield T4",
    "old paper on a strong grid": "Harbour T1",
    "high but stable gases": "Westmoor T2",
    "wet, oxidised oil": "Foundry T5",
    "quiet monitor": "Northgate T2",
    "healthy monitor": "Harbour T2",
    "tap changer": "Riverside T1",
    "coking diverter": "Quarry T7",
    "vacuum tap changer": "Riverside T3",
    "failing bushing": "Eastfield T6",
    "replaced bushing": "Northgate T6",
    "resistive joint": "Westmoor T3",
    "ester-filled": "Riverside T6",
    "overdue": "Westmoor T5",
    "no data": "Airport T6",
}

# Site: highest voltage in kV, the ratings found there in MVA, and each unit's age in years.
_SITES = {
    "Harbour": (132, (40,), (54, 16, 9)),
    "Eastfield": (400, (400, 500), (12, 21, 33, 38, 6, 27, 18)),
    "Northgate": (220, (180, 250), (44, 29, 31, 14, 8, 23, 40)),
    "Millbrook": (220, (125, 180), (28, 36, 19, 11, 48, 4, 26)),
    "Quarry": (132, (40, 63), (41, 28, 17, 52, 7, 22, 35)),
    "Riverside": (132, (40, 63), (25, 30, 13, 46, 20, 5, 39)),
    "Westmoor": (66, (16, 25), (58, 37, 24, 10, 32, 43, 15)),
    "Foundry": (66, (25, 31.5), (47, 3, 28, 19, 62, 35)),
    "Airport": (66, (20, 25), (22, 12, 42, 8, 31, 2)),
}

# Name: age at failure, years since, and what was found.
FAILURES = {
    "Northgate T8": (49, 2, "Winding collapsed after a close-in fault"),
    "Quarry T8": (56, 4, "Turn-to-turn fault in the high-voltage winding"),
    "Westmoor T8": (38, 6, "Tap-changer flashover"),
    "Foundry T7": (53, 8, "Insulation breakdown in a lightning storm"),
}

_MAKERS = ("Maker A", "Maker B", "Maker C", "Maker D")
_IMPEDANCE_PERCENT = {66: 10.0, 132: 12.0, 220: 14.0, 400: 16.0}
_IMPORTANCE = {66: 3, 132: 5, 220: 7, 400: 8}
_FIRST_UPGRADED_PAPER_AGE = 20


def nameplates(
    rng: np.random.Generator, today: pd.Timestamp, network: dict[str, Any]
) -> pd.DataFrame:
    """The register by transformer, with `age` in years, which is not a stored column."""
    ages = {
        f"{site} T{number}": age
        for site, (_, _, site_ages) in _SITES.items()
        for number, age in enumerate(site_ages, start=1)
    }
    ages |= {unit: age + since for unit, (age, since, _) in FAILURES.items()}
    units = pd.DataFrame({"age": ages}, dtype=float).rename_axis("transformer")
    count = len(units)
    site = units.index.str.split().str[0]
    kv = pd.Series([_SITES[name][0] for name in site], units.index)
    mva = np.array([rng.choice(_SITES[name][1]) for name in site], dtype=float)
    units = units.assign(
        site=site,
        manufacturer=rng.choice(_MAKERS, count),
        year=today.year - units["age"],
        mva=mva,
        kv=kv.astype(float),
        cooling=np.select([mva >= 250, mva >= 40], ["OFAF", "ONAF"], "ONAN"),
        paper=np.where(units["age"] <= _FIRST_UPGRADED_PAPER_AGE, "upgraded", "plain"),
        fluid=np.where(units.index == STORIES["ester-filled"], "natural ester", "mineral"),
        mains_hz=50.0,
        impedance_percent=kv.map(_IMPEDANCE_PERCENT),
        importance=(kv.map(_IMPORTANCE) + rng.integers(-2, 3, count)).astype(float),
        status=np.where(units.index.isin(FAILURES), "retired", "in service"),
        serial=[f"SIM-{number}" for number in rng.choice(90_000, count, replace=False) + 10_000],
        top_oil_rise=np.where(mva >= 250, 56.0, 52.0),
        hot_spot_rise=np.where(mva >= 250, 22.0, 26.0),
        loss_ratio=6.0,
    )
    for unit in network["transformers"]:
        ratings = [float(unit["uk_percent"]), float(unit["withstand_pu"])]
        units.loc[unit["name"], ["impedance_percent", "withstand_pu"]] = ratings
    units.loc[STORIES["old paper on a strong grid"], "importance"] = 9.0
    return units
