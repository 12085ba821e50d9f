import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from analytics.errors import UserError
from analytics.records.networks.checks import complete_network
from analytics.records.networks.files import read_network
from analytics.records.networks.workbook import network_template, write_workbook

INPUTS = Path(__file__).parents[3] / "fixtures" / "inputs"
CASE = """function mpc = small
% mpc.baseMVA = 1; in a comment
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 1 0 0 0 0 1 1 0 230 1 1.1 0.9; % a remark
  3, 1, 0, 0, 0, 0, 1, 1, 0, 115, ...
     1, 1.1, 0.9
];
mpc.gen = [
  1 0 0 Inf -Inf 1 100 1 170 0;
  2 0 0 50 -50 1 100 0 80 0;
];
mpc.branch = [
  1 2 0 0.1 0 0 0 0 0 0 1;
  1 2 1e-2 0.1 0 0 0 0 0 0 1;
  3 2 0 0.06 0 150 0 0 0.98 0 1;
];
"""


@pytest.fixture
def rbts(cases):
    return json.loads((cases / "rbts.json").read_text())


def read(tables):
    return read_network("net.json", json.dumps(tables).encode())


def test_a_complete_network_is_read_as_it_is(rbts):
    assert read(rbts) == rbts | {"assumed": []}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(rbts, encoding):
    rbts["transformers"][0]["name"] = "Süd 1"
    body = read_network("a.json", json.dumps(rbts, ensure_ascii=False).encode(encoding))
    assert body["transformers"][0]["name"] == "Süd 1"


def test_other_files_are_passed_over():
    others = {path.name: path.read_bytes() for path in INPUTS.glob("*.*")}
    others |= {"r.json": b'{"readings": [{"buses": 2}]}', "e.csv": b"", "z.xlsx": b"PK\x03\x04no"}
    others |= {"w.mat": b"MATLAB 5.0 and nothing more", "list.json": b"[1]"}
    assert {read_network(name, data) for name, data in others.items()} == {None}


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("lines", {"to": "B9"}, "Line L1 names the unknown bus B9"),
        ("lines", {"to": "G1A"}, "Line L1 joins .* B1 at 230 kV and G1A at 13.8 kV"),
        ("lines", {"to": "B1"}, "Line L1 has both ends"),
        ("lines", {"name": "L2"}, "More than one line is named L2"),
        ("lines", {"name": " "}, "Line number 1 has no name"),
        ("lines", {"length_km": -3}, "Line L1: length_km is -3"),
        ("lines", {"length_km": float("nan")}, "Line L1: length_km is nan"),
        ("lines", {"length_km": "far"}, "Line L1: length_km is 'far'"),
        ("lines", {"length_km": "1,250"}, "Line L1: the comma"),
        ("lines", {"x_ohm_per_km": None}, "Line L1 has no x_ohm_per_km"),
        ("transformers", {"lv_kv": 33}, "Transformer TT1 .* 33 kV, but its bus G1A is at 13.8"),
        ("transformers", {"uk_percent": 0.12}, "Transformer TT1: uk_percent is 0.12"),
        ("transformers", {"ukr_percent": 13}, "Transformer TT1: ukr_percent must be less"),
        ("transformers", {"vector_group": "YNd0"}, "Transformer TT1: .* clock number 0"),
        ("transformers", {"vector_group": "YNyn0d1"}, "Transformer TT1: .* not a two-winding"),
        ("generators", {"bus": "Nowhere"}, "Generator G1A-1 names the unknown bus Nowhere"),
    ],
)
def test_errors_name_the_file_and_the_element(rbts, table, change, message):
    rbts[table][0] |= change
    with pytest.raises(UserError, match=f"^net.json: {message}"):
        read(rbts)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"generators": []}, "no source"), ({"lines": []}, "no lines"), ({"lines": 3}, "a list")],
)
def test_a_network_needs_its_tables(rbts, change, message):
    with pytest.raises(UserError, match=message):
        read(rbts | change)


def test_parts_without_a_source(rbts):
    rbts["buses"] += [{"name": "X", "kv": 230}, {"name": "Y", "kv": 13.8}]
    assert read(rbts)["assumed"] == ["No source reaches bus X, Y; faults there draw nothing."]
    rbts["transformers"].append(rbts["transformers"][0] | {"name": "TX", "hv": "X", "lv": "Y"})
    with pytest.raises(UserError, match="No source reaches transformer TX"):
        read(rbts)


def test_broken_json_names_the_line():
    with pytest.raises(UserError, match="at line 2"):
        read_network("a.json", b'{"buses": [\n{"name": }]}')


def test_what_is_left_out_is_assumed_and_said_once(rbts):
    del rbts["lines"][0]["x0_ohm_per_km"]
    rbts["lines"][1] |= {"length_km": "2,5", "colour": "red"}
    rbts["transformers"][0]["vector_group"] = "ynD1"
    body = read(rbts)
    assert body["lines"][0]["x0_ohm_per_km"] == 3.8088
    assert body["lines"][1]["length_km"] == 2.5
    assert body["transformers"][0]["vector_group"] == "YNd1"
    assert body["assumed"] == [
        "Assumed zero sequence: x0_ohm_per_km = 3 × x_ohm_per_km for L1.",
        "Not used in lines: colour.",
    ]
    assert complete_network(body) == body


def test_a_workbook_reads_back_and_keeps_text_as_text(rbts):
    rbts["transformers"][0]["name"] = "=1+1"
    del rbts["generators"][0]["cos_phi"]
    body = read(rbts)
    data = write_workbook(body)
    assert read_network("net.xlsx", data) == body
    assert openpyxl.load_workbook(io.BytesIO(data))["transformers"]["A2"].data_type == "s"


def test_the_template_imports_with_a_title_row_and_numbered_buses():
    book = openpyxl.load_workbook(io.BytesIO(network_template()))
    book["buses"]["A4"] = book["lines"]["C2"] = 101
    book["lines"]["D1"] = "Length (km)"
    book["lines"].insert_rows(1)
    book["lines"]["A1"] = "Our feeders"
    book.save(file := io.BytesIO())
    body = read_network("mine.xlsx", file.getvalue())
    assert (body["lines"][0]["to"], body["lines"][0]["length_km"]) == ("101", 6)
    assert body["assumed"] == []


def test_a_matpower_case():
    body = read_network("small.m", CASE.replace("\n", "\r\n").encode())
    line, transformer = body["lines"][0], body["transformers"][0]
    assert [row["name"] for row in body["lines"]] == ["L1-2", "L1-2 #2"]
    assert line["length_km"] * line["x_ohm_per_km"] == pytest.approx(52.9)
    assert (transformer["hv"], transformer["mva"]) == ("2", 150)
    assert transformer["uk_percent"] == pytest.approx(9)
    assert [(row["name"], row["mva"]) for row in body["generators"]] == [("G1", 200)]
    said = " ".join(body["assumed"])
    for word in ("lengths", "zero sequence: x0", "outage rates", "generator reactance", "off: G2"):
        assert word in said


def test_a_binary_matpower_case():
    mpc = {
        "baseMVA": 100.0,
        "bus": np.array([[n, 1, 0, 0, 0, 0, 1, 1, 0, 0] for n in (1, 2, 3)], float),
        "gen": np.array([[1, 0, 0, 50, 0, 1, 250, 1, 170]], float),
        "branch": np.array([[n, n + 1, 0, 0.1, 0, 0, 0, 0, n - 1, 0, 1] for n in (1, 2)], float),
    }
    savemat(file := io.BytesIO(), {"mpc": mpc})
    body = read_network("case.mat", file.getvalue())
    assert (body["generators"][0]["mva"], body["transformers"][0]["mva"]) == (250, 120)
    assert "Assumed 138 kV" in body["assumed"][0]


def test_a_case_in_ohms_is_converted():
    statements = """
    mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
    mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;"""
    line = read_network("ohms.m", (CASE + statements).encode())["lines"][0]
    assert line["length_km"] * line["x_ohm_per_km"] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASE + "mpc.branch(:, 4) = 2 * mpc.branch(:, 4);", "never runs"),
        (CASE.replace("1e-2", "sqrt(2)"), "row 2: 'sqrt.2.' is not a plain number"),
        (CASE.rstrip(";\n") + " / 2;", "mpc.branch must be given once"),
        (CASE.replace("3 2 0 0.06", "7 2 0 0.06"), "Branch 7-2 names the unknown bus 7"),
        (CASE.replace("0.98 0 1", "0.98"), "row 3: 9 values"),
        ("disp('hello')", "baseMVA is missing"),
    ],
)
def test_a_case_is_data_and_never_a_program(text, message):
    with pytest.raises(UserError, match=message):
        read_network("small.m", text.encode())
