import shutil

import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake import editing
from analytics.fleet.intake.spellings import likely_pairs
from analytics.fleet.verdict.assessment import assessment_of
from tests.support import add

SAMPLE = {"transformer": " T1 ", "date": "2024-03-05", "h2": "12,5", "ch4": "<1", "c2h2": "ND"}


def type_in(workspace, table="oil", **typed):
    return editing.add(workspace.view(), table, (SAMPLE if table == "oil" else {}) | typed, who="a")


def newest(workspace):
    return editing.records(workspace.view(), "oil", "T1").iloc[0]


def correct(workspace, record, **typed):
    return editing.correct(workspace, record, {"h2": record.shown["h2"]} | typed, who="b")


def test_a_typed_sample_keeps_its_bounds_and_can_be_undone(workspace):
    assert type_in(workspace, co="", co2=">20000", water="9 ppm") == "T1"
    row = newest(workspace)
    assert row[["h2", "ch4", "c2h2", "co2", "water"]].tolist() == [12.5, 0, 0, 20000, 9]
    shown = editing.opened("oil", row).shown
    assert [shown[gas] for gas in ("h2", "ch4", "c2h2", "co")] == ["12.5", "<1", "ND", ""]
    workspace.store.undo(workspace.store.imports()["id"].iloc[0], who="a")
    assert workspace.fleets() == []


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"h2": "lots"}, "Hydrogen: “lots” is not a number in ppm"),
        ({"h2": "5 %"}, "not a number in ppm"),
        ({"h2": "-1"}, "cannot be below 0"),
        ({"co2": "1,850"}, "Type 1850 or 1.8500"),
        ({"co2": "1.850"}, "reads two ways"),
        ({"date": ""}, "Date cannot be empty"),
        ({"date": "2190-01-01"}, "in the future"),
        ({"transformer": " "}, "Transformer cannot be empty"),
        ({"h2": "", "ch4": "", "c2h2": ""}, "at least one result"),
    ],
)
def test_bad_entries_store_nothing(workspace, typed, message):
    with pytest.raises(UserError, match=message):
        type_in(workspace, **typed)
    assert workspace.fleets() == []


def test_a_new_sample_never_replaces_a_stored_one(workspace):
    type_in(workspace)
    with pytest.raises(UserError, match="stored already"):
        type_in(workspace)
    with pytest.raises(UserError, match="Correct that one"):
        type_in(workspace, h2="99")
    type_in(workspace, h2="", ch4="", c2h2="", bdv="60")
    assert newest(workspace)[["h2", "bdv"]].tolist() == [12.5, 60]


def test_a_correction_changes_only_what_was_typed_and_is_logged(workspace):
    type_in(workspace)
    record = editing.opened("oil", newest(workspace))
    assert not correct(workspace, record)
    assert correct(workspace, record, ch4="0", h2="<2")
    shown = editing.opened("oil", newest(workspace)).shown
    assert [shown[gas] for gas in ("h2", "ch4", "c2h2")] == ["<2", "0", "ND"]
    entry = editing.change_log(workspace, "T1", 1).iloc[0]
    assert entry["who"] == "b" and "Hydrogen from 12.5 to 0" in entry["detail"]


def test_the_second_of_two_engineers_is_stopped(workspace):
    type_in(workspace)
    record = editing.opened("oil", newest(workspace))
    correct(workspace, record, h2="20")
    for late in (
        lambda: correct(workspace, record, h2="30"),
        lambda: editing.delete(workspace, record, who="c"),
        lambda: editing.mark(
            workspace, "T1", record.id, "excluded", True, revision=record.revision, who="c"
        ),
    ):
        with pytest.raises(ConflictError, match="someone else changed"):
            late()
    assert newest(workspace)[["h2", "excluded"]].tolist() == [20, False]


def test_one_baseline_and_an_excluded_sample_leaves_the_verdict(workspace):
    type_in(workspace)
    type_in(workspace, date="2024-04-05", c2h2="80")

    def mark(place, flag):
        row = editing.records(workspace.view(), "oil", "T1").iloc[place]
        editing.mark(workspace, "T1", row["id"], flag, True, revision=row["revision"], who="a")
        return editing.records(workspace.view(), "oil", "T1")["baseline"].tolist()

    assert mark(1, "baseline") == [False, True]
    assert mark(0, "baseline") == [True, False]
    assert assessment_of(workspace.view()).units.at["T1", "verdict"] == "Act now"
    assert mark(0, "excluded") == [False, False]
    assert assessment_of(workspace.view()).units.at["T1", "verdict"] == "Normal"


def test_monitor_readings_come_a_month_at_a_time_with_drop_outs_flagged(workspace):
    dates = pd.date_range("2024-01-01 23:00", periods=90).astype(str)
    gases = dict.fromkeys(("h2", "ch4", "co"), [5] * 89 + [0])
    add(workspace, "oil", {"transformer": "T1", "date": dates, "source": "monitor", **gases})
    rows = editing.records(workspace.view(), "oil", "T1", pd.Timestamp("2024-03-30"))
    assert rows["drop_out"].tolist() == [True] + [False] * 30


def test_the_register(workspace):
    with pytest.raises(UserError, match="no transformer named"):
        type_in(workspace, "events", transformer="T1", date="2024-01-01")
    type_in(workspace, "transformers", transformer="T1", year="1985", mva="1.125", fluid="")
    with pytest.raises(UserError, match="in the register already"):
        type_in(workspace, "transformers", transformer="T1")
    row = {"transformer": "T1", **workspace.view().register.loc["T1"]}
    editing.correct(
        workspace, editing.opened("transformers", row), {"transformer": "T9", "year": ""}, who="a"
    )
    plate = workspace.view().register.loc["T9"]
    assert plate["mva"] == 1.125 and pd.isna(plate["year"])


def test_demo_units_stay_apart_from_the_users(demo_store_file, tmp_path):
    space = Workspace(shutil.copy(demo_store_file, tmp_path / "demo.db"))
    view = space.view("Simulated fleet")
    event = {"date": "2024-01-01", "kind": "repair"}
    assert (
        editing.add(view, "events", {"transformer": view.units[0], **event}, who="a")
        == view.units[0]
    )
    assert space.view("Simulated fleet").units.equals(view.units)
    with pytest.raises(UserError, match="published case"):
        editing.add(view, "events", {"transformer": "UJ1-B", **event}, who="a")
    assert space.fleet_of(editing.add(view, "oil", SAMPLE, who="a")) == "My fleet"
    assert all(likely_pairs(space.view(fleet.name)).empty for fleet in space.fleets())
    space.close()


def test_likely_spellings(workspace):
    alike = [
        ("Alder T-01", "alder t1"),
        ("Birch TX2", "T2 Birch"),
        ("Harbor T3", "Harbour T3"),
        ("Muhle 4", "Mühle 4"),
    ]
    unlike = ["Alder T2", "Alder T1-1", "Alder T11", "North T5", "South T5", "BankA 6", "BankB 6"]
    unlike += ["GSU 7", "GSU 7 T", "GSU 7 S"]
    rows = [{"transformer": name} for name in [*unlike, *(name for pair in alike for name in pair)]]
    rows += [{"transformer": "Oak 8", "mva": 10}, {"transformer": "OAK-8", "mva": 40}]
    rows += [{"transformer": name, "serial": "SN 0042"} for name in ("New", "Old")]
    add(workspace, "transformers", rows)
    pairs = likely_pairs(workspace.view())
    assert set(zip(pairs["first"], pairs["second"], strict=True)) == {*alike, ("New", "Old")}
    assert "serial" in pairs["reason"].iloc[0]
