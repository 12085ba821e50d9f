"""Networks for the short-circuit benchmarks."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from analytics.records.networks.checks import complete_network

ROOT = Path(__file__).parent.parent
_KM_A_MILE = 1.609344
_HOURS_A_YEAR = 8760
_BASE_MVA = 100


def demo_network(path: str) -> dict[str, Any]:
    file = ROOT / "analytics" / "records" / "demo" / path
    return complete_network(json.loads(file.read_text(encoding="utf-8")))


def rts_gmlc(folder: Path) -> dict[str, Any]:
    """The RTS-GMLC system (DOE/NREL/ALLIANCE), each unit lumped with its step-up transformer.

    The data gives no reactance for converters; they get the one that feeds about rated current.
    """
    bus, branch, gen = (pd.read_csv(folder / f"{name}.csv") for name in ("bus", "branch", "gen"))
    kv = bus.set_index("Bus ID")["BaseKV"]
    tables: dict[str, Any] = {"buses": [{"name": n, "kv": v} for n, v in kv.items()]}
    for row in branch.to_dict("records"):
        table, element = _branch(row, kv)
        tables.setdefault(table, []).append(element)
    tables["generators"] = [
        {
            "name": row["GEN UID"],
            "bus": row["Bus ID"],
            "mva": row["Base MVA"] or row["QMax MVAR"],
            "xd_subtransient_pu": row["Unit X p.u."] + row["Transformer X p.u."] or 1.0,
            "z0_over_z1": 1,
            "failures_per_year": _HOURS_A_YEAR / row["MTTF Hr"] if row["MTTF Hr"] else 0,
            "repairs_per_year": _HOURS_A_YEAR / (row["MTTR Hr"] or 10),
        }
        for row in gen.to_dict("records")
    ]
    return complete_network(tables)


def _branch(row: dict[str, Any], kv: pd.Series) -> tuple[str, dict[str, Any]]:
    start, end = row["From Bus"], row["To Bus"]
    common = {
        "name": row["UID"],
        "failures_per_year": row["Perm OutRate"],
        "repairs_per_year": _HOURS_A_YEAR / row["Duration"],
    }
    if row["Tr Ratio"]:
        low, high = sorted((start, end), key=kv.get)
        percent = 100 * row["Cont Rating"] / _BASE_MVA
        return "transformers", common | {
            "hv": high,
            "lv": low,
            "mva": row["Cont Rating"],
            "uk_percent": abs(complex(row["R"], row["X"])) * percent,
            "ukr_percent": row["R"] * percent,
        }
    length = row["Length"] * _KM_A_MILE
    ohms = kv[start] ** 2 / _BASE_MVA / length
    return "lines", common | {
        "from": start,
        "to": end,
        "length_km": length,
        "r_ohm_per_km": row["R"] * ohms,
        "x_ohm_per_km": row["X"] * ohms,
    }
