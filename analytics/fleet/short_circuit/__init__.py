"""Short-circuit risk of a fleet's transformers."""

from analytics.fleet.short_circuit.networks import read_network_file
from analytics.records.networks.workbook import network_template

__all__ = ["network_template", "read_network_file"]
