"""The SQL tables of alarms. A change here needs a migration."""

from typing import Any

import sqlalchemy as sa

from analytics.records.store.schema import metadata


def _id() -> sa.Column[Any]:
    kind = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    return sa.Column("id", kind, primary_key=True, autoincrement=False)


def _columns(kind: Any, *names: str, nullable: bool = False) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name in names]


_TIMES = ("better_since", "eased_at", "cleared_at", "acknowledged_at", "shelved_until")

alarms = sa.Table(
    "alarms",
    metadata,
    _id(),
    *_columns(sa.BigInteger, "unit_id", "occurrence", "peak", "level", "data_version"),
    *_columns(sa.Text, "kind", "message", "latest", "action"),
    *_columns(sa.DateTime, "raised_at"),
    *_columns(sa.DateTime, *_TIMES, nullable=True),
    *_columns(sa.Text, "acknowledged_by", "shelved_by", "shelved_reason", nullable=True),
    sa.Index("ix_alarms_unit", "unit_id", "kind", unique=True),
)
alarm_history = sa.Table(
    "alarm_history",
    metadata,
    _id(),
    *_columns(sa.DateTime, "at"),
    *_columns(sa.BigInteger, "unit_id", "level"),
    *_columns(sa.Text, "who", "transformer", "fleet", "kind", "event", "detail"),
)
alarm_webhook = sa.Table(
    "alarm_webhook",
    metadata,
    *_columns(sa.Text, "url", "lowest_priority"),
    sa.Column("form", sa.Text),
)
alarm_mail = sa.Table(
    "alarm_mail",
    metadata,
    *_columns(sa.Text, "settings", "password"),
    sa.Column("digest_at", sa.DateTime),
)
alarm_posts = sa.Table(
    "alarm_posts",
    metadata,
    _id(),
    *_columns(sa.DateTime, "queued_at"),
    *_columns(sa.DateTime, "due_at", nullable=True),
    *_columns(sa.BigInteger, "alarms", "attempts"),
    *_columns(sa.Text, "body", "error"),
    sa.Column("channel", sa.Text),  # Empty for the webhook.
)
