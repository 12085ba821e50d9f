"""Names cut short, reordered, mistyped or run together: "Índ. neutr.", "Trafonummer"."""

import re
from difflib import SequenceMatcher
from functools import cache, lru_cache
from itertools import permutations

from analytics.records.columns import Column
from analytics.records.readers.notation.vocabulary import (
    FILLER,
    JOINING,
    NOT_A_READING,
    OTHER_WORDS,
    Words,
    keys_of,
    vocabulary,
)
from analytics.records.readers.notation.words import stem
from analytics.records.tables import GASES, OIL_TESTS, TABLES

_MOST_WORDS = 4
_SAFE_TO_CORRECT = 7  # letters; shorter words have too many neighbours
_AROUND_A_FORMULA = re.compile(r"(dga|diss|gas|oil)?(.+?)(value|val|result|conc|gehalt)?")


def written_out(words: Words, folded: str, table: str) -> Words | None:
    """The words with a short form replaced by its name, if only one column has such a name."""
    dotted = frozenset(re.findall(r"([^\W\d_]+)\.", folded))
    for aside in (JOINING, FILLER):
        short = tuple(word for word in words if word.isalpha() and stem(word) not in aside)
        if not 0 < len(short) <= _MOST_WORDS or max(map(len, short)) < 3:
            continue
        fitting = {
            column.name: name
            for name, column in _by_initials(table).get(_initials(short), ())
            if _stands_for(short, name, dotted, column)
        }
        if len(fitting) == 1:
            return (*fitting.popitem()[1], *(word for word in words if word not in short))
    return None


@lru_cache(maxsize=50_000)
def taken_apart(word: str) -> Words:
    """A compound as the known name and the other known word that it is made of."""
    if not 4 < len(word) < 40 or word in OTHER_WORDS or _is_name(word):
        return (word,)
    glued = _AROUND_A_FORMULA.fullmatch(word)
    if glued and glued[2] in (*GASES, "h2o"):
        return (glued[2],)
    for at in range(len(word) - 2, 1, -1):
        head, tail = word[:at], word[at:]
        for first in dict.fromkeys((head, head.removesuffix("s"))):
            if _go_together(first, tail) or _go_together(tail, first):
                return (first, tail)
    return (word,)


@lru_cache(maxsize=50_000)
def corrected(word: str) -> str:
    """The one known word that lies a slip of the pen away, or else the word itself.

    A last letter makes "sampler" of "sampled". Gases have stricter rules, in `misspelt_gases`.
    """
    if len(word) < _SAFE_TO_CORRECT - 1 or not word.isalpha() or stem(word) in OTHER_WORDS:
        return word
    near = {known for form in _less_a_letter(word) for known in _by_slips().get(form, ())}
    if word in near or _is_name(word):
        return word
    meant = sorted(
        known
        for known in near
        if known[0] == word[0]
        and known[-1] == word[-1]
        and SequenceMatcher(None, word, known).ratio() > 0.85
    )
    return meant[0] if len({keys_of((known,)) for known in meant}) == 1 else word


def _less_a_letter(word: str) -> set[str]:
    return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}


@cache
def _by_slips() -> dict[str, set[str]]:
    words = {
        word
        for table in ("oil", "loading")
        for name, column in vocabulary(table).phrases.items()
        for word in name
        if len(word) >= _SAFE_TO_CORRECT and column.name not in GASES
    }
    index: dict[str, set[str]] = {}
    for word in words:
        for form in _less_a_letter(word):
            index.setdefault(form, set()).add(word)
    return index


def _go_together(name: str, other: str) -> bool:
    # Two short pieces can be found in almost any word.
    if len(name) < 4 or (len(other) < 3 and other not in ("id", "no", "nr")):
        return False
    return other in OTHER_WORDS and other not in JOINING and _is_name(name)


def _is_name(word: str) -> bool:
    return keys_of((word,))[0] in _all_names()


@cache
def _all_names() -> frozenset[str]:
    tables = [name for name, table in TABLES.items() if not table.compound]
    return frozenset(key for table in tables for key in vocabulary(table).within)


@cache
def _by_initials(table: str) -> dict[str, list[tuple[Words, Column]]]:
    index: dict[str, list[tuple[Words, Column]]] = {}
    for name, column in vocabulary(table).phrases.items():
        index.setdefault(_initials(name), []).append((name, column))
    return index


def _initials(words: Words) -> str:
    return "".join(sorted(word[:1] for word in words))


def _stands_for(short: Words, name: Words, dotted: frozenset[str], column: Column) -> bool:
    if len(short) == 1:
        word, marked = short[0], short[0] in dotted
        telling = len(word) >= 4 if marked else len(word) >= 8 and column.name in OIL_TESTS
        return telling and _shortens(word, name[0], marked)
    return any(
        all(_shortens(word, full, word in dotted) for word, full in zip(order, name, strict=True))
        for order in permutations(short)
    )


def _shortens(word: str, full: str, marked: bool) -> bool:
    if stem(word) == stem(full):
        return True
    # "Temp" is short for temperature, but "pre" is not for prélèvement.
    if stem(word) in NOT_A_READING and stem(full) not in NOT_A_READING:
        return False
    if len(word) < 3 and not marked:
        return False
    letters = iter(full)
    return full.startswith(word) or (
        not re.search("[aeiou]", word[1:])
        and word.isascii()
        and word[0] == full[0]
        and all(letter in letters for letter in word)
    )
