"""One verdict a transformer: the worst evidence decides."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field, create_model

from analytics.fleet.core.settings import Section
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import FINDING_COLUMNS, Evidence, Verdict, no_findings
from analytics.fleet.evidence.kinds import declared_keys, evidence_of, sources
from analytics.fleet.verdict import silence
from analytics.frames import places_in, row_dicts
from analytics.records import own_fields
from analytics.records.delivery import FleetKind

_OWN_TYPES: dict[str, Any] = {
    "transformer": str,
    "rank": int,
    "verdict": Literal[tuple(verdict.label for verdict in Verdict)],
    "fleet_kind": FleetKind,
    "own_fields": dict[str, str],
    **dict.fromkeys(("reasons", "action", "overdue", "fleet", "site", "status"), str | None),
    **dict.fromkeys(("local_name", "region", "remarks"), str | None),
    **dict.fromkeys(("next_sample", "evidence_date"), date | None),
    **dict.fromkeys(("provisional", "silent"), bool),
}
# Programs rely on the places of these keys. Any other follows them, unlisted.
_PROMISED_ORDER = """transformer rank verdict reasons dga_status fault hi vibration_h
vibration_grade failure_probability short_circuit_risk fleet fleet_kind site status action
next_sample overdue evidence_date dp short_circuit_label sudden_gassing provisional local_name
region remarks own_fields silent"""
RECORD_TYPES: dict[str, Any] = (
    dict.fromkeys(_PROMISED_ORDER.split())
    | _OWN_TYPES
    | {name: key.type for name, key in declared_keys().items()}
)
"""What `assess` and the API give for each unit. The OpenAPI description is made from it."""
RECORD_KEYS = tuple(RECORD_TYPES)

PROVISIONAL = "Provisional: a model is still to come, and may raise this verdict."

_PER_SOURCE = ("date", "summary", "counts")
_UNTESTED = "No test results yet."
_NO_DATA_ACTION = "Take an oil sample for dissolved gas analysis"

_AGE_LIMITS = {kind: source.age_limit for kind, source in sources().items() if source.age_limit}
_AGE_FIELDS: dict[str, Any] = {
    limit.setting: (float, Field(limit.years, gt=0, le=50, title=limit.title))
    for limit in _AGE_LIMITS.values()
}


class EvidenceAgeSettings(create_model("Ages", __base__=Section, **_AGE_FIELDS)):  # type: ignore[misc]
    key = "evidence_age"
    title = "Overdue evidence"

    silent_years: float = Field(
        5,
        ge=1,
        le=100,
        title="A unit with no evidence at all is listed apart after, years",
        description="It may have left service, so it raises no alarm. These ages are ours. "
        "Gas samples fall due by their sampling interval.",
    )


SECTIONS = (EvidenceAgeSettings,)


@dataclass(frozen=True)
class Assessment:
    """`units` has a row for each transformer, worst first, indexed by name.

    Its columns are the register's; `rank`, `level` (a Verdict's number), `verdict` (its label),
    `reasons`, `action`, `kind` (the evidence that decided), `evidence_date`, `next_sample`,
    `overdue` (in words, or ""), `retired`, `provisional` (it waits for a model), `silent` (not
    tested for years); and each source's values, with `<kind>_date`, `<kind>_summary` and
    `<kind>_level`. `findings` has each source's findings, worst first, with their `kind`.
    """

    units: pd.DataFrame
    findings: pd.DataFrame
    pending: tuple[str, ...] = ()
    stalled: tuple[str, ...] = ()
    """The keys of the pending work, if none of it is under way."""

    @property
    def in_service(self) -> pd.DataFrame:
        return self.units[~self.units["retired"]]

    def counts(self) -> dict[Verdict, int]:
        """Units in service by verdict."""
        levels = self.units["level"].to_numpy()[~self.units["retired"].to_numpy()]
        return {verdict: int((levels == verdict).sum()) for verdict in Verdict}

    def findings_of(self, unit: str) -> pd.DataFrame:
        return self.findings[self.findings["transformer"] == unit]


def assessment_of(view: FleetView) -> Assessment:
    """Every unit's verdict, reasons and evidence; kept with the view once nothing is pending."""
    result = view.memo("assessment", lambda: assess(view))
    if result.pending:
        view.forget("assessment")
    return result


def assess(view: FleetView) -> Assessment:
    evidence = {kind: evidence_of(view, source) for kind, source in sources().items()}
    findings = _findings(evidence, view.units)
    silent, old_gases = _silences(view, evidence)
    findings = silence.with_old_gases(findings, old_gases)
    units = _values(view, evidence, findings)
    units = units.assign(**_verdicts(units, findings))
    units, findings = silence.with_silent(units, findings, silent)
    units["overdue"] = _overdue(view, units)
    units["reasons"] = _with_set_aside(view, units["reasons"])
    waiting = [found for found in evidence.values() if found.pending]
    units["provisional"] = _provisional(units.index, waiting)
    if waiting:
        units.loc[units["provisional"], "reasons"] += f" {PROVISIONAL}"
    pending = tuple(found.pending for found in waiting)
    running = any(not found.stalled for found in waiting)
    stalled = () if running else tuple(key for found in waiting for key in found.stalled)
    return Assessment(_ranked(units, findings), findings, pending, stalled)


def records(units: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows of `Assessment.units` in plain JSON types, with None for what is missing."""
    rows = units.rename_axis("transformer").reset_index()[list(RECORD_KEYS)]
    for name, kind in RECORD_TYPES.items():
        if kind == date | None:
            rows[name] = pd.to_datetime(rows[name]).dt.strftime("%Y-%m-%d")
        elif kind == int | None:
            rows[name] = rows[name].astype("Int64")
    unpacked: list[Any] = [own_fields.unpack(cell) for cell in rows["own_fields"]]
    rows["own_fields"] = unpacked
    for name in ("fault", "overdue"):
        rows[name] = rows[name].mask(rows[name] == "")
    return row_dicts(rows.astype(object).where(rows.notna(), None))


def _silences(view: FleetView, evidence: dict[str, Evidence]) -> tuple[pd.Series, pd.Series]:
    """Days without any evidence, and for the other units without gases, where that is too long."""
    dates = pd.DataFrame(
        {
            kind: pd.to_datetime(found.values["date"]).reindex(view.units)
            for kind, found in evidence.items()
            if sources()[kind].decides and "date" in found.values
        }
    )
    years = view.settings(EvidenceAgeSettings).silent_years
    latest = pd.to_datetime(dates.max(axis=1)).mask(view.register["status"].eq("retired"))
    silent = silence.days_silent(view, latest, years)
    gases = silence.days_silent(view, dates["gas"], years)
    return silent, gases.where(silent.isna() & latest.notna())


def _provisional(units: pd.Index, waiting: list[Evidence]) -> np.ndarray:
    flags = np.zeros(len(units), dtype=bool)
    for found in waiting:
        flags |= units.isin(found.waiting) if found.waiting else True
    return flags


def _findings(evidence: dict[str, Evidence], units: pd.Index) -> pd.DataFrame:
    parts = [
        found.findings.assign(kind=kind, order=order)
        for order, (kind, found) in enumerate(evidence.items())
        if len(found.findings)
    ]
    rows = pd.concat(parts or [no_findings()], ignore_index=True)
    rows = rows.reindex(columns=[*FINDING_COLUMNS, "severity", "kind", "order", "backstop"])
    rows = rows[rows["transformer"].isin(units)].astype({"level": int, "severity": float})
    rows = rows.fillna({"severity": 0.0})
    backstop = rows.pop("backstop").eq(True)
    others = rows["level"].mask(backstop, 0).groupby(rows["transformer"]).transform("max")
    rows = rows[~backstop | (rows["level"] > others)]
    rows = rows.sort_values(["level", "order"], ascending=[False, True], kind="stable")
    return rows.drop(columns="order").reset_index(drop=True)


def _values(view: FleetView, evidence: dict[str, Evidence], findings: pd.DataFrame) -> pd.DataFrame:
    index = view.units
    columns: dict[str, Any] = {name: view.register[name] for name in view.register.columns}
    for kind, found in evidence.items():
        places = places_in(found.values.index, index)
        values = found.values.reset_index(drop=True).reindex(places).set_axis(index)
        counts = (places >= 0) & sources()[kind].decides
        if "counts" in values:
            counts &= values["counts"].eq(True).to_numpy()
        worst = findings[findings["kind"] == kind].groupby("transformer")["level"].max()
        raised = worst.reindex(index, fill_value=0).to_numpy()
        columns[f"{kind}_level"] = np.maximum(counts * Verdict.NORMAL, raised)
        shared = values.reindex(columns=["date", "summary"])
        columns[f"{kind}_date"] = pd.to_datetime(shared["date"])
        columns[f"{kind}_summary"] = shared["summary"].astype("str")
        columns |= {
            name: values[name]
            for name in values.columns
            if name not in (*_PER_SOURCE, *view.register)
        }
    for name, key in declared_keys().items():
        cells = columns.get(name, pd.Series(np.nan, index))
        columns[name] = cells.eq(True) if key.type is bool else cells
    units = pd.DataFrame(columns, index=index)
    return units.assign(
        next_sample=pd.to_datetime(units["next_sample"]),
        retired=units["status"].eq("retired"),
        fleet_kind=view.kind,
    )


def _verdicts(units: pd.DataFrame, findings: pd.DataFrame) -> dict[str, Any]:
    deciding = [kind for kind, source in sources().items() if source.decides]
    levels = units[[f"{kind}_level" for kind in deciding]].to_numpy(dtype=int)
    level = levels.max(axis=1, initial=0)
    first = findings.drop_duplicates("transformer").set_index("transformer").reindex(units.index)

    # With no gas result, "Normal" rests on tests that cannot see an active fault.
    no_gases = (units["gas_level"] == Verdict.NO_DATA).to_numpy()
    routine = np.where(no_gases, _NO_DATA_ACTION, "Keep to routine testing")
    reasons = _reasons(units[[f"{kind}_summary" for kind in deciding]], findings, level)
    reasons[no_gases & (level == Verdict.NORMAL)] += " Not tested for fault gases."
    dates = units[[f"{kind}_date" for kind in deciding]]
    return {
        "level": level,
        "verdict": np.array([verdict.label for verdict in Verdict])[level],
        "reasons": reasons,
        "action": first["action"].astype(object).fillna(pd.Series(routine, units.index)),
        "kind": first["kind"].astype("str"),
        "evidence_date": pd.to_datetime(dates.max(axis=1)),
    }


def _reasons(summaries: pd.DataFrame, findings: pd.DataFrame, level: Any) -> pd.Series:
    """A unit's findings as sentences or, where it has none, the summaries of its evidence."""
    said = np.full(len(summaries), "", dtype=object)
    for _, summary in summaries.items():
        known = summary.notna().to_numpy()
        said[known] += summary.to_numpy(dtype=object)[known] + ". "
    thin = level == Verdict.NO_DATA
    said[thin] = [
        f"Too little evidence for a verdict. {text}" if text else f"{_UNTESTED} "
        for text in said[thin]
    ]
    places = places_in(summaries.index, findings["transformer"])
    said[places] = ""
    for place, reason in zip(places.tolist(), findings["reason"].tolist(), strict=True):
        said[place] += f"{reason}. "
    return pd.Series([text[:-1] for text in said], summaries.index, dtype="str")


def _with_set_aside(view: FleetView, reasons: pd.Series) -> pd.Series:
    """A unit whose samples were all set aside must not look as if its import was lost."""
    untested = reasons.index[reasons == _UNTESTED]
    if untested.empty:
        return reasons
    oil = view.readings("oil")
    oil = oil[oil["transformer"].isin(untested)]
    for aside, text in (
        (oil["compartment"] != "main", "Only a tap changer, bushing or breaker has been tested."),
        (oil["excluded"] & (oil["compartment"] == "main"), "Its samples are excluded."),
    ):
        reasons = reasons.mask(reasons.index.isin(oil.loc[aside, "transformer"]), text)
    return reasons


def _overdue(view: FleetView, units: pd.DataFrame) -> pd.Series:
    ages = view.settings(EvidenceAgeSettings)
    late = {"gas sample": units["next_sample"] < view.as_of.normalize()}
    for kind, limit in _AGE_LIMITS.items():
        years = limit.years_for(units[f"{kind}_level"], getattr(ages, limit.setting))
        oldest = view.as_of - years * pd.Timedelta(days=365.25)
        late[limit.what] = pd.to_datetime(units[f"{kind}_date"]) < oldest
    flags = np.column_stack(list(late.values())) & ~units["retired"].to_numpy()[:, None]
    phrases = [
        ", ".join(name for bit, name in enumerate(late) if code >> bit & 1)
        for code in range(2 ** len(late))
    ]
    return pd.Series(np.array(phrases)[flags @ (1 << np.arange(len(late)))], units.index)


def _ranked(units: pd.DataFrame, findings: pd.DataFrame) -> pd.DataFrame:
    """Worst first: by verdict, then by the gases, the other findings and importance."""
    level = units["level"].to_numpy()
    deciding = findings[findings["level"] == findings["transformer"].map(units["level"])]
    severity = deciding.groupby("transformer")["severity"].max().reindex(units.index, fill_value=0)
    weight = findings.groupby("transformer")["level"].sum()
    # A unit that nobody has tested needs attention sooner than one known to be well, and so
    # does one that nobody has tested for years; but neither comes before a current finding.
    urgency = np.where(level == Verdict.NO_DATA, Verdict.NORMAL + 0.5, level)
    urgency = np.where(units["silent"], Verdict.NORMAL + level / 10, urgency)
    # An active fault can fail a unit in days; loose clamps and weak paper wait for a cause.
    gassing = (units["gas_level"] == level).to_numpy()
    # Of all the evidence, the amount of gas best foretells which quiet unit goes on to gas.
    by_gas = units["gas_score"].astype(float).where(gassing | (level <= Verdict.WATCH))
    first = gassing & (by_gas.notna().to_numpy() | (level == Verdict.ACT_NOW))
    order = np.lexsort(
        (
            units["hi"].astype(float).fillna(100).to_numpy(),
            -units["importance"].fillna(0).to_numpy(),
            -weight.reindex(units.index, fill_value=0).to_numpy(),
            -severity.to_numpy(),
            -by_gas.fillna(0).to_numpy(),
            ~first,
            -urgency,
            units["retired"].to_numpy(),
        )
    )
    return units.take(order).assign(rank=np.arange(1, len(units) + 1))
