"""Decide which incoming rows are new and which are stored already. Works on raw frames."""

import json
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.frames import dicts_by_label
from analytics.records.columns import Table
from analytics.records.tables import TABLES, TAP_COMPARTMENTS

Places = NDArray[np.intp]
Mask = NDArray[np.bool_]

REPEATABLE = tuple(name for name, table in TABLES.items() if table.repeatable)
"""Tables in which two different records may share a key, such as two samples of one day."""
_MOST_COMPARED = 100
"""Among more rows of one key than this, only equal rows count as the same record."""


def key_of(table: Table) -> list[str]:
    return ["unit_id" if name == "transformer" else name for name in table.key]


def differs(old: NDArray[Any], new: NDArray[Any]) -> Mask:
    """Where both have a value and the values differ by more than a unit conversion's rounding."""
    both = np.asarray(pd.notna(old) & pd.notna(new))
    numbers = old.dtype.kind == "f" and new.dtype.kind == "f"
    same = np.isclose(old, new, rtol=1e-12, atol=0) if numbers else old == new
    return np.asarray(both & ~same, dtype=bool)


def distinct(table: Table, rows: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """One row for each record, and how many rows a later one with the same key contradicted."""
    key = key_of(table)
    if not key or not (repeated := rows.duplicated(key, keep=False)).any():
        return rows, 0
    twins = rows[repeated].drop_duplicates(keep="first" if table.name in REPEATABLE else "last")
    groups = _codes(twins[key])
    if table.name in REPEATABLE:
        joined, overruled = _join_halves(twins, groups), 0
    else:
        joined = twins.groupby(groups).transform("last")
        lost = [differs(twins[name].to_numpy(), joined[name].to_numpy()) for name in twins]
        joined, overruled = joined[~pd.Index(groups).duplicated()], int(np.any(lost, 0).sum())
    return pd.concat([rows[~repeated], joined.astype(rows.dtypes)]).sort_index(), overruled


def match(table: Table, incoming: pd.DataFrame, stored: pd.DataFrame) -> Places:
    """For each incoming row the position of its stored row, or -1. None is used twice."""
    places = np.full(len(incoming), -1, dtype=np.intp)
    if stored.empty:
        return places
    key = key_of(table)
    if table.name in REPEATABLE or not key:
        _match_equal(places, incoming, stored, list(incoming.columns))
    if table.name in REPEATABLE:
        _match_nearest(places, table, incoming, stored)
    elif key:
        _match_equal(places, incoming, stored, key)
    return places


def merged_qualifiers(old: str | None, new: str | None, changed: list[str]) -> str | None:
    """A "<5" stays with its value: it goes when the value is replaced, and not otherwise."""
    before = json.loads(old or "{}")
    after = {name: text for name, text in before.items() if name not in changed}
    after |= json.loads(new or "{}")
    if after == before:
        return old
    return json.dumps(after, ensure_ascii=False) if after else None


def _codes(rows: pd.DataFrame) -> Places:
    """One number for each distinct row; missing equals missing."""
    codes = np.zeros(len(rows), dtype=np.intp)
    for name in rows:
        column, values = pd.factorize(rows[name].to_numpy())
        codes = pd.factorize(codes * (len(values) + 1) + column + 1)[0]
    return codes


def _shared_codes(one: pd.DataFrame, other: pd.DataFrame) -> list[Places]:
    return np.split(_codes(pd.concat([one, other], ignore_index=True)), [len(one)])


def _match_equal(
    places: Places, incoming: pd.DataFrame, stored: pd.DataFrame, names: list[str]
) -> None:
    """Pair the nth of equal incoming rows with the nth of the stored ones."""
    size = len(incoming) + len(stored)
    new, old = (
        pd.Series(codes).groupby(codes).cumcount().to_numpy() * size + codes
        for codes in _shared_codes(incoming[names], stored[names])
    )
    places[:] = pd.Index(old).get_indexer(new)


def _match_nearest(
    places: Places, table: Table, incoming: pd.DataFrame, stored: pd.DataFrame
) -> None:
    """Pair the remaining rows of one key, those that agree best first."""
    if (places >= 0).all():
        return
    key = key_of(table)
    new_codes, old_codes = _shared_codes(_broadly(incoming[key]), _broadly(stored[key]))
    new = pd.DataFrame({"code": new_codes, "new": range(len(incoming))})[places < 0]
    old = pd.DataFrame({"code": old_codes, "old": range(len(stored))}).drop(places[places >= 0])
    pairs = new.merge(old[old.groupby("code")["old"].transform("size") <= _MOST_COMPARED])
    if pairs.empty:
        return
    ours, theirs = incoming.take(pairs["new"].to_numpy()), stored.take(pairs["old"].to_numpy())
    pairs = pairs.assign(**_compare(table, ours, theirs))
    pairs = pairs[pairs["possible"]].sort_values(["unnumbered", "differing", "unlike"])
    taken = set()
    for row, place in zip(pairs["new"].tolist(), pairs["old"].tolist(), strict=True):
        if places[row] < 0 and place not in taken:
            places[row] = place
            taken.add(place)


def _broadly(keys: pd.DataFrame) -> pd.DataFrame:
    """A diverter's sample may be stored as the tap changer's, as earlier formats did."""
    if "compartment" not in keys:
        return keys
    places = keys["compartment"]
    return keys.assign(compartment=places.mask(places.isin(TAP_COMPARTMENTS), "ltc"))


def _elsewhere(new: pd.DataFrame, old: pd.DataFrame, same_values: Mask) -> Mask:
    """Whether samples are of two compartments. Equal values join a vague one to a named one."""
    apart = np.zeros(len(new), dtype=bool)
    for name, vague in (("compartment", "ltc"), ("compartment_label", "")):
        if name in old:
            ours, theirs = (
                rows.reindex(columns=[name])[name].astype(object).fillna("").to_numpy()
                for rows in (new, old)
            )
            apart |= (ours != theirs) & ~(same_values & ((ours == vague) | (theirs == vague)))
    return apart


def _compare(table: Table, new: pd.DataFrame, old: pd.DataFrame) -> dict[str, NDArray[Any]]:
    """Two oil samples of one day differ in their numbers or in most values; a correction in few."""
    shared, differing = np.zeros((2, len(new)), dtype=int)
    for name in new.columns.intersection(list(table.names)).difference(list(table.key)):
        if table[name].kind == "number":
            shared += new[name].notna().to_numpy() & old[name].notna().to_numpy()
            differing += differs(old[name].to_numpy(), new[name].to_numpy())
    same_number = other_number = np.zeros(len(new), dtype=bool)
    if "sample_id" in new:
        ours, theirs = new["sample_id"].to_numpy(), old["sample_id"].to_numpy()
        other_number = differs(theirs, ours)
        same_number = pd.notna(ours) & (ours == theirs)
    elsewhere = _elsewhere(new, old, (differing == 0) & (shared > 0))
    correction = (2 * differing <= shared) | (table.name != "oil")
    return {
        "possible": (same_number | (correction & ~other_number)) & ~elsewhere,
        "unnumbered": ~same_number,
        "differing": differing,
        "unlike": differing - shared,
    }


def _join_halves(twins: pd.DataFrame, groups: Places) -> pd.DataFrame:
    """Join rows of one key that do not contradict each other, such as gases and oil tests."""
    patterns = pd.Series(_codes(twins.notna())).groupby(groups)
    differ = (patterns.transform("nunique") > 1) & (patterns.transform("size") <= _MOST_COMPARED)
    mixed = differ.to_numpy()
    records: dict[int, list[dict[str, Any]]] = {}
    by_label = dicts_by_label(twins[mixed]).items()
    for group, (label, row) in zip(groups[mixed], by_label, strict=True):
        cells = {name: value for name, value in row.items() if pd.notna(value)}
        known = records.setdefault(group, [])
        other = next((record for record in known if _agree(record, cells)), None)
        if other is None:
            known.append(cells | {"label": label})
        else:
            typed = merged_qualifiers(other.get("qualifiers"), cells.get("qualifiers"), [])
            said = dict.fromkeys(filter(None, (r.get("sample_remarks") for r in (other, cells))))
            other |= cells | {"qualifiers": typed}
            other |= {"sample_remarks": "; ".join(said)} if said else {}
    joined = [record for known in records.values() for record in known]
    halves = pd.DataFrame(joined, columns=["label", *twins.columns], dtype=object)
    return pd.concat([twins[~mixed], halves.set_index("label")]) if joined else twins


def _agree(one: dict[str, Any], other: dict[str, Any]) -> bool:
    both = one.keys() & other.keys() - {"qualifiers", "sample_remarks"}
    one_place = one.get("compartment_label") == other.get("compartment_label")
    return one_place and all(one[name] == other[name] for name in both)
