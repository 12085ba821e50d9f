"""Draws of outages and faults (Flores et al. 2009, section 2)."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.short_circuit.faults import Faults
from analytics.methods.short_circuit.network import Network

_DRAWS_A_BLOCK = 2000
_FEWEST_STATES = 40
# The solver's work for one state grows as buses² plus a fixed part; these keep a run near 15 s.
_WORK = 2_500_000
_FIXED_WORK = 400


@dataclass(frozen=True)
class Outages:
    """Independent draws of what is in service, with equal draws kept once."""

    states: Flags
    """(distinct states, elements): True where in service."""
    state_of_draw: Integers


def draw_outages(network: Network, faults: int, rng: np.random.Generator) -> Outages:
    """One draw for each fault, or as many as give the most distinct states worth solving.

    With a hundred generators hardly two draws are alike; the faults then share the draws evenly.
    """
    most = max(_FEWEST_STATES, _WORK // (_FIXED_WORK + len(network.kv) ** 2))
    seen: dict[bytes, int] = {}
    drawn: list[int] = []
    while len(drawn) < faults and len(seen) < most:
        shape = (min(_DRAWS_A_BLOCK, faults - len(drawn)), len(network.unavailability))
        for state in rng.random(shape) >= network.unavailability:
            drawn.append(seen.setdefault(state.tobytes(), len(seen)))
            if len(seen) == most:
                break
    states = np.frombuffer(b"".join(seen), dtype=bool).reshape(len(seen), -1)
    return Outages(states, np.array(drawn, dtype=np.intp))


def draw_faults(
    lengths_in_service: Floats, kind_shares: Floats, count: int, rng: np.random.Generator
) -> Faults:
    """The line by its length (zero where it is out), the kind by its share, the rest uniformly."""
    return Faults(
        line=rng.choice(
            len(lengths_in_service), count, p=lengths_in_service / lengths_in_service.sum()
        ),
        place=rng.random(count),
        kind=rng.choice(len(kind_shares), count, p=kind_shares / kind_shares.sum()),
        phase=rng.integers(0, 3, count),
    )
