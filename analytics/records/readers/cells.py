"""A sheet of text cells, held by column so that each distinct text is parsed once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.errors import UserError
from analytics.records.readers import limits

Array = NDArray[Any]
TEXT = np.dtypes.StringDType()
_CHUNK_CELLS = 200_000

# Starts the text of a workbook's number cell while a sheet is built. No file holds it: it is a
# Unicode non-character.
NUMBER_MARK = "\ufdd0"


@dataclass(frozen=True)
class Cells:
    """A column. Row i holds `texts[codes[i]]`; a text may be listed more than once.

    `native` marks the texts that a workbook stored as numbers, whose point is beyond doubt.
    """

    codes: Array
    texts: Array
    native: Array

    @classmethod
    def of(cls, texts: Sequence[str] | Array, native: Array | None = None) -> "Cells":
        marks = np.zeros(len(texts), bool) if native is None else native
        return cls(np.arange(len(texts)), np.array(texts, dtype=TEXT), marks)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return str(self.texts[self.codes[row]])

    @property
    def filled(self) -> Array:
        return np.asarray(self.texts != "")[self.codes]

    def take(self, rows: Array) -> "Cells":
        """The given rows, keeping only the texts in use. Row -1 is an empty cell."""
        codes = np.where(rows < 0, len(self.texts), self.codes[rows])
        used = np.bincount(codes, minlength=len(self.texts) + 1) > 0
        renumbered = (np.cumsum(used, dtype=np.int32) - 1)[codes]
        texts, native = self.texts[used[:-1]], self.native[used[:-1]]
        if used[-1]:
            texts, native = np.append(texts, np.array([""], TEXT)), np.append(native, False)
        return Cells(renumbered, texts, native)

    def map(self, function: Callable[[str], Any], dtype: Any = object) -> Array:
        """`function` of every row, called once for each listed text."""
        return np.array([function(text) for text in self.texts.tolist()], dtype=dtype)[self.codes]

    def sample(self, count: int = 200) -> list[str]:
        """Some of the distinct texts, spread over the column, none empty."""
        step = max(1, len(self.texts) // count)
        return [text for text in dict.fromkeys(self.texts[::step].tolist()) if text]

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the distinct texts that pass a test; 0 for an empty column."""
        texts = self.sample()
        return sum(bool(test(text)) for text in texts) / max(1, len(texts))


@dataclass
class Sheet:
    """`widths` counts the fields of each line of a text file; a workbook has none."""

    name: str
    columns: list[Cells]
    widths: Array | None = None
    separator: str = ""
    ends_mid_line: bool = False
    facts: dict[str, str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    merged_down: set[tuple[int, int]] = field(default_factory=set)
    """The row and column of each cell that covers several rows."""
    warnings: list[str] = field(default_factory=list)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]


@dataclass(frozen=True)
class Piece:
    """Some consecutive rows of a sheet, and how many cells each had."""

    columns: list[Cells]
    widths: Array


def build_sheet(name: str, pieces: Iterable[Piece], tick: Callable[[], None]) -> Sheet:
    columns: list[list[Cells]] = []
    widths: list[Array] = [np.zeros(0, np.int32)]
    height = 0
    for piece in pieces:
        _check_size(height + len(piece.widths), max(len(columns), len(piece.columns)))
        columns += [[_blank(height)] for _ in range(len(piece.columns) - len(columns))]
        for column, cells in zip_longest(columns, piece.columns):
            column.append(cells or _blank(len(piece.widths)))
        widths.append(piece.widths)
        height += len(piece.widths)
        tick()
    joined = [join_cells(columns.pop(0)) for _ in range(len(columns))]
    return Sheet(name, joined, np.concatenate(widths))


def pack_rows(rows: Iterable[Sequence[str]]) -> Iterator[Piece]:
    """Rows of text as columns, a chunk at a time, so that few strings are alive at once."""
    remaining = iter(rows)
    size = 100
    while chunk := list(islice(remaining, size)):
        widths = np.fromiter(map(len, chunk), np.int32, len(chunk))
        _check_size(len(chunk), int(widths.max()))
        yield Piece([_pack(column) for column in zip_longest(*chunk, fillvalue="")], widths)
        size = _CHUNK_CELLS // max(10, int(widths.max()))


def _check_size(height: int, width: int) -> None:
    if width > limits.MAX_COLUMNS:
        raise UserError(
            f"it has {width:,} columns; the limit is {limits.MAX_COLUMNS:,}. Delete those that "
            "are not needed."
        )
    if height > limits.MAX_ROWS:
        raise UserError(f"it has more than {limits.MAX_ROWS:,} rows, the limit. Split the file.")
    if height * width > limits.MAX_TEXT_CELLS:
        raise UserError(f"it has more than {limits.MAX_TEXT_CELLS:,} cells. Split the file.")


def _blank(height: int) -> Cells:
    return Cells(np.zeros(height, np.int32), np.array([""], TEXT), np.zeros(1, bool))


def _pack(column: Sequence[str]) -> Cells:
    codes, distinct = pd.factorize(np.array(column, dtype=object))
    texts = distinct.astype(TEXT)
    native = np.strings.startswith(texts, NUMBER_MARK)
    if native.any():
        texts = np.strings.lstrip(texts, NUMBER_MARK)
    return Cells(codes.astype(np.int32), np.strings.strip(texts), native)


def join_cells(pieces: list[Cells]) -> Cells:
    starts = np.cumsum([0] + [len(piece.texts) for piece in pieces], dtype=np.int32)
    return Cells(
        np.concatenate([piece.codes + start for piece, start in zip(pieces, starts, strict=False)]),
        np.concatenate([piece.texts for piece in pieces]),
        np.concatenate([piece.native for piece in pieces]),
    )
