import json

import pytest

from analytics.methods.short_circuit.network import Network
from analytics.records.networks.checks import complete_network


@pytest.fixture
def rbts(cases):
    return json.loads((cases / "rbts.json").read_text())


@pytest.fixture
def build():
    return lambda tables: Network(complete_network(tables))


@pytest.fixture
def radial():
    """A grid, one Dyn5 transformer and one feeder, none of which is ever out."""
    never = {"failures_per_year": 0}
    line = {"name": "L", "from": "LV", "to": "End", "length_km": 10}
    transformer = {"name": "T", "hv": "HV", "lv": "LV", "mva": 40, "vector_group": "Dyn5"}
    return {
        "buses": [{"name": "HV", "kv": 110}, {"name": "LV", "kv": 20}, {"name": "End", "kv": 20}],
        "lines": [line | {"r_ohm_per_km": 0, "x_ohm_per_km": 0.3} | never],
        "transformers": [transformer | {"uk_percent": 12, "ukr_percent": 0} | never],
        "grids": [{"name": "Grid", "bus": "HV", "sk_mva": 2000, "r_over_x": 0} | never],
    }
