"""Read one table from a file with no store, for the commands that only compute."""

import logging
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.importing.gathering import Gathered
from analytics.fleet.importing.report import refusals
from analytics.records.readers.files import read_file
from analytics.records.readers.part import IGNORE
from analytics.records.tables import FAULT_GASES, TABLES
from analytics.records.templates import empty_table

_MOST_LOGGED = 20
_log = logging.getLogger(__name__)


def read_table(
    path: str | Path, table: str, *, answers: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """All the table's columns, one row for each data row in file order.

    Names and dates are not needed, and are missing where absent or ambiguous. So are refused
    values, and furan in a doubtful unit. Tables with no transformer (lifetimes, say) leave out rows
    that lack a required value. All this is logged, which on a command line means standard error.
    """
    path = Path(path)
    given = {**(answers or {}), "table": table}
    gathered = _read(path, given)
    if table == "oil" and (left_out := _not_worth_asking(gathered)):
        gathered = _read(path, given | left_out)
    gathered.check()
    frames = [batch.rows for part in gathered.parts for batch in part.batches]
    if not frames:
        raise UserError(f"{path.name}: it holds no {TABLES[table].label.lower()}.")
    _log_remarks(gathered)
    rows = pd.concat(frames, ignore_index=True)
    types = empty_table(table, with_units=False).dtypes
    for column in TABLES[table].columns:
        kind = types.get(column.name, "str")
        cells = rows.get(column.name, pd.Series(None, rows.index, object))
        rows[column.name] = (
            cells if column.default is None else cells.fillna(column.default)
        ).astype(kind)
    return rows[list(TABLES[table].names)]


def _not_worth_asking(gathered: Gathered) -> dict[str, str]:
    """Answers that leave out the doubtful columns on which no diagnosis rests."""
    headers = {}
    for part in gathered.parts:
        for question in part.questions:
            kind, _, header = question.key.partition(":")
            if kind == "unit":
                headers[header] = question.text
        for header, column in part.doubtful.items():
            if column not in FAULT_GASES and part.questions:
                headers[header] = f"“{header}” may not be {TABLES['oil'][column].label.lower()}."
    for doubt in headers.values():
        _log.warning("%s: %s The column is left out.", gathered.parts[0].file, doubt)
    return {f"column:{header}": IGNORE for header in headers}


def _read(path: Path, answers: Mapping[str, str]) -> Gathered:
    gathered = Gathered()
    gathered.add_parts(read_file(path.name, path.read_bytes(), answers, for_store=False).parts)
    return gathered


def _log_remarks(gathered: Gathered) -> None:
    for part in gathered.parts:
        for warning in part.warnings if part.batches else []:
            _log.warning("%s: %s", part.title, warning)
    refused = refusals(gathered)
    for file, _, row, column, value, cause in refused.head(_MOST_LOGGED).to_numpy().tolist():
        _log.warning("%s, row %s, column “%s”: “%s” refused, %s.", file, row, column, value, cause)
    if len(refused) > _MOST_LOGGED:
        _log.warning("… and %d more refusals.", len(refused) - _MOST_LOGGED)
