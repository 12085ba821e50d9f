"""Short-circuit risk of a fleet's transformers, after Flores et al. (2009)."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.evidence.short_circuit.evidence import SOURCE, VERDICTS
from analytics.fleet.evidence.short_circuit.settings import (
    HIGHEST_DP,
    RiskSettings,
    SimulationSettings,
)

if TYPE_CHECKING:
    from analytics.fleet.evidence.short_circuit import words
    from analytics.fleet.evidence.short_circuit.diagram import diagram_places
    from analytics.fleet.evidence.short_circuit.exposure import (
        FEW_FAULTS,
        KIND_NAMES,
        SIDE_NAMES,
        Exposure,
        Simulated,
    )
    from analytics.fleet.evidence.short_circuit.forecast import Outlook, outlook
    from analytics.fleet.evidence.short_circuit.stored import (
        FleetNetwork,
        networks,
        read_network_file,
        remove_network,
    )
    from analytics.fleet.evidence.short_circuit.study import (
        Paper,
        Study,
        element_study,
        file_study,
        network_of_file,
        unit_study,
    )
    from analytics.methods.short_circuit.fuzzy import GRADES, PAPER_STATES, membership
    from analytics.methods.short_circuit.regions import LEVELS
    from analytics.methods.short_circuit.survival import Distribution, confidence_band
    from analytics.records.networks.workbook import network_template, write_workbook
else:
    __getattr__ = late.names_of(__name__)

SOURCES = (SOURCE,)
SECTIONS = (RiskSettings, SimulationSettings)

__all__ = [
    "FEW_FAULTS",
    "GRADES",
    "HIGHEST_DP",
    "KIND_NAMES",
    "LEVELS",
    "PAPER_STATES",
    "SIDE_NAMES",
    "VERDICTS",
    "Distribution",
    "Exposure",
    "FleetNetwork",
    "Outlook",
    "Paper",
    "RiskSettings",
    "Simulated",
    "SimulationSettings",
    "Study",
    "confidence_band",
    "diagram_places",
    "element_study",
    "file_study",
    "membership",
    "network_of_file",
    "network_template",
    "networks",
    "outlook",
    "read_network_file",
    "remove_network",
    "unit_study",
    "words",
    "write_workbook",
]
