"""A DataFrame comes in as a file would, so that one reader judges every header and value."""

import contextlib
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.intake import csv_bytes
from analytics.fleet.intake.importing import NeedsAnswerError, Question

Data: TypeAlias = pd.DataFrame | str | os.PathLike[str]
Answers = Mapping[str, str] | None

_FRAME = "DataFrame"
_MOST_LISTED = 5
_HEADER_LINES = 2  # A frame's row 0 is line 2 of its text.


def as_file(data: Data, number: int = 1) -> tuple[str, bytes]:
    if not isinstance(data, pd.DataFrame):
        return Path(data).name, Path(data).read_bytes()
    named = [name for name in data.index.names if name is not None and name not in data]
    rows = data.reset_index(named) if named else data
    if isinstance(rows.index, pd.DatetimeIndex) and "date" not in rows:
        rows = rows.reset_index(names="date")
    # The bounds that it lists, such as <5, are in the numbers already.
    rows = rows.drop(columns="qualifiers", errors="ignore")
    return _FRAME if number == 1 else f"{_FRAME} {number}", csv_bytes(rows)


def with_known(answers: Answers, tables: Iterable[Data]) -> dict[str, str]:
    """Numbers that pandas holds as numbers are written with a decimal point."""
    numeric = all(
        isinstance(rows, pd.DataFrame) and rows.select_dtypes(np.floating).notna().any(axis=None)
        for rows in tables
    )
    return {**({"decimal": "point"} if numeric else {}), **(answers or {})}


def report(refused: pd.DataFrame, notes: Iterable[str]) -> None:
    """An impossible value in a DataFrame is an error; in a file it is left out, with a warning."""
    ours = refused["file"].astype("str").str.startswith(_FRAME)
    if ours.any():
        raise ValueError(_listed(refused[ours].assign(row=refused["row"] - _HEADER_LINES)))
    for text in [*notes, *([f"Left out: {_listed(refused)}"] if len(refused) else [])]:
        warnings.warn(text, stacklevel=4)


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except NeedsAnswerError as error:
        raise ValueError(" ".join(map(_with_how, error.questions))) from None
    except UserError as error:
        raise ValueError(str(error)) from None


def _with_how(question: Question) -> str:
    choices = " or ".join(map(repr, question.choices)) or "'…'"
    return f"{question.in_full} Give answers={{{question.key!r}: {choices}}}."


def _listed(refused: pd.DataFrame) -> str:
    said = [
        f"{row['file']}, row {row['row']}"
        + (f", column “{row['column']}”" if row["column"] else "")
        + (f", “{row['value']}”" if row["value"] else "")
        + f": {row['cause']}."
        for row in refused.head(_MOST_LISTED).to_dict("records")
    ]
    more = len(refused) - _MOST_LISTED
    return " ".join(said) + (f" And {more:,} more." if more > 0 else "")
