"""Tables in HTML or Excel 2003 XML, which asset systems export under the name `.xls`."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from analytics.records.readers import limits
from analytics.records.readers.cells import NUMBER_MARK

_START = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body|style)\b", re.IGNORECASE)
_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")


def is_markup(head: str) -> bool:
    return bool(_START.match(head))


def markup_rows(lines: Iterable[str]) -> Iterator[list[str]]:
    parser = _Rows()
    for line in lines:
        parser.feed(line)
        yield from parser.done
        parser.done.clear()


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.done: list[list[str]] = []
        self._row: list[str] = []
        self._open: int | None = None
        self._covered: dict[int, int] = {}  # column -> rows that a cell above still spans

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if tag in _ROWS:
            self._end_row()
        elif tag in _CELLS:
            self._start_cell(given)
        elif tag == "br":
            self.handle_data(" ")
        elif given.get("ss:type") == "Number":
            self.handle_data(NUMBER_MARK)

    def handle_endtag(self, tag: str) -> None:
        if tag in _CELLS:
            self._open = None
        elif tag in _ROWS or tag == "table":
            self._end_row()

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._row[self._open] += data

    def _start_cell(self, given: dict[str, str | None]) -> None:
        def count(name: str, default: int) -> int:
            text = given.get(name) or ""
            return min(int(text), limits.MAX_COLUMNS) if text.isdecimal() else default

        while len(self._row) in self._covered or len(self._row) < count("ss:index", 1) - 1:
            self._row.append("")
        self._open = len(self._row)
        self._row += [""] * max(1, count("colspan", 1) + count("ss:mergeacross", 0))
        if (rows := count("rowspan", 1)) > 1:
            self._covered.update(dict.fromkeys(range(self._open, len(self._row)), rows))

    def _end_row(self) -> None:
        if self._row:
            self.done.append([cell.strip() for cell in self._row])
            self._covered = {at: rows - 1 for at, rows in self._covered.items() if rows > 1}
        self._row, self._open = [], None
