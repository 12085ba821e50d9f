"""Walks a drawn report and writes each of its blocks in Word's own terms."""

import base64
import io
from collections import Counter
from xml.etree.ElementTree import Element

from docx.document import Document
from docx.shared import Emu, Mm
from docx.text.paragraph import Paragraph

from analytics.errors import UserError
from components.report.word import sheet, tables
from components.report.word.text import styled, tone_of, write
from components.report.word.tree import classes, parsed, text_of

_BY_TAG = {"h1": "Title", "h2": "Heading1", "h3": "Heading2", "li": "ListBullet"}
_BY_CLASS = {"about": "Subtitle", "note": "Remark", "caution": "Caution"}
_TALLEST = Mm(92)
_PNG = "data:image/png;base64,"


def word_file(drawn: str, *, letter: bool = False) -> bytes:
    """`drawn` is a report's HTML once a browser has drawn its figures as PNG."""
    root = parsed(drawn)
    main = root.find("body/main")
    if main is None:
        raise UserError("The browser stopped before it had drawn the report. Try again.")
    title = text_of(next(main.iter("h1")))
    document = sheet.blank(title, main.get("data-mark", ""), letter=letter)
    _Writer(document).blocks(main)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.numbers: Counter[str] = Counter()

    def blocks(self, parent: Element) -> None:
        for element in parent:
            if element.tag == "p" or element.tag in _BY_TAG:
                paragraph = self.paragraph(_style(element, parent), element)
                if "keep" in classes(parent) and element is not parent[-1]:
                    paragraph.paragraph_format.keep_with_next = True
            elif element.tag == "figure":
                self.figure(element)
            elif element.tag == "table":
                if (caption := element.find("caption")) is not None:
                    self.caption("Table", caption)
                tables.add_table(self.document, element)
            elif element.tag == "dl":
                tables.add_facts(self.document, element)
            else:
                self.blocks(element)

    def paragraph(self, style: str, element: Element) -> Paragraph:
        paragraph = styled(self.document.add_paragraph(), style)
        write(paragraph, element)
        return paragraph

    def caption(self, noun: str, source: Element) -> None:
        """Numbered by a field, so that Word can renumber, list and refer to it."""
        self.numbers[noun] += 1
        paragraph = styled(self.document.add_paragraph(f"{noun} "), "Caption")
        sheet.add_field(paragraph, f"SEQ {noun} \\* ARABIC", str(self.numbers[noun]))
        paragraph.add_run(f". {text_of(source[0])}")
        for note in filter(text_of, source[1:]):
            self.paragraph("Remark", note).paragraph_format.keep_with_next = True

    def figure(self, source: Element) -> None:
        caption, image = source[0], source.find("img")
        if image is None or not image.get("src", "").startswith(_PNG):
            raise UserError(f"The browser could not draw “{text_of(caption[0])}”.")
        self.caption("Figure", caption)
        picture = io.BytesIO(base64.b64decode(image.attrib["src"].removeprefix(_PNG)))
        shape = styled(self.document.add_paragraph(), "Picture").add_run().add_picture(picture)
        scale = min(1, sheet.text_width(self.document) / shape.width, _TALLEST / shape.height)
        shape.width, shape.height = Emu(int(scale * shape.width)), Emu(int(scale * shape.height))
        shape._inline.docPr.set("descr", image.get("alt", ""))


def _style(element: Element, parent: Element) -> str:
    if "lead" in classes(element):
        return f"lead-{tone_of(parent)}"
    named = (style for name, style in _BY_CLASS.items() if name in classes(element))
    return _BY_TAG.get(element.tag) or next(named, "Normal")
