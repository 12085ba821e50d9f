"""The Model tab: the fleet's statistics, margins and copulas, their tests, and the reference."""

from collections.abc import Mapping
from dataclasses import asdict

import pandas as pd

from analytics.errors import CannotFitError
from analytics.fleet.core import MISSING, fixed, number
from analytics.fleet.evidence import vibration
from analytics.fleet.evidence.vibration import COPULAS, METRICS, FitTest, JointFit, JointModel
from components import blocks, controls
from components.context import Context
from components.figures.vibration import fit as figures
from components.graph import graph
from components.page import Node
from components.progress import work_progress
from components.tables import Col, Row, table
from pages.vibration import basis


def render(ctx: Context) -> Node:
    graded = basis.graded(ctx)
    settings = graded.settings
    try:
        fit = vibration.fleet_fit(ctx.view, settings)
    except CannotFitError as error:
        return [
            blocks.finding("No model can be fitted to this fleet.", detail=str(error)),
            _reference(ctx, None),
            _statistics(ctx) if len(vibration.pairs(ctx.view)) else None,
        ]
    work, tests = vibration.fit_tests(ctx.view, settings)
    model = fit.model(None if settings.copula == "best" else settings.copula)
    family, surveys = COPULAS[model.copula].label, vibration.pairs(ctx.view)
    test = tests.get(model.copula)
    return [
        _finding(fit, model, tests if work.done else {}),
        *basis.cautions(ctx, graded),
        controls.toolbar(
            controls.select("copula", "Copula", basis.COPULAS, settings.copula),
            controls.select("rms_margin", "RMS follows", basis.MARGINS, settings.rms_margin),
            controls.select("rmsd_margin", "RMSD follows", basis.MARGINS, settings.rmsd_margin),
        ),
        work_progress(work, f"Testing each copula on {vibration.REFITS:,} refitted sets"),
        _copulas(fit, tests),
        blocks.columns(
            graph(ctx, figures.simulated(surveys, model, family)),
            graph(ctx, figures.bootstrap(test, family) if test else None),
        ),
        blocks.columns(*(_margin(ctx, metric, getattr(fit, metric).family) for metric in METRICS)),
        _statistics(ctx),
        _reference(ctx, model),
        blocks.how_to_read(
            "The margins describe RMS and RMSD one at a time; the copula describes how they rise "
            "together. D is the mean gap between the model's joint CDF and the surveys' own.",
            "The p-value is the share of sets, simulated from the model and each fitted afresh, "
            "that lie further from their fit than this fleet does. At 0.05 or less the model, "
            "margins included, is rejected. The paper's larger p-values match a test without "
            "refitting, which rejects too seldom.",
            "Standard errors and p-values treat surveys as independent. Repeated surveys of one "
            "unit are not, so the errors are somewhat too small and the test too strict.",
            source=basis.SOURCE,
        ),
    ]


def _finding(fit: JointFit, model: JointModel, tests: Mapping[str, FitTest]) -> Node:
    best, shown = COPULAS[fit.chosen].label, COPULAS[model.copula].label
    sentence = f"The {best} copula lies closest to the fleet's {fit.n:,} complete surveys"
    if vibration.all_rejected(tests):
        return blocks.finding(
            f"{sentence}, but the test rejects all four families.",
            detail="Try other margins, or split a fleet that mixes unlike units. Until then, read "
            "a fitted h as a ranking and not as an exact share.",
        )
    if fit.chosen in tests:
        p = tests[fit.chosen].p_value
        outcome = "but is" if p <= vibration.SIGNIFICANCE else "and is not"
        sentence += f", {outcome} rejected by the test (p {_p_text(p)})"
    details = [f"{shown} is shown instead."] if shown != best else []
    likeliest = max(fit.families, key=lambda name: fit.families[name].log_likelihood)
    if likeliest != fit.chosen:
        details.append(
            f"{COPULAS[likeliest].label} has the higher log-likelihood, which tells the families "
            "apart better in a small fleet."
        )
    return blocks.finding(f"{sentence}.", detail=" ".join(details))


def _p_text(p: float) -> str:
    return "< 0.001" if p < 0.001 else fixed(p, 3 if p < 0.1 else 2)


def _copulas(fit: JointFit, tests: Mapping[str, FitTest]) -> Node:
    rows = pd.DataFrame(
        {"name": name, **asdict(family), "p": tests[name].p_value if tests else float("nan")}
        for name, family in fit.families.items()
    )

    def value(row: Row, key: str) -> str:
        return fixed(row[key], 3 if row["name"] == "gaussian" else 2)

    def outcome(row: Row) -> str:
        rejected = "Rejected" if row["p"] <= vibration.SIGNIFICANCE else "Not rejected"
        parts = [rejected if tests else "", "Smallest D" if row["name"] == fit.chosen else ""]
        return " · ".join(filter(None, parts))

    cols = [
        Col("name", "Copula", show=lambda name: COPULAS[name].label),
        Col(
            "parameter",
            "Parameter",
            cell=lambda row: f"{COPULAS[row['name']].symbol} = {value(row, 'parameter')}",
        ),
        Col("standard_error", "Standard error", cell=lambda row: value(row, "standard_error")),
        Col("low", "95 % interval", cell=lambda r: f"{value(r, 'low')} to {value(r, 'high')}"),
        Col("log_likelihood", "Log-likelihood", show=lambda total: fixed(total, 1)),
        Col("distance", "Distance D", show=lambda distance: fixed(distance, 4)),
        Col("p", "p-value", show=lambda p: _p_text(p) if tests else MISSING),
        Col("outcome", "Result", cell=outcome),
    ]
    tested = next((test.n for test in tests.values()), fit.n)
    drawn = f"The test uses {tested:,} of the {fit.n:,} surveys."
    return blocks.card(
        "The four copulas",
        table(rows, cols, label="Copulas"),
        blocks.note(drawn) if tested < fit.n else None,
    )


def _margin(ctx: Context, metric: str, used: str) -> Node:
    fits = vibration.margin_fits(ctx.view, metric)
    rows = pd.DataFrame(
        asdict(fit.margin) | vars(fit) | {"label": fit.margin.label} for fit in fits
    )
    cols = [
        Col("label", "Family"),
        Col("shape", "Shape", show=lambda shape: fixed(shape, 2)),
        Col("scale", "Scale, mm/s"),
        Col("log_likelihood", "Log-likelihood", show=lambda total: fixed(total, 1)),
        Col("distance", "Distance", show=lambda distance: fixed(distance, 3)),
    ]
    chart = figures.margins(vibration.pairs(ctx.view), metric, fits, used)
    return graph(ctx, chart, table(rows, cols, label=f"Margins of {METRICS[metric]}"))


def _statistics(ctx: Context) -> Node:
    titles = {
        "metric": "mm/s",
        "count": "Surveys",
        "mean": "Mean",
        "std": "Standard deviation",
        "min": "Least",
        "median": "Median",
        "max": "Most",
        "skew": "Skewness",
        "kurt": "Kurtosis",
    }
    cols = [Col(key, title) for key, title in titles.items()]
    rows = vibration.summary(ctx.view)
    return blocks.card("The complete surveys", table(rows, cols, label="Summary statistics"))


def _reference(ctx: Context, fitted: JointModel | None) -> Node:
    frozen = vibration.frozen(ctx.view)
    models = {
        "published": vibration.PUBLISHED,
        "fitted": fitted,
        "frozen": frozen.model if frozen else None,
    }
    in_use = vibration.grades(ctx.view).reference
    rows = pd.DataFrame(
        {
            "Model": origin.capitalize()
            + (" (in use)" if model == in_use.model and origin == in_use.origin else ""),
            **{
                label: f"{margin.label}, shape {number(margin.shape)}, scale {number(margin.scale)}"
                for label, margin in (("RMS", model.rms), ("RMSD", model.rmsd))
            },
            "Copula": f"{COPULAS[model.copula].label}, {number(model.parameter)}",
        }
        for origin, model in models.items()
        if model is not None
    )
    text = (
        f"The verdicts use {in_use.description.rstrip('.')}. A fitted model follows the fleet, so "
        "a fleet that ages together keeps grading itself healthy. Freeze it while the fleet is "
        "sound, and later surveys are held against that state."
    )
    label = "Freeze the fitted model" + (" in place of the frozen one" if frozen else "")
    return blocks.card(
        "Reference model",
        table(rows, label="Reference models"),
        blocks.note(text),
        fitted and basis.button(ctx, "freeze", label),
    )
