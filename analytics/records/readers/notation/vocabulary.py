"""The names that a table's headers may use, and the words that may stand around them."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

from analytics.records.aliases import aliases_of, entries, names_of, section
from analytics.records.columns import Column
from analytics.records.readers.notation.words import fold, listed, root, spelling, stem, tokens
from analytics.records.tables import OIL, PACKED, TABLES

TIME = Column("time_of_day", "Time of day", "text", aliases=aliases_of("oil", "time_of_day"))
PHASE = Column("phase", "Phase", "text", aliases=aliases_of("oil", "phase"))
COMPARTMENT = replace(OIL["compartment"], aliases=aliases_of("oil", "compartment"))

JOINING = listed("words", "joining")
STANDARDS = listed("words", "standards")
FILLER = listed("words", "filler") | JOINING | STANDARDS
NAMING = listed("words", "naming")
OWNERS = listed("words", "owners")
LOOKALIKES = listed("words", "lookalikes")
NOT_A_READING = LOOKALIKES | listed("words", "gradings")
NOT_THE_DATE = listed("words", "other_dates")
PADDING = {column: listed("padding", column) for column in section("padding")}
OTHER_WORDS = FILLER.union(
    NAMING, OWNERS, NOT_A_READING, NOT_THE_DATE, listed("words", "oil"), *PADDING.values()
)
_LISTS = [
    *(("words", kind) for kind in ("filler", "naming", "owners", "oil", "lookalikes", "gradings")),
    ("words", "other_dates"),
    *(("padding", column) for column in PADDING),
    *(("choices", "compartment", choice) for choice in section("choices", "compartment")),
]
PHRASES = frozenset(
    root(entry) for path in _LISTS for entry in entries(*path) if len(tokens(fold(entry))) > 1
)
"""Other words that take several tokens: "in gas", and most Chinese ones."""

Words = tuple[str, ...]
Named = tuple[Column, int]
"""A column, and the rank of the name that it goes by."""


@dataclass(frozen=True)
class Vocabulary:
    """Names by their `keys_of`: those that may be part of a header, or only all of it."""

    within: dict[str, Named]
    alone: dict[str, Named]
    phrases: dict[Words, Column]


@cache
def columns_read(table: str) -> dict[str, Column]:
    """A table's columns, and those that help to read it or that fill the register."""
    own = [column for column in TABLES[table].columns if column.name not in PACKED]
    if "date" in TABLES[table].names:
        own.append(TIME)
    if table == "transformers":
        own.append(COMPARTMENT)
    if table in ("oil", "transformers"):
        own.append(PHASE)
    columns = {column.name: column for column in own}
    if TABLES[table].per_transformer:
        register = TABLES["transformers"].columns
        columns |= {c.name: c for c in register if c.name not in (*columns, *PACKED)}
    return columns


@cache
def vocabulary(table: str) -> Vocabulary:
    known = Vocabulary({}, {}, {})
    for column in columns_read(table).values():
        names = [(_words(n.text), n.rank, n.alone) for n in names_of(table, column.name)]
        # A column's own name comes first, unless its aliases give it a place. Beside readings,
        # plain "remarks" are about the row and not about the transformer.
        if column.name != "remarks" or table == "transformers":
            given = {"".join(words) for words, _, _ in names}
            own = [_words(column.name), _words(column.label)]
            names += [(words, 0, False) for words in own if "".join(words) not in given]
        for words, rank, alone in sorted(names, key=lambda name: name[1]):
            for key in keys_of(words):
                (known.alone if alone else known.within).setdefault(key, (column, rank))
            if not alone:
                known.phrases.setdefault(without_joining(words), column)
    return known


@lru_cache(maxsize=50_000)
def keys_of(words: Words) -> Words:
    """The forms under which a run of words is looked up: as it is, and without "of" or "de"."""
    forms = dict.fromkeys((words, without_joining(words)))
    return tuple(spelling("".join(map(stem, form))) for form in forms)


def without_joining(words: Words) -> Words:
    """At either end such a word is something else, as in "tan d"."""
    if len(words) < 3:
        return words
    return (words[0], *(word for word in words[1:-1] if word not in JOINING), words[-1])


@cache
def _words(name: str) -> Words:
    return tuple(tokens(fold(name)))
