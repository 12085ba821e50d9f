"""The Vibration page: mechanical health from tank vibration."""

from analytics.fleet.evidence.vibration import grades
from components import blocks
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.vibration import basis, life, model, overview, spectrum

_DETAILS = (
    Tab("spectrum", "Spectrum", spectrum.render),
    Tab("model", "Model and fit", model.render),
)
_TABS = (
    Tab("map", "Grades", overview.render, more=_DETAILS),
    Tab("life", "Trend and life", life.render),
)


def render(ctx: Context) -> Node:
    if grades(ctx.view).surveys.empty:
        return blocks.empty(
            ctx,
            "This fleet has no vibration survey",
            "Import RMS and RMSD in mm/s for each transformer and date, or the spectra or "
            "waveforms of a survey's sensors as CSV, Excel, WAV, MAT or UFF 58.",
            ["vibration"],
        )
    return tabs(ctx, _TABS)


PAGE = Page("/vibration", "Vibration", render, basis.register)
