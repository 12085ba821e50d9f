"""Read one table from a file with no store, for the commands that only compute."""

import logging
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.intake.importing.gathering import Gathered
from analytics.fleet.intake.importing.report import refusals
from analytics.records.readers.files import read_file
from analytics.records.readers.part import IGNORE
from analytics.records.tables import FAULT_GASES, TABLES
from analytics.records.templates import empty_table

_MOST_LOGGED = 20
_log = logging.getLogger(__name__)


def read_table(
    path: str | Path, table: str, *, answers: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """All the table's columns, then any of the register's; a row for each data row, in order.

    Names and dates are not needed, and are missing where absent or ambiguous. So are refused
    values, and furan in a doubtful unit. Tables with no transformer (lifetimes, say) leave out rows
    that lack a required value. All this is logged, which on a command line means standard error.
    """
    rows, gathered = read_bytes(Path(path).name, Path(path).read_bytes(), table, answers or {})
    _log_remarks(gathered)
    return rows


def read_bytes(
    name: str, data: bytes, table: str | None, answers: Mapping[str, str]
) -> tuple[pd.DataFrame, Gathered]:
    """As `read_table`, but silent, and by default of the first table that the file holds."""
    given = {**answers, **({"table": table} if table else {})}
    gathered = _read(name, data, given)
    if doubts := _not_worth_asking(gathered):
        gathered = _read(name, data, given | {f"column:{header}": IGNORE for header in doubts})
        gathered.notes += [f"{name}: {doubt} The column is left out." for doubt in doubts.values()]
    gathered.check()
    batches = [batch for part in gathered.parts for batch in part.batches]
    if not batches:
        raise UserError(f"{name}: it holds no {TABLES[table].label.lower() if table else 'table'}.")
    table = table or batches[0].table
    for other in {batch.table for batch in batches} - {table}:
        gathered.notes.append(f"{name}: its table “{other}” was passed over.")
    rows = pd.concat([batch.rows for batch in batches if batch.table == table], ignore_index=True)
    types = empty_table(table, with_units=False).dtypes
    for column in TABLES[table].columns:
        kind = types.get(column.name, "str")
        cells = rows.get(column.name, pd.Series(None, rows.index, object))
        rows[column.name] = (
            cells if column.default is None else cells.fillna(column.default)
        ).astype(kind)
    own = list(TABLES[table].names)
    return rows[[*own, *rows.columns.difference(own, sort=False)]], gathered


def _not_worth_asking(gathered: Gathered) -> dict[str, str]:
    """By header, the doubts about columns of oil samples on which no diagnosis rests."""
    headers = {}
    for part in (part for part in gathered.parts if part.table == "oil"):
        for question in part.questions:
            kind, _, header = question.key.partition(":")
            if kind == "unit":
                headers[header] = question.text
        for header, column in part.doubtful.items():
            if column not in FAULT_GASES and part.questions:
                headers[header] = f"“{header}” may not be {TABLES['oil'][column].label.lower()}."
    return headers


def _read(name: str, data: bytes, answers: Mapping[str, str]) -> Gathered:
    gathered = Gathered()
    gathered.add_parts(read_file(name, data, answers, for_store=False).parts)
    return gathered


def _log_remarks(gathered: Gathered) -> None:
    for part in gathered.parts:
        for warning in part.warnings if part.batches else []:
            _log.warning("%s: %s", part.title, warning)
    for note in gathered.notes:
        _log.warning("%s", note)
    refused = refusals(gathered)
    for file, _, row, column, value, cause in refused.head(_MOST_LOGGED).to_numpy().tolist():
        _log.warning("%s, row %s, column “%s”: “%s” refused, %s.", file, row, column, value, cause)
    if len(refused) > _MOST_LOGGED:
        _log.warning("… and %d more refusals.", len(refused) - _MOST_LOGGED)
