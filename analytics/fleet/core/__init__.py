"""The open store and a fleet's view of it, with settings, the model cache and background jobs."""

from analytics.fleet.core import settings, wording
from analytics.fleet.core.backups import back_up, restore
from analytics.fleet.core.discovery import offered
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.jobs import Work
from analytics.fleet.core.oil import drop_outs
from analytics.fleet.core.register import found_in, matching, name_on_site, spread, unpack
from analytics.fleet.core.settings import S, Section, Setting
from analytics.fleet.core.view import WHOLE_DAY, FleetView, now
from analytics.fleet.core.wording import (
    GAS_FORMULAS,
    MISSING,
    count,
    day,
    fixed,
    listing,
    moment,
    number,
    percent,
    span,
)
from analytics.fleet.core.workspace import Workspace

__all__ = [
    "GAS_FORMULAS",
    "MISSING",
    "WHOLE_DAY",
    "FleetView",
    "S",
    "Section",
    "Setting",
    "Work",
    "Workspace",
    "back_up",
    "count",
    "day",
    "drop_outs",
    "fingerprint",
    "fixed",
    "found_in",
    "listing",
    "matching",
    "moment",
    "name_on_site",
    "now",
    "number",
    "offered",
    "percent",
    "restore",
    "settings",
    "span",
    "spread",
    "unpack",
    "wording",
]
