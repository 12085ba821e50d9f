"""The register as people read and search it: by the names, places and words that they use."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.frames import Row
from analytics.records.own_fields import spread, unpack

__all__ = ["found_in", "matching", "name_on_site", "spread", "unpack"]

_SEARCHED = ("local_name", "serial", "site", "region", "remarks")


def matching(view: FleetView, typed: str, also: pd.Series | None = None) -> pd.Series:
    """By transformer, whether each word typed is in its register entry, or all in `also`."""
    texts = view.memo("register texts", lambda: _texts(view.register))
    found = pd.Series(True, texts.index)
    for word in typed.casefold().split():
        found &= texts.str.contains(word, regex=False)
    if also is not None:
        found |= also.reindex(texts.index).str.contains(typed, case=False, regex=False, na=False)
    return found


def found_in(row: Row, typed: str) -> str:
    """The remarks and own fields that hold a word typed, such as "Cost centre: 4711"."""
    fields = {"Serial number": row["serial"], "Remarks": row["remarks"]} | unpack(row["own_fields"])
    words = typed.casefold().split()
    return "; ".join(
        f"{label}: {text}"
        for label, text in fields.items()
        if isinstance(text, str) and any(word in text.casefold() for word in words)
    )


def name_on_site(unit: str, local_name: object) -> str:
    """The name used on site, or "" where it says no more than "T1" or "T1 (South)" does."""
    if not isinstance(local_name, str) or f"{unit} (".startswith(f"{local_name} ("):
        return ""
    return local_name


def _texts(register: pd.DataFrame) -> pd.Series:
    own = [" ".join(unpack(cell).values()) for cell in register["own_fields"].tolist()]
    columns = (register[name].fillna("").tolist() for name in _SEARCHED)
    rows = zip(register.index.tolist(), *columns, own, strict=True)
    return pd.Series([" ".join(row).casefold() for row in rows], register.index, "str")
