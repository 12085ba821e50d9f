"""What a transformer report and a fleet report hold: verdict and actions first, then evidence."""

import json
from typing import Any

from analytics.fleet.core import FleetView, name_on_site, settings, unpack, wording
from analytics.fleet.evidence import WORST_FIRST, Verdict, sources
from analytics.fleet.intake import past_imports
from analytics.fleet.verdict import Dossier, Held, assessment_of, verdict_history
from analytics.fleet.verdict.track_record import reported_record, words
from analytics.frames import named_rows
from components.figures.catalogue import explaining_chart, named_chart
from components.figures.chart import Chart
from components.figures.timeline import timeline_chart
from components.figures.track_record import record_chart
from components.report.rendering import render
from components.summary import current, fleet_finding, tally

_MOST_EXPLAINED = 8
_MOST_ROWS = 200
_LATEST = 8


def report_html(view: FleetView, unit: str | None, remark: str = "") -> str:
    """One file that opens offline. `remark` is put first among the user's notes."""
    content = _fleet(view) if unit is None else _unit(Dossier(view, unit))
    imports = past_imports(view.workspace, view.name)
    return render(
        "fleet.html" if unit is None else "unit.html",
        view=view,
        remark=remark,
        pending=assessment_of(view).pending,
        changed=_changed_settings(view),
        methods=list(dict.fromkeys(chart.method for chart in content["charts"] if chart.method)),
        imports=list(imports[~imports["undone"]].head(_LATEST).itertuples()),
        **content,
    )


def _unit(dossier: Dossier) -> dict[str, Any]:
    view, unit = dossier.view, dossier.unit
    evidence = [(held, _charts(view, unit, _plots_of(held))) for held in dossier.evidence()]
    history = verdict_history(view, unit)
    timeline = timeline_chart(dossier, history.result if history.done else [])
    return {
        "title": f"Condition report: {unit}",
        "dossier": dossier,
        "evidence": evidence,
        "timeline": timeline and timeline.of(view),
        "charts": [chart for _, drawn in evidence for chart in drawn] + [timeline] * bool(timeline),
        "samples": _samples(view.only([unit])),
        "notes": list(dossier.notes().itertuples()),
    }


def _fleet(view: FleetView) -> dict[str, Any]:
    assessment = assessment_of(view)
    units, counts = current(assessment.units), tally(assessment.units)
    silent = assessment.units[assessment.units["silent"]]
    abnormal = list(named_rows(units[units["level"] >= Verdict.WATCH]))
    explained = [
        (row, chart)
        for row in abnormal[:_MOST_EXPLAINED]
        if (chart := explaining_chart(view, row.Index))
    ]
    of_kinds = [name for source in sources().values() for name in source.fleet_plots]
    overview = _charts(view, None, ("risk-importance", "markov-curve", *of_kinds, "life-curve"))
    late = units["overdue"][units["overdue"] != ""]
    events = view.readings("events").dropna(subset="text")
    notes = events[events["kind"] == "note"].sort_values("date", ascending=False)
    sentence, worst = fleet_finding(assessment)
    record = reported_record(view)
    found = record and record_chart(record)
    return {
        "title": f"Fleet report: {view.name}",
        "sentence": sentence,
        "worst": worst,
        "counts": [(verdict, counts[verdict]) for verdict in WORST_FIRST],
        "abnormal": abnormal,
        "also_known": _also_known,
        "remarks": _remarks,
        "lists": {
            "Long silent: are they still in service?": [
                f"{row.Index} (last tested {wording.day(row.evidence_date)}, then {row.verdict})"
                for row in silent.itertuples()
            ],
            "Overdue": [f"{unit} ({what})" for unit, what in late.items()],
            "No data": list(units.index[units["level"] == Verdict.NO_DATA]),
            "Normal": sorted(units.index[units["level"] == Verdict.NORMAL]),
        },
        "most_rows": _MOST_ROWS,
        "explained": explained,
        "overview": overview,
        "track": {"record": record, "chart": found and found.of(view), "words": words},
        "charts": [chart for _, chart in explained] + overview,
        "notes": list(notes.head(_MOST_ROWS).itertuples()),
    }


def _also_known(row: Any) -> str:
    parts = name_on_site(row.Index, row.local_name), row.region
    return " · ".join(part for part in parts if isinstance(part, str) and part)


def _remarks(row: Any) -> str:
    fields = {"Remarks": row.remarks} | unpack(row.own_fields)
    return "; ".join(f"{name}: {text}" for name, text in fields.items() if isinstance(text, str))


def _plots_of(held: Held) -> tuple[str, ...]:
    source = held.source
    abnormal = source.abnormal_plots if held.level >= Verdict.WATCH else ()
    return (source.plot, *source.report_plots, *abnormal)


def _charts(view: FleetView, unit: str | None, names: tuple[str, ...]) -> list[Chart]:
    return [chart for name in names if (chart := named_chart(name, view, unit))]


def _samples(own: FleetView) -> list[dict[str, str]]:
    gases = list(wording.GAS_FORMULAS)[:7]
    rows = own.oil().dropna(subset=gases, how="all").tail(_LATEST)[::-1]
    samples = []
    for row in rows.assign(qualifiers=rows["qualifiers"].fillna("{}")).to_dict("records"):
        typed = json.loads(row["qualifiers"])
        cells = {wording.GAS_FORMULAS[g]: typed.get(g, wording.number(row[g])) for g in gases}
        samples.append({"Date": wording.day(row["date"])} | cells)
    return samples


def _changed_settings(view: FleetView) -> dict[str, str]:
    said = {
        section.title: "; ".join(
            f"{', '.join(filter(None, [s.title, s.row, s.column]))}: {s.value}"
            + f" (default {s.default})" * (s.default is not None)
            for s in settings.flattened(view.settings(section))
            if s.changed
        )
        for section in settings.sections().values()
    }
    return {title: text for title, text in said.items() if text}
