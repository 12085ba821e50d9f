"""Tells a network file from any other, and reads it."""

import codecs
import json
import re
from collections.abc import Mapping
from pathlib import PurePath

from analytics.errors import UserError
from analytics.records.networks.checks import complete_network
from analytics.records.networks.foreign import refuse_foreign_network
from analytics.records.networks.matpower import (
    is_matpower_text,
    read_matpower_binary,
    read_matpower_text,
)
from analytics.records.networks.schema import Body
from analytics.records.networks.workbook import read_workbook

_HEAD = 65_536
_LARGEST = 30_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BUSES_KEY = re.compile(r'"buses"\s*:', re.IGNORECASE)


def read_network(name: str, data: bytes, answers: Mapping[str, str] | None = None) -> Body | None:
    """The complete network in a JSON file, workbook or MATPOWER case; None for any other file.

    The answer "fault_level" gives the MVA of the grid behind a MATPOWER case's reference bus.
    """
    try:
        refuse_foreign_network(data)
        tables = None if len(data) > _LARGEST else _tables(name, data, answers or {})
        return None if tables is None else complete_network(tables)
    except UserError as error:
        raise UserError(f"{name}: {error}") from None


def _tables(name: str, data: bytes, answers: Mapping[str, str]) -> Body | None:
    if data.startswith(_WORKBOOKS):
        return read_workbook(data)
    if data.startswith(b"MATLAB 5"):
        return read_matpower_binary(data, _fault_mva(answers))
    head = _decode(data[:_HEAD])
    if head.lstrip().startswith("{"):
        return _json(_decode(data))
    if PurePath(name).suffix.lower() == ".m" or is_matpower_text(head):
        return read_matpower_text(_decode(data), _fault_mva(answers))
    return None


def _fault_mva(answers: Mapping[str, str]) -> float | None:
    if not (text := answers.get("fault_level", "").strip()):
        return None
    number = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:MVA)?", text, re.IGNORECASE)
    if number is None or not float(number[1]):
        raise UserError(f"“{text}” is no fault level in MVA, such as 2500.")
    return float(number[1])


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _json(text: str) -> Body | None:
    if not _BUSES_KEY.search(text):
        return None
    try:
        tables: Body = json.loads(text)
    except json.JSONDecodeError as error:
        raise UserError(f"Not valid JSON at line {error.lineno}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise UserError("Its JSON is nested too deeply or holds an endless number.") from None
    return tables if any(key.lower() == "buses" for key in tables) else None
