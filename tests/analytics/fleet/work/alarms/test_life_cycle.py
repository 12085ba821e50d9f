from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from analytics.fleet.work.alarms.life_cycle import Condition, Hysteresis, follow
from analytics.fleet.work.alarms.listing import as_row
from analytics.records.store.alarms import Alarm

START = datetime(2024, 1, 1)
WATCH, INVESTIGATE, ACT = 2, 3, 4


def live(levels, *, off_delay=0, repeat=0, acknowledging=True, alarm=None, always=False):
    """One level a day, 0 being normal. Gives the alarm and the days on which it was announced."""
    alarm = alarm or Alarm("T1", "Fleet", "verdict", START)
    hysteresis = Hysteresis(timedelta(days=off_delay), timedelta(days=repeat))
    announced = []
    for day, level in enumerate(levels):
        moment = START + timedelta(days=day)
        condition = Condition(level, f"level {level}", "look", always) if level else None
        if step := follow(alarm, condition, moment, hysteresis):
            alarm = step.alarm
            announced += [day] * step.announce
            if acknowledging and step.announce:
                alarm = replace(alarm, acknowledged_at=moment, acknowledged_by="operator")
    return alarm, announced


def test_only_a_worsening_is_announced():
    assert live([0, WATCH, WATCH, ACT, ACT, INVESTIGATE, WATCH, 0])[1] == [1, 3]


def test_an_alarm_that_clears_unseen_keeps_the_worst_that_it_was():
    row = as_row(live([ACT, WATCH, 0], acknowledging=False)[0])
    assert (row["state"], row["priority"], row["message"]) == (
        "cleared unacknowledged",
        "high",
        "level 4",
    )


def test_an_acknowledged_alarm_stays_active_and_shows_what_it_is_now():
    row = as_row(live([ACT, WATCH])[0])
    assert (row["state"], row["active"], row["priority"]) == ("acknowledged", True, "low")


def test_the_off_delay_rides_out_short_dips():
    flickering = [WATCH, 0, 0] * 10
    assert len(live(flickering)[1]) == 10
    assert live(flickering, off_delay=3)[1] == [0]
    assert live([WATCH, 0, 0, 0], off_delay=3)[0].level == WATCH
    assert live([WATCH, 0, 0, 0, 0], off_delay=3)[0].level == 0


@pytest.mark.parametrize(("low", "high"), [(0, WATCH), (WATCH, INVESTIGATE)])
def test_a_return_is_announced_only_after_the_repeat_window(low, high):
    alarm, announced = live([high, *[low] * 9, high], repeat=10)
    assert (announced, alarm.level, alarm.cleared_at) == ([0], high, None)
    assert live([high, *[low] * 10, high], repeat=10)[1] == [0, 11]


def test_act_now_and_sudden_gassing_are_announced_on_every_return():
    assert live([ACT, 0, ACT], repeat=30)[1] == [0, 2]
    assert live([INVESTIGATE, 0, INVESTIGATE], repeat=30, always=True)[1] == [0, 2]


def test_chatter_at_a_low_level_does_not_mask_a_later_higher_one():
    levels = [INVESTIGATE, *[WATCH, 0] * 20, INVESTIGATE]
    assert live(levels, repeat=10)[1][-1] == 41


def test_a_shelf_silences_returns_but_not_a_worsening():
    shelved = replace(live([WATCH])[0], shelved_until=START + timedelta(days=90))
    alarm, announced = live([0, WATCH, 0, WATCH], alarm=shelved)
    assert (announced, as_row(alarm)["state"]) == ([], "shelved")
    alarm, announced = live([INVESTIGATE], alarm=shelved, acknowledging=False)
    assert (announced, as_row(alarm)["state"]) == ([0], "unacknowledged")


def test_hysteresis_never_shows_less_than_the_condition_nor_hides_a_new_worst():
    rng = np.random.default_rng(18)
    for _ in range(300):
        levels = rng.choice([0, WATCH, INVESTIGATE, ACT], rng.integers(1, 30)).tolist()
        off_delay, repeat = rng.integers(0, 8, 2).tolist()
        alarm, announced = live(
            levels, off_delay=off_delay, repeat=repeat, acknowledging=rng.random() < 0.5
        )
        records = [day for day, level in enumerate(levels) if level > max([0, *levels[:day]])]
        assert alarm.peak >= alarm.level >= levels[-1]
        assert set(records) <= set(announced)
