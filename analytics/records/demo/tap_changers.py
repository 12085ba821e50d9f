"""Simulated tap changers: one that is coking, and a sound one that switches in vacuum."""

import numpy as np
import pandas as pd

from analytics.records.demo.register import STORIES

_KINDS = {"tap changer": "arcing", "coking diverter": "arcing", "vacuum tap changer": "vacuum"}
_SWITCHING = {"h2": 1400.0, "ch4": 260.0, "c2h6": 45.0, "c2h4": 420.0, "c2h2": 2300.0}
_SELECTOR = {"h2": 25.0, "ch4": 9.0, "c2h6": 6.0, "c2h4": 14.0, "c2h2": 22.0}
_VACUUM = {"h2": 8.0, "ch4": 2.0, "c2h6": 1.5, "c2h4": 5.0, "c2h2": 0.0}
# The ethylene that a coking contact has added by each sample, ppm, and its other gases beside that.
_COKING = np.array([0, 0, 0, 500, 2600, 7400])
_OF_COKING = {"h2": 0.1, "ch4": 0.3, "c2h6": 0.15, "c2h4": 1.0}


def kinds() -> pd.Series:
    """By transformer."""
    return pd.Series({STORIES[story]: kind for story, kind in _KINDS.items()})


def samples(rng: np.random.Generator, today: pd.Timestamp) -> pd.DataFrame:
    def series(
        story: str, compartment: str, usual: dict[str, float], ago: list[int]
    ) -> pd.DataFrame:
        count = len(ago)
        levels = pd.DataFrame(usual, range(count)).mul(rng.uniform(0.8, 1.2, count), axis=0)
        if (story, compartment) == ("coking diverter", "diverter"):
            for gas, share in _OF_COKING.items():
                levels[gas] += share * _COKING
        levels *= np.exp(0.05 * rng.standard_normal(levels.shape))
        return levels.round().assign(
            water=rng.uniform(14, 24, count).round(),
            bdv=rng.uniform(46, 62, count).round(),
            bdv_method="IEC 60156",
            transformer=STORIES[story],
            date=today.normalize() - pd.to_timedelta(ago, "D"),
            compartment=compartment,
            source="lab",
        )

    yearly, closer = [75 + 355 * n for n in range(5, -1, -1)], [1560, 1200, 840, 480, 120, 24]
    parts = [
        series("coking diverter", "diverter", _SWITCHING, closer),
        series("coking diverter", "selector", _SELECTOR, closer),
        series("vacuum tap changer", "ltc", _VACUUM, yearly),
    ]
    return pd.concat(parts, ignore_index=True)
