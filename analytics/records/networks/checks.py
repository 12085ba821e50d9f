"""Turns the tables that a file gave into a complete network, or names what is wrong in them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from analytics.errors import UserError
from analytics.records.networks.schema import ASSUMED_AS, PARTS, Body, Field, Part, part_for

MOST_BUSES = 3000
_RATED_VOLTAGE_TOLERANCE = 0.2
_VECTOR_GROUP = re.compile(r"(yn|y|d|zn|z)(yn|y|d|zn|z|a)(\d{1,2})", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")

Row = dict[str, Any]


def complete_network(tables: Mapping[str, Any]) -> Body:
    """Checks every row and fills what may be left out; "assumed" lists what was filled.

    Completing a complete network changes nothing.
    """
    given = {part.name: rows for key, rows in tables.items() if (part := part_for(key))}
    earlier = tables.get("assumed")
    assumed = [str(note) for note in earlier] if isinstance(earlier, list) else []
    body: Body = {part.name: _rows(part, given.get(part.name), assumed) for part in PARTS}
    _check_size(body)
    kv = {bus["name"]: bus["kv"] for bus in body["buses"]}
    for line in body["lines"]:
        _check_line(line, kv)
    for transformer in body["transformers"]:
        _check_transformer(transformer, kv)
    for noun, table in (("Generator", "generators"), ("Grid infeed", "grids")):
        for source in body[table]:
            label = f"{noun} {source['name']}"
            bus_kv = _bus_kv(label, source["bus"], kv)
            _check_rated_voltage(label, source.get("kv", bus_kv), source["bus"], bus_kv)
    assumed += _check_supply(body)
    return body | {"assumed": list(dict.fromkeys(assumed))}


def some_names(names: Iterable[str], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more


def _rows(part: Part, given: Any, assumed: list[str]) -> list[Row]:
    if given is None:
        return []
    if not isinstance(given, list) or not all(isinstance(row, dict) for row in given):
        raise UserError(f'"{part.name}" must be a list with one object for each {part.noun}.')
    fields = {key: part.field_for(key) for key in {key for row in given for key in row}}
    filled: dict[Field, list[str]] = defaultdict(list)
    rows = [_row(part, number, row, fields, filled) for number, row in enumerate(given, 1)]
    if twice := [name for name, n in Counter(row["name"] for row in rows).items() if n > 1]:
        raise UserError(f"More than one {part.noun} is named {twice[0]}.")
    for field, names in filled.items():
        value = f"{field.default} × {field.times}" if field.times else field.default
        who = f"every {part.noun}" if len(names) == len(rows) > 1 else some_names(names)
        assumed.append(f"Assumed {ASSUMED_AS[field.name]}: {field.name} = {value} for {who}.")
    if unknown := sorted(str(key) for key, field in fields.items() if field is None):
        assumed.append(f"Not used in {part.name}: {some_names(unknown)}.")
    return rows


def _row(
    part: Part,
    number: int,
    given: Row,
    fields: Mapping[str, Field | None],
    filled: dict[Field, list[str]],
) -> Row:
    cells = {
        field.name: value
        for key, value in given.items()
        if (field := fields[key]) and value is not None and str(value).strip()
    }
    if "name" not in cells:
        raise UserError(f"{part.noun.capitalize()} number {number} has no name.")
    name = _text(cells["name"])
    label = f"{part.noun.capitalize()} {name}"
    row: Row = {}
    for field in part.fields:
        if field.name in cells:
            row[field.name] = _value(label, field, cells[field.name])
        elif field.default is not None:
            default = field.default
            row[field.name] = round(row[field.times] * default, 9) if field.times else default
            filled[field].append(name)
        elif not field.optional:
            raise UserError(f"{label} has no {field.name} ({field.meaning}).")
    return row


def _text(value: Any) -> str:
    # A spreadsheet hands the bus 101 over as 101.0.
    whole = isinstance(value, float) and value.is_integer()
    return " ".join(str(int(value) if whole else value).split())


def _value(label: str, field: Field, value: Any) -> str | float:
    if field.limits is None:
        return _text(value)
    text = str(value).strip()
    if _THOUSANDS.fullmatch(text):
        raise UserError(f"{label}: the comma in {field.name} '{text}' can be read in two ways.")
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        raise UserError(f"{label}: {field.name} is '{text[:40]}', which is no number.") from None
    low, high = field.limits
    if not low <= number <= high:
        raise UserError(f"{label}: {field.name} is {number:g}, outside {low:g} to {high:g}.")
    return number


def _check_size(body: Body) -> None:
    for table, why in (
        ("buses", ""),
        ("lines", " Faults are placed on lines, so it needs at least one."),
        ("transformers", ""),
    ):
        if not body[table]:
            raise UserError(f"The network has no {table}.{why}")
    if len(body["buses"]) > MOST_BUSES:
        raise UserError(
            f"The network has {len(body['buses']):,} buses and the limit is {MOST_BUSES:,}. "
            "Replace its distant parts by grid infeeds."
        )


def _bus_kv(label: str, bus: str, kv: Mapping[str, float]) -> float:
    if bus not in kv:
        raise UserError(f"{label} names the unknown bus {bus}.")
    return kv[bus]


def _ends_kv(label: str, start: str, end: str, kv: Mapping[str, float]) -> tuple[float, float]:
    ends = _bus_kv(label, start, kv), _bus_kv(label, end, kv)
    if start == end:
        raise UserError(f"{label} has both ends on bus {start}.")
    return ends


def _check_line(line: Row, kv: Mapping[str, float]) -> None:
    label = f"Line {line['name']}"
    start, end = _ends_kv(label, line["from"], line["to"], kv)
    if start != end:
        raise UserError(
            f"{label} joins buses of different voltage: {line['from']} at {start:g} kV and "
            f"{line['to']} at {end:g} kV."
        )


def _check_rated_voltage(label: str, rated: float, bus: str, bus_kv: float) -> None:
    if abs(rated / bus_kv - 1) > _RATED_VOLTAGE_TOLERANCE:
        raise UserError(
            f"{label} has a rated voltage of {rated:g} kV, but its bus {bus} is at {bus_kv:g} kV."
        )


def _check_transformer(row: Row, kv: Mapping[str, float]) -> None:
    label = f"Transformer {row['name']}"
    high, low = _ends_kv(label, row["hv"], row["lv"], kv)
    for side, bus_kv in (("hv", high), ("lv", low)):
        _check_rated_voltage(label, row.setdefault(f"{side}_kv", bus_kv), row[side], bus_kv)
    if high < low:
        raise UserError(f"{label}: its hv bus is at {high:g} kV, below its lv bus at {low:g} kV.")
    if row["ukr_percent"] >= row["uk_percent"]:
        raise UserError(f"{label}: ukr_percent must be less than uk_percent.")
    row["vector_group"] = _vector_group(label, row["vector_group"])


def _vector_group(label: str, text: str) -> str:
    match = _VECTOR_GROUP.fullmatch(re.sub(r"[\s-]", "", text))
    if match is None or int(match[3]) > 12:
        raise UserError(
            f"{label}: '{text}' is not a two-winding vector group such as YNd1, Dyn5 or YNyn0."
        )
    high, low, clock = match[1].upper(), match[2].lower(), int(match[3]) % 12
    # Seen from its terminals, an autotransformer is two stars with one neutral.
    low = high.lower() if low == "a" else low
    if (high[0] == "Y") ^ (low[0] == "y") != clock % 2:
        raise UserError(f"{label}: windings {high} and {low} cannot have the clock number {clock}.")
    return f"{high}{low}{clock}"


def _check_supply(body: Body) -> list[str]:
    """Refuses a network that nothing feeds; notes the parts of one that stay dead."""
    fed = {source["bus"] for source in body["generators"] + body["grids"]}
    if not fed:
        raise UserError("The network has no source. Add a generator or a grid infeed.")
    neighbours = defaultdict(list)
    for table, ends in (("lines", ("from", "to")), ("transformers", ("hv", "lv"))):
        for row in body[table]:
            neighbours[row[ends[0]]].append(row[ends[1]])
            neighbours[row[ends[1]]].append(row[ends[0]])
    front = set(fed)
    while front := {other for bus in front for other in neighbours[bus]} - fed:
        fed |= front
    if dead := [row["name"] for row in body["transformers"] if row["hv"] not in fed]:
        raise UserError(
            f"No source reaches transformer {some_names(dead)}. Connect it, or leave it out."
        )
    dead = [bus["name"] for bus in body["buses"] if bus["name"] not in fed]
    return [f"No source reaches bus {some_names(dead)}; faults there draw nothing."] if dead else []
