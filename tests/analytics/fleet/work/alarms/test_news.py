import pandas as pd

from analytics.fleet import work
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work import alarms
from analytics.records.demo import SIMULATED_FLEET, STORIES
from analytics.records.demo.live import keep_monitors_sending
from analytics.records.demo.simulated import simulated_fleet
from tests.alarm_support import ARCING, CLEAN, GASSER, RAISED, checked, day, gasser, sample, seen
from tests.support import add


def history(workspace, kinds):
    rows = [
        {
            "transformer": unit,
            "date": day(-ago),
            **(CLEAN if gases is ARCING and ago > 20 else gases),
        }
        for unit, gases in kinds.items()
        for ago in (750, 400, 200, 20)
    ]
    return add(workspace, "oil", rows)


def told(listed):
    return listed[["transformer", "kind"]].values.tolist()


def test_a_first_import_tells_act_now_and_one_summary_and_then_only_changes(location):
    space = Workspace(location)
    known = {f"G{n}": GASSER for n in range(5)}
    history(space, {"Arcing": ARCING, "Mild": RAISED, "Sound": CLEAN, "Other": CLEAN, **known})
    listed = checked(space)
    assert told(listed) == [["Arcing", "verdict"], ["", "summary"]]
    assert listed["message"][1].startswith("First results of 9 units: 5 at Investigate (G")
    alarms.acknowledge(space, seen(listed), who="operator")
    version = alarms.alarms_version(space)
    sample(space, "G0", 3, GASSER)
    sample(space, "Other", 3, CLEAN | {"c2h2": 1.5})
    assert told(checked(space)) == [["Arcing", "verdict"]]
    assert alarms.alarms_version(space) == version

    sample(space, "G1", 2, GASSER | {"c2h2": 40})
    sample(space, "Sound", 2, CLEAN | {"c2h4": 150})
    gasser(space, "Newcomer")
    waiting = checked(space).query("state == 'unacknowledged'")
    assert sorted(told(waiting)) == [[unit, "verdict"] for unit in ("G1", "Newcomer", "Sound")]

    alarms.acknowledge(space, seen(waiting), who="operator")
    history(space, {f"South {n}": GASSER for n in range(4)})
    assert told(checked(space).query("state == 'unacknowledged'")) == [["", "summary"]]
    space.close()


def test_a_register_imported_ahead_of_its_history_spares_no_summary(workspace):
    units = [f"G{n}" for n in range(2)]
    add(workspace, "transformers", {"transformer": units})
    assert checked(workspace).empty
    history(workspace, dict.fromkeys(units, GASSER))
    assert told(checked(workspace)) == [["", "summary"]]


def test_accepting_ends_an_alarm_and_the_return_is_news(workspace):
    sample(workspace, "Sound", 9, CLEAN)
    checked(workspace)
    gasser(workspace, "T1")
    assert told(checked(workspace)) == [["T1", "verdict"]]
    work.accept(workspace.view(), "T1", reason="Old hot spot", review=day(10), who="ana")
    assert checked(workspace).empty
    (back,) = checked(workspace, days_later=11).to_dict("records")
    assert back["state"] == "unacknowledged" and "No longer accepted" in back["message"]


def test_the_demo_monitors_go_on_sending_and_no_other_unit_gets_a_reading(workspace):
    store, start = workspace.store, now() - pd.Timedelta(days=10)
    store.save(
        simulated_fleet(start), name="Demo", who="t", fleet=SIMULATED_FLEET, kind="simulated"
    )
    add(workspace, "oil", [{"transformer": "Mine", "date": start, "source": "monitor", **CLEAN}])
    assert len(alarms.quiet_monitors(workspace.view(SIMULATED_FLEET))) == 3
    alarms.Watcher(workspace).check()
    quiet = alarms.quiet_monitors(workspace.view(SIMULATED_FLEET))
    assert list(quiet.index) == [STORIES["quiet monitor"]]
    assert len(store.read("oil", units=["Mine"])) == 1
    assert store.imports(SIMULATED_FLEET)["kind"].tolist() == ["simulated"] * 2
    version = store.version()
    keep_monitors_sending(store, now())
    assert store.version() == version
    store.remove_demo(who="test")
    keep_monitors_sending(store, now() + pd.Timedelta(days=3))
    assert [fleet.name for fleet in store.fleets()] == ["My fleet"]
