"""Group texts that differ only in their digits.

A million timestamps come in a handful of shapes. One regular expression on one example tells where
the fields of a shape lie; numpy then cuts them out of all its texts at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.records.readers.cells import Array

_ZERO, _NINE = ord("0"), ord("9")
_MAX_LENGTH = 60
_CHUNK = 100_000
_HASH_WEIGHTS = np.random.default_rng(0).integers(1, 2**63, _MAX_LENGTH, dtype=np.uint64)
_LOOKALIKES = {"\xa0\u2007\u2009\u202f\u3000\t\n\r": " ", "\u2212\u2010\u2011\u2013\u2014": "-"}


@dataclass(frozen=True)
class Shape:
    """`characters` has a row of code points for each text, whose places are in `where`."""

    example: str
    where: Array
    characters: Array

    def integers(self, span: tuple[int, int]) -> Array:
        digits = self.characters[:, span[0] : span[1]].astype(np.int64) - _ZERO
        return np.asarray(digits @ 10 ** np.arange(span[1] - span[0] - 1, -1, -1))

    def floats(self, span: tuple[int, int], decimal: str, dropped: str) -> Array:
        """The number in `span`, with `decimal` as its point and `dropped` marks left out."""
        places = [at for at in range(*span) if self.example[at] not in dropped]
        kept = self.characters[:, places].astype(np.uint8, order="C")
        if decimal:
            kept[kept == ord(decimal)] = ord(".")
        with np.errstate(over="ignore"):
            return kept.view(f"S{len(places)}").ravel().astype(float)


def shapes_of(texts: Array) -> Iterator[Shape]:
    """Texts of one shape also agree on whether their first digit is 0, as in 0,125 and 1,125."""
    for start in range(0, len(texts), _CHUNK):
        characters = _characters(texts[start : start + _CHUNK])
        is_digit = (characters >= _ZERO) & (characters <= _NINE)
        first_digit = characters[np.arange(len(characters)), is_digit.argmax(axis=1)]
        masked = np.where(is_digit, _NINE, characters).astype(np.uint64)
        keys = masked @ _HASH_WEIGHTS[: masked.shape[1]] + (first_digit == _ZERO)
        groups, _ = pd.factorize(keys)
        order = np.argsort(groups, kind="stable")
        for members in np.split(order, np.cumsum(np.bincount(groups))[:-1]):
            example = "".join(map(chr, characters[members[0]])).rstrip("\0")
            yield Shape(example, members + start, characters[members])


def _characters(texts: Array) -> Array:
    lengths = np.strings.str_len(texts)
    width = int(np.clip(lengths.max(), 1, _MAX_LENGTH))
    characters = texts.astype(f"U{width}").view(np.uint32).reshape(len(texts), width)
    characters[lengths > _MAX_LENGTH, -1] = ord("…")
    if characters.max() > 127:
        characters[(characters >= 0xFF01) & (characters <= 0xFF5E)] -= 0xFEE0  # full-width forms
        for lookalikes, plain in _LOOKALIKES.items():
            characters[np.isin(characters, [ord(c) for c in lookalikes])] = ord(plain)
    return characters
