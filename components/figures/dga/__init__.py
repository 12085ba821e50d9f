"""The plots of dissolved-gas analysis."""

from collections.abc import Callable
from functools import partial

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import Case, GasRecord
from components.figures.chart import Chart, Plot
from components.figures.dga.classic import doernenburg_chart, key_gas_chart
from components.figures.dga.duval import duval_chart, fleet_triangle
from components.figures.dga.fault_type import fault_type_chart
from components.figures.dga.rates import rate_histogram, status_chart
from components.figures.dga.trends import TrendOptions, trend_chart

_ONLY_WITH_A_ZONE = ("triangle_3", "triangle_4", "triangle_5")


def _of_unit(draw: Callable[[GasRecord], Chart | None]) -> Plot:
    def plot(view: FleetView, unit: str | None) -> Chart | None:
        return None if unit is None else draw(dga.gas_record(view, unit))

    return Plot(plot)


def _of_case(draw: Callable[[Case], Chart | None]) -> Plot:
    """For a method that holds in mineral oil only."""

    def of_record(record: GasRecord) -> Chart | None:
        case = dga.gas_case(record)
        return draw(case) if case and not record.has_own_limits else None

    return _of_unit(of_record)


def _duval(record: GasRecord, key: str) -> Chart | None:
    case = dga.gas_case(record)
    if case is None or (key in _ONLY_WITH_A_ZONE and not case.answers.get(key)):
        return None
    return duval_chart(record, case, key)


def _status(record: GasRecord) -> Chart | None:
    track = None if record.has_own_limits else record.deciding
    return status_chart(record.unit, dga.standing(record, track.source)) if track else None


PLOTS = {
    "gas-trends": _of_unit(lambda record: trend_chart(record, TrendOptions())),
    "duval-triangle": _of_unit(partial(_duval, key="triangle_1")),
    **{
        f"duval-{key.replace('_', '-')}": _of_unit(partial(_duval, key=key))
        for key in ("triangle_3", *dga.FIGURES[1:])
    },
    "fault-type": _of_case(fault_type_chart),
    "doernenburg": _of_case(doernenburg_chart),
    "key-gas": _of_case(key_gas_chart),
    "gas-status": _of_unit(_status),
    "gas-rates": Plot(rate_histogram, needs_unit=False),
    "duval-fleet": Plot(lambda view, _: fleet_triangle(view), needs_unit=False),
}
