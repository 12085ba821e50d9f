"""Reading a DataFrame in ways that the type checker can follow.

pandas-stubs cannot know that our labels are unique, that our columns are named by text or what a
column holds, so it answers with a union of all that is possible. These say what we know.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Row = Mapping[str, Any] | pd.Series


def row_at(frame: pd.DataFrame, label: Hashable) -> pd.Series:
    """The row of a frame whose labels are unique."""
    return cast("pd.Series", frame.loc[cast("str", label)])


def cell_at(frame: pd.DataFrame, label: Hashable, column: Hashable) -> Any:
    return frame.at[label, column]


def named_rows(frame: pd.DataFrame) -> Iterator[Any]:
    """Each row, with its cells as attributes and its label as `Index`."""
    return frame.itertuples()


def row_dicts(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return cast("list[dict[str, Any]]", frame.to_dict("records"))


def dicts_by_label(frame: pd.DataFrame) -> dict[Any, dict[str, Any]]:
    return cast("dict[Any, dict[str, Any]]", frame.to_dict("index"))


def labelled(values: pd.Series) -> Iterable[tuple[Any, Any]]:
    return values.items()


def places_in(index: pd.Index, labels: pd.Series | pd.Index | list[str]) -> NDArray[np.intp]:
    """Where each label stands in `index`; -1 if nowhere."""
    return index.get_indexer(cast("pd.Index", labels))


def counted_in(spans: pd.Series, unit: pd.Timedelta) -> pd.Series:
    """Spans of time as numbers of `unit`."""
    return cast("pd.Series[pd.Timedelta]", spans) / unit


def objects_or_none(values: pd.Series) -> NDArray[np.object_]:
    """A copy as Python objects, with None for what is missing."""
    return values.to_numpy(dtype=object, na_value=cast("Any", None), copy=True)
