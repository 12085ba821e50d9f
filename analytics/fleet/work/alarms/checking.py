"""Brings a fleet's alarms into line with its verdicts and monitors."""

from dataclasses import replace
from datetime import timedelta

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import Assessment, assessment_of
from analytics.fleet.work.acceptances import list_acceptances
from analytics.fleet.work.alarms import first_look
from analytics.fleet.work.alarms.announcing import announce
from analytics.fleet.work.alarms.conditions import conditions
from analytics.fleet.work.alarms.life_cycle import (
    Condition,
    Hysteresis,
    Step,
    ended_by_acceptance,
    follow,
    unshelved,
)
from analytics.fleet.work.alarms.settings import AlarmSettings
from analytics.records.store.alarms import SUMMARY, Alarm, Ledger

SYSTEM = "Trafoscope"

_Conditions = dict[tuple[str, str], Condition]


def check_fleet(view: FleetView) -> bool:
    """Raise, ease and clear alarms as of the view's moment. False while work is under way.

    Only the present state is looked at, and of a first import only Act now is told unit by unit.
    Any number of processes may do this at once.
    """
    store = view.workspace.store
    version = view.snapshot.version
    assessment = assessment_of(view)
    with store.reading() as connection:
        due = _steps(view, assessment, Ledger(connection), version)
    if due:
        # Decided again under the write lock: another process may have got there first.
        with store.writing() as connection:
            ledger = Ledger(connection)
            steps = _steps(view, assessment, ledger, version)
            moment = view.as_of.to_pydatetime()
            changes = [(replace(s.alarm, data_version=version), s.event, s.detail) for s in steps]
            saved = ledger.record(changes, SYSTEM, moment)
            new = [
                alarm for alarm, step in zip(saved, steps, strict=True) if alarm and step.announce
            ]
            if view.kind == "user":
                announce(ledger, new, moment)
    return bool(assessment.stalled) or not assessment.pending


def _steps(view: FleetView, assessment: Assessment, ledger: Ledger, version: int) -> list[Step]:
    moment = view.as_of.to_pydatetime()
    found = conditions(view, assessment)
    stored = {(alarm.transformer, alarm.kind): alarm for alarm in ledger.alarms(view.name)}
    blanks = ledger.blanks(view.name)
    known = {unit for unit, _ in (*stored, *blanks)}
    steps, history = _first_look(view, assessment, found, known)
    settings = view.settings(AlarmSettings)
    monitored = set(view.monitors.index) & set(assessment.in_service.index)
    accepted = list_acceptances(view).query("holds").set_index("transformer")["made_by"]
    newest = view.workspace.store.version()
    for key in {**found, **stored}:
        unit, kind = key
        alarm = stored.get(key) or Alarm(unit, view.name, kind, moment, blanks.get(key, 0))
        condition = found.get(key)
        if key in history or version < alarm.data_version <= newest:
            continue  # In the summary; or another process has already acted on newer data.
        better = alarm.level > getattr(condition, "level", 0)
        if assessment.pending and kind == "verdict" and better:
            continue  # The evidence that raised it may be the one still being worked out.
        is_accepted = kind == "verdict" and unit in accepted.index
        waits = unit in monitored and kind != "quiet" and not is_accepted
        hysteresis = Hysteresis(
            timedelta(days=settings.off_delay_days * waits), timedelta(days=settings.repeat_days)
        )
        step = None if kind == SUMMARY else follow(alarm, condition, moment, hysteresis)
        if step and step.event and not step.alarm.occurrence:
            step = first_look.noted(alarm, condition)
        elif step and is_accepted:
            step = ended_by_acceptance(step.alarm, accepted[unit], moment)
        if step:
            steps.append(step)
        elif alarm.shelved_until is not None and alarm.shelved_until <= moment:
            steps.append(unshelved(alarm, "shelf ended"))
    return steps


def _first_look(
    view: FleetView, assessment: Assessment, found: _Conditions, known: set[str]
) -> tuple[list[Step], _Conditions]:
    """The steps for units that were never checked with results, and their conditions that raise
    no alarm of their own."""
    units, moment = assessment.units, view.as_of.to_pydatetime()
    new = set(units.index[units["level"] > Verdict.NO_DATA]) - known
    urgent = set(units.index[units["level"] == Verdict.ACT_NOW])
    history = {key: one for key, one in found.items() if key[0] in new and key[0] not in urgent}
    if assessment.pending and not assessment.stalled:
        return [], history  # A model's findings belong in the same summary.
    if known - urgent and len({unit for unit, _ in history}) <= first_look.FEW:
        history = {}
    calm = [(unit, "verdict") for unit in sorted(new - {unit for unit, _ in found})]
    steps = [
        first_look.noted(Alarm(unit, view.name, kind, moment), history.get((unit, kind)))
        for unit, kind in (*calm, *history)
    ]
    if history:
        steps.append(first_look.summary(history, view.name, len(new), moment))
    return steps, history
