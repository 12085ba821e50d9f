"""HTML text as Word's runs. All of it goes in as characters, never as markup or a field."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from docx.text.paragraph import Paragraph

from components.report.word.sheet import TONES
from components.report.word.tree import classes

_SPACES = re.compile(r"[ \t\r\n]+")


@dataclass(frozen=True)
class _Look:
    bold: bool = False
    style: str | None = None
    as_typed: bool = False


def styled(paragraph: Paragraph, style: str) -> Paragraph:
    # By its id: python-docx searches all styles for a name, which is slow over a long table.
    paragraph._p.style = style
    return paragraph


def write(paragraph: Paragraph, element: Element) -> None:
    """An element's text, with white space folded as a browser folds it."""
    as_typed = "user-note" in classes(element)
    last, held = "\n", ""
    for text, look in _pieces(element, _Look(as_typed=as_typed)):
        if text == "\n" and not look.as_typed:
            held = "" if last == "\n" else "\n"
            continue
        if not look.as_typed and text.startswith(" "):
            held = held or " " * (last != "\n")
        core = text if look.as_typed else text.strip(" ")
        if not core:
            continue
        if held:
            paragraph.add_run(held)
        run = paragraph.add_run(core.replace(" ", "\xa0") if look.style in TONES else core)
        if look.bold:
            run.bold = True
        if look.style:
            run.element.style = look.style
        last, held = core[-1], " " * (not look.as_typed and text.endswith(" "))


def tone_of(element: Element) -> str | None:
    return next((name for name in classes(element) if name in TONES), None)


def _pieces(element: Element, look: _Look) -> Iterator[tuple[str, _Look]]:
    def folded(text: str | None) -> str:
        return (text or "") if look.as_typed else _SPACES.sub(" ", text or "")

    yield folded(element.text), look
    for child in element:
        style = tone_of(child) or ("Aside" if "note" in classes(child) else look.style)
        bold = look.bold or child.tag == "b"
        if child.tag in ("br", "div"):
            yield "\n", _Look()
        yield from _pieces(child, replace(look, bold=bold, style=style))
        if child.tag == "div":
            yield "\n", _Look()
        yield folded(child.tail), look
