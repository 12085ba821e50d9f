"""Alarms, their history, and the webhook with its posts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def row_id() -> sa.Column[Any]:
    kind = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    return sa.Column("id", kind, primary_key=True, autoincrement=False)


def columns(kind: Any, names: str, *, nullable: bool = False) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name in names.split()]


def upgrade() -> None:
    times = "better_since eased_at cleared_at acknowledged_at shelved_until"
    op.create_table(
        "alarms",
        row_id(),
        *columns(sa.BigInteger, "unit_id occurrence peak level data_version"),
        *columns(sa.Text, "kind message latest action"),
        *columns(sa.DateTime, "raised_at"),
        *columns(sa.DateTime, times, nullable=True),
        *columns(sa.Text, "acknowledged_by shelved_by shelved_reason", nullable=True),
    )
    op.create_index("ix_alarms_unit", "alarms", ["unit_id", "kind"], unique=True)
    op.create_table(
        "alarm_history",
        row_id(),
        *columns(sa.DateTime, "at"),
        *columns(sa.BigInteger, "unit_id level"),
        *columns(sa.Text, "who transformer fleet kind event detail"),
    )
    op.create_table("alarm_webhook", *columns(sa.Text, "url lowest_priority"))
    op.create_table(
        "alarm_posts",
        row_id(),
        *columns(sa.DateTime, "queued_at"),
        *columns(sa.DateTime, "due_at", nullable=True),
        *columns(sa.BigInteger, "alarms attempts"),
        *columns(sa.Text, "body error"),
    )
