"""Turn fields into text, choices and flags."""

import re

import numpy as np

from analytics.records.readers import limits
from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.compartments import of_the_same_units
from analytics.records.readers.meaning.faults import numbered_faults
from analytics.records.readers.meaning.source import Source
from analytics.records.readers.notation.choices import choice_named, flag_named, is_any_ester
from analytics.records.readers.notation.words import is_missing, shorten, squash, tidy
from analytics.records.readers.part import IGNORE, Part, counted
from analytics.records.tables import FREE_TEXT, TAP_COMPARTMENTS

_GUARDED = re.compile(r"'+[=+\-@]")
_KINDS = re.compile("typ|tipo|class|categor|类型")
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


def read_text(source: Source, part: Part, from_text_file: bool) -> Array:
    """Each row's text, or "". The apostrophe that guards a formula in a CSV is taken off."""
    free = source.column.name in FREE_TEXT or part.is_export

    def clean(text: str) -> str:
        if from_text_file and _GUARDED.match(text):
            return tidy(text[1:])
        if not part.is_export and (quoted := _EXCEL_TEXT.fullmatch(text)):
            text = quoted[1]
        if not free and _is_placeholder(text):
            return ""
        return tidy(text) if free else " ".join(tidy(text).split())

    texts = source.field.cells.map(clean)
    if source.column.name not in FREE_TEXT:
        long = source.field.cells.map(lambda text: len(text) > limits.MAX_NAME_LENGTH, bool)
        part.refuse(source.field, long, f"longer than {limits.MAX_NAME_LENGTH} characters")
        texts[long] = ""
    return texts


def _is_placeholder(text: str) -> bool:
    """Short codes such as NT or NS mean "not tested" among numbers, but may well be names."""
    return is_missing(text) and not (text.isalpha() and len(text) <= 3 and text != "NaN")


def read_flag(source: Source, part: Part) -> Array:
    """1, 0 or NaN for each row."""
    cells = source.field.cells
    flags = cells.map(lambda text: {True: 1, False: 0, None: np.nan}[flag_named(text)], float)
    unknown = np.isnan(flags) & ~cells.map(is_missing, bool)
    part.refuse(source.field, unknown, "neither yes nor no")
    part.refused_values += 0 if source.column.required else int(unknown.sum())
    return 1 - flags if squash(source.field.name) == "censored" else flags


def read_choice(source: Source, part: Part, names: Array | None = None) -> Array:
    """Each row's choice, or "". `names` are the rows' units, for a column of kinds of plant."""
    column, cells = source.column, source.field.cells
    offered = dict.fromkeys([*column.choices, IGNORE], "")
    numbered = numbered_faults(source.field, part) if column.name == "fault" else None

    def choose(text: str) -> str:
        # "None" is a finding where it is one of the choices, as for a tap changer.
        if is_missing(text) and text.casefold() not in column.choices:
            return ""
        if numbered is not None:
            named = numbered.get(text)
        else:
            named = text if text in column.choices else choice_named(column.name, text)
        answered = part.answer(f"value:{text}", offered)
        if column.name == "fluid" and not answered and is_any_ester(text):
            part.warn(f"“{text}” was read as natural ester. Correct any unit with synthetic ester.")
        return answered or named or "?"

    choices = cells.map(choose)
    if (left_out := choices == IGNORE).any():
        part.refuse(source.field, left_out, f"left out as none of {', '.join(column.choices)}")
        choices[left_out] = ""
    unknown = choices == "?"
    if names is not None and unknown.any():
        # A second kind of plant under a transformer's number is not that transformer.
        beside = unknown & of_the_same_units(choices == "main", names)
        if beside.any():
            choices[beside] = _taken_as("other", source, beside, part)
        unknown &= ~beside
    if unknown.any():
        choices[unknown] = _for_unknown(source, unknown, choices, part)
    return choices


def _for_unknown(source: Source, unknown: Array, choices: Array, part: Part) -> str:
    column = source.column
    if column.name == "compartment":
        # Where a tank column calls some rows "main", the others are evidently something else.
        taken = "other" if source.rank <= 1 and (choices == "main").any() else "main"
    elif column.default:
        taken = str(column.default)
    else:
        part.refuse(source.field, unknown, f"not one of {', '.join(column.choices)}")
        part.refused_values += 0 if column.required else int(unknown.sum())
        words = source.field.cells.take(np.flatnonzero(unknown)).sample()
        part.warn(
            f"“{source.field.header}” holds unknown words ({shorten(', '.join(words), 60)}). "
            f"An answer such as value:WORD={column.choices[0]} says what one means."
        )
        return ""
    return _taken_as(taken, source, unknown, part)


def _taken_as(taken: str, source: Source, unknown: Array, part: Part) -> str:
    header = source.field.header
    words = shorten(", ".join(source.field.cells.take(np.flatnonzero(unknown)).sample()), 60)
    rows = counted(int(unknown.sum()), "row")
    part.warn(f"“{header}” holds words not known here ({words}); {rows} taken as “{taken}”.")
    return taken


def read_compartment(sources: list[Source], names: Source | None, part: Part) -> Array:
    """A tap changer's own "main" tank is still the tap changer: any column can say so."""
    units = names.field.cells.map(str) if names else None
    read = [
        read_choice(source, part, units if _KINDS.search(squash(source.field.name)) else None)
        for source in sources
    ]
    compartments = np.full(len(read[0]), "main", dtype=object)
    for compartment in ("other", "bushing", *TAP_COMPARTMENTS):
        for choices in read:
            compartments[choices == compartment] = compartment
    return compartments
