"""What each report holds: verdict and actions first, then evidence."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView, name_on_site, settings, unpack, wording
from analytics.fleet.evidence import WORST_FIRST, Verdict
from analytics.fleet.intake import past_imports
from analytics.fleet.verdict import (
    Dossier,
    Held,
    assessment_of,
    gas_sheet,
    oil_sheet,
    verdict_history,
)
from analytics.fleet.verdict.track_record import TrackRecord, reported_record, words
from analytics.fleet.work import Filter, work_of, work_words
from analytics.frames import named_rows, row_at
from components.figures.catalogue import explaining_chart, named_chart
from components.figures.chart import Chart
from components.figures.timeline import timeline_chart
from components.figures.track_record import record_chart
from components.report.part import pictures, scope, title
from components.report.rendering import render
from components.report.work import work_tables
from components.summary import current, fleet_finding, tally

_MOST_EXPLAINED = 8
_MOST_ROWS = 200
_LATEST = 8


def report_html(
    view: FleetView, unit: str | None, remark: str = "", chosen: Filter | None = None
) -> str:
    """One file that opens offline. `remark` is put first among the user's notes."""
    if unit is None:
        return _page("fleet.html", view, remark, _fleet(view, chosen or Filter()))
    return _page("unit.html", view, remark, _unit(Dossier(view, unit)))


def record_html(view: FleetView, record: TrackRecord, *, gases_only: bool = False) -> str:
    """The track record as a report of its own."""
    chart = record_chart(record, gases_only=gases_only)
    heading = f"Verdicts from {'the gases alone' if gases_only else 'all evidence'}"
    content = {
        "title": f"Track record: {view.name}",
        "track": _track(view, record, chart, heading),
        "charts": [chart] if chart else [],
        "notes": [],
        "cuts": pd.DataFrame(
            {
                "Replayed at": wording.day(pd.Timestamp(cut.date)),
                "Units that count": f"{cut.units:,}",
                "On the list": f"{cut.listed:,}",
                "Went on gassing": f"{cut.gassed:,}",
                "Of those, on the list": f"{cut.caught:,}",
            }
            for cut in record.cuts
        ),
        "missed": pd.DataFrame(
            {
                "Transformer": miss.transformer,
                "Last missed on": wording.day(pd.Timestamp(miss.cut)),
                "Verdict then": miss.verdict,
                "Rank then": f"{miss.rank:,} of {miss.of:,}",
                "Gassing seen": wording.day(pd.Timestamp(miss.seen)),
                "Energy intensity, kJ/kL": words.change(miss.energy, miss.energy_seen),
                "C₂H₂, ppm": words.change(miss.c2h2, miss.c2h2_seen),
            }
            for miss in record.missed
        ),
    }
    return _page("record.html", view, "", content)


def _page(template: str, view: FleetView, remark: str, content: dict[str, Any]) -> str:
    imports = past_imports(view.workspace, view.name)
    return render(
        template,
        view=view,
        remark=remark,
        most_rows=_MOST_ROWS,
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
    places = dossier.row[["site", "region"]].dropna()
    work = work_tables(view, [unit])
    return {
        "title": f"Condition report: {unit}",
        "dossier": dossier,
        "place": " · ".join(f"{str(key).capitalize()}: {name}" for key, name in places.items()),
        "standing": work_words(row_at(work_of(view), unit)),
        "work": {name: rows.iloc[:, 1:] for name, rows in work.items()},
        "evidence": evidence,
        "timeline": timeline and timeline.of(view),
        "charts": [chart for _, drawn in evidence for chart in drawn] + [timeline] * bool(timeline),
        "sheets": list(filter(None, [gas_sheet(dossier), oil_sheet(dossier)])),
        "drawing": named_chart("unit-drawing", view, unit),
        "notes": list(dossier.notes().itertuples()),
    }


def _fleet(view: FleetView, chosen: Filter) -> dict[str, Any]:
    kept = chosen.rows(view)
    units, counts = current(kept), tally(kept)
    abnormal = list(named_rows(units[units["level"] >= Verdict.WATCH]))
    explained = [
        (row, chart)
        for row in [row for row in abnormal if not row.accepted][:_MOST_EXPLAINED]
        if (chart := explaining_chart(view, row.Index))
    ]
    glance, overview = pictures(view, chosen, kept[~kept["retired"]])
    late = units["overdue"][units["overdue"] != ""]
    events = view.readings("events").dropna(subset="text")
    notes = events[events["kind"] == "note"].sort_values("date", ascending=False)
    notes = notes[notes["transformer"].isin(kept.index)] if chosen.narrows else notes
    sentence, worst = fleet_finding(replace(assessment_of(view), units=kept))
    record = None if chosen.narrows else reported_record(view)
    return {
        "title": title(view, chosen),
        "scope": scope(view, chosen, kept),
        "sentence": "No unit matches this filter." if chosen.narrows and kept.empty else sentence,
        "worst": worst,
        "counts": [(verdict, counts[verdict]) for verdict in WORST_FIRST],
        "abnormal": abnormal,
        "also_known": _also_known,
        "remarks": _remarks,
        "who": lambda row: work_words(units.loc[row.Index]) or wording.MISSING,
        "work": work_tables(view, kept.index),
        "lists": {
            "Long silent: are they still in service?": [
                f"{row.Index} (last tested {wording.day(row.evidence_date)}, then {row.verdict})"
                for row in named_rows(kept[kept["silent"]])
            ],
            "Overdue": [f"{unit} ({what})" for unit, what in late.items()],
            "No data": list(units.index[units["level"] == Verdict.NO_DATA]),
            "Normal": sorted(units.index[units["level"] == Verdict.NORMAL]),
            "Retired": sorted(kept.index[kept["retired"]]),
        },
        "glance": glance,
        "explained": explained,
        "overview": overview,
        "track": _track(view, record, record_chart(record) if record else None, "Track record"),
        "charts": glance + [chart for _, chart in explained] + overview,
        "notes": list(notes.head(_MOST_ROWS).itertuples()),
    }


def _track(
    view: FleetView, record: TrackRecord | None, chart: Chart | None, heading: str
) -> dict[str, object]:
    return {"record": record, "chart": chart and chart.of(view), "words": words, "heading": heading}


def _also_known(row: Any) -> str:
    parts = name_on_site(row.Index, row.local_name), row.site, row.region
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
