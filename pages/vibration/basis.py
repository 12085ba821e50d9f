"""The model and limits that the page grades with: the fleet's own, or others tried in the URL."""

from typing import Any

import dash
from dash import MATCH, Input, Output, State, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.evidence import vibration
from analytics.fleet.evidence.vibration import Grades, VibrationSettings
from components import blocks, controls
from components.callbacks import callback, go_to, notify, refresh
from components.context import Context, context
from components.page import Node

SOURCE = (
    "Hu, Wang, Youn, Lee and Yoon, Statistical Health Grade System against Mechanical Failures "
    "of Power Transformers."
)
COPULAS = {"best": "Smallest distance"} | {k: c.label for k, c in vibration.COPULAS.items()}
MARGINS: dict[str, str] = {name: family.label for name, family in vibration.MARGINS.items()}

_MODELS = {"published": "Published", "fitted": "Fitted to this fleet", "frozen": "Frozen"}
_CHOICES = {"model": _MODELS, "copula": COPULAS, "rms_margin": MARGINS, "rmsd_margin": MARGINS}
_LIMITS = ("limit_b", "limit_c")
_LIMIT_RANGE = (0.0001, 0.9)


def tried(ctx: Context) -> VibrationSettings:
    """The fleet's settings with the URL's changes."""
    saved = ctx.view.settings(VibrationSettings)
    changes: dict[str, Any] = {
        key: ctx.choice(key, choices, getattr(saved, key)) for key, choices in _CHOICES.items()
    }
    limits = _limits(ctx)
    if limits["limit_c"] < limits["limit_b"]:
        changes |= limits
    return saved.model_copy(update=changes)


def graded(ctx: Context) -> Grades:
    return vibration.grades(ctx.view, tried(ctx))


def toolbar(ctx: Context, grades: Grades, *more: Node) -> Node:
    settings = grades.settings
    models = {k: v for k, v in _MODELS.items() if k != "frozen" or vibration.frozen(ctx.view)}
    fitted = grades.reference.origin == "fitted"
    return controls.toolbar(
        controls.segments("model", "Reference model", models, grades.reference.origin),
        controls.select("copula", "Copula", COPULAS, settings.copula) if fitted else None,
        controls.number_box("limit_b", "Grade B at h ≤", settings.limit_b, *_LIMIT_RANGE),
        controls.number_box("limit_c", "Grade C at h ≤", settings.limit_c, *_LIMIT_RANGE),
        *more,
    )


def cautions(ctx: Context, grades: Grades) -> list[Node]:
    """Where the page's grades are not those asked for, or not those of the verdicts."""
    notes = []
    limits = _limits(ctx)
    if limits["limit_c"] >= limits["limit_b"]:
        text = "The limit of grade C must lie below that of grade B; the fleet's own are shown."
        notes.append(blocks.note(text, caution=True))
    if grades.reference.fallback:
        text = (
            f"{grades.reference.fallback} The published model is used: it describes large "
            "step-up transformers at full load, and may be too lenient for smaller units."
        )
        notes.append(blocks.note(text, caution=True))
    if _basis(grades) != _basis(saved := vibration.grades(ctx.view)):
        reset = ctx.href(None, **dict.fromkeys([*_CHOICES, *_LIMITS]))
        parts = [
            f"A trial. The verdicts use {saved.reference.description}, with the saved limits. ",
            button(ctx, "adopt", "Use this for the verdicts"),
            " ",
            dcc.Link("End the trial", href=reset),
        ]
        notes.append(blocks.note(parts, caution=True))
    return notes


def button(ctx: Context, action: str, label: str) -> Node:
    if not ctx.actor.may(Role.ADMIN):
        return None
    name = {"vibration": action, "revision": vibration.settings_revision(ctx.view)}
    return html.Button(label, id=name, className="btn btn-sm btn-outline-secondary")


def register(app: dash.Dash) -> None:
    pressed = {"vibration": MATCH, "revision": MATCH}

    @callback(
        app,
        Role.ADMIN,
        Output(pressed, "title"),
        Input(pressed, "n_clicks"),
        State("url", "search"),
    )
    def save(_: int, search: str | None) -> Any:
        ctx, name = context(search, "/vibration"), dash.ctx.triggered_id
        freezing = name["vibration"] == "freeze"
        act = vibration.freeze if freezing else vibration.adopt
        act(ctx.view, tried(ctx), who=ctx.actor.name, revision=name["revision"])
        notify(
            "The model is frozen." if freezing else "The verdicts now use this model and limits."
        )
        if ctx.params.keys() & {*_CHOICES, *_LIMITS}:
            go_to(ctx.href(None, **dict.fromkeys([*_CHOICES, *_LIMITS])))
        else:
            refresh()
        return dash.no_update


def _limits(ctx: Context) -> dict[str, float]:
    saved = ctx.view.settings(VibrationSettings)
    return {key: ctx.number(key, getattr(saved, key), *_LIMIT_RANGE) for key in _LIMITS}


def _basis(grades: Grades) -> tuple[object, ...]:
    reference, settings = grades.reference, grades.settings
    return reference.model, reference.origin, settings.limit_b, settings.limit_c
