"""Register rows: from a register file, or from the nameplate columns beside samples."""

import pandas as pd

from analytics.records.delivery import Batch
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import Part, counted
from analytics.records.tables import TRANSFORMERS


def register_rows(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """An equipment list also holds tap changers and breakers, often under the same number."""
    if "compartment" in rows:
        other = rows.pop("compartment") != "main"
        if count := int(other.sum()):
            part.skipped += count
            part.warn(f"{counted(count, 'row')} skipped: tap changers or other equipment.")
        rows = rows[~other]
    repeated = rows["transformer"][rows["transformer"].duplicated()].unique()
    if len(repeated):
        part.warn(f"Listed more than once; the last value stands: {shorten(', '.join(repeated))}.")
        rows = rows.groupby("transformer", sort=False, as_index=False).last()
    return rows


def nameplates(rows: pd.DataFrame, part: Part) -> list[Batch]:
    """The newest value of each nameplate column, from main-tank rows."""
    columns = [name for name in TRANSFORMERS.names[1:] if name in rows]
    if "compartment" in rows and columns:
        rows = rows[rows["compartment"] == "main"]
    for name in [name for name in columns if _follows_samples(rows, name)]:
        columns.remove(name)
        for use in part.uses.values():
            if use.target == name and part.answers.get(f"column:{use.header}") != name:
                use.target, use.unit, use.remark = "", "", "changes from sample to sample"
            elif use.target == name:
                columns.append(name)
    if not columns:
        return []
    ordered = rows.sort_values("date", kind="stable") if "date" in rows else rows
    latest = ordered.groupby("transformer", sort=False, as_index=False)[columns].last()
    latest = latest.dropna(subset=columns, how="all").reset_index(drop=True)
    return [Batch("transformers", latest)] if len(latest) else []


def _follows_samples(rows: pd.DataFrame, name: str) -> bool:
    """A "Year" or "kV" beside samples may be the sample's year or its breakdown voltage."""
    if name == "year" and "date" in rows and (rows["year"] == rows["date"].dt.year).mean() > 0.9:
        return True
    if name in ("site", "serial"):
        return False
    values = rows.groupby("transformer")[name].agg(["nunique", "count"])
    several = values[values["count"] > 1]
    return bool(len(several)) and bool((several["nunique"] > 1).mean() > 0.5)
