"""Networks: from a file into the store, linked to the register, and simulated."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

from analytics.errors import UserError
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.short_circuit.settings import SimulationSettings
from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.simulation import simulate
from analytics.methods.short_circuit.tally import Run
from analytics.records.delivery import Delivery, Document
from analytics.records.networks.checks import complete_network, some_names
from analytics.records.networks.files import read_network
from analytics.records.networks.schema import Body

NETWORK = "network"
_RUN_VERSION = 2


@dataclass(frozen=True)
class FleetNetwork:
    """A stored network. `units` gives the register's name for each transformer that has one."""

    name: str
    body: Body
    units: dict[str, str]

    @property
    def elements(self) -> list[str]:
        return [row["name"] for row in self.body["transformers"]]


def read_network_file(name: str, data: bytes, answers: Mapping[str, str]) -> Delivery | None:
    """The delivery that stores a network under its file's name, or None if it is no network.

    The answer "fault_level" gives the MVA of the grid behind a MATPOWER case's reference bus.
    """
    body = read_network(name, data, answers)
    if body is None:
        return None
    network = Network(body)
    try:
        _ = network.bus_angles
    except UserError as error:
        raise UserError(f"{name}: {error}") from None
    summary = (
        f"A network of {len(network.kv):,} buses. Its transformers "
        f"({some_names(network.names('transformers'))}) are linked by name to the units of the "
        "fleet that it is imported into."
    )
    return Delivery(
        documents=[Document(NETWORK, PurePath(name).stem, body)], notes=[summary, *body["assumed"]]
    )


def networks(view: FleetView) -> list[FleetNetwork]:
    fleet = view.peers

    def build() -> list[FleetNetwork]:
        documents = fleet.documents(NETWORK)
        names = fleet.units.tolist() if documents else []
        # A user's unit takes its name from a demo unit, which is then called "T2 (demo)".
        suffix = "" if fleet.kind == "user" else " (demo)"
        known = {name_key(name.removesuffix(suffix)): name for name in names}
        # Beside another fleet's T1, this fleet's is called "T1 (South)".
        known = {name_key(name.removesuffix(f" ({fleet.name})")): name for name in names} | known
        known |= {name: name for name in names}
        return [_linked(item.key, complete_network(item.body), known) for item in documents]

    return fleet.memo("short-circuit networks", build)


def name_key(name: str) -> str:
    """Names match whatever their case and spaces."""
    return "".join(name.casefold().split())


def _linked(name: str, body: Body, known: Mapping[str, str]) -> FleetNetwork:
    elements = (row["name"] for row in body["transformers"])
    pairs = ((element, known.get(element) or known.get(name_key(element))) for element in elements)
    return FleetNetwork(name, body, {element: unit for element, unit in pairs if unit})


def simulation(view: FleetView, network: FleetNetwork) -> Work:
    """The network's Monte Carlo run, which is started in the background if it is missing."""
    settings = view.settings(SimulationSettings)
    tables = view.peers.memo(
        ("short-circuit tables", network.name),
        lambda: json.dumps(network.body | {"assumed": []}, sort_keys=True),
    )
    return view.background(
        f"faults in {network.name}",
        _RUN_VERSION,
        (tables, settings.faults, settings.seed, settings.kind_percent),
        lambda progress: run_faults(network.body, settings, progress),
    )


def run_faults(body: Body, settings: SimulationSettings, progress: Progress) -> Run:
    return simulate(
        Network(body),
        settings.faults,
        seed=settings.seed,
        kind_percent=settings.kind_percent,
        progress=progress,
    )


def remove_network(view: FleetView, name: str, *, who: str) -> None:
    view.workspace.store.delete_document(NETWORK, name, fleet=view.name, who=who)
