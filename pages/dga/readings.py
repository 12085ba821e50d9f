"""Every stored gas reading of the unit, as it was typed."""

import json
from functools import partial

import pandas as pd

from analytics.fleet.core import drop_outs, number
from analytics.fleet.evidence.gases import FORMULAS, STATUS_GASES, GasRecord
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table

_COMPARTMENTS = {"ltc": "tap changer", "other": "other compartment", "main": ""}


def render(ctx: Context, record: GasRecord) -> Node:
    rows = record.stored.assign(drop_out=drop_outs(record.stored)).iloc[::-1]
    gases = [gas for gas in (*STATUS_GASES, "o2", "n2") if rows[gas].notna().any()]
    columns = [
        Col("date", "Date"),
        Col("source", "Source", show=str.capitalize),
        *(Col(gas, FORMULAS[gas], cell=partial(_as_typed, gas=gas)) for gas in gases),
        *([Col("oil_temperature", "Oil, °C")] if rows["oil_temperature"].notna().any() else []),
        Col("remark", "Remark", cell=_remark),
    ]
    return blocks.card(
        "Gas readings, ppm",
        paged_table(ctx, rows, columns, label="Gas readings", size=15),
        blocks.note("A dash is not measured. A value below detection is computed as 0."),
    )


def _as_typed(row: Row, gas: str) -> str:
    typed: dict[str, str] = json.loads(row["qualifiers"]) if pd.notna(row["qualifiers"]) else {}
    return str(typed.get(gas) or number(row[gas], 4))


def _remark(row: Row) -> str:
    remarks = [
        _COMPARTMENTS.get(row["compartment"], row["compartment"]),
        row["excluded"] and "excluded",
        row["drop_out"] and "likely drop-out",
        row["baseline"] and "baseline",
    ]
    own = [row[name] for name in ("compartment_label", "sample_remarks") if pd.notna(row[name])]
    return ", ".join(filter(None, [", ".join(filter(None, remarks)).capitalize(), *own]))
