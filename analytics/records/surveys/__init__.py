"""Vibration surveys: spectra or waveforms from many sensors, in CSV, Excel, WAV, MAT or UFF 58."""

from collections.abc import Mapping

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError
from analytics.records.surveys.grids import grids
from analytics.records.surveys.layout import find_layout
from analytics.records.surveys.mat import is_mat, read_mat
from analytics.records.surveys.recording import Recording
from analytics.records.surveys.survey import Signal, Survey, settle
from analytics.records.surveys.tabular import read_tabular
from analytics.records.surveys.uff import is_uff, read_uff
from analytics.records.surveys.wav import is_wav, read_wav

__all__ = ["Signal", "Survey", "read_surveys", "survey_score"]


def read_surveys(name: str, data: bytes, answers: Mapping[str, str]) -> list[Survey] | None:
    """The surveys in a file, or None if it is some other kind of file.

    Raises NeedsAnswerError for what the file leaves open: "transformer", "date", "units",
    "sample_rate", "full_scale" or "sheets".
    """
    try:
        recordings = _recordings(data)
        return None if recordings is None else settle(name, recordings, answers)
    except NeedsAnswerError:
        raise
    except UserError as error:
        raise UserError(f"{name}: {error}") from None


def survey_score(data: bytes) -> float:
    """How surely a file holds spectra or waveforms, from 0 to 1."""
    if is_wav(data) or is_mat(data) or is_uff(data):
        return 1.0
    layouts = [find_layout(grid) for grid in grids(data)]
    return max((layout.score for layout in layouts if layout), default=0.0)


def _recordings(data: bytes) -> list[Recording] | None:
    for recognises, read in ((is_wav, read_wav), (is_mat, read_mat), (is_uff, read_uff)):
        if recognises(data):
            return read(data)
    return read_tabular(data)
