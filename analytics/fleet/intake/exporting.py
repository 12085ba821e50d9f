"""Tables out of the store as files that import back exactly; templates; safe writers."""

import json
from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.workspace import Workspace
from analytics.records import own_fields
from analytics.records.readers.meaning.blocks import exported_columns
from analytics.records.tables import TABLES
from analytics.records.templates import column_guide, empty_table
from analytics.records.writers import csv_bytes, csv_chunks, inert, xlsx_bytes

__all__ = [
    "FORMATS",
    "TABLE_LABELS",
    "column_guide",
    "csv_bytes",
    "csv_chunks",
    "export_frames",
    "inert",
    "template",
    "xlsx_bytes",
]

TABLE_LABELS = {name: table.label for name, table in TABLES.items()}
FORMATS = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def template(table: str, form: str) -> bytes:
    """The headers alone; a workbook also has a sheet that explains them."""
    _check(table)
    empty = empty_table(table, with_units=True)
    if form == "csv":
        return csv_bytes(empty)
    guide = column_guide(table)
    if table == "transformers":
        guide.loc[len(guide)] = ["any other", "A field of your own", "", "text", ""]
    return xlsx_bytes({table: empty, "About the columns": guide})


def export_frames(
    workspace: Workspace,
    table: str,
    *,
    fleet: str | None = None,
    transformer: str | None = None,
    everything: bool = False,
    only: Mapping[str, Collection[str]] | None = None,
) -> Iterator[pd.DataFrame]:
    """A table in pieces, at least one. Oil is main-tank rows not excluded, unless `everything`.

    `only` names the fleets to give, each with its units. The register has a column for each of the
    user's own fields. Where a simulated fleet is included, a last column `data` marks its rows.
    """
    _check(table)
    kinds = {info.name: info.kind for info in workspace.fleets()}
    if transformer is not None:
        transformer = workspace.unit_named(transformer, fleet)
        home = workspace.fleet_of(transformer)
        if home is None or fleet not in (None, home) or not TABLES[table].per_transformer:
            raise UserError(f"There is no transformer named “{transformer}” for this export.")
        fleet = home
    if fleet is not None:
        if fleet not in kinds:
            raise UserError(f"There is no fleet named “{fleet}”. The fleets: {', '.join(kinds)}.")
        kinds = {fleet: kinds[fleet]}
    if only is not None:
        if not TABLES[table].per_transformer:
            raise UserError(f"The table “{table}” is of a whole fleet, not of single transformers.")
        kinds = {name: kind for name, kind in kinds.items() if name in only}
    marked = "simulated" in kinds.values()
    units = [transformer] if transformer else None
    own = _own_columns(workspace.store.register(fleet, units)) if table == "transformers" else None

    def frames() -> Iterator[pd.DataFrame]:
        head = empty_table(table, with_units=False)
        head = head if own is None else head.reindex(columns=[*head, *own]).astype(own.dtypes)
        yield head.assign(data=pd.Series(dtype="str")) if marked else head
        for name, kind in kinds.items():
            for rows in _stored(workspace, table, name, units):
                shown = rows if only is None else rows[rows["transformer"].isin(only[name])]
                shown = _oil(shown, everything) if table == "oil" else shown
                shown = shown[list(exported_columns(table))]
                shown = shown if own is None else shown.join(own, on="transformer")
                yield shown.assign(data=kind) if marked else shown

    return frames()


def _check(table: str) -> None:
    if table not in TABLES:
        raise UserError(f"There is no table “{table}”. The tables are: {', '.join(TABLES)}.")


def _stored(
    workspace: Workspace, table: str, fleet: str, units: list[str] | None
) -> Iterator[pd.DataFrame]:
    if table == "transformers":
        yield workspace.store.register(fleet, units).reset_index()
    else:
        yield from workspace.store.read_chunks(table, fleet=fleet, units=units, rows=50_000)


def _own_columns(register: pd.DataFrame) -> pd.DataFrame:
    ours = (*TABLES["transformers"].names, "data")
    own = own_fields.spread(register["own_fields"])
    return own.rename(columns=lambda heading: f"{heading} (own)" if heading in ours else heading)


def _oil(rows: pd.DataFrame, everything: bool) -> pd.DataFrame:
    """Bounds such as <5 go back into their cells as they were typed."""
    if not everything:
        rows = rows[(rows["compartment"] == "main") & ~rows["excluded"]]
    bounds = rows["qualifiers"].dropna()
    parsed = {text: json.loads(text) for text in bounds.unique()}
    typed = pd.DataFrame([parsed[text] for text in bounds], index=bounds.index, dtype=object)
    return rows.assign(
        **{name: typed[name].reindex(rows.index).fillna(rows[name]) for name in typed.columns}
    )
