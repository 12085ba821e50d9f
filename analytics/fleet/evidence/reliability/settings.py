"""What a fleet's engineers may say about its life and its thermal ratings."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.reliability import gas_hazard
from analytics.methods.reliability.bayes import Prior


class LifeSettings(Section):
    key = "life"
    title = "Expected life"

    shortest_life: float = Field(30, ge=1, le=150, title="1 in 20 fails before age")
    longest_life: float = Field(
        90,
        ge=2,
        le=200,
        title="1 in 20 outlives age",
        description="An expert's span of life, in years. The default span is ours.",
    )
    doubt_percent: float = Field(
        25,
        ge=2,
        le=100,
        title="Doubt about the span, %",
        description="One standard deviation of the median life. The default is ours.",
    )
    records_since: int = Field(
        0,
        ge=0,
        le=2200,
        title="Every failure is on record since the year",
        description="With 0, the year of the fleet's first event, provided that a failure is among "
        "its events.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ = self.prior
        if 0 < self.records_since < 1880:
            raise ValueError("Give the first year of the failure records in full, or 0")
        return self

    @property
    def prior(self) -> Prior:
        return Prior(self.shortest_life, self.longest_life, self.doubt_percent / 100)


class ThermalSettings(Section):
    key = "thermal"
    title = "Paper ageing"

    top_oil_rise: float = Field(52, ge=1, le=100, title="Rated top-oil rise, K")
    hot_spot_rise: float = Field(26, ge=1, le=80, title="Rated hot-spot rise over top oil, K")
    loss_ratio: float = Field(
        6,
        ge=0.1,
        le=100,
        title="Load loss over no-load loss",
        description="These three stand in where the register has none. They are ours, and give "
        "98 °C at rated load and 20 °C.",
    )
    ambient: float = Field(20, ge=-50, le=60, title="Ambient where none is recorded, °C")
    restricted_flow: bool = Field(False, title="Oil flow in the windings is restricted")
    bridged_hours: float = Field(
        2,
        ge=0,
        le=72,
        title="Bridge missing readings for up to, hours",
        description="A longer silence is a gap: it is shown and not counted. The default is ours.",
    )
    normal_life: Literal["180,000 h", "150,000 h", "135,000 h", "65,000 h"] = Field(
        "180,000 h",
        title="Normal life of paper",
        description="After IEC 60076-7: to failure in functional tests, to DP 200, and to 25 % "
        "and 50 % of tensile strength.",
    )

    @property
    def normal_life_years(self) -> float:
        return int(self.normal_life.removesuffix(" h").replace(",", "")) / 8766


class GasLifeSettings(Section):
    key = "gas_life"
    title = "Gas what-ifs (outside the verdict)"

    alpha: float = Field(gas_hazard.THESIS_ALPHA, gt=0, le=10, title="α, failures a year")
    threshold: float = Field(
        round(-gas_hazard.THESIS_M / gas_hazard.THESIS_K, 9),
        ge=0,
        le=1000,
        title="Threshold −m/k, ppm/day",
    )
    k: float = Field(
        gas_hazard.THESIS_K,
        ge=0,
        le=100,
        title="k, per year for each ppm/day",
        description="The KTH thesis's constants, which it calls arbitrary. Reading its time as "
        "years is ours.",
    )
    neutral_tdcg: float = Field(360, ge=0, le=100_000, title="Neutral TDCG, ppm")
    omega: float = Field(1000, ge=1, le=100_000, title="ω, ppm for each unit of shape")
    sigma: float = Field(
        1,
        ge=0.01,
        le=100,
        title="σ, scatter in units of shape",
        description="For the update of the Weibull shape. The thesis gives no values; these are "
        "ours, with the middle of TDCG Condition 1 as neutral.",
    )
