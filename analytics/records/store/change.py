"""One change of the store: its version, its lines in the log, and what it touched."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field

import sqlalchemy as sa

from analytics.records.store import schema
from analytics.records.store.database import utc_now

_VERSIONS_KEPT = 1000
_MOST_UNITS_LISTED = 2000


@dataclass
class Changes:
    """What changed up to `version`, so that a process reads again only that.

    `units` maps a table, or "document:<kind>", to the transformers touched; an empty set stands
    for something fleet-wide. With `everything`, nothing read earlier can be trusted.
    """

    version: int
    units: dict[str, set[str]] = field(default_factory=dict)
    fleets: set[str] = field(default_factory=set)
    everything: bool = False

    def touch(self, subject: str, units: Iterable[str], fleets: Iterable[str]) -> None:
        named = set(units)
        if named and self.units.get(subject) != set():
            self.units.setdefault(subject, set()).update(named)
        else:
            self.units[subject] = set()
        self.fleets.update(fleet for fleet in fleets if fleet)


class Change:
    """Made inside a write transaction; `finish` makes it the store's next version."""

    def __init__(self, connection: sa.Connection, who: str) -> None:
        self.connection = connection
        self.who = who
        before, next_id = connection.execute(sa.select(schema.state)).one()
        self.version: int = before + 1
        self.touched = Changes(self.version)
        self._next_id: int = next_id

    def new_ids(self, count: int) -> range:
        self._next_id += count
        return range(self._next_id - count, self._next_id)

    def log(self, action: str, detail: str, transformer: str | None = None) -> None:
        write_log(self.connection, self.who, action, detail, transformer)

    def finish(self) -> None:
        touched, versions = self.touched, schema.versions
        many = any(len(units) > _MOST_UNITS_LISTED for units in touched.units.values())
        body = {
            "everything": touched.everything or many,
            "fleets": sorted(touched.fleets),
            "units": {} if many else {name: sorted(units) for name, units in touched.units.items()},
        }
        execute = self.connection.execute
        execute(schema.state.update().values(version=self.version, next_id=self._next_id))
        execute(versions.insert().values(version=self.version, touched=json.dumps(body)))
        execute(versions.delete().where(versions.c.version <= self.version - _VERSIONS_KEPT))


def write_log(
    connection: sa.Connection, who: str, action: str, detail: str, transformer: str | None = None
) -> None:
    line = {"who": who, "action": action, "transformer": transformer, "detail": detail}
    connection.execute(schema.log.insert(), {"at": utc_now(), **line})


def current_version(connection: sa.Connection) -> int:
    return int(connection.exec_driver_sql("SELECT version FROM state").scalar_one())


def changes_since(connection: sa.Connection, version: int) -> Changes:
    changes = Changes(current_version(connection))
    query = sa.select(schema.versions.c.touched).where(schema.versions.c.version > version)
    bodies = [json.loads(text) for text in connection.scalars(query)]
    changes.everything = len(bodies) != changes.version - version
    for body in bodies:
        changes.everything |= body["everything"]
        changes.fleets.update(body["fleets"])
        for subject, units in body["units"].items():
            changes.touch(subject, units, ())
    return changes
