"""Mechanical health grades from tank vibration, after Hu, Wang, Youn, Lee and Yoon."""

from analytics.methods.vibration.bootstrap import FitTest, goodness_of_fit
from analytics.methods.vibration.fitting import CopulaFit, JointFit, fit_joint
from analytics.methods.vibration.margins import Margin, MarginFit, fit_margin
from analytics.methods.vibration.model import PUBLISHED, JointModel, grade
from analytics.methods.vibration.spectra import (
    BANDS_HZ,
    harmonics,
    line_bands,
    mains_frequency,
    metrics,
    waveform_bands,
)
from analytics.methods.vibration.trend import Trends, fit_trends

__all__ = [
    "BANDS_HZ",
    "PUBLISHED",
    "CopulaFit",
    "FitTest",
    "JointFit",
    "JointModel",
    "Margin",
    "MarginFit",
    "Trends",
    "fit_joint",
    "fit_margin",
    "fit_trends",
    "goodness_of_fit",
    "grade",
    "harmonics",
    "line_bands",
    "mains_frequency",
    "metrics",
    "waveform_bands",
]
