"""The fleet's health by age: the Markov curve, its state shares and its back-test."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health import (
    MARKOV,
    FleetChain,
    fleet_chain,
    fleet_means,
    observed_shares,
    rival_curves,
)
from components.figures import style
from components.figures.chart import Chart, Trace, band, plain, upright_line
from components.figures.health.conditions import (
    INDEX_AXIS,
    condition_bands,
    share_bars,
)

METHOD = "Markov chain after Yahaya et al. (2017)"
MOST_UNITS = 1500
_YEARS_PAST_THE_DATA = 15
_AGE_TITLE = {"text": "Age, years"}


def default_curve_chart(view: FleetView, unit: str | None) -> Chart | None:
    return curve_chart(view, fleet_chain(view), unit) if fleet_means(view).last_age else None


def default_shares_chart(view: FleetView, _: str | None) -> Chart | None:
    return shares_chart(view, fleet_chain(view)) if fleet_means(view).last_age else None


def curve_chart(view: FleetView, chain: FleetChain, unit: str | None = None) -> Chart:
    data = fleet_means(view)
    means, curve = data.means, drawn_ages(view, chain).round(2)
    ages, until = curve.index.to_numpy(), chain.trained_until
    held_out = means.age > (until or data.last_age)
    traces = [
        *band(ages, curve["low"], curve["high"], "90 % band"),
        *_single_units(view, unit),
        _line(chain.label, ages, curve["hi"], {"color": style.ACCENT, "width": 2.5}),
        _means("Computed mean", means.age[~held_out], means.hi[~held_out], style.INK),
    ]
    layout = condition_bands()
    if until is not None and held_out.any():
        traces.append(_means("Held out", means.age[held_out], means.hi[held_out], style.PAPER))
        rivals = rival_curves(means, until, data.last_age)
        for (name, rival), dash in zip(rivals.items(), ("dash", "dot"), strict=True):
            look = {"color": style.MUTED, "width": 1.3, "dash": dash}
            traces.append(_line(name, np.arange(len(rival)), rival.round(2), look))
        layout["shapes"].append(upright_line(until + 0.5, "End of training"))
    layout |= {
        "xaxis": {"title": _AGE_TITLE, "range": [-0.5, ages[-1] + 0.5]},
        "yaxis": INDEX_AXIS,
        "legend": {"traceorder": "normal"},
    }
    if data.counted:
        traces.append(_counts("Units" if data.units else "Samples", means.age, means.samples))
        layout["xaxis"] |= {"anchor": "y2"}
        layout["yaxis"] = INDEX_AXIS | {"domain": [0.21, 1]}
        layout["yaxis2"] = {"domain": [0, 0.15], "title": {"text": traces[-1]["name"]}, "nticks": 3}
    computed = pd.DataFrame({"computed": means.hi, "samples": means.samples}, means.age)
    table = curve[["hi", "low", "high"]].join(computed if data.counted else computed[["computed"]])
    return Chart(
        "markov-curve",
        "Health index by age",
        traces,
        layout,
        f"{METHOD}, {chain.label.lower()}",
        height=430,
        opens="/transformer",
        table=table.rename(columns={"hi": "predicted"}).rename_axis("age").reset_index(),
    )


def shares_chart(view: FleetView, chain: FleetChain) -> Chart:
    shares = drawn_ages(view, chain)[list(range(len(health.CONDITIONS)))]
    method = f"{METHOD}, {chain.label.lower()}"
    return _shares(
        "markov-shares", "Share of each condition, by the model", shares, len(shares), method
    )


def observed_shares_chart(view: FleetView, chain: FleetChain) -> Chart | None:
    """On the axes of `shares_chart`, for comparison."""
    shares = observed_shares(view)
    if shares.empty:
        return None
    title, ages = "Share of each condition, as tested", len(drawn_ages(view, chain))
    return _shares("health-shares", title, shares, ages, "Each unit's last index at each age")


def _shares(name: str, title: str, shares: pd.DataFrame, ages: int, method: str) -> Chart:
    data = share_bars(shares.index.to_numpy(), shares.to_numpy(), "Age %{x}")
    layout = {
        "barmode": "stack",
        "bargap": 0,
        "xaxis": {"title": _AGE_TITLE, "range": [-0.5, ages - 0.5]},
        "yaxis": {"title": {"text": "Share of units, %"}, "range": [0, 100]},
    }
    return Chart(name, title, [bars | {"width": 1} for bars in data], layout, method, height=300)


def backtest_chart(records: list[dict[str, Any]]) -> Chart:
    rows = pd.DataFrame(records).set_index("until").astype(float)
    data = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": name,
            "x": rows.index.to_numpy(),
            "y": rows[name].round(2),
            "hovertemplate": "Trained to age %{x}: %{y:.1f} %",
            **style.series(i),
        }
        for i, name in enumerate([MARKOV, *rows.columns.drop(MARKOV)])
    ]
    layout = {
        "xaxis": {"title": {"text": "Last training age, years"}, "tickvals": rows.index.tolist()},
        "yaxis": {"title": {"text": "Mean error on later ages, %"}, "rangemode": "tozero"},
    }
    method = "Rolling-origin back-test of the fitted chain"
    return Chart("markov-backtest", "Back-test of the fit", data, layout, method, height=320)


def dated_units(view: FleetView) -> pd.DataFrame:
    """The units that have a place on the curve."""
    latest = health.latest_index(view.peers)
    return latest[latest["age"] >= 0]


def drawn_ages(view: FleetView, chain: FleetChain) -> pd.DataFrame:
    return chain.curve.loc[: max(fleet_means(view).last_age + _YEARS_PAST_THE_DATA, 30)]


def _single_units(view: FleetView, unit: str | None) -> list[Trace]:
    units = dated_units(view)
    if units.empty:
        return []
    shown = units.iloc[:: -(-len(units) // MOST_UNITS)]
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": "Single units, latest",
            "x": shown["age"].to_numpy(),
            "y": shown["hi"].to_numpy().round(1),
            "customdata": shown.index.tolist(),
            "text": [plain(name) for name in shown.index],
            "marker": {
                "color": style.tint(style.MUTED, 0.55),
                "size": 6,
                "symbol": "x-thin",
                "line": {"color": style.tint(style.MUTED, 0.7), "width": 1.2},
            },
            "hovertemplate": "%{text}: %{y:.0f} % at age %{x}<extra></extra>",
        }
    ]
    if unit is not None and unit in units.index:
        path = health.index_history(view.only([unit])).groupby("age")["hi"].last()
        look = {"color": style.PURPLE, "width": 1.5}
        traces.append(
            _line(plain(unit), path.index.to_numpy(), path.round(1), look)
            | {"mode": "lines+markers", "marker": {"symbol": "diamond", "size": 6}, "zorder": 1}
        )
    return traces


def _line(name: str, ages: Any, hi: Any, line: dict[str, Any]) -> Trace:
    trace = {"type": "scatter", "mode": "lines", "name": name, "x": ages, "y": hi, "line": line}
    return trace | {"hovertemplate": "Age %{x}: %{y:.0f} %"}


def _means(name: str, ages: Any, hi: Any, fill: str) -> Trace:
    marker = {"color": fill, "size": 7, "line": {"color": style.INK, "width": 1.3}}
    return _line(name, ages, hi.round(2), {}) | {"mode": "markers", "marker": marker}


def _counts(name: str, ages: Any, counts: Any) -> Trace:
    return {
        "type": "bar",
        "name": name,
        "x": ages,
        "y": counts,
        "yaxis": "y2",
        "width": 0.8,
        "marker": {"color": style.FAINT},
        "showlegend": False,
        "hovertemplate": "Age %{x}: %{y:.0f}",
    }
