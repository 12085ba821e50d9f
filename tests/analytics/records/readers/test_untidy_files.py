"""Whole files as laboratories, utilities, loggers and researchers write them."""

import re

import pytest

from tests.reading import INPUTS, Read, workbook

FILES = (INPUTS / "untidy-files.txt").read_text(encoding="utf-8").split("\n=== ")[1:]


def as_saved(head, lines):
    name, *encoding = head.split()
    if not name.endswith(".xlsx"):
        return "\r\n".join([*lines, ""]).encode(*encoding)
    rows = [line.split("|") for line in lines]
    return workbook(Sheet=[[as_cell(text) for text in row] for row in rows])


def as_cell(text):
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text or None


def pairs(text):
    return dict(pair.split("=") for pair in text.split())


def agrees(value, text):
    if isinstance(value, int | float):
        return text != "None" and value == pytest.approx(float(text))
    return str(value) == re.sub(r"T(\d\d:\d\d)", r" \1:00", text.replace("_", " "))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.split()[0])
def test_an_untidy_file_is_read_rightly(file):
    head, *lines = file.splitlines()
    content = as_saved(head, [line for line in lines if not line.startswith("--> ")])
    told = [line.split(" ", 2)[1:] for line in lines if line.startswith("--> ")]
    answers, asked = (pairs(dict(told).get(kind, "")) for kind in ("with", "asks"))
    if asked:
        assert Read(content, answers).questions == list(asked)
    read = Read(content, answers | asked)
    truths = [(table, *text.split(":", 1)) for table, text in told if table not in ("with", "asks")]
    assert truths
    for table, count, text in truths:
        rows, expected = read.rows(table), pairs(text)
        assert len(rows) == int(count)
        assert all(expected.pop(name) == "None" for name in set(expected) - set(rows))
        found = read.values(" ".join([*expected, *expected]), table)
        assert any(all(map(agrees, row, expected.values())) for row in found), found
