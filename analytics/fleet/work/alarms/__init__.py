"""Alarms: raised from the verdicts with no browser open, and kept until someone has seen them."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.work.alarms.settings import AlarmSettings

if TYPE_CHECKING:
    from analytics.fleet.work.alarms import mail, webhook
    from analytics.fleet.work.alarms.checking import check_fleet
    from analytics.fleet.work.alarms.conditions import KINDS, quiet_monitors
    from analytics.fleet.work.alarms.handling import acknowledge, shelve, unshelve
    from analytics.fleet.work.alarms.listing import (
        PRIORITIES,
        STATES,
        alarm_history,
        alarm_records,
        alarms_version,
        list_alarms,
    )
    from analytics.fleet.work.alarms.watcher import Watcher, start_watcher
else:
    __getattr__ = late.names_of(__name__)

SECTIONS = (AlarmSettings,)

__all__ = [
    "KINDS",
    "PRIORITIES",
    "STATES",
    "AlarmSettings",
    "Watcher",
    "acknowledge",
    "alarm_history",
    "alarm_records",
    "alarms_version",
    "check_fleet",
    "list_alarms",
    "mail",
    "quiet_monitors",
    "shelve",
    "start_watcher",
    "unshelve",
    "webhook",
]
