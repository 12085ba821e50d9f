"""Units of vibration, as instruments spell them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

Form = Literal["amplitude", "power", "density"]
Reading = Literal["rms", "peak", "peak-to-peak"]

_STANDARD_GRAVITY = 9806.65  # mm/s²
_MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "um": 1e-3, "nm": 1e-6}
_MILLIMETRES |= {"in": 25.4, "inch": 25.4, "ft": 304.8}
_IN_G = {"g": 1.0, "mg": 1e-3, "ug": 1e-6}
_SECOND = "(?:seconds?|sec|seg|sek|s)"
_BASE = (
    rf"(?P<length>mm|cm|um|nm|m|inch|in|ft)(?:/|_| per |[ ·⋅*.]*(?=s\^?-[12])){_SECOND}"
    rf"(?:(?P<again>\^?-?2|(?:/| per ){_SECOND})|\^?-1)?"
    r"|(?P<gravity>[mu]?g)(?:['’]?s)?|(?P<ips>ips)"
)
_UNIT = re.compile(
    rf"(?<![a-z/°])(?:{_BASE})(?:[ _-]?(?:rms|peak|pk)(?![ _/-]?(?:to|2?p)))?"
    r"(?P<squared>[)\]]?\^?2)?(?P<density>(?:/| per )hz)?(?(length)|(?![a-z0-9]|[^\W\d_]{2}))"
)
_PEAK_TO_PEAK = re.compile(r"(?<![a-z])g?(p|pk|peak)[ _/-]?(to|2|t)?[ _-]?(p|pk|peak)(?![a-z])")
_PEAK = re.compile(r"(?<![a-z])g?(pk|peak|0-p)(?![a-z])|(?<=/s)(pk|peak)")
# All that may stand beside a unit and leave its meaning as it is.
_HARMLESS = re.compile(
    rf"{_PEAK_TO_PEAK.pattern}|(?<![a-z0-9])(?:(?:0|zero)[ -](?:to[ -])?(?:peak|pk|p)|rms|peak|pk"
    r"|eff|lin|linear|in|psd|amplitude|mag(?:nitude)?|vel(?:ocity)?|acc(?:el(?:eration)?)?|[xyz]"
    r"|(?:sensor|channel|ch|point|[sp])[ _]?\d+)(?![a-z0-9])|[ _'()\[\]{}-]|\.(?!\d)"
)
_SCALED = re.compile(
    r"10\^|(?<![a-z])e[-+]\d|(?:[×*/]|(?<![a-z])x(?= ?100)) ?10+(?![\d-])|0[.,]0*1 *$|^10+ *$|√"
    r"|(?<![a-z])(?:micro|milli|nano|centi|kilo|squared?|sqrt|sq)(?![a-z])"
)
_ACCELERATION = re.compile(r"acc?[eé]l[eé]ra[tcçz]|beschleunigung|加速度")
_VELOCITY = re.compile(r"velocit|velocidad|geschwindigkeit|vitesse|(?<!加)速度")
_LOGARITHMIC = re.compile(r"(?<![a-z])[av]?db(?![a-z])")

WAVEFORM_UNITS = {
    "g": "Acceleration, g",
    "m/s2": "Acceleration, m/s²",
    "mm/s2": "Acceleration, mm/s²",
    "mm/s": "Velocity, mm/s",
    "m/s": "Velocity, m/s",
    "in/s": "Velocity, in/s",
}
SPECTRUM_UNITS = {
    **{key: f"{label} RMS" for key, label in WAVEFORM_UNITS.items()},
    **{f"{key} peak": f"{label} peak" for key, label in WAVEFORM_UNITS.items()},
    "g2/Hz": "Acceleration density, g²/Hz",
    "(m/s2)2/Hz": "Acceleration density, (m/s²)²/Hz",
    "(mm/s)2/Hz": "Velocity density, (mm/s)²/Hz",
    "g2": "Acceleration squared, g²",
    "(m/s2)2": "Acceleration squared, (m/s²)²",
    "(mm/s)2": "Velocity squared, (mm/s)²",
}


@dataclass(frozen=True)
class Unit:
    """`millimetres` turns an amplitude into mm/s or mm/s². `reading` is None where unstated.

    A unit with a `doubt` is only partly understood, and must be asked for.
    """

    text: str
    acceleration: bool
    millimetres: float
    form: Form = "amplitude"
    reading: Reading | None = None
    doubt: str = ""


def find_unit(text: str) -> Unit | None:
    """The unit of velocity or acceleration in a label such as "Sensor 3 [m/s²]" or "ch1_g".

    None unless all of it is understood.
    """
    unit = stated_unit(text)
    return None if unit is None or unit.doubt else unit


def stated_unit(text: str) -> Unit | None:
    """As `find_unit`, but a unit such as "m/s?" is given too, with its `doubt`."""
    cased = _normalised(text)
    plain = cased.lower()
    # In "Point G" or "G2" the letter is a name; as a unit it is small, alone or in brackets.
    found = [
        match
        for match in _UNIT.finditer(plain)
        if not match["gravity"] or _is_gravity(cased, plain, match)
    ]
    if not found or is_logarithmic(text):
        return None
    match = found[-1]
    if match["gravity"]:
        millimetres = _STANDARD_GRAVITY * _IN_G[match["gravity"]]
    else:
        millimetres = _MILLIMETRES[match["length"] or "in"]
    form: Form = "density" if match["density"] else "power" if match["squared"] else "amplitude"
    reading: Reading | None = "rms" if "rms" in plain else None
    if _PEAK_TO_PEAK.search(plain):
        reading = "peak-to-peak"
    elif _PEAK.search(plain):
        reading = "peak"
    acceleration = bool(match["gravity"] or match["again"])
    name = "(" * match[0].count(")") + match[0].replace("]", ")")
    name = "(" * match[0].count("]") + name
    doubt = ""
    if not _is_whole(plain, match):
        doubt = f"The unit in “{text.strip()}” is only partly understood."
    elif (_VELOCITY if acceleration else _ACCELERATION).search(plain):
        doubt = f"In “{text.strip()}” the quantity and the unit disagree."
    return Unit(name, acceleration, millimetres, form, reading, doubt)


def _is_whole(plain: str, match: re.Match[str]) -> bool:
    """Whether nothing around the match could be a prefix, a power or a factor of the unit."""
    before, after = plain[: match.start()], plain[match.end() :]
    if _SCALED.search(before) or _SCALED.search(after) or after[:1].isalnum():
        return False
    if match["density"] and not match["squared"]:  # g/Hz has lost its square, or its root
        return False
    # What a wrong encoding leaves of µ. Chinese sets no space between a name and its unit.
    if re.search(r"[^ _.:;,=|'(\[{-]$", before) and not re.search(r"[\u4e00-\u9fff]{2}$", before):
        return False
    opened = re.search(r"[(\[{]([^()\[\]{}]*)[(\[{ ]*$", before)
    beside = re.split(r"[;:]|,(?!\d)", opened[1])[-1] if opened else ""
    phrase, rest = re.split(r"(?=[)\]}(\[{,;]| - |$)", after, maxsplit=1)
    if not opened:  # A sensor's number may follow, but a 2 may be a square.
        phrase = re.sub(r"[ _](?![23]$)\d+$", "", phrase)
    if _HARMLESS.sub("", f"{beside} {phrase}"):
        return False
    numbered = bool(before.strip("([{ ")) and re.fullmatch(r"[)\]}] \d+", rest)
    return bool(numbered) or not re.match(r"[)\]}]+(?: ?[\d^*/·?]| per |[^\x00-\x7f])", rest)


def is_logarithmic(text: str) -> bool:
    return bool(_LOGARITHMIC.search(_plain(text)))


def _plain(text: str) -> str:
    return _normalised(text).lower()


def _normalised(text: str) -> str:
    """One spelling for powers: **2, ^(2) and ^{2} become ^2, and ² becomes 2."""
    text = unicodedata.normalize("NFKC", text).replace("μ", "u").replace("**", "^")
    text = " ".join(re.sub("[−–]", "-", re.sub("[∕⁄]", "/", text)).replace("İ", "I").split())
    text = re.sub(r" / (?=[mcun]?m/|in/)", ": ", text)  # "v / mm/s": a quantity over its unit
    return re.sub(r"\^[({] ?(-?\d) ?[)}]", r"^\1", re.sub(r" ?([/^]) ?", r"\1", text))


def _is_gravity(text: str, plain: str, match: re.Match[str]) -> bool:
    before = plain[: match.start()].rstrip()
    if before.endswith(("(", "[")) or match["density"]:
        return True
    capital = "G" in text[match.start() :]
    return not (before or capital) if match["squared"] else not (before and capital)
