"""Simulated off-line tests: a failing bushing, a replaced one, and a joint that is going bad."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.records.demo.register import STORIES
from analytics.records.electrical import UNIT_OF

_LEAST_KV = 400
_DAYS_AGO = np.array([4300, 2850, 1400, 410, 45])
# By test, the multiple of its nameplate power factor and of its capacitance.
_FAILING = ([1.0, 1.05, 1.2, 1.65, 2.35], [1.0, 1.001, 1.003, 1.02, 1.041])
_REPLACED = ([1.0, 1.3, 2.4, 1.0, 1.0], [1.0, 1.0, 1.005, 1.0, 1.0])
_TESTS_OF_THE_OLD = 3
_CELSIUS = np.array([18, 31, 24, 12, 27])
_BAD_JOINT = np.array([1.0, 1.002, 1.008, 1.019, 1.034])


def _dates(today: pd.Timestamp, earlier: int = 0) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(today.normalize() - pd.to_timedelta(_DAYS_AGO + earlier, "D"))


def bushing_tests(
    rng: np.random.Generator, units: pd.DataFrame, today: pd.Timestamp
) -> pd.DataFrame:
    """Of the high-voltage bushings of the largest units."""
    failing, replaced = STORIES["failing bushing"], STORIES["replaced bushing"]
    tested = units.index[(units["kv"] >= _LEAST_KV) & (units["age"] > 12)]
    parts = []
    for unit in dict.fromkeys([failing, replaced, *tested]):
        dates = _dates(today, 0 if unit in (failing, replaced) else int(rng.integers(30, 300)))
        for bushing in ("H1", "H2", "H3"):
            plate = np.tile([rng.uniform(0.26, 0.34), rng.uniform(395, 420)], (len(dates), 1))
            times = np.exp(rng.normal(0, [0.04, 0.001], plate.shape))
            if (unit, bushing) == (failing, "H3"):
                times = np.transpose(_FAILING)
            elif (unit, bushing) == (replaced, "H1"):
                times *= np.transpose(_REPLACED)
                plate[_TESTS_OF_THE_OLD:] = 0.27, 446
            rows = pd.DataFrame(plate * times, columns=["power_factor", "capacitance"])
            rows["nameplate_power_factor"], rows["nameplate_capacitance"] = plate.T
            parts.append(rows.assign(transformer=unit, date=dates, bushing=bushing, type="OIP"))
    digits = {"power_factor": 2, "capacitance": 1}
    digits |= {f"nameplate_{name}": n for name, n in digits.items()}
    return pd.concat(parts, ignore_index=True).round(digits)


def bushing_oil(today: pd.Timestamp) -> pd.DataFrame:
    """The failing bushing's, sampled once its power factor had risen."""
    gases = {"h2": [118.0, 610], "ch4": [9.0, 34], "c2h6": [5.0, 12], "c2h4": [1.0, 2]}
    return pd.DataFrame(gases | {"co": [240.0, 290], "co2": [1500.0, 1650]}).assign(
        c2h2=0.0,
        transformer=STORIES["failing bushing"],
        date=_dates(today)[-2:],
        compartment="bushing",
        compartment_label="H3",
        source="lab",
    )


def winding_tests(rng: np.random.Generator, today: pd.Timestamp) -> pd.DataFrame:
    def series(
        test: str, winding: str, usual: float | np.ndarray, scatter: float, **more: Any
    ) -> pd.DataFrame:
        values = usual * np.exp(scatter * rng.standard_normal(len(_DAYS_AGO)))
        digits = 2 if scatter > 0.01 else 4
        rounded = [float(f"{value:.{digits}g}") for value in values]
        rows = pd.DataFrame({"date": _dates(today), "value": rounded})
        return rows.assign(test=test, winding=winding, value_unit=UNIT_OF[test] or None, **more)

    units = []
    for story in ("resistive joint", "failing bushing", "high but stable gases"):
        parts = [series("core insulation", "Core", 1800, 0.15)]
        for pair, farads in (("CH", 2900), ("CHL", 5200)):
            parts += [series("power factor", pair, 0.29, 0.06)]
            parts += [series("capacitance", pair, farads, 0.002)]
        for phase in "ABC":
            ohms = 0.86 * (234.5 + _CELSIUS) / (234.5 + 75)
            ohms *= _BAD_JOINT if (story, phase) == ("resistive joint", "B") else 1
            where = {"phase": phase, "tap": "9"}
            parts += [series("turns ratio", "HV-LV", 6.0, 0.0004, reference=6.0, **where)]
            parts += [
                series("winding resistance", "HV", ohms, 0.001, temperature=_CELSIUS, **where)
            ]
        units.append(pd.concat(parts).assign(transformer=STORIES[story]))
    return pd.concat(units, ignore_index=True)
