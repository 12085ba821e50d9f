"""The quick splitter must agree with the csv module, whichever chunks it takes."""

import csv
import io
import random

import pytest

from analytics.records.readers.grids import delimited
from analytics.records.readers.grids.fast_split import split_regular

PLAIN = [
    "",
    "1",
    " 12.5 ",
    "Süd 1",
    "变压器",
    "2024-03-18 06:00:00",
    "2024-03-18 06:00:01",
    "12345678",
]
AWKWARD = ["a;b", 'say "x"', "two\nlines", "x" * 200]


@pytest.mark.parametrize("seed", range(8))
def test_long_files_split_as_the_csv_module_splits_them(seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(delimited, "_CHUNK_BYTES", 1000)
    rows = [
        rng.choices(
            PLAIN + AWKWARD if rng.random() < 0.03 else PLAIN, k=3 if rng.random() < 0.01 else 5
        )
        for _ in range(700)
    ]
    text = io.StringIO()
    quoting, ending = (csv.QUOTE_MINIMAL, csv.QUOTE_ALL)[seed % 2], ("\n", "\r\n")[seed // 2 % 2]
    csv.writer(text, delimiter=";", quoting=quoting, lineterminator=ending).writerows(rows)
    sheet = delimited.read_text(text.getvalue().encode(), None, lambda share: None)
    assert [sheet.row(at)[: len(row)] for at, row in enumerate(rows)] == [
        [cell.strip() for cell in row] for row in rows
    ]
    assert sheet.widths.tolist() == [len(row) for row in rows]


def test_only_regular_lines_take_the_quick_way():
    assert split_regular(['"a";1\r\n', "b;2\n"], ";").columns[0].sample() == ["a", "b"]
    assert split_regular(["a;1\n", '"b;c"\n'], ";") is None
    assert split_regular(["a;1\n", "b;2;3\n", "c\n"], ";") is None
