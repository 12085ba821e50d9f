"""A survey's velocity spectrum with its harmonics, and each sensor's level."""

import numpy as np

from analytics.fleet.core import count, number
from analytics.fleet.evidence.vibration import Spectra
from components.figures import style
from components.figures.chart import Chart, Trace, level_line, plain
from components.figures.lines import axis

_METHOD = "RMS velocity in bands of 2.5 Hz"
_DECADES = 4.5


def spectrum(
    survey: Spectra, mains_hz: float | None, sensor: str | None = None, *, log: bool = True
) -> Chart:
    mean, largest = survey.bands.mean(axis=0), survey.bands.max(axis=0)
    several = len(survey.sensors) > 1
    name = f"Mean of {count(len(survey.sensors), 'sensor')}" if several else survey.sensors[0]
    data = [_line("Largest sensor", largest, style.FAINT, 1)] if several else []
    data.append(_line(plain(name), mean, style.INK, 1.2))
    if several and sensor in survey.sensors:
        own = survey.bands[survey.sensors.index(sensor)]
        data.append(_line(plain(sensor), own, style.ACCENT, 1.2))
    if mains_hz is not None:
        data.append(_harmonics(survey, mean, mains_hz))
    peak = np.log10(largest.max())
    scale = {"type": "log", "dtick": 1, "range": [peak - _DECADES, peak + 0.3]}
    layout = {
        "xaxis": axis("Frequency, Hz", range=[0, survey.hz[-1] + 20], dtick=4 * (mains_hz or 50)),
        "yaxis": axis("Velocity, mm/s RMS", **(scale if log else {"rangemode": "tozero"})),
        "showlegend": True,
    }
    title = "Velocity spectrum"
    return Chart(
        "vibration-spectrum", title, data, layout, _METHOD, survey.transformer, survey.date, 340
    )


def sensors(survey: Spectra, factor: float) -> Chart | None:
    if len(survey.sensors) < 2:
        return None
    rows = survey.by_sensor(factor)
    names = np.array([plain(name) for name in rows["sensor"]])
    data = [
        {
            "type": "bar",
            "x": names[chosen].tolist(),
            "y": rows["velocity"].to_numpy()[chosen],
            "name": name,
            "marker": {"color": colour, "pattern": {"shape": pattern}},
            "hovertemplate": "%{x}: %{y:.3r} mm/s<extra></extra>",
        }
        for name, chosen, colour, pattern in (
            ("Sensor", ~rows["stands_out"].to_numpy(), style.FAINT, ""),
            ("Stands out", rows["stands_out"].to_numpy(), style.INVESTIGATE, "/"),
        )
        if chosen.any()
    ]
    limit = factor * rows["velocity"].median()
    layout = {
        "xaxis": axis("Sensor", type="category", categoryarray=names.tolist()),
        "yaxis": axis("Velocity, mm/s RMS", range=[0, 1.15 * max(limit, rows["velocity"].max())]),
        "shapes": [level_line(limit, f"{number(factor)} × median")],
        "barmode": "overlay",
    }
    title = "Overall velocity of each sensor"
    return Chart(
        "vibration-sensors", title, data, layout, _METHOD, survey.transformer, survey.date, 300
    )


def _line(name: str, velocity: np.ndarray, colour: str, width: float) -> Trace:
    return {
        "type": "scatter",
        "x": Spectra.hz,
        "y": velocity,
        "mode": "lines",
        "line": {"color": colour, "width": width},
        "name": name,
        "hovertemplate": "%{x} Hz: %{y:.3r} mm/s<extra></extra>",
    }


def _harmonics(survey: Spectra, mean: np.ndarray, mains_hz: float) -> Trace:
    """A mark on the highest band beside each multiple: the mains is never exactly on its value."""
    tops = survey.harmonics(mains_hz)["band"].to_numpy()
    return {
        "type": "scatter",
        "x": survey.hz[tops],
        "y": mean[tops],
        "mode": "markers",
        "marker": {
            "color": style.TEAL,
            "symbol": "diamond-open",
            "size": 8,
            "line": {"width": 1.5},
        },
        "name": f"Harmonics of {number(2 * mains_hz)} Hz",
        "text": [f"{order} × {number(2 * mains_hz)} Hz" for order in range(1, len(tops) + 1)],
        "hovertemplate": "%{text}: %{y:.3r} mm/s<extra></extra>",
    }
