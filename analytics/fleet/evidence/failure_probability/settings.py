"""What a user may change in the failure-probability model."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.settings import Section
from analytics.methods.failure_probability.limits import CONDITION_SHARES, WARNING_SHARE


class FailureSettings(Section):
    key = "failure_probability"
    title = "Likeness to known fault samples"

    limits: Literal["the fleet's own", "published"] = Field(
        "the fleet's own",
        title="Class limits, once fault cases are imported",
        description="Without fault cases the published limits always apply.",
    )
    normal: float = Field(CONDITION_SHARES[0], gt=0, lt=1, title="Share of units that are normal")
    attentive: float = Field(
        CONDITION_SHARES[1], gt=0, lt=1, title="Share that are normal or need attention"
    )
    abnormal: float = Field(CONDITION_SHARES[2], gt=0, lt=1, title="Share that are not serious")
    warning_share: float = Field(
        WARNING_SHARE,
        gt=0,
        lt=1,
        title="Share above the warning value",
        description="Liu et al. (2017). The four shares cut the fleet's own distributions.",
    )
    min_support: float = Field(0.02, ge=0, le=0.2, title="Least support of a rule")
    min_confidence: float = Field(
        0.02,
        ge=0,
        le=0.25,
        title="Least confidence of a rule",
        description="Liu et al. (2017). With both at 0 every rule is kept.",
    )
    h2_detection: float = Field(2, gt=0, le=100, title="Detection limit of hydrogen, ppm")
    hydrocarbon_detection: float = Field(
        0.5,
        gt=0,
        le=100,
        title="Detection limit of the hydrocarbons, ppm",
        description="Ours. A lower reading counts only as lying below the limit.",
    )

    @property
    def shares(self) -> tuple[float, float, float]:
        return self.normal, self.attentive, self.abnormal

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if not self.normal < self.attentive < self.abnormal:
            raise ValueError("The three shares of units are cumulative, so they must rise")
        return self
