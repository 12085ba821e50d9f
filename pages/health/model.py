"""The Model tab: the matrices, the state shares and the fit's statistics."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health import FleetChain, FleetMeans, accuracy, fleet_means
from components import blocks, controls
from components.context import Context
from components.figures.health.curve import backtest_chart, observed_shares_chart, shares_chart
from components.graph import graph
from components.page import Node
from components.progress import work_progress
from components.tables import Col, table
from pages.health import parts

_HOW = (
    "A matrix gives the chance of staying in a condition for another year, or of dropping one. "
    "Each five-year age zone has its own, and the last carries on. Many matrices give nearly the "
    "same curve, so trust the curve and its band more than any single figure here. The "
    "chain is fitted to the mean index alone: compare its shares with those found by the tests.",
    "The error is the mean of |predicted − computed| / computed. The paper's χ² treats points of "
    "the index as counts and passes almost any smooth curve; the back-test, which forecasts ages "
    "that the fit has not seen, is the harder test.",
)


def render(ctx: Context) -> Node:
    data = fleet_means(ctx.view)
    if not data.last_age:
        return parts.no_ages(ctx)
    chain, tools = parts.chosen_chain(ctx, trial=True)
    return [
        _finding(chain, data),
        *tools,
        *_charts(ctx, chain, data),
        blocks.columns(_zones(chain), blocks.stack(_errors(chain, data), _matrix(ctx, chain))),
        blocks.how_to_read(*_HOW, source=f"{parts.YAHAYA}. The fit is ours."),
    ]


def _finding(chain: FleetChain, data: FleetMeans) -> Node:
    test = accuracy.chi_square(data.means, chain.fit.stay)
    if test is None:
        return blocks.finding(f"There are too few ages to test the {chain.label.lower()}.")
    outcome = "passes" if test.statistic <= test.critical else "fails"
    return blocks.finding(
        f"The {chain.label.lower()} {outcome} the χ² test against the computed means: "
        f"{test.statistic:.1f}, where the 5 % limit is {test.critical:.1f} "
        f"({wording.count(test.degrees_of_freedom, 'degree')} of freedom)."
    )


def _charts(ctx: Context, chain: FleetChain, data: FleetMeans) -> list[Node]:
    shares = blocks.columns(
        graph(ctx, shares_chart(ctx.view, chain)),
        graph(ctx, observed_shares_chart(ctx.view, chain)),
    )
    if data.obstacle:
        return [shares]
    work = accuracy.rolling_origin(ctx.view)
    backtest = graph(ctx, backtest_chart(work.result)) if work.result else None
    return [shares, work_progress(work, "Back-testing the fit"), backtest]


def _zone_names(chain: FleetChain) -> list[str]:
    starts = [health.ZONE_YEARS * zone + 1 for zone in range(len(chain.fit.stay))]
    closed = [f"{start}–{start + health.ZONE_YEARS - 1}" for start in starts[:-1]]
    return [*closed, f"{starts[-1]} on"]


def _chance(value: float) -> str:
    return wording.fixed(value, 3) if value else "0"


def _zones(chain: FleetChain) -> Node:
    states = list(health.CONDITIONS[:4])
    rows = pd.DataFrame(chain.fit.stay, columns=states).assign(ages=_zone_names(chain))
    cols = [Col("ages", "Ages"), *(Col(name, name, show=_chance) for name in states)]
    title = "Chance of staying a year, by age zone"
    return blocks.card(title, table(rows, cols, label=title))


def _matrix(ctx: Context, chain: FleetChain) -> Node:
    zones = {str(zone): name for zone, name in enumerate(_zone_names(chain), 1)}
    zone, states = ctx.choice("zone", zones), list(health.CONDITIONS)
    matrix = health.transition_matrix(chain.fit.stay[int(zone) - 1])
    rows = pd.DataFrame(matrix, columns=states).assign(state=states)
    cols = [Col("state", "From, to"), *(Col(name, name, show=_chance) for name in states)]
    return blocks.card(
        "Transition matrix",
        controls.toolbar(controls.select("zone", "Ages", zones, zone)),
        table(rows, cols, label="Transition matrix"),
    )


def _errors(chain: FleetChain, data: FleetMeans) -> Node:
    rows = accuracy.errors(data.means, chain.fit.stay, chain.trained_until)
    titles = {"training": "Training ages", "held_out": "Held-out ages", "all": "All ages"}
    cols = [Col(key, title, show=lambda v: wording.fixed(v, 2)) for key, title in titles.items()]
    return blocks.card("Mean error, %", table(rows, [Col("curve", "Curve"), *cols], label="Errors"))
