"""The tabs of the Data page that change records by hand."""

import dash

from analytics.fleet.access import Role
from components.page import Tab
from pages.data.editing import events, forms, log, merge, nameplates, records, sample

SAMPLE = Tab("sample", "New sample", sample.render, Role.ENGINEER)
LOG = Tab("log", "Change log", log.render, Role.ENGINEER)
_EVENTS = Tab("events", "Events", events.render, Role.ENGINEER)
_MERGE = Tab("merge", "Merge two names", merge.render, Role.ENGINEER)
TABS = (
    Tab("records", "Records", records.render, Role.ENGINEER, (_EVENTS,)),
    Tab("register", "Register", nameplates.render, Role.ENGINEER, (_MERGE,)),
)


def register(app: dash.Dash) -> None:
    for part in (forms, sample, records, merge):
        part.register(app)
