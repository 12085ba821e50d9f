"""The network in power-grid-model, and its response to a fault at each bus."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from analytics.errors import CannotFitError
from analytics.methods.arrays import Complexes, Flags, Floats, Integers
from analytics.methods.short_circuit.network import (
    C_MAX,
    Network,
    generator_correction,
    split_vector_group,
    transformer_correction,
)

A = np.exp(2j * np.pi / 3)
_TO_NEGATIVE_AND_ZERO = np.array([[1, A**2, A], [1, 1, 1]]).T / 3
_WINDINGS = {"Y": 0, "YN": 1, "D": 2, "Z": 3, "ZN": 4}
_UNEARTHED_Z0_OVER_Z1 = 1e9
# A trace of capacitance to earth (10 var a bus) keeps an unearthed system's matrix regular.
_STRAY_VAR = 10.0
_STUB_MVA = 1000.0
_BUSES_A_BATCH = 128
_OUTPUT = {
    "node": ["u", "u_angle"],
    "fault": ["i_f", "i_f_angle"],
    "transformer": ["i_from", "i_from_angle", "i_to", "i_to_angle"],
}


@dataclass(frozen=True)
class Response:
    """What one ampere drawn at a bus does. Axis 0 is the negative, then the zero sequence.

    The positive sequence has the same impedances as the negative, with the phase shifts reversed.
    """

    live: Flags
    """(buses): whether the bus was solved and a source feeds it."""
    own_ohms: Complexes
    """(2, buses): the driving-point impedance."""
    mutual_ohms: Complexes
    """(2, lines): the transfer impedance between the two ends of each line."""
    shares: Complexes
    """(2, buses, sides, transformers): amperes into each transformer terminal."""


def model_input(network: Network) -> dict[str, Any]:
    """Input for power-grid-model with K_T and K_G applied, and one fault that is yet to be set."""
    buses, stubbed = np.arange(len(network.kv)), _stubbed_buses(network)
    volts = 1000 * network.kv
    columns: dict[str, dict[str, Any]] = {
        "node": {"u_rated": np.concatenate([volts, volts[stubbed]])},
        "line": _lines(network, stubbed),
        "transformer": _transformers(network),
        "source": _sources(network),
        "shunt": {
            "node": buses,
            "status": 1,
            "g1": 0,
            "b1": 0,
            "g0": 0,
            "b0": _STRAY_VAR / volts**2,
        },
        "fault": {"fault_object": np.zeros(1), "status": 1, "fault_type": 3, "fault_phase": 6},
    }
    return _arrays(columns)


def _arrays(columns: dict[str, dict[str, Any]]) -> dict[str, Any]:
    from power_grid_model import initialize_array

    data, next_id = {}, 0
    for component, values in columns.items():
        count = np.size(next(iter(values.values())))
        data[component] = initialize_array("input", component, count)
        data[component]["id"] = next_id + np.arange(count)
        for name, value in values.items():
            data[component][name] = value
        next_id += count
    return data


@cache
def _source_factor() -> float:
    """What power-grid-model makes of a source of 1 Ω.

    Some of its releases multiply a source's impedance by the voltage factor c, and some do not.
    """
    from power_grid_model import PowerGridModel

    fault = {"fault_object": 0, "status": 1, "fault_type": 3, "fault_phase": 6, "x_f": 1, "r_f": 0}
    data = _arrays(
        {
            "node": {"u_rated": 1e4},
            "source": {"node": 0, "status": 1, "u_ref": 1, "sk": 1e8, "z01_ratio": 1},
            "fault": fault,
        }
    )
    output = PowerGridModel(data).calculate_short_circuit()
    ohms = _sequences(output["node"], "u")[0, 0] / _sequences(output["fault"], "i_f")[0, 0]
    return round(float(abs(ohms)), 9)


def _branches(ends: Integers) -> dict[str, Any]:
    return {"from_node": ends[0], "to_node": ends[1], "from_status": 1, "to_status": 1}


def _stubbed_buses(network: Network) -> Integers:
    """The buses that are faulted through a short dead-end stub, which changes no impedance.

    For an unbalanced fault on the very node of a source whose Z0 differs from Z1,
    power-grid-model 1.12 reports a wrong fault current.
    """
    return np.intersect1d(network.source_buses, network.line_ends)


def _lines(network: Network, stubbed: Integers) -> dict[str, Any]:
    stub_ohms = 1j * network.kv[stubbed] ** 2 / _STUB_MVA
    positive, zero = np.hstack([network.line_ohms, [stub_ohms, stub_ohms]])
    ends = np.hstack([network.line_ends, [stubbed, len(network.kv) + np.arange(len(stubbed))]])
    series = {"r1": positive.real, "x1": positive.imag, "r0": zero.real, "x0": zero.imag}
    return _branches(ends) | series | dict.fromkeys(("c1", "tan1", "c0", "tan0"), 0)


def _transformers(network: Network) -> dict[str, Any]:
    def column(name: str) -> Floats:
        return network.numbers("transformers", name)

    groups = [split_vector_group(row["vector_group"]) for row in network.tables["transformers"]]
    uk, ukr, rating = column("uk_percent") / 100, column("ukr_percent") / 100, 1e6 * column("mva")
    correction = transformer_correction(np.sqrt(uk**2 - ukr**2))
    unused = ("i0", "p0", "tap_side", "tap_pos", "tap_min", "tap_max", "tap_nom", "tap_size")
    return {
        **_branches(network.transformer_ends),
        **dict.fromkeys(unused, 0),
        "u1": 1000 * column("hv_kv"),
        "u2": 1000 * column("lv_kv"),
        "sn": rating,
        "uk": correction * uk,
        "pk": correction * ukr * rating,
        "winding_from": [_WINDINGS[group[0]] for group in groups],
        "winding_to": [_WINDINGS[group[1]] for group in groups],
        "clock": [group[2] for group in groups],
        "r_grounding_from": np.nan_to_num(column("hv_neutral_r_ohm")),
        "x_grounding_from": np.nan_to_num(column("hv_neutral_x_ohm")),
        "r_grounding_to": np.nan_to_num(column("lv_neutral_r_ohm")),
        "x_grounding_to": np.nan_to_num(column("lv_neutral_x_ohm")),
    }


def _sources(network: Network) -> dict[str, Any]:
    """Each source as the power U_n²/|Z| that stands for its corrected impedance."""

    def generators(name: str) -> Floats:
        return network.numbers("generators", name)

    def both(name: str) -> Floats:
        return np.concatenate([generators(name), network.numbers("grids", name)])

    reactance = generators("xd_subtransient_pu")
    bus_kv = network.kv[network.source_buses[: len(reactance)]]
    un_over_ur = np.nan_to_num(bus_kv / generators("kv"), nan=1.0)
    impedance = reactance * np.hypot(1, generators("r_over_x"))
    impedance *= generator_correction(reactance, generators("cos_phi"), un_over_ur)
    mva = [
        generators("mva") * un_over_ur**2 / impedance,
        network.numbers("grids", "sk_mva") / C_MAX,
    ]
    return {
        "node": network.source_buses,
        "status": 1,
        "u_ref": 1,
        "u_ref_angle": network.bus_angles[network.source_buses],
        "sk": 1e6 * _source_factor() * np.concatenate(mva),
        "rx_ratio": both("r_over_x"),
        "z01_ratio": np.nan_to_num(both("z0_over_z1"), nan=_UNEARTHED_Z0_OVER_Z1),
    }


class Solver:
    """Solves one network in any state of outage.

    A double line-to-ground fault at a bus drives both the negative and the zero sequence, and
    neither holds a source voltage, so one solution gives that bus's impedances free of any flow
    before the fault, as IEC 60909 wants them.
    """

    def __init__(self, network: Network) -> None:
        from power_grid_model import PowerGridModel

        self._network = network
        self._data = model_input(network)
        self._model = PowerGridModel(self._data)
        self._fault_node = np.arange(len(network.kv), dtype=np.int32)
        self._fault_node[_stubbed_buses(network)] = self._data["node"]["id"][len(network.kv) :]

    def respond(self, in_service: Flags, buses: Integers) -> Response:
        """The response at `buses`; `in_service` is ordered as `Network.unavailability`."""
        self._switch(in_service)
        count, (start, end) = len(self._network.kv), self._network.line_ends
        response = Response(
            live=np.zeros(count, dtype=bool),
            own_ohms=np.zeros((2, count), dtype=complex),
            mutual_ohms=np.zeros((2, len(start)), dtype=complex),
            shares=np.zeros((2, count, *self._network.rated_amperes.shape), dtype=complex),
        )
        for first in range(0, len(buses), _BUSES_A_BATCH):
            batch = buses[first : first + _BUSES_A_BATCH]
            output = self._solve(batch)
            drawn = _sequences(output["fault"], "i_f")
            response.live[batch] = np.abs(drawn[0, :, 0]) > 0
            drawn = np.where(drawn == 0, np.inf, drawn)
            rows, lines = np.nonzero(batch[:, None] == start)
            own = _sequences(output["node"], "u", (np.arange(len(batch)), batch))
            mutual = _sequences(output["node"], "u", (rows, end[lines]))
            response.own_ohms[:, batch] = -own / drawn[:, :, 0]
            response.mutual_ohms[:, lines] = -mutual / drawn[:, rows, 0]
            for side, name in enumerate(("i_from", "i_to")):
                response.shares[:, batch, side] = _sequences(output["transformer"], name) / drawn
        return response

    def _switch(self, in_service: Flags) -> None:
        sizes = [len(self._network.tables[table]) for table in ("lines", "transformers")]
        parts = np.split(in_service.astype(np.int8), np.cumsum(sizes))
        update = {}
        for name, part in zip(("line", "transformer", "source"), parts, strict=True):
            switches = ("status",) if name == "source" else ("from_status", "to_status")
            ids = self._data[name]["id"][: len(part)].copy()
            update[name] = {"id": ids, **dict.fromkeys(switches, part)}
        self._model.update(update_data=update)

    def _solve(self, buses: Integers) -> Any:
        from power_grid_model.errors import PowerGridError

        fault = {"fault_object": self._fault_node[buses, None]}
        try:
            return self._model.calculate_short_circuit(
                update_data={"fault": fault}, output_component_types=_OUTPUT
            )
        except PowerGridError as error:
            raise CannotFitError(
                "The network's equations have no solution. Look for impedances that are near zero "
                "or in the wrong unit."
            ) from error


def _sequences(output: Any, name: str, where: Any = ...) -> Complexes:
    """Negative- and zero-sequence phasors (axis 0) from magnitudes and angles by phase."""
    phases = output[name][where] * np.exp(1j * output[f"{name}_angle"][where])
    return np.asarray(np.moveaxis(phases @ _TO_NEGATIVE_AND_ZERO, -1, 0))
