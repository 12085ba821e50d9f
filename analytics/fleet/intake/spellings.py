"""Names in a register that are likely two spellings of one transformer."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.frames import Row, dicts_by_label

_TELLING = ["serial", "year", "mva", "kv"]
_MEANS_TRANSFORMER = {"t", "tr", "tx", "trf", "trafo", "xfmr", "transformer", "no", "nr"}
_SHORTEST_MISTYPED = 5
_LARGEST_GROUP = 4  # more names than this that look alike are a naming scheme
_REASONS = (
    "The same serial number",
    "The names differ only in case, spacing, punctuation or leading zeros",
    "The names differ only in word order or the word for transformer",
    "One letter differs",
)


def likely_pairs(view: FleetView) -> pd.DataFrame:
    """`first`, `second` and the `reason`, surest first. Unlike nameplates rule a pair out."""
    return view.memo("likely spellings", lambda: _likely_pairs(view.register))


def disagreements(first: Row, second: Row) -> list[str]:
    """The nameplate columns that say that two register rows are different transformers."""
    both = [name for name in _TELLING if pd.notna(first[name]) and pd.notna(second[name])]
    return [name for name in both if _tokens(str(first[name])) != _tokens(str(second[name]))]


def loose_forms(name: str) -> frozenset[str]:
    """Two names share a form if only case, spaces, punctuation or leading zeros tell them apart.

    Numbers keep their bounds, so that 1-12 is not 11-2; "123 456" may be 123456, though.
    """
    name = re.sub(r"^(\d+)\.0$", r"\1", name)  # a number that a spreadsheet has been at
    forms = (" ".join(_tokens(text)) for text in {name, "".join(name.split())})
    return frozenset(re.sub(r"(?<!\d) | (?!\d)", "", form) for form in forms if form)


def _likely_pairs(register: pd.DataFrame) -> pd.DataFrame:
    groups: dict[tuple[int, object], list[str]] = defaultdict(list)
    for name, serial in zip(register.index.tolist(), register["serial"].tolist(), strict=True):
        for key in set(_keys(name, serial)):
            groups[key].append(name)
    alike = [(key[0], names) for key, names in groups.items() if 1 < len(names) <= _LARGEST_GROUP]
    found: dict[tuple[str, str], str] = {}
    for strength, names in sorted(alike):
        for pair in combinations(names, 2):
            found.setdefault(pair, _REASONS[strength])
    plates = dicts_by_label(register[_TELLING]) if found else {}
    rows = [
        (first, second, reason)
        for (first, second), reason in found.items()
        if not disagreements(plates[first], plates[second])
    ]
    return pd.DataFrame(rows, columns=["first", "second", "reason"])


def _keys(name: str, serial: object) -> Iterator[tuple[int, object]]:
    """Names that share a key are alike. Numbers must always agree: T1 and T2 are sisters."""
    if isinstance(serial, str) and re.search("[1-9]", serial):
        yield from ((0, form) for form in loose_forms(serial))
    tokens = _tokens(name)
    yield from ((1, form) for form in loose_forms(name))
    numbers = tuple(token for token in tokens if token.isdigit())
    words = [token for token in tokens if not token.isdigit()]
    # After the last number, a lone "T" is more likely a phase, as in R, S and T.
    phase = tokens[-1:] == ("t",)
    words = sorted(word for word in words if word not in _MEANS_TRANSFORMER)
    yield 2, (numbers, phase, *words)
    for place, word in enumerate(words):
        if len(word) >= _SHORTEST_MISTYPED:
            others = (numbers, phase, *words[:place], *words[place + 1 :])
            # The last letter is spared: it often tells sisters apart, as in "BankA" and "BankB".
            for variant in (word, *(word[:n] + word[n + 1 :] for n in range(1, len(word) - 1))):
                yield 3, (others, variant)


def _tokens(text: str) -> tuple[str, ...]:
    folded = unicodedata.normalize("NFKD", text.casefold())
    plain = folded if folded.isascii() else re.sub("[\u0300-\u036f]", "", folded)
    return tuple(token.lstrip("0") or "0" for token in re.findall(r"\d+|[^\W\d_]+", plain))
