"""What a register says beyond the nameplate is kept, and comes back whole from an export."""

import json
from contextlib import closing

import pytest

from analytics.errors import UserError
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake import editing
from analytics.fleet.intake.exporting import csv_chunks, export_frames, xlsx_bytes
from analytics.fleet.intake.importing import import_files
from tests.support import add

REGISTER = """\
No.,equipnum,serialnum,region_name,substn_name,designation,year_mfg,eqp_remarks,Cost centre,Bund
1,48120,SN-7731,Coast,Works A,T2,1987,Rewound in 2009,00471,yes
2,48135,SN-7746,Hills,Works B,T1,2006,Sample from the lower valve,00472,
3,48140,SN-7750,Hills,Works B,T2,2007,,,
"""
AWKWARD = {
    "Voltage": "0.4",
    "Location": "Bay 3",
    "Type": "LTC",
    "H2": "terminal, north side",
    "=SUM(A1)": "=1+1",
    "Code": "007",
    "Ölwanne <b>": 'a "long"; text\nof two lines ' + "x" * 300,
    "Insured": "N/A",
    "Since": "03/04/2020",
}


def load(workspace, content, name="register.csv", **answers):
    data = content.encode() if isinstance(content, str) else content
    return import_files(workspace, [(name, data)], who="test", answers=answers)


def own(workspace):
    cells = workspace.store.register()["own_fields"].dropna()
    return {unit: json.loads(cell) for unit, cell in cells.items()}


def test_a_register_keeps_all_its_columns(workspace):
    report = load(workspace, REGISTER)
    unit = workspace.store.register().loc["48120"]
    assert unit[["local_name", "region", "remarks"]].tolist() == ["T2", "Coast", "Rewound in 2009"]
    assert own(workspace) == {
        "48120": {"Cost centre": "00471", "Bund": "yes"},
        "48135": {"Cost centre": "00472"},
    }
    assert report.unused == ["No."]
    assert load(workspace, REGISTER).id is None


def test_a_later_file_adds_to_the_fields_and_is_undone(workspace):
    load(workspace, REGISTER, **{"column:Bund": "ignore"})
    later = load(workspace, "Transformer,Site,Keyholder\n48120,Works A,Gate house\n")
    assert own(workspace)["48120"] == {"Cost centre": "00471", "Keyholder": "Gate house"}
    workspace.store.undo(later.id, who="test")
    assert own(workspace)["48120"] == {"Cost centre": "00471"}


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_export_comes_back_whole(workspace, tmp_path, form):
    texts = {"local_name": "01", "region": "-North-", "remarks": "@home,\n" + "y" * 300}
    plates = [
        {"transformer": "007", "own_fields": json.dumps(AWKWARD, ensure_ascii=False), **texts},
        {"transformer": "7", "kv": 110.0},
    ]
    add(workspace, "transformers", plates)
    sample = {"transformer": "7", "date": "2024-01-13", "bdv": 44.0, "oil_temperature": -3.5}
    more = {"bdv_method": "D1816 1 mm", "sample_remarks": "=tap changer oil?"}
    bushing = {"compartment": "bushing", "h2": 38.0, "transformer": "7", "date": "2024-01-13"}
    bushings = [bushing | {"compartment_label": position} for position in ("1U", "1V")]
    add(workspace, "oil", [sample | more, *bushings])
    add(workspace, "loading", [{"transformer": "7", "date": "2024-01-13", "top_oil": 61.5}])
    with closing(Workspace(tmp_path / "other.db")) as other:
        for table in ("transformers", "oil", "loading"):
            frames = export_frames(workspace, table, everything=True)
            data = "".join(csv_chunks(frames)) if form == "csv" else xlsx_bytes({table: frames})
            load(other, data, f"{table}.{form}")
            ours, theirs = (
                space.store.read(table).drop(columns=["id", "revision"]).to_json(date_format="iso")
                for space in (workspace, other)
            )
            assert json.loads(ours) == json.loads(theirs)
        assert own(other) == {"007": AWKWARD}


def test_merged_units_keep_the_fields_of_both(workspace):
    load(workspace, "Transformer,Site,Keyholder,Bund\nAlder,Quay,Gate house,no\nBirch,Quay,,yes\n")
    workspace.store.merge_transformers("Alder", "Birch", who="test")
    assert own(workspace) == {"Birch": {"Keyholder": "Gate house", "Bund": "yes"}}


@pytest.mark.parametrize(("heading", "text"), [("Bund", ""), ("", "yes"), ("Site", "Quay")])
def test_a_new_field_needs_a_heading_of_its_own_and_a_text(heading, text):
    with pytest.raises(UserError, match="field"):
        editing.with_own_fields({}, {}, heading, text)


def test_a_typed_nameplate_may_take_a_name_that_another_fleet_has(workspace):
    load(workspace, "Transformer,Fleet,Year built\nT1,North,1979\n")
    typed = {"transformer": "T1", "fleet": "South", "year": "2018"}
    assert editing.add(workspace.view("North"), "transformers", typed, who="test") == "T1 (South)"
    with pytest.raises(UserError, match="already"):
        editing.add(workspace.view("North"), "transformers", typed, who="test")
    sample = {"transformer": "T1", "date": "2024-01-13", "h2": "5"}
    assert editing.add(workspace.view("South"), "oil", sample, who="test") == "T1 (South)"
    assert workspace.store.register()["year"].tolist() == [1979, 2018]
