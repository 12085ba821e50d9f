"""Solves three-phase faults one by one with pandapower. Runs in an environment of its own.

Reads {"network", "faults": [[line, place]]} from stdin and prints the seconds a fault took, the
current at each fault (kA) and the currents on each transformer's low-voltage side (pu).
"""

import json
import math
import sys
import time

import pandapower as pp
from pandapower.shortcircuit import calc_sc


def build(network):
    net = pp.create_empty_network()
    bus = {row["name"]: pp.create_bus(net, row["kv"]) for row in network["buses"]}
    for row in network["lines"]:
        ends = bus[row["from"]], bus[row["to"]]
        ohms = row["r_ohm_per_km"], row["x_ohm_per_km"]
        pp.create_line_from_parameters(net, *ends, row["length_km"], *ohms, 0, 1)
    for row in network["transformers"]:
        rating = (row[key] for key in ("mva", "hv_kv", "lv_kv", "ukr_percent", "uk_percent"))
        pp.create_transformer_from_parameters(net, bus[row["hv"]], bus[row["lv"]], *rating, 0, 0)
    for row in network["generators"]:
        kv, reactance = net.bus.vn_kv[bus[row["bus"]]], row["xd_subtransient_pu"]
        ohms = row["r_over_x"] * reactance * kv**2 / row["mva"]
        machine = {"xdss_pu": reactance, "rdss_ohm": ohms, "cos_phi": row["cos_phi"]}
        pp.create_gen(net, bus[row["bus"]], 0, sn_mva=row["mva"], vn_kv=kv, slack=True, **machine)
    for row in network["grids"]:
        pp.create_ext_grid(net, bus[row["bus"]], s_sc_max_mva=row["sk_mva"], rx_max=row["r_over_x"])
    return net


def main():
    job = json.load(sys.stdin)
    net = build(job["network"])
    spot = pp.create_bus(net, 1)
    rest = pp.create_line_from_parameters(net, spot, 0, 1, 1, 1, 0, 1)
    whole = net.line.copy()
    rated_ka = net.trafo.sn_mva / (math.sqrt(3) * net.trafo.vn_lv_kv)
    copied = ["to_bus", "r_ohm_per_km", "x_ohm_per_km"]
    at_fault, through, seconds = [], [], []
    for line, place in job["faults"]:
        start = time.perf_counter()
        net.line = whole.copy()
        for column in copied:
            net.line.at[rest, column] = whole.at[line, column]
        net.line.at[rest, "length_km"] = (1 - place) * whole.length_km[line]
        net.line.at[line, "length_km"] = place * whole.length_km[line]
        net.line.at[line, "to_bus"] = spot
        net.bus.at[spot, "vn_kv"] = net.bus.vn_kv[whole.from_bus[line]]
        calc_sc(net, bus=spot, branch_results=True)
        seconds.append(time.perf_counter() - start)
        at_fault.append(net.res_bus_sc.ikss_ka[spot])
        through.append((net.res_trafo_sc.ikss_lv_ka / rated_ka).tolist())
    median = sorted(seconds)[len(seconds) // 2]
    print(json.dumps({"seconds": median, "at_fault_ka": at_fault, "through_pu": through}))


if __name__ == "__main__":
    main()
