"""Weights of the ranking, and the costs and effects that the plan assumes."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section

HEAVIEST = 10
_WEIGHTS = {"Gases": 10, "Oil": 3, "Paper": 6, "Vibration": 3, "Short circuit": 5, "Age": 2}
_MOST_MONEY = 1e15


class RankingSettings(Section):
    key = "ranking"
    title = "Ranking"

    weights: dict[str, dict[str, float]] = Field(
        {aspect: {"Weight": float(weight)} for aspect, weight in _WEIGHTS.items()},
        title="Weight of each aspect, 0 to 10",
        description="The defaults are ours. Weights of imported aspects are saved from the "
        "Planning page.",
    )
    other_weight: float = Field(5, ge=0, le=HEAVIEST, title="Weight of any other imported aspect")
    weight_factor: float = Field(
        2,
        ge=1.1,
        le=10,
        title="To test how firm a rank is, move each weight by a factor of up to",
        description="The default is ours.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for aspect, row in self.weights.items():
            if not 0 <= row.get("Weight", -1) <= HEAVIEST:
                raise ValueError(f"The weight of {aspect} must be between 0 and {HEAVIEST}")
        return self


class PlanSettings(Section):
    key = "plan"
    title = "Maintenance plan"

    currency: str = Field("EUR", max_length=8, title="Currency")
    failure_cost: float = Field(
        4_000_000,
        ge=1,
        le=_MOST_MONEY,
        title="Cost of a failure",
        description="With the new unit, at importance 5. Every default here is ours and only an "
        "example.",
    )
    refurbishment_cost: float = Field(300_000, ge=1, le=_MOST_MONEY, title="Cost of refurbishing")
    replacement_cost: float = Field(1_500_000, ge=1, le=_MOST_MONEY, title="Cost of replacing")
    budget: float = Field(2_500_000, ge=0, le=_MOST_MONEY, title="Budget a year")
    discount_percent: float = Field(5, ge=0, le=50, title="Discount rate, %")
    watch_percent: float = Field(0.5, ge=0, le=500, title="Watch adds, % a year")
    investigate_percent: float = Field(3, ge=0, le=500, title="Investigate adds, % a year")
    act_percent: float = Field(
        20,
        ge=0,
        le=500,
        title="Act now adds, % a year",
        description="What each verdict adds to the failure rate that comes with age.",
    )
    years_gained: int = Field(10, ge=0, le=100, title="Refurbishing takes off, years")
    cured_percent: float = Field(70, ge=0, le=100, title="Refurbishing cures, % of added rate")
    size_exponent: float = Field(0, ge=0, le=1.5, title="Costs grow with MVA to the power")
    reference_mva: float = Field(
        63,
        ge=0.01,
        le=3000,
        title="Costs are those of a unit of, MVA",
        description="With a power of 0, every unit costs the same.",
    )
    basis: Literal["life model", "CNAIM"] = Field(
        "life model",
        title="Failures are foretold by",
        description="The life model counts the loss of a unit. CNAIM counts every functional "
        "failure, at its own, lower cost, and only from 20 to 170 kV.",
    )
    per_pound: float = Field(
        1,
        ge=0.001,
        le=1e7,
        title="One pound of CNAIM's costs is worth",
        description="In your currency, with the rise in prices since 2020/21. At 1, CNAIM's costs "
        "are shown in pounds.",
    )
