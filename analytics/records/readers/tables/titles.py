"""What the cells around a table say of all its rows: "Transformer: T1", "Sampled | 2024-03-05"."""

import re

from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import is_missing, squash, tokens, word_set

_TOLD_BY_TITLES = ("transformer", "date", "serial", "site", "manufacturer", "compartment")
_TOO_VAGUE = word_set("name, id, tag, nom, nombre, nome, type, data")
_NAME_IN_SENTENCE = re.compile(
    r"(?:\b(?:transform[ae]\w{1,3}|trafo|unit|asset)\s+(?:no\.?\s*|#)?|变压器)"
    r"(?!\d+\s?(?:kV|MVA|/)|(?:19|20)\d\d\b)((?:[A-Z]{1,5} )?[\w./-]*\d[\w./-]*)",
    re.IGNORECASE,
)
_PLAIN_SHEET_WORDS = word_set(
    """sheet, tabelle, feuil, feuille, hoja, planilha, plan, folha, blatt, table, data, daten,
    données, datos, dados, export, import, report, result, results, dga, oil, gas, gases, test,
    tests, sample, samples, lab, history, all, raw, query, summary, analysis, vibration, loading,
    load, events, monitor, readings, values, page, list, main, survey, surveys, and, quality,
    dissolved, of, copy, template, transformers, trend, log, 工, 作, 表, 数, 据"""
)


def title_facts(rows: list[list[str]]) -> dict[str, str]:
    """The best-labelled value for each column that a title can give."""
    found: dict[str, tuple[int, str]] = {}
    for row in rows:
        cells = [cell for cell in row if cell]
        for cell, following in zip(cells, [*cells[1:], ""], strict=False):
            if fact := _fact(cell, following):
                column, rank, value = fact
                if column not in found or rank <= found[column][0]:
                    found[column] = (rank, value)
    return {column: value for column, (_, value) in found.items()}


def _fact(cell: str, following: str) -> tuple[str, int, str] | None:
    label, _, value = cell.lstrip("# ").replace("：", ":").partition(":")
    value = value.strip() or ("" if following.endswith(":") else following)
    match = match_header(label.strip(), "oil")
    if match and match.sure and match.column.name in _TOLD_BY_TITLES:
        if squash(label) in _TOO_VAGUE or is_missing(value) or unit_named(value) == "ppm":
            return None
        if match.column.kind == "date" and not are_dates([value])[0]:
            return None
        return match.column.name, match.rank, value
    sentence = _NAME_IN_SENTENCE.search(cell)
    if sentence and not are_dates([sentence[1]])[0]:
        return "transformer", 1000, sentence[1].rstrip(".")
    return None


def names_a_transformer(sheet: str) -> bool:
    """False for "Sheet1", "DGA results", "2024" and the like."""
    words = [re.sub(r"(?<=[a-z])\d+$", "", squash(word)) for word in tokens(sheet)]
    telling = [word for word in words if word not in _PLAIN_SHEET_WORDS]
    if len(telling) < len(words):
        telling = [word for word in telling if not word.isdigit()]
    dated = re.fullmatch(r"(19|20)\d\d", sheet) or (not sheet.isdigit() and are_dates([sheet])[0])
    return bool(telling) and not dated
