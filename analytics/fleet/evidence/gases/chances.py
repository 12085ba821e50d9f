"""The probabilities of the fault types, for programs and in words."""

from collections.abc import Mapping

import numpy as np

from analytics.fleet.core.wording import percent
from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.diagnosis import fault_chances
from analytics.methods.dga.fault_type import FAULT_TYPES

# Words name types until this much of the probability is told, but no more than a few.
_TOLD, _MOST_NAMED = 0.9, 3
# The runner-up is named in any case, if it has this much.
_RUNNER_UP = 0.01
_STEPS = 10_000


def chances_by_type(levels: Floats, justified: Flags) -> list[dict[str, float] | None]:
    """For each sample, each type's probability to four decimals; None where it has no place."""
    exact = fault_chances(levels, justified)[list(FAULT_TYPES)].to_numpy()
    # Rounding the running total keeps the sum at 1.
    rounded = np.diff((_STEPS * exact.cumsum(axis=1)).round(), prepend=0) / _STEPS
    return [
        dict(zip(FAULT_TYPES, row, strict=True)) if placed else None
        for row, placed in zip(rounded.tolist(), ~np.isnan(exact[:, 0]), strict=True)
    ]


def type_words(chances: Mapping[str, float] | None) -> str:
    """Such as "D2 70 %, D1 25 %"."""
    words: list[str] = []
    told = 0.0
    for name, chance in sorted((chances or {}).items(), key=lambda item: -item[1])[:_MOST_NAMED]:
        if told < _TOLD or (len(words) == 1 and chance >= _RUNNER_UP):
            words.append(f"{name} {percent(chance)}")
        told += chance
    return ", ".join(words)


def likely_words(levels: Floats, justified: Flags) -> list[str]:
    """`type_words` for each sample; "" where no gas calls for a diagnosis."""
    words = [""] * len(levels)
    rows = np.flatnonzero(justified.any(axis=1))
    for row, chances in zip(rows, chances_by_type(levels[rows], justified[rows]), strict=True):
        words[row] = type_words(chances)
    return words
