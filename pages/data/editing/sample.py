"""Type in one oil sample, and see its diagnosis while typing."""

from typing import Any

import dash
import pandas as pd
from dash import ALL, Input, Output, State, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import MISSING, FleetView, now, number
from analytics.fleet.evidence import Verdict, oil_quality
from analytics.fleet.evidence.gases import (
    FAULTS,
    NON_MINERAL,
    diagnose_samples,
    rules_of,
    type_words,
)
from analytics.fleet.evidence.tap_changer import KINDS, TapChangerSettings
from analytics.fleet.intake import GASES, OIL_TESTS, editing
from components import blocks
from components.callbacks import callback
from components.context import Context, context
from components.figures import style
from components.figures.chart import Chart
from components.figures.dga.frames import Frame
from components.graph import graph
from components.page import Node, listed
from pages.data.editing import forms

OIL_COLUMNS = ("water", "oil_temperature", "bdv", "bdv_method", *OIL_TESTS[2:])

_FORM = "sample"
_ABOUT = ("transformer", "date", "compartment", "compartment_label", "sample_id")
_STATUS = {
    1: (Verdict.NORMAL, "the gas levels are typical"),
    2: (Verdict.WATCH, "a gas is above its typical level"),
    3: (Verdict.INVESTIGATE, "a gas is well above its typical level"),
}
_PROMPT = "Type the results; the diagnosis appears here. Nothing is stored until you save."


class _TypedChart(Chart):
    def of(self, view: FleetView) -> Chart:
        """Typed values belong to no fleet, so a simulated one does not mark them."""
        return self


def render(ctx: Context) -> Node:
    shown = {"transformer": ctx.unit, "date": f"{now():%Y-%m-%d}"}
    form = blocks.card(
        "A lab sample",
        *oil_fields(_FORM, shown),
        forms.adding(ctx, _FORM, "oil", "Save the sample"),
    )
    diagnosis = html.Div(
        blocks.finding(_PROMPT), id="sample-diagnosis", className="stack", role="status"
    )
    return blocks.columns(form, diagnosis, split="wide-left")


def oil_fields(form: str, shown: dict[str, Any]) -> list[Node]:
    return [
        forms.fields(form, "oil", _ABOUT, shown),
        html.H3("Dissolved gases"),
        forms.fields(form, "oil", GASES, shown),
        html.H3("Oil and paper"),
        forms.fields(form, "oil", (*OIL_COLUMNS, "sample_remarks"), shown),
        blocks.note("Leave empty what was not measured. Type <5 or ND for a gas below detection."),
    ]


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Output("sample-diagnosis", "children"),
        Input({"form": _FORM, "field": ALL}, "value"),
        State("url", "search"),
    )
    def diagnose(_: Any, search: str) -> Node:
        ctx = context(search, "/data")
        try:
            sample = editing.sample_frame(ctx.view, forms.typed(dash.ctx.inputs_list[0]))
        except UserError as error:
            return blocks.finding(str(error))
        if sample is None:
            return blocks.finding(_PROMPT)
        limits = ctx.view.settings(TapChangerSettings).limits
        shown = _diagnosis(ctx, diagnose_samples(sample, rules_of(ctx.view), limits))
        in_tank = sample.reindex(columns=["compartment"]).fillna("main").iat[0, 0] == "main"
        oil = oil_quality.of_sample(ctx.view, sample) if in_tank else ""
        return [*listed(shown), blocks.card(None, html.P(oil)) if oil else None]


def _diagnosis(ctx: Context, result: pd.DataFrame) -> Node:
    row = result.iloc[0]
    if pd.notna(row["tap_changer_verdict"]):
        return _of_tap_changer(ctx, result)
    named = pd.notna(row["fault"])
    if row["fluid"] in NON_MINERAL:
        level, sentence = None, f"The gases are held to the limits for {row['fluid']}."
    elif pd.isna(row["dga_status"]):
        level, sentence = None, "These results give no gas status."
    else:
        level, meaning = _STATUS[row["dga_status"]]
        sentence = f"DGA status {row['dga_status']}: {meaning}."
    if named:
        sentence += f" The pattern is {row['fault']}, {FAULTS[row['fault']]}."
        if row["fault"] != "S" and row["fluid"] not in NON_MINERAL:
            sentence += f" Probabilities: {type_words(row['fault_probabilities'])}."
    facts = {
        "Duval triangle": row["duval_zone"],
        "Duval pentagon": row["pentagon_zone"],
        "TDCG, ppm": number(row["tdcg"]),
        "Health index, %": number(row["hi"], 2),
    }
    detail = "From this sample's levels alone. Once saved, the unit's history counts too."
    return [
        blocks.finding(sentence, level, detail),
        blocks.card(
            None,
            blocks.facts({label: MISSING if pd.isna(v) else v for label, v in facts.items()}),
            None
            if named or pd.isna(row["duval_zone"])
            else blocks.note("No fault is named, so the zones say little."),
            None if pd.isna(row["notes"]) else blocks.note(f"{row['notes']}.", caution=True),
        ),
        graph(ctx, _triangle(result)),
    ]


def _of_tap_changer(ctx: Context, result: pd.DataFrame) -> Node:
    row = result.iloc[0]
    level = next(verdict for verdict in Verdict if verdict.label == row["tap_changer_verdict"])
    sentence = f"Tap changer: {level.label}." if level else "A tap changer needs C₂H₄ and C₂H₂."
    if pd.notna(row["fault"]):
        sentence += f" Triangle 2 shows {Frame('triangle_2').meanings[row['fault']]}."
    detail = "From these gases alone. Once saved, its oil tests and history count too."
    known = row["tap_changer"] in KINDS or row["compartment"] == "selector"
    return [
        blocks.finding(sentence, level, detail),
        None if known else blocks.note("Its kind is not in the register.", caution=True),
        graph(ctx, _triangle(result)) if known else None,
    ]


def _triangle(result: pd.DataFrame) -> Chart | None:
    row = result.iloc[0]
    if pd.isna(row["duval_zone"]):
        return None
    frame = (
        Frame("triangle_3", row["fluid"]) if row["fluid"] in NON_MINERAL else Frame("triangle_1")
    )
    frame = frame if row["compartment"] == "main" else Frame("triangle_2")
    x, y = frame.place(result).T
    point = {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": {"color": style.ACCENT, "size": 12, "line": {"color": style.PAPER, "width": 2}},
        "name": "This sample",
        "hovertemplate": "This sample<extra></extra>",
        "showlegend": False,
    }
    zones = frame.zone_traces(row["duval_zone"] if pd.notna(row["fault"]) else "")
    data = [*zones, *frame.label_traces(), point]
    return _TypedChart(
        "typed-sample", frame.title, data, frame.layout(), subject="Not saved", height=340
    )
