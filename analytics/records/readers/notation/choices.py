"""The words that files use for each choice and flag."""

import re
from functools import lru_cache

from analytics.records.aliases import entries, section
from analytics.records.readers.notation.words import fold, listed, root, split_humps, stem, tokens

# Tried in the order of the English list: "tap changer main tank" is a tap changer.
_KNOWN = {
    column: {choice: listed("choices", column, choice) for choice in section("choices", column)}
    for column in section("choices")
}
_SAME_AS = {
    "not_upgraded": "plain",
    "free_of_pcb": "mineral",
    "midel": "synthetic ester",
    "ester": "natural ester",
}
_SHARED = ("wear", "discharge_survey")  # a list for all the columns whose names end so
_VOID_IF_NEGATED = ("in service", "vacuum", "arcing", "indoor", "outdoor", "some", "substantial")
_NEGATING = listed("words", "not")
_QUALIFYING = listed("words", "with")
_TRANSFORMER = listed("words", "transformer_last")
_INSTRUMENT = listed("words", "instrument")
_ONLY_A_COMPARTMENT = _KNOWN["compartment"]["ltc"] | listed("words", "beside_a_compartment")
_LONGEST_NAME = 6  # tokens
_HEAT, _BELOW, _ABOVE = (
    "|".join(map(fold, entries("words", kind))) for kind in ("heat", "below", "above")
)
_TWO_FAULTS = re.compile(
    r"(low|ba[ijsx]+a|basse)\W+(\w{1,3} )?(mid|med|moy|high|alta)|中低|低中|中高|兼"
)
_FAULT_NUMBERS = dict(zip("123456", _KNOWN["fault"], strict=True))


@lru_cache(maxsize=10_000)
def choice_named(column: str, text: str) -> str | None:
    """The choice that a cell names by any word or run of words in it."""
    if column == "fault" and (number := re.fullmatch(r"([1-6])([.,]0+)?", text)):
        return _FAULT_NUMBERS[number[1]]
    if column == "bdv_method":
        return breakdown_method(text)
    words = [stem(word) for word in tokens(fold(split_humps(text[:100])))]
    if column == "compartment":
        return _compartment([word.rstrip("0123456789") for word in words])
    named = _named(next((end for end in _SHARED if column.endswith(end)), column), words)
    negated = not _NEGATING.isdisjoint(words[:1])
    if column == "fault":
        return None if negated else _fault(named, fold(text))
    if column == "tap_changer" and negated and named[:1] == ["vacuum"] and words[0] != "no":
        return "arcing"
    if negated and len(words) > 1 and named and named[0] in _VOID_IF_NEGATED:
        return None
    return named[0] if named else None


def is_any_ester(text: str) -> bool:
    """Whether a fluid's name says "ester" and not which."""
    words = [stem(word) for word in tokens(fold(split_humps(text[:100])))]
    return _listed_under("fluid", words)[:1] == ["ester"]


def breakdown_method(text: str) -> str | None:
    """The breakdown test that a header or cell cites. ASTM D1816 counts only with its gap."""
    folded = fold(text)
    if "1816" in folded:
        gap = re.search(
            r"(?<![\d.,])(?:([12])(?:[.,]0)?\s?mm|0?[.,]0([48]))|1816[\W_]([12])(?!\d)", folded
        )
        return gap and ("D1816 1 mm" if gap[gap.lastindex or 0] in "14" else "D1816 2 mm")
    return next(iter(_named("bdv_method", re.findall(r"[a-z]+|\d+", folded))), None)


def names_only_a_compartment(text: str) -> bool:
    rest = "".join(stem(word.rstrip("0123456789")) + " " for word in tokens(fold(text)))
    if not rest.isascii():  # Chinese has no spaces between its words
        rest = re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", rest)
        rest = re.sub("|".join(word for word in _ONLY_A_COMPARTMENT if word >= "一"), "", rest)
    return root(text) in _ONLY_A_COMPARTMENT or _ONLY_A_COMPARTMENT.issuperset(rest.split())


def _named(column: str, words: list[str]) -> list[str]:
    return [_SAME_AS.get(choice, choice) for choice in _listed_under(column, words)]


def _listed_under(column: str, words: list[str]) -> list[str]:
    runs = {
        "".join(words[start : start + length])
        for start in range(len(words))
        for length in range(1, _LONGEST_NAME + 1)
    }
    choices = _KNOWN.get(column, {}).items()
    return [choice for choice, known in choices if runs & known]


def _compartment(words: list[str]) -> str | None:
    """A "transformer with LTC" is a transformer, and so is an "LTC transformer"."""
    end = next((at for at, word in enumerate(words) if at and word in _QUALIFYING), len(words))
    subject = [word for word in words[:end] if word]
    last = {"".join(subject[-1:]), "".join(subject[-3:])}
    if last & _TRANSFORMER and not {"of", "on", "from"}.intersection(subject[1:]):
        instrument = _INSTRUMENT.intersection(subject[-2:]) and "high" not in subject
        return "other" if instrument else "main"
    if subject and subject[0] in _QUALIFYING:
        return "main" if "main" in _named("compartment", subject) else None
    return next(iter(_named("compartment", subject)), None)


def _fault(named: list[str], folded: str) -> str | None:
    """A label of two faults, such as "arcing with overheating", is neither."""
    if len(named) > 1 or _TWO_FAULTS.search(folded):
        return None
    if not named:
        return _thermal_fault(folded)
    return None if named[0][0] != "T" and re.search(_HEAT, folded) else named[0]


def _thermal_fault(folded: str) -> str | None:
    """The classes of IEC 60599, written as their temperatures."""
    if not re.search(_HEAT, folded):
        return None
    match re.findall(r"\d+", folded):
        case ["300", "700"]:
            return "T2"
        case ["300"] if re.search(f"<|{_BELOW}", folded):
            return "T1"
        case ["700"] if re.search(f">|{_ABOVE}", re.sub(_HEAT, "", folded)):
            return "T3"
    return None


def flag_named(text: str) -> bool | None:
    word = root(re.sub(r"[.,]0+$", "", text))
    if word in listed("words", "yes"):
        return True
    return False if word in listed("words", "no") else None
