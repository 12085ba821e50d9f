"""The user's own register fields: text under headings of their choice, kept as one JSON object."""

import json
from collections.abc import Mapping

import pandas as pd


def unpack(packed: object) -> dict[str, str]:
    """The fields in a cell of the column `own_fields`, which may be missing or plain text."""
    if not isinstance(packed, str) or not packed:
        return {}
    try:
        fields = json.loads(packed).items()
    except (ValueError, AttributeError):
        return {"Own field": packed}
    return {heading: str(text) for heading, text in fields if text is not None}


def pack(fields: Mapping[str, str]) -> str | None:
    """The cell for these fields. Empty ones are left out."""
    filled = {heading: text for heading, text in fields.items() if text}
    return json.dumps(filled, ensure_ascii=False) if filled else None


def merged(old: object, new: object) -> str | None:
    """Fields that `new` lacks keep their text."""
    fields = unpack(old) | unpack(new)
    return old if isinstance(old, str) and fields == unpack(old) else pack(fields)


def in_words(packed: object) -> str:
    return "; ".join(f"{heading}: {text}" for heading, text in unpack(packed).items())


def spread(cells: pd.Series) -> pd.DataFrame:
    """A column of text for each heading, with the index of `cells`."""
    return pd.DataFrame([unpack(cell) for cell in cells], index=cells.index, dtype="str")
