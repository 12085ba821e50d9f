"""Monte Carlo run of line faults: one run gives the currents through every transformer."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.methods.arrays import Progress
from analytics.methods.short_circuit.faults import Faults, fault_currents
from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.sampling import draw_faults, draw_outages
from analytics.methods.short_circuit.solver import Solver
from analytics.methods.short_circuit.tally import Run, Tally

FAULTS = 165_000
KIND_PERCENT = (3.0, 81.0, 10.0, 6.0)
"""How often each of `KINDS` occurs (Flores et al. 2009, Table 1)."""

_VALUES_A_CHUNK = 40_000


def simulate(
    network: Network,
    faults: int = FAULTS,
    *,
    seed: int = 0,
    kind_percent: Sequence[float] = KIND_PERCENT,
    progress: Progress = lambda fraction: None,
) -> Run:
    """Draw outages and line faults, and tally the currents through every transformer.

    A fault on a dead island, or while a transformer is out, counts as zero current through it.

    Parameters
    ----------
    network : Network
        The network.
    faults : int, optional
        Number of faults. The default is the paper's total.
    seed : int, optional
        Of the draws.
    kind_percent : sequence, optional
        How often each of `KINDS` occurs, %. The default is the paper's Table 1.
    progress : callable, optional
        Told the share of the work that is done. It may raise to stop the run.

    Returns
    -------
    Run
        The tallies, as plain data.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 2; currents after IEC 60909.
    """
    rng = np.random.default_rng(seed)
    outages = draw_outages(network, faults, rng)
    draws = len(outages.state_of_draw)
    state_of_fault = outages.state_of_draw[np.arange(faults) * draws // faults]
    by_state = np.split(
        np.argsort(state_of_fault, kind="stable"), np.cumsum(np.bincount(state_of_fault))[:-1]
    )
    solver, tally = Solver(network), Tally(network, faults, draws)
    lengths = network.numbers("lines", "length_km")
    chunk = max(1, _VALUES_A_CHUNK // len(network.tables["transformers"]))

    for done, (state, turns) in enumerate(zip(outages.states, by_state, strict=True)):
        progress(done / len(by_state))
        exposed = lengths * state[: len(lengths)]
        # With every line out the faults are still counted, and nothing feeds them.
        in_service = state if exposed.any() else np.zeros_like(state)
        drawn = draw_faults(
            exposed if exposed.any() else lengths, np.array(kind_percent), len(turns), rng
        )
        response = solver.respond(in_service, np.unique(network.line_ends[:, drawn.line]))
        for first in range(0, len(turns), chunk):
            part = slice(first, first + chunk)
            some = _part(drawn, part)
            tally.add(turns[part], some, fault_currents(network, response, some).through_pu)
        tally.close_state()
    return tally.result(states=len(by_state))


def _part(faults: Faults, part: slice) -> Faults:
    return replace(faults, **{name: values[part] for name, values in vars(faults).items()})
