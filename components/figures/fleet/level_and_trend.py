"""How much gas each unit has, against how fast it is changing."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.gases import NAMES
from components.figures import style
from components.figures.chart import Chart, upright_line
from components.figures.fleet import look
from components.figures.lines import axis

MOST_POINTS = 1_500

# Each axis is linear near zero and logarithmic beyond, since both hold zeros and vast values.
_LINEAR = 0.1
_TICKS = np.array([0.1, 1, 10, 100, 1_000, 10_000])


def level_and_trend(units: pd.DataFrame, *, height: int = 360) -> Chart | None:
    """`units` are rows of an assessment, worst first. Long-silent ones have no present trend."""
    columns = ["gas_foremost", "gas_times_limit", "gas_limits_a_year", "gas_date"]
    known = units["gas_times_limit"].notna() & ~units["silent"]
    every = units.loc[known, [*columns, "level", "silent", "provisional"]]
    if every.empty:
        return None
    rows = _thinned(every)
    level, trend = (rows[name].to_numpy(dtype=float) for name in columns[1:3])
    x, y = _stretched(level), _stretched(trend)
    low, high = np.nanmin([*y, -1.2]) - 0.4, np.nanmax([*y, 3.2]) + 0.4
    y_axis = axis("Its trend, limits a year", **_ticks(low, high), zeroline=True)
    if np.isnan(y).any():
        y = np.nan_to_num(y, nan=low - 0.6)
        y_axis["tickvals"].append(low - 0.6)
        y_axis["ticktext"].append("None yet")
        y_axis["range"] = [low - 1.2, high]
    hover = np.array(
        [
            f"{name}<br>{NAMES[gas]} at {wording.number(times, 2)} × its limit"
            for name, gas, times in zip(look.names(rows), rows["gas_foremost"], level, strict=True)
        ],
        dtype=object,
    )
    state, ids = look.states(rows), rows.index.to_numpy(dtype=object)
    data = []
    for one in np.unique(state).tolist():
        at = state == one
        points = {"x": x[at].round(3).tolist(), "y": y[at].round(3).tolist()}
        points |= {"customdata": ids[at].tolist(), "text": hover[at].tolist()}
        data.append(look.marks(one, 11 if len(rows) < 200 else 8, **points))
    x_ticks = _ticks(-0.15, max(x.max(), 3.5) + 0.3)
    layout = {
        "xaxis": axis("Foremost gas, × its status 3 limit", **x_ticks),
        "yaxis": y_axis | {"zerolinecolor": style.FAINT},
        "shapes": [upright_line(float(_stretched(1)), "Limit", above=True, anchor="center")],
        "legend": look.LEGEND,
        "margin": {"t": 20, "r": 8},
    }
    table = every[columns[:3]].set_axis(["gas", "times its limit", "limits a year"], axis=1)
    return Chart(
        "fleet-trend",
        "Gas level against trend" + f", {len(rows):,} of {len(every):,}" * (len(rows) < len(every)),
        data,
        layout,
        "Limits after IEEE C57.104-2019",
        date=every["gas_date"].max(),
        height=height,
        opens="/transformer",
        table=table.rename_axis("transformer").reset_index(),
    )


def _thinned(rows: pd.DataFrame) -> pd.DataFrame:
    """The worst, and an even sample of the rest."""
    if len(rows) <= MOST_POINTS:
        return rows
    worst = MOST_POINTS // 2
    rest = np.linspace(worst, len(rows) - 1, MOST_POINTS - worst).astype(int)
    return rows.take([*range(worst), *rest])


def _stretched(values: Any) -> Any:
    return np.arcsinh(values / _LINEAR)


def _ticks(low: float, high: float) -> dict[str, Any]:
    values = [v for v in (*-_TICKS, 0, *_TICKS) if low <= _stretched(v) <= high]
    return {
        "range": [float(low), float(high)],
        "tickvals": [float(_stretched(value)) for value in values],
        "ticktext": [f"{value:,g}".replace("-", "−") for value in values],
    }
