import copy

import numpy as np
import pytest
from power_grid_model import PowerGridModel

from analytics.errors import UserError
from analytics.methods.short_circuit.faults import Faults, solve_faults
from analytics.methods.short_circuit.solver import model_input

THREE_PHASE, SINGLE_PHASE, LINE_TO_LINE, DOUBLE = range(4)
HV, LV = 0, 1
# Reactances of the radial network in ohms at 20 kV.
GRID = 1.1 * 20**2 / 2000
TRANSFORMER = 0.95 * 1.1 / (1 + 0.6 * 0.12) * 0.12 * 20**2 / 40
SOURCE_KV = 1.1 * 20 / np.sqrt(3)


def one(network, line, place, kind, phase=0):
    currents = solve_faults(network, Faults(*(np.array([v]) for v in (line, place, kind, phase))))
    return currents.at_fault_ka[:, 0], currents.through_pu[:, 0]


@pytest.mark.parametrize(
    ("line", "place", "ka", "through"),
    [
        (0, 0.1, 1.6501, [2.6862, 3.0324, 1.5254, 1.5254]),
        (0, 0.5, 1.3603, [2.1223, 2.3959, 1.3549, 1.3549]),
        (2, 0.9, 1.5752, [1.3405, 1.5133, 2.7578, 2.7578]),
        (8, 0.5, 0.8721, [1.2213, 1.3788, 1.0163, 1.0163]),
    ],
)
def test_three_phase_check_currents(build, rbts, line, place, ka, through):
    at_fault, currents = one(build(rbts), line, place, THREE_PHASE)
    assert at_fault == pytest.approx([ka] * 3, rel=1e-4)
    assert currents[:, LV] == pytest.approx(np.tile(through, (3, 1)), rel=1e-4)


def test_mean_over_all_lines_with_everything_in_service(build, rbts):
    network = build(rbts)
    line, place = np.repeat(np.arange(9), 200), np.tile(np.arange(0.5, 200) / 200, 9)
    through = solve_faults(network, Faults(line, place, 0 * line, 0 * line)).through_pu[0, :, LV]
    mean = np.average(through, axis=0, weights=network.numbers("lines", "length_km")[line])
    assert mean == pytest.approx([1.470, 1.660, 1.635, 1.635], rel=1e-3)


def test_single_phase_fault_across_a_delta_winding(build, radial):
    # Each ohm of line adds 1 + 1 + 3 ohms to the loop; find the place that draws 8.363 kA.
    line_ohms = (3 * SOURCE_KV / 8.363 - 2 * GRID - 3 * TRANSFORMER) / 5
    network = build(radial)
    at_fault, through = one(network, 0, line_ohms / 3, SINGLE_PHASE)
    ka = through[:, :, 0] * network.rated_amperes[:, 0] / 1000
    assert at_fault == pytest.approx([8.363, 0, 0], abs=1e-4)
    assert ka[:, LV] == pytest.approx([8.363, 0, 0], abs=1e-4)
    assert sorted(ka[:, HV]) == pytest.approx([0, 0.878, 0.878], abs=5e-4)


def test_line_to_line_fault_splits_one_one_two_across_a_delta(build, radial):
    at_fault, through = one(build(radial), 0, 0.0, LINE_TO_LINE)
    three_phase = SOURCE_KV / (GRID + TRANSFORMER)
    assert at_fault == pytest.approx(np.array([0, 1, 1]) * three_phase * 3**0.5 / 2, abs=1e-6)
    pu = three_phase / (40 / 20 / 3**0.5)
    assert sorted(through[:, HV, 0]) == pytest.approx([pu / 2, pu / 2, pu], rel=1e-6)


def test_an_unearthed_system_has_no_earth_fault_current(build, radial):
    radial["transformers"][0]["vector_group"] = "YNd5"
    network = build(radial)
    assert one(network, 0, 0.3, SINGLE_PHASE)[1].max() < 1e-3
    assert one(network, 0, 0.3, DOUBLE)[1] == pytest.approx(
        one(network, 0, 0.3, LINE_TO_LINE)[1], abs=1e-3
    )


def test_an_earthing_resistor_limits_the_earth_fault(build, radial):
    radial["transformers"][0]["lv_neutral_r_ohm"] = 12
    expected = 3 * SOURCE_KV / abs(36 + 1j * (2 * GRID + 3 * TRANSFORMER))
    assert one(build(radial), 0, 0.0, SINGLE_PHASE)[0][0] == pytest.approx(expected, rel=1e-5)


def test_an_earth_fault_on_the_bus_of_a_grid_infeed(build, radial):
    radial["buses"].append({"name": "Far", "kv": 110})
    radial["lines"][0] |= {"from": "HV", "to": "Far"}
    radial["grids"][0]["z0_over_z1"] = 3
    three_phase = 2000 / (110 * 3**0.5)
    assert one(build(radial), 0, 0.0, THREE_PHASE)[0][0] == pytest.approx(three_phase)
    assert one(build(radial), 0, 0.0, SINGLE_PHASE)[0][0] == pytest.approx(three_phase * 3 / 5)


def test_a_rated_ratio_off_the_buses_drives_no_current_of_its_own(build, radial):
    radial["transformers"][0]["lv_kv"] = 21
    expected = SOURCE_KV / ((GRID + TRANSFORMER) * (21 / 20) ** 2)
    assert one(build(radial), 0, 0.0, THREE_PHASE)[0][0] == pytest.approx(expected, rel=1e-6)


def solved_directly(build, tables, line, place, kind, phase):
    """power-grid-model's own answer, with the line cut in two at the fault."""
    tables = copy.deepcopy(tables)
    first = tables["lines"][line]
    kv = next(bus["kv"] for bus in tables["buses"] if bus["name"] == first["from"])
    tables["buses"].append({"name": "Fault", "kv": kv})
    length = first["length_km"]
    tables["lines"].append(
        first | {"name": "Rest", "from": "Fault", "length_km": (1 - place) * length}
    )
    first |= {"to": "Fault", "length_km": place * length}
    network = build(tables)
    data = model_input(network)
    data["fault"]["fault_object"] = len(tables["buses"]) - 1
    data["fault"]["fault_type"] = kind
    data["fault"]["fault_phase"] = [0, 1 + phase, 6 - phase, 6 - phase][kind]
    out = PowerGridModel(data).calculate_short_circuit()
    amperes = np.array([out["transformer"][side] for side in ("i_from", "i_to")])
    return out["fault"]["i_f"][0] / 1000, np.moveaxis(amperes, 2, 0) / network.rated_amperes


@pytest.mark.parametrize("group", ["YNd1", "YNd11", "YNyn0", "YNyn6", "Dyn5", "Yzn5", "ZNd2"])
def test_every_kind_and_phase_agrees_with_a_split_line(build, rbts, group):
    rng = np.random.default_rng(len(group))
    rbts["transformers"][1]["vector_group"] = group
    rbts["generators"][2]["z0_over_z1"] = 0.5
    rbts["buses"].append({"name": "Works", "kv": 13.8})
    rbts["lines"].append(
        rbts["lines"][0] | {"name": "Cable", "from": "G1B", "to": "Works", "length_km": 0.5}
    )
    network = build(rbts)
    for kind in range(4):
        for phase in range(3):
            for line in (rng.integers(9), 9):
                fault = line, rng.uniform(0.05, 0.95), kind, phase
                direct = solved_directly(build, rbts, *fault)
                for ours, theirs in zip(one(network, *fault), direct, strict=True):
                    assert ours == pytest.approx(theirs, abs=1e-4)


def test_parallel_transformers_must_agree_in_phase(build, radial):
    radial["transformers"].append(
        radial["transformers"][0] | {"name": "T2", "vector_group": "Dyn11"}
    )
    with pytest.raises(UserError, match=r"Transformer T2 closes a loop .* 180°"):
        one(build(radial), 0, 0.5, THREE_PHASE)


@pytest.mark.parametrize(("hv_kv", "lv_kv"), [(110, 20), (400, 110), (0.69, 0.4)])
def test_the_voltage_factor_counts_once_in_a_weak_source(build, radial, hv_kv, lv_kv):
    for bus, kv in zip(radial["buses"], (hv_kv, lv_kv, lv_kv), strict=True):
        bus["kv"] = kv
    radial["grids"][0]["sk_mva"] = 50
    _, through = one(build(radial), 0, 0.0, THREE_PHASE)
    reactance = 1.1 * 40 / 50 + 0.95 * 1.1 / (1 + 0.6 * 0.12) * 0.12
    assert through[0, LV, 0] == pytest.approx(1.1 / reactance, rel=1e-4)
