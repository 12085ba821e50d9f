"""/dga: what one unit's dissolved gases say, by every method."""

from collections.abc import Callable
from functools import partial

import dash
from dash import html

from analytics.fleet.core import count, day
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import GasRecord
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_at
from components import blocks
from components.context import Context
from components.page import Node, Page, Tab, listed, tabs
from pages.dga import diagnosis, fleet, fluid, overview, readings, status, tap_changer, trends

_NEEDS = (
    "Import lab results or a monitor's log with hydrogen, methane, ethane, ethylene and "
    "acetylene in ppm. Carbon monoxide, carbon dioxide, oxygen and nitrogen add to the picture."
)


def render(ctx: Context) -> Node:
    candidates = dga.units_with_gases(ctx.view)
    unit = ctx.unit or next(iter(candidates[:1]), None)
    unit = unit or ctx.or_worst(ctx.view.oil("ltc")["transformer"])
    if unit is None:
        return blocks.empty(ctx, "No gas results in this fleet", _NEEDS, ["oil"])
    record = dga.gas_record(ctx.view, unit)

    def tab(key: str, label: str, draw: Callable[[Context, GasRecord], Node], *more: Tab) -> Tab:
        return Tab(
            key, label, lambda ctx: [_lead(ctx, record), *listed(draw(ctx, record))], more=more
        )

    stored = [tab("readings", "Readings", readings.render)] if len(record.stored) else []
    options = []
    rates = tab("trends", "Trends, rates and sister units", trends.render)
    if record.deciding and record.has_own_limits:
        options.append(tab("overview", "Overview", fluid.render, rates, *stored))
    elif record.deciding:
        limits = tab("status", "Status and limits", status.render)
        options.append(tab("overview", "Overview", overview.render, limits, rates, *stored))
        options.append(tab("diagnosis", "Diagnosis", diagnosis.render))
    if len(record.tap_changer):
        options.append(
            Tab("tap-changer", "Tap changer", partial(tap_changer.render, record=record))
        )
    if not record.deciding:
        options += stored or (
            [] if options else [Tab("overview", "Overview", partial(_lead, record=record))]
        )
    if len(candidates):
        options.append(Tab("fleet", "Whole fleet", fleet.render))
    return tabs(ctx, options)


def _lead(ctx: Context, record: GasRecord) -> Node:
    if record.deciding is None:
        headline = f"No usable main-tank gas results for {record.unit}"
        return blocks.empty(ctx, headline, _NEEDS, ["oil"])
    return _finding(ctx, record)


def _finding(ctx: Context, record: GasRecord) -> Node:
    assessment = assessment_of(ctx.view)
    row, findings = row_at(assessment.units, record.unit), assessment.findings_of(record.unit)
    found = findings[findings["kind"] == "gas"]
    level = Verdict(row["gas_level"])
    sentence = found["reason"].iloc[0] if len(found) else row["gas_summary"]
    late = " (overdue)" if row["next_sample"] < ctx.view.as_of.normalize() else ""
    detail = [
        *([f"DGA status {row['dga_status']:.0f}"] if len(found) and row["dga_status"] > 0 else []),
        *found["action"].iloc[:1],
        f"Next sample by {day(row['next_sample'])}{late}",
        _extent(record),
    ]
    if row["level"] > level:
        detail.append(f"Other evidence makes its verdict {row['verdict']}")
    if row["provisional"]:
        detail.append("Its verdict is provisional: a model is still to come")
    return blocks.finding(
        [blocks.badge(level), html.Strong(record.unit), f": {sentence}."],
        level,
        " ".join(f"{part}." for part in detail),
    )


def _extent(record: GasRecord) -> str:
    rows = record.readings
    first, last = day(rows["date"].iloc[0]), day(rows["date"].iloc[-1])
    dates = f"on {last}" if first == last else f"from {first} to {last}"
    dropped = int(rows["drop_out"].sum())
    aside = f", with {count(dropped, 'likely drop-out')} left out of the plots" if dropped else ""
    return f"{count(len(rows), 'reading')} {dates}{aside}"


def _register(app: dash.Dash) -> None:
    trends.register(app)
    tap_changer.register(app)


PAGE = Page("/dga", "Dissolved gases", render, _register)
