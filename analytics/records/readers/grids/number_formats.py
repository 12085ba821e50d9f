"""What a number format adds to the meaning of a cell (ECMA-376 part 1, 18.8.31).

Rounding, grouping and colours only dress a number and are ignored. A percent sign, a "<", a unit,
padding zeros and a prefix such as "TR-" are part of what the sheet's author wrote.
"""

import operator
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from analytics.records.readers.notation.units import unit_named

BUILT_IN = {9: "0%", 10: "0.00%"}
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[Ee][+-]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d*\.?\d+)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_BOUND = re.compile("[<>]=?|[≤≥]")


@dataclass(frozen=True)
class _Section:
    """`digits` are the placeholders and whatever stands between them."""

    condition: tuple[str, float] | None
    before: str
    digits: str
    after: str
    exponent: int


def shown(number: str, form: str) -> str | None:
    """The text that a number stands for under a format; None if that is the number itself."""
    value = float(number)
    section = _section_for(value, _sections(form))
    if section is None or (value < 0 and not section.exponent):
        return None
    if not section.digits:
        # A dash for zero, as accountants have it, is still a zero.
        return section.before if any(map(str.isalnum, section.before)) else None
    text = f"{Decimal(f'{value:.15g}').scaleb(section.exponent).normalize():f}"
    if text.isdecimal() and re.fullmatch(r"0[0 /-]*0", section.digits):
        digits = list(text.zfill(section.digits.count("0")))
        padded = [digits.pop() if mark == "0" else mark for mark in reversed(section.digits)]
        text = "".join([*digits, *reversed(padded)])
    named = text.isdecimal() and re.fullmatch(r"[^\W\d][\w ]*[ ./-]?", section.before)
    before = section.before if named or _BOUND.fullmatch(section.before.strip()) else ""
    after = section.after if unit_named(section.after.strip()) else ""
    if before + text + after == number:
        return None
    # As text, 1.125 could be a thousand and more; 1.1250 cannot.
    return before + re.sub(r"^[1-9]\d{0,2}\.\d{3}$", r"\g<0>0", text) + after


def adds_meaning(form: str) -> bool:
    return any(
        section.exponent
        or section.digits.startswith("00")
        or any(c.isalnum() or c in "<>≤≥%" for c in section.before + section.after)
        for section in _sections(form)
    )


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section | None:
    if any(section.condition for section in sections):
        holding = (
            s
            for s in sections
            if not s.condition or _COMPARE[s.condition[0]](value, s.condition[1])
        )
        return next(holding, None)
    place = 1 if value < 0 else 2 if value == 0 else 0
    return sections[place if place < len(sections) else 0] if sections else None


@lru_cache(maxsize=1000)
def _sections(form: str) -> tuple[_Section, ...]:
    """The sections for numbers; none if the format is a date's."""
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(form[:255]):
        if token == ";":
            groups.append([])
        elif token.lower() in ("d", "m", "y", "h", "s"):
            return ()
        else:
            groups[-1].append(token)
    return tuple(_section(tokens) for tokens in groups[:3] if "@" not in tokens)


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    tokens = [token for token in tokens if token[0] not in "[_*"]
    places = [at for at, token in enumerate(tokens) if token.lower() in ("0", "#", "?", "general")]
    texts = [token.strip('"').removeprefix("\\") for token in tokens]
    if not places:
        return _Section(condition, "".join(texts).strip(), "", "", 0)
    start, end = places[0], places[-1] + 1
    after = "".join(texts[end:])
    thousands = len(after) - len(after.lstrip(","))
    exponent = 2 * tokens.count("%") - 3 * thousands
    digits = "".join(texts[start:end])
    return _Section(condition, "".join(texts[:start]), digits, after[thousands:], exponent)
