"""What a fleet may change about how its oil tests are read, and the limits of each fluid."""

from dataclasses import replace
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.limit_cells import Cells, check_cells
from analytics.fleet.core.settings import Section
from analytics.methods.fluids import guides
from analytics.methods.fluids.guides import CLASSES, FLOORS, Guide, Row

# Row names are keys of stored settings: changing one needs a migration.
_NAMES = {
    **{method: f"Breakdown, {method}, kV" for method in guides.BREAKDOWN_METHODS},
    "water": "Water, ppm",
    "acidity": "Acidity, mg KOH/g",
    "ift": "Interfacial tension, mN/m",
    "dissipation": "Dissipation at 25 °C, %",
    "dissipation_90": "Dissipation at 90 °C, %",
    "dissipation_100": "Dissipation at 100 °C, %",
}
_GUIDES = {
    "mineral_iec": guides.IEC_60422,
    "mineral_ieee": guides.C57_106,
    "natural_ester": guides.C57_147,
    "synthetic_ester": guides.IEC_61203,
    "silicone": guides.C57_152,
}
_FIELDS = {guide.name: field for field, guide in _GUIDES.items()}


class OilQualitySettings(Section):
    key = "oil_quality"
    title = "Oil quality"

    mineral_guide: Literal["IEC 60422", "IEEE C57.106"] = Field(
        "IEC 60422",
        title="Water, acidity and interfacial tension of mineral oil go by",
        description="Breakdown and dissipation go by the guide that has their test method.",
    )
    bdv_method: Literal["unknown", "IEC 60156", "D1816 2 mm", "D1816 1 mm", "D877"] = Field(
        "unknown",
        title="Breakdown test method, where a file names none",
        description="Unknown is taken as IEC 60156, in natural ester as D1816 at 2 mm, and in "
        "silicone as D877.",
    )
    dissipation_at: Literal["unknown", "25 °C", "90 °C", "100 °C"] = Field(
        "unknown",
        title="Temperature of a tan δ test, where a file names none",
        description="If it is unknown, a result is poor only at ten times the limit for 25 °C.",
    )
    one_poor: Literal["Watch", "a note"] = Field(
        "Watch",
        title="One poor result, not yet confirmed, is",
        description="Choose a note if results often scatter across their limits.",
    )
    doubt_common_failures: bool = Field(
        True,
        title="Doubt a breakdown test that most of the fleet fails",
        description="Such a result is then only a note, unless it would fail by any method.",
    )
    most_saturation: float = Field(
        30, gt=0, le=1000, title="Mineral oil: Watch above a relative saturation of, %"
    )
    unchecked_saturation: bool = Field(
        False,
        title="Show relative saturation for synthetic ester and silicone",
        description="Their solubility constants are unchecked: A and B are 5.3166 and 582, and "
        "6.2906 and 1187. Compare them with your supplier's first.",
    )
    years: float = Field(3, gt=0, le=50, title="A result confirms another for, years")

    @property
    def method(self) -> str:
        return "" if self.bdv_method == "unknown" else self.bdv_method


def _row_name(test: str, grade: str) -> str:
    return f"{_NAMES[test]}: {grade} {'below' if test in FLOORS else 'above'}"


def _table(field: str, fluid: str) -> Any:
    guide = _GUIDES[field]
    cells = {
        _row_name(test, grade): dict(zip(CLASSES[guide.classes], map(float, limits), strict=True))
        for test, row in guide.rows.items()
        for grade, limits in (("fair", row.good), ("poor", row.poor))
        if limits
    }
    weak = [f"{_NAMES[test]}: {row.standing}." for test, row in guide.rows.items() if row.standing]
    return Field(cells, title=f"{fluid}, after {guide.name}", description=" ".join(weak) or None)


class OilQualityLimits(Section):
    key = "oil_quality_limits"
    title = "Oil quality: limits"

    mineral_iec: Cells = _table("mineral_iec", "Mineral oil")
    mineral_ieee: Cells = _table("mineral_ieee", "Mineral oil")
    natural_ester: Cells = _table("natural_ester", "Natural ester")
    synthetic_ester: Cells = _table("synthetic_ester", "Synthetic ester")
    silicone: Cells = _table("silicone", "Silicone")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_cells(self)
        for test, row in self.changed(guides.IEC_60422).rows.items():
            sign = -1 if test in FLOORS else 1
            if any(sign * a > sign * b for a, b in zip(row.good, row.poor, strict=True)):
                raise ValueError(f"{_NAMES[test]}: the limit of fair must come before that of poor")
        return self

    def changed(self, guide: Guide) -> Guide:
        """The guide with this fleet's limits."""
        cells = getattr(self, _FIELDS[guide.name])

        def limits(test: str, grade: str) -> tuple[float, ...]:
            row = cells.get(_row_name(test, grade))
            return tuple(row[column] for column in CLASSES[guide.classes]) if row else ()

        rows = {
            test: Row(limits(test, "poor"), limits(test, "fair"), row.standing)
            for test, row in guide.rows.items()
        }
        return replace(guide, rows=rows)
