"""Records in JSON, as databases and web services export them: a list, or one on each line."""

import json
import re
from collections import Counter
from collections.abc import Iterator

from analytics.errors import UserError
from analytics.records.readers.cells import NUMBER_MARK, Sheet, build_sheet, pack_rows
from analytics.records.readers.grids.encoding import STRAY_BYTES, find_encoding
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.tables import GASES, OIL_TESTS

_Path = tuple[str, ...]
_Record = dict[_Path, str]

_PREFACE = r"(?:\s*(?://|#|```)[^\n]*\n)*"  # comments, or the fence of a pasted code block
_START = re.compile(_PREFACE + r'\s*(\[\s*)*(\{\s*"[^"\n]*"\s*:|\[\s*\[\s*"|\[\s*\]\s*$)')
# Strings are matched too, so that nothing inside one is changed.
_LOOSE = re.compile(r'("(?:[^"\\]|\\.)*+")|\b(NULL|Null|None|nan|undefined)\b|,(?=\s*[\]}])')
_BETWEEN = re.compile(r"[\s,]*")


def is_json(data: bytes) -> bool:
    head = data[:2000].translate(None, b"\0\xef\xbb\xbf\xff\xfe")  # whatever its encoding
    return bool(_START.match(head.decode("latin-1")))


def read_json(data: bytes, answer: str | None) -> list[Sheet]:
    """A sheet for each list of records. `answer` is the encoding, where the user named one."""
    text = data.decode(find_encoding(data, answer), STRAY_BYTES).lstrip("\ufeff")
    text = re.sub(f"^{_PREFACE}", lambda lines: "\n" * lines[0].count("\n"), text).rstrip("`\r\n")
    try:
        documents = list(_documents(_LOOSE.sub(lambda m: m[1] or ("null" if m[2] else ""), text)))
        tables = _tables(documents[0] if len(documents) == 1 else documents)
        return [_sheet(name, list(_records(_listed(value), ()))) for name, value in tables.items()]
    except json.JSONDecodeError as error:
        raise UserError(
            f"it is JSON, but broken or cut off at line {error.lineno:,}, column {error.colno:,}. "
            "Export it again, or as CSV."
        ) from None
    except RecursionError:
        raise UserError("its JSON is nested too deeply to be a table. Export it as CSV.") from None


def _documents(text: str) -> Iterator[object]:
    decoder = json.JSONDecoder(
        parse_float=NUMBER_MARK.__add__,
        parse_int=NUMBER_MARK.__add__,
        parse_constant=lambda name: "" if name == "NaN" else name,
        strict=False,
    )
    end = 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        document, end = decoder.raw_decode(text, gap.end())
        yield document


def _tables(document: object) -> dict[str, object]:
    """Several lists side by side are several tables, such as one for each transformer."""
    if isinstance(document, dict) and "columns" not in document:
        lists = {name: value for name, value in document.items() if _holds_records(value)}
        if len(lists) > 1:
            return lists
    return {"": document}


def _holds_records(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _listed(value: object) -> object:
    """A table that is written as a header and rows, or column by column, as a list of records."""
    if isinstance(value, dict) and isinstance(value.get("columns"), list):
        value = [value["columns"], *(value.get("data") or value.get("rows") or [])]
    if isinstance(value, list) and value and all(isinstance(row, list) for row in value):
        if any(len(row) != len(value[0]) for row in value):
            raise UserError("its rows are not all as long as the first. Export it as CSV.")
        return [dict(zip(map(str, value[0]), row, strict=True)) for row in value[1:]]
    if isinstance(value, dict) and len(value) > 1:
        columns = {k: dict(enumerate(v)) if isinstance(v, list) else v for k, v in value.items()}
        first = next(iter(columns.values()))
        if all(isinstance(c, dict) and c.keys() == first.keys() for c in columns.values()):
            if all(str(key).isdecimal() for key in first):
                return [{name: cells[key] for name, cells in columns.items()} for key in first]
            if all(match_header(name, "oil") is None for name in columns):
                return list(columns.values())
    return value


def _records(value: object, path: _Path) -> Iterator[_Record]:
    """Flat records. Those of a nested list each carry the fields of the objects around it."""
    if isinstance(value, list) and _holds_records(value):
        for item in value:
            yield from _records(item, path)
    elif isinstance(value, dict):
        nested = [list(_records(inner, (*path, key))) for key, inner in value.items()]
        shared = {key: text for one in nested if len(one) == 1 for key, text in one[0].items()}
        several = [record for records in nested if len(records) > 1 for record in records]
        yield from (shared | record for record in several or [{}])
    elif isinstance(value, list):
        yield {path: " / ".join(str(item).lstrip(NUMBER_MARK) for item in value)}
    else:
        yield {path: "" if value is None else str(value)}


def _sheet(name: str, records: list[_Record]) -> Sheet:
    paths = [path for path in dict.fromkeys(path for record in records for path in record) if path]
    leaves = Counter(path[-1] for path in paths)
    header = [_header(path, alone=leaves[path[-1]] == 1) for path in paths]
    rows = ([record.get(path, "") for path in paths] for record in records)
    sheet = build_sheet(name, pack_rows([header, *rows] if paths else []), lambda: None)
    sheet.widths = None
    return sheet


def _header(path: _Path, *, alone: bool) -> str:
    """Add the key above only where it tells: `transformer.id`, `H2.value` and `limits.H2`."""
    joined = " ".join(path[-2:])
    own, together = match_header(path[-1], "oil"), match_header(joined, "oil")
    reading = bool(own and own.column.name in (*GASES, *OIL_TESTS))
    qualified = reading and len(path) > 1 and is_lookalike(path[-2])
    return joined if qualified or not alone or (together and together.sure) else path[-1]
