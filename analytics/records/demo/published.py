"""The five papers' cases. They hold the published figures and no invented reading."""

import json
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from analytics.records.delivery import Batch, Delivery, Document

_CASES = Path(__file__).parent / "cases"


def published_fleets() -> Iterator[tuple[str, str, Delivery]]:
    """Each fleet's name, credit and records."""
    yield (
        "Hu et al.",
        "Hu, Wang, Youn, Lee and Yoon, copula-based health grades from vibration: "
        "the legible part of Table B.",
        _hu(),
    )
    yield (
        "Yahaya et al.",
        "Yahaya et al., Energies 10(11):1824, 2017: mean health index by age.",
        Delivery([Batch("health_by_age", _read("health-by-age-yahaya.csv"))]),
    )
    yield ("Liu et al.", "Liu et al., Energies 10(5):704, 2017: transformer T2.", _liu())
    yield (
        "KTH thesis",
        "KTH thesis on transformer lifetime and dissolved gas analysis, chapter 6.",
        _kth(),
    )
    yield (
        "Flores et al.",
        "Flores, Mombello, Jardini and Rattá, 2009, on the Roy Billinton Test System. "
        "Its step-up transformers, generator reactances and zero-sequence data are ours. "
        "The paper's DP of 500 is given to TT2 and dated to the paper's year.",
        _flores(),
    )


def _read(name: str) -> pd.DataFrame:
    rows = pd.read_csv(_CASES / name, encoding="utf-8")
    if "date" in rows:
        rows["date"] = pd.to_datetime(rows["date"])
    return rows.astype(dict.fromkeys(rows.select_dtypes("number").columns, float))


def _hu() -> Delivery:
    rows = _read("vibration-hu.csv")
    register = rows[["transformer", "site"]].drop_duplicates(ignore_index=True)
    return Delivery(
        [
            Batch("transformers", register.assign(mains_hz=60.0)),
            Batch("vibration", rows.drop(columns="site")),
        ]
    )


def _liu() -> Delivery:
    register = pd.DataFrame({"transformer": ["T2"], "kv": [220.0]})
    return Delivery([Batch("transformers", register), Batch("oil", _read("gases-liu-t2.csv"))])


def _kth() -> Delivery:
    rows = _read("ranking-kth.csv")
    ranks = rows.drop(columns="importance").melt(
        "transformer", var_name="aspect", value_name="rank"
    )
    ranks["aspect"] = ranks["aspect"].str.replace("_", " ").str.capitalize()
    return Delivery(
        [Batch("transformers", rows[["transformer", "importance"]]), Batch("aspects", ranks)]
    )


def _flores() -> Delivery:
    network = json.loads((_CASES / "rbts.json").read_text(encoding="utf-8"))
    columns = {
        "name": "transformer",
        "mva": "mva",
        "hv_kv": "kv",
        "uk_percent": "impedance_percent",
        "withstand_pu": "withstand_pu",
    }
    register = pd.DataFrame(network["transformers"])[list(columns)].rename(columns=columns)
    paper = pd.DataFrame({"transformer": ["TT2"], "date": [pd.Timestamp("2009")], "dp": [500.0]})
    return Delivery(
        [Batch("transformers", register), Batch("oil", paper)],
        [Document("network", "RBTS", network)],
    )
