"""The health index's weights and limits, as a user edits them."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.limit_cells import Cells, check_cells
from analytics.fleet.core.settings import Section
from analytics.fleet.core.view import FleetView
from analytics.methods.health import DEFAULT_SCHEME, Scheme
from analytics.methods.health.scheme import FACTORS, VOLTAGE_CLASSES

_WEIGHT = "Weight"
# Row names are keys of stored settings: changing one needs a migration.
_OIL_TESTS = {
    "bdv": ("Breakdown voltage", "at least, kV"),
    "ift": ("Interfacial tension", "at least, mN/m"),
    "acidity": ("Acidity", "at most, mg KOH/g"),
    "water": ("Water", "at most, ppm"),
    "colour": ("Colour", "at most"),
    "dissipation": ("Dissipation factor", "at most, %"),
}
_RATING_ROWS = ("Gas factor below", "Oil-quality factor below", "Furan up to, ppb")


def _oil_row(test: str) -> str:
    return " ".join(_OIL_TESTS[test])


def _scores(limits: tuple[float, ...]) -> dict[str, float]:
    return {f"Score {score}": float(limit) for score, limit in enumerate(limits, 1)}


_GASES = {
    gas: _scores(limits) | {_WEIGHT: DEFAULT_SCHEME.test_weights[gas]}
    for gas, limits in DEFAULT_SCHEME.gas_limits.items()
}
_OIL = [
    {_oil_row(test): _scores(limits[i]) for test, limits in DEFAULT_SCHEME.oil_limits.items()}
    for i in range(len(VOLTAGE_CLASSES))
]
_OIL_WEIGHTS = {
    _OIL_TESTS[test][0]: {_WEIGHT: DEFAULT_SCHEME.test_weights[test]} for test in FACTORS["oil"]
}
_RATINGS = {
    row: dict(zip("ABCD", map(float, limits), strict=True))
    for row, limits in zip(
        _RATING_ROWS,
        (DEFAULT_SCHEME.gas_ratings, DEFAULT_SCHEME.oil_ratings, DEFAULT_SCHEME.furan_ratings),
        strict=True,
    )
}


class HealthSettings(Section):
    key = "health"
    title = "Health index and paper"

    gas_weight: float = Field(10, ge=0, le=100, title="Weight K of dissolved gases")
    oil_weight: float = Field(6, ge=0, le=100, title="Weight K of oil quality")
    furan_weight: float = Field(
        5, ge=0, le=100, title="Weight K of furan", description="After Jahromi et al. (2009)."
    )
    gas_years: float = Field(1, gt=0, le=50, title="A gas result counts for, years")
    other_years: float = Field(
        3,
        gt=0,
        le=50,
        title="An oil-quality or furan result counts for, years",
        description="Ours. Both ages count back from the sample that is being scored.",
    )
    watch_below: float = Field(0, ge=0, le=100, title="Watch below an index of, %")
    investigate_below: float = Field(
        0,
        ge=0,
        le=100,
        title="Investigate below an index of, %",
        description="At 0 the index raises no verdict: its gases, oil tests and furan are each "
        "judged on their own. 70 and 50 make fair Watch and poor Investigate.",
    )
    dp_formula: Literal["Chendong", "De Pablo", "Pahlavanpour", "Stebbins"] = Field(
        "Chendong",
        title="DP from furan by",
        description="Chendong's formula gives the lowest DP once the paper has aged.",
    )
    investigate_dp: float = Field(450, ge=0, le=1100, title="Investigate at a DP of or below")
    act_dp: float = Field(
        200,
        ge=0,
        le=1100,
        title="Act now at a DP of or below",
        description="Ours. A DP of 200 is commonly taken as the end of the paper's life.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.gas_weight + self.oil_weight + self.furan_weight:
            raise ValueError("At least one weight must be above 0")
        if self.investigate_below > self.watch_below > 0:
            raise ValueError("The index for Investigate must not be above that for Watch")
        if self.act_dp > self.investigate_dp:
            raise ValueError("The DP for Act now must not be above that for Investigate")
        return self


class HealthLimits(Section):
    key = "health_limits"
    title = "Health index: scores and ratings"

    gases: Cells = Field(
        _GASES,
        title="Gases: the top of each score, ppm",
        description="After Jahromi et al. (2009). Above the last limit is score 6.",
    )
    oil_low: Cells = Field(_OIL[0], title="Oil quality up to 69 kV, or voltage unknown")
    oil_middle: Cells = Field(_OIL[1], title="Oil quality between 69 and 230 kV")
    oil_high: Cells = Field(
        _OIL[2],
        title="Oil quality from 230 kV",
        description="Worse than the last limit is score 4. Check these limits against your own "
        "practice: those for this voltage class are not confirmed.",
    )
    oil_weights: Cells = Field(_OIL_WEIGHTS, title="Oil quality: weights")
    ratings: Cells = Field(_RATINGS, title="Ratings", description="Worse than D is E.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_cells(self)
        for name, field in type(self).model_fields.items():
            _check_table(getattr(self, name), field.default, str(field.title))
        return self


def _check_table(table: Cells, default: Cells, title: str) -> None:
    for row, cells in table.items():
        usual, limits = _limits(default[row]), _limits(cells)
        falls = len(usual) > 1 and usual[0] > usual[1]
        if any(b >= a if falls else b <= a for a, b in pairwise(limits)):
            way = "fall" if falls else "rise"
            raise ValueError(f"{title}: the limits of {row} must {way} from left to right")
    weights = [cells[_WEIGHT] for cells in table.values() if _WEIGHT in cells]
    if weights and not sum(weights):
        raise ValueError(f"{title}: at least one weight must be above 0")


def _limits(cells: dict[str, float]) -> tuple[float, ...]:
    return tuple(cells[name] for name in sorted(cells) if name != _WEIGHT)


def scheme_of(view: FleetView) -> Scheme:
    weights, limits = view.settings(HealthSettings), view.settings(HealthLimits)
    by_class = (limits.oil_low, limits.oil_middle, limits.oil_high)
    gas_ratings, oil_ratings, furan_ratings = (_limits(limits.ratings[r]) for r in _RATING_ROWS)
    return Scheme(
        gas_limits={gas: _limits(limits.gases[gas]) for gas in FACTORS["gases"]},
        oil_limits={
            test: tuple(_limits(table[_oil_row(test)]) for table in by_class)
            for test in FACTORS["oil"]
        },
        test_weights={gas: limits.gases[gas][_WEIGHT] for gas in FACTORS["gases"]}
        | {test: limits.oil_weights[_OIL_TESTS[test][0]][_WEIGHT] for test in FACTORS["oil"]},
        gas_ratings=gas_ratings,
        oil_ratings=oil_ratings,
        furan_ratings=furan_ratings,
        factor_weights={
            "gases": weights.gas_weight,
            "oil": weights.oil_weight,
            "furan": weights.furan_weight,
        },
    )
