"""Units of vibration, as instruments spell them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

Form = Literal["amplitude", "power", "density"]
Reading = Literal["rms", "peak", "peak-to-peak"]

_STANDARD_GRAVITY = 9806.65  # mm/s²
_MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "um": 0.001, "in": 25.4, "inch": 25.4}
_BASE = (
    r"(?P<length>mm|cm|um|m|inch|in)(?:/|_| per |[ ·*]+(?=s\^?-))(?:sec|s)"
    r"(?P<again>\^?-?2|/sec|/s)?(?:\^?-1)?|(?P<gravity>m?g)(?:['’]?s)?|(?P<ips>ips)"
)
_UNIT = re.compile(
    rf"(?<![a-z/°])(?:{_BASE})(?:[ _-]?(?:rms|peak|pk))?(?P<squared>\)? ?\^?2)?"
    r"(?P<density> ?/ ?hz)?(?![a-z0-9/])"
)
_PEAK_TO_PEAK = re.compile(r"(?<![a-z])(p-?p|pk-?pk|peak[ -](to[ -])?peak)(?![a-z])")
_PEAK = re.compile(r"(?<![a-z])g?(pk|peak|0-p)(?![a-z])")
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
    """`millimetres` turns an amplitude into mm/s or mm/s². `reading` is None where unstated."""

    text: str
    acceleration: bool
    millimetres: float
    form: Form = "amplitude"
    reading: Reading | None = None


def find_unit(text: str) -> Unit | None:
    """The unit of velocity or acceleration in a label such as "Sensor 3 [m/s²]" or "ch1_g"."""
    plain = _plain(text)
    # In "Point G" or "G2" the letter is a name; as a unit it is small, alone or in brackets.
    found = [
        match
        for match in _UNIT.finditer(plain)
        if not match["gravity"] or _is_gravity(text, plain, match)
    ]
    if not found or is_logarithmic(text):
        return None
    match = found[-1]
    if match["gravity"]:
        millimetres = _STANDARD_GRAVITY / (1000 if match["gravity"] == "mg" else 1)
    else:
        millimetres = _MILLIMETRES[match["length"] or "in"]
    form: Form = "density" if match["density"] else "power" if match["squared"] else "amplitude"
    reading: Reading | None = "rms" if "rms" in plain else None
    if _PEAK_TO_PEAK.search(plain):
        reading = "peak-to-peak"
    elif _PEAK.search(plain):
        reading = "peak"
    acceleration = bool(match["gravity"] or match["again"])
    name = "(" * (match[0].count(")") - match[0].count("(")) + match[0]
    return Unit(name, acceleration, millimetres, form, reading)


def is_logarithmic(text: str) -> bool:
    return bool(_LOGARITHMIC.search(_plain(text)))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower().replace("μ", "u").replace("−", "-").strip()


def _is_gravity(text: str, plain: str, match: re.Match[str]) -> bool:
    before = plain[: match.start()].rstrip()
    if before.endswith(("(", "[")) or match["density"]:
        return True
    capital = "G" in text[match.start() :]
    return not (before or capital) if match["squared"] else not (before and capital)
