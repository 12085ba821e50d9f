"""What labs, vendors and asset systems call each column: the lists in `languages`, merged."""

import tomllib
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, NamedTuple

LANGUAGES = (
    "english",
    "german",
    "spanish",
    "portuguese",
    "french",
    "italian",
    "indonesian",
    "russian",
    "chinese",
)
GROUP = 50
"""The ranks that each group of names takes up."""

_ALSO_NAMED_AS = {
    "transformers.remarks": "sample_remarks",
    "events.text": "sample_remarks",
    "loading.top_oil": "oil_temperature",
}


class Name(NamedTuple):
    """A header of a column. The lowest `rank` is the most telling."""

    rank: int
    text: str
    alone: bool
    """Whether it counts only as a whole header."""


class LateAliases(Sequence[str]):
    """`aliases_of`, looked up when it is first used: most commands read no file."""

    def __init__(self, table: str, column: str) -> None:
        self._place = table, column

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return aliases_of(*self._place)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, part: Any) -> Any:
        return self._names[part]

    def __eq__(self, other: object) -> bool:
        return other == self._names

    def __hash__(self) -> int:
        return hash(self._names)


def split_names(names: str) -> tuple[str, ...]:
    """The entries of a comma-separated list that may run over several lines."""
    return tuple(" ".join(name.split()) for name in names.split(",") if name.strip())


def aliases_of(table: str, column: str) -> tuple[str, ...]:
    """A column's headers in all languages, most telling first."""
    return tuple(dict.fromkeys(name.text for name in names_of(table, column) if not name.alone))


@cache
def names_of(table: str, column: str) -> tuple[Name, ...]:
    key = f"{table}.{column}"
    names = list(_ranked(key if key in section("columns") else column))
    names += [
        name._replace(rank=name.rank + 2 * GROUP)
        for name in _ranked(_ALSO_NAMED_AS.get(key, ""))
        if not name.alone
    ]
    return tuple(sorted(names, key=lambda name: (name.rank - 1) // GROUP))


def entries(*path: str) -> tuple[str, ...]:
    """One list in all languages, as in `entries("choices", "fluid", "silicone")`."""
    return split_names(",".join(section(*path[:-1]).get(path[-1], [])))


@cache
def section(*path: str) -> dict[str, list[str]]:
    """For each key of a section, what each language writes there."""
    merged: dict[str, list[str]] = {}
    for language in LANGUAGES:
        found = _read(language)
        for key in path:
            found = found.get(key, {})
        for key, text in found.items():
            merged.setdefault(key, []).append(text)
    return merged


def _ranked(key: str) -> Iterator[Name]:
    for text in section("columns").get(key, []):
        for group, names in enumerate(text.split(";")):
            for place, name in enumerate(split_names(names), 1):
                yield Name(group * GROUP + min(place, GROUP), name.lstrip("="), name[0] == "=")


@cache
def _read(language: str) -> dict[str, Any]:
    source = files("analytics.records") / "languages" / f"{language}.toml"
    return tomllib.loads(source.read_text(encoding="utf-8"))
