"""The gas limits and rules that a user may change for each fleet."""

from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from analytics.fleet.core.limit_cells import Cells, check_cells
from analytics.fleet.core.settings import Section
from analytics.fleet.core.view import FleetView
from analytics.methods.dga import limits
from analytics.methods.dga.gases import FAULT_GASES, NAMES
from analytics.methods.dga.limits import Rules, Table
from analytics.methods.dga.uncertainty import DETECTION_LIMITS
from analytics.methods.fluids.profiles import FLUIDS

OXYGEN_SECTIONS = ("O₂/N₂ ≤ 0.2", "O₂/N₂ > 0.2")
_BY_AGE = [f"{section}, {age}" for section in OXYGEN_SECTIONS for age in limits.AGES]
_BY_SPAN = [
    f"{section}, {span}" for section in OXYGEN_SECTIONS for span in ("4–9 months", "10–24 months")
]
_TOPS = ("Condition 1", "Condition 2", "Condition 3")
_RANGES = ("Level from", "Level to", "Rate from", "Rate to")
_AMOUNTS = ("From a level of", "Above a rise of")
_OURS = Rules()


def _table(table: Table, columns: Sequence[str], title: str, description: str) -> Any:
    cells = {gas: dict(zip(columns, map(float, row), strict=True)) for gas, row in table.items()}
    return Field(cells, title=title, description=description)


def _rows(cells: Cells, columns: Sequence[str]) -> dict[str, Sequence[float]]:
    return {gas: tuple(row[column] for column in columns) for gas, row in cells.items()}


class GasRuleSettings(Section):
    key = "gas_rules"
    title = "Gases: verdict and sampling"

    verdict_by: Literal["by amounts of gas", "by IEEE status"] = Field(
        "by amounts of gas",
        title="Verdict",
        description="By amounts gives a short list. By IEEE status sends every status 3 that is "
        "not stable to Investigate, often a third of a fleet. Under either, the status is shown "
        "and a limit that you have changed decides.",
    )
    amounts: Cells = _table(
        limits.AMOUNTS,
        _AMOUNTS,
        "By amounts: Investigate, ppm",
        "A rise is over the unit's median of three years, and must also be half of that median.",
    )
    acetylene_level: float = Field(
        _OURS.acetylene_level, ge=0, title="Act now at acetylene above, ppm"
    )
    acetylene_rise: float = Field(
        _OURS.acetylene_rise,
        gt=0,
        title="… when it is up by at least, ppm",
        description="The defaults on this card are ours.",
    )
    acetylene_floor: float = Field(
        _OURS.acetylene_floor,
        ge=0,
        le=10,
        title="Noise floor for a rise of acetylene, ppm",
        description="IEEE C57.104-2019 counts any rise; 0 does the same.",
    )
    steady_percent: float = Field(
        _OURS.steady_percent,
        ge=0,
        le=50,
        title="A gas is stable while it rises by no more than, %",
        description="By IEEE status, and for monitors. By amounts, a rise must also pass 20 %.",
    )
    rise_days: float = Field(
        _OURS.rise_days,
        ge=1,
        le=120,
        title="Measure a rise over at least, days",
        description="So that a prompt resample does not hide the rise that it confirms.",
    )
    rebound_percent: float = Field(
        _OURS.rebound_percent,
        ge=0,
        le=60,
        title="Gas that may come back after a degassing, % of its earlier level",
    )
    rebound_days: float = Field(_OURS.rebound_days, ge=0, le=365, title="… within, days")
    period_days: int = Field(
        _OURS.period_days, ge=25, le=90, title="A monitor's rates use medians over, days"
    )
    normal_days: int = Field(365, ge=1, le=3650, title="Next sample when Normal, days")
    watch_days: int = Field(182, ge=1, le=3650, title="Next sample on Watch, days")
    investigate_days: int = Field(
        30,
        ge=1,
        le=3650,
        title="Next sample on Investigate, days",
        description="Act now means the next day. A high TDCG condition can shorten any of these.",
    )
    error_percent: float = Field(15, ge=0, le=60, title="Lab error, ± %")
    detection_limits: Cells = _table(
        {gas: [limit] for gas, limit in DETECTION_LIMITS.items()},
        ["ppm"],
        "Detection limits",
        "The error widens to this as a gas nears it.",
    )
    oil_m3: float = Field(
        20,
        gt=0,
        le=500,
        title="Oil in a unit, m³",
        description="Only for the 10 mL a day in the guide of Liu et al.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_cells(self)
        if not self.investigate_days <= self.watch_days <= self.normal_days:
            raise ValueError("A worse verdict cannot wait longer for its next sample")
        return self

    @property
    def detection(self) -> dict[str, float]:
        return {gas: self.detection_limits[gas]["ppm"] for gas in FAULT_GASES}


class GasLimitSettings(Section):
    key = "gas_limits"
    title = "Gases: limits"

    table_1: Cells = _table(
        limits.TABLE_1, _BY_AGE, "Status 2 above, ppm", "After IEEE C57.104-2019, Table 1."
    )
    table_2: Cells = _table(
        limits.TABLE_2, _BY_AGE, "Status 3 above, ppm", "After IEEE C57.104-2019, Table 2."
    )
    table_3: Cells = _table(
        limits.TABLE_3,
        OXYGEN_SECTIONS,
        "Status 2 above a rise of, ppm",
        "After IEEE C57.104-2019, Table 3.",
    )
    table_4: Cells = _table(
        limits.TABLE_4,
        _BY_SPAN,
        "Status 3 above a rate of, ppm a year",
        "After IEEE C57.104-2019, Table 4.",
    )
    conditions: Cells = _table(
        limits.CONDITIONS_2008,
        _TOPS,
        "Top of each condition, ppm",
        "After IEEE C57.104-2008, Table 1. Condition 4 lies above, and can give Act now.",
    )
    edition: Literal["2008", "1991"] = Field(
        "2008",
        title="Edition of the four conditions",
        description="1991 puts 35, 50 and 80 ppm in place of the conditions' acetylene row.",
    )
    iec_typical: Cells = _table(
        limits.IEC_TYPICAL,
        _RANGES,
        "Typical values, ppm and ppm a year",
        "After IEC 60599. Shown for comparison; they decide nothing.",
    )
    shared_tap_changer: bool = Field(
        False,
        title="Tap changers share oil or gas with the main tank",
        description="Takes the higher typical values of IEC 60599 for acetylene.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_cells(self)
        for gas, row in self.table_1.items():
            for column, limit in row.items():
                if limit > self.table_2[gas][column]:
                    raise ValueError(
                        f"{NAMES[gas]} ({column}): the status 2 limit is above the status 3 limit"
                    )
        for gas, tops in _rows(self.conditions, _TOPS).items():
            if list(tops) != sorted(tops):
                raise ValueError(f"{NAMES[gas]}: the tops of the conditions must rise")
        return self

    @property
    def typical(self) -> Table:
        shared = {"c2h2": limits.IEC_ACETYLENE_WITH_TAP_CHANGER} if self.shared_tap_changer else {}
        return {**_rows(self.iec_typical, _RANGES), **shared}


def _fluid_table(fluid: str, remark: str = "") -> Any:
    profile = FLUIDS[fluid]
    table = {gas: [limit] for gas, limit in profile.gas_limits.items()}
    title = f"{fluid.capitalize()}: usual up to"
    return _table(table, ["ppm"], title, f"After {profile.gas_source}. {remark}".strip())


class FluidGasSettings(Section):
    key = "fluid_gases"
    title = "Gases: limits for esters and silicone"

    natural_ester: Cells = _fluid_table("natural ester", "For soybean, and any that is not named.")
    sunflower_ester: Cells = _fluid_table("sunflower ester", "Its 0 for acetylene is taken as 1.")
    synthetic_ester: Cells = _fluid_table("synthetic ester")
    silicone: Cells = _fluid_table("silicone")

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_cells(self)
        return self

    @property
    def by_fluid(self) -> dict[str, dict[str, float]]:
        return {
            name.replace("_", " "): {gas: row["ppm"] for gas, row in cells.items()}
            for name, cells in self
        }


def rules_of(view: FleetView) -> Rules:
    """The rules in force for a fleet."""
    return view.peers.memo("gas rules", lambda: _rules(view))


def _rules(view: FleetView) -> Rules:
    ours, tables = view.settings(GasRuleSettings), view.settings(GasLimitSettings)
    conditions = _rows(tables.conditions, _TOPS)
    if tables.edition == "1991":
        conditions["c2h2"] = limits.ACETYLENE_1991
    return Rules(
        table_1=_rows(tables.table_1, _BY_AGE),
        table_2=_rows(tables.table_2, _BY_AGE),
        table_3=_rows(tables.table_3, OXYGEN_SECTIONS),
        table_4=_rows(tables.table_4, _BY_SPAN),
        conditions=conditions,
        by_status=ours.verdict_by == "by IEEE status",
        amounts=_rows(ours.amounts, _AMOUNTS),
        fluid_limits=view.settings(FluidGasSettings).by_fluid,
        **ours.model_dump(include=set(Rules.__dataclass_fields__) - {"amounts"}),
    )
