"""What a report says and shows of the part of a fleet that it covers."""

from dataclasses import replace

import pandas as pd

from analytics.fleet.core import FleetView, wording
from analytics.fleet.evidence import sources
from analytics.fleet.planning import ranking
from analytics.fleet.verdict import assessment_of
from analytics.fleet.work import Filter
from components.figures.catalogue import named_chart, plots
from components.figures.chart import Chart
from components.figures.fleet import fleet_map, level_and_trend
from components.figures.planning.risk import risk_chart


def title(view: FleetView, chosen: Filter) -> str:
    if chosen.site:
        return f"Site report: {chosen.site}"
    if chosen.region:
        return f"Region report: {chosen.region}"
    return f"{'Report on a part of the fleet' if chosen.narrows else 'Fleet report'}: {view.name}"


def scope(view: FleetView, chosen: Filter, kept: pd.DataFrame) -> str:
    """Such as "Filter: site Harbour. 3 of the fleet's 40 units in service."; "" for the whole."""
    if not chosen.narrows:
        return ""
    retired = int(kept["retired"].sum())
    whole = wording.count(len(assessment_of(view).in_service), "unit")
    more = f", and {retired:,} retired" * bool(retired)
    return (
        f"Filter: {chosen.words}. {len(kept) - retired:,} of the fleet’s {whole} in service{more}."
    )


def pictures(
    view: FleetView, chosen: Filter, serving: pd.DataFrame
) -> tuple[list[Chart], list[Chart]]:
    """The figure that opens the report, and those that close it, of the units in `serving`."""
    of_kinds = [name for source in sources().values() for name in source.fleet_plots]
    if chosen.narrows:
        ranked = ranking(view)
        inside = ranked.units.index.isin(serving.index)
        own = replace(ranked, units=ranked.units[inside], aspects=ranked.aspects[inside])
        drawers = filter(None, (plots()[name].of_part for name in of_kinds))
        last = [risk_chart(own), *(draw(view, serving.index) for draw in drawers)]
    else:
        names = ("risk-importance", "markov-curve", *of_kinds, "life-curve")
        last = [named_chart(name, view) for name in names]
    height = min(120 + 8 * len(serving), 360)
    subject = f"{view.name}, {chosen.words}" if chosen.narrows else ""

    def marked(charts: list[Chart | None]) -> list[Chart]:
        return [replace(c, subject=subject or c.subject).of(view) for c in charts if c]

    return marked([fleet_map(serving, height=height)]), marked([level_and_trend(serving), *last])
