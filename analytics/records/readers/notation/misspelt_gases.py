"""Gas names that are cut short or misspelt in ways that no list foresees."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from analytics.records.readers.notation.words import squash
from analytics.records.tables import GASES, OIL

_NAMES = {squash(OIL[gas].label): gas for gas in GASES}
_OTHER_CHEMICALS = ("methanol", "ethanol", "methylene", "hydrocarbon", "acetone", "propylene")
# Any of the C2 gases; and a monitor whose one reading is mostly hydrogen.
_IN_DOUBT = {"hydran": "h2", "ethn": "c2h6", "ethne": "c2h6", "ethy": "c2h4"}
_ONE_LETTER_APART = ("ch4", "c2h6", "c2h4")


@lru_cache(maxsize=20_000)
def gas_meant(word: str) -> tuple[str, bool] | None:
    """The gas that a word is close to, and whether that is beyond doubt."""
    if word in _IN_DOUBT:
        return _IN_DOUBT[word], False
    if not (5 <= len(word) <= 16 and word.isalpha()):
        return None
    begun = [
        gas for name, gas in _NAMES.items() if name.startswith(word) or _lacks_vowels(word, name)
    ]
    if begun:
        return (begun[0], True) if len(begun) == 1 else None
    near = [
        n for n in (*_NAMES, *_OTHER_CHEMICALS) if n[0] == word[0] and abs(len(n) - len(word)) < 3
    ]
    likeness = sorted((SequenceMatcher(None, word, name).ratio(), name) for name in near)
    if not likeness or likeness[-1][0] < 0.82 or likeness[-1][1] not in _NAMES:
        return None
    gas = _NAMES[likeness[-1][1]]
    return gas, gas not in _ONE_LETTER_APART and likeness[-1][0] >= 0.87


def _lacks_vowels(word: str, name: str) -> bool:
    """As in HYDRGN and ETHYLN."""
    return bool(re.fullmatch(re.sub("([aeiouy])", r"\1?", name), word))
