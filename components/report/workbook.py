"""The assessment as a workbook: verdicts in colour, every finding, and the settings used."""

import pandas as pd

from analytics.fleet.core import FleetView, settings, spread, wording
from analytics.fleet.evidence import Verdict, declared_keys, sources
from analytics.fleet.intake import xlsx_bytes
from analytics.fleet.verdict import assessment_of
from components.figures.style import VERDICT_COLOURS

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
_DECIMALS = {key.name: key.decimals for key in declared_keys().values() if key.decimals is not None}


def assessment_workbook(view: FleetView, unit: str | None = None) -> bytes:
    assessment = assessment_of(view)
    units = assessment.units if unit is None else assessment.units.loc[[unit]]
    findings = assessment.findings[assessment.findings["transformer"].isin(units.index)]
    rows = units.rename_axis("transformer").reset_index()[list(_COLUMNS)].round(_DECIMALS)
    for name in ("next_sample", "evidence_date"):
        rows[name] = rows[name].dt.normalize()
    for name in ("provisional", "silent"):
        rows[name] = rows[name].map({True: "yes"}).astype("str")
    taken = {*_COLUMNS.values(), "Data"}
    own = spread(units["own_fields"]).reset_index(drop=True)
    own = own.rename(columns=lambda name: f"{name} (own field)" if name in taken else name)
    sheets = {
        "Assessment": rows.rename(columns=_COLUMNS).join(own),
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
    if view.kind == "simulated":
        sheets = {name: rows.assign(Data="simulated") for name, rows in sheets.items()}
    colours = {v.label: colour for v, colour in VERDICT_COLOURS.items() if v >= Verdict.WATCH}
    return xlsx_bytes(
        sheets | {"Settings": _settings(view), "About": _about(view)}, colours=colours
    )


def _settings(view: FleetView) -> pd.DataFrame:
    rows = [
        (section.title, s.title, s.row, s.column, s.value, s.default)
        for section in settings.sections().values()
        for s in settings.flattened(view.settings(section))
    ]
    return pd.DataFrame(rows, columns=["Section", "Setting", "Row", "Column", "Value", "Default"])


def _about(view: FleetView) -> pd.DataFrame:
    lines = [
        f"Fleet: {view.name}, as of {wording.day(view.as_of)}",
        {"simulated": "Simulated data", "published": f"Published case. {view.credit}"}.get(
            view.kind
        ),
        *(f"Incomplete: {reason}" for reason in assessment_of(view).pending),
        "The worst evidence decides. An empty cell means not measured.",
        *(f"{s.label}: {s.caveat}" for s in sources().values() if s.caveat),
    ]
    return pd.DataFrame({"Trafoscope assessment": list(filter(None, lines))})
