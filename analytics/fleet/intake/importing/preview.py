"""What was understood of some files, as plain data for the Data page."""

import json
from typing import Any

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.intake.importing.gathering import Gathered, answer_key
from analytics.fleet.intake.importing.report import Report, refusals, table_label
from analytics.records.readers.grids.encoding import ENCODINGS
from analytics.records.readers.meaning.captions import COMPARTMENTS
from analytics.records.readers.meaning.oil import SOURCES
from analytics.records.readers.meaning.quantities import DECIMAL_MARKS, unit_choices
from analytics.records.readers.meaning.timestamps import DATE_ORDERS
from analytics.records.readers.meaning.transformer_names import NAMINGS
from analytics.records.readers.meaning.which_column import meanings
from analytics.records.readers.meaning.which_table import TABLE_CHOICES
from analytics.records.readers.notation.headers import columns_read
from analytics.records.readers.part import IGNORE, Part, Use, scoped
from analytics.records.tables import PACKED, TABLES

Json = dict[str, Any]
_MOST_PARTS = 8
_MOST_COLUMNS = 250
_MOST_NOTES = 30
_FIRST_ROWS = 5
_FIRST_LISTED = 10
_OWN = {"own_fields": "A field of your own"}


def describe(gathered: Gathered, report: Report | None) -> Json:
    alike: dict[str, list[Part]] = {}
    for part in gathered.parts:
        alike.setdefault(part.signature, []).append(part)
    refused = refusals(gathered)
    return {
        "problems": gathered.problems,
        "questions": [
            {"place": q.place, "key": q.key, "text": q.question.text, "choices": q.question.choices}
            | {"details": q.question.details}
            for q in gathered.questions[:_MOST_NOTES]
        ],
        "notes": _notes(gathered, report),
        "parts": [_part(parts) for parts in list(alike.values())[:_MOST_PARTS]],
        "more_parts": max(0, len(alike) - _MOST_PARTS),
        "refused": refused.head(_FIRST_LISTED).to_dict("records"),
        "refused_count": len(refused),
        "outcome": report and outcome(report),
    }


def outcome(report: Report) -> Json:
    changes = [
        [
            table_label(table),
            unit or "",
            wording.moment(date),
            TABLES[table][column].label,
            _shown(old),
            _shown(new),
        ]
        for table, unit, date, column, old, new in report.changes.head(_FIRST_LISTED).to_numpy()
    ]
    return report.record(most_refusals=0) | {
        "notes": [],
        "new_transformers": report.new_units[:_FIRST_LISTED],
        "new_count": len(report.new_units),
        "unit": report.units[0] if len(report.units) == 1 else None,
        "summary": report.summary,
        "changes": changes,
    }


def _notes(gathered: Gathered, report: Report | None) -> list[str]:
    several = len(gathered.parts) > 1
    notes = [
        f"{part.title}: {warning}" if several else warning
        for part in gathered.parts
        if not part.problem
        for warning in part.warnings
    ]
    notes += [*gathered.notes, *(report.store_notes if report else [])]
    if report and report.unused:
        notes.append(f"Columns not used: {', '.join(report.unused)}.")
    more = len(notes) - _MOST_NOTES
    return notes[:_MOST_NOTES] + [f"… and {more:,} more."] * (more > 0)


def _part(alike: list[Part]) -> Json:
    """Sheets with the same headers are shown, and corrected, as one."""
    part = alike[0]
    frames = [one.batches[0].rows for one in alike if one.batches]
    # A tester's sheet may hold both bushings and windings.
    beside = [b for one in alike for b in one.batches[1:] if TABLES[b.table].compound]
    more = f" and {len(alike) - 1:,} more like it" if len(alike) > 1 else ""
    uses = sorted(part.uses.values(), key=lambda use: not use.target)[:_MOST_COLUMNS]
    return {
        "title": part.title + more,
        "problem": part.problem,
        "layout": part.facts.get("shape", "")
        + (f", separated by {part.facts['separator']}" if "separator" in part.facts else ""),
        "remembered": part.signature if "remembered" in part.facts else None,
        "count": sum(map(len, frames)) + sum(len(batch.rows) for batch in beside),
        "other_rows": {
            table_label(batch.table): _first_rows(batch.rows, batch.table) for batch in beside[:1]
        },
        "settings": _settings(part),
        "targets": {IGNORE: "Not used"}
        | _meanings(part.table)
        | (_OWN if part.table == "transformers" else {}),
        "columns": [_column(part, use) for use in uses],
        "rows": _first_rows(pd.concat([f.head(_FIRST_ROWS) for f in frames]), part.table)
        if frames
        else None,
    }


def _meanings(table: str) -> dict[str, str]:
    """The table's own columns, then every other table's, each marked with its table."""
    own = columns_read(table or "oil")
    homes = {name: other.label for other in reversed(TABLES.values()) for name in other.names}
    return {
        name: column.label if name in own else f"{homes.get(name, 'Other')}: {column.label}"
        for name, column in meanings(table).items()
    }


def _settings(part: Part) -> list[Json]:
    """The decisions about a whole table that the user can overrule. No choices means typed."""
    facts = {"table": part.table} | part.facts
    offered = {
        "table": ("Table", TABLE_CHOICES if part.table else {"": "Choose…"} | TABLE_CHOICES),
        "transformer": ("Transformer", {}),
        "source": ("Readings from", SOURCES),
        "compartment": ("Oil from", COMPARTMENTS),
        "date_order": ("Dates", DATE_ORDERS),
        "decimal": ("Numbers", DECIMAL_MARKS),
        "names": ("Name units by", NAMINGS),
    }
    if "names" not in facts and {"site", "transformer"} <= {u.target for u in part.uses.values()}:
        facts["names"] = "plain"
    if "decimal_matters" not in facts:
        facts.pop("decimal", None)
    asked = {question.key for question in part.questions}
    settings = [
        {
            "key": answer_key(part, key),
            "label": label,
            "value": facts[key],
            "choices": choices
            if facts[key] in choices or not choices
            else {facts[key]: "Both"} | choices,
        }
        for key, (label, choices) in offered.items()
        if key in facts and key not in asked
    ]
    pages = {name: label for name, label in ENCODINGS.items() if not name.startswith("utf")}
    for name in (name for name, label in pages.items() if label == facts.get("encoding")):
        key = scoped(part.file, "encoding")
        settings.append({"key": key, "label": "Encoding", "value": name, "choices": pages})
    return settings


def _column(part: Part, use: Use) -> Json:
    column = meanings(part.table).get(use.target)
    answered = part.answers.get(f"column:{use.header}", "")
    units = unit_choices(column) if column else []
    return {
        "header": use.header,
        "example": use.example,
        "target": use.target or (answered if answered in meanings(part.table) else IGNORE),
        "remark": use.remark.strip(),
        "key": answer_key(part, f"column:{use.header}"),
        "unit": use.unit,
        "units": units if use.unit in units else [],
        "unit_key": answer_key(part, f"unit:{use.header}"),
    }


def _first_rows(rows: pd.DataFrame, of: str) -> Json:
    table = TABLES[of]
    rows = rows.head(_FIRST_ROWS).dropna(axis=1, how="all")
    names = [
        name
        for name in rows.columns
        if name not in PACKED
        and (table[name].default is None or (rows[name] != table[name].default).any())
    ]
    cells = []
    for row in rows.to_dict("records"):
        typed = json.loads(row["qualifiers"]) if isinstance(row.get("qualifiers"), str) else {}
        cells.append([typed.get(name) or _shown(row[name]) for name in names])
    heads = [
        wording.GAS_FORMULAS.get(name, table[name].label)
        + (f" ({table[name].unit})" if table[name].unit else "")
        for name in names
    ]
    return {"heads": heads, "cells": cells}


def _shown(value: Any) -> str:
    """Every digit and no thousands mark, so that a misread number shows."""
    if pd.isna(value):
        return wording.MISSING
    if isinstance(value, pd.Timestamp):
        return wording.moment(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
