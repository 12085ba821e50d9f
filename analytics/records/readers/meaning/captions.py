"""The compartment that words around the readings give: a remark, a title, a sheet's or file's name.

Text that says nothing but "tap changer" is believed. Text that only mentions one is asked about, or
passed over.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePath

import numpy as np

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.which_compartment import LABEL, refine
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.words import (
    fold,
    listed,
    root,
    shorten,
    split_humps,
    squash,
    tokens,
    word_set,
)
from analytics.records.readers.part import Field, Part, counted

COMPARTMENTS = {
    "main": "The main tank",
    "ltc": "A tap changer",
    "diverter": "A tap changer's diverter",
    "selector": "A tap changer's selector",
    "bushing": "A bushing",
    "other": "Other equipment",
}
# In a column of compartments these are plain; in running text they are as often something else.
_TOO_SHORT = word_set("tc, tap, taps, div, sel, lrt, ls, transfer, xfer, bus, bush, bsh, cbc")
_MAIN = listed("words", "main_tank")
_OF_SAMPLING = frozenset().union(
    *(listed("words", k) for k in ("sampling", "filler", "joining", "oil", "beside_a_compartment"))
)
_CHINESE = {sign for word in _OF_SAMPLING if word >= "一" for sign in word}
_OF_NAMEPLATES = word_set("type, make, maker, manufacturer, model, serial, position, operations")
_REMARK = re.compile(r"remark|comment|note|bemerk|observ|keterangan|catatan|примеч|备注|remarq")
_NO_PLACE = re.compile(r"tap|ltc|diagnos|recommend|fault|cause|finding|action|advice|interpret")
_CLAUSES = re.compile(r"[;,.()\[\]，；。]| - ")
_ARCING_PPM = 50
_MOST_QUESTIONS = 5


@dataclass(frozen=True)
class Cue:
    """`outright` if the text says nothing but where the oil is from."""

    compartment: str
    outright: bool


@lru_cache(maxsize=20_000)
def cue_in(text: str) -> Cue | None:
    words = tokens(fold(split_humps(text[:300])))
    runs = [(n, words[n : n + size]) for size in (1, 2) for n in range(len(words))]
    told = [(n, run, place) for n, run in runs if (place := _place("".join(run)))]
    places = {place for _, _, place in told}
    if not places:
        return None
    if places == {"main"}:
        return Cue("main", True)
    telling = {word for _, run, _ in told for word in run}
    rest = [word for word in words if word not in telling and not _adds_nothing(word)]
    return Cue(min(places - {"main"}), len(places) == 1 and not rest)


def _adds_nothing(word: str) -> bool:
    return root(word) in _OF_SAMPLING or word in _CHINESE or bool(re.search(r"\d", word))


@lru_cache(maxsize=20_000)
def _place(word: str) -> str:
    if root(word) in _MAIN:
        return "main"
    named = None if word.rstrip("0123456789") in _TOO_SHORT else choice_named("compartment", word)
    return named if named in ("ltc", "bushing") else ""


def split_name(name: str) -> tuple[str, str]:
    """ "T1 OLTC" as the unit "T1" and "ltc"; a name that tells no compartment, and ""."""
    words = list(re.finditer(r"[^\W_]+", name))
    for at, word in enumerate(words):
        for last in words[at : at + 2]:
            if place := _place(squash(name[word.start() : last.end()])):
                before, after = name[: word.start()], name[last.end() :]
                if place == "main" and not at and re.match(r"(?i)\W*(tra|xfmr|tx)", after):
                    return name, ""  # "Main transformer 1" is a name
                unit = (before if at else after).strip(" _-/.:()")
                return ("" if root(unit) in _OF_SAMPLING else unit), place
    return name, ""


def place_rows(
    values: dict[str, Array], fields: list[Field], titles: Sequence[str], part: Part, ask: bool
) -> None:
    """Move the rows that no column of compartments places, if other words do."""
    stated = values.get("compartment")
    places = np.array(["main"], object).repeat(len(values["line"])) if stated is None else stated
    whole = part.answer("compartment", COMPARTMENTS)
    columns = [field for field in fields if part.uses[field.header].target == "compartment"]
    for field in columns if ask else []:
        _ask_about_unknown_tanks(field, places, values, part)
    # Where a column tells tap changers apart, only the rows that it leaves empty are open.
    told_apart = bool((places != "main").any())
    placed = np.any([field.cells.filled for field in columns], axis=0) & told_apart
    said: list[Array | str] = []
    for field in fields if whole in (None, "main") and not np.all(placed) else []:
        if (told := _told_by(field, values, part, ask)) is not None:
            places = np.where((told == "") | placed, places, told)
            if part.uses[field.header].target != LABEL:
                said.append(np.where((told == "") | placed, "", field.cells.map(str)))
    if (places == "main").all():
        whole, caption = (whole, "") if whole else _of_the_whole(values, titles, part, ask)
        said.append(caption)
        part.facts["compartment"] = whole
    if whole and whole != "main" and not told_apart:
        places = np.full(len(places), whole, dtype=object)
    if (places != "main").any():
        values["compartment"] = places
    for texts in said:
        refine(values, texts)


def _ask_about_unknown_tanks(
    column: Field, places: Array, values: dict[str, Array], part: Part
) -> None:
    """An unknown word passes for the main tank, unless its samples look like a tap changer's."""
    unknown = [t for t in column.cells.sample(50) if choice_named("compartment", t) is None]
    for word in unknown[:5] if "c2h2" in values else []:
        rows = column.cells.map(word.__eq__, bool) & (places == "main")
        if 2 * (values["c2h2"][rows] >= _ARCING_PPM).sum() > rows.sum():
            text = f"The samples with “{word}” under “{column.header}” have much acetylene."
            part.ask(Question(f"value:{word}", f"{text} Where are they from?", COMPARTMENTS))


def _told_by(field: Field, values: dict[str, Array], part: Part, ask: bool) -> Array | None:
    """For each row the compartment that this column of text gives, or ""."""
    target, name, cells = part.uses[field.header].target, fold(field.name), field.cells
    heading = cue_in(field.name)
    if target == LABEL and LABEL in values and heading and heading.compartment == "bushing":
        return np.where(values[LABEL] != "", "bushing", "")
    remark = target == "sample_remarks" or (not target and bool(_REMARK.search(name)))
    free = target in ("", "remarks", "sample_remarks", "sample_id", "local_name")
    answered = f"column:{field.header}" in part.answers and target != "sample_remarks"
    if not free or heading or answered or _NO_PLACE.search(name) or _is_numeric(field):
        return None
    cues = {text: cue for text in set(cells.texts.tolist()) if (cue := _cue_in_remark(text))}
    if not cues:
        return None
    arcing = set(cells.map(str)[values["c2h2"] >= _ARCING_PPM]) if "c2h2" in values else set()
    outright = cells.map(lambda text: text in cues and cues[text].outright, bool)
    believed = remark or _differs_within_units(outright, values)
    meant = {}
    for text, cue in sorted(cues.items()):
        key, plain = f"value:{text}", believed and cue.outright
        meant[text] = part.answer(key, COMPARTMENTS) or (cue.compartment if plain else "")
        doubted = not meant[text] and text in arcing and (remark or cue.outright)
        if doubted and ask and len(part.questions) < _MOST_QUESTIONS:
            choices = {place: COMPARTMENTS[place] for place in ("main", cue.compartment)}
            asked = f"A sample with much acetylene has “{shorten(text, 80)}” in “{field.header}”."
            part.ask(Question(key, f"{asked} Where is its oil from?", choices))
    told = cells.map(lambda text: meant.get(text, ""))
    moved = (told != "") & (told != "main")
    if moved.any():
        part.warn(f"“{field.header}” names the compartment of {counted(int(moved.sum()), 'row')}.")
    return told


def _is_numeric(field: Field) -> bool:
    return field.cells.share(lambda text: re.fullmatch(r"[\d\s.,:/<>+eET-]+", text)) > 0.9


def _cue_in_remark(text: str) -> Cue | None:
    """ "Main tank; OLTC serviced" is of the main tank, and "OLTC, oil dark" of the tap changer."""
    cues = [cue for clause in _CLAUSES.split(text) if (cue := cue_in(clause))]
    if not cues or Cue("main", True) in cues:
        return None
    return Cue(cues[0].compartment, cues[0].outright and bool(cue_in(_CLAUSES.split(text)[0])))


def _differs_within_units(rows: Array, values: dict[str, Array]) -> bool:
    """An "OLTC" on all of a unit's rows, under any header, may only say that it has one."""
    names = values.get("transformer", np.zeros(len(rows)))
    return bool(set(names[rows]) & set(names[~rows]))


def _of_the_whole(
    values: dict[str, Array], titles: Sequence[str], part: Part, ask: bool
) -> tuple[str, str]:
    """The compartment of all rows, and the words that tell which one."""
    captions = [("title", title.rpartition(":")[2]) for title in titles]
    captions = [c for c in captions if not _OF_NAMEPLATES & set(tokens(fold(c[1])))]
    captions += [("sheet's name", re.sub(r"\(table \d+\)$", "", part.sheet))]
    captions += [("file's name", PurePath(part.file).stem)]
    for kind, text in captions:
        if (cue := cue_in(text)) is None:
            continue
        said = f"The {kind}, “{shorten(text, 60)}”,"
        # A file's number counts deliveries, not compartments.
        words = re.sub(r"\d", "", text) if kind == "file's name" else text
        if cue.compartment == "main":
            return "main", ""
        if cue.outright:
            part.warn(f"{said} says that the oil is from {COMPARTMENTS[cue.compartment].lower()}.")
            return cue.compartment, words
        doubt = f"{said} mentions {COMPARTMENTS[cue.compartment].lower()}."
        return _asked(doubt, cue.compartment, part, ask), ""
    if ask and "compartment" not in values and _all_arcing(values):
        doubt = "Nearly every unit has much acetylene, as tap changers do."
        return _asked(doubt, "ltc", part, ask), ""
    return "main", ""


def _asked(doubt: str, likely: str, part: Part, ask: bool) -> str:
    if not ask:
        part.warn(f"{doubt} The oil was taken as the main tank's.")
        return "main"
    kind = "tap-changer" if likely == "ltc" else "bushing"
    choices = {likely: f"Yes, {kind} oil", "main": "No, from the main tank"}
    return part.ask(Question("compartment", f"{doubt} Is this {kind} oil?", choices)) or "main"


def _all_arcing(values: dict[str, Array]) -> bool:
    """No fleet of main tanks looks like this."""
    if not {"transformer", "c2h2", "c2h4"} <= set(values):
        return False
    arcing = (values["c2h2"] >= _ARCING_PPM) & (values["c2h2"] > 2 * values["c2h4"])
    return bool(arcing.mean() >= 0.8 and len(set(values["transformer"][arcing])) >= 3)
