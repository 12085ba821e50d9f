"""All that differs from one insulating fluid to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from analytics.methods.fluids import guides
from analytics.methods.fluids.guides import ONE_SOURCE, UNCHECKED, Guide


@dataclass(frozen=True)
class Fluid:
    """One fluid's limits and zones.

    Attributes
    ----------
    quality : tuple of Guide
        The first that has a row for a test sets its limits.
    solubility : tuple
        A and B of log₁₀ S = A − B / T, with S in ppm of water and T in kelvin.
    solubility_standing : str
        "one source" or "unchecked"; empty where it was read in the standard.
    gas_limits : dict
        By gas, the usual level's top in ppm. Empty for mineral oil, which has `dga.Rules`.
    gas_source : str
        Where those come from, and their standing.
    usual_gases : tuple
        Gases that the fluid makes with no fault. Over their limit they are only noted.
    zones : tuple
        % C₂H₄ of Triangle 3's boundaries D1/D2, T1/T2 and T2/T3.
    zones_standing : str
        As `solubility_standing`.

    References
    ----------
    Gases after IEEE C57.155-2014 and C57.146; zones after Duval, IEEE Electrical Insulation
    Magazine 24(6), 2008, as revised in his workbook of 2016.
    """

    quality: tuple[Guide, ...]
    solubility: tuple[float, float]
    solubility_standing: str = ""
    gas_limits: Mapping[str, float] = field(default_factory=dict)
    gas_source: str = ""
    usual_gases: tuple[str, ...] = ()
    zones: tuple[int, int, int] = (23, 20, 50)
    zones_standing: str = ""


def _ppm(*limits: float) -> dict[str, float]:
    return dict(zip(("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2"), limits, strict=False))


_SOYBEAN = Fluid(
    quality=(guides.C57_147,),
    solubility=(5.3318, 684),
    solubility_standing=ONE_SOURCE,
    gas_limits=_ppm(112, 20, 232, 18, 1, 161),
    gas_source=f"IEEE C57.155-2014 ({ONE_SOURCE})",
    usual_gases=("c2h6", "co"),
    zones=(25, 43, 63),
)

MINERAL = "mineral"
FLUIDS: Mapping[str, Fluid] = {
    MINERAL: Fluid((guides.IEC_60422, guides.C57_106), (7.42, 1670)),
    "natural ester": _SOYBEAN,
    # The guide's acetylene limit is 0, which any trace would pass; 1 is ours.
    "sunflower ester": replace(
        _SOYBEAN, gas_limits=_ppm(35, 25, 58, 16, 1, 497), zones=(20, 52, 82)
    ),
    "synthetic ester": Fluid(
        quality=(guides.IEC_61203,),
        solubility=(5.3166, 582),
        solubility_standing=UNCHECKED,
        gas_limits=_ppm(64, 104, 124, 150, 13, 1344),
        gas_source=f"IEEE C57.155-2014 ({ONE_SOURCE}; it rests on few units)",
        usual_gases=("co",),
        zones=(26, 39, 68),
    ),
    "silicone": Fluid(
        quality=(guides.C57_152,),
        solubility=(6.2906, 1187),
        solubility_standing=UNCHECKED,
        gas_limits=_ppm(200, 100, 30, 30, 1, 3000, 30_000),
        gas_source=f"IEEE C57.146 ({ONE_SOURCE})",
        zones=(9, 16, 46),
        zones_standing=ONE_SOURCE,
    ),
}
"""By the register's name, each `Fluid`. "natural ester" is soybean, as is any that is not named."""
NON_MINERAL = tuple(name for name in FLUIDS if name != MINERAL)
"""The fluids that have gas limits and a Triangle 3 of their own."""
