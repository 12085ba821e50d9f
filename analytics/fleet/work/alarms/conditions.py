"""What is abnormal in a fleet at this moment."""

from dataclasses import replace

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import Assessment
from analytics.fleet.work.acceptances import list_acceptances
from analytics.fleet.work.alarms.life_cycle import Condition
from analytics.fleet.work.alarms.settings import AlarmSettings
from analytics.records.store.alarms import SUMMARY
from analytics.records.tables import GASES

KINDS = {
    "verdict": "Verdict",
    "gassing": "Sudden gassing",
    "quiet": "Monitor quiet",
    SUMMARY: "Summary",
}

_MISSED_READINGS = 3
# Dates with no zone are taken as UTC, so an honest one may be this far ahead.
_CLOCK_LEAD = pd.Timedelta(hours=14)


def conditions(view: FleetView, assessment: Assessment) -> dict[tuple[str, str], Condition]:
    """By transformer and kind, worst unit first. Retired units have none.

    Nor does a verdict that is accepted or years old, or gas that comes back after a degassing.
    """
    units = assessment.in_service
    units = units[~units["silent"]]
    lowest = view.settings(AlarmSettings).lowest_verdict
    abnormal = units[units["level"] >= next(v for v in Verdict if v.label == lowest)]
    findings = assessment.findings
    otherwise = abnormal.index.isin(findings.loc[findings["kind"] != "gas", "transformer"])
    abnormal = abnormal[otherwise | ~abnormal["gas_rebound"].eq(True)]
    found = {
        (unit, "verdict"): Condition(int(level), f"{verdict}: {reasons}", action)
        for unit, level, verdict, reasons, action in abnormal[
            ["level", "verdict", "reasons", "action"]
        ].itertuples()
    }
    for unit, holds, why in list_acceptances(view)[["transformer", "holds", "returned"]].to_numpy():
        if holds:
            found.pop((unit, "verdict"), None)
        elif back := found.get((unit, "verdict")):
            message = f"{back.message} No longer accepted. {why}."
            found[unit, "verdict"] = replace(back, message=message, always_announced=True)
    for unit in units.index[units["sudden_gassing"]]:
        found[unit, "gassing"] = Condition(
            Verdict.INVESTIGATE.value,
            _gassing_reason(assessment.findings_of(unit)),
            "Take a laboratory sample now to confirm it",
            always_announced=True,
        )
    for unit, last in quiet_monitors(view).items():
        found[unit, "quiet"] = Condition(
            Verdict.WATCH.value,
            f"No usable monitor reading since {wording.moment(last)}.",
            "Check the monitor and its data link; sample by hand until it is back",
        )
    return found


def quiet_monitors(view: FleetView) -> pd.Series:
    """The last usable reading of each unit in service whose monitor has gone quiet."""
    heard = view.memo("monitors last heard", lambda: _last_heard(view))
    least = pd.Timedelta(hours=view.settings(AlarmSettings).quiet_hours)
    missed = (_MISSED_READINGS * heard["interval"]).fillna(least)
    silence = view.as_of - heard["last"]
    quiet: pd.Series = heard["last"][(silence > missed) & (silence > least)]
    return quiet


def _last_heard(view: FleetView) -> pd.DataFrame:
    """A monitor that sends only zeros, blanks or dates far in the future is not being heard."""
    retired = view.units[view.register["status"].eq("retired")]
    monitors = view.monitors.drop(retired, errors="ignore")
    days = view.monitor_days()
    days = days[days["date"] <= view.as_of + _CLOCK_LEAD]
    with_gas = days[days[list(GASES)].notna().any(axis=1)]
    last = monitors["first"]
    for rows in (days, with_gas):
        last = rows.groupby("transformer")["date"].max().reindex(monitors.index).fillna(last)
    by_unit = days.groupby("transformer")["date"]
    # The median, so that past silences do not excuse the next one.
    interval = (by_unit.diff() / days["readings"]).groupby(days["transformer"]).median()
    return pd.DataFrame({"last": last, "interval": interval.reindex(monitors.index)})


def _gassing_reason(findings: pd.DataFrame) -> str:
    reasons = findings.loc[findings["kind"] == "gas", "reason"]
    return f"{next(iter(reasons), 'Gas is rising fast')}."
