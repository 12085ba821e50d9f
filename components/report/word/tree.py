"""A browser's own, well-formed HTML as a tree, without what XML forbids."""

import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

_EMPTY = {"br", "img", "meta", "link", "hr", "col"}
_BREAKS = re.compile("[\x0b\x0c\x1c-\x1f\x85]")
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def parsed(page: str) -> Element:
    reader = _Reader()
    reader.feed(page)
    reader.close()
    return reader.tree.close()


def classes(element: Element) -> list[str]:
    return element.get("class", "").split()


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _allowed(text: str) -> str:
    return _FORBIDDEN.sub("", _BREAKS.sub(" ", text))


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tree.start(tag, {name: _allowed(value or "") for name, value in attrs})
        if tag in _EMPTY:
            self.tree.end(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _EMPTY:
            self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        if self.cdata_elem is None:
            self.tree.data(_allowed(data))
