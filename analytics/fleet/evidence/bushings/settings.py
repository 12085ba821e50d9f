"""The limits for bushings. Where the maker gives its own, they belong here."""

from typing import Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.electrical import BUSHING_GAS_LIMITS

Limits = dict[str, dict[str, float]]

MULTIPLE, RISE = "Power factor, times its reference", "Capacitance rise, %"
PAPER, BONDED, GAS = "OIP, RIP or not known", "RBP", "Normal up to"
_DEFAULTS: dict[str, Limits] = {
    "changes": {
        MULTIPLE: {"Watch": 1.5, "Investigate": 2, "Act now": 3},
        RISE: {"Watch": 3, "Investigate": 5, "Act now": 10},
    },
    "power_factor": {
        PAPER: {"Watch": 0.7, "Investigate": 1},
        BONDED: {"Watch": 1.5, "Investigate": 2},
    },
    "gases": {GAS: BUSHING_GAS_LIMITS},
}


class BushingSettings(Section):
    key = "bushings"
    title = "Bushings"

    changes: Limits = Field(
        _DEFAULTS["changes"],
        title="Against the nameplate or the first test",
        description="The multiples and the 5 % are after IEEE C57.152-2013; 3 % and 10 % have one "
        "source each. A maker's limit overrides them.",
    )
    capacitance_fall: float = Field(
        5, gt=0, le=100, title="Investigate from a fall in capacitance of, %", description="Ours."
    )
    power_factor: Limits = Field(
        _DEFAULTS["power_factor"],
        title="Power factor at 20 °C above, %",
        description="The first row has one source; the second is unchecked.",
    )
    gases: Limits = Field(
        _DEFAULTS["gases"],
        title="Gas in a bushing's oil, ppm",
        description="IEC 61464, as quoted in IEEE C57.152-2013, Table B.1.",
    )

    @model_validator(mode="after")
    def _whole_and_rising(self) -> Self:
        for name, default in _DEFAULTS.items():
            table: Limits = getattr(self, name)
            for row, usual in default.items():
                if table.get(row, {}).keys() != usual.keys():
                    raise ValueError(f"“{row}” needs a limit for each of {', '.join(usual)}")
                limits = [table[row][column] for column in usual]
                if min(limits) <= 0:
                    raise ValueError(f"The limits of “{row}” must be above zero")
                if name != "gases" and limits != sorted(limits):
                    raise ValueError(f"The limits of “{row}” must not fall from Watch onwards")
        if self.changes[MULTIPLE]["Watch"] <= 1:
            raise ValueError("A power factor that equals its reference is no reason to watch")
        return self
