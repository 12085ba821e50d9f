"""Tell a unit's compartments apart: diverter from selector, LTC 1 from LTC 2, H1 from X1."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.words import fold, listed, root, squash, tokens
from analytics.records.readers.part import IGNORE, Field, Part
from analytics.records.tables import TAP_COMPARTMENTS

LABEL = "compartment_label"

_PARTS = {part: listed("words", part) for part in ("diverter", "selector")}
_OF_A_LABEL = ("id", "no", "name", "designation")
_NUMBERED = listed("words", "numbered")
_NO_LABELS = re.compile(
    r"\d+[-./:]\d[-./:\d]*|\(\d+\)|\bs/n\b.*|\b(?:w/|with\b|without\b).*|[;,，；].*", re.IGNORECASE
)
_WORDS = re.compile(
    r"(?i:[hxyl]\d|\d[uvwn])(?![^\W_一-鿿])|[一-鿿]+|[^\W\d_一-鿿]+\d{3,}|[^\W\d_一-鿿]+|\d+"
)
_TERMINAL = re.compile(
    r"[HXYL]\d|\d[UVWN]|[HMLT]V|I{1,3}|NEUTRAL|RED|YELLOW|BLUE|LEFT|RIGHT|CENT(RE|ER)"
)
_SIDES = {
    "高压": " HV ",
    "中压": " MV ",
    "低压": " LV ",
    "中性点": " N ",
    "ВН": " HV ",
    "НН": " LV ",
}
_LATIN = str.maketrans("АВС", "ABC")


def refine(values: dict[str, Array], texts: Array | str, *, in_column: bool = False) -> None:
    """Add what the words that placed each row say of which tap-changer part or bushing it is.

    Any number counts `in_column` of compartments; in a name or title, only as in "OLTC 2".
    """
    places = values.get("compartment")
    if places is None or not len(rows := np.flatnonzero(places != "main")):
        return
    codes, words = pd.factorize(np.broadcast_to(np.asarray(texts, object), len(places))[rows])
    parts = np.array([_part(text) for text in words], object)[codes]
    places[rows] = np.where((places[rows] == "ltc") & (parts != ""), parts, places[rows])
    _label(values, rows, np.array([label_in(text, in_column) for text in words], object)[codes])
    vacuum = np.array([choice_named("tap_changer", text) == "vacuum" for text in words])[codes]
    if (vacuum := rows[vacuum & np.isin(places[rows], TAP_COMPARTMENTS)]).size:
        kinds = values.setdefault("tap_changer", np.full(len(places), "", dtype=object))
        kinds[vacuum] = np.where(kinds[vacuum] == "", "vacuum", kinds[vacuum])


def names_bushings(source: Field, part: Part) -> bool:
    """Whether a column "Bushing" says whose oil it is. Its A or 2 might also be a grade."""
    words = [word for word in tokens(fold(source.name)) if word not in _OF_A_LABEL]
    if not words or len(words) > 1 + (words[0] >= "一"):
        return False
    if choice_named("compartment", "".join(words)) != "bushing":
        return False
    cells = source.cells
    if cells.share(lambda text: label_in(text, True)) < 0.5:
        return False
    if cells.share(lambda text: _TERMINAL.search(label_in(text, True))) < 1:
        choices = {LABEL: "The bushing that the oil is from", IGNORE: "Something else"}
        text = f"What does the column “{source.header}” name?"
        part.ask(Question(f"column:{source.header}", text, choices))
    return True


def label_phases(values: dict[str, Array], phases: Array) -> None:
    """A phase is a compartment's label, unless it has gone into the name of a bank's unit."""
    if "compartment" in values:
        rows = np.flatnonzero((values["compartment"] != "main") & (phases != ""))
        labels = [
            "" if name.endswith(f" {phase}") else label_in(phase.upper(), True) or phase
            for name, phase in zip(values["transformer"][rows], phases[rows], strict=True)
        ]
        _label(values, rows, np.array(labels, object))


def _label(values: dict[str, Array], rows: Array, more: Array) -> None:
    if not (more != "").any():
        return
    labels = values.setdefault(LABEL, np.full(len(values["compartment"]), "", dtype=object))
    labels[rows] = [
        " ".join([*old.split(), *(word for word in new.split() if word not in old.upper().split())])
        for old, new in zip(labels[rows], more, strict=True)
    ]


@lru_cache(maxsize=10_000)
def _part(text: str) -> str:
    """A "selector switch" makes and breaks the current itself, so it is neither."""
    words = [root(word) for word in re.findall(r"[^\W\d_]+", text)]
    if any(whole in squash(text) for whole in listed("words", "selector_switch")):
        return ""
    named = [
        part
        for part, known in _PARTS.items()
        if known.intersection(words) or any(word in fold(text) for word in known if word >= "一")
    ]
    return named[0] if len(named) == 1 else ""


@lru_cache(maxsize=10_000)
def label_in(text: str, in_column: bool) -> str:
    """Such as "2" in "OLTC2", "A" in "Diverter, phase A" or "HV B" in "HV bushing phase B"."""
    text = _NO_LABELS.sub(" ", re.sub(r"(?i),\s*(?=ph|\w\b)", " ", text[:100]))
    for side, short in _SIDES.items():
        text = text.replace(side, short)
    found, words = [], _WORDS.findall(text)
    for before, word in zip(["", *words], words, strict=False):
        follows = root(before) in _NUMBERED or choice_named("compartment", before) in (
            "ltc",
            "bushing",
        )
        capital = word.upper().translate(_LATIN)
        if word.isdecimal():
            found += [str(int(word))] * (len(word) <= 2 and (follows or in_column))
        elif len(capital) == 1 and capital in "ABCUVWRSYN":
            found += [capital] * (word.isupper() or follows)
        elif _TERMINAL.fullmatch(capital):
            found.append(capital)
    return " ".join(found)
