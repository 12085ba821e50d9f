import json
from datetime import timedelta

import pytest

from analytics.errors import UserError
from analytics.fleet.core.view import now
from analytics.fleet.work import alarms
from analytics.fleet.work.alarms import webhook
from analytics.records.delivery import Batch, Delivery
from tests.alarm_support import ARCING, RAISED, checked, receiver, sample, watch_closely
from tests.support import add


def set_up(workspace, url, lowest="low", form="full"):
    webhook.save(workspace.store, webhook.Webhook(url, lowest, form), who="admin")


def last_post(workspace):
    return webhook.recent_posts(workspace.store).iloc[0]


def test_a_new_alarm_is_posted_once_and_its_address_is_not_logged(workspace):
    watch_closely(workspace)
    with receiver() as (url, bodies):
        set_up(workspace, url)
        sample(workspace, "<!channel> T1", 4, RAISED)
        for _ in range(2):
            listed = checked(workspace)
            webhook.deliver(workspace.store)
    (body,) = bodies
    assert body["alarms"] == alarms.alarm_records(listed)
    assert "1 new alarm in My fleet" in body["text"] and "<" not in body["text"]
    assert last_post(workspace)["status"] == "delivered"
    assert "secret-key" not in workspace.store.log().to_csv()


def test_errors_redirects_and_time_outs_are_retried_with_the_same_id(workspace, monkeypatch):
    watch_closely(workspace)
    with receiver(500, 307, None) as (url, bodies):
        set_up(workspace, url)
        sample(workspace, "T1", 4, RAISED)
        checked(workspace)
        errors = []
        for hours, timeout in enumerate([10, 10, 0.5, 10]):
            monkeypatch.setattr(webhook, "TIMEOUT_SECONDS", timeout)
            for _ in range(2):  # The second call comes too early to try again.
                webhook.deliver(workspace.store, now().to_pydatetime() + timedelta(hours=hours))
            errors.append(last_post(workspace)["error"])
    assert errors == [
        "It answered with status 500",
        "It answered with status 307",
        "It did not answer within 0.5 s",
        "",
    ]
    assert len(bodies) == 4 and len({body["id"] for body in bodies}) == 1


def test_it_gives_up_in_the_end_and_says_so(workspace):
    watch_closely(workspace)
    with receiver(*[503] * 20) as (url, bodies):
        set_up(workspace, url)
        sample(workspace, "T1", 4, RAISED)
        checked(workspace)
        for days in range(12):
            webhook.deliver(workspace.store, now().to_pydatetime() + timedelta(days))
    assert len(bodies) == len(webhook.RETRY_WAITS) + 1
    assert last_post(workspace)["status"] == "failed"


def test_a_flood_goes_out_in_few_posts_above_the_lowest_priority(workspace):
    watch_closely(workspace)
    rows = [{"transformer": f"T{n}", "date": now(), **ARCING} for n in range(130)]
    with receiver() as (url, bodies):
        set_up(workspace, url, "high")
        add(workspace, "oil", rows)
        sample(workspace, "Mild", 4, RAISED)
        checked(workspace)
        webhook.deliver(workspace.store)
    assert sorted(alarm["transformer"] for body in bodies for alarm in body["alarms"]) == sorted(
        row["transformer"] for row in rows
    )
    assert len(bodies) < 10


@pytest.mark.parametrize("name", ["T", "変圧器" * 60], ids=["short", "long"])
@pytest.mark.parametrize(
    ("form", "keys"),
    [("full", {"id", "text", "alarms"}), ("text", {"text"}), ("card", {"type", "attachments"})],
)
def test_each_post_fits_into_teams_and_every_alarm_is_readable(workspace, form, keys, name):
    names = [f"{name}{n}" for n in range(100)]
    with receiver() as (url, bodies):
        set_up(workspace, url, form=form)
        add(workspace, "oil", [{"transformer": unit, "date": now(), **ARCING} for unit in names])
        listed = checked(workspace)
        webhook.deliver(workspace.store)
    assert all(body.keys() == keys and len(json.dumps(body)) < 28_000 for body in bodies)
    if form == "card":
        blocks = [b for body in bodies for b in body["attachments"][0]["content"]["body"]]
        lines = [block["inlines"][0]["text"] for block in blocks]
    else:
        lines = [line for body in bodies for line in body["text"].splitlines()]
    named = [line.partition(" (")[0] for line in lines if not line.startswith("Trafoscope")]
    assert sorted(named) == sorted(listed["transformer"]) and set(named) == set(names)


def test_a_refused_post_is_tried_again_in_the_form_chosen_since(workspace):
    watch_closely(workspace)
    with receiver(400) as (url, bodies):
        set_up(workspace, url)
        sample(workspace, "T1", 4, RAISED)
        checked(workspace)
        webhook.deliver(workspace.store)
        set_up(workspace, url, form="text")
        webhook.deliver(workspace.store, now().to_pydatetime() + timedelta(minutes=1))
    assert bodies[1] == {"text": bodies[0]["text"]}


def test_a_receiver_that_asks_for_fewer_requests_gets_a_pause(workspace):
    watch_closely(workspace)
    with receiver(429) as (url, bodies):
        set_up(workspace, url)
        for unit in ("T1", "T2"):
            sample(workspace, unit, 4, RAISED)
            checked(workspace)
        webhook.deliver(workspace.store)
        assert len(bodies) == 1
        webhook.deliver(workspace.store, now().to_pydatetime() + timedelta(minutes=1))
    assert list(webhook.recent_posts(workspace.store)["status"]) == ["delivered"] * 2


def test_demo_fleets_are_never_posted(workspace):
    rows = add(workspace, "oil", [{"transformer": "T1", "date": now(), **ARCING}])
    oil = workspace.store.read("oil").drop(columns=["id", "revision"])
    workspace.store.undo(rows.id, who="test")
    delivery = Delivery([Batch("oil", oil)])
    workspace.store.save(delivery, name="demo", who="test", fleet="Demo", kind="simulated")
    with receiver() as (url, bodies):
        set_up(workspace, url)
        assert len(checked(workspace)) > 0
        webhook.deliver(workspace.store)
    assert bodies == []


@pytest.mark.parametrize(
    "url",
    [
        "127.0.0.1/hook",
        "ftp://127.0.0.1/",
        "http://",
        "http://127.0.0.1:x/",
        "http://127.0.0.1/a b",
    ],
)
def test_an_unusable_address_is_refused(workspace, url):
    with pytest.raises(UserError, match="must start with"):
        set_up(workspace, url)
    assert webhook.load(workspace.store) is None


def test_a_test_post_tells_how_it_went():
    with receiver(404) as (url, bodies):
        with pytest.raises(UserError, match="status 404"):
            webhook.send_test(webhook.Webhook(url))
        webhook.send_test(webhook.Webhook(url))
    assert [body["alarms"] for body in bodies] == [[], []]
