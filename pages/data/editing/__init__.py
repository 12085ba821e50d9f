"""The tabs of the Data page that change records by hand."""

import dash

from analytics.fleet.access import Role
from components.page import Tab
from pages.data.editing import events, forms, log, merge, nameplates, records, sample

TABS = (
    Tab("sample", "New sample", sample.render, Role.ENGINEER),
    Tab("records", "Records", records.render, Role.ENGINEER),
    Tab("register", "Register", nameplates.render, Role.ENGINEER),
    Tab("events", "Events", events.render, Role.ENGINEER),
    Tab("merge", "Merge", merge.render, Role.ENGINEER),
    Tab("log", "Change log", log.render, Role.ENGINEER),
)


def register(app: dash.Dash) -> None:
    for part in (forms, sample, records, merge):
        part.register(app)
