"""Register rows: from a register file, or from the nameplate columns beside samples."""

import re
from functools import reduce

import pandas as pd

from analytics.records import own_fields
from analytics.records.delivery import Batch
from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.labels import read_text
from analytics.records.readers.meaning.which_column import Group, Source, assign
from analytics.records.readers.notation.words import shorten, tidy
from analytics.records.readers.part import IGNORE, Field, Part, Use, counted
from analytics.records.tables import TAP_COMPARTMENTS, TRANSFORMERS

OWN = TRANSFORMERS["own_fields"]
_OF_TAP_CHANGER = ("tap_changer", "tap_changer_year", "taps_per_day")
_KINDS_OF_DATA = {"user", "simulated", "published"}
_GUARDED = re.compile(r"^'(?='*[=+\-@])")


def assign_register(fields: list[Field], part: Part, from_text_file: bool) -> list[Group]:
    """As `assign`. The columns that we do not know are kept as the user's own fields."""
    # Only an export with our latest columns can hold own fields.
    exported = part.is_export and any(field.header == "local_name" for field in fields)
    given = {field.header for field in fields if _is_own(field, part, exported)}
    groups = assign([field for field in fields if field.header not in given], part)
    uses = {f.header: Use(f.header, shorten("".join(f.cells.sample()[:1]), 24)) for f in fields}
    part.uses = uses | part.uses
    own = [field for field in fields if _is_kept(field, part)]
    if not own:
        return groups
    rows: list[dict[str, str]] = [{} for _ in own[0].lines]
    for field in own:
        heading = tidy(_GUARDED.sub("", field.header) if from_text_file else field.header)
        texts = read_text(Source(field, TRANSFORMERS["remarks"], 0), part, from_text_file)
        for row, text in zip(rows, texts.tolist(), strict=True):
            row |= own_fields.unpack(text) if heading == OWN.name else {heading: text}
        part.uses[field.header].target, part.uses[field.header].remark = OWN.name, ""
    cells = Cells.of([own_fields.pack(row) or "" for row in rows])
    packed = Source(Field(own[0].header, OWN.name, cells, own[0].lines), OWN, 0)
    for group in groups:
        group.sources[OWN.name] = [packed]
    return groups


def _is_own(field: Field, part: Part, exported: bool) -> bool:
    """In an export, an own field headed "Voltage" must not be taken for ours."""
    if answer := part.answers.get(f"column:{field.header}"):
        return answer == OWN.name
    ours = field.header in TRANSFORMERS.names or field.target
    return field.header == OWN.name or (exported and not ours)


def _is_kept(field: Field, part: Part) -> bool:
    texts = field.cells.sample()
    if part.uses[field.header].target or field.target or not texts:
        return False
    if answer := part.answers.get(f"column:{field.header}"):
        return answer != IGNORE
    numbers_the_rows = len(texts) > 2 and all(
        field.cells[row] == str(row + 1) for row in range(len(field.cells))
    )
    marks_the_demo = field.header == "data" and set(texts) <= _KINDS_OF_DATA
    return not (marks_the_demo or (numbers_the_rows and not part.is_export))


def register_rows(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """An equipment list also holds tap changers and breakers, often under the same number."""
    if "compartment" in rows:
        rows = _with_tap_changers_kind(rows)
        other = rows.pop("compartment") != "main"
        if count := int(other.sum()):
            part.skipped += count
            part.warn(f"{counted(count, 'row')} skipped: tap changers or other equipment.")
        rows = rows[~other]
    repeated = rows["transformer"][rows["transformer"].duplicated()].unique()
    if len(repeated):
        part.warn(f"Listed more than once; the last value stands: {shorten(', '.join(repeated))}.")
        if "own_fields" in rows:
            own = rows.groupby("transformer")["own_fields"]
            rows = rows.assign(own_fields=own.transform(lambda c: reduce(own_fields.merged, c)))
        rows = rows.groupby("transformer", sort=False, as_index=False).last()
    return rows


def _with_tap_changers_kind(rows: pd.DataFrame) -> pd.DataFrame:
    """The kind that stands in a tap changer's row goes to its transformer's."""
    if "tap_changer" not in rows:
        return rows
    own = rows["tap_changer"].where(rows["compartment"].isin(TAP_COMPARTMENTS))
    kinds = own.groupby(rows["transformer"]).transform("last")
    return rows.assign(tap_changer=rows["tap_changer"].fillna(kinds))


def nameplates(rows: pd.DataFrame, part: Part) -> list[Batch]:
    """The newest value of each nameplate column, from the rows of the part it describes."""
    columns = [name for name in TRANSFORMERS.names[1:] if name in rows]
    if "compartment" in rows and columns:
        main = rows["compartment"] == "main"
        rows = rows.assign(**{n: rows[n].where(main) for n in columns if n not in _OF_TAP_CHANGER})
        rows = rows[main | rows["compartment"].isin(TAP_COMPARTMENTS)]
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


def _is_year_sampled(rows: pd.DataFrame) -> bool:
    return bool((rows["year"] == rows["date"].dt.year)[rows["year"].notna()].mean() > 0.9)


def _follows_samples(rows: pd.DataFrame, name: str) -> bool:
    """A "Year" or "kV" beside samples may be the sample's year or its breakdown voltage."""
    if name == "year" and "date" in rows and _is_year_sampled(rows):
        return True
    if name in ("site", "serial", "region", "local_name"):
        return False
    values = rows.groupby("transformer")[name].agg(["nunique", "count"])
    several = values[values["count"] > 1]
    return bool(len(several)) and bool((several["nunique"] > 1).mean() > 0.5)
