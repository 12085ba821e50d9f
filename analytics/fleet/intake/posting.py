"""Readings posted as JSON. They become a file, so that one reader judges every value."""

import csv
import io
import json
from typing import Any

from analytics.errors import UserError
from analytics.records import own_fields
from analytics.records.columns import Column
from analytics.records.tables import TABLES

__all__ = ["TABLES", "Column", "as_file", "own_fields"]

_SHAPE = 'Post a list of objects, one for each row, or {"table": "oil", "rows": [...]}.'


def as_file(body: Any, table: str | None) -> tuple[bytes, dict[str, str]]:
    """CSV, and the answers to what a file could leave open but JSON does not.

    Row numbers in a report count the header as line 1, so the first object is row 2.
    """
    if isinstance(body, dict) and (key := next((k for k in ("rows", "readings") if k in body), "")):
        if others := sorted(body.keys() - {key, "table"}):
            raise UserError(f"“{others[0]}” has no meaning beside “{key}”. {_SHAPE}")
        table, body = body.get("table", table), body[key]
    rows = [body] if isinstance(body, dict) else body
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise UserError(_SHAPE)
    if not any(rows):
        raise UserError(f"There is no row. {_SHAPE}")
    if table is not None and (not isinstance(table, str) or table not in TABLES):
        raise UserError(f"There is no table “{table}”. The tables are: {', '.join(TABLES)}.")
    names = list(dict.fromkeys(name for row in rows for name in row))
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    # The API's units are fixed, so a small furan value raises no question.
    writer.writerow("furan (ppb)" if name == "furan" else name for name in names)
    for number, row in enumerate(rows, 1):
        writer.writerow(_cell(row.get(name), name, number) for name in names)
    answers = {"decimal": "point"} | ({"table": table} if table else {})
    return text.getvalue().encode("utf-8-sig"), answers


def _cell(value: Any, name: str, number: int) -> str:
    if isinstance(value, dict) and name == "own_fields":
        return json.dumps(value, ensure_ascii=False) if value else ""
    if isinstance(value, dict | list):
        raise UserError(f"Object {number}: “{name}” should be one number, text, flag or null.")
    if isinstance(value, bool):
        return str(int(value))
    return "" if value is None else str(value)
