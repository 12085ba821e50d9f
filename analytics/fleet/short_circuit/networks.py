"""Network files on their way into the store."""

from collections.abc import Mapping
from pathlib import PurePath

from analytics.errors import UserError
from analytics.methods.short_circuit.network import Network
from analytics.records.delivery import Delivery, Document
from analytics.records.networks.checks import some_names
from analytics.records.networks.files import read_network

NETWORK = "network"


def read_network_file(name: str, data: bytes, answers: Mapping[str, str]) -> Delivery | None:
    """The delivery that stores a network under its file's name, or None if it is no network.

    A network leaves no question open, so `answers` is there only to match the other readers.
    """
    body = read_network(name, data)
    if body is None:
        return None
    network = Network(body)
    try:
        _ = network.bus_angles
    except UserError as error:
        raise UserError(f"{name}: {error}") from None
    sizes = ", ".join(f"{len(body[table]):,} {table}" for table in ("buses", "lines"))
    summary = (
        f"A network of {sizes} and the transformers {some_names(network.names('transformers'))}, "
        "which are linked to the register by name."
    )
    return Delivery(
        documents=[Document(NETWORK, PurePath(name).stem, body)], notes=[summary, *body["assumed"]]
    )
