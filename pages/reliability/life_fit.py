"""The life model's parameters: from the expert, from the failures, and from both."""

import numpy as np
import pandas as pd

from analytics.fleet.core import MISSING, number
from analytics.fleet.evidence.reliability import LifeModel
from components import blocks
from components.context import Context
from components.figures.reliability.life import likelihood_fit, prior_and_posterior
from components.graph import graph
from components.page import Node
from components.tables import table
from pages.reliability.life import chosen_model, lacking, prior_controls


def render(ctx: Context) -> Node:
    model = chosen_model(ctx)
    if empty := lacking(ctx, model):
        return empty
    lives, fit = model.record.lives, model.fit
    facts = {
        "Units": number(len(lives)),
        "Failed": number(lives.failures),
        "Not failed (censored)": number(len(lives) - lives.failures),
        "First seen when aged (truncated)": number(int((lives.entry > 0).sum())),
        "Unit-years watched": number(lives.exposure),
        "Log-likelihood": number(fit.log_likelihood, 4) if fit else MISSING,
    }
    return [
        _finding(model),
        *prior_controls(ctx, model),
        blocks.columns(graph(ctx, prior_and_posterior(model)), graph(ctx, likelihood_fit(model))),
        blocks.card(
            "Parameters, with 90 % intervals",
            table(_parameters(model), label="Weibull parameters"),
            blocks.facts(facts),
            *map(blocks.note, model.record.remarks),
        ),
        blocks.how_to_read(
            "The shaded bands hold 90 %. A shape above 1 means that failures grow more likely "
            "with age. The scale is the age by which 63 % have failed. The chances by age and the "
            "plan use the last row.",
            "A unit that has not failed counts for the years it was watched. A unit that was "
            "already old when records began counts only from then: those that failed earlier are "
            "missing from the records, and ignoring this makes early life look too safe.",
            source="KTH thesis on transformer lifetime and DGA, equations 5 to 7.",
        ),
    ]


def _finding(model: LifeModel) -> Node:
    if model.fit is None:
        return blocks.finding("The failures alone cannot give a life curve.", detail=model.no_fit)
    low, high = model.fit.shape_interval
    trend = "grow more likely" if low > 1 else "grow rarer" if high < 1 else "show no clear trend"
    return blocks.finding(
        f"Failures {trend} with age: alone they give a Weibull shape of {model.fit.shape:.2f} and "
        f"a scale of {number(model.fit.scale)} years.",
        detail="With so few failures, this fit and its intervals are rough."
        if model.thin
        else None,
    )


def _parameters(model: LifeModel) -> pd.DataFrame:
    def said(middle: float, low: float, high: float) -> str:
        return f"{number(middle)} ({number(low)} to {number(high)})"

    def of(draws: np.ndarray) -> str:
        return said(*np.quantile(draws, [0.5, 0.05, 0.95]))

    prior, fit = model.prior_draws, model.fit
    rows = [["Span of life alone (prior)", of(prior.shape), of(prior.scale)]]
    if fit is not None:
        found = [said(fit.shape, *fit.shape_interval), said(fit.scale, *fit.scale_interval)]
        rows.append(["Failures alone (maximum likelihood)", *found])
    rows.append(["Both (posterior)", of(model.posterior.shape), of(model.posterior.scale)])
    return pd.DataFrame(rows, columns=["From", "Shape β", "Scale, years"])
