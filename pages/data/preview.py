"""Draws what was understood of an upload, with a control for each decision."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
import pandas as pd
from dash import html

from analytics.fleet.core import count, listing
from analytics.fleet.intake.importing import FLEET, Upload, blank_gases, table_label
from components import blocks, controls
from components.context import url
from components.page import Node
from components.tables import Col, table

Json = Mapping[str, Any]
CHOSEN, TYPED = "import-chosen", "import-typed"
_QUIET = "btn btn-sm btn-outline-secondary"


def render(upload: Upload, preview: Json) -> list[Node]:
    outcome = preview["outcome"]
    more = preview["more_parts"]
    return [
        _finding(upload, preview),
        *(
            html.P(text, className="caution import-problem", role="alert")
            for text in preview["problems"]
        ),
        _questions(preview["questions"], several=len(upload.names()) > 1),
        _actions(upload, outcome, preview["questions"]),
        _notes(preview["notes"]),
        _changes(outcome),
        _refused(upload, preview),
        *map(_part, preview["parts"]),
        blocks.note(f"{count(more, 'more table')} not shown.") if more else None,
    ]


def discard_button() -> Node:
    return html.Button("Discard", id="import-discard", className=_QUIET)


def key_of(control: Mapping[str, str]) -> str:
    """The answer that a control gives."""
    return bytes.fromhex(next(iter(control.values())).partition("-")[2]).decode()


def _id(kind: str, key: str, place: str = "") -> dict[str, str]:
    """Keys hold users' headers, which must not end up in an id as they are."""
    return {kind: f"{place}-{key.encode().hex()}"}


def _finding(upload: Upload, preview: Json) -> Node:
    names, outcome = upload.names(), preview["outcome"]
    files = names[0] if len(names) == 1 else count(len(names), "file")
    if preview["problems"]:
        return blocks.finding(f"{files} cannot be imported yet.", detail="Nothing has been stored.")
    if outcome is None:
        questions = count(len(preview["questions"]), "question")
        return blocks.finding(f"{questions} about {files} before it can be imported.")
    tables = [
        f"{table_label(name)}: "
        + listing([f"{counts[key]:,} {word}" for key, word in _WORDS.items() if counts[key]])
        for name, counts in outcome["tables"].items()
        if any(counts.values())
        and (name != "transformers" or counts["updated"] or len(outcome["tables"]) == 1)
    ]
    left_out = [
        f"{count(outcome[key], noun)} {fate}"
        for key, noun, fate in (
            ("skipped", "row", "without values skipped"),
            ("refused_rows", "row", "refused"),
            ("refused_values", "value", "refused"),
        )
        if outcome[key]
    ]
    unlisted = outcome["new_count"] - len(outcome["new_transformers"])
    new = outcome["new_transformers"] + [f"{unlisted:,} more"] * (unlisted > 0)
    details = [*tables, listing(left_out), new and f"New to the register: {listing(new)}"]
    if not _changes_anything(outcome):
        headline = f"Everything in {files} is stored already."
    elif outcome["added"] or outcome["updated"]:
        change = f" and change {outcome['updated']:,}" if outcome["updated"] else ""
        headline = f"{files} would add {count(outcome['added'], 'row')}{change}."
    else:
        headline = f"{files} would change only the register."
    return blocks.finding(headline, detail=". ".join(filter(None, details)) + ".")


_WORDS = {"added": "new", "updated": "changed", "unchanged": "known already"}


def _changes_anything(outcome: Json) -> bool:
    return any(counts["added"] or counts["updated"] for counts in outcome["tables"].values())


def _questions(questions: Sequence[Json], several: bool) -> Node:
    if not questions:
        return None
    several = several or len({question["place"] for question in questions}) > 1
    asked: list[Node] = []
    for question in questions:
        text = f"{question['place']}: {question['text']}" if several else question["text"]
        if choices := question["choices"]:
            control = dbc.RadioItems(
                _options(choices), id=_id(CHOSEN, question["key"], "q"), inline=True
            )
            asked.append(html.Fieldset([html.Legend(text), _cases(question["details"]), control]))
        else:
            box = dbc.Input(
                id=_id(TYPED, question["key"], "q"),
                debounce=True,
                size="sm",
                placeholder="Type, then press Enter",
            )
            asked.append(html.Label([text, box]))
    return blocks.card("Please answer", html.Div(asked, className="import-questions"))


def _cases(lines: Sequence[str]) -> Node:
    if len(lines) < 2:
        return None
    return html.Ul([html.Li(line) for line in lines], className="import-cases", tabIndex="0")


def _actions(upload: Upload, outcome: Json | None, questions: Sequence[Json]) -> Node:
    answers = upload.answers()
    buttons = [
        html.Button(
            "Import",
            id="import-store",
            disabled=outcome is None,
            className="btn btn-sm btn-primary",
        ),
        discard_button(),
        html.Button("Reset my answers", id={"import-reset": ""}, className=_QUIET)
        if answers
        else None,
    ]
    fleet = None
    if outcome or any(question["key"] == "same_name" for question in questions):
        named = answers.get(FLEET) or (outcome["fleet"] if outcome else "")
        fleet = _box(FLEET, "Fleet for new transformers", named)
    blanks = None
    if outcome and outcome["blanks"]:
        meaning = _select(blank_gases.KEY, blank_gases.MEANINGS, outcome["blanks"])
        blanks = controls.field("A blank gas means", meaning)
    return controls.toolbar(html.Div(html.Div(buttons, className="buttons")), fleet, blanks)


def _notes(notes: Sequence[str]) -> Node:
    return (
        blocks.card("Worth a look", html.Ul([html.Li(note) for note in notes])) if notes else None
    )


def _changes(outcome: Json | None) -> Node:
    if not outcome or not outcome["changes"]:
        return None
    heads = ["Table", "Transformer", "Date", "Column", "Stored now", "In the file"]
    rows = pd.DataFrame(outcome["changes"], columns=heads)
    return blocks.card("The first values that would change", table(rows, label="Changes"))


def _refused(upload: Upload, preview: Json) -> Node:
    if not preview["refused"]:
        return None
    rows = pd.DataFrame(preview["refused"])
    places = [
        name
        for name in ("file", "sheet")
        if (len(upload.names()) > 1 if name == "file" else rows[name].any())
    ]
    cols = [Col(name, name.capitalize(), show=str) for name in (*places, "row", "column", "value")]
    return blocks.card(
        "Refused",
        table(rows, [*cols, Col("cause", "Cause", wide=True)], label="Refused rows and values"),
        blocks.download(
            f"Download the list ({preview['refused_count']:,})",
            url(f"/download/refused/{upload.token}.csv"),
        ),
    )


def _part(part: Json) -> Node:
    place = part["title"].encode().hex()
    settings = [
        controls.field(s["label"], _select(s["key"], s["choices"], s["value"], place))
        if s["choices"]
        else _box(s["key"], s["label"], s["value"])
        for s in part["settings"]
    ]
    layout = f"{count(part['count'], 'row')} read; {part['layout']}." if part["count"] else None
    rows = part["rows"] and pd.DataFrame(part["rows"]["cells"], columns=part["rows"]["heads"])
    return blocks.card(
        part["title"],
        blocks.note(layout or f"Not read: {part['problem']}"),
        _remembered(part["remembered"]),
        controls.toolbar(*settings),
        *(
            []
            if rows is None
            else [
                html.H3("First rows, as understood"),
                html.Div(table(rows, label="First rows"), className="import-rows"),
            ]
        ),
        *(
            html.Div(
                table(pd.DataFrame(other["cells"], columns=other["heads"]), label=label),
                className="import-rows",
            )
            for label, other in part.get("other_rows", {}).items()
        ),
        html.H3("Columns"),
        html.Div(
            [_column(column, part["targets"]) for column in part["columns"]],
            className="import-columns",
        ),
    )


def _remembered(signature: str | None) -> Node:
    if signature is None:
        return None
    forget = html.Button("Forget them", id={"import-reset": signature}, className=_QUIET)
    text = blocks.note("Corrections from an earlier file with these headers were applied.")
    return html.Div([text, forget], className="buttons")


def _column(column: Json, targets: Mapping[str, str]) -> Node:
    header, used = column["header"], column["target"] != next(iter(targets))
    unit = None
    if len(column["units"]) > 1:
        units = {name: name for name in column["units"]}
        unit = _hidden_label(
            f"Unit of {header}", _select(column["unit_key"], units, column["unit"])
        )
    elif used and column["unit"]:
        unit = html.Span(column["unit"], className="note")
    target = _hidden_label(
        f"Meaning of {header}", _select(column["key"], targets, column["target"])
    )
    example = " · ".join(filter(None, [column["example"], column["remark"]])) or "empty"
    return html.Div(
        [html.Strong(header), html.Div([target, unit]), html.Span(example, className="note")],
        className="import-column" if used else "import-column unused",
    )


def _hidden_label(text: str, control: Node) -> Node:
    return html.Label([html.Span(text, className="visually-hidden"), control])


def _select(key: str, choices: Mapping[str, str], value: str, place: str = "") -> Node:
    return dbc.Select(_options(choices), value, id=_id(CHOSEN, key, place), size="sm")


def _box(key: str, label: str, value: str) -> Node:
    box = dbc.Input(id=_id(TYPED, key), value=value, placeholder=value, debounce=True, size="sm")
    return controls.field(label, box)


def _options(choices: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in choices.items()]
