"""Plots of the health index, the paper and the Markov forecast."""

from components.figures.chart import Plot
from components.figures.health import curve, oil_quality, outlook, unit

PLOTS = {
    "health-history": Plot(unit.history_chart),
    "health-losses": Plot(unit.losses_chart),
    "oil-quality": Plot(oil_quality.oil_quality_chart),
    "paper-history": Plot(unit.paper_chart),
    "markov-curve": Plot(curve.default_curve_chart, needs_unit=False),
    "markov-shares": Plot(curve.default_shares_chart, needs_unit=False),
    "health-outlook": Plot(outlook.default_counts_chart, needs_unit=False),
    "health-chances": Plot(outlook.default_chances_chart),
}
