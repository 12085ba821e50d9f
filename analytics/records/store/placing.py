"""Decide which transformer and fleet each name in a delivery means, and create the new ones."""

from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from analytics.errors import UserError
from analytics.frames import labelled
from analytics.records import own_fields
from analytics.records.delivery import FleetKind, Joins
from analytics.records.store import by_hand, matching, rows, schema, spellings, units
from analytics.records.store.change import Change
from analytics.records.store.queries import find_units
from analytics.records.store.values import check_name
from analytics.records.store.writer import TableWriter
from analytics.records.tables import TRANSFORMERS


class Placing:
    """Keeps the user's records and the demo apart, whatever names they share."""

    def __init__(self, change: Change, fleet: str | None, kind: FleetKind, credit: str) -> None:
        self.change = change
        self.kind = kind
        self.credit = credit
        self.notes: list[str] = []
        self.writer = TableWriter(change, TRANSFORMERS)
        self.ids: dict[str, int] = {}
        """The unit id for each name as the delivery spells it."""
        self.names: dict[int, str] = {}
        self.fleets: dict[int, str] = {}
        self.new_units: list[str] = []
        self.spellings: list[dict[str, Any]] = []
        """Rows for the table of spellings, once the import has its number."""
        self._kinds = units.fleet_kinds(change.connection)
        self._asked = fleet or units.DEFAULT_FLEET

    def home(self, fleet: str | None = None) -> str:
        """The fleet that records meant for `fleet`, by default the import's, land in."""
        name = check_name(fleet or self._asked, "fleet")
        if name not in self._kinds:
            self._kinds[name] = self.kind
            created = {"name": name, "kind": self.kind, "credit": self.credit}
            self.change.connection.execute(schema.fleets.insert(), created)
        if self._kinds[name] == self.kind:
            return name
        if self.kind != "user" or name == units.DEFAULT_FLEET:
            raise UserError(f"The fleet “{name}” exists already and holds another kind of data.")
        instead = self.home(units.DEFAULT_FLEET if name == self._asked else self._asked)
        note = f"“{name}” is a demo fleet, so your records go into “{instead}”."
        if note not in self.notes:
            self.notes.append(note)
        return instead

    def place(
        self, spelt: list[str], register: pd.DataFrame | None, joins: Joins | None = None
    ) -> None:
        """Find or create the units `spelt`, and give them the raw `register` rows."""
        joins = joins or Joins()
        wanted = {name: check_name(joins.meant.get(name, name), "transformer") for name in spelt}
        found = self._meant(list(dict.fromkeys(wanted.values())))
        meant = {name: found[joined] for name, joined in wanted.items()}
        self.notes += joins.notes
        for old, name in joins.renamed.items():
            units.rename(self.change, units.get(self.change.connection, old)["id"], old, name)
        names = list(dict.fromkeys(meant.values()))
        stored = find_units(self.change.connection, None, names, schema.transformers.c.keys())
        self.new_units = sorted(set(names) - set(stored["transformer"]))
        ids = dict(zip(stored["transformer"], stored["id"].tolist(), strict=True))
        ids |= zip(self.new_units, self.change.new_ids(len(self.new_units)), strict=True)
        self.ids = {name: ids[meaning] for name, meaning in meant.items()}
        self.names = {unit_id: name for name, unit_id in ids.items()}
        self.fleets = dict(zip(stored["id"].tolist(), stored["fleet"], strict=True))
        incoming, kept = by_hand.without_replaced(
            self.change.connection, self._register_rows(register), stored
        )
        if kept:
            self.notes.append(
                f"The place or status of {kept:,} transformer{'s' * (kept > 1)} was changed by "
                "hand from what this file says, and stays as it was set."
            )
        new = np.arange(len(incoming)) >= len(stored)
        if self.new_units:
            self._create(incoming[new], joins.local_names)
        self.spellings = spellings.rows_for(joins, ids)
        revised = self.writer.revise(incoming[~new], stored.assign(unit_id=stored["id"]))
        self.writer.remember(incoming, incoming["unit_id"].to_numpy(), new)
        self.writer.unit_ids.update([*stored["id"][revised], *incoming["unit_id"][new]])
        if "fleet" in incoming:
            moved = matching.differs(stored["fleet"].to_numpy(), incoming["fleet"][~new].to_numpy())
            self.change.touched.everything |= bool(moved.any())
            self.fleets |= labelled(incoming.set_index("unit_id")["fleet"].dropna())

    def _register_rows(self, register: pd.DataFrame | None) -> pd.DataFrame:
        """A row for each unit, in the order of `names`."""
        every = pd.DataFrame({"unit_id": list(self.names)})
        if register is None:
            return every
        register = register.assign(unit_id=register["transformer"].map(self.ids))
        if "own_fields" in register and register["unit_id"].duplicated().any():
            own = register.groupby("unit_id")["own_fields"]
            register["own_fields"] = own.transform(lambda cells: reduce(own_fields.merged, cells))
        register, overruled = matching.distinct(TRANSFORMERS, register.drop(columns="transformer"))
        if overruled:
            self.notes.append(overruled_note(TRANSFORMERS.label, overruled))
        if "fleet" in register:
            homes = {name: self.home(name) for name in register["fleet"].dropna().unique()}
            register["fleet"] = register["fleet"].map(homes).astype(object)
        return every.merge(register, how="left")

    def _create(self, fresh: pd.DataFrame, local_names: dict[str, str]) -> None:
        fleet = fresh.get("fleet", pd.Series(None, index=fresh.index, dtype=object))
        fresh = fresh.rename(columns={"unit_id": "id"}).assign(
            transformer=self.new_units,
            fleet=fleet.fillna(self.home()) if fleet.isna().any() else fleet,
            revision=self.change.version,
        )
        if local_names:
            plain = fresh["transformer"].map(local_names).astype(object)
            fresh["local_name"] = fresh.get("local_name", plain).fillna(plain)
        rows.insert(self.change.connection, schema.transformers, fresh)
        self.fleets |= zip(fresh["id"].tolist(), fresh["fleet"], strict=True)

    def _meant(self, spelt: list[str]) -> dict[str, str]:
        connection = self.change.connection
        meant = dict(zip(spelt, spelt, strict=True))
        merged = sa.select(schema.spellings.c.name, *schema.transformers.c["transformer", "fleet"])
        merged = merged.where(schema.spellings.c.unit_id == schema.transformers.c.id)
        for name, target, fleet in connection.execute(merged):
            if name in meant and self._kinds[fleet] == self.kind:
                meant[name] = target
                self.notes.append(f"“{name}” was merged into “{target}”, so its records go there.")
        for unit_id, name, fleet in find_units(connection, None, spelt).itertuples(index=False):
            if self.kind == "user" and self._kinds[fleet] != "user":
                other = units.demo_name(connection, name, meant)
                units.rename(self.change, unit_id, name, other)
                self.notes.append(f"The demo's “{name}” is now “{other}”, apart from yours.")
            elif self.kind != "user" and self._kinds[fleet] != self.kind:
                meant[name] = f"{name} (demo)"
        return meant


def overruled_note(label: str, count: int) -> str:
    rows_differ = "1 row differs" if count == 1 else f"{count:,} rows differ"
    return f"{label}: {rows_differ} from a later row for the same record; the later one counts."
