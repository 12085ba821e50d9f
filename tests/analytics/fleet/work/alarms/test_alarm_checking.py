import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.fleet.core import settings
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work import alarms
from analytics.fleet.work.alarms import checking, watcher, webhook
from benchmarks.validation.alarms import readings, replay
from tests.alarm_support import (
    ARCING,
    CLEAN,
    RAISED,
    checked,
    monitor,
    receiver,
    sample,
    seen,
    watch_closely,
)
from tests.support import add


def events(workspace, kind="verdict"):
    history = alarms.alarm_history(workspace, "My fleet").iloc[::-1]
    return list(history.loc[history["kind"] == kind, "event"])


def test_an_alarm_from_a_sample_to_closed(workspace):
    sample(workspace, "T1", 400, CLEAN)
    assert checked(workspace).empty
    bad = sample(workspace, "T1", 2, ARCING)
    listed = checked(workspace)
    first = listed.iloc[0]
    assert (first["kind"], first["priority"], first["state"]) == (
        "verdict",
        "high",
        "unacknowledged",
    )
    assert "Acetylene 40 ppm" in first["message"]

    assert alarms.acknowledge(workspace, seen(listed), who="operator") == len(listed)
    assert alarms.acknowledge(workspace, seen(listed), who="a colleague") == 0
    first = checked(workspace).iloc[0]
    assert (first["state"], first["active"], first["acknowledged_by"]) == (
        "acknowledged",
        True,
        "operator",
    )

    workspace.store.undo(bad.id, who="test")
    assert checked(workspace).empty
    assert events(workspace) == ["raised", "acknowledged", "cleared"]


def test_one_that_clears_unseen_stays_listed_until_acknowledged(workspace):
    watch_closely(workspace)
    sample(workspace, "T1", 400, CLEAN)
    raised = sample(workspace, "T1", 2, RAISED)
    checked(workspace)
    workspace.store.undo(raised.id, who="test")
    listed = checked(workspace)
    assert list(listed["state"]) == ["cleared unacknowledged"]
    alarms.acknowledge(workspace, seen(listed), who="operator")
    assert checked(workspace).empty


def test_years_of_history_raise_only_what_is_abnormal_now(workspace):
    for years, gases in enumerate([CLEAN, CLEAN, CLEAN, CLEAN, CLEAN, CLEAN, ARCING, CLEAN]):
        sample(workspace, "Repaired", 10 + 365 * years, gases)
        sample(workspace, "Arcing", 10 + 365 * years, CLEAN if years else ARCING)
    assert set(checked(workspace)["transformer"]) == {"Arcing"}


def test_nobody_acknowledges_a_worsening_that_they_have_not_seen(workspace):
    watch_closely(workspace)
    sample(workspace, "T1", 40, RAISED)
    on_screen = seen(checked(workspace))
    sample(workspace, "T1", 1, ARCING)
    checked(workspace)
    with pytest.raises(ConflictError, match="raised again"):
        alarms.acknowledge(workspace, on_screen, who="operator")
    assert events(workspace) == ["raised", "worsened"]


def test_a_shelf_needs_a_reason_and_an_end(workspace):
    watch_closely(workspace)
    sample(workspace, "T1", 4, RAISED)
    (alarm,) = seen(checked(workspace)).items()
    for reason, days in ((" ", 1), ("Outage", 0), ("Outage", 91)):
        with pytest.raises(UserError):
            alarms.shelve(workspace, *alarm, length=timedelta(days), reason=reason, who="operator")
    alarms.shelve(workspace, *alarm, length=timedelta(2), reason="Outage", who="operator")
    assert list(checked(workspace, days_later=1)["state"]) == ["shelved"]
    assert list(checked(workspace, days_later=3)["state"]) == ["unacknowledged"]
    history = alarms.alarm_history(workspace, "My fleet")
    assert list(history["event"]) == ["shelf ended", "shelved", "raised"]
    assert history["who"][1] == "operator" and history["detail"][1].endswith("Outage")


def test_shelving_an_eased_alarm_does_not_silence_its_old_peak(workspace):
    watch_closely(workspace)
    sample(workspace, "T1", 40, RAISED)
    arcing = sample(workspace, "T1", 2, ARCING)
    alarms.acknowledge(workspace, seen(checked(workspace)), who="operator")
    workspace.store.undo(arcing.id, who="test")
    (alarm,) = seen(checked(workspace)).items()
    alarms.shelve(workspace, *alarm, length=timedelta(30), reason="Known", who="operator")
    sample(workspace, "T1", 1, ARCING)
    assert list(checked(workspace)["state"]) == ["unacknowledged"]


def test_a_monitor_goes_quiet_and_comes_back(workspace):
    monitor(workspace, "T1", 30)
    assert checked(workspace, days_later=0.9).empty
    assert list(checked(workspace, days_later=1.1)["kind"]) == ["quiet"]
    assert list(checked(workspace)["state"]) == ["cleared unacknowledged"]


def test_zeros_and_far_future_dates_are_silence_but_a_weekly_rhythm_is_not(workspace):
    monitor(workspace, "Zeros", 30, 5)
    monitor(workspace, "Zeros", 4.5, gases=dict.fromkeys(CLEAN, 0) | {"water": 9})
    monitor(workspace, "Wrong clock", 30, 5)
    monitor(workspace, "Wrong clock", -400, -401)
    monitor(workspace, "Weekly", 75, 5, every="7D")
    monitor(workspace, "Retired", 30, 5)
    add(workspace, "transformers", [{"transformer": "Retired", "status": "retired"}])
    assert set(alarms.quiet_monitors(workspace.view()).index) == {"Zeros", "Wrong clock"}


def test_sudden_gassing_at_a_monitor_has_its_own_alarm(workspace):
    watch_closely(workspace)
    monitor(workspace, "T1", 90, 2)
    monitor(workspace, "T1", 1.75, gases=CLEAN | {"c2h2": 4})
    gassing = checked(workspace).set_index("kind").loc["gassing"]
    assert "Acetylene 4 ppm" in gassing["message"]


def test_watch_raises_an_alarm_only_where_a_setting_asks_for_it(workspace):
    sample(workspace, "T1", 4, RAISED)
    assert checked(workspace).empty
    changed = {"lowest_verdict": "Watch"}
    settings.save(workspace.store, "My fleet", alarms.AlarmSettings, changed, who="test")
    assert list(checked(workspace)["priority"]) == ["low"]


def test_an_alarm_follows_a_rename_and_goes_with_its_transformer(workspace):
    watch_closely(workspace)
    first = sample(workspace, "T1", 4, RAISED)
    alarms.acknowledge(workspace, seen(checked(workspace)), who="operator")
    revision = int(workspace.store.register()["revision"]["T1"])
    workspace.store.update_transformer("T1", {"transformer": "TX"}, revision=revision, who="test")
    assert checked(workspace)[["transformer", "state"]].values.tolist() == [["TX", "acknowledged"]]
    workspace.store.undo(first.id, who="test")
    assert alarms.list_alarms(workspace).empty


def test_pending_evidence_clears_nothing(workspace, monkeypatch):
    watch_closely(workspace)
    sample(workspace, "T1", 400, CLEAN)
    raised = sample(workspace, "T1", 4, RAISED)
    checked(workspace)
    workspace.store.undo(raised.id, who="test")
    view = workspace.view()
    partial = replace(assessment_of(view), pending=("Simulating",))
    monkeypatch.setattr(checking, "assessment_of", lambda view: partial)
    assert not alarms.check_fleet(view)
    assert events(workspace) == ["raised"]


def test_a_process_on_older_data_does_not_clear_a_newer_alarm(workspace):
    watch_closely(workspace)
    sample(workspace, "T1", 400, CLEAN)
    older = workspace.view()
    assessment_of(older)
    sample(workspace, "T1", 4, RAISED)
    checked(workspace)
    alarms.check_fleet(older)
    assert events(workspace) == ["raised"]


def test_workers_on_either_store_raise_post_and_acknowledge_each_alarm_once(location):
    workers = [Workspace(location) for _ in range(3)]
    first = workers[0]
    watch_closely(first)
    with receiver() as (url, bodies), ThreadPoolExecutor(len(workers)) as pool:
        webhook.save(first.store, webhook.Webhook(url), who="test")
        sample(first, "T1", 4, RAISED)
        views = [worker.view() for worker in workers]
        for view in views:
            assessment_of(view)
        list(pool.map(alarms.check_fleet, views))
        list(pool.map(webhook.deliver, [worker.store for worker in workers]))
        on_screen = seen(alarms.list_alarms(first))
        list(pool.map(lambda worker: alarms.acknowledge(worker, on_screen, who="test"), workers))
    assert (events(first), len(bodies)) == (["raised", "acknowledged"], 1)
    assert list(webhook.recent_posts(first.store)["status"]) == ["delivered"]
    for worker in workers:
        worker.close()


def test_the_watcher_raises_and_posts_with_no_browser(workspace, monkeypatch):
    watch_closely(workspace)
    monkeypatch.setattr(watcher, "_POLL_SECONDS", 0.02)
    with receiver() as (url, bodies):
        webhook.save(workspace.store, webhook.Webhook(url), who="test")
        alarms.start_watcher(workspace)
        sample(workspace, "T1", 4, RAISED)
        deadline = time.monotonic() + 60
        while not bodies and time.monotonic() < deadline:
            time.sleep(0.02)
    assert bodies[0]["alarms"][0]["transformer"] == "T1"


def test_a_fleet_whose_check_fails_says_so_and_silences_no_other(workspace, monkeypatch):
    def failing_for_a(view):
        return 1 / (view.name != "A") and alarms.check_fleet(view)

    watch_closely(workspace, "B")
    sample(workspace, "T1", 4, RAISED, fleet="A")
    sample(workspace, "T2", 4, RAISED, fleet="B")
    monkeypatch.setattr(watcher, "check_fleet", failing_for_a)
    watching = alarms.Watcher(workspace)
    watching.check()
    assert (watching.is_watching("A"), watching.is_watching("B")) == (False, True)
    assert list(alarms.list_alarms(workspace)["transformer"]) == ["T2"]


def test_five_years_of_a_real_monitor_raise_at_most_ten_gas_alarms(workspace, shared_data):
    """Every 75th day, for speed; benchmarks.validation.alarms checks every day."""
    rows = readings(shared_data("uk-monitor.csv"))
    add(workspace, "oil", rows)
    days = pd.date_range(rows["date"].min(), rows["date"].max(), freq="75D", normalize=True)
    announced, _ = replay(workspace, "My fleet", days)
    assert (announced["kind"] != "quiet").sum() <= 10

    arc = rows.tail(40).assign(date=lambda rows: rows["date"] + (now() - rows["date"].max()))
    add(workspace, "oil", arc.assign(c2h2=[0.4] * 30 + [15] * 10))
    assert checked(workspace)["priority"].iloc[0] == "high"
