"""The Spectrum tab: a survey's harmonics, and the sensors that stand out."""

import pandas as pd

from analytics.fleet.core import count, day, listing, moment, number, percent
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.vibration import (
    Spectra,
    VibrationSettings,
    grades,
    mains_of,
    spectra_of,
)
from components import blocks, controls
from components.context import Context
from components.figures.vibration.survey import sensors, spectrum
from components.graph import graph
from components.page import Node
from components.tables import Col, paged_table, table
from pages.vibration import basis

_MOST_SEARCHED = 50
_MOST_NAMED = 4
_STRONGEST_HARMONICS = 8


def render(ctx: Context) -> Node:
    unit = ctx.unit or _worst_with_spectra(ctx)
    surveys = {s.date.isoformat(): s for s in spectra_of(ctx.view, unit).values()}
    if not surveys:
        return blocks.empty(
            ctx,
            f"{unit} has no spectra",
            "RMS and RMSD alone do not hold the spectrum. Import the survey's spectra (a "
            "frequency column and a column for each sensor) or its waveforms, as CSV, Excel, "
            "WAV, MAT or UFF 58.",
        )
    chosen = ctx.choice("survey", surveys)
    survey = surveys[chosen]
    sensor = ctx.choice("sensor", ["", *survey.sensors])
    factor = ctx.view.settings(VibrationSettings).standout_factor
    by_sensor, mains = survey.by_sensor(factor), mains_of(ctx.view, survey)
    scale = ctx.choice("scale", controls.SCALES, "log")
    return [
        _finding(survey, by_sensor, factor),
        controls.toolbar(
            controls.select(
                "survey", "Survey", {k: moment(s.date) for k, s in surveys.items()}, chosen
            ),
            controls.select(
                "sensor", "Add a sensor", {"": "None"} | {n: n for n in survey.sensors}, sensor
            ),
            controls.scale(scale),
        ),
        graph(
            ctx,
            spectrum(survey, mains, sensor, log=scale == "log"),
            blocks.note(" ".join([f"Source: {survey.file}.", *survey.notes])),
            _mains_caution(survey, mains),
        ),
        graph(ctx, sensors(survey, factor)),
        blocks.columns(_sensor_table(ctx, by_sensor), _harmonics(survey, mains)),
        blocks.how_to_read(
            "Core and windings hum at twice the mains frequency and its multiples. Growth in the "
            "higher multiples, or peaks between them, is worth a look; fans and pumps lie lower.",
            "A few sensors far above the others point to a local cause, such as a loose part or a "
            "resonating panel, or to a badly mounted sensor. They are what raises RMSD. The "
            "factor at which a sensor stands out is ours.",
            source=basis.SOURCE,
        ),
    ]


def _worst_with_spectra(ctx: Context) -> str:
    worst_first: list[str] = grades(ctx.view).latest.index[:_MOST_SEARCHED].tolist()
    return next((unit for unit in worst_first if spectra_of(ctx.view, unit)), worst_first[0])


def _finding(survey: Spectra, by_sensor: pd.DataFrame, factor: float) -> Node:
    rms, rmsd = survey.metrics
    detail = f"RMS {number(rms)} mm/s" + (
        "; one sensor gives no RMSD." if pd.isna(rmsd) else f", RMSD {number(rmsd)} mm/s."
    )
    start = f"On {survey.transformer}, {day(survey.date)},"
    out = by_sensor[by_sensor["stands_out"]].sort_values("ratio", ascending=False)
    total = count(len(by_sensor), "sensor")
    if len(by_sensor) < 3:
        return blocks.finding(f"{start} there are too few sensors to compare.", detail=detail)
    if out.empty:
        sentence = f"{start} none of {total} reaches {number(factor)} times the median."
        return blocks.finding(sentence, detail=detail)
    names = out["sensor"].tolist()
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    sentence = (
        f"{start} {listing(names)} {'stands' if len(out) == 1 else 'stand'} out among {total}, "
        f"at up to {number(out['ratio'].iloc[0], 2)} times the median."
    )
    return blocks.finding(sentence, Verdict.WATCH, detail)


def _mains_caution(survey: Spectra, mains: float | None) -> Node:
    if mains is None:
        text = "No hum of 50 or 60 Hz mains is clear. Give the mains frequency in the register."
    elif survey.mains_hz not in (None, mains):
        text = (
            f"The register says {number(mains)} Hz, but the hum is that of "
            f"{number(survey.mains_hz)} Hz. Check the register and the sample rate."
        )
    else:
        return None
    return blocks.note(text, caution=True)


def _sensor_table(ctx: Context, rows: pd.DataFrame) -> Node:
    cols = [
        Col("sensor", "Sensor"),
        Col("velocity", "mm/s"),
        Col("ratio", "× median", show=lambda ratio: number(ratio, 2)),
        Col("peak_hz", "Peak, Hz", show=lambda hz: number(hz, 5)),
        Col("share", "Share of spread", show=percent),
    ]
    rows = rows.sort_values("velocity", ascending=False)
    size = _STRONGEST_HARMONICS
    return blocks.card(
        "Sensors", paged_table(ctx, rows, cols, label="Sensors", key="sensor_", size=size)
    )


def _harmonics(survey: Spectra, mains: float | None) -> Node:
    if mains is None:
        return None
    rows = survey.harmonics(mains)
    cols = [
        Col("hz", "Hz"),
        Col("mean", "Mean, mm/s", show=lambda value: number(value, 2)),
        Col("largest", "Largest, mm/s", show=lambda value: number(value, 2)),
        Col("sensor", "At"),
        Col("share", "Of power", show=percent),
    ]
    strongest = rows.nlargest(_STRONGEST_HARMONICS, "share").sort_index()
    total = blocks.note(f"All harmonics together hold {percent(rows['share'].sum())} of the power.")
    return blocks.card("Strongest harmonics", table(strongest, cols, label="Harmonics"), total)
