"""What a one-line diagram shows around one transformer."""

import numpy as np

from analytics.fleet.evidence.short_circuit.exposure import Simulated
from analytics.methods.short_circuit.layout import bus_places, nearest_buses
from analytics.methods.short_circuit.network import Network

MOST_BUSES = 16


def diagram_places(place: Simulated) -> dict[str, tuple[float, float]]:
    """(x, y) on 0 to 1 by bus; of a large network, only the surroundings."""
    network = Network(place.network.body)
    own = network.transformer_ends[:, network.names("transformers").index(place.element)]
    worst = {stress["line"] for stress in place.result["lines"][:3]}
    stressed = network.line_ends[:, [name in worst for name in network.names("lines")]]
    buses = np.union1d(nearest_buses(network, own, MOST_BUSES), stressed)
    places = bus_places(network, buses)
    span = np.ptp(places, axis=0)
    scaled = np.where(span > 0, (places - places.min(axis=0)) / np.maximum(span, 1e-12), 0.5)
    names = network.names("buses")
    return {names[bus]: (x, y) for bus, (x, y) in zip(buses, scaled.tolist(), strict=True)}
