"""The latest results, as tables."""

from dash import html

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Dossier, Held, Sheet, gas_sheet, oil_sheet
from components import blocks
from components.attributes import aria
from components.page import Node
from components.tables import table


def results(dossier: Dossier, shown: Held | None) -> list[Node]:
    """Gas and oil always; other kinds' while they are on show or abnormal."""
    gas, oil, top_oil = gas_sheet(dossier), oil_sheet(dossier), dossier.top_oil()
    sheets = [_sheet(gas) if gas else None, _sheet(oil, top_oil) if oil else None]
    own = [
        (held == shown, blocks.card(title, table(rows, label=title)))
        for held in dossier.evidence()
        if (held == shown or held.level >= Verdict.WATCH)
        and len(rows := dossier.results(held.source))
        and (title := f"{held.source.label}: latest results")
    ]
    return [
        *(card for first, card in own if first),
        html.Div(sheets, className="unit-sheets") if gas or oil else None,
        blocks.note(top_oil) if top_oil and not oil else None,
        *(card for first, card in own if not first),
    ]


def _sheet(sheet: Sheet, *remarks: str) -> Node:
    heads = [
        html.Th(
            [
                f"{heading.date.day}\N{NO-BREAK SPACE}{heading.date:%b} {heading.date.year}",
                html.Div(heading.remark, className="flag") if heading.remark else None,
            ],
            scope="col",
            className="num",
            title=wording.moment(heading.date),
        )
        for heading in sheet.headings
    ]
    rows = [
        html.Tr(
            [
                html.Th(line.label, scope="row"),
                html.Td(line.limit, className="num limit"),
                *(
                    html.Td(
                        f"{cell.mark} {cell.text}".strip(),
                        className="num"
                        + " past" * bool(cell.mark)
                        + " grave" * cell.grave
                        + " aside" * heading.set_aside,
                    )
                    for cell, heading in zip(line.cells, sheet.headings, strict=True)
                ),
            ]
        )
        for line in sheet.lines
    ]
    first = [html.Th("Test", scope="col"), html.Th("Limit", scope="col", className="num")]
    grid = html.Table(
        [html.Thead(html.Tr(first + heads)), html.Tbody(rows)], className="data sheet"
    )
    return blocks.card(
        sheet.title,
        html.Div(
            grid, className="table-scroll", tabIndex="0", role="group", **aria(label=sheet.title)
        ),
        *(blocks.note(text) for text in (*sheet.notes, *remarks) if text),
    )
