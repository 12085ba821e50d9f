"""Currents of a fault anywhere on a line, from the network's response at the line's two ends.

A current drawn at the fraction x of a line acts on the rest of the network as 1 − x of it drawn at
the first bus and x at the second. That is exact for a line without shunt admittance, which
IEC 60909 neglects, so no line is split and the place of a fault is continuous.
"""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Complexes, Floats, Integers
from analytics.methods.short_circuit.network import C_MAX, Network
from analytics.methods.short_circuit.solver import A, Response, Solver

KINDS = ("three_phase", "single_phase", "line_to_line", "double_line_to_ground")
"""The kinds of fault: three_phase, single_phase, line_to_line, double_line_to_ground."""
SIDES = ("hv", "lv")
_TO_PHASES = np.array([[1, 1, 1], [A**2, A, 1], [A, A**2, 1]])


@dataclass(frozen=True)
class Faults:
    """Bolted faults, one an entry.

    Attributes
    ----------
    line : ndarray of int
        A position in the table of lines.
    place : ndarray
        The distance from the line's first bus, as a fraction of its length.
    kind : ndarray of int
        A position in `KINDS`.
    phase : ndarray of int
        0 to 2 for a to c: the faulted phase of a single-phase fault, else the healthy one.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 2.
    """

    line: Integers
    place: Floats
    kind: Integers
    phase: Integers


@dataclass(frozen=True)
class Currents:
    """Initial symmetrical short-circuit currents I″k (rms).

    Attributes
    ----------
    at_fault_ka : ndarray
        kA, shape (phases, faults).
    through_pu : ndarray
        Per unit of that side's rated current, shape (phases, faults, sides, transformers).

    References
    ----------
    After IEC 60909.
    """

    at_fault_ka: Floats
    through_pu: Floats


def solve_faults(network: Network, faults: Faults) -> Currents:
    """The currents of `faults` with everything in service.

    Parameters
    ----------
    network : Network
        The network.
    faults : Faults
        Where they are, and of which kind.

    Returns
    -------
    Currents
        At each fault, and through each transformer.

    References
    ----------
    After IEC 60909.
    """
    in_service = np.ones(len(network.unavailability), dtype=bool)
    buses = np.unique(network.line_ends[:, faults.line])
    return fault_currents(network, Solver(network).respond(in_service, buses), faults)


def fault_currents(network: Network, response: Response, faults: Faults) -> Currents:
    """IEC 60909 currents by the equivalent source c·U_n/√3 at the fault; zero on a dead line."""
    start, end = network.line_ends[:, faults.line]
    far, near = faults.place, 1 - faults.place
    ohms = (
        near**2 * response.own_ohms[:, start]
        + far**2 * response.own_ohms[:, end]
        + near * far * (2 * response.mutual_ohms + network.line_ohms)[:, faults.line]
    )
    live = response.live[start]
    volts = live * C_MAX * 1000 * network.kv[start] / np.sqrt(3)
    drawn = _sequence_currents(volts, np.where(live, ohms, 1), faults)

    negative, zero = (
        near[:, None, None] * response.shares[:, start]
        + far[:, None, None] * response.shares[:, end]
    )
    turn = np.exp(2j * network.bus_angles)
    positive = negative * turn[network.transformer_ends] / turn[start, None, None]
    through = np.array([positive, negative, zero]) * drawn[:, :, None, None]
    return Currents(_by_phase(drawn) / 1000, _by_phase(through) / network.rated_amperes)


def _sequence_currents(volts: Floats, ohms: Complexes, faults: Faults) -> Complexes:
    """Positive-, negative- and zero-sequence current into the fault, with Z2 = Z1."""
    z1, z0 = ohms
    nothing = np.zeros_like(z1)
    earth, double = 1 / (2 * z1 + z0), 1 / (z1 * (z1 + 2 * z0))
    admittances = np.array(
        [
            [1 / z1, nothing, nothing],
            [earth, earth, earth],
            [0.5 / z1, -0.5 / z1, nothing],
            [(z1 + z0) * double, -z0 * double, -z1 * double],
        ]
    )
    about_phase_a = admittances[faults.kind, :, np.arange(len(z1))].T * volts
    return np.asarray(about_phase_a * (A ** np.outer([0, 1, 2], [0, 1, 2]))[:, faults.phase])


def _by_phase(sequences: Complexes) -> Floats:
    return np.asarray(np.abs(np.tensordot(_TO_PHASES, sequences, axes=1)))
