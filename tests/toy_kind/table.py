"""The toy kind's table. Importing this puts it, and the kind, where the product's own are."""

from pathlib import Path

from analytics.records.columns import Column, Table
from analytics.records.tables import OIL, TABLES

TABLES["hum"] = Table(
    "hum",
    "Hum tests",
    (
        OIL["transformer"],
        OIL["date"],
        Column("side", "Side", "text", required=True),
        Column("loudness", "Loudness", unit="dB", low=0, high=200),
        Column("capacitance", "Capacitance", unit="pF", low=0),
    ),
    key=("transformer", "date", "side"),
    noun="hum test",
)

from analytics.fleet import evidence  # noqa: E402

evidence.__path__.append(str(Path(__file__).parent / "offered"))
