"""Places for the buses of a one-line diagram."""

import numpy as np

from analytics.methods.arrays import Floats, Integers
from analytics.methods.short_circuit.network import Network

_ROUNDS = 150


def nearest_buses(network: Network, around: Integers, most: int) -> Integers:
    """The `most` buses that lie fewest branches from those in `around`, in the network's order."""
    hops = _hops(len(network.kv), _branches(network), around).min(axis=0)
    return np.sort(np.argsort(hops, kind="stable")[:most])


def bus_places(network: Network, buses: Integers) -> Floats:
    """(x, y) of `buses`: as the network gives them, or else so that branches are equally long.

    That is stress majorisation (Gansner, Koren and North 2004) from classical scaling.
    """
    given = np.column_stack([network.numbers("buses", axis) for axis in "xy"])[buses]
    if not np.isnan(given).any() and len(np.unique(given, axis=0)) == len(given):
        return given
    branches = _branches(network)
    inside = np.searchsorted(buses, branches[:, np.isin(branches, buses).all(axis=0)])
    hops = _hops(len(buses), inside, np.arange(len(buses)))
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1

    centring = np.eye(len(buses)) - 1 / len(buses)
    values, vectors = np.linalg.eigh(-centring @ hops**2 @ centring / 2)
    places = (vectors * np.sqrt(values.clip(0)))[:, :-3:-1]
    # Twins, such as two generator buses on one busbar, start on one spot and need a nudge.
    places += np.random.default_rng(0).normal(0, 0.05, places.shape)
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(_ROUNDS):
        apart = np.linalg.norm(places[:, None] - places, axis=-1)
        pull = weights * hops / np.maximum(apart, 1e-9)
        places = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ places
    return np.asarray(places)


def _branches(network: Network) -> Integers:
    return np.hstack([network.line_ends, network.transformer_ends])


def _hops(buses: int, branches: Integers, starts: Integers) -> Floats:
    """The fewest branches from each of `starts` to each bus; infinite where there is no way."""
    hops = np.full((buses, len(starts)), np.inf)
    hops[starts, np.arange(len(starts))] = 0
    here, there = np.hstack([branches, branches[::-1]])
    while True:
        before = hops.copy()
        np.minimum.at(hops, there, before[here] + 1)
        if (hops == before).all():
            return hops.T
