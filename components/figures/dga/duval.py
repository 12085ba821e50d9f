"""A unit's path through a Duval figure, and the whole fleet on the triangle."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import FleetView, day, number
from analytics.fleet.evidence import WORST_FIRST, Verdict
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, Case, Floats, GasRecord
from analytics.fleet.verdict import assessment_of
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.dga.frames import Frame, scenery

_MOST_DOTS = 10_000
_MOST_CALM_UNITS = 1000
_CALM_ZONES = ("N", "ND")


def duval_chart(
    record: GasRecord, case: Case, key: str = "triangle_1", series: pd.DataFrame | None = None
) -> Chart | None:
    """The case and its uncertainty, over the unit's path. None if nothing has a place.

    An ester or silicone gets its Triangle 3 for Triangle 1, and none of the others.
    """
    if record.has_own_limits and key not in ("triangle_1", "triangle_3"):
        return None
    frame = Frame(case.figure if key == "triangle_1" else key, record.fluid)
    given = _paths(record, case, key) if series is None else {"Lab samples": series}
    paths = {name: _placed(frame, rows) for name, rows in given.items() if len(rows)}
    paths = {name: rows for name, rows in paths.items() if len(rows)}
    now = _placed(frame, pd.DataFrame([{"date": case.date, **case.gases}]))
    if not paths and now.empty:
        return None
    zone = str(next(iter(frame.zones(now)), ""))
    named = bool(case.fault) and zone not in _CALM_ZONES
    data = frame.zone_traces(zone if named else "")
    if (readings := paths.pop("Monitor readings", None)) is not None:
        data.append(_cloud(readings))
    data += [_path(frame, name, rows) for name, rows in paths.items()]
    data += frame.label_traces()
    if len(now):
        data += [*_region(frame, case), _marker(frame, now, case, named)]
    parts = [rows.assign(series=name) for name, rows in {**paths, case.label: now}.items()]
    return Chart(
        name="duval-triangle" if key == "triangle_1" else f"duval-{key.replace('_', '-')}",
        title=frame.title + (", tap changer" if key == "triangle_2" else ""),
        data=data,
        layout=frame.layout(),
        method=frame.method,
        subject=record.unit,
        date=case.date,
        height=440,
        table=_table(frame, pd.concat(parts, ignore_index=True)),
    )


def fleet_triangle(view: FleetView) -> Chart | None:
    """Each unit's latest gases. Those with no fault named are hollow: their zone means nothing."""
    frame = Frame("triangle_1")
    units = assessment_of(view).in_service
    units = units.drop(others := units.index.intersection(dga.own_limit_fluids(view).index))
    units = units.assign(**_xy(frame.place(units))).dropna(subset=["x"])
    if units.empty:
        return None
    named, calm = units[units["fault"].notna()], units[units["fault"].isna()]
    hollow = {"color": style.FAINT, "symbol": "circle-open", "size": 6}
    some = "" if len(calm) <= _MOST_CALM_UNITS else f" ({_MOST_CALM_UNITS:,} of {len(calm):,})"
    data = [_units(calm.head(_MOST_CALM_UNITS), f"No fault named{some}", hollow)]
    for verdict in reversed(WORST_FIRST):
        look = {"color": style.VERDICT_COLOURS[verdict], "symbol": style.VERDICT_MARKERS[verdict]}
        rows = named[named["gas_level"] == verdict]
        data.append(
            _units(rows, Verdict(verdict).label, look | {"size": 9 if len(named) < 300 else 5})
        )
    shown = pd.concat([named, calm.head(_MOST_CALM_UNITS)])
    return Chart(
        name="duval-fleet",
        title=f"Latest gases of each {'mineral-oil ' * bool(len(others))}unit, Duval Triangle 1",
        data=[*frame.zone_traces(), *(t for t in data if len(t["x"])), *frame.label_traces()],
        layout=frame.layout(),
        method="Duval Triangle 1, after IEEE C57.104-2019",
        date=units["gas_date"].max(),
        height=440,
        opens="/transformer",
        table=shown[[*frame.gases, "duval_zone", "fault"]].rename_axis("transformer").reset_index(),
    )


def _paths(record: GasRecord, case: Case, key: str) -> dict[str, pd.DataFrame]:
    if key == "triangle_2":
        return {"Tap-changer samples": record.tap_changer}
    if case.baseline is not None:
        return {}
    return {
        "Monitor readings": record.monitor,
        "Monthly medians": record.monitor_months,
        "Lab samples": record.lab,
    }


def _xy(points: Floats) -> dict[str, Floats]:
    return {"x": points[:, 0].round(2), "y": points[:, 1].round(2)}


def _placed(frame: Frame, rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows[["date", *frame.gases]].assign(**_xy(frame.place(rows)))
    return rows[rows["x"].notna()]


def _points(rows: pd.DataFrame, name: str, mode: str = "markers") -> Trace:
    x, y = rows["x"].to_numpy(), rows["y"].to_numpy()
    return {"type": "scatter", "x": x, "y": y, "name": name, "mode": mode, "showlegend": True}


def _cloud(readings: pd.DataFrame) -> Trace:
    name = "Monitor readings"
    if len(readings) > _MOST_DOTS:  # Dots that would cover one another are drawn once.
        readings = readings[~readings[["x", "y"]].round().duplicated()]
    dots = {"color": style.tint(style.MUTED, 0.3), "size": 3}
    return {**_points(readings, name), "marker": dots, "hoverinfo": "skip"}


def _hover(frame: Frame, rows: pd.DataFrame) -> dict[str, Any]:
    gases = "<br>".join(
        f"{FORMULAS[gas]} %{{customdata[{place}]:,.4~r}} ppm"
        for place, gas in enumerate(frame.gases)
    )
    return {
        "text": (rows["date"].dt.strftime("%d %b %Y: ") + np.asarray(frame.zones(rows))).tolist(),
        "customdata": rows[list(frame.gases)].to_numpy().tolist(),
        "hovertemplate": f"%{{text}}<br>{gases}<extra></extra>",
    }


def _path(frame: Frame, name: str, rows: pd.DataFrame) -> Trace:
    """The markers grow with time, so that the direction shows in print too."""
    lab = name != "Monthly medians"
    colour = style.INK if lab else style.ACCENT
    return {
        **_points(rows, name, "lines+markers"),
        **_hover(frame, rows),
        "line": {"color": style.tint(colour, 0.45), "width": 1},
        "marker": {
            "color": colour,
            "symbol": "circle" if lab else "diamond",
            "size": np.linspace(7, 3, len(rows))[::-1].round(1).tolist(),
            "line": {"width": 0},
            "opacity": 0.8,
        },
    }


def _region(frame: Frame, case: Case) -> list[Trace]:
    edge = dga.outline(frame.place(case.draws))
    if len(edge) < 3:
        return []
    look = {
        "name": f"Error ±{number(case.settings.error_percent)} %",
        "showlegend": True,
        "fill": "toself",
        "fillcolor": style.tint(style.ACCENT, 0.14),
        "line": {"color": style.ACCENT, "width": 1, "dash": "dot"},
    }
    return [scenery(np.vstack([edge, edge[:1]]), "lines") | look]


def _marker(frame: Frame, now: pd.DataFrame, case: Case, named: bool) -> Trace:
    look = {
        "size": 13,
        "symbol": "star" if named else "circle",
        "color": style.INVESTIGATE if named else style.PAPER,
        "line": {"color": style.INK, "width": 1 if named else 2},
    }
    name = "Gas formed" if case.baseline else day(case.date)
    return {**_points(now, name), **_hover(frame, now), "marker": look}


def _units(rows: pd.DataFrame, name: str, marker: dict[str, Any]) -> Trace:
    units = rows.index.tolist()
    return {
        **_points(rows, name),
        "marker": marker,
        "customdata": units,
        "text": [plain(unit) for unit in units],
        "hovertemplate": "%{text}<extra></extra>",
    }


def _table(frame: Frame, rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "series": rows["series"],
            "date": np.datetime_as_string(rows["date"].to_numpy("datetime64[us]"), unit="m"),
            **{f"{gas} (ppm)": rows[gas] for gas in frame.gases},
            "zone": np.asarray(frame.zones(rows)),
        }
    )
