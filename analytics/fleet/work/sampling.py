"""The sampling list: the tests that fall due in the next days, by site."""

from collections.abc import Iterator

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.core.register import name_on_site
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import EvidenceAgeSettings, assessment_of
from analytics.fleet.work import entries
from analytics.fleet.work.actions import AWAITING, list_actions
from analytics.records.writers import csv_bytes, xlsx_bytes

DUE_KEYS = ("transformer", "site", "test", "due", "reason")
USUAL_DAYS = 30
MOST_DAYS = 3660
GAS_TEST = "Dissolved gases"

_FOR_LABORATORY = {
    "site": "Site",
    "transformer": "Transformer",
    "local_name": "Name on site",
    "serial": "Serial number",
    "fluid": "Fluid",
    "test": "Test",
    "due": "Due",
    "reason": "Reason",
}


def sampling_list(view: FleetView, within_days: int = USUAL_DAYS) -> pd.DataFrame:
    """A row for each test of a unit in service that is due by then: by site, the worst first.

    Besides DUE_KEYS it has `overdue`, `silent`, `level` (the verdict, if not silent) and `last`
    (the latest such test). A unit with no gas result is due today; any other test is due only
    once it has been made.
    """
    units, today = assessment_of(view).in_service, entries.today(view)
    last_day = today + pd.Timedelta(days=within_days)
    rows = pd.concat([_gas_samples(view, units, last_day), *_repeats(view, units, last_day)])
    actions = list_actions(view)
    sent = rows.index.isin(actions.loc[actions["state"] == AWAITING, "transformer"])
    rows.loc[sent, "reason"] += " A sample is with the laboratory."
    if view.kind == "simulated":
        rows["reason"] = "Simulated data. " + rows["reason"]
    rows = rows.join(units[["site", "region", "level", "silent", "local_name", "serial", "fluid"]])
    rows["level"] = rows["level"].mask(rows["silent"], Verdict.NO_DATA.value)
    rows = rows.assign(overdue=rows["due"] < today).rename_axis("transformer").reset_index()
    order = {"site": True, "level": False, "transformer": True, "due": True}
    return rows.sort_values([*order], ascending=[*order.values()], key=_caseless, ignore_index=True)


def laboratory_file(rows: pd.DataFrame, form: str) -> bytes:
    """Rows of `sampling_list` as "csv" or "xlsx", with what a laboratory labels its bottles by."""
    names = pd.Series([*map(name_on_site, rows["transformer"], rows["local_name"])], rows.index)
    rows = rows.assign(local_name=names.mask(names == ""), due=rows["due"].dt.date)
    used = [key for key in _FOR_LABORATORY if key in DUE_KEYS or rows[key].notna().any()]
    sheet = rows[used].rename(columns=_FOR_LABORATORY)
    return csv_bytes(sheet) if form == "csv" else xlsx_bytes({"Sampling list": sheet})


def _gas_samples(view: FleetView, units: pd.DataFrame, last_day: pd.Timestamp) -> pd.DataFrame:
    untested = units["gas_level"] == Verdict.NO_DATA
    due = units["next_sample"].mask(untested).fillna(entries.today(view))
    units = units[due <= last_day]
    findings = assessment_of(view).findings
    found = findings[findings["kind"] == "gas"].drop_duplicates("transformer")
    leading = found.set_index("transformer")["reason"].reindex(units.index)
    columns = (units[name].tolist() for name in ("gas_level", "level", "gas_date", "silent"))
    reasons = [_gas_reason(*row) for row in zip(*columns, leading.tolist(), strict=True)]
    return _rows(GAS_TEST, due[units.index], units["gas_date"], reasons)


def _gas_reason(level: int, verdict: int, last: pd.Timestamp, silent: bool, finding: object) -> str:
    if level == Verdict.NO_DATA:
        return "No gas result yet."
    if silent:
        return f"Last sampled {wording.day(last)}: is it still in service?"
    if isinstance(finding, str):
        state = "Gases at " * (level < verdict) + Verdict(level).label
        return f"{state}: {finding.partition(';')[0]}."
    return f"Routine; last sampled {wording.day(last)}."


def _repeats(
    view: FleetView, units: pd.DataFrame, last_day: pd.Timestamp
) -> Iterator[pd.DataFrame]:
    """The other tests, on the day that the assessment begins to call them overdue."""
    ages = view.settings(EvidenceAgeSettings)
    for kind, source in sources().items():
        if (limit := source.age_limit) is None:
            continue
        levels = units[f"{kind}_level"]
        years = limit.years_for(levels, getattr(ages, limit.setting))
        last = pd.to_datetime(units[f"{kind}_date"])
        due = (last + years * pd.Timedelta(days=365.25)).dt.normalize()
        due = due[due <= last_day]
        reasons = [
            f"Repeat after {wording.span(n * 365.25)}; last tested {wording.day(day)}"
            + (f", when it was {Verdict(level).label}." if level > Verdict.NORMAL else ".")
            for n, day, level in zip(*(of[due.index] for of in (years, last, levels)), strict=True)
        ]
        yield _rows(limit.what[0].upper() + limit.what[1:], due, last[due.index], reasons)


def _rows(test: str, due: pd.Series, last: pd.Series, reasons: list[str]) -> pd.DataFrame:
    rows = pd.DataFrame({"test": test, "due": due, "last": last, "reason": reasons}, due.index)
    day = "datetime64[us]"
    return rows.astype({"test": "str", "reason": "str", "due": day, "last": day})


def _caseless(values: pd.Series) -> pd.Series:
    return values.str.casefold() if values.dtype == "str" else values
