"""Brings a fleet's alarms into line with its verdicts and monitors."""

from dataclasses import replace
from datetime import timedelta

from analytics.fleet.core.view import FleetView
from analytics.fleet.verdict.assessment import Assessment, assessment_of
from analytics.fleet.work.alarms.announcing import announce
from analytics.fleet.work.alarms.conditions import conditions
from analytics.fleet.work.alarms.life_cycle import Hysteresis, Step, follow, unshelved
from analytics.fleet.work.alarms.settings import AlarmSettings
from analytics.records.store.alarms import Alarm, Ledger

SYSTEM = "Trafoscope"


def check_fleet(view: FleetView) -> bool:
    """Raise, ease and clear alarms as of the view's moment. False while work is under way.

    Only the present state is looked at, so importing history raises only what is abnormal now.
    Any number of processes may do this at once.
    """
    store = view.workspace.store
    version = view.snapshot.version
    assessment = assessment_of(view)
    with store.reading() as connection:
        alarms = Ledger(connection).alarms(view.name)
    if _steps(view, assessment, alarms, version):
        # Decided again under the write lock: another process may have got there first.
        with store.writing() as connection:
            ledger = Ledger(connection)
            steps = _steps(view, assessment, ledger.alarms(view.name), version)
            moment = view.as_of.to_pydatetime()
            changes = [(replace(s.alarm, data_version=version), s.event, s.detail) for s in steps]
            saved = ledger.record(changes, SYSTEM, moment)
            new = [
                alarm for alarm, step in zip(saved, steps, strict=True) if alarm and step.announce
            ]
            if view.kind == "user":
                announce(ledger, new, moment)
    return bool(assessment.stalled) or not assessment.pending


def _steps(
    view: FleetView, assessment: Assessment, alarms: list[Alarm], version: int
) -> list[Step]:
    moment = view.as_of.to_pydatetime()
    found = conditions(view, assessment)
    stored = {(alarm.transformer, alarm.kind): alarm for alarm in alarms}
    settings = view.settings(AlarmSettings)
    monitored = set(view.monitors.index) & set(assessment.in_service.index)
    newest = view.workspace.store.version()
    steps = []
    for unit, kind in {**found, **stored}:
        alarm = stored.get((unit, kind)) or Alarm(unit, view.name, kind, moment)
        condition = found.get((unit, kind))
        if version < alarm.data_version <= newest:
            continue  # Another process has already acted on newer data.
        if (
            assessment.pending
            and kind == "verdict"
            and alarm.level > getattr(condition, "level", 0)
        ):
            continue  # The evidence that raised it may be the one still being worked out.
        delay = settings.off_delay_days if unit in monitored and kind != "quiet" else 0
        hysteresis = Hysteresis(timedelta(days=delay), timedelta(days=settings.repeat_days))
        if step := follow(alarm, condition, moment, hysteresis):
            steps.append(step)
        elif alarm.shelved_until is not None and alarm.shelved_until <= moment:
            steps.append(unshelved(alarm, "shelf ended"))
    return steps
