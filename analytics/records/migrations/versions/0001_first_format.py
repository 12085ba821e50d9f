"""The first format: readings, register, documents, history and accounts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def key(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True, autoincrement=False)


def needed(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def optional(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names.split()]


def upgrade() -> None:
    op.create_table(
        "transformers",
        key("id", ID),
        *needed(sa.Text, "transformer"),
        *optional(sa.Text, "fleet site manufacturer"),
        *optional(sa.BigInteger, "year"),
        *optional(sa.Double, "mva kv"),
        *optional(sa.Text, "cooling paper fluid"),
        *optional(sa.Double, "mains_hz impedance_percent importance"),
        *optional(sa.Text, "status serial"),
        *optional(sa.Double, "top_oil_rise hot_spot_rise loss_ratio withstand_pu"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_transformers_fleet", "transformers", ["fleet"])
    op.create_index("ix_transformers_name", "transformers", ["transformer"], unique=True)
    op.create_table(
        "oil",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id date"),
        *optional(sa.Text, "compartment source"),
        *optional(sa.Boolean, "excluded"),
        *optional(sa.Double, "h2 ch4 c2h6 c2h4 c2h2 co co2 o2 n2"),
        *optional(sa.Double, "water bdv acidity ift colour dissipation furan dp"),
        *optional(sa.Boolean, "baseline"),
        *optional(sa.Text, "sample_id qualifiers"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_oil", "oil", ["source", "unit_id", "date"])
    op.create_table(
        "vibration",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id date"),
        *optional(sa.Double, "rms rmsd"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_vibration", "vibration", ["unit_id", "date"])
    op.create_table(
        "loading",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id date"),
        *optional(sa.Double, "load_pu ambient hot_spot"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_loading", "loading", ["unit_id", "date"])
    op.create_table(
        "events",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id date"),
        *optional(sa.Text, "kind text"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_events", "events", ["unit_id", "date"])
    op.create_table(
        "fault_currents",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id date"),
        *needed(sa.Double, "current_pu"),
        *optional(sa.Text, "kind"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_fault_currents", "fault_currents", ["unit_id", "date"])
    op.create_table(
        "aspects",
        key("id", ID),
        *needed(sa.BigInteger, "unit_id"),
        *needed(sa.Text, "aspect"),
        *needed(sa.Double, "rank"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_aspects", "aspects", ["unit_id"])
    op.create_table(
        "fault_cases",
        key("id", ID),
        *needed(sa.Text, "fleet"),
        *optional(sa.Double, "h2 ch4 c2h6 c2h4 c2h2"),
        *needed(sa.Text, "fault"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_fault_cases", "fault_cases", ["fleet"])
    op.create_table(
        "lifetimes",
        key("id", ID),
        *needed(sa.Text, "fleet"),
        *needed(sa.Double, "time"),
        *needed(sa.Boolean, "event"),
        *optional(sa.Double, "entry"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_lifetimes", "lifetimes", ["fleet"])
    op.create_table(
        "health_by_age",
        key("id", ID),
        *needed(sa.Text, "fleet"),
        *needed(sa.BigInteger, "age"),
        *needed(sa.Double, "hi"),
        *optional(sa.BigInteger, "samples"),
        *needed(sa.BigInteger, "revision"),
    )
    op.create_index("ix_health_by_age", "health_by_age", ["fleet"])
    op.create_table("state", *needed(sa.BigInteger, "version next_id"))
    op.create_table("flags", key("name", sa.Text))
    op.create_table("fleets", key("name", sa.Text), *needed(sa.Text, "kind credit"))
    op.create_table("spellings", key("name", sa.Text), *needed(sa.BigInteger, "unit_id"))
    op.create_table(
        "series",
        key("table_name", sa.Text),
        key("unit_id", sa.BigInteger),
        *needed(sa.BigInteger, "first last rows revision"),
    )
    op.create_table(
        "documents",
        key("id", ID),
        *needed(sa.Text, "kind fleet key"),
        *optional(sa.BigInteger, "unit_id"),
        *needed(sa.BigInteger, "revision"),
        *needed(sa.Text, "body"),
    )
    op.create_index("ix_documents_key", "documents", ["kind", "fleet", "key"], unique=True)
    op.create_index("ix_documents_unit", "documents", ["unit_id"])
    op.create_table("versions", key("version", ID), *needed(sa.Text, "touched"))
    op.create_table(
        "imports",
        key("id", ID),
        *needed(sa.DateTime, "at"),
        *needed(sa.Text, "who name fleet kind"),
        *needed(sa.BigInteger, "added updated version_before"),
        *needed(sa.Boolean, "undone"),
    )
    op.create_table(
        "journal",
        key("table_name", sa.Text),
        key("version", sa.BigInteger),
        *optional(sa.BigInteger, "import_id"),
        *needed(sa.BigInteger, "low high"),
        *needed(sa.LargeBinary, "body"),
    )
    op.create_table(
        "change_log",
        sa.Column("id", ID, primary_key=True),
        *needed(sa.DateTime, "at"),
        *needed(sa.Text, "who action"),
        *optional(sa.Text, "transformer"),
        *needed(sa.Text, "detail"),
    )
    op.create_index("ix_change_log_transformer", "change_log", ["transformer"])
    op.create_table(
        "users",
        key("name", sa.Text),
        *needed(sa.Text, "role password_hash"),
        *needed(sa.DateTime, "created"),
    )
    op.create_table(
        "tokens",
        key("name", sa.Text),
        *needed(sa.Text, "role digest"),
        *needed(sa.DateTime, "created"),
        *needed(sa.Text, "created_by"),
    )
    op.create_index("ix_tokens_digest", "tokens", ["digest"], unique=True)
    op.create_table(
        "sessions",
        key("digest", sa.Text),
        *needed(sa.Text, "user_name"),
        *needed(sa.DateTime, "expires"),
    )
    op.create_table(
        "sign_in_attempts", *needed(sa.Text, "user_name address"), *needed(sa.DateTime, "at")
    )
    op.create_table(
        "watched_files",
        key("folder", sa.Text),
        key("name", sa.Text),
        *needed(sa.Text, "signature status message"),
        *needed(sa.DateTime, "at"),
        *needed(sa.BigInteger, "bytes_read"),
        *needed(sa.Text, "digest"),
    )
    op.create_table(
        "cached_results",
        key("key", sa.Text),
        *needed(sa.Text, "slot"),
        *needed(sa.BigInteger, "place"),
        *needed(sa.Text, "body"),
    )
    op.create_index("ix_cached_results_slot", "cached_results", ["slot", "place"])
    op.create_table(
        "background_work",
        key("key", sa.Text),
        *needed(sa.Text, "owner status message"),
        *needed(sa.Double, "heartbeat"),
        *optional(sa.Double, "progress"),
    )
    op.execute("INSERT INTO state (version, next_id) VALUES (0, 1)")
