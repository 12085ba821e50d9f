"""Windings, phases and taps as testers name them."""

import re
from functools import lru_cache

from analytics.records.readers.notation.words import fold, tokens

_SIDES = {
    "HV": r"hv|h|high|primary|prim|os|at|ht|alta|вн|高|h\d|1[uvwn]",
    "LV": r"lv|x|l|low|secondary|sec|us|bt|lt|baja|baixa|нн|低|x\d|2[uvwn]",
    "MV": r"mv|mt|ms|iv|сн|中",
    "TV": r"tv|tertiary|tert|y\d|3[uvwn]",
}
_FILLER = re.compile(r"windings?|wdg|side|voltage|to|phase|ph|fase|压|绕|组|侧|相")
_TERMINAL = r"(?:[hxy][0-3]|[123][uvwn])"
_PAIRS = (
    r"[abc]-?[abcn0o]|[uvw]-?[uvwn]|[rs]-?[stn]|t-?[rn]|r-?[yb]|y-?[bn]|b-?r|l[123]-?(?:l[123]|n)"
)
PHASE = re.compile(
    rf"(?<![^\W_])(?:(?:phase|ph|fase|фаза)[ ._]*)?(?P<phase>{_TERMINAL}(?:[-–/:_ ]*{_TERMINAL})*"
    rf"|(?<![-/+])(?:{_PAIRS}|l[123]|[abcuvwrsty])|(?:(?<=phase )|(?<=ph ))[123])"
    r"(?:[ _-]*(?:phase|ph|相))?(?![^\W_])",
    re.IGNORECASE,
)
"""A phase, or the terminals that a test was made between."""
BY_PHASE = (
    "turns ratio",
    "ratio deviation",
    "winding resistance",
    "impedance",
    "leakage reactance",
    "excitation current",
)
"""The tests that are made phase by phase."""


def _words(text: str) -> list[str]:
    apart = re.sub(_TERMINAL, r" \g<0> ", fold(text))
    return [word for word in tokens(apart) if not _FILLER.fullmatch(word)]


def side_of(word: str) -> str:
    """HV, LV, MV or TV for a folded word that names one; else ""."""
    return next((side for side, names in _SIDES.items() if re.fullmatch(names, word)), "")


@lru_cache(maxsize=10_000)
def identify(test: str, winding: str, phase: str) -> tuple[str, str, bool]:
    """One spelling for a result's winding and its phase, and whether it is to the neutral.

    The winding may be told by the terminals alone, and the phase may stand with the winding.
    """
    if test in BY_PHASE and not phase and (found := PHASE.search(winding)):
        winding, phase = PHASE.sub(" ", winding, count=1), found["phase"]
    ends = _words(phase)
    words = [side_of(word) or word for word in _words(winding)]
    sides = [side_of(end) for end in ends if re.fullmatch(_TERMINAL, end)]
    neutral = bool(ends) and bool(
        re.fullmatch(r"[hxy]0|[123]n|.?[no]|[a-z]0", "".join(ends[1:2]) or ends[0])
    )
    return " ".join(words or dict.fromkeys(sides)), " ".join(sorted(ends)), neutral


def is_lower_voltage(winding: str, highest_kv: float) -> bool:
    """Whether a winding, as `identify` spells it, is known not to be the high-voltage one."""
    sides = [word for word in winding.split() if word in _SIDES]
    if sides:
        return sides[0] != "HV"
    rated = re.match(r"(\d+)(?: \d+)? ?kv", winding)
    numbered = re.fullmatch(r"(lv|mv|tv|x|y) ?\d?", winding)
    return bool(numbered or (rated and float(rated[1]) < 0.8 * highest_kv))


@lru_cache(maxsize=2_000)
def tap_number(tap: str) -> float:
    """A tap's place in its range: 16L is −16, N is 0, 9b is 9. NaN if it has none."""
    text = fold(tap).strip()
    if number := re.search(r"-?\d+", text):
        return float(number[0]) * (-1 if re.search(r"\d ?l|^l", text) else 1)
    return 0.0 if text in ("n", "neutral") else float("nan")
