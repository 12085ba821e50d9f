"""Random tables, written in random dialects, read back the same; damaged ones never crash."""

import contextlib
import csv
import io
import random
from datetime import date, timedelta

from analytics.errors import UserError
from tests.reading import INPUTS, Read, workbook

HEADERS = {
    "transformer": ["Transformer", "equipnum", "Asset ID", "Transformateur"],
    "date": ["Date", "Sample date", "Datum", "Fecha de muestreo"],
    "h2": ["H2", "Hydrogen (ppm)", "Wasserstoff", "H2ppm"],
    "c2h6": ["C2H6", "Ethane", "Etano"],
    "c2h4": ["C2H4", "Ethylene", "Ethen"],
    "c2h2": ["C2H2", "Acetylene", "Ethin"],
    "co2": ["CO2", "Carbon dioxide", "Dioxyde de carbone"],
    "rms": ["RMS", "rms (mm/s)"],
    "rmsd": ["RMSD", "RMSD mm/s"],
    "mva": ["MVA", "Rated power (MVA)", "Nennleistung"],
    "kv": ["kV", "Rated voltage"],
}
TABLES = {
    "oil": ["date", "h2", "c2h6", "c2h4", "c2h2", "co2"],
    "vibration": ["date", "rms", "rmsd"],
    "transformers": ["mva", "kv"],
}
UNITS = ["007", "Süd 1", "T-12", "North, bay 2", 'The "old" one', "1E5", "A;B", "NA", "12.50"]
DATES = {
    "%Y-%m-%d": None,
    "%Y%m%d": None,
    "%d-%b-%Y": None,
    "%B %d, %Y": None,
    "%d.%m.%Y": "day",
    "%d/%m/%Y": "day",
    "%m/%d/%Y": "month",
    "%m/%d/%y": "month",
}


def random_table(rng):
    table = rng.choice(list(TABLES))
    count = rng.randint(2, len(UNITS))
    units = rng.sample(UNITS, count) if table == "transformers" else rng.choices(UNITS, k=count)
    days = rng.sample(range(7000), count)
    top = 1200 if table == "transformers" else 9000
    rows = []
    for unit, day in zip(units, days, strict=True):
        row = {
            name: round(rng.uniform(1, rng.choice([9, top])), rng.randint(0, 3))
            for name in TABLES[table]
        }
        if "date" in row:
            row["date"] = date(2004, 1, 1) + timedelta(day)
        if table == "oil" and rng.random() < 0.3:
            row[rng.choice(TABLES["oil"][1:])] = None
        rows.append({"transformer": unit, **row})
    return table, rows


def written(rng, table, rows):
    """The file, and true answers to whatever it may leave open."""
    point, thousands = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0")])
    form, separator = rng.choice(list(DATES)), rng.choice([*",;\t|", "xlsx"])
    if separator == ",":
        point, thousands = ".", rng.choice(["", ","])

    def cell(value):
        if isinstance(value, float):
            marks = str.maketrans({".": point, ",": thousands})
            return f"{value:,}".removesuffix(".0").translate(marks)
        if isinstance(value, date):
            return value.strftime(form)
        return rng.choice(["", "N/A", "-"]) if value is None else value

    case = rng.choice([str, str.upper, str.lower])
    head = {name: case(rng.choice(HEADERS[name])) for name in rows[0]}
    tests = TABLES[table][1:]
    shape = rng.choice(["wide", "wide", "tall", "across"]) if table != "transformers" else "wide"
    if shape == "tall":
        lines = [[head["transformer"], head["date"], "Parameter", "Result"]]
        lines += [
            [r["transformer"], cell(r["date"]), head[t], cell(r[t])] for r in rows for t in tests
        ]
    elif shape == "across":
        lines = [[head[name], *(cell(row[name]) for row in rows)] for name in head]
    else:
        order = rng.sample(list(head), len(head))
        lines = [[head[name] for name in order], *([cell(r[name]) for name in order] for r in rows)]
        lines.insert(rng.randint(1, len(lines)), [])
    lines = [["Condition report"], ["Printed by", "the lab"], []][: rng.choice([0, 1, 3])] + lines
    answers = {"decimal": "point" if point == "." else "comma", "date_order": DATES[form]}
    if separator == "xlsx":
        return workbook(Sheet1=lines), answers
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n", "\r"])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(lines)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), answers


def check_seed(seed):
    rng = random.Random(seed)
    table, rows = random_table(rng)
    data, truth = written(rng, table, rows)
    read = Read(data)
    if read.questions:
        read = Read(data, {key: truth.get(key, "MVA") for key in read.questions})
    expected = [[str(v) if isinstance(v, date) else v for v in row.values()] for row in rows]
    for name in (name for name in rows[0] if name not in read.rows(table)):
        assert all(row[name] is None for row in rows), (seed, name)
        return
    assert read.values(" ".join(rows[0]), table) == expected, seed


def test_random_tables_in_random_dialects():
    for seed in (*range(70), 320, 896):
        check_seed(seed)


def damage(seed):
    rng = random.Random(seed)
    data = bytearray(rng.choice(sorted(INPUTS.glob("*.*"))).read_bytes())
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(data) + 1)
        junk = rng.choice([b"", b"\n", b'"', b",", b";", b"\0", b"\xff", b"<", b"-", b"9" * 30])
        data[at : at + rng.choice([0, 1, 5, 60])] = junk
    with contextlib.suppress(UserError):
        return Read(bytes(data))


def test_a_damaged_file_is_read_or_refused_but_never_crashes():
    outcomes = [damage(seed) for seed in (*range(40), 820)]
    assert any(outcomes)
    assert not all(outcomes)
