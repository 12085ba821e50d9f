import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.fleet import work
from analytics.fleet.core.backups import back_up, restore
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of
from analytics.records.delivery import Batch, Delivery
from tests.alarm_support import ARCING, CLEAN, GASSER, day, gasser, monitor, sample
from tests.support import add


def states(workspace, as_of=None):
    return list(work.list_actions(workspace.view(as_of=as_of))["state"])


def row(workspace, unit="T1", as_of=None):
    return work.units_with_work(workspace.view(as_of=as_of)).loc[unit]


def accept(workspace, unit="T1", days=100):
    work.accept(workspace.view(), unit, reason="Old hot spot", review=day(days), who="ana")


def test_an_action_from_finding_to_closed(workspace):
    sample(workspace, "T1", 400, CLEAN)
    sample(workspace, "T1", 9, ARCING)
    key = work.add_action(workspace.view(), "T1", owner=" Ben ", who="ana")
    (action,) = work.list_actions(workspace.view()).to_dict("records")
    assert (action["owner"], action["due"], action["overdue"]) == ("Ben", day(1), False)
    assert action["task"].startswith("Resample within a day")
    assert action["finding"].startswith("Act now: Acetylene 40 ppm")
    assert not row(workspace, as_of=day(1))["action_overdue"]
    assert row(workspace, as_of=day(2))["action_overdue"]

    work.update_action(workspace.view(), key, state="awaiting laboratory", who="ben")
    sample(workspace, "T1", 200, CLEAN)
    monitor(workspace, "T1", 3, gases=ARCING)
    assert states(workspace) == ["awaiting laboratory"]
    sample(workspace, "T1", 4, ARCING)  # Drawn before the action was made, reported after it.
    work.assign(workspace.view(), ["T1"], owner="Cy", who="ana")
    assert states(workspace) == ["review"]
    work.update_action(workspace.view(), key, state="open", who="cy")
    assert states(workspace) == ["open"]

    with pytest.raises(UserError, match="what was found"):
        work.update_action(workspace.view(), key, state="done", who="cy")
    work.update_action(workspace.view(), key, state="done", found="Loose lead", who="cy")
    sample(workspace, "T1", 0, CLEAN)
    assert states(workspace) == ["done"] and pd.isna(row(workspace)["owner"])
    assert states(workspace, day(-1)) == []
    log = workspace.store.log(transformer="T1").query("who != 'test'")
    assert log[["who", "action"]].values.tolist()[::-1] == [
        ["ana", "assign"],
        ["ben", "edit action"],
        ["ana", "edit action"],
        ["cy", "edit action"],
        ["cy", "close action"],
    ]
    assert "found: Loose lead" in log["detail"].iloc[0]


def test_a_first_result_brings_back_the_action_of_an_untested_unit(workspace):
    add(workspace, "transformers", [{"transformer": "T1"}])
    work.add_action(workspace.view(), "T1", owner="Ben", who="ana")
    assert states(workspace) == ["open"]
    sample(workspace, "T1", 1, CLEAN)
    assert states(workspace) == ["review"]


@pytest.mark.parametrize(
    "late", [{"date": day(-5), "furan": 900}, {"date": day(-20), "h2": 30}], ids=["test", "sample"]
)
def test_a_result_reported_late_brings_its_action_back_too(workspace, late):
    add(workspace, "oil", [{"transformer": "T1", "date": day(-5), **GASSER}])
    key = work.add_action(workspace.view(), "T1", owner="Ben", who="ana")
    add(workspace, "oil", [{"transformer": "T1", **late}])
    assert states(workspace) == ["review"]
    work.update_action(workspace.view(), key, state="open", who="ben")
    assert states(workspace) == ["open"]
    assert "reviewed a late result" in workspace.store.log(transformer="T1")["detail"].iloc[0]


def test_nobody_overwrites_a_change_that_they_have_not_seen(workspace):
    gasser(workspace, "T1")
    key = work.add_action(workspace.view(), "T1", owner="Ben", who="ana")
    revision = work.list_actions(workspace.view())["revision"][0]
    work.update_action(workspace.view(), key, owner="Cy", revision=revision, who="cy")
    with pytest.raises(ConflictError):
        work.update_action(workspace.view(), key, owner="Di", revision=revision, who="di")
    assert row(workspace)["owner"] == "Cy"


@pytest.mark.parametrize(
    "wrong",
    [{"owner": " "}, {"owner": "x" * 101}, {"due": "03/04/2031"}, {"task": "a\0"}, {"units": []}],
)
def test_a_bad_assignment_stores_nothing(workspace, wrong):
    gasser(workspace, "T1")
    with pytest.raises(UserError):
        work.assign(workspace.view(), **{"units": ["T1"], "owner": "Ben"} | wrong, who="ana")
    assert states(workspace) == []


def test_an_accepted_gasser_keeps_its_verdict_and_leaves_the_short_list(workspace):
    gasser(workspace, "T1")
    before = assessment_of(workspace.view()).units
    assert list(work.short_list(workspace.view()).index) == ["T1"]
    accept(workspace)
    (record,) = work.unit_records(workspace.view())
    assert (record["verdict"], record["accepted"]) == ("Investigate", True)
    assert record["accepted_until"] == f"{day(100):%Y-%m-%d}"
    assert work.short_list(workspace.view()).empty
    pd.testing.assert_frame_equal(assessment_of(workspace.view()).units, before)

    sample(workspace, "T1", 5, GASSER | {"c2h4": 1.1 * GASSER["c2h4"]})
    assert row(workspace, as_of=day(100))["accepted"]
    assert "review date" in row(workspace, as_of=day(101))["returned"]
    assert not row(workspace, as_of=day(-1))["accepted"]
    work.end_acceptance(workspace.view(), "T1", who="ana")
    assert list(work.short_list(workspace.view()).index) == ["T1"]


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"c2h4": 380}, "Ethylene reached 380 ppm, over the 360 accepted"),
        ({"c2h2": 1.5}, "Acetylene reached 1.5 ppm, over the 1 accepted"),
        ({"bdv": 15, "water": 60}, "Oil quality: worsened"),
    ],
)
def test_an_accepted_unit_returns_when_it_worsens(workspace, change, why):
    gasser(workspace, "T1")
    accept(workspace)
    sample(workspace, "T1", 5, GASSER | change)
    sample(workspace, "T1", 1, GASSER)
    assert why in row(workspace)["returned"]
    assert list(work.short_list(workspace.view()).index) == ["T1"]
    accept(workspace)
    assert row(workspace)["accepted"]


@pytest.mark.parametrize(
    ("gas", "allowed"), {"h2": 25, "ch4": 10, "c2h6": 10, "c2h4": 10, "c2h2": 1}.items()
)
def test_a_low_gas_may_rise_by_a_few_ppm_before_the_unit_returns(workspace, gas, allowed):
    steady = CLEAN | ({"ch4": 500} if gas == "h2" else {"h2": 1200})
    add(
        workspace, "oil", [{"transformer": "T1", "date": day(-d), **steady} for d in (400, 200, 20)]
    )
    accept(workspace)
    sample(workspace, "T1", 5, steady | {gas: steady[gas] + allowed})
    assert row(workspace)["accepted"]
    sample(workspace, "T1", 1, steady | {gas: steady[gas] + allowed + 0.1})
    assert not row(workspace)["accepted"]


def test_what_cannot_be_accepted(workspace):
    gasser(workspace, "T1")
    sample(workspace, "Arcing", 400, CLEAN)
    sample(workspace, "Arcing", 9, ARCING)
    sample(workspace, "Sound", 9, CLEAN)
    for unit, days, words in (
        ("Arcing", 30, "rising"),
        ("Sound", 30, "no finding"),
        ("Nobody", 30, "no transformer"),
        ("T1", 0, "review date"),
        ("T1", 800, "review date"),
    ):
        with pytest.raises(UserError, match=words):
            accept(workspace, unit, days)
    assert work.list_acceptances(workspace.view()).empty


def test_accepting_on_a_past_date_does_not_cover_what_came_since(workspace):
    gasser(workspace, "T1")
    sample(workspace, "T1", 2, GASSER | {"c2h2": 40})
    work.accept(workspace.view(as_of=day(-10)), "T1", reason="Known", review=day(90), who="ana")
    assert row(workspace, as_of=day(-10))["accepted"]
    assert (row(workspace)["verdict"], row(workspace)["accepted"]) == ("Act now", False)


def test_work_outlasts_a_reimport_rename_merge_move_and_restore(location, tmp_path):
    space = Workspace(location)
    for unit in ("T1", "T-1", "T2"):
        gasser(space, unit)
    work.assign(space.view(), ["T1", "T-1"], owner="Ben", who="ana")
    accept(space, "T-1")
    gasser(space, "T1")
    space.store.merge_transformers("T-1", "T1", who="ana")
    revision = space.view().register["revision"]["T1"]
    space.store.update_transformer("T1", {"transformer": "TX"}, revision=revision, who="ana")
    work.move(space.view(), ["TX", "T2"], "fleet", "South", who="ana")
    back_up(location, tmp_path / "copy.db")
    work.end_acceptance(space.view(), "TX", who="ana")
    restore(tmp_path / "copy.db", location, who="ana", replace=True)
    actions = work.list_actions(space.view("South"))
    assert actions[["transformer", "owner", "state"]].values.tolist() == [["TX", "Ben", "open"]] * 2
    assert list(work.short_list(space.view("South")).index) == ["T2"]
    space.close()


def test_a_selection_is_changed_whole_or_not_at_all(workspace):
    for unit in ("T1", "T2", "T3"):
        gasser(workspace, unit)
    stale = workspace.view()
    assert len(stale.register) == 3
    work.move(workspace.view(), ["T2", "T3"], "site", "Quay", who="ana")
    with pytest.raises(ConflictError):
        work.retire(stale, ["T1", "T2"], who="ben")
    assert len(work.short_list(workspace.view())) == 3
    work.retire(workspace.view(), ["T1", "T2"], who="ben")
    assert work.short_list(workspace.view())["site"].to_dict() == {"T3": "Quay"}


def test_the_sampling_list(workspace):
    sites = {"Routine": "b", "Fresh": "b", "Arcing": "C", "Untested": "A", "Gone": "A"}
    add(workspace, "transformers", [{"transformer": u, "site": s} for u, s in sites.items()])
    sample(workspace, "Routine", 3 * 365 + 1, CLEAN | {"bdv": 70, "water": 5})
    sample(workspace, "Routine", 345, CLEAN)
    sample(workspace, "Fresh", 10, CLEAN)
    sample(workspace, "Arcing", 400, CLEAN)
    sample(workspace, "Arcing", 9, ARCING)
    work.retire(workspace.view(), ["Gone"], who="ana")
    rows = work.sampling_list(workspace.view(), 20)
    assert rows[["transformer", "test", "due", "overdue"]].values.tolist() == [
        ["Untested", "Dissolved gases", now().normalize(), False],
        ["Routine", "Oil tests", day(-1), True],
        ["Routine", "Dissolved gases", day(20), False],
        ["Arcing", "Dissolved gases", day(-8), True],
    ]
    assert rows["reason"].iloc[-1].startswith("Act now: Acetylene 40 ppm")
    assert len(work.sampling_list(workspace.view(), 19)) == 3


def test_a_poor_result_is_due_again_soon(workspace):
    add(workspace, "transformers", [{"transformer": "Wet", "kv": 132}])
    sample(workspace, "Wet", 170, CLEAN | {"water": 45})
    sample(workspace, "Wet", 80, {"compartment": "ltc", "water": 60})
    rows = work.sampling_list(workspace.view())
    assert dict(zip(rows["test"], rows["due"], strict=True)) == {
        "Oil tests": day(12),
        "Tap-changer sample": day(11),
    }


def test_a_sites_worst_units_lead_its_sampling_list_and_long_silent_ones_end_it(workspace):
    sample(workspace, "A, arcing long ago", 3000, ARCING)
    sample(workspace, "B, routine", 400, CLEAN)
    sample(workspace, "C, arcing", 9, ARCING)
    rows = work.sampling_list(workspace.view())
    assert [name[0] for name in rows["transformer"]] == ["C", "B", "A"]


def test_an_empty_store_has_no_work(workspace):
    view = workspace.view()
    assert work.sampling_list(view).empty and work.unit_records(view) == []
    assert work.laboratory_file(work.sampling_list(view), "csv").endswith(b"Due,Reason\n")


def test_an_old_register_does_not_take_back_what_was_done_by_hand(location):
    space = Workspace(location)
    plate = {"transformer": "T1", "fleet": "North", "site": "Quay", "status": "in service"}
    add(space, "transformers", [plate, plate | {"transformer": "T2"}])
    work.retire(space.view(), ["T1"], who="ana")
    work.move(space.view(), ["T1"], "site", "Yard", who="ana")
    work.move(space.view(), ["T1"], "fleet", "Spares", who="ana")
    again = add(space, "transformers", [plate, plate | {"transformer": "T2"}])
    assert again.id is None and "changed by hand" in " ".join(again.notes)
    add(space, "transformers", [plate | {"site": "Mill"}])
    kept = space.store.register().loc["T1", ["fleet", "site", "status"]]
    assert kept.tolist() == ["Spares", "Mill", "retired"]
    space.close()


def test_work_outlasts_undoing_its_import_and_making_it_again(location):
    space = Workspace(location)
    first = gasser(space, "T1")
    work.assign(space.view(), ["T1"], owner="Ben", who="ana")
    accept(space)
    space.store.undo(first.id, who="ana")
    assert (row(space)["verdict"], row(space)["owner"]) == ("No data", "Ben")
    gasser(space, "T1")
    assert row(space)["accepted"] and states(space) == ["open"]
    space.close()


def test_an_acceptance_does_not_cover_the_higher_gases_that_a_merge_brings(location):
    space = Workspace(location)
    gasser(space, "T1")
    accept(space)
    sample(space, "T-1", 1, GASSER | {"c2h4": 2 * GASSER["c2h4"]})
    space.store.merge_transformers("T1", "T-1", who="ana")
    assert not row(space, "T-1")["accepted"]
    assert row(space, "T-1")["returned"].startswith("Ethylene reached")
    space.close()


def test_work_goes_with_a_unit_that_is_removed(location):
    space = Workspace(location)
    rows = pd.DataFrame([{"transformer": "T1", "date": day(-9), **GASSER}])
    delivery = Delivery([Batch("oil", rows)])
    space.store.save(delivery, name="Demo", who="t", fleet="Demo", kind="simulated")
    work.assign(space.view("Demo"), ["T1"], owner="Ben", who="ana")
    space.store.remove_demo(who="ana")
    gasser(space, "T1")
    assert states(space) == [] and [fleet.name for fleet in space.fleets()] == ["My fleet"]
    space.close()
