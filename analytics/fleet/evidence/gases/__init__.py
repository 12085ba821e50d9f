"""Dissolved gases: the evidence for the verdict, and all that the gas plots and page show."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.evidence.gases.evidence import SOURCE, track_rows
from analytics.fleet.evidence.gases.settings import (
    FluidGasSettings,
    GasLimitSettings,
    GasRuleSettings,
    rules_of,
)

if TYPE_CHECKING:
    from analytics.fleet.evidence.gases.beside_status import verdict_beside_status
    from analytics.fleet.evidence.gases.case import (
        Case,
        baseline_choices,
        gas_case,
        tap_changer_case,
        usual_baseline,
    )
    from analytics.fleet.evidence.gases.chances import type_words
    from analytics.fleet.evidence.gases.fluid_words import USUAL, fluid_standing
    from analytics.fleet.evidence.gases.limit_tables import (
        Standing,
        earlier_values,
        standing,
        trend_limits,
    )
    from analytics.fleet.evidence.gases.methods_table import (
        FIGURES,
        chance_words,
        conclusion,
        hints,
        opinions,
        zone_chances,
    )
    from analytics.fleet.evidence.gases.peers import (
        gas_rates,
        of_the_same_fluid,
        sisters,
        units_with_gases,
    )
    from analytics.fleet.evidence.gases.record import GasRecord, gas_record
    from analytics.fleet.evidence.gases.samples import diagnose_samples
    from analytics.fleet.evidence.insulating_oil import own_limit_fluids
    from analytics.methods.arrays import Floats
    from analytics.methods.dga.classifiers import METHODS
    from analytics.methods.dga.gases import (
        COMBUSTIBLE_GASES,
        FAULT_GASES,
        FAULTS,
        FORMULAS,
        NAMES,
        STATUS_GASES,
        Gases,
        ratio,
    )
    from analytics.methods.dga.monitor import thinned
    from analytics.methods.dga.patterns import KEY_GAS_PATTERNS, combustible_shares
    from analytics.methods.dga.pentagons import (
        AXES,
        DIRECTIONS,
        PENTAGONS,
        duval_pentagon,
        pentagon_centroid,
    )
    from analytics.methods.dga.ratios import doernenburg_valid
    from analytics.methods.dga.triangles import (
        TRIANGLES,
        Triangle,
        duval_triangle,
        triangle_coordinates,
        triangle_of,
    )
    from analytics.methods.dga.uncertainty import outline
    from analytics.methods.fluids.profiles import FLUIDS, NON_MINERAL
else:
    __getattr__ = late.names_of(__name__)

SOURCES = (SOURCE,)
SECTIONS = (GasRuleSettings, GasLimitSettings, FluidGasSettings)


__all__ = [
    "AXES",
    "COMBUSTIBLE_GASES",
    "DIRECTIONS",
    "FAULTS",
    "FAULT_GASES",
    "FIGURES",
    "FLUIDS",
    "FORMULAS",
    "KEY_GAS_PATTERNS",
    "METHODS",
    "NAMES",
    "NON_MINERAL",
    "PENTAGONS",
    "SECTIONS",
    "SOURCES",
    "STATUS_GASES",
    "TRIANGLES",
    "USUAL",
    "Case",
    "Floats",
    "FluidGasSettings",
    "GasLimitSettings",
    "GasRecord",
    "GasRuleSettings",
    "Gases",
    "Standing",
    "Triangle",
    "baseline_choices",
    "chance_words",
    "combustible_shares",
    "conclusion",
    "diagnose_samples",
    "doernenburg_valid",
    "duval_pentagon",
    "duval_triangle",
    "earlier_values",
    "fluid_standing",
    "gas_case",
    "gas_rates",
    "gas_record",
    "hints",
    "of_the_same_fluid",
    "opinions",
    "outline",
    "own_limit_fluids",
    "pentagon_centroid",
    "ratio",
    "rules_of",
    "sisters",
    "standing",
    "tap_changer_case",
    "thinned",
    "track_rows",
    "trend_limits",
    "triangle_coordinates",
    "triangle_of",
    "type_words",
    "units_with_gases",
    "usual_baseline",
    "verdict_beside_status",
    "zone_chances",
]
