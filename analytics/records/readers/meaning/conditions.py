"""How a test was made, as far as its header says: the breakdown method, the oil's temperature."""

import re

import numpy as np

from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.source import Source
from analytics.records.readers.notation.choices import breakdown_method
from analytics.records.readers.notation.headers import temperature_in
from analytics.records.readers.notation.words import squash
from analytics.records.tables import NOT_STATED

# Our own header, and the American test, which is made at 25 °C unless it says otherwise.
_AT_25 = re.compile(r"^dissipation$|^pf|power|pwr|924")


class Conditions:
    """What the headers add to the rows of one table."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.implied: dict[str, Array] = {}
        self.remarks = np.full(count, "", dtype=object)

    def note(self, source: Source, rows: Array) -> None:
        """These rows took their value from this source."""
        name, header = source.column.name, source.field.name
        if name == "bdv" and (method := breakdown_method(header)):
            self._imply("bdv_method", method, rows)
        elif name == "dissipation" and not (
            temperature_in(header) or _AT_25.search(squash(header))
        ):
            self._imply("dissipation_basis", NOT_STATED, rows)

    def _imply(self, column: str, value: str, rows: Array) -> None:
        self.implied.setdefault(column, np.full(self.count, "", dtype=object))[rows] = value

    def keep_second(self, first: Source, second: Source, kv: Array) -> bool:
        """A sample holds one breakdown voltage. One by another method goes into its remarks."""
        method = breakdown_method(second.field.name)
        rows = np.flatnonzero(~np.isnan(kv))
        if first.column.name != "bdv" or method == breakdown_method(first.field.name):
            return False
        for row in rows.tolist():
            words = f"Also {kv[row]:g} kV by {method or second.field.name}"
            self.remarks[row] = _joined(self.remarks[row], words)
        return bool(len(rows))

    def add_to(self, values: dict[str, Array]) -> None:
        """A column of the file's own comes before what a header implies."""
        for column, implied in self.implied.items():
            stated = values.get(column, implied)
            values[column] = np.where(stated == "", implied, stated)
        if len(rows := np.flatnonzero(self.remarks != "")):
            own = values.setdefault("sample_remarks", np.full(self.count, "", dtype=object))
            own[rows] = [_joined(own[row], self.remarks[row]) for row in rows]


def _joined(first: str, second: str) -> str:
    return f"{first}; {second}" if first else second
