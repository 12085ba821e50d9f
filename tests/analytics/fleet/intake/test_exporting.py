import io

import openpyxl
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake.exporting import csv_chunks, export_frames, template, xlsx_bytes
from analytics.fleet.intake.importing import import_files
from analytics.records.tables import TABLES
from tests.reading import INPUTS, Read, saved
from tests.support import add

NAMES = ["007", "=1+1", "'=2", "-T3", "NULL", 'A  "b", c;', "Total", "变压器 1"]
TIMES = ["2024-03-04", "2024-03-04 06:30:15", "2024-03-05 06:30:15.250", "1999-12-31"] * 2
NUMBERS = [1.234, 0.001, 0, 1 / 3, 2.5, 1e-7, 4, 1.85]
EACH = {"transformer": NAMES, "date": TIMES}
AWKWARD = {
    "transformers": {
        "transformer": NAMES,
        "site": ["@home", None, "N/A", "North", *"abcd"],
        "mva": [1.234, None] * 4,
        "paper": ["plain", "upgraded"] * 4,
        "fluid": [*TABLES["transformers"]["fluid"].choices, *[None] * 8][:8],
        "status": ["in service", "retired"] * 4,
        "year": [1988] * 8,
    },
    "oil": EACH
    | dict.fromkeys(["h2", "furan", "bdv"], NUMBERS)
    | {
        "compartment": ["main", "ltc", "other", "main"] * 2,
        "source": ["lab", "monitor"] * 4,
        "excluded": [True, False] * 4,
        "baseline": [False, False, True, False] * 2,
        "sample_id": ["0012", None] * 4,
        "qualifiers": [
            None,
            None,
            '{"h2": "<5", "furan": "ND"}',
            None,
            '{"h2": ">2.5"}',
            *[None] * 3,
        ],
    },
    "vibration": EACH | {"rms": NUMBERS, "rmsd": [None, *NUMBERS[1:]]},
    "bushings": EACH
    | {
        "bushing": ["H1", "=X2", "1U", "007"] * 2,
        "power_factor": NUMBERS,
        "capacitance": [412.625, None] * 4,
        "type": ["OIP", "RBP", "other", None] * 2,
    },
    "electrical": EACH
    | {
        "test": ["winding resistance", "core insulation"] * 4,
        "winding": ["HV", None, "-", "1"] * 2,
        "value": NUMBERS,
        "value_unit": ["Ω", "MΩ"] * 4,
        "phase": ["A", "B", "H1-H2", None] * 2,
        "tap": ["1", "16R", None, "-3"] * 2,
        "conclusion": [None, "=two\nlines"] * 4,
    },
    "loading": EACH | {"load_pu": NUMBERS, "ambient": [-n for n in NUMBERS]},
    "events": EACH
    | {
        "kind": [*TABLES["events"]["kind"].choices, "note", "note"],
        "text": ["=cmd()", None, "two\nlines, and more", "-", "12", "+1", "Date", "x"],
    },
    "fault_currents": EACH | {"current_pu": NUMBERS, "kind": ["three phase", None] * 4},
    "aspects": {"transformer": NAMES, "aspect": ["Axial force"] * 8, "rank": NUMBERS},
    "fault_cases": dict.fromkeys(["h2", "ch4", "c2h6", "c2h4", "c2h2"], NUMBERS)
    | {"fault": ["PD", "T3"] * 4},
    "lifetimes": {"time": [30.5, 30.5, 41], "event": [True, True, False], "entry": [0, 0, None]},
    "health_by_age": {"age": [1, 2], "hi": [0.5, 0.25], "samples": [40, None]},
}


def exported(workspace, table, form, **options):
    frames = export_frames(workspace, table, **options)
    return xlsx_bytes({table: frames}) if form == "xlsx" else "".join(csv_chunks(frames)).encode()


def stored(workspace, table):
    store = workspace.store
    rows = store.register().reset_index() if table == "transformers" else store.read(table)
    return rows[list(TABLES[table].names)]


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_importing_an_export_restores_every_table(workspace, tmp_path, form):
    for table in TABLES:
        add(workspace, table, AWKWARD[table])
    files = [(f"{t}.{form}", exported(workspace, t, form, everything=True)) for t in TABLES]
    fresh = Workspace(tmp_path / "fresh.db")
    report = import_files(fresh, files, who="test")
    assert report.refused.empty
    for table in TABLES:
        pd.testing.assert_frame_equal(
            stored(fresh, table), stored(workspace, table), check_exact=True
        )
    fresh.close()
    assert import_files(workspace, files, who="test").id is None


def test_no_name_can_run_as_a_formula_and_bounds_are_as_typed(workspace):
    import_files(workspace, [("a.csv", (INPUTS / "cell-values.csv").read_bytes())], who="test")
    text = exported(workspace, "oil", "csv").decode()
    assert "\n'=1+1,2025-07-10,main,lab,0,15," in text
    assert "\nA,2025-01-10,main,lab,0,<5,ND,n.d.,0,< 0.5," in text
    sheet = openpyxl.load_workbook(io.BytesIO(exported(workspace, "oil", "xlsx"))).active
    assert [cell.data_type for cell in sheet["A"] if cell.value == "=1+1"] == ["s"]


def test_oil_is_main_tank_rows_that_count_unless_all_are_asked_for(workspace):
    import_files(workspace, [("a.csv", (INPUTS / "toa-export.csv").read_bytes())], who="test")
    assert sum(map(len, export_frames(workspace, "oil"))) == 4
    assert sum(map(len, export_frames(workspace, "oil", everything=True))) == 6
    assert sum(map(len, export_frames(workspace, "oil", transformer="007"))) == 2
    with pytest.raises(UserError, match="no fleet named"):
        export_frames(workspace, "oil", fleet="Other")


def test_simulated_rows_are_marked(demo):
    rows = pd.concat(export_frames(demo, "transformers"))
    kinds = {info.name: info.kind for info in demo.fleets()}
    assert rows["data"].tolist() == rows["fleet"].map(kinds).tolist()


@pytest.mark.parametrize("table", TABLES)
def test_a_filled_template_is_recognised(table):
    book = openpyxl.load_workbook(io.BytesIO(template(table, "xlsx")))
    given = {name: cells[0] for name, cells in AWKWARD[table].items() if name != "qualifiers"}
    given |= {name: value for name, value in (("hi", 1.5), ("bdv", 55)) if name in given}
    book[table].append([given.get(cell.value.split(" ")[0]) for cell in book[table][1]])
    read = Read(saved(book))
    assert [part.table for part in read.parts if part.batches] == [table]
    assert read.values("transformer" if "transformer" in given else next(iter(given))) == [
        next(iter(given.values()))
    ]
