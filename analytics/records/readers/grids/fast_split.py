"""Split regular delimited lines with numpy, without making a Python string of each cell."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analytics.records.readers.cells import TEXT, Array, Cells, Piece

_LONGEST_CELL = 96
_NEWLINE, _RETURN, _QUOTE = b'\n\r"'


def split_regular(lines: list[str], separator: str) -> Piece | None:
    """None unless all lines have the same number of short cells, with quotes only around them."""
    if not separator.isascii():
        return None
    content = np.frombuffer("".join(lines).encode() + bytes(_LONGEST_CELL), np.uint8)
    ends = np.flatnonzero((content == ord(separator)) | (content == _NEWLINE))
    width = lines[0].count(separator) + 1
    if width < 2 or len(ends) != width * len(lines):
        return None
    if (content[ends[width - 1 :: width]] != _NEWLINE).any():
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    ends[width - 1 :: width] -= content[ends[width - 1 :: width] - 1] == _RETURN
    if quotes := np.count_nonzero(content == _QUOTE):
        quoted = (content[starts] == _QUOTE) & (content[ends - 1] == _QUOTE) & (ends - starts > 1)
        if quotes != 2 * quoted.sum():
            return None
        starts += quoted
        ends -= quoted
    lengths = ends - starts
    if lengths.max() > _LONGEST_CELL:
        return None
    columns = [_column(content, starts[at::width], lengths[at::width]) for at in range(width)]
    return Piece(columns, np.full(len(lines), width, np.int32))


def _column(content: Array, starts: Array, lengths: Array) -> Cells:
    """Cells are padded to whole 8-byte words, which are told apart as integers."""
    size = max(8, -(-int(lengths.max()) // 8) * 8)
    cells = sliding_window_view(content, size)[starts]
    cells[np.arange(size) >= lengths[:, None]] = 0
    first, *others = cells.view(np.uint64).T
    codes = pd.factorize(first)[0]
    for word in others:
        codes = pd.factorize(codes * len(cells) + pd.factorize(word)[0])[0]
    examples = np.empty(codes.max() + 1, np.intp)
    examples[codes] = np.arange(len(codes))
    texts = np.strings.strip(cells[examples].view(f"S{size}").ravel().astype(TEXT))
    return Cells(codes.astype(np.int32), texts, np.zeros(len(texts), bool))
