"""HTML tables and lists of facts as Word tables."""

from xml.etree.ElementTree import Element

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Emu, Mm
from docx.table import Table

from components.report.word.sheet import TONES, fragment, shade, text_width
from components.report.word.text import styled, tone_of, write
from components.report.word.tree import classes, text_of

_MOST_ROWS_KEPT_WHOLE, _MOST_LETTERS_KEPT_WHOLE = 20, 1200
_FACTS_ACROSS = 4
# Widths are shared out in letters: a column gets its longest word, then what is left by need.
_LETTERS_ACROSS, _LONGEST_WORD, _PADDING = 106, 18, 3


def add_table(document: Document, source: Element) -> None:
    """The header row repeats on each page, no row is split, and a short table stays whole."""
    rows = [list(row) for row in source.iter("tr")]
    signed = "sign" in classes(source)
    short = len(text_of(source)) <= _MOST_LETTERS_KEPT_WHOLE and len(rows) <= _MOST_ROWS_KEPT_WHOLE
    table = _table(document, "Results", [1.0, 2, 2, 1] if signed else _shares(rows))
    for place, cells in enumerate(rows):
        row = table.add_row()
        marks = row._tr.get_or_add_trPr()
        marks.append(fragment("cantSplit"))
        if place == 0:
            marks.append(fragment("tblHeader"))
        elif signed:
            row.height = Mm(11)
        for cell, given in zip(row.cells, cells, strict=True):
            paragraph = styled(cell.paragraphs[0], "TableText" if place else "TableHeading")
            write(paragraph, given)
            if place == 0 or (short and place < len(rows) - 1):
                paragraph.paragraph_format.keep_with_next = True
            if "num" in classes(given):
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if tone := tone_of(given):
                wash = fragment("tcPr", shade(TONES[tone][2]))[0]
                cell._tc.get_or_add_tcPr().append(wash)
    styled(document.add_paragraph(), "AfterTable")


def add_facts(document: Document, source: Element) -> None:
    """Each value under its label, a few to a row."""
    facts = list(source)
    if not facts:
        return
    across = min(len(facts), _FACTS_ACROSS)
    table = _table(document, "Facts", [1.0] * across)
    for start in range(0, len(facts), across):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(fragment("cantSplit"))
        for cell, (label, value) in zip(row.cells, facts[start : start + across], strict=False):
            write(styled(cell.paragraphs[0], "TableLabel"), label)
            write(styled(cell.add_paragraph(), "TableText"), value)
    styled(document.add_paragraph(), "AfterTable")


def _table(document: Document, style: str, shares: list[float]) -> Table:
    table: Table = document.add_table(0, len(shares), style)
    table.autofit = False
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Emu(int(text_width(document) * share / sum(shares)))
    return table


def _shares(rows: list[list[Element]]) -> list[float]:
    least, wanted = [], []
    for head, *body in zip(*rows, strict=True):
        words = text_of(head).split(" ")
        for cell in body:
            whole = {"num", "date"} & set(classes(cell))
            texts = [" ".join(text.split()) for text in cell.itertext()]
            words += texts if whole else " ".join(texts).split()
        least.append(min(max(map(len, words)), _LONGEST_WORD) + _PADDING)
        longest = max(len(text_of(cell)) for cell in (head, *body))
        wanted.append(max(longest + _PADDING - least[-1], 1))
    spare = max(_LETTERS_ACROSS - sum(least), 0)
    return [own + spare * more / sum(wanted) for own, more in zip(least, wanted, strict=True)]
