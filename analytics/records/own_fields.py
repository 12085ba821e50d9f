"""The user's own register fields: text under headings of their choice, kept as one JSON object."""

import json
from collections.abc import Mapping

import pandas as pd

from analytics.errors import UserError


def unpack(packed: object) -> dict[str, str]:
    """The fields in a cell of the column `own_fields`, which may be missing."""
    return json.loads(packed) if isinstance(packed, str) and packed else {}


def pack(fields: Mapping[str, str]) -> str | None:
    """The cell for these fields. Empty ones are left out."""
    filled = {heading: text for heading, text in fields.items() if text}
    return json.dumps(filled, ensure_ascii=False) if filled else None


def merged(old: object, new: object) -> str | None:
    """Fields that `new` lacks keep their text."""
    return pack(unpack(old) | unpack(new))


def checked(packed: str) -> str | None:
    """The cell as it is stored, from JSON that a program gave."""
    try:
        fields = json.loads(packed)
    except ValueError:
        fields = None
    if not isinstance(fields, dict) or not all(isinstance(v, str) for v in fields.values()):
        raise UserError('Own fields are a JSON object of texts, such as {"Owner": "Works"}.')
    return pack(fields)


def in_words(packed: object) -> str:
    return "; ".join(f"{heading}: {text}" for heading, text in unpack(packed).items())


def spread(cells: pd.Series) -> pd.DataFrame:
    """A column of text for each heading, with the index of `cells`."""
    return pd.DataFrame([unpack(cell) for cell in cells], index=cells.index, dtype="str")
