"""The wall's overview: every unit of a small fleet, and a large one by site."""

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import WORST_FIRST, Verdict
from components.blocks import tone
from components.figures.style import VERDICT_SIGNS

QUIET = {"tone": "is-quiet", "sign": "?", "label": "Monitor quiet"}
SILENT = {
    "tone": tone(Verdict.NO_DATA),
    "sign": VERDICT_SIGNS[Verdict.NO_DATA],
    "label": "Long silent",
}

_UNITS_A_SLIDE = 30
_SITES_A_SLIDE = 12
_NAMES_A_SITE = 3
_MOST_SLIDES = 4
_FEWEST_SITES = 3
# A quiet monitor ranks between Normal and Watch.
_QUIET_RANK = Verdict.NORMAL + 0.5
_ACCEPTED_RANK = Verdict.NORMAL + 0.25

Slide = dict[str, Any]


def look(level: int, provisional: bool = False) -> dict[str, Any]:
    """A verdict as colour, shape and word."""
    verdict = Verdict(level)
    label = verdict.label + " · provisional" * bool(provisional)
    return {"tone": tone(level), "sign": VERDICT_SIGNS[verdict], "label": label}


def overview_slides(units: pd.DataFrame) -> list[Slide]:
    """`units` are an assessment's rows in service, worst first, with `quiet_since`."""
    if units.empty:
        return [{"type": "message", "text": "No transformers yet. Import data in the dashboard."}]
    quiet = units["quiet_since"].notna()
    units = units.reindex(
        columns=["level", "site", "provisional", "silent", "accepted"], fill_value=False
    ).assign(quiet=quiet, urgency=np.maximum(units["level"], quiet * _QUIET_RANK))
    if len(units) <= _UNITS_A_SLIDE:
        # By name, so that each unit keeps its place on the wall.
        units = units.loc[sorted(units.index, key=_natural)]
        return [_slide("units", [_unit_tile(row) for row in units.itertuples()])]
    # An accepted unit keeps its verdict, and is named after all that nobody has accepted.
    known = units["accepted"] & ~units["silent"] & ~quiet
    units = units.assign(place=units["urgency"].mask(known, _ACCEPTED_RANK))
    units = units.sort_values("place", ascending=False, kind="stable")
    return _by_site(units) if units["site"].nunique() >= _FEWEST_SITES else _abnormal_units(units)


def _abnormal_units(units: pd.DataFrame) -> list[Slide]:
    named = units[units["urgency"] > Verdict.NORMAL].head(_UNITS_A_SLIDE * _MOST_SLIDES)
    if named.empty:
        return [{"type": "message", "text": f"{_calm(units)}: {_tally(units)}"}]
    rest = units.iloc[len(named) :]
    note = f"Not named: {_tally(rest)}" if len(rest) else ""
    return _slides("units", [_unit_tile(row) for row in named.itertuples()], _UNITS_A_SLIDE, note)


def _by_site(units: pd.DataFrame) -> list[Slide]:
    site = units["site"].fillna("No site given")
    names = site.unique()
    if len(names) <= _SITES_A_SLIDE:
        names = sorted(names, key=_natural)
    else:
        names = site[units["urgency"] > Verdict.NORMAL].unique()[: _SITES_A_SLIDE * _MOST_SLIDES]
    rest = ~site.isin(names)
    others = f"{wording.count(site[rest].nunique(), 'site')}: {_tally(units[rest])}"
    if rest.all():
        return [{"type": "message", "text": f"{_calm(units)} at {others}"}]
    tiles = [_site_tile(name, units[site == name]) for name in names]
    return _slides("sites", tiles, _SITES_A_SLIDE, f"Another {others}" if rest.any() else "")


def _calm(units: pd.DataFrame) -> str:
    """With no unit known to be Normal, there is no all-clear to give."""
    known = ((units["level"] == Verdict.NORMAL) & ~units["silent"]).any()
    return "Nothing abnormal" if known else "No current verdict"


def _unit_tile(unit: Any) -> dict[str, Any]:
    tile = look(unit.level, unit.provisional) | {"name": unit.Index}
    if unit.silent:
        return tile | SILENT
    if unit.accepted:
        tile["label"] += " · accepted"
    if unit.quiet and unit.level < Verdict.WATCH:
        return tile | QUIET
    return tile | {"label": f"{tile['label']} · quiet"} if unit.quiet else tile


def _site_tile(name: str, units: pd.DataFrame) -> dict[str, Any]:
    abnormal = units[units["urgency"] > Verdict.NORMAL]
    named = [_unit_tile(row) for row in abnormal.head(_NAMES_A_SITE).itertuples()]
    for tile in named:
        tile["name"] = tile["name"].removeprefix(f"{name} ") or tile["name"]
    rest = units.iloc[len(named) :]
    unnamed = len(abnormal) - len(named)
    return {
        "name": name,
        "tone": named[0]["tone"] if named else tone(units["level"].max()),
        "units": named,
        "rest": f"and {unnamed:,} more abnormal" if unnamed else _tally(rest),
    }


def _tally(units: pd.DataFrame) -> str:
    """Such as "2 Watch · 1 quiet · 40 Normal". A unit whose monitor is quiet is never Normal."""
    quiet = units["urgency"] == _QUIET_RANK
    urgency = units["urgency"][~units["silent"]]
    counts = [(int((urgency == level).sum()), level.label) for level in WORST_FIRST]
    counts.append((int((units["silent"] & ~quiet).sum()), "long silent"))
    counts.insert(WORST_FIRST.index(Verdict.NORMAL), (int(quiet.sum()), "quiet"))
    return " · ".join(f"{count:,} {label}" for count, label in counts if count)


def _natural(name: str) -> str:
    """A sort key that puts T2 before T10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())


def _slides(kind: str, tiles: list[dict[str, Any]], size: int, note: str) -> list[Slide]:
    return [_slide(kind, tiles[at : at + size], note) for at in range(0, len(tiles), size)]


def _slide(kind: str, tiles: list[dict[str, Any]], note: str = "") -> Slide:
    rows = min(3, math.ceil(len(tiles) / 3)) if kind == "sites" else math.isqrt(len(tiles))
    rows = max(rows, 2)
    columns = max(math.ceil(len(tiles) / rows), 2)
    return {"type": kind, "tiles": tiles, "note": note, "rows": rows, "columns": columns}
