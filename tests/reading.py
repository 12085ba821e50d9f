"""Small files for the readers' tests, and what was read from them."""

import io
import textwrap
from pathlib import Path

import openpyxl
import pandas as pd

from analytics.records.readers.files import read_file

INPUTS = Path(__file__).parent / "fixtures" / "inputs"


def as_bytes(content):
    return content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


class Read:
    """A file read with no store. Text may be indented; `answers` uses the readers' keys."""

    def __init__(self, content, answers=None):
        self.parts = read_file("file", as_bytes(content), answers).parts
        self.part = self.parts[0]
        self.questions = [question.key for part in self.parts for question in part.questions]
        self.warnings = " ".join(warning for part in self.parts for warning in part.warnings)
        self.refused = [
            (row, column, cause)
            for part in self.parts
            for listed in part.refusals
            for row, column, cause in listed[["row", "column", "cause"]].to_numpy().tolist()
        ]

    def rows(self, table=None):
        assert not self.questions, [q.text for part in self.parts for q in part.questions]
        table = table or next((part.table for part in self.parts if part.batches), None)
        frames = [b.rows for part in self.parts for b in part.batches if b.table == table]
        assert frames, [part.problem for part in self.parts]
        return pd.concat(frames, ignore_index=True)

    def values(self, names, table=None):
        """The named columns as plain lists, with None for missing and ISO text for dates."""
        rows = self.rows(table)[names.split()]
        cells = [[_plain(cell) for cell in row] for row in rows.astype(object).to_numpy().tolist()]
        return cells if " " in names else [row[0] for row in cells]


def _plain(cell):
    if pd.isna(cell):
        return None
    return cell.isoformat(" ").removesuffix(" 00:00:00") if isinstance(cell, pd.Timestamp) else cell
