"""Mechanical health from tank vibration: grades, trends, spectra and the model behind them."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.evidence.vibration.evidence import SOURCE
from analytics.fleet.evidence.vibration.settings import VibrationSettings

if TYPE_CHECKING:
    from analytics.fleet.evidence.vibration.grading import LEVELS, Grades, grades
    from analytics.fleet.evidence.vibration.importing import join_survey_files, read_survey_file
    from analytics.fleet.evidence.vibration.reference import (
        adopt,
        fit_tests,
        fleet_fit,
        freeze,
        frozen,
        pairs,
        settings_revision,
    )
    from analytics.fleet.evidence.vibration.spectra import Spectra, mains_of, spectra_of
    from analytics.fleet.evidence.vibration.statistics import (
        METRICS,
        SIGNIFICANCE,
        all_rejected,
        fit_table,
        margin_fits,
        summary,
    )
    from analytics.fleet.evidence.vibration.wording import (
        HORIZON,
        certainty_text,
        h_text,
        life_text,
        years_text,
    )
    from analytics.methods.times import YEAR
    from analytics.methods.vibration.bootstrap import REFITS, FitTest
    from analytics.methods.vibration.copulas import COPULAS
    from analytics.methods.vibration.fitting import JointFit
    from analytics.methods.vibration.margins import MARGINS, MarginFit, MarginName
    from analytics.methods.vibration.model import PUBLISHED, JointModel
else:
    __getattr__ = late.names_of(__name__)

SOURCES = (SOURCE,)
SECTIONS = (VibrationSettings,)

__all__ = [
    "COPULAS",
    "HORIZON",
    "LEVELS",
    "MARGINS",
    "METRICS",
    "PUBLISHED",
    "REFITS",
    "SIGNIFICANCE",
    "YEAR",
    "FitTest",
    "Grades",
    "JointFit",
    "JointModel",
    "MarginFit",
    "MarginName",
    "Spectra",
    "VibrationSettings",
    "adopt",
    "all_rejected",
    "certainty_text",
    "fit_table",
    "fit_tests",
    "fleet_fit",
    "freeze",
    "frozen",
    "grades",
    "h_text",
    "join_survey_files",
    "life_text",
    "mains_of",
    "margin_fits",
    "pairs",
    "read_survey_file",
    "settings_revision",
    "spectra_of",
    "summary",
    "years_text",
]
