"""The limits for electrical tests of windings and core."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section

_IN_ORDER = (
    ("power_factor_watch", "power_factor_investigate"),
    ("power_factor_watch_230", "power_factor_investigate"),
    ("capacitance_investigate", "capacitance_act"),
    ("resistance_watch", "resistance_investigate"),
    ("index_investigate", "index_watch"),
    ("core_investigate", "core_watch"),
)


class ElectricalSettings(Section):
    key = "electrical"
    title = "Electrical tests"

    power_factor_watch: float = Field(
        0.5,
        gt=0,
        title="Power factor in mineral oil: Watch above, %",
        description="The limits here are after IEEE C57.152-2013. Their verdicts are ours.",
    )
    power_factor_watch_230: float = Field(0.4, gt=0, title="The same from 230 kV, %")
    power_factor_investigate: float = Field(
        1, gt=0, title="Power factor in mineral oil or natural ester: Investigate above, %"
    )
    capacitance_investigate: float = Field(
        5, gt=0, title="Change in capacitance: Investigate above, %"
    )
    capacitance_act: float = Field(10, gt=0, title="Change in capacitance: Act now above, %")
    ratio: float = Field(0.5, gt=0, title="Turns ratio off the nameplate: Investigate above, %")
    resistance_watch: float = Field(
        2, gt=0, title="Resistance between high-voltage phases: Watch above, %"
    )
    resistance_investigate: float = Field(
        5, gt=0, title="Resistance between them, or off its reference: Investigate above, %"
    )
    conductor: Literal["copper", "aluminium"] = Field("copper", title="Windings are of")
    reference_temperature: float = Field(
        75,
        ge=-70,
        le=200,
        title="A reference resistance with no temperature is for, °C",
        description="Factory reports usually give 75 or 85 °C.",
    )
    impedance: float = Field(
        3, gt=0, title="Impedance off the nameplate or the phases' mean: Investigate above, %"
    )
    index_watch: float = Field(1.1, gt=0, title="Polarisation index: Watch under")
    index_investigate: float = Field(1, gt=0, title="Polarisation index: Investigate under")
    index_years: float = Field(
        5,
        ge=0,
        le=100,
        title="The index is not judged under an age of, years",
        description="New oil gives an index near 1 in a sound unit. The age is ours.",
    )
    core_watch: float = Field(100, gt=0, title="Core insulation: Watch at or under, MΩ")
    core_investigate: float = Field(10, gt=0, title="Core insulation: Investigate under, MΩ")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for pair in _IN_ORDER:
            if getattr(self, pair[0]) > getattr(self, pair[1]):
                lower, higher = (type(self).model_fields[name].title for name in pair)
                raise ValueError(f"“{lower}” cannot be more than “{higher}”")
        return self
