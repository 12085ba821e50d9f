"""Keep electrical tests from passing for oil tests, where their own reader cannot place them."""

import re
from collections import Counter
from collections.abc import Sequence

from analytics.records.readers.meaning.guessing import holds_numbers
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.words import fold, split_humps, tokens
from analytics.records.readers.part import Field

_FARADS = re.compile(r"(?<![A-Za-z])[pn]F\b|пФ")
_CAPACITANCE = re.compile(r"capacit(an|e\b)|\bcap\b|kapazit|kapasitansi|емкост|电容")
_LOSS = re.compile(
    r"\b(tan|tg|tand|pf|df|ddf|fp|fd)\b|(power|dissipation|loss) factor|fa[ck]?tor de|verlust|介损"
)
_WINDING_PAIR = re.compile(r"\b(i?c[hlt]|i?c(hl|lh|ht|lt|hg|lg)|ust|gstg?|hv lv|at bt)\b")
_WINDING = re.compile(r"winding|wicklung|devanado|enrol|enroul|avvolg|belitan|обмотк|绕组")
_TERMINAL = re.compile(r"\b(term|terminal|c1|c2|[hxy][0-3]|[12][uvwn])\b")
_OTHERS = {
    "insulation resistance tests of windings": re.compile(
        r"insulation res|megger|polari[sz]ation|isolationswid|aislamiento|isolamento|isolement"
        r"|tahanan isolasi|сопротивление изол|绝缘电阻"
        r"|\b(g|meg)ohms?\b(?! c?m\b)|\b(ir|r) ?(15|60|600)"
    ),
    "resistance tests of windings": re.compile(
        r"(winding|dc) res|wicklungswid|直流电阻|\bm ?ohms?\b"
    ),
    "turns ratio tests of windings": re.compile(r"\bttr\b|turns? ratio|ratio (dev|err)|变比"),
    "excitation tests of windings": re.compile(r"excit(ation|ing) current|magneti[sz]ing"),
}


def electrical_tests(fields: list[Field], titles: Sequence[str]) -> tuple[str, list[Field]]:
    """What kind of tests the block holds, and the columns of their results."""
    numeric = [(field, _words(field.name)) for field in fields if holds_numbers(field)]
    about = " ".join(_words(text) for text in [*titles, *(field.name for field in fields)])
    bushings = any(choice_named("compartment", word) == "bushing" for word in about.split())
    capacitances = [
        f for f, words in numeric if _FARADS.search(f.name) or _CAPACITANCE.search(words)
    ]
    pairs = [field for field, words in numeric if _WINDING_PAIR.search(words)]
    losses = [
        field
        for field, words in numeric
        if _LOSS.search(words)
        and (capacitances or bushings or _WINDING.search(words) or _WINDING_PAIR.search(words))
    ]
    insulation = capacitances + losses + (pairs if len(pairs) > 1 or capacitances else [])
    kinds: dict[str, str] = {
        field.header: kind
        for field, words in numeric
        for kind, pattern in reversed(_OTHERS.items())
        if pattern.search(words)
    }
    cells = (
        " ".join(_words(text) for f in fields for text in f.cells.sample(10)) if insulation else ""
    )
    if bushings or (
        not pairs and not _WINDING.search(about) and _TERMINAL.search(f"{about} {cells}")
    ):
        parts = "bushings"
    elif pairs or _WINDING.search(about) or _WINDING_PAIR.search(cells):
        parts = "windings"
    else:
        parts = "windings or bushings"
    kinds |= {f.header: f"power factor and capacitance tests of {parts}" for f in insulation}
    commonest = Counter(kinds.values()).most_common(1)
    return commonest[0][0] if commonest else "", [f for f in fields if f.header in kinds]


def _words(text: str) -> str:
    folded = fold(split_humps(text[:200].replace("pF", "pf"))).replace("ω", "ohm")
    return re.sub(r"(?<=[\u4e00-\u9fff]) (?=[\u4e00-\u9fff])", "", " ".join(tokens(folded)))
