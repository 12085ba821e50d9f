"""Which encoding a text file is in."""

import codecs
import re

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError, Question

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "gb18030": "Chinese (GBK)",
    "big5": "Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean",
    "cp850": "Western (DOS)",
    "cp866": "Cyrillic (DOS)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "mac_roman": "Western (old Mac)",
}
STRAY_BYTES = "trafoscope-stray-bytes"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_HIGH_RUN = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")
_WESTERN_SIGNS = set("\xa0°ºªµ²³±·×–—‘’“”«»€£§®©™½¼…´")
_CHINESE_HEADERS = re.compile("氢|甲烷|乙炔|日期|时间|变压器|设备|电压|容量|名称")
_RUSSIAN_HEADERS = re.compile(
    "дата|водород|метан|ацетилен|трансформатор|подстанци|напряжени|мощност", re.IGNORECASE
)
# A Greek, Cyrillic or Chinese letter inside a Latin word: no reading worth offering.
_MIXED_SCRIPTS = re.compile(r"[A-Za-z][\u0370-\u04ff\u2500-\ud7ff][a-z]{2}")
_WORD = re.compile(r"[A-Za-z]*+[^\x00-\x7f\xa0][^\x00-@\[-`{-\x7f\xa0]*+|[A-Za-z]++")
# Bytes that are common letters in the Central European, Turkish or Baltic code page...
_SHARED_BYTES = re.compile("[øæòìùèêõûãïñðþýÿœ]|[a-z][³¹£¿¼¾¯¥ºª]|[³¹£¼¾¯¥ºª][a-z]")
# ...and where Western languages put theirs. As other letters they would stand elsewhere.
_CONSONANT = "[b-df-hj-np-tv-zç]"
_WESTERN_USE = re.compile(
    rf"(?:^|{_CONSONANT})[øæ](?:{_CONSONANT}|$)|å|[aeiouáéíóú]ñ[aeiouáéíóú]|ã[oe]|õe|[ao]ï|œ[iu]"
    rf"|(?:{_CONSONANT}|[iu])(?:è(?:{_CONSONANT}+e|s$|$)|[òùì]$|à|ê(?:n[cie]|[tm]e|tr|[ts]$))"
    r"|[oa]û[tr]|^[cdk]?m³|^n?[ºª][cf]?$|^nº|^è$"
)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """A file edited on two systems holds a few Windows letters among its UTF-8."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(STRAY_BYTES, _as_western)


def find_encoding(data: bytes, answer: str | None) -> str:
    """The encoding that the file marks or plainly has. A doubtful code page is asked for."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if answer:
        return _checked(answer)
    head = data[:2000]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    first = None if data.isascii() else _HIGH_BYTE.search(data)
    if first is None:
        return "utf-8"
    start = max(0, first.start() - 40)
    sample = data[start : start + _SAMPLE_BYTES]
    if _is_utf8(sample):
        return "utf-8"
    for encoding in ("cp1251", "cp866", "koi8-r"):
        if _RUSSIAN_HEADERS.search(sample.decode(encoding, "replace")):
            return encoding
    western = sample.decode("cp1252", "replace")
    doubtful = _doubtful_word(western)
    if _is_western(western) and doubtful is None:
        return "cp1252"
    if _CHINESE_HEADERS.search(sample.decode("gb18030", "replace")):
        return "gb18030"
    raise NeedsAnswerError(_question(data, first.start() if doubtful is None else start + doubtful))


def _checked(answer: str) -> str:
    try:
        b"a".decode(answer, "ignore")
    except (LookupError, ValueError):
        raise UserError(f"“{answer}” is no encoding. Try {', '.join(ENCODINGS)}.") from None
    return codecs.lookup(answer).name


def _is_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    # Two-byte code pages now and then form valid UTF-8 by chance.
    return sound > 5 * broken or (sound > 0 and _is_western(sample.decode("utf-8", STRAY_BYTES)))


def _is_western(text: str) -> bool:
    """Western accents come alone or in pairs inside Latin words; other scripts come in runs."""
    runs = _HIGH_RUN.findall(text)
    plausible = sum(
        set(run) <= _WESTERN_SIGNS
        or (
            len(run) <= (3 if before or after else 1)
            and all(c in _WESTERN_SIGNS or "À" <= c <= "ÿ" or c in "œŒšŠžŽ" for c in run)
        )
        for before, run, after in runs
    )
    return plausible >= 0.9 * len(runs)


def _doubtful_word(text: str) -> int | None:
    """Where a word suggests another code page, unless more words speak for the Western one."""
    western: set[str] = set()
    doubtful: dict[str, int] = {}
    for found in _WORD.finditer(text):
        word = found[0].lower()
        if word.isascii() or word in western or word in doubtful:
            continue
        # Т1 and АТ-2 are Cyrillic; "à", "é" and "Ø" are Western words.
        lone = len(word) == 1 and "à" <= word <= "ÿ" and word not in "ø÷"
        spaced = text[found.start() - 1 : found.end() + 1].count(" ") == 2 and word in "àéèóåö"
        if lone and not spaced:
            doubtful[word] = found.start()
        elif _WESTERN_USE.search(word):
            western.add(word)
        elif _SHARED_BYTES.search(word) and word != "ø":
            doubtful[word] = found.start()
    return min(doubtful.values()) if doubtful and len(doubtful) >= len(western) else None


def _question(data: bytes, position: int) -> Question:
    start = data.rfind(b"\n", 0, position) + 1
    line = data[start : position + 2000].splitlines()[0]
    choices = {}
    for encoding, label in list(ENCODINGS.items())[2:]:
        text = line.decode(encoding, "replace")
        if "\ufffd" not in text and not _MIXED_SCRIPTS.search(text):
            before = len(data[start:position].decode(encoding, "ignore"))
            choices[encoding] = f"{label}: {text[max(0, before - 10) :][:30]}"
    row = data.count(b"\n", 0, position) + 1
    return Question(
        "encoding",
        f"The file is not UTF-8 and does not name its encoding. Which reading of row {row} is "
        "right?",
        choices or dict(ENCODINGS),
    )
