"""One unit's gases beside each set of limits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.wording import day, listing, number, span
from analytics.fleet.evidence.gases.record import GasRecord
from analytics.fleet.evidence.gases.settings import (
    OXYGEN_SECTIONS,
    GasLimitSettings,
    GasRuleSettings,
    rules_of,
)
from analytics.methods.dga.appraisal import Appraisal
from analytics.methods.dga.conditions import INTERVAL_WORDS, condition, sampling
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, FORMULAS, STATUS_GASES
from analytics.methods.dga.limits import AGES, as_array
from analytics.methods.times import to_dates

_MOST_NAMED = 3


@dataclass(frozen=True)
class Standing:
    status: int
    date: pd.Timestamp
    gases: pd.DataFrame
    """By gas: level, typical, high, delta, delta_limit, rate, rate_limit, status, `over_` each
    of the four limits, condition, the four IEC values, date, rebound and confirming; and step, the
    change that the verdict quotes, with the days that it and the rate each span."""
    decided: str
    """Which limits gave the status, in words."""
    columns: str
    """Which columns of the tables apply."""
    remarks: list[str]
    edition: str
    tdcg: float
    tdcg_condition: float
    tdcg_rate: float
    """ppm a day."""
    interval: str
    procedure: str
    guide: str


def standing(record: GasRecord, source: str) -> Standing:
    found = record.tracks[source].appraisal
    gases = _gases(record, found)
    status, rate = int(found.over.status[0]), found.daily_rate()
    days, procedure = sampling(found.tdcg_condition, rate)
    section = (
        OXYGEN_SECTIONS[0] if found.limits.low_oxygen[0] else f"{OXYGEN_SECTIONS[1]} or unknown"
    )
    return Standing(
        status=status,
        date=to_dates(found.day)[0],
        gases=gases,
        decided=_decided(gases, status),
        columns=f"{section}, {AGES[found.limits.age_column[0]]}",
        remarks=_remarks(found, gases),
        edition=record.view.settings(GasLimitSettings).edition,
        tdcg=found.tdcg[0],
        tdcg_condition=found.tdcg_condition[0],
        tdcg_rate=rate[0],
        interval=INTERVAL_WORDS[int(days[0])],
        procedure=procedure[0],
        guide=found.guide(record.view.settings(GasRuleSettings).oil_m3)[0] or "",
    )


def trend_limits(record: GasRecord) -> dict[str, dict[str, float]]:
    """The levels worth a line on each gas's trend, lowest first, by their names."""
    if record.deciding is None:
        return {}
    if record.has_own_limits:
        levels = rules_of(record.view).fluid_limits[record.fluid]
        return {gas: {record.fluid.capitalize(): level} for gas, level in levels.items()}
    limits = record.deciding.appraisal.limits
    lines = {
        gas: {"Status 2": typical, "Status 3": high} if typical < high else {"Status 3": high}
        for gas, typical, high in zip(STATUS_GASES, limits.typical[0], limits.high[0], strict=True)
    }
    tops = rules_of(record.view).conditions["tdcg"]
    return lines | {"tdcg": {f"Condition {n}": top for n, top in enumerate(tops, start=2)}}


def _gases(record: GasRecord, found: Appraisal) -> pd.DataFrame:
    changes, limits, over = found.changes, found.limits, found.over
    columns = {
        "level": changes.level,
        "typical": limits.typical,
        "high": limits.high,
        "delta": changes.delta,
        "delta_limit": limits.delta,
        "rate": changes.rate.rate,
        "rate_limit": np.where(np.isnan(changes.rate.rate), np.nan, limits.rate(changes.rate.span)),
        "status": over.by_gas,
        "over_typical": over.typical,
        "over_high": over.high,
        "over_delta": over.delta,
        "over_rate": over.rate,
        "condition": condition(changes.level, as_array(rules_of(record.view).conditions)),
        "rebound": changes.rebound,
        "step": changes.level - changes.reference,
        "step_days": np.maximum(changes.day - changes.reference_day, 1),
        "rate_days": changes.rate.span,
        "confirming": changes.confirming,
    }
    rows = pd.DataFrame({name: values[0] for name, values in columns.items()}, list(STATUS_GASES))
    typical = as_array(record.view.settings(GasLimitSettings).typical)
    rows[["iec_from", "iec_to", "iec_rate_from", "iec_rate_to"]] = typical
    return rows.assign(date=to_dates(changes.day[0])).rename_axis("gas")


def _decided(gases: pd.DataFrame, status: int) -> str:
    if status == 1:
        if (gases["rate"] > gases["rate_limit"]).any():
            return "no level or change is over its limit, and no rate is large enough to count"
        return "no level, change or rate is over its limit"
    level, change = ("high", "rate") if status == 3 else ("typical", "delta")
    parts = []
    worst = gases.assign(excess=gases["level"] / gases["high"]).sort_values(
        "excess", ascending=False
    )
    for gas, row in worst.iterrows():
        if row[f"over_{level}"]:
            over = "is over" if row["level"] > row[level] else "was lately over"
            table = "Table 2" if status == 3 else "Table 1"
            parts.append(f"{FORMULAS[str(gas)]} {over} {number(row[level])} ppm ({table})")
        elif row[f"over_{change}"]:
            limit = number(row[f"{change}_limit"])
            words = (
                f"has risen faster than {limit} ppm a year over {span(row['rate_days'])} (Table 4)"
            )
            words = words if status == 3 else f"rose by more than {limit} ppm (Table 3)"
            parts.append(f"{FORMULAS[str(gas)]} {words}")
    more = len(parts) - _MOST_NAMED
    return listing(parts[:_MOST_NAMED] + ([f"{more} more"] if more > 0 else []))


def earlier_values(gases: pd.DataFrame) -> list[str]:
    """A sentence for each gas of `Standing.gases` whose level is from an earlier sample."""
    dates = gases["date"]
    return [
        f"{FORMULAS[gas]} is not in the latest sample: its value is that of {day(date)}."
        for gas, date in dates[dates < dates.max() - pd.Timedelta(days=1)].items()
    ]


def _remarks(found: Appraisal, gases: pd.DataFrame) -> list[str]:
    def named(chosen: pd.Series) -> str:
        return listing([FORMULAS[gas] for gas in gases.index[chosen]])

    rate, remarks = found.changes.rate, []
    if (fitted := gases["rate"].notna().to_numpy()).any():
        points = "period medians" if found.monitor else "samples"
        count, days = rate.count[0, fitted].max(), rate.span[0, fitted].max()
        remarks.append(f"Rates are fitted to the latest {count} {points}, over {span(days)}.")
    else:
        remarks.append(
            "No rate yet: it needs 3 to 6 samples over 4 to 24 months with no degassing."
        )
    if found.over.needs_confirming[0]:
        remarks.append(
            "Every level is typical: the standard would confirm the rise within a month."
        )
    remarks += earlier_values(gases)
    lacking = gases["level"].isna()
    for chosen, words in (
        (
            (gases["rate"] > gases["rate_limit"]) & ~gases["over_rate"],
            "the rate is set aside by our noise rules, as it adds too little gas to matter",
        ),
        (gases["confirming"], "the resample stands in place of the suspect sample before it"),
        (gases["rebound"] & (gases["level"] > 0), "within the rebound after a degassing"),
        (lacking & gases.index.isin(COMBUSTIBLE_GASES), "not measured, so TDCG is a lower bound"),
    ):
        if chosen.any():
            remarks.append(f"{named(chosen)}: {words}.")
    return remarks
