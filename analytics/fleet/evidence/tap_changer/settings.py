"""What a fleet may change about the rules for its tap changers."""

from dataclasses import fields, replace
from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.fluids.guides import CLASSES, TAP_CHANGER_OIL, Guide, Row
from analytics.methods.tap_changer import TapLimits

_USUAL = TapLimits()
_IEC, _IEEE = TAP_CHANGER_OIL
_ENDS = CLASSES[_IEEE.classes]
_BREAKDOWN = _IEC.rows["IEC 60156"]
# Row names are keys of stored settings: changing one needs a migration.
_ROWS = {
    "D1816 2 mm": "Breakdown, D1816 2 mm, at least, kV",
    "D1816 1 mm": "Breakdown, D1816 1 mm, at least, kV",
    "D877": "Breakdown, D877, at least, kV",
    "water": "Water, at most, ppm",
    "acidity": "Acidity, at most, mg KOH/g",
    "ift": "Interfacial tension, at least, mN/m",
}
_OIL_LIMITS = {
    title: dict(zip(_ENDS, map(float, _IEEE.rows[name].poor), strict=True))
    for name, title in _ROWS.items()
}


def _limit(default: float, title: str, description: str | None = None) -> float:
    return Field(float(default), gt=0, le=1_000_000, title=title, description=description)


class TapChangerSettings(Section):
    key = "tap_changer"
    title = "Tap changers"

    least_ethylene: float = _limit(
        _USUAL.least_ethylene, "Arcing or selector: C₂H₄/C₂H₂ counts from this C₂H₄, ppm"
    )
    watch_ratio: float = _limit(_USUAL.watch_ratio, "Watch above C₂H₄/C₂H₂")
    investigate_ratio: float = _limit(_USUAL.investigate_ratio, "Investigate above C₂H₄/C₂H₂")
    act_ratio: float = _limit(_USUAL.act_ratio, "Act now above C₂H₄/C₂H₂, twice running")
    act_ethylene: float = _limit(
        _USUAL.act_ethylene,
        "Act now also needs rising C₂H₄ of at least, ppm",
        "The ratios 2.5 and 9 are after norm files for Delta-X's TOA (one source).",
    )
    vacuum_ch4: float = _limit(_USUAL.vacuum_ch4, "Vacuum: alert level of CH₄, ppm")
    vacuum_c2h6: float = _limit(_USUAL.vacuum_c2h6, "Vacuum: alert level of C₂H₆, ppm")
    vacuum_c2h4: float = _limit(_USUAL.vacuum_c2h4, "Vacuum: alert level of C₂H₄, ppm")
    vacuum_c2h2: float = _limit(
        _USUAL.vacuum_c2h2,
        "Vacuum: alert level of C₂H₂, ppm",
        "The four levels are after the same files (one source).",
    )
    vacuum_step: float = _limit(_USUAL.vacuum_step, "Vacuum: least rise of C₂H₂ that counts, ppm")
    vacuum_arcing: float = _limit(
        _USUAL.vacuum_arcing,
        "Vacuum: Investigate where C₂H₂ doubles to over, ppm",
        "Both are ours.",
    )
    poor_oil: Literal["a note", "Watch", "Investigate"] = Field(
        "Watch",
        title="Poor tap-changer oil is at most",
        description="Investigate needs breakdown and water both poor, or one twice running.",
    )
    line_end: bool = Field(
        False,
        title="The tap changers are at the line end",
        description="Otherwise the oil is held to the more lenient limits of the neutral end.",
    )
    oil_limits: dict[str, dict[str, float]] = Field(
        _OIL_LIMITS, title="Tap-changer oil", description="After IEEE C57.106-2015, Table 7."
    )
    iec_good: float = _limit(_BREAKDOWN.good[0], "Breakdown by IEC 60156 is good from, kV")
    iec_poor: float = _limit(
        _BREAKDOWN.poor[0],
        "Breakdown by IEC 60156 is poor below, kV",
        "Both are after IEC 60422:2024 (one source).",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.watch_ratio <= self.investigate_ratio <= self.act_ratio:
            raise ValueError("The ratios must rise from Watch to Act now")
        if self.iec_poor > self.iec_good:
            raise ValueError("The limit of poor breakdown must not lie above that of good")
        for title in _OIL_LIMITS:
            if not all(self.oil_limits.get(title, {}).get(end, 0) > 0 for end in _ENDS):
                raise ValueError(f"“{title}” needs a limit above 0 in each column")
        return self

    @property
    def limits(self) -> TapLimits:
        return TapLimits(**{field.name: getattr(self, field.name) for field in fields(TapLimits)})

    @property
    def guides(self) -> tuple[Guide, Guide]:
        breakdown = replace(_BREAKDOWN, poor=(self.iec_poor,), good=(self.iec_good,))
        rows = {
            name: Row(tuple(self.oil_limits[title][end] for end in _ENDS))
            for name, title in _ROWS.items()
        }
        return replace(_IEC, rows={"IEC 60156": breakdown}), replace(_IEEE, rows=rows)
