"""The Reliability page: how likely a unit is to fail, and how fast its paper ages."""

import dash

from analytics.fleet.evidence.reliability import GasLifeSettings, LifeSettings
from components import what_if
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.reliability import failure, gas_rate, gas_shape, life, life_fit, paper

_OF_LIFE = (
    Tab("life-fit", "Life fit", life_fit.render),
    Tab("gas-rate", "What-if: gas rate", gas_rate.render),
    Tab("gas-shape", "What-if: gas level", gas_shape.render),
)
TABS = (
    *failure.TABS,
    Tab("life", "Life", life.render, more=_OF_LIFE),
    Tab("paper", "Paper ageing", paper.render),
)


def render(ctx: Context) -> Node:
    return tabs(ctx, TABS)


def register(app: dash.Dash) -> None:
    for section in (LifeSettings, GasLifeSettings):
        what_if.register_save(app, "/reliability", section)


PAGE = Page("/reliability", "Reliability", render, register)
