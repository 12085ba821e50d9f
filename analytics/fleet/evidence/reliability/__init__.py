"""Life from failures and an expert's view, the gas what-ifs, and the ageing of paper."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.evidence.reliability.settings import (
    GasLifeSettings,
    LifeSettings,
    ThermalSettings,
)

if TYPE_CHECKING:
    from analytics.fleet.evidence.reliability.gassing import (
        Calibration,
        ShapeUpdate,
        acceleration,
        calibrate_on_age,
        calibrate_on_gassing,
        fastest_gassing,
        latest_tdcg,
        shape_update,
    )
    from analytics.fleet.evidence.reliability.life import (
        HORIZONS,
        LifeModel,
        failure_chances,
        fit_table,
        life_model,
    )
    from analytics.fleet.evidence.reliability.paper import PAPERS, PaperAgeing, paper_ageing
    from analytics.fleet.evidence.reliability.records import life_records
    from analytics.methods.reliability import gas_hazard, weibull
    from analytics.methods.reliability.ageing import REFERENCE_HOT_SPOT, Paper, ageing_rate
else:
    __getattr__ = late.names_of(__name__)

SECTIONS = (LifeSettings, ThermalSettings, GasLifeSettings)

__all__ = [
    "HORIZONS",
    "PAPERS",
    "REFERENCE_HOT_SPOT",
    "Calibration",
    "GasLifeSettings",
    "LifeModel",
    "LifeSettings",
    "Paper",
    "PaperAgeing",
    "ShapeUpdate",
    "ThermalSettings",
    "acceleration",
    "ageing_rate",
    "calibrate_on_age",
    "calibrate_on_gassing",
    "failure_chances",
    "fastest_gassing",
    "fit_table",
    "gas_hazard",
    "latest_tdcg",
    "life_model",
    "life_records",
    "paper_ageing",
    "shape_update",
    "weibull",
]
