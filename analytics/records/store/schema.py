"""The store's SQL tables. A change here needs a migration in `analytics/records/migrations`.

Readings carry their date as microseconds since 1970 (UTC), which millions of rows convert to and
from at no cost. A row's `revision` is the store's version when the row last changed. Row ids come
from one counter and are never used twice, so the undo journal can name rows safely.
"""

from typing import Any

import sqlalchemy as sa

from analytics.records.columns import Table
from analytics.records.tables import TABLES, TRANSFORMERS

metadata = sa.MetaData()

# SQLite keeps a table in key order only if the key is spelt INTEGER.
_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_TYPES: dict[str, Any] = {
    "text": sa.Text,
    "choice": sa.Text,
    "number": sa.Double,
    "integer": sa.BigInteger,
    "date": sa.BigInteger,
    "flag": sa.Boolean,
}


def _needed(name: str, kind: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def _key(name: str, kind: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True, autoincrement=False)


def _declared(table: Table) -> list[sa.Column[Any]]:
    return [
        sa.Column(column.name, _TYPES[column.kind], nullable=not column.required)
        for column in table.columns
        if column.name != "transformer"
    ]


def _readings(table: Table) -> sa.Table:
    owner = _needed("unit_id", sa.BigInteger) if table.per_transformer else _needed("fleet")
    # With the source first, lab samples are found without passing over monitor rows.
    order = [name for name in ("source", owner.name, "date") if name in (*table.names, owner.name)]
    return sa.Table(
        table.name,
        metadata,
        _key("id", _ID),
        owner,
        *_declared(table),
        _needed("revision", sa.BigInteger),
        sa.Index(f"ix_{table.name}", *order),
    )


transformers = sa.Table(
    "transformers",
    metadata,
    _key("id", _ID),
    _needed("transformer"),
    *_declared(TRANSFORMERS),
    _needed("revision", sa.BigInteger),
    sa.Index("ix_transformers_name", "transformer", unique=True),
    sa.Index("ix_transformers_fleet", "fleet"),
)
READINGS = {name: _readings(table) for name, table in TABLES.items() if table is not TRANSFORMERS}

state = sa.Table(
    "state", metadata, _needed("version", sa.BigInteger), _needed("next_id", sa.BigInteger)
)
flags = sa.Table("flags", metadata, _key("name"))
fleets = sa.Table("fleets", metadata, _key("name"), _needed("kind"), _needed("credit"))
spellings = sa.Table(
    "spellings",
    metadata,
    _key("name"),
    _needed("unit_id", sa.BigInteger),
    sa.Column("import_id", sa.BigInteger),
    sa.Column("renamed_to", sa.Text),  # Set where that import took this name from the unit.
)
series = sa.Table(
    "series",
    metadata,
    _key("table_name"),
    _key("unit_id", sa.BigInteger),
    *(_needed(name, sa.BigInteger) for name in ("first", "last", "rows", "revision")),
)
documents = sa.Table(
    "documents",
    metadata,
    _key("id", _ID),
    _needed("kind"),
    _needed("fleet"),
    _needed("key"),
    sa.Column("unit_id", sa.BigInteger),
    _needed("revision", sa.BigInteger),
    _needed("body"),
    sa.Index("ix_documents_key", "kind", "fleet", "key", unique=True),
    sa.Index("ix_documents_unit", "unit_id"),
)
versions = sa.Table("versions", metadata, _key("version", _ID), _needed("touched"))
imports = sa.Table(
    "imports",
    metadata,
    _key("id", _ID),
    _needed("at", sa.DateTime),
    *(_needed(name) for name in ("who", "name", "fleet", "kind")),
    *(_needed(name, sa.BigInteger) for name in ("added", "updated", "version_before")),
    _needed("undone", sa.Boolean),
)
journal = sa.Table(
    "journal",
    metadata,
    _key("table_name"),
    _key("version", sa.BigInteger),
    sa.Column("import_id", sa.BigInteger),
    _needed("low", sa.BigInteger),
    _needed("high", sa.BigInteger),
    _needed("body", sa.LargeBinary),
)
log = sa.Table(
    "change_log",
    metadata,
    sa.Column("id", _ID, primary_key=True),
    _needed("at", sa.DateTime),
    _needed("who"),
    _needed("action"),
    sa.Column("transformer", sa.Text),
    _needed("detail"),
    sa.Index("ix_change_log_transformer", "transformer"),
)

cached_results = sa.Table(
    "cached_results",
    metadata,
    _key("key"),
    _needed("slot"),
    _needed("place", sa.BigInteger),
    _needed("body"),
    sa.Index("ix_cached_results_slot", "slot", "place"),
)
background_work = sa.Table(
    "background_work",
    metadata,
    _key("key"),
    *(_needed(name) for name in ("owner", "status", "message")),
    _needed("heartbeat", sa.Double),
    sa.Column("progress", sa.Double),
)

users = sa.Table(
    "users",
    metadata,
    _key("name"),
    _needed("role"),
    _needed("password_hash"),
    _needed("created", sa.DateTime),
)
tokens = sa.Table(
    "tokens",
    metadata,
    _key("name"),
    _needed("role"),
    _needed("digest"),
    _needed("created", sa.DateTime),
    _needed("created_by"),
    sa.Index("ix_tokens_digest", "digest", unique=True),
)
sessions = sa.Table(
    "sessions", metadata, _key("digest"), _needed("user_name"), _needed("expires", sa.DateTime)
)
sign_in_attempts = sa.Table(
    "sign_in_attempts",
    metadata,
    _needed("user_name"),
    _needed("address"),
    _needed("at", sa.DateTime),
)
watched_files = sa.Table(
    "watched_files",
    metadata,
    _key("folder"),
    _key("name"),
    _needed("signature"),
    _needed("status"),
    _needed("message"),
    _needed("at", sa.DateTime),
    _needed("bytes_read", sa.BigInteger),
    _needed("digest"),
)

UNIT_TABLES = {name: sql for name, sql in READINGS.items() if "unit_id" in sql.c}
FLEET_TABLES = {name: sql for name, sql in READINGS.items() if "fleet" in sql.c}
