"""Compare words as people mean them, whatever their case, accents and spacing."""

import re
import unicodedata
from functools import cache, lru_cache

from analytics.records.aliases import entries, split_names

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"[\u4e00-\u9fff]|[^\W_\u4e00-\u9fff]+")
_SLIPS = (("th", "t"), ("y", "i"), ("ae", "a"), ("oe", "o"), ("ue", "u"), ("ph", "f"))
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff\xad]")
_CYRILLIC_FORMULA = re.compile(
    r"(?<![^\W_])(?:[cс][oо0]2?|[hн]2[oо]?|[cс][hн]4|[cс]2[hн][246]|[oо]2)(?![^\W_])"
)
_LATIN = str.maketrans("сно", "cho")
_PLAIN = str.maketrans(
    "變壓氫氣烴設備編號稱樣時間試驗檢測採電廠額級擊質損數張溫環負載頂層熱點製產運狀態類別結項單參濃絕緣組報註區顏價線開關調體斷過說選換標準評權預"
    "μ−",
    "变压氢气烃设备编号称样时间试验检测采电厂额级击质损数张温环负载顶层热点制产运状态类别结项单参浓绝缘组报注区颜价线开关调体断过说选换标准评权预"
    "u-",
)
_RUSSIAN_ENDING = re.compile(
    r"(?<=[а-я]{3})(?:ого|его|ому|ыми|ами|ая|ое|ые|ои|ыи|ии|их|ых|ом|ов|ие|ия|ую|[аяыиеуоью])$"
)


def fold(text: str) -> str:
    """Lower case without accents; subscripts, full-width and traditional forms become plain.

    A gas formula typed in Cyrillic letters that look like Latin ones becomes Latin.
    """
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text)
    plain = "".join(c for c in letters if not unicodedata.combining(c)).casefold()
    plain = _CYRILLIC_FORMULA.sub(lambda formula: formula[0].translate(_LATIN), plain)
    return plain.translate(_PLAIN).replace("δ", " delta ").replace("∆", " delta ")


def split_humps(text: str) -> str:
    return _CAMEL_HUMP.sub(" ", text)


def tokens(folded: str) -> list[str]:
    """Words; each Chinese character is one."""
    return _TOKEN.findall(folded)


@lru_cache(maxsize=20_000)
def squash(text: str) -> str:
    return "".join(tokens(fold(text)))


@lru_cache(maxsize=20_000)
def spelling(squashed: str) -> str:
    """One form for a word and its usual slips. Ethane, ethene and ethyne stay apart."""
    if len(squashed) < 4 or not squashed.isalpha():
        return squashed
    for written, sound in _SLIPS:
        squashed = squashed.replace(written, sound)
    single = re.sub(r"(.)\1", r"\1", squashed) if len(squashed) > 4 else squashed
    return re.sub(r"(?<=.{3}[nd])[eo]$", "", single)


@lru_cache(maxsize=20_000)
def stem(word: str) -> str:
    """A folded word without its Russian case ending."""
    return word if word.isascii() else _RUSSIAN_ENDING.sub("", word)


@lru_cache(maxsize=20_000)
def root(text: str) -> str:
    """A text in the form in which `listed` holds it."""
    return "".join(map(stem, tokens(fold(text))))


@cache
def listed(*path: str) -> frozenset[str]:
    """The `root` of each entry of one list, in all languages: `listed("words", "filler")`."""
    return frozenset(map(root, entries(*path)))


def word_set(names: str) -> frozenset[str]:
    return frozenset(squash(name) for name in split_names(names))


def tidy(text: str) -> str:
    """Text as it is stored: accents composed, and no invisible characters."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def shorten(text: str, length: int = 40) -> str:
    text = " ".join(tidy(text[: 4 * length]).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def is_missing(text: str) -> bool:
    """Empty, a dash, or a word for "not measured"."""
    word = root(text)
    return not word or word in listed("words", "missing") or text.casefold() in ("n/d", "н/о")
