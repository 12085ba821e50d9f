import numpy as np
import pytest

from analytics.methods.short_circuit import sampling
from analytics.methods.short_circuit.faults import KINDS
from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.simulation import simulate
from analytics.methods.short_circuit.survival import Distribution, confidence_band
from benchmarks.networks import rts_gmlc

ONLY_THREE_PHASE = (1, 0, 0, 0)


def curve(run, name, kinds=KINDS):
    side = run["transformers"][name]["lv"]
    counts = [side["kinds"][kind]["counts"] for kind in kinds]
    return Distribution.of_bins(counts, run["draws"], side["correlation"])


def mean(run, name, kind):
    return run["transformers"][name]["lv"]["kinds"][kind]["sums"][-1] / run["checkpoints"][kind][-1]


def test_the_test_network(build, rbts):
    run = simulate(build(rbts), 30_000)
    assert run["draws"] == run["faults"] == curve(run, "TT2").faults == 30_000
    assert mean(run, "TT2", "three_phase") == pytest.approx(1.660, rel=0.05)
    assert curve(run, "TT2").survival(6.5) == 0
    shares = [run["checkpoints"][kind][-1] / 30_000 for kind in KINDS]
    assert shares == pytest.approx([0.03, 0.81, 0.10, 0.06], abs=0.007)
    side = run["transformers"]["TT2"]["hv"]
    assert {stress["line"] for stress in side["lines"][:2]} == {"L1", "L6"}
    phases = side["kinds"]["single_phase"]["phase_sums"]
    assert phases == pytest.approx([np.mean(phases)] * 3, rel=0.03)


def test_survival_follows_the_closed_form_of_a_radial_feeder(build, radial):
    run = simulate(build(radial), 20_000, kind_percent=ONLY_THREE_PHASE)
    currents = np.array([3.0, 4.5, 6.0, 7.5])
    behind = 1.1 * 400 / 2000 + 0.95 * 1.1 / 1.072 * 1.2
    # A fault draws more than I where it is nearer than the place at which it draws I.
    exact = (1.1 * 400 / 40 / currents - behind) / 3
    assert curve(run, "T").survival(currents) == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("table", ["transformers", "grids", "lines"])
def test_an_outage_that_leaves_the_feeder_dead_gives_no_current(build, radial, table):
    radial[table][0] |= {"failures_per_year": 1, "repairs_per_year": 3}
    run = simulate(build(radial), 8000)
    assert curve(run, "T").survival(0) == pytest.approx(0.75, abs=0.02)


def test_a_line_that_is_out_is_not_faulted(build, radial):
    spare = {"name": "Spare", "length_km": 30, "failures_per_year": 1, "repairs_per_year": 1}
    radial["lines"].append(radial["lines"][0] | spare)
    lines = simulate(build(radial), 8000)["transformers"]["T"]["lv"]["lines"]
    faults = {stress["line"]: stress["faults"] for stress in lines}
    assert faults["Spare"] / 8000 == pytest.approx(0.5 * 30 / 40, abs=0.02)


def test_the_seed_decides_the_run(build, radial):
    network = build(radial)
    assert simulate(network, 500, seed=1) == simulate(network, 500, seed=1)
    assert simulate(network, 500, seed=1) != simulate(network, 500, seed=2)


def test_progress_rises_and_can_stop_the_run(build, rbts):
    seen = []

    def stop_half_way(fraction):
        seen.append(fraction)
        if fraction > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        simulate(build(rbts), 2000, progress=stop_half_way)
    assert seen == sorted(seen)
    assert seen[-1] < 0.6


def test_the_band_widens_when_faults_share_draws_of_outages(build, radial, monkeypatch):
    monkeypatch.setattr(sampling, "_WORK", 0)
    half = {"failures_per_year": 1, "repairs_per_year": 1}
    radial["grids"] = [
        radial["grids"][0] | half | {"name": f"G{n}", "sk_mva": 20 + n} for n in range(12)
    ]
    runs = [simulate(build(radial), 4000, seed=seed) for seed in range(8)]
    assert runs[0]["draws"] < 50
    curves = [curve(run, "T") for run in runs]
    seen = np.array([each.survival(2.0) for each in curves])

    def covered(faults):
        low, high = confidence_band(seen, faults)
        return ((low <= seen.mean()) & (seen.mean() <= high)).sum()

    assert covered([each.independent for each in curves]) >= 7
    assert covered(4000) <= 4


def test_rts_gmlc(shared_data, monkeypatch):
    monkeypatch.setattr(sampling, "_WORK", 0)
    network = Network(rts_gmlc(shared_data("rts-gmlc")))
    run = simulate(network, 2000)
    assert (len(network.kv), len(run["transformers"])) == (73, 16)
    # No source can drive more than c / (K_T·uk) through a 33.6 % transformer.
    assert 0.5 < curve(run, "A14", ["three_phase"]).currents.max() < 1.1 / 0.336 / 0.87
