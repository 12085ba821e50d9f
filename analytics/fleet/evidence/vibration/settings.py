"""What a fleet may change about its vibration grades."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.vibration.fitting import MIN_PAIRS
from analytics.methods.vibration.margins import MarginName
from analytics.methods.vibration.model import LIMIT_B, LIMIT_C


class VibrationSettings(Section):
    key = "vibration"
    title = "Vibration grades"

    model: Literal["automatic", "published", "fitted", "frozen"] = Field(
        "automatic",
        title="Reference model",
        description="Automatic fits a model to a fleet that is large enough, and otherwise uses "
        "the published one of Hu et al. Freeze a model on the Model tab of the Vibration page.",
    )
    copula: Literal["best", "gaussian", "clayton", "frank", "gumbel"] = Field(
        "best", title="Copula of a fitted model", description="Best has the smallest distance."
    )
    rms_margin: MarginName = Field("weibull", title="Distribution of RMS")
    rmsd_margin: MarginName = Field("gamma", title="Distribution of RMSD")
    limit_b: float = Field(LIMIT_B, ge=0.0001, le=0.9, title="Grade B at or below h")
    limit_c: float = Field(
        LIMIT_C,
        ge=0.0001,
        le=0.9,
        title="Grade C at or below h",
        description="Both limits are those of Hu et al., Table 5.",
    )
    fewest_surveys: int = Field(30, ge=MIN_PAIRS, title="Fewest complete surveys for a fit")
    fewest_units: int = Field(
        10, ge=1, title="Fewest surveyed units for a fit", description="Both counts are ours."
    )
    restart_after_repair: bool = Field(
        True, title="A repair event starts the trend afresh", description="This rule is ours."
    )
    standout_factor: float = Field(
        2.5,
        gt=1,
        le=100,
        title="A sensor stands out at this many times the median",
        description="This factor is ours.",
    )
    action_a: str = Field(
        "Keep to the routine interval of vibration surveys",
        min_length=1,
        max_length=300,
        title="Action for grade A",
    )
    action_b: str = Field(
        "Survey vibration more often or monitor it, and plan maintenance by the remaining life",
        min_length=1,
        max_length=300,
        title="Action for grade B",
    )
    action_c: str = Field(
        "Locate the mechanical fault, judge its severity and replace the faulty parts at once",
        min_length=1,
        max_length=300,
        title="Action for grade C",
        description="The actions are after Hu et al., Table 6.",
    )
    firm_surveys: int = Field(
        100,
        ge=0,
        title="Grade C is Act now once the model rests on this many surveys",
        description="Ours. With fewer, under two surveys are expected beyond the limit of grade "
        "C, which is then a guess: the verdict is Investigate.",
    )

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.limit_c >= self.limit_b:
            raise ValueError("The limit of grade C must lie below that of grade B")
        return self

    @property
    def actions(self) -> dict[str, str]:
        return {"A": self.action_a, "B": self.action_b, "C": self.action_c}
