"""Plots of life, of the gas what-ifs and of paper ageing."""

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.reliability import life_model, paper_ageing
from components.figures.chart import Chart, Plot
from components.figures.reliability.life import life_curve
from components.figures.reliability.paper import ageing_chart


def _life_curve(view: FleetView, unit: str | None) -> Chart | None:
    model, ages = life_model(view), view.register["age"].dropna()
    if ages.empty and not len(model.record.lives):
        return None
    return life_curve(model, (unit, float(ages[unit])) if unit and unit in ages.index else None)


def _paper_ageing(view: FleetView, unit: str | None) -> Chart | None:
    ageing = paper_ageing(view, unit or "")
    return ageing_chart(ageing, ageing.paper) if ageing and ageing.days_covered else None


PLOTS = {"life-curve": Plot(_life_curve, needs_unit=False), "paper-ageing": Plot(_paper_ageing)}
