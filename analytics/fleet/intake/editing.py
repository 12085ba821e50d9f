"""Records typed in or corrected by hand. A correction names the revision that its author saw."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import oil
from analytics.fleet.core.oil import series_labels
from analytics.fleet.core.view import FleetView, now
from analytics.fleet.core.wording import day
from analytics.fleet.core.workspace import Workspace
from analytics.frames import Row, labelled
from analytics.records import own_fields
from analytics.records.columns import Column
from analytics.records.delivery import Batch, Delivery
from analytics.records.readers.cells import Cells
from analytics.records.readers.notation.numbers import State, parse_numbers
from analytics.records.store.spellings import qualified
from analytics.records.store.values import checked
from analytics.records.tables import EVENTS, GASES, OIL, OIL_TESTS, TABLES, TRANSFORMERS

__all__ = [
    "GASES",
    "MONITOR_DAYS",
    "OIL_TESTS",
    "TABLES",
    "Column",
    "Opened",
    "add",
    "as_typed",
    "change_log",
    "correct",
    "delete",
    "mark",
    "merge",
    "opened",
    "own_fields",
    "records",
    "sample_frame",
    "with_own_fields",
]

Typed = Mapping[str, Any]
"""A form's fields by column: text, or booleans for flags."""

MONITOR_DAYS = 31
"""Monitor readings are browsed this many days at a time."""

_CONCENTRATIONS = (*GASES, "water", "furan", "acidity")  # below detection counts as 0
_CLOCK_SLACK = pd.Timedelta(days=1)  # the user's date may be ahead of UTC


@dataclass(frozen=True)
class Opened:
    """A record as a form showed it. `id` is a row's number or, in the register, a name."""

    table: str
    id: int | str
    revision: int
    shown: dict[str, Any]


def records(
    view: FleetView, table: str, unit: str, monitor_until: pd.Timestamp | None = None
) -> pd.DataFrame:
    """A unit's rows as stored now, newest first. Oil rows say whether they are a `drop_out`."""
    store = view.workspace.store
    if table != OIL.name:
        return store.read(table, units=[unit]).iloc[::-1]
    if monitor_until is None:
        rows = store.read(table, units=[unit], source="lab")
    else:
        end = monitor_until.normalize() + pd.Timedelta(days=1, microseconds=-1)
        start = end - pd.Timedelta(days=MONITOR_DAYS, microseconds=-1)
        rows = store.read(table, units=[unit], source="monitor", start=start, end=end)
    return rows.assign(drop_out=oil.drop_outs(rows)).iloc[::-1]


def as_typed(column: Column, row: Row) -> str | bool:
    """A cell as a form shows it: "<5" where the lab wrote that, and no digit lost."""
    value = row[column.name]
    if column.kind == "flag":
        return bool(value)
    if pd.isna(value):
        return ""
    if column.kind == "date":
        return f"{value:%Y-%m-%dT%H:%M:%S}".removesuffix("T00:00:00")
    if column.kind in ("text", "choice"):
        return str(value)
    return _qualifiers(row.get("qualifiers")).get(column.name) or f"{value:.12g}"


def opened(table: str, row: Row) -> Opened:
    shown = {column.name: as_typed(column, row) for column in TABLES[table].columns}
    identity = row["transformer"] if table == TRANSFORMERS.name else int(row["id"])
    return Opened(table, identity, int(row["revision"]), shown)


def with_own_fields(typed: Typed, own: Mapping[str, str], heading: str, text: str) -> Typed:
    """A nameplate form with the user's own fields, and one more if `heading` or `text` is given."""
    fields = {name: value.strip() for name, value in own.items()}
    heading, text = " ".join(heading.split()), text.strip()
    if bool(heading) != bool(text):
        raise UserError("A new field needs a heading and a text.")
    ours = {word.casefold() for c in TRANSFORMERS.columns for word in (c.name, c.label)}
    if heading.casefold() in ours or fields.get(heading):
        raise UserError(f"The form has a field “{heading}” already.")
    return {**typed, "own_fields": own_fields.pack(fields | {heading: text}) or ""}


def correct(workspace: Workspace, record: Opened, typed: Typed, *, who: str) -> bool:
    """Store the fields that differ from what the form showed. False if there are none."""
    changed = {name: text for name, text in typed.items() if text != record.shown[name]}
    if not changed:
        return False
    values = _parsed(record.table, changed, record.shown.get("qualifiers"))
    _check_whole(record.table, record.shown | values)
    store, revision = workspace.store, record.revision
    if isinstance(record.id, str):
        store.update_transformer(record.id, values, revision=revision, who=who)
    else:
        store.update_row(record.table, record.id, values, revision=revision, who=who)
    return True


def delete(workspace: Workspace, record: Opened, *, who: str) -> None:
    workspace.store.delete_row(record.table, int(record.id), revision=record.revision, who=who)


def mark(
    workspace: Workspace, unit: str, sample: int, flag: str, on: bool, *, revision: int, who: str
) -> None:
    """Set an oil sample's "excluded" or "baseline". A compartment has one baseline at most."""
    store = workspace.store
    values = {flag: on} | ({"baseline": False} if flag == "excluded" and on else {})
    store.update_row(OIL.name, sample, values, revision=revision, who=who)
    if flag == "baseline" and on:
        rows = store.read(OIL.name, units=[unit], source="lab").set_index("id")
        series = rows["compartment"] + " " + series_labels(rows)
        alike = series == series.get(sample)
        for other, seen in labelled(rows["revision"][alike & rows["baseline"]]):
            if other != sample:
                store.update_row(OIL.name, other, {flag: False}, revision=seen, who=who)


def add(view: FleetView, table: str, typed: Typed, *, who: str) -> str:
    """Store a new record as a small import, which can be undone. Gives its transformer.

    It never replaces a stored value: that is a correction, made where the old value is seen.
    """
    workspace, values = Workspace.of(view), _parsed(table, typed)
    unit = values["transformer"] = _unit_meant(view, table, values)
    home = workspace.fleet_of(unit)
    if home is not None and table == TRANSFORMERS.name:
        raise UserError(f"“{unit}” is in the register already, in the fleet “{home}”.")
    if home is None and table == EVENTS.name:
        raise UserError(f"There is no transformer named “{unit}”. Add it to the register first.")
    results = (*GASES, *OIL_TESTS) if table == OIL.name else TABLES[table].measured
    if TABLES[table].objection:
        _check_whole(table, values)
    elif TABLES[table].noun and all(values.get(name) is None for name in results):
        raise UserError("Type at least one result.")
    owner = view if home is None else workspace.view(home)
    place: dict[str, Any] = {"fleet": owner.name, "kind": owner.kind, "credit": owner.credit}
    if home is None and view.kind != "user":
        place = {}
    elif owner.kind == "published":
        raise UserError(f"“{unit}” is a published case, which takes no further records.")
    delivery = Delivery([Batch(table, _frame(table, values))])
    name = f"Typed in: {TABLES[table].label.lower()}, {unit}"
    trial = workspace.store.save(delivery, name=name, who=who, dry_run=True, **place)
    if trial.changes["old"].notna().any():
        other = " or, for a second sample of that day, give each a sample number"
        raise UserError(
            f"“{unit}” has a record of {day(values['date'])} with other values. Correct that one "
            f"under Records{other if table == OIL.name else ''}."
        )
    saved = workspace.store.save(delivery, name=name, who=who, **place)
    if saved.id is None:
        raise UserError("This record is stored already.")
    return saved.units[0]


def sample_frame(view: FleetView, typed: Typed) -> pd.DataFrame | None:
    """A typed sample, with its unit's nameplate where that is known. None with no result."""
    results = {name: text for name, text in typed.items() if name not in ("transformer", "date")}
    rows = _frame(OIL.name, _parsed(OIL.name, results))
    if rows.reindex(columns=[*GASES, *OIL_TESTS]).isna().all(axis=None):
        return None
    unit = view.register.reindex([str(typed.get("transformer") or "").strip()])
    return rows.assign(
        **{name: unit[name].to_numpy() for name in ("age", "kv", "fluid", "tap_changer")}
    )


def merge(workspace: Workspace, source: str, target: str, *, who: str) -> None:
    workspace.store.merge_transformers(source, target, who=who)


def change_log(workspace: Workspace, unit: str | None, limit: int) -> pd.DataFrame:
    return workspace.store.log(transformer=unit, limit=limit)


def _check_whole(table: str, values: Typed) -> None:
    if (objection := TABLES[table].objection) and (cause := objection(values)):
        raise UserError(cause)


def _unit_meant(view: FleetView, table: str, values: dict[str, Any]) -> str:
    """The T1 of the form's fleet. A new nameplate for another fleet's name is a namesake."""
    workspace, name = Workspace.of(view), str(values["transformer"])
    fleet = values.get("fleet") or view.name
    unit = workspace.unit_named(name, fleet)
    home = workspace.fleet_of(unit)
    demo = {info.name for info in workspace.fleets() if info.kind != "user"}
    if table != TRANSFORMERS.name or home in (None, fleet) or demo & {home, fleet}:
        return unit
    values["local_name"] = values.get("local_name") or name
    return qualified(name, fleet)


def _parsed(table: str, typed: Typed, qualifiers: str | None = None) -> dict[str, Any]:
    """Checked values, None where empty. For oil, `qualifiers` is brought up to date."""
    values: dict[str, Any] = {}
    bounds = {name: text for name, text in _qualifiers(qualifiers).items() if name not in typed}
    for name, text in typed.items():
        column = TABLES[table][name]
        values[name] = text.strip() if isinstance(text, str) else text
        if column.kind in ("number", "integer") and values[name]:
            values[name], bounded = _number(column, values[name], may_bound=table == OIL.name)
            bounds |= {name: text.strip()} if bounded else {}
    values = checked(TABLES[table], values)
    if "date" in values:
        values["date"] = pd.Timestamp(values["date"], unit="us")
        if values["date"] > now() + _CLOCK_SLACK:
            raise UserError(f"The date {day(values['date'])} lies in the future.")
    if bounds != _qualifiers(qualifiers):
        values["qualifiers"] = json.dumps(bounds, ensure_ascii=False) if bounds else None
    return values


def _number(column: Column, text: str, *, may_bound: bool) -> tuple[float, bool]:
    """The value, and whether it was typed as a bound such as "<5" or "ND"."""
    read = parse_numbers(Cells.of([text.removesuffix(column.unit).strip() or text]))
    state, value = read.states[0], float(read.with_point[0])
    bounded = state in (State.BELOW, State.ABOVE)
    if state == State.BELOW and column.name in _CONCENTRATIONS:
        value = 0.0
    if np.isnan(value) or read.units or (bounded and not may_bound):
        unit = f" in {column.unit}" if column.unit else ""
        raise UserError(f"{column.label}: “{text}” is not a number{unit}.")
    if read.doubtful[0] and ("," in text or column.unit in ("ppm", "ppb")):
        small, large = sorted([read.with_point[0], read.with_comma[0]], key=abs)
        raise UserError(
            f"{column.label}: “{text}” reads two ways. Type {large:.0f} or {small:.4f}."
        )
    return value, bool(bounded)


def _qualifiers(text: Any) -> dict[str, str]:
    return dict(json.loads(text)) if isinstance(text, str) and text else {}


def _frame(table: str, values: Mapping[str, Any]) -> pd.DataFrame:
    types: dict[str, type | str] = {
        "number": float,
        "integer": float,
        "date": "datetime64[us]",
        "flag": bool,
    }
    return pd.DataFrame([values]).astype(
        {name: types.get(TABLES[table][name].kind, "str") for name in values}
    )
