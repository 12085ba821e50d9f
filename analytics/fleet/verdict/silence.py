"""Evidence too old to act on today. A unit with nothing newer is listed apart, with no alarm."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import span
from analytics.fleet.evidence.kind import Verdict

_ASK = "Find out whether it is in service: if so take a gas sample, and if not mark it retired"
_RESAMPLE = "Take a new gas sample this month"


def days_silent(view: FleetView, dates: pd.Series, years: float) -> pd.Series:
    """The age of each date where it is over `years`; else NaN. A published case never ages."""
    days = (view.judged_at() - dates).dt.days
    return days.where((days > 365.25 * years) & (view.kind != "published"))


def with_old_gases(findings: pd.DataFrame, days: pd.Series) -> pd.DataFrame:
    """Findings in which gas results that are `days` old say so, and call for a sample at most."""
    age = findings["transformer"].map(days).where(findings["kind"] == "gas").dropna()
    if age.empty:
        return findings
    rows = findings.copy()
    rows.loc[age.index, "reason"] += [f"; no gas sample for {span(old)}" for old in age]
    rows.loc[age.index, "action"] = _RESAMPLE
    rows.loc[age.index, "level"] = rows.loc[age.index, "level"].clip(upper=int(Verdict.INVESTIGATE))
    return rows.sort_values("level", ascending=False, kind="stable", ignore_index=True)


def with_silent(
    units: pd.DataFrame, findings: pd.DataFrame, days: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Marks the units whose latest evidence is `days` old, and asks after them."""
    silent = days.notna()
    units = units.assign(silent=silent)
    if not silent.any():
        return units, findings
    rows = units[silent]
    verbs = np.where(rows["gas_date"].notna(), "sampled", "tested")
    units.loc[silent, "reasons"] = [
        f"Last {verb} {span(old)} ago: is it still in service? At that time: {reasons}"
        for verb, old, reasons in zip(verbs, days[silent], rows["reasons"], strict=True)
    ]
    units.loc[silent, "action"] = _ASK
    asked = findings["transformer"].isin(rows.index)
    return units, findings.assign(action=findings["action"].mask(asked, _ASK))
