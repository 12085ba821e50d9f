"""Fault currents against pandapower, and how often the band of S covers the truth."""

from pathlib import Path

import numpy as np

from analytics.methods.short_circuit.faults import Faults, solve_faults
from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.simulation import simulate
from analytics.methods.short_circuit.survival import Distribution, confidence_band
from benchmarks.networks import demo_network, rts_gmlc
from benchmarks.peers.pandapower_peer import three_phase_faults
from benchmarks.validation.arguments import data_path

_FAULTS = 60


def against_pandapower(body: dict) -> tuple[float, float]:
    """The largest relative gap at the fault, and the largest gap in a transformer (pu)."""
    # pandapower keeps one K_G for each bus, so the machines get one x″d at unchanged impedance.
    machines = [
        row | {"xd_subtransient_pu": 0.2, "mva": row["mva"] * 0.2 / row["xd_subtransient_pu"]}
        for row in body["generators"]
    ]
    body = body | {"generators": machines}
    rng = np.random.default_rng(0)
    lines, places = rng.integers(len(body["lines"]), size=_FAULTS), rng.uniform(0.01, 0.99, _FAULTS)
    peer = three_phase_faults(body, list(zip(lines.tolist(), places.tolist(), strict=True)))
    ours = solve_faults(Network(body), Faults(lines, places, 0 * lines, 0 * lines))
    return (
        np.abs(ours.at_fault_ka[0] / peer["at_fault_ka"] - 1).max(),
        np.abs(ours.through_pu[0, :, 1] - peer["through_pu"]).max(),
    )


def band_coverage(body: dict, seeds: int) -> tuple[float, int]:
    """How often a run's 95 % band holds the mean S of all runs, and the draws of outages a run."""
    curves: dict[str, list[Distribution]] = {}
    for seed in range(seeds):
        run = simulate(Network(body), seed=seed)
        for name, sides in run["transformers"].items():
            counts = [kind["counts"] for kind in sides["lv"]["kinds"].values()]
            curve = Distribution.of_bins(counts, run["draws"], sides["lv"]["correlation"])
            curves.setdefault(name, []).append(curve)
    covered = []
    for runs in curves.values():
        currents = runs[0].current_at([0.5, 0.2, 0.05, 0.01])
        seen = np.array([curve.survival(currents) for curve in runs])
        # A run is part of the mean, which draws the two together by this factor.
        truth = seen + (seen.mean(axis=0) - seen) * np.sqrt(seeds / (seeds - 1))
        low, high = confidence_band(seen, [[curve.independent] for curve in runs])
        covered.append((low <= truth) & (truth <= high))
    return float(np.mean(covered)), run["draws"]


def main(rts_folder: Path | None) -> None:
    networks = {
        "RBTS": demo_network("cases/rbts.json"),
        "Strong grid": demo_network("strong-grid.json"),
    }
    if rts_folder:
        networks["RTS-GMLC"] = rts_gmlc(rts_folder)
    print("| Network | Gap at the fault | Gap in a transformer, pu | Draws | Band covers |")
    print("|---|---|---|---|---|")
    for name, body in networks.items():
        at_fault, through = against_pandapower(body)
        seeds = 8 if name == "RTS-GMLC" else 30
        coverage, draws = band_coverage(body, seeds)
        print(
            f"| {name} | {at_fault:.0e} | {through:.0e} | {draws:,} | {coverage:.0%} |", flush=True
        )


if __name__ == "__main__":
    main(data_path("the folder of RTS-GMLC's bus, branch and gen tables", required=False))
