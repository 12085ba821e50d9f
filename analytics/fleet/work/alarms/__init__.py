"""Alarms: raised from the verdicts with no browser open, and kept until someone has seen them."""

from analytics.fleet.alarms import mail, webhook
from analytics.fleet.alarms.checking import check_fleet
from analytics.fleet.alarms.conditions import KINDS, quiet_monitors
from analytics.fleet.alarms.handling import acknowledge, shelve, unshelve
from analytics.fleet.alarms.listing import (
    PRIORITIES,
    STATES,
    alarm_history,
    alarm_records,
    alarms_version,
    list_alarms,
)
from analytics.fleet.work.alarms.settings import AlarmSettings
from analytics.fleet.work.alarms.watcher import Watcher, start_watcher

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
