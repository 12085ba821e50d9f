"""The limits on a fluid's quality in service, guide by guide."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

BREAKDOWN_METHODS = ("IEC 60156", "D1816 2 mm", "D1816 1 mm", "D877")
"""The breakdown tests. No result converts from one to another."""
FLOORS = frozenset({*BREAKDOWN_METHODS, "bdv", "ift"})
"""The rows, and tests, for which more is better."""

Classes = Literal["IEC", "IEEE", "tap changer", "any"]
CLASSES: Mapping[Classes, tuple[str, ...]] = {
    "IEC": ("Up to 72.5 kV", "Above 72.5 to 170 kV", "Above 170 kV"),
    "IEEE": ("Up to 69 kV", "Between 69 and 230 kV", "From 230 kV"),
    "tap changer": ("Neutral end", "Line end up to 69 kV", "Line end above 69 kV"),
    "any": ("Any voltage",),
}
ONE_SOURCE, UNCHECKED = "one source", "unchecked"


@dataclass(frozen=True)
class Row:
    """One test's limits in each class. A result is poor beyond `poor`, and fair beyond `good`."""

    poor: tuple[float, ...]
    good: tuple[float, ...] = ()
    """Empty for a test that only passes or fails."""
    standing: str = ""
    """Empty where the figures were read in the guide itself, or in two sources that agree."""


@dataclass(frozen=True)
class Guide:
    """A table of limits on a fluid's quality.

    Attributes
    ----------
    name : str
        The standard that it is after.
    classes : str
        Whose classes of voltage its columns are: "IEC", "IEEE", "tap changer" or "any".
    rows : dict
        By breakdown method (kV), "water" (ppm), "acidity" (mg KOH/g), "ift" (mN/m), "dissipation"
        (% at 25 °C), "dissipation_90" and "dissipation_100" (% at 90 and 100 °C).

    References
    ----------
    After IEC 60422, IEC 61203, IEEE C57.106, C57.147 and C57.152.
    """

    name: str
    classes: Classes
    rows: Mapping[str, Row]


IEC_60422 = Guide(
    "IEC 60422:2024",
    "IEC",
    {
        "IEC 60156": Row((30, 40, 50), (40, 50, 60)),
        "water": Row((40, 30, 20), (30, 20, 15)),
        "acidity": Row((0.3, 0.2, 0.15), (0.15, 0.1, 0.1), ONE_SOURCE),
        "ift": Row((20, 20, 20), (28, 28, 28), ONE_SOURCE),
        "dissipation_90": Row((50, 50, 20), (10, 10, 10)),
    },
)
C57_106 = Guide(
    "IEEE C57.106-2015",
    "IEEE",
    {
        "D1816 2 mm": Row((40, 47, 50)),
        "D1816 1 mm": Row((23, 28, 30)),
        # The guide gives it for reactors and regulators; as a floor for transformers it is ours.
        "D877": Row((25, 25, 25)),
        "water": Row((35, 25, 20)),
        "acidity": Row((0.2, 0.15, 0.1)),
        "ift": Row((25, 30, 32)),
        "dissipation": Row((0.5, 0.5, 0.5)),
        "dissipation_100": Row((5, 5, 5)),
    },
)
C57_147 = Guide(
    "IEEE C57.147-2018",
    "IEEE",
    {
        "D1816 2 mm": Row((40, 47, 50)),
        "D1816 1 mm": Row((23, 28, 30)),
        "water": Row((450, 350, 200), standing=ONE_SOURCE),
        "acidity": Row((0.5, 0.3, 0.3), standing=ONE_SOURCE),
        "dissipation": Row((3, 3, 3), standing=ONE_SOURCE),
    },
)
IEC_61203 = Guide(
    "IEC 61203:1992",
    "any",
    {
        "IEC 60156": Row((30,), standing=f"{ONE_SOURCE}, method {UNCHECKED}"),
        "water": Row((400,), standing=ONE_SOURCE),
        "acidity": Row((2,), standing=ONE_SOURCE),
        "dissipation": Row((1,), standing=ONE_SOURCE),
    },
)
C57_152 = Guide(
    "IEEE C57.152-2013",
    "any",
    {"D877": Row((25,)), "water": Row((100,)), "acidity": Row((0.2,)), "dissipation": Row((0.2,))},
)

TAP_CHANGER_OIL = (
    Guide("IEC 60422:2024", "any", {"IEC 60156": Row((30,), (40,), ONE_SOURCE)}),
    Guide(
        "IEEE C57.106-2015",
        "tap changer",
        {
            "D1816 2 mm": Row((30, 35, 45)),
            "D1816 1 mm": Row((20, 25, 30)),
            "D877": Row((25, 25, 25)),
            "water": Row((40, 30, 25)),
            "acidity": Row((0.2, 0.2, 0.2)),
            "ift": Row((25, 25, 25)),
        },
    ),
)
"""The guides for mineral oil in a tap changer, after IEC 60422 and IEEE C57.106, Table 7."""
