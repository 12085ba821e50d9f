"""What the Health page's tabs share."""

from typing import Any

import pandas as pd

from analytics.fleet.evidence import Verdict, health, own_limit_fluids
from analytics.fleet.evidence.health import FleetChain, fleet_chain, fleet_means
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.progress import work_progress
from components.tables import Col

YAHAYA = "Yahaya et al., Energies 10(11):1824, 2017"
_MODELS = {"fitted": "Fitted to this fleet", "published": "Published"}


def index_level(ctx: Context, hi: float) -> Verdict:
    """The verdict that the fleet's own limits on the index give; Normal where it sets none."""
    limits = ctx.view.settings(health.HealthSettings)
    if hi < limits.investigate_below:
        return Verdict.INVESTIGATE
    return Verdict.WATCH if hi < limits.watch_below else Verdict.NORMAL


def index_col(ctx: Context) -> Col:
    def cell(row: Any) -> Node:
        words = health.index_words(row["hi"]) + " (thin)" * row["thin"]
        level = index_level(ctx, row["hi"])
        return blocks.badge(level, words) if level > Verdict.NORMAL else words

    return Col("condition", "Health index", cell=cell, sort_by="hi")


def in_service(ctx: Context, units: pd.DataFrame) -> pd.DataFrame:
    register = ctx.view.register
    return units.drop(register.index[register["status"] == "retired"], errors="ignore")


def chosen_unit(ctx: Context, worst_first: pd.DataFrame) -> str:
    """The URL's unit, else the worst one in service."""
    serving = in_service(ctx, worst_first)
    return ctx.unit or str((serving if len(serving) else worst_first).index[0])


def chosen_chain(ctx: Context, *, trial: bool) -> tuple[FleetChain, list[Node]]:
    """The chain that the URL asks for, and its controls and remarks. `trial` adds the slider."""
    data = fleet_means(ctx.view)
    if data.obstacle:
        remark = (
            f"The published model is used, because {data.obstacle}. It describes "
            "another utility's 33 kV units, which may age unlike yours."
        )
        return fleet_chain(ctx.view), [blocks.note(remark, caution=True)]
    model = ctx.choice("model", _MODELS, "published" if ctx.view.kind == "published" else "fitted")
    tools, until = [controls.segments("model", "Ageing model", _MODELS, model)], None
    first = int(data.means.age[health.MIN_AGES - 1])
    if trial and model == "fitted" and first < data.last_age:
        until = int(ctx.number("until", data.last_age, first, data.last_age))
        label = "Train on ages up to"
        tools.append(controls.slider("until", label, until, first, data.last_age, unit="years"))
    chain = fleet_chain(ctx.view, model == "published", until, wait=False)
    above = [controls.toolbar(*tools)]
    if chain.work is not None:
        above.append(work_progress(chain.work, "Fitting the chain"))
        if chain.published:
            above.append(blocks.note("The published model stands in meanwhile.", caution=True))
    return chain, above


def not_for_fluid(ctx: Context, unit: str, what: str) -> Node:
    """Why a unit filled with ester or silicone lacks a figure; nothing for any other."""
    if (fluid := own_limit_fluids(ctx.view).get(unit)) is None:
        return None
    return blocks.note(f"{what} for mineral oil, and {unit} holds {fluid}.", caution=True)


def no_ages(ctx: Context) -> Node:
    return blocks.empty(
        ctx,
        "No health index by age yet",
        "The curve needs oil tests and each transformer's year built, or a table of the mean "
        "health index at each age.",
        ["oil", "transformers", "health_by_age"],
    )


def no_tests(ctx: Context, whose: str = "") -> Node:
    return blocks.empty(
        ctx,
        f"No oil tests for {whose}" if whose else "No oil tests yet",
        "The health index needs dissolved gases, oil-quality tests or furan. Any one will do; "
        "all three give the full index.",
        ["oil"],
    )
