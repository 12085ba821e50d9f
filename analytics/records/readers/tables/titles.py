"""What the cells around a table say of all its rows: "Transformer: T1", "Sampled | 2024-03-05"."""

import re
from collections.abc import Iterator

from analytics.records.readers.notation.choices import choice_named, names_only_a_compartment
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import fold, is_missing, squash, tokens, word_set
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import (
    YEAR,
    column_named,
    is_aside,
    is_label,
    is_listed,
    mentions,
)

_OF_ONE_UNIT = ("transformer", "serial", "manufacturer", "fluid", "mva", "kv")
_TOLD_BY_TITLES = (*_OF_ONE_UNIT, "date", "site", "compartment")
_TOO_VAGUE = word_set("name, id, tag, nom, nombre, nome, nama, type")
_NAME_IN_SENTENCE = re.compile(
    r"(?:\b(?:tra[ns]s?form[ae]\w{1,3}|trafo|unit|asset|трансформатор)\s+(?:no\.?\s*|[#№]\s*)?|变压器)"
    r"(?!\d+\s?(?:kV|MVA|кВ|МВА|/)|(?:19|20)\d\d\b)((?:[A-Z]{1,5} )?[\w./-]*\d[\w./-]*)",
    re.IGNORECASE,
)
_NUMBERED_IN_CHINESE = re.compile(r"(\w{2,8}站)?(#\d{1,2}|\d{1,2}[号#])主变")
_SITE_IN_SENTENCE = re.compile(
    r"(?i:substation|umspannwerk|subestaci[oó]n|subesta[cç][aã]o|sottostazione|gardu induk"
    r"|подстанция)\s+([A-ZÀ-ÞА-Я][^:]{1,40})"
)
_BETWEEN_FACTS = re.compile(r"(?:\s{2,}|\s*[\n;|]\s*|,\s+|\s+[-–]\s+)(?=[^\W\d][^:,;|\n]{0,30}:)")
_CODE = re.compile(r"(?!\d+\s?(?:kV|MVA))(?=.*\d)[^:]{1,30}", re.IGNORECASE)
_RATING = re.compile(r"\d[\d.,/ ]*(MVA|kVA|kV)", re.IGNORECASE)
_EDGE = " _-–/()"


def title_facts(rows: list[list[str]]) -> dict[str, str]:
    """The best-labelled value for each column that a title can give."""
    found: dict[str, tuple[int, str]] = {}
    for row in _in_pairs(rows):
        cells = [fact for cell in row if cell.strip(":： ") for fact in _BETWEEN_FACTS.split(cell)]
        for cell, following in zip(cells, [*cells[1:], ""], strict=False):
            if fact := _fact(cell, following.lstrip(":： ")):
                column, rank, value = fact
                if column not in found or rank <= found[column][0]:
                    found[column] = (rank, value)
    return {column: value for column, (_, value) in found.items()}


def _in_pairs(rows: list[list[str]]) -> Iterator[list[str]]:
    """Labels that stand above their values, each brought beside its own."""
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        labels = [cell for cell in row if cell]
        if len(labels) > 1 and all(column_named(c) and not measurement_named(c) for c in labels):
            pairs = zip(row, below, strict=False)
            yield from ([label, cell] for label, cell in pairs if label and not column_named(cell))
        else:
            yield row


def _fact(cell: str, following: str) -> tuple[str, int, str] | None:
    label, _, value = cell.lstrip("# ").replace("：", ":").partition(":")
    value = value.strip() or ("" if following.endswith(":") else following)
    match = match_header(label.strip(), "oil")
    if match and match.sure and match.column.name in _TOLD_BY_TITLES:
        if squash(label) in _TOO_VAGUE or is_missing(value) or unit_named(value) == "ppm":
            return None
        if match.column.name == "transformer" and is_label(value) and len(value) > 4:
            return None  # "Equipment: Transformer" gives a kind, and no name
        if match.column.kind == "date" and not are_dates([value])[0]:
            return None
        if match.column.name == "fluid" and not choice_named("fluid", value):
            return None
        if match.column.kind == "number":
            value = f"{value} {match.unit}" if match.unit and not value[-1].isalpha() else value
            if not _RATING.fullmatch(value):
                return None
        return match.column.name, match.rank, value
    sentence = _NAME_IN_SENTENCE.search(cell)
    if sentence and not are_dates([sentence[1]])[0]:
        return "transformer", 1000, sentence[1].rstrip(".")
    if numbered := _NUMBERED_IN_CHINESE.search(cell):
        return "transformer", 1000, numbered[0]
    if (site := _SITE_IN_SENTENCE.fullmatch(cell)) and not following and _is_name(site[1]):
        return "site", 1000, site[1]
    return None


def heading_facts(
    rows: list[list[str]], *, several: bool, alike: bool, last: str = ""
) -> dict[str, str]:
    """What the lines over a table say, with or without labels.

    A short line on its own is a transformer's name where the sheet has `several` tables. It needs
    a digit and the form of the `last` name, unless those tables have headers `alike`.
    """
    told: dict[str, str] = {}
    lines = [[cell for cell in row if cell] for row in rows]
    lone = [cells[0] for cells in lines if len(cells) == 1 or is_nameplate_line(cells)]
    for text in lone:
        bare = {} if ":" in text else bare_facts(text, wordy=alike and text is lone[-1])
        name = bare.get("transformer")
        if name is None or (several and (alike or not last or are_alike(name, last))):
            told |= bare
    return told | title_facts(rows)


def bare_facts(text: str, *, wordy: bool) -> dict[str, str]:
    """The unit and the compartment in "T1", "OLTC" or "T1 OLTC". A `wordy` name needs no digit."""
    if names_compartment(text):
        return {"compartment": text}
    told: dict[str, str] = {}
    for gap in re.finditer(r"[ _(/-]+", text[:60]):
        before, after = text[: gap.start()], text[gap.end() :]
        # "Main transformer 1" is a name, so only another tank may stand first.
        orders = [(before, after), *[(after, before)] * (not mentions(before, "main_tank"))]
        for name, tank in orders:
            if not told and _CODE.fullmatch(name) and names_compartment(tank):
                told = {"transformer": name.strip(_EDGE), "compartment": tank.strip(_EDGE)}
    name = _without_topic(told.get("transformer", text))
    fits = _CODE.fullmatch(name) or (wordy and len(tokens(fold(name))) <= 4 and name[:1].isupper())
    return told | {"transformer": name} if fits and _is_name(name) else {}


def is_nameplate_line(cells: list[str]) -> bool:
    """A name and its ratings: T1 | 40 MVA | 132 kV."""
    return any(map(_RATING.fullmatch, cells[1:])) and is_unit_name(cells[0])


def are_alike(name: str, other: str) -> bool:
    """Whether two names differ only in their numbers, as T1 and T12 do."""
    return re.sub(r"\d+", "0", squash(name)) == re.sub(r"\d+", "0", squash(other))


def is_unit_name(text: str) -> bool:
    """A code such as T1 or "North 2", and nothing else."""
    return not is_number(text) and bare_facts(text, wordy=False).keys() == {"transformer"}


def retitled(titles: dict[str, str], told: dict[str, str]) -> dict[str, str]:
    """The facts that hold after a new title. It ends those that were told after its own kind."""
    kept = {}
    for column, value in titles.items():
        if column in told:
            break
        if not (column in _OF_ONE_UNIT and told.keys() & {"transformer", "serial"}):
            kept[column] = value
    if told.keys() & {"transformer", "serial", "site"}:
        return kept | told
    unit = {column: titles[column] for column in (*_OF_ONE_UNIT, "site") if column in titles}
    return kept | told | {column: value for column, value in unit.items() if column not in told}


def names_a_transformer(sheet: str) -> bool:
    """False for "Sheet1", "DGA results", "Archive v2", "2024" and the like."""
    words = [re.sub(r"(?<=[^\W\d])\d+$", "", word) for word in tokens(fold(sheet))]
    telling = [word for word in words if not is_listed(word, "topics", "sheets")]
    if len(telling) < len(words):
        telling = [word for word in telling if not word.isdigit()]
    dated = any(map(YEAR.fullmatch, words[-1:])) and len(telling) < 3 and not _has_code(sheet)
    dated |= not sheet.isdigit() and bool(are_dates([sheet])[0])
    return bool(telling) and not dated and not any(is_listed(word, "copies") for word in words)


def _has_code(text: str) -> bool:
    """T1 or TR-2019, but not the Q1 of a quarter or the year in "March 2019"."""
    return bool(re.search(r"\b(?![QH][1-4]\b)[A-Z]{1,4}[-_]?\d", text))


def _is_name(text: str) -> bool:
    if column_named(text) or measurement_named(text) or unit_named(text) or is_aside([text]):
        return False
    if choice_named("kind", text) or mentions(text, "occasions"):
        return False
    return names_a_transformer(text) and (text.isdigit() or not is_number(text))


def _without_topic(text: str) -> str:
    """The sheets "T1 DGA" and "Oil T1" are about one unit."""
    words = re.split(r"([ _]+|\s*-\s+)", text)
    for end in (0, -1):
        while len(words) > 1 and is_listed(words[end], "topics"):
            words = words[2:] if end == 0 else words[:-2]
    bare = "".join(words).strip(" _-")
    return bare if _CODE.fullmatch(bare) and not bare.isdigit() else text


def names_compartment(text: str) -> bool:
    """Whether a text names the main tank, a tap changer or a bushing, and says nothing else."""
    text = re.sub(r"(?i)(changer|ltc|tank)s\b", r"\1", text)
    named = choice_named("compartment", text)
    if named in (None, "other") or any(map(str.isdigit, text)):
        return False
    words = [word for word in tokens(fold(text)) if not is_listed(word, "topics")]
    if named == "main":
        return len(words) <= 2 and mentions(text, "main_tank")
    return (len(words) <= 6 and len(words) == len(text)) or all(
        is_listed(word, "in_tank_names")
        or names_only_a_compartment(word)
        or choice_named("compartment", word) == named
        for word in words
    )
