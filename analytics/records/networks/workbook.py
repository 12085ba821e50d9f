"""A network as a workbook with one sheet for each table."""

import io
from typing import Any

from analytics.errors import UserError
from analytics.records.networks.checks import Row
from analytics.records.networks.schema import BUSES, PARTS, Body, Field, Part, part_for

_ASSUMED = "assumed"
_EXAMPLE: Body = {
    "buses": [
        {"name": "North 110", "kv": 110},
        {"name": "North 20", "kv": 20},
        {"name": "Mill", "kv": 20},
    ],
    "lines": [
        {"name": "Mill feeder", "from": "North 20", "to": "Mill", "length_km": 6}
        | {"r_ohm_per_km": 0.12, "x_ohm_per_km": 0.35, "r0_ohm_per_km": 0.3, "x0_ohm_per_km": 1.2}
        | {"failures_per_year": 0.1, "repairs_per_year": 876}
    ],
    "transformers": [
        {"name": "Example T1", "hv": "North 110", "lv": "North 20", "mva": 40, "hv_kv": 110}
        | {"lv_kv": 20, "uk_percent": 12, "ukr_percent": 0.3, "vector_group": "Dyn5"}
        | {"failures_per_year": 0.02, "repairs_per_year": 11.4}
    ],
    "grids": [
        {"name": "Grid", "bus": "North 110", "sk_mva": 3000, "r_over_x": 0.1, "z0_over_z1": 1}
        | {"failures_per_year": 0, "repairs_per_year": 876}
    ],
}


def read_workbook(data: bytes) -> Body | None:
    """The tables of a workbook, or None unless it has a sheet of buses and another of a network."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        return None
    sheets = {part: title for title in book.sheet_names if (part := part_for(title))}
    if BUSES not in sheets or len(sheets) < 2:
        return None
    try:
        cells = {title: book.get_sheet_by_name(title).to_python() for title in book.sheet_names}
    except CalamineError:
        raise UserError("The workbook is damaged. Save it again from Excel.") from None
    body: Body = {part.name: _rows(part, title, cells[title]) for part, title in sheets.items()}
    return body | {"assumed": [row[0] for row in cells.get(_ASSUMED, []) if row[0]]}


def _rows(part: Part, title: str, cells: list[list[Any]]) -> list[Row]:
    """The rows under the header, which is the first row that names two known columns."""
    filled = [row for row in cells if any(str(cell).strip() for cell in row)]
    for place, header in enumerate(filled):
        known = [field.name for cell in header if (field := part.field_for(cell))]
        if len(known) < 2:
            continue
        if twice := [name for name in known if known.count(name) > 1]:
            raise UserError(f"Sheet '{title}' has two columns for {twice[0]}.")
        return [
            {str(key): cell for key, cell in zip(header, row, strict=True) if key != ""}
            for row in filled[place + 1 :]
        ]
    if filled:
        names = ", ".join(field.name for field in part.fields[:4])
        raise UserError(f"Sheet '{title}' has no header row with columns such as {names}.")
    return []


def network_template() -> bytes:
    """A workbook to fill in, with a small network that imports as it is."""
    return write_workbook(_EXAMPLE)


def write_workbook(body: Body) -> bytes:
    """A workbook that reads back as `body`, with a sheet that explains each column."""
    import xlsxwriter

    file = io.BytesIO()
    text_stays_text = {"strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, {"in_memory": True, **text_stays_text}) as book:
        bold = book.add_format({"bold": True})

        def sheet(title: str, header: list[str], rows: list[list[Any]], width: int) -> Any:
            page = book.add_worksheet(title)
            page.set_column(0, len(header) - 1, width)
            page.freeze_panes(1, 0)
            page.write_row(0, 0, header, bold)
            for number, row in enumerate(rows, 1):
                page.write_row(number, 0, row)
            return page

        for part in PARTS:
            names = [field.name for field in part.fields]
            rows = [[row.get(name) for name in names] for row in body.get(part.name, [])]
            sheet(part.name, names, rows, 19)
        guide = [[p.name, f.name, _if_empty(f), f.meaning] for p in PARTS for f in p.fields]
        sheet("guide", ["Sheet", "Column", "If empty", "Meaning"], guide, 22).set_column(3, 3, 60)
        if body.get("assumed"):
            book.add_worksheet(_ASSUMED).write_column(0, 0, body["assumed"])
    return file.getvalue()


def _if_empty(field: Field) -> str:
    if field.default is None:
        return "may be empty" if field.optional else "required"
    return f"{field.default} × {field.times}" if field.times else str(field.default)
