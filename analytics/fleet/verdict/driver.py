"""What drives a unit's verdict: its leading reason in a few words, and the readings behind it."""

import re
from dataclasses import dataclass

import pandas as pd

from analytics.fleet.core import oil
from analytics.fleet.core.snapshot import unit_spans
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Source, Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.frames import Row
from analytics.records.tables import TABLES

_LAST_RESULTS, _LAST_DAYS = 12, 180
_ASIDES = re.compile(r" \([^()]*\)| on \d{1,2} \w{3} \d{4}(?=:)")


@dataclass(frozen=True)
class Driver:
    """The latest `values` of one quantity, by date."""

    label: str
    unit: str
    values: pd.Series


def leading_words(row: Row) -> str:
    """Of a row of the assessment, the first clause of its reasons, without asides."""
    first = re.split(r"; |\. ", _ASIDES.sub("", row["reasons"]), maxsplit=1)[0]
    return first.removesuffix(".")


def driver_of(view: FleetView, row: Row) -> Driver | None:
    """The quantity that a unit's reasons name first; with no finding, its foremost gas.

    `row` is of the assessment, with its `transformer`. None where there is no such reading.
    """
    unit, source = row["transformer"], sources().get(row["kind"])
    if source is None or row["gas_level"] == row["level"] > Verdict.NORMAL:
        if pd.isna(gas := row["gas_foremost"]):
            return None
        if row["gas_source"] == "monitor":
            days = view.monitor_days()
            return _driver("oil", gas, days[days["transformer"] == unit], _LAST_DAYS)
        return _driver("oil", gas, _of_unit(view.oil(), unit), _LAST_RESULTS)
    if source.results and source.results.trends:
        for trend in source.results.trends(view.only([unit]))[:1]:
            values = trend.lines[trend.leading].groupby(level=0).last()
            return Driver(trend.label, trend.unit, values.iloc[-_LAST_RESULTS:])
        return None
    table, rows = _rows(view, source, unit)
    declared = source.results.plotted if source.results else ()
    measured = [name for name in declared or TABLES[table].measured if rows[name].notna().any()]
    said = row["reasons"].casefold()
    # A DP is seldom measured: where it is named and absent, it was worked out from furan.
    said = said if "dp" in measured else said.replace("dp ", "furan ")
    places = {name: _named_at(said, name, TABLES[table][name].label) for name in measured}
    named = sorted((place, name) for name, place in places.items() if place is not None)
    name = named[0][1] if named else next(iter(measured if source.results else ()), None)
    return None if name is None else _driver(table, name, rows, _LAST_RESULTS)


def _rows(view: FleetView, source: Source, unit: str) -> tuple[str, pd.DataFrame]:
    if source.results:
        return source.results.table, source.results.of(view.only([unit]))
    table = source.reads[0]
    rows = _of_unit(view.readings(table), unit)
    return table, oil.usable(rows, "main") if table == "oil" else rows


def _of_unit(rows: pd.DataFrame, unit: str) -> pd.DataFrame:
    return rows.iloc[slice(*unit_spans(rows, [unit])[0])]


def _named_at(said: str, *names: str) -> int | None:
    words = "|".join(re.escape(name.casefold().partition(" (")[0]) for name in names)
    found = re.search(rf"\b({words})\b", said)
    return found.start() if found else None


def _driver(table: str, name: str, rows: pd.DataFrame, most: int) -> Driver | None:
    """Where a day has several results, such as one for each bushing, the highest stands."""
    values = pd.Series(rows[name].to_numpy(dtype=float), rows["date"].to_numpy()).dropna()
    if not values.index.is_unique:
        values = values.groupby(level=0).max()
    column = TABLES[table][name]
    return Driver(column.label, column.unit, values.iloc[-most:]) if len(values) else None
