"""The assessment as a workbook: verdicts in colour, every finding, and the settings used."""

import pandas as pd

from analytics.fleet.core import FleetView, settings, spread, wording
from analytics.fleet.evidence import Verdict, declared_keys, sources
from analytics.fleet.intake import csv_bytes, xlsx_bytes
from analytics.fleet.verdict import assessment_of
from analytics.fleet.work import ACTION_STATES, Filter, units_with_work
from components.figures.style import VERDICT_COLOURS
from components.report.part import scope

_COLUMNS = {
    "rank": "Rank",
    "transformer": "Transformer",
    "site": "Site",
    "kv": "kV",
    "verdict": "Verdict",
    "reasons": "Reasons",
    "action": "Next action",
    "next_sample": "Next gas sample",
    "overdue": "Overdue",
    "evidence_date": "Last tested",
    # Spreadsheets rely on these places. The keys of other kinds come last, unlisted.
    **dict.fromkeys(("dga_status", "fault", "hi", "dp", "vibration_h", "vibration_grade"), ""),
    **dict.fromkeys(("failure_probability", "short_circuit_risk"), ""),
    "status": "Status",
    "provisional": "Provisional",
    "silent": "Long silent",
    "local_name": "Name on site",
    "region": "Region",
    "remarks": "Remarks",
} | {name: key.label for name, key in declared_keys().items() if key.label}
_COLUMNS |= {
    "owner": "Owner",
    "action_task": "Task",
    "action_state": "State of the action",
    "action_due": "Action due",
    "accepted_until": "Accepted until",
    "accepted_reason": "Accepted because",
}
_DECIMALS = {key.name: key.decimals for key in declared_keys().values() if key.decimals is not None}


def assessment_workbook(
    view: FleetView, unit: str | None = None, chosen: Filter | None = None
) -> bytes:
    units, part = _covered(view, unit, chosen)
    findings = assessment_of(view).findings
    findings = findings[findings["transformer"].isin(units.index)]
    sheets = {
        "Assessment": _assessment(units),
        "Findings": pd.DataFrame(
            {
                "Transformer": findings["transformer"],
                "Verdict": findings["level"].map({int(v): v.label for v in Verdict}),
                "Evidence": findings["kind"].map({k: s.label for k, s in sources().items()}),
                "Finding": findings["reason"],
                "Action": findings["action"],
            }
        ).astype("str"),
    }
    sheets = {name: _marked(view, rows, part) for name, rows in sheets.items()}
    colours = {v.label: colour for v, colour in VERDICT_COLOURS.items() if v >= Verdict.WATCH}
    about = _about(view, scope(view, part, units))
    return xlsx_bytes(sheets | {"Settings": _settings(view), "About": about}, colours=colours)


def assessment_csv(view: FleetView, unit: str | None = None, chosen: Filter | None = None) -> bytes:
    """The workbook's first sheet."""
    units, part = _covered(view, unit, chosen)
    return csv_bytes(_marked(view, _assessment(units), part))


def _covered(
    view: FleetView, unit: str | None, chosen: Filter | None
) -> tuple[pd.DataFrame, Filter]:
    """With no filter, retired units are listed too: a column gives each one's status."""
    if unit is None and chosen is not None and chosen.narrows:
        return chosen.rows(view), chosen
    units = units_with_work(view)
    return units if unit is None else units.loc[[unit]], Filter()


def _assessment(units: pd.DataFrame) -> pd.DataFrame:
    rows = units.rename_axis("transformer").reset_index()[list(_COLUMNS)].round(_DECIMALS)
    for name in ("next_sample", "evidence_date"):
        rows[name] = rows[name].dt.normalize()
    for name in ("provisional", "silent"):
        rows[name] = rows[name].map({True: "yes"}).astype("str")
    rows["action_state"] = rows["action_state"].map(ACTION_STATES).astype("str")
    taken = {*_COLUMNS.values(), "Data", "Filter"}
    own = spread(units["own_fields"]).reset_index(drop=True)
    own = own.rename(columns=lambda name: f"{name} (own field)" if name in taken else name)
    return rows.rename(columns=_COLUMNS).join(own)


def _marked(view: FleetView, rows: pd.DataFrame, part: Filter) -> pd.DataFrame:
    """In each row, so that it stays with rows that are copied elsewhere."""
    rows = rows.assign(Filter=part.words) if part.narrows else rows
    return rows.assign(Data="simulated") if view.kind == "simulated" else rows


def _settings(view: FleetView) -> pd.DataFrame:
    rows = [
        (section.title, s.title, s.row, s.column, s.value, s.default)
        for section in settings.sections().values()
        for s in settings.flattened(view.settings(section))
    ]
    return pd.DataFrame(rows, columns=["Section", "Setting", "Row", "Column", "Value", "Default"])


def _about(view: FleetView, part: str) -> pd.DataFrame:
    lines = [
        f"Fleet: {view.name}, as of {wording.day(view.as_of)}",
        part and f"{part} Ranks are those of the whole fleet.",
        {"simulated": "Simulated data", "published": f"Published case. {view.credit}"}.get(
            view.kind
        ),
        *(f"Incomplete: {reason}" for reason in assessment_of(view).pending),
        "The worst evidence decides. An empty cell means not measured.",
        *(f"{s.label}: {s.caveat}" for s in sources().values() if s.caveat),
    ]
    return pd.DataFrame({"Trafoscope assessment": list(filter(None, lines))})
