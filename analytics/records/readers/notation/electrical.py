"""What a header or a cell of a tester's sheet says: which test, of what, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from analytics.records.electrical import TEST_UNITS
from analytics.records.readers.notation.windings import PHASE, side_of
from analytics.records.readers.notation.words import fold, tokens

EITHER_OHM = "MOHM"
"""Milliohms or megohms, where the case of the letters does not tell. The test does."""

_OHM = r"[ -]?(?:Ω|(?i:ohms?|ом)|欧)"
_UNITS = {
    EITHER_OHM: r"m ?ohms?|M ?OHMS?|Mohms?",
    "mΩ": rf"(?:m|м|毫|(?i:milli?)){_OHM}",
    "MΩ": rf"(?:M|М|兆|(?i:mega?)){_OHM}",
    "GΩ": rf"(?i:g|г|giga?){_OHM}",
    "TΩ": rf"(?:T|(?i:tera)){_OHM}",
    "kΩ": rf"(?i:k|к|kilo?){_OHM}",
    "µΩ": rf"(?i:u|μ|мк|micro?){_OHM}",
    "Ω": _OHM,
    "pF": r"pF|(?i:пф|picofarads?)",
    "nF": r"(?i:nf|нф)",
    "µF": r"(?i:[uμ]f|мкф)",
    "mA": r"(?i:ma|ма)",
    "µA": r"[uμ]A",
    "A": r"(?<=[(\[])A(?=[)\]])|(?i:amps?)",
    "×10⁻⁴": r"[x×]? ?10\^?[-−]4|[eE]-4",
    "‰": r"[x×]? ?10\^?[-−]3|[eE]-3",
    "fraction": r"(?i:fraction|p\.?u\.?|abs)",
    "%": r"(?i:percent|pct)",
}
_UNIT = re.compile(
    "|".join(rf"((?<![A-Za-zА-я])(?:{written})(?![A-Za-zА-я]))" for written in _UNITS.values())
    + "|(%)|(‰)"
)
_UNIT_NAMES = (*_UNITS, "%", "‰")
_AT = re.compile(r"(?:@|\bat|\bbei|\ba|\bto)? ?(?<![a-z\d])(\d\d) ?(?:° ?c?|deg ?c?|c)(?![a-z\d])")
_TAP = re.compile(r"\b(?:tap|pos|position|stufe) ?(\d+ ?[lr]?|n)\b")
_TIME = re.compile(
    r"\b(?:(?<=r)|(?<=r ))?(\d+) ?(min|s)(?:utes?|ec|econds)?\b|(?<=\bir )(15|30|60|600)\b"
)
_CONDITIONS = re.compile(
    r"\b(?:\d+(?: \d)? ?kv|\d{2,} ?v)(?: ?dc)?\b|\b[56]0 ?hz\b|\b(?:3|three) ph(?:ase)?\b"
)
_PAIR = re.compile(r"\b(?:i?c(?:hl|lh|ht|th|lt|tl|hg|lg|tg|h|l|t)|ust|gstg?)\b")
_SYMBOL_AND_PHASE = re.compile(r"\br ?([abc][abcn0]?|[uvw][uvwn]?|[hx]\d(?: ?[hx]\d)?)\b(?<!r b)")
_KEY = re.compile(
    r"(?i)(?:tap|bushing|terminal|winding|phase|insulation|position)(?: ?(?:pos\w*|no|tested)\.?)?"
)
_EARTH = r"e|g|ground|gnd|earth|tank|frame|clamp|erde|tierra|terra|地"

# The first that fits is taken. Chinese characters are a word each.
_TESTS = {
    "frequency response": r"s?fra|(?:sweep )?frequency response|频 响",
    "polarisation index": r"p ?i|ip|polari[sz]ations? ?(?:index)?|indice de polari\w+|极 化 指 数",
    "core insulation": r"core|kern|nucleo|noyau|铁 [芯心]",
    "insulation resistance": r"insulation res\w*|megger|ir|riso|isolationswiderstand"
    r"|resist\w+ d[e ] ?(?:aislamiento|isolamento|isolement)|tahanan isolasi"
    r"|сопротивление изоляции|绝 缘 电 阻",
    "excitation current": r"(?:excit|magneti[sz])\w+(?: current)?|i ?exc?|exc|no load current"
    r"|corr\w+ de excit\w+|空 载 电 流",
    "power factor": r"(?:power|dissipation|loss) factor|(?:tan|tg) ?(?:delta|d)?|pf|d?df|fp"
    r"|dissipation|verlustfaktor|fa[ck]?tor de (?:potencia|dis+ipa\w+)|介 损|介 质 损 耗",
    "capacitance": r"capacit(?:ance|e|ancia|a)|cap|cx|kapazitat|kapasitansi|емкость|电 容(?: 量)?",
    "turns ratio": r"ttr|(?:turns?|voltage|transformation|winding) ratio|ubersetzung\w*"
    r"|rela\w+ de transforma\w+|rapport de transformation|коэффициент трансформации|变 比",
    "leakage reactance": r"(?:leakage )?reactance|xk|streureaktanz|漏 抗",
    "impedance": r"(?:short circuit |leakage )?impedan\w+(?: voltage)?|uk|zk?|kurzschluss\w+"
    r"|短 路 阻 抗",
    "winding resistance": r"(?:winding|wdg|dc|d c|ohmic) res\w*|wrm?|dcr|rdc|wicklungswiderstand"
    r"|resist\w+ (?:ohmica|d\w* (?:devanado|enrolamento|enroulement)s?)|直 流 电 阻"
    r"|сопротивление обмот\w+",
    "ratio": r"ratio|relacion|relacao|rapport",
    "resistance": r"resistance|res|widerstand|resistencia",
}
_MARKS = {
    "aside": r"c2|hot collar|oil(?! filled)|tip ?up|limits?|tolerance|arrester|max|min|average|avg"
    r"|mean|angle|phase (?:dev\w*|err\w*|shift)|deg|ambient",
    "reference": r"name ?plate|np|plate|ref|reference|rated|nominal|calc|calculated|expected|design"
    r"|theoretical|factory|baseline|soll\w*|nenn\w*|placa|铭 牌|额 定",
    "deviation": r"dev|deviation|err|error|diff|difference|change|abweichung|desvi\w+|偏 差|误 差",
    "corrected": r"corr|corrected|corregido|korrigiert",
    "measured": r"meas|measured|uncorrected|actual|gemessen|medido|实 测",
    "bushing": r"bushings?|bush|bsg|c1|durchfuhrung\w*|buchas?|boquillas?|traversees?|ввод\w*"
    r"|套 管",
    "value": r"values?|results?|readings?|wert|messwert|valor|valeur|значение|值",
}
_FILLER = re.compile(
    r"tests?|testing|measurements?|of|the|to|in|at|de|del|and|term|terminal|winding|windings|wdg"
    r"|phase|ph|equivalent|overall|insulation|analysis|index|dc|transformer|side|压|相|侧|对"
    rf"|conclusion|assessment|{_EARTH}"
)
_BY_UNIT = {
    **dict.fromkeys(("pF", "nF", "µF"), "capacitance"),
    **dict.fromkeys(("mΩ", "µΩ", "Ω"), "winding resistance"),
    **dict.fromkeys(("MΩ", "GΩ", "TΩ"), "insulation resistance"),
}
_TYPES = {
    "OIP": r"oip|oil (?:impregnated|filled).*|oil paper|油 纸",
    "RIP": r"rip|eri?p|resin impregnated paper.*|resin impregnated",
    "RBP": r"rbp|srbp|resin bonded.*|胶 纸",
    "other": r"other|ris|rif|solid|porcelain|gas|sf6|resin impregnated synthetic.*",
}


@dataclass(frozen=True)
class Said:
    """`test` may be the vague "ratio" or "resistance". `unknown` holds the words left over."""

    test: str = ""
    unit: str = ""
    winding: str = ""
    phase: str = ""
    tap: str = ""
    at: float | None = None
    """The temperature that it is corrected to, °C."""
    marks: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()

    def within(self, wider: "Said") -> "Said":
        """With what it leaves open taken from a test's name or a title."""
        texts = ("test", "unit", "winding", "phase", "tap", "at")
        told = {name: getattr(self, name) or getattr(wider, name) for name in texts}
        if self.test in ("ratio", "resistance") and self.test in wider.test:
            told["test"] = wider.test
        return replace(self, **told, marks=self.marks | wider.marks)


def split_unit(text: str) -> tuple[str, str]:
    """A text without its unit, and that unit or ""."""
    text = unicodedata.normalize("NFKC", text)
    found = [hit.lastindex - 1 for hit in _UNIT.finditer(text) if hit.lastindex]
    return _UNIT.sub(" ", text).strip(), _UNIT_NAMES[found[-1]] if found else ""


def _taken(pattern: str, words: str) -> tuple[str, bool]:
    rest, count = re.subn(rf"\b(?:{pattern})\b", " ", words)
    return " ".join(rest.split()), bool(count)


@lru_cache(maxsize=10_000)
def said_in(text: str) -> Said:
    text, unit = split_unit(text[:200].replace("_", " "))
    if unit == "A" and not re.search(r"(?i)exc|current|\bI", text):
        text, unit = f"{text} A", ""  # "Ratio (A)" is a phase
    text = fold(re.sub(r"(?<=[a-z]{2}|.\d)(?=[A-Z][A-Za-z])(?!V\b)", " ", text))
    text = re.sub(r"\b(pf|df|tand)(20)\b", r"\1 \2c", text)
    at = _AT.search(text)
    words = " ".join(tokens(_AT.sub(" ", text)))
    words = re.sub(r"\bi?r ?(15|30|60|600)s?\b", r"ir \1", words)
    words = re.sub(r"\bi?r ?(\d+) ?min\b", r"ir \1 min", words)
    words = _SYMBOL_AND_PHASE.sub(r"resistance \1", words)
    if _BY_UNIT.get(unit) == "capacitance" and not re.search(_TESTS["capacitance"], words):
        # In "C (pF)" the C is no phase, unless a column beside it is "B (pF)".
        words = re.sub(r"^((?:\w+ )*?)(?<!phase )c$|^c (?=\w)", r"\1 cap ", words)
    words = re.sub(r"^(name ?plate|np|ref|reference|rated) c1?$", r"\1 cap", words)
    words = re.sub(r"^([hxy]\d|\d[uvwn]) c1?$", r"\1 cap", words)
    words = "c1 cap" if words == "c1" and not unit else words
    tap, time = _TAP.search(words), _TIME.search(words)
    words = _CONDITIONS.sub(" ", _TIME.sub(" ", _TAP.sub(" ", words)))
    words = re.sub(r"\b(high|low) voltage\b", r"\1", words)
    tests = []
    for test, pattern in _TESTS.items():
        words, found = _taken(pattern, words)
        tests += [test] * found
    if tests == ["power factor", "capacitance"] and not unit and re.search(r"cap.*\bpf\b", text):
        tests, unit = ["capacitance"], "pF"
    marks = {"corrected"} if at else set()
    for mark, pattern in _MARKS.items():
        words, found = _taken(pattern, words)
        marks |= {mark} if found else set()
    if tests[:1] in (["power factor"], ["capacitance"]) or _BY_UNIT.get(unit) == "capacitance":
        words, found = _taken("tap", words)
        marks |= {"aside"} if found else set()
    said = _placed(words)
    together = tests[:1] in (["core insulation"], ["polarisation index"])
    others = [] if together else [test for test in tests[1:] if test not in tests[0]]
    timed = time and tests[:1] != ["polarisation index"]
    return replace(
        said,
        test=next(iter(tests), ""),
        unit=unit,
        phase=f"{time[1] or time[3]} {time[2] or 's'}" if time and timed else said.phase,
        tap=tap[1].replace(" ", "").upper() if tap else "",
        at=float(at[1]) if at else None,
        marks=frozenset(marks | said.marks),
        unknown=(*said.unknown, *others),
    )


def is_testers_header(row: Sequence[str]) -> bool:
    """Such as "Tap | A | B | C" or "Terminal | PF | Cap", which name no column of other tables."""
    cells = [cell for cell in row if cell]
    if not any(map(_KEY.fullmatch, cells)):
        return False
    named = [said_in(cell) for cell in cells if not _KEY.fullmatch(cell)]
    clear = [said for said in named if not said.unknown and (meant_test(said) or said.phase)]
    own = [said for said in clear if said.phase != "H2" and said.test != "power factor"]
    return bool(own) and len(clear) >= max(2, len(named) / 2)


def tests_titled(lines: Sequence[str]) -> tuple[Said, ...]:
    """What tells apart two tables under the same header, as "HV winding" and "LV winding" do."""
    named = map(said_in, lines)
    return tuple(said for said in named if said.test or (said.winding and not said.unknown))


def _placed(words: str) -> Said:
    """The winding and phase among the words that name no test."""
    pairs = _PAIR.findall(words)
    words, phase = _PAIR.sub(" ", words), ""
    # The hyphen of "A-B" or "L1-L2" has been lost by now.
    words = re.sub(r"\b([abcuvwrsty]|l[123]) ([abcuvwrstyn]|l[123])\b", r"\1-\2", words)
    if found := PHASE.search(words):
        phase = "-".join(re.findall(r"[hxy]\d|\d[uvwn]|\w+", found["phase"])).upper()
        words = (
            words.replace(found[0], " ", 1)
            if found.start() == 0
            else words[: found.start()] + words[found.end() :]
        )
    rest = words.split()
    sides = [side_of(word) or ("earth" if re.fullmatch(_EARTH, word) else "") for word in rest]
    unknown = [w for w, side in zip(rest, sides, strict=True) if not (side or _FILLER.fullmatch(w))]
    winding = "+".join(pairs).upper() or "-".join(filter(None, sides))
    return Said(
        winding="" if winding == "earth" else winding,
        phase=phase,
        marks=frozenset(["pair"] * bool(pairs)),
        unknown=tuple(unknown),
    )


def meant_test(said: Said) -> str:
    """One of the table's tests, going also by the unit; "" if none."""
    test, unit = said.test, said.unit
    if test == "resistance":
        return (
            "insulation resistance"
            if _BY_UNIT.get(unit, "").startswith("ins")
            else "winding resistance"
        )
    if test in ("ratio", "turns ratio"):
        return "ratio deviation" if "deviation" in said.marks else "turns ratio"
    if test == "leakage reactance" and unit == "%":
        return "impedance"
    if test == "impedance" and unit in TEST_UNITS["leakage reactance"]:
        return "leakage reactance"
    if not test and unit == "%" and said.marks & {"pair", "bushing"}:
        return "power factor"
    return test or _BY_UNIT.get(unit, "")


def factor_of(test: str, unit: str) -> float:
    """What turns a value in `unit` into the unit that the test is stored in; NaN if nothing."""
    units = TEST_UNITS[test]
    if unit == EITHER_OHM:
        unit = "mΩ" if "mΩ" in units else "MΩ"
    return units.get(unit, float("nan")) if unit else 1.0


def bushing_type(text: str) -> str:
    words = " ".join(tokens(fold(text)))
    named = (name for name, kind in _TYPES.items() if re.fullmatch(rf"(?:{kind})(?: \w+)?", words))
    return next(named, "")
