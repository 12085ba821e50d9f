"""Plots of the failure probability from gases and of its model."""

from components.figures.chart import Plot
from components.figures.failure_probability.history import probability_chart
from components.figures.failure_probability.model import weights_chart

PLOTS = {
    "failure-probability": Plot(probability_chart),
    "failure-weights": Plot(weights_chart, needs_unit=False),
}
