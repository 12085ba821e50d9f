"""Read one block of a sheet into a part: its table, its mapping, its rows."""

import hashlib
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.delivery import Batch
from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.faults import check_numbering
from analytics.records.readers.meaning.lacking import (
    add_answered_date,
    ask_for_identity,
    first_refusal,
    problem_with,
    unknown_table,
)
from analytics.records.readers.meaning.oil import complete_oil, zero_placeholders
from analytics.records.readers.meaning.power import with_load
from analytics.records.readers.meaning.register import assign_register, nameplates, register_rows
from analytics.records.readers.meaning.remarks import attach_bounds
from analytics.records.readers.meaning.rows import Setting, build_rows
from analytics.records.readers.meaning.testers.layout import is_as_stored, layout_of
from analytics.records.readers.meaning.testers.reading import read_tests
from analytics.records.readers.meaning.which_column import (
    assign,
    identity_fields,
    note_unread_numbers,
)
from analytics.records.readers.meaning.which_table import (
    detect_table,
    is_rank_column,
    is_testers_sheet,
)
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.words import (
    fold,
    listed,
    split_humps,
    squash,
    stem,
    tokens,
    word_set,
)
from analytics.records.readers.part import Block, Field, Part, Use, answers_within
from analytics.records.readers.tables.row_per_test import column_of_tests, gather
from analytics.records.tables import PACKED, TABLES

Recall = Callable[[str], Mapping[str, str]]
"""From the signature of a set of headers to the answers remembered for it."""

_YEAR = re.compile(r"(19|20)\d\d")
_OF_SAMPLING = listed("words", "filler") | listed("words", "joining") | listed("padding", "date")
_DATE_PARTS = (
    word_set("year, jahr, année, año, ano, anno, tahun, год, 年"),
    word_set("month, monat, mois, mes, mese, bulan, месяц, 月"),
    word_set("day, tag, jour, día, giorno, hari, день, 日"),
)


def exported_columns(table: str) -> tuple[str, ...]:
    """Bounds such as <5 are written into their own cells, so they need no column."""
    return tuple(name for name in TABLES[table].names if name not in PACKED)


def _is_export_of(table: str, headers: tuple[str, ...]) -> bool:
    """Every format's export starts with the columns of the first."""
    first = tuple(name for name in exported_columns(table) if TABLES[table][name].since == 1)
    return headers[: len(first)] == first


def read_block(block: Block, part: Part, setting: Setting, recall: Recall) -> None:
    headers = tuple(field.name for field in block.fields if not field.target)
    exported = [table for table in TABLES if _is_export_of(table, headers)]
    exported = [table for table in exported if is_as_stored(table, block.fields)]
    part.is_export = bool(exported)
    if exported and any(f.name == "data" and "simulated" in f.cells.sample() for f in block.fields):
        part.warn("Rows marked as simulated in the column “data” will count as your own.")
    words = "|".join(sorted({header.casefold() for header in headers}))
    part.signature = hashlib.sha256((part.signature + words).encode()).hexdigest()[:24]
    part.answers |= answers_within(part.answers, part.signature)
    if remembered := recall(part.signature):
        part.answers = {**remembered, **part.answers}
        if remembered.keys() - {"usual_source", "names"}:
            part.facts["remembered"] = "yes"
    part.skipped += block.summaries
    for cause, lines in block.misshapen.items():
        part.refuse_lines(lines, "", "", cause)
        part.refused_rows += len(lines)
    if not exported and _read_as_tests(block, part, setting):
        return
    if len(block.lines) and not exported and (tests := column_of_tests(block)):
        block = gather(block, tests, part, identity_fields)
    attach_bounds(block)
    _join_date_parts(block)
    _respell_answers(block, part)
    part.facts["shape"] = block.shape
    table = exported[0] if exported and "table" not in part.answers else None
    part.table = table or detect_table(block.fields, part, setting.titles) or ""
    if not part.table or any(question.key == "table" for question in part.questions):
        part.uses = {
            f.header: Use(f.header, "".join(f.cells.sample()[:1])[:24]) for f in block.fields
        }
        if not part.table:
            part.problem = part.problem or unknown_table(block)
        return
    if part.table == "aspects":
        block = _one_row_an_aspect(block)
    whole = block
    if part.table == "loading":
        block = with_load(block, part, setting.separator)
    add_answered_date(block, part)
    if part.table == "transformers":
        groups = assign_register(block.fields, part, bool(setting.separator))
    else:
        groups = assign(block.fields, part)
        note_unread_numbers(block.fields, part)
    for field in (field for field in whole.fields if field.header not in part.uses):
        part.uses[field.header] = Use(
            field.header, field.cells[0][:24], remark="goes into the load"
        )
    if setting.for_store:
        ask_for_identity(block, groups, part, named=bool(setting.fallback_name))
    part.problem = problem_with(block, groups, part, setting.for_store)
    if not part.problem:
        _deliver(build_rows(block, groups, part, setting), part, setting)


def _read_as_tests(block: Block, part: Part, setting: Setting) -> bool:
    """Before all else, since "H2" is a gas too, and "power factor" an oil test."""
    _respell_answers(block, part)
    layout = layout_of(block.fields, part, setting.titles)
    if not is_testers_sheet(layout, block.fields, part):
        return False
    _join_date_parts(block)
    part.facts["shape"] = "a column a result" if len(layout.results) > 1 else "a row a result"
    read_tests(block, layout, part, setting)
    return True


def _one_row_an_aspect(block: Block) -> Block:
    """A ranking with a column for each aspect."""
    if any(
        (m := match_header(f.name, "aspects")) and m.column.name == "aspect" for f in block.fields
    ):
        return block
    ranks = [field for field in block.fields if is_rank_column(field)]
    if not ranks:
        return block
    rows = np.tile(np.arange(len(block.lines)), len(ranks))
    lines = block.lines[rows]
    others = [f for f in block.fields if all(f is not rank for rank in ranks)]
    aspects = Cells.of([f.header for f in ranks]).take(np.arange(len(rows)) // len(block.lines))
    values = Cells.of(
        np.concatenate([f.cells.texts[f.cells.codes] for f in ranks]),
        np.concatenate([f.cells.native[f.cells.codes] for f in ranks]),
    )
    fields = [replace(field, cells=field.cells.take(rows), lines=lines) for field in others]
    fields += [
        Field("The headers", "aspect", aspects, lines),
        Field("Their cells", "rank", values, lines),
    ]
    return replace(block, fields=fields, lines=lines, shape="a column an aspect")


def _respell_answers(block: Block, part: Part) -> None:
    """An answer about "Furan" also holds for "FURAN"."""
    headers = {field.header.casefold(): field.header for field in block.fields}
    exact = {field.header for field in block.fields}
    respelt = {}
    for key, value in part.answers.items():
        kind, _, header = key.partition(":")
        if kind in ("column", "unit") and header not in exact:
            key = f"{kind}:{headers.get(header.casefold(), header)}"
        respelt[key] = value
    part.answers = respelt


def _join_date_parts(block: Block) -> None:
    """Year and month, and perhaps the day, in columns of their own."""
    dates = [
        field
        for field in block.fields
        if (match := match_header(field.name, "oil")) and match.sure and match.column.kind == "date"
    ]
    years = [field for field in dates if field.cells.share(_YEAR.fullmatch) == 1]
    padding = _OF_SAMPLING.union(*(map(stem, _words(field)) for field in years))
    year, month, day = (
        next((f for f in block.fields if _is_named(f, words, padding)), None)
        for words in _DATE_PARTS
    )
    year = next(iter(years), year)
    if not (year and month) or any(all(f is not p for p in (year, month, day)) for f in dates):
        return
    parts = [year, month, *filter(None, [day])]
    if day:
        texts = year.cells.map(str) + "-" + month.cells.map(str) + "-" + day.cells.map(str)
    else:
        texts = month.cells.map(lambda text: text.zfill(2)) + "/" + year.cells.map(str)
    header = f"{', '.join(field.header for field in parts[:-1])} and {parts[-1].header}"
    block.fields = [field for field in block.fields if all(field is not p for p in parts)]
    block.fields.append(Field(header, "date", Cells.of(texts), block.lines))


def _is_named(field: Field, words: Collection[str], padding: Collection[str]) -> bool:
    """Also with padding, as "Sample month" or "Mes de muestreo"."""
    own = [word for word in _words(field) if stem(word) not in padding]
    return squash(field.name) in words or "".join(own) in words


def _words(field: Field) -> list[str]:
    return tokens(fold(split_humps(field.name)))


def _deliver(rows: pd.DataFrame, part: Part, setting: Setting) -> None:
    if not len(rows) and any(question.key.startswith("rating") for question in part.questions):
        return
    if not len(rows):
        part.problem = first_refusal(part) or "none of its rows holds a value."
        return
    if "rating" in part.facts and rows["transformer"].nunique() > 1:
        raise UserError("one rating cannot serve several transformers. Give per unit or percent.")
    undated = part.table == "oil" and "date" not in rows
    if (undated or part.table == "fault_cases") and not part.is_export:
        rows = zero_placeholders(rows, part)
    if part.table == "fault_cases":
        check_numbering(rows, part)
    if part.table == "oil":
        rows = complete_oil(rows, part)
    if part.table == "transformers":
        rows = register_rows(rows, part)
    names = [name for name in TABLES[part.table].names if name in rows]
    if not setting.for_store and TABLES[part.table].per_transformer:
        names += [n for n in TABLES["transformers"].names if n in rows and n not in names]
    part.batches = [Batch(part.table, rows[names].reset_index(drop=True))]
    if setting.for_store and TABLES[part.table].per_transformer and part.table != "transformers":
        part.batches += nameplates(rows, part)
