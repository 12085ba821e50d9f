"""Compare words as people mean them, whatever their case, accents and spacing."""

import re
import unicodedata
from functools import lru_cache

from analytics.records.aliases import split_names

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"[\u4e00-\u9fff]|[^\W_\u4e00-\u9fff]+")
_SLIPS = (("th", "t"), ("y", "i"), ("ae", "a"), ("oe", "o"), ("ue", "u"), ("ph", "f"))
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff\xad]")


def fold(text: str) -> str:
    """Lower case without accents; subscripts and full-width forms become plain."""
    letters = unicodedata.normalize("NFKD", text)
    plain = "".join(c for c in letters if not unicodedata.combining(c)).casefold()
    return plain.replace("μ", "u").replace("δ", " delta ").replace("∆", " delta ")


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
    return re.sub(r"(?<=.{3}[nd])[eo]$", "", re.sub(r"(.)\1", r"\1", squashed))


def word_set(names: str) -> frozenset[str]:
    return frozenset(squash(name) for name in split_names(names))


def tidy(text: str) -> str:
    """Text as it is stored: accents composed, and no invisible characters."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def shorten(text: str, length: int = 40) -> str:
    text = " ".join(tidy(text[: 4 * length]).split())
    return text if len(text) <= length else text[: length - 1] + "…"


_MISSING = word_set(
    """n/a, n/d, nan, nat, null, none, missing, unknown, not available, not measured, not tested,
    not applicable, not sampled, not analysed, not analyzed, no data, no result, no sample, nt, nm,
    nr, ns, tbd, pending, bad input, bad, i/o timeout, comm fail, shutdown, pt created, calc failed,
    scan off, intf shut, configure, offline, k.a., n.b., n.g., nicht bestimmt, nicht gemessen,
    non mesuré, s/d, sin datos, sem dados, 未测, 未检, 未做, 无"""
) - {"nd"}


def is_missing(text: str) -> bool:
    """Empty, a dash, or a word for "not measured"."""
    return squash(text) in _MISSING or not squash(text) or text.casefold() == "n/d"
