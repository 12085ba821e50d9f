"""Limits and weights of the scoring scheme, after Jahromi et al. (2009) and Naderian et al."""

from collections.abc import Mapping
from dataclasses import dataclass, field

Limits = tuple[float, ...]

RATINGS = ("A", "B", "C", "D", "E")
CONDITIONS = ("Very good", "Good", "Fair", "Poor", "Very poor")
"""The names of the five states, best first."""
CONDITION_FLOORS = (85.0, 70.0, 50.0, 30.0)
VOLTAGE_CLASSES = ("≤ 69 kV", "69–230 kV", "≥ 230 kV")
HIGHER_IS_BETTER = frozenset({"bdv", "ift"})

# The inclusive top of scores 1 to 5, in ppm.
GAS_LIMITS: Mapping[str, Limits] = {
    "h2": (100, 200, 300, 500, 700),
    "ch4": (75, 125, 200, 400, 600),
    "c2h6": (65, 80, 100, 120, 150),
    "c2h4": (50, 80, 100, 150, 200),
    "c2h2": (3, 7, 35, 50, 80),
    "co": (350, 700, 900, 1100, 1400),
    "co2": (2500, 3000, 4000, 5000, 7000),
}
GAS_WEIGHTS = {"h2": 2.0, "ch4": 3.0, "c2h6": 3.0, "c2h4": 3.0, "c2h2": 5.0, "co": 1.0, "co2": 1.0}

# The inclusive limits of scores 1 to 3, for each voltage class.
OIL_LIMITS: Mapping[str, tuple[Limits, ...]] = {
    "bdv": ((45, 35, 30), (52, 47, 35), (60, 50, 40)),
    "ift": ((25, 20, 15), (30, 23, 18), (32, 25, 20)),
    "acidity": ((0.05, 0.1, 0.2), (0.04, 0.1, 0.15), (0.03, 0.07, 0.1)),
    "water": ((30, 35, 40), (20, 25, 30), (15, 20, 25)),
    "colour": ((1.5, 2, 2.5),) * 3,
    "dissipation": ((0.1, 0.5, 1),) * 3,
}
# Breakdown methods that read lower than these limits assume, and the least result in kV that
# passes in each voltage class (IEEE C57.106-2015). No result converts to another method.
PASS_OR_FAIL: Mapping[str, Limits] = {"D877": (25, 25, 25), "D1816 1 mm": (23, 28, 30)}
OIL_WEIGHTS = {
    "bdv": 3.0,
    "ift": 2.0,
    "acidity": 1.0,
    "water": 4.0,
    "colour": 2.0,
    "dissipation": 3.0,
}

FACTORS: Mapping[str, tuple[str, ...]] = {
    "gases": tuple(GAS_LIMITS),
    "oil": tuple(OIL_LIMITS),
    "furan": ("furan",),
}
TESTS = tuple(test for tests in FACTORS.values() for test in tests)


@dataclass(frozen=True)
class Scheme:
    """Everything that turns tests into an index. The limit tuples run from best to worst.

    Attributes
    ----------
    gas_limits : dict, optional
        For each gas, the inclusive tops of scores 1 to 5, ppm.
    oil_limits : dict, optional
        For each oil test and voltage class, the inclusive limits of scores 1 to 3, in the units
        that `health_index` names.
    test_weights : dict, optional
        Of each test within its factor.
    gas_ratings, oil_ratings : Limits, optional
        The DGAF and the OQF at which ratings B to E start.
    furan_ratings : Limits, optional
        The inclusive tops of ratings A to D, ppb of 2-FAL.
    factor_weights : dict, optional
        K of "gases", "oil" and "furan".

    References
    ----------
    After Jahromi et al., 2009, and Naderian et al., 2008.
    """

    gas_limits: Mapping[str, Limits] = field(default_factory=lambda: GAS_LIMITS)
    oil_limits: Mapping[str, tuple[Limits, ...]] = field(default_factory=lambda: OIL_LIMITS)
    test_weights: Mapping[str, float] = field(default_factory=lambda: GAS_WEIGHTS | OIL_WEIGHTS)
    gas_ratings: Limits = (1.2, 1.5, 2, 3)
    oil_ratings: Limits = (1.2, 1.5, 2, 3)
    furan_ratings: Limits = (100, 250, 500, 1000)
    factor_weights: Mapping[str, float] = field(
        default_factory=lambda: {"gases": 10.0, "oil": 6.0, "furan": 5.0}
    )


DEFAULT_SCHEME = Scheme()
"""The `Scheme` with its defaults."""
