from statistics import median

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core.blanks import not_detected_as_zero
from analytics.fleet.intake.importing import read_table
from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.limits import CONDITIONS_2008, TABLE_1, TABLE_2, TABLE_4, Rules
from analytics.methods.dga.urgency import ACT_NOW, INVESTIGATE, NORMAL, WATCH
from benchmarks.validation import verdict

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}
START, NAN = pd.Timestamp("2020-01-01"), np.nan


def judge(every=182, rules=None, degassed=None, **gases):
    """Samples `every` so many days; `degassed` is the day of a recorded degassing."""
    days = every * np.arange(len(next(iter(gases.values()))))
    rows = pd.DataFrame({"transformer": "T", "date": START + pd.to_timedelta(days, "D")})
    resets = degassed and rows.head(1).assign(date=START + pd.Timedelta(days=degassed))
    return appraise(rows.assign(**CLEAN | gases), resets, None, rules)


def level(**options):
    return judge(**options).urgency.level[0]


@pytest.mark.parametrize(
    ("gases", "expected"),
    [
        ({"c2h6": [2, 6, 11, 16]}, NORMAL),
        ({"h2": [10, 45, 20, 50]}, NORMAL),
        ({"c2h2": [0, 0.6, 1.2]}, NORMAL),
        ({"co": [100, 250, 480], "co2": [900, 2500, 5000]}, NORMAL),
        ({"co": [300, 1500, 4000], "co2": [2000, 15_000, 40_000]}, WATCH),
        ({"co": [5000]}, WATCH),
        ({"c2h6": [300, 320, 290, 330]}, WATCH),
        ({"h2": [500, 560, 480, 550]}, WATCH),
        ({"c2h2": [10, 11, 9, 11]}, WATCH),
        ({"c2h2": [0, 0, 3]}, WATCH),
        ({"c2h2": [0, 0, 3.1]}, INVESTIGATE),
        ({"c2h4": [10, 10, 45]}, INVESTIGATE),
        ({"h2": [150, 150, 400]}, INVESTIGATE),
        ({"ch4": [5, 5, 30], "c2h6": [4, 4, 30]}, INVESTIGATE),
        ({"h2": [95]}, WATCH),
        ({"h2": [60]}, NORMAL),
        ({"ch4": [25]}, WATCH),
        ({"h2": [160]}, INVESTIGATE),
        ({"ch4": [55]}, INVESTIGATE),
        ({"c2h4": [300, 295, 304]}, INVESTIGATE),
        ({"c2h4": [3, 900, 700, 500]}, INVESTIGATE),
        ({"c2h2": [200, 190, 220]}, INVESTIGATE),
        ({"c2h2": [50, 50, 10, 50]}, INVESTIGATE),
        ({"c2h2": [0, 0, 12]}, ACT_NOW),
        ({"c2h2": [50, 50, 75]}, ACT_NOW),
        ({"c2h4": [150, 200, 400]}, ACT_NOW),
        ({"h2": [2000]}, ACT_NOW),
        ({"c2h2": [NAN, NAN, 9]}, ACT_NOW),
        ({"c2h2": [NAN, NAN, 5]}, INVESTIGATE),
        ({"c2h2": [NAN, NAN, 1]}, NORMAL),
        ({"c2h2": [0, 12, NAN]}, INVESTIGATE),
        ({"c2h2": [0, 12, NAN, NAN, NAN]}, WATCH),
        ({"c2h4": [3, 900, NAN, NAN, NAN]}, INVESTIGATE),
    ],
    ids=str,
)
def test_each_kind_of_history(gases, expected):
    assert level(**gases) == expected


def test_prompt_resamples_do_not_make_an_arc_the_usual():
    assert level(every=3, c2h2=[0] * 12 + [15] * 8) == ACT_NOW


def by_hand(history):
    """The documented rules, for half-yearly samples with no blank and no degassing."""
    five = ("h2", "ch4", "c2h6", "c2h4", "c2h2")
    now, previous, past = history[-1], history[-2], history[-7:-1]
    usual = {gas: median(sample[gas] for sample in past) for gas in five}
    peak = {gas: max(sample[gas] for sample in past) for gas in five}
    levels = dict(zip(five, (1000, 400, 1000, 100, 20), strict=True))
    rises = dict(zip(five, (150, 100, 200, 30, 3), strict=True))

    def up(gas, base, ppm, share):
        return now[gas] - base[gas] > max(ppm, share * base[gas])

    stepped = now["c2h2"] > 7 and up("c2h2", previous, 5, 0.2)
    if stepped and up("c2h2", usual, 5, 0.2):
        return ACT_NOW
    for gas, top, step in (
        ("h2", 1800, 25),
        ("ch4", 1000, 10),
        ("c2h4", 200, 20),
        ("c2h2", 35, 0.5),
    ):
        if now[gas] > top and up(gas, previous, step, 0.05) and up(gas, usual, 0, 0.2):
            return ACT_NOW

    total, before = (sum(gases[gas] for gas in five) - gases["h2"] / 2 for gases in (now, peak))
    much = any(
        (peak[gas] >= top and now[gas] >= top * 2 / 3) or now[gas] >= top
        for gas, top in levels.items()
    )
    risen = any(up(gas, usual, ppm, 0.5) for gas, ppm in rises.items())
    if stepped or much or risen or total >= max(3 * before, before + 45):
        return INVESTIGATE

    def watched(values, limit, release):
        on, quiet = False, 0
        for value in values:
            quiet = quiet + 1 if value < release else 0
            on = value > limit or (on and quiet < 3)
        return on

    energy = [
        (77.7 * s["ch4"] + 93.5 * s["c2h6"] + 104.1 * s["c2h4"] + 278.3 * s["c2h2"]) / 22_400
        for s in history
    ]
    limits = {"h2": 90, "ch4": 50, "c2h6": 40, "c2h4": 100, "c2h2": 2, "co": 600, "co2": 7000}
    raised = any(
        watched([sample[gas] for sample in history], limit, limit / 2 if gas in five else limit)
        for gas, limit in limits.items()
    )
    episode = any(peak[gas] >= top for gas, top in levels.items())
    return WATCH if raised or episode or watched(energy, 0.4, 0.2) else NORMAL


def test_random_histories_agree_with_the_rules_written_out():
    random, units, depth = np.random.default_rng(7), 1500, 9
    logs = random.normal(0, 1, (units, 1, 7)) + random.normal(0, 0.45, (units, depth, 7)).cumsum(1)
    values = np.array([20, 8, 6, 8, 0.5, 100, 1000]) * np.exp(logs)
    values[..., 6] = values[:, :1, 6]  # Steady CO₂: the gases never all fall together.
    rows = pd.DataFrame(values.reshape(-1, 7), columns=list(CLEAN)).assign(
        transformer=np.arange(units).repeat(depth),
        date=np.tile(START + pd.to_timedelta(182 * np.arange(depth), "D"), units),
    )
    expected = [by_hand([dict(zip(CLEAN, row, strict=True)) for row in unit]) for unit in values]
    assert np.bincount(expected)[1:].min() > 50
    assert appraise(rows).urgency.level.tolist() == expected


def test_laboratory_scatter_seldom_moves_a_steady_unit():
    random, units, depth = np.random.default_rng(8), 150, 10
    steady = np.array([30, 15, 12, 15, 0.7, 300, 2500]) * random.lognormal(0, 1, (units, 1, 7))
    values = steady * random.uniform(0.85, 1.15, (units, depth, 7))
    rows = pd.DataFrame(values.reshape(-1, 7), columns=list(CLEAN)).assign(
        transformer=np.arange(units).repeat(depth),
        date=np.tile(START + pd.to_timedelta(182 * np.arange(depth), "D"), units),
        year=NAN,
    )
    ours, by_status = (
        verdict.flicker(rows, verdict.level_at_each_sample(rows, Rules(by_status=choice)))
        for choice in (False, True)
    )
    assert ours < by_status / 2


@pytest.mark.parametrize("recorded", [None, 600])
@pytest.mark.parametrize("left", [0.02, 0.2, 0.5])
@pytest.mark.parametrize(
    "steady", [{"h2": 700}, {"c2h4": 600}, {"c2h2": 15}, {"c2h6": 300}], ids=str
)
def test_a_degassing_never_worsens_the_verdict(steady, left, recorded):
    shares = np.array([1, 1, 1, 1, left, max(left, 0.2), max(left, 0.22), max(left, 0.22)])
    history = {gas: ppm * shares for gas, ppm in (CLEAN | steady).items()}
    levels = [
        level(degassed=recorded, **{gas: ppm[:count] for gas, ppm in history.items()})
        for count in range(4, 9)
    ]
    assert max(levels) == levels[0]


def flat(table, gas, limit):
    return {**table, gas: (limit,) * len(table[gas])}


@pytest.mark.parametrize(
    ("gases", "changed", "before", "after"),
    [
        ({"h2": [30, 30, 30]}, {"table_1": flat(TABLE_1, "h2", 25)}, NORMAL, WATCH),
        ({"ch4": [5, 12, 19]}, {"table_4": flat(TABLE_4, "ch4", 2)}, NORMAL, INVESTIGATE),
        ({"co": [450]}, {"table_2": flat(TABLE_2, "co", 400)}, NORMAL, INVESTIGATE),
        ({"c2h2": [0, 6]}, {"acetylene_level": 4}, INVESTIGATE, ACT_NOW),
        ({"c2h2": [0, 12]}, {"acetylene_level": 15}, ACT_NOW, INVESTIGATE),
        ({"c2h4": [150]}, {"conditions": flat(CONDITIONS_2008, "c2h4", 120)}, INVESTIGATE, ACT_NOW),
        (
            {"c2h4": [150, 150, 150]},
            {"table_1": flat(TABLE_1, "c2h4", 200), "table_2": flat(TABLE_2, "c2h4", 300)},
            INVESTIGATE,
            NORMAL,
        ),
        ({"ch4": [3, 5, 7]}, {"table_1": flat(TABLE_1, "h2", 25)}, NORMAL, NORMAL),
        ({"c2h4": [150, 150, 150]}, {"table_1": flat(TABLE_1, "h2", 60)}, INVESTIGATE, INVESTIGATE),
    ],
)
def test_a_changed_limit_decides_for_its_own_gas(gases, changed, before, after):
    assert (level(**gases), level(**gases, rules=Rules(**changed))) == (before, after)


def test_the_status_is_the_same_under_either_rules():
    found = [judge(ch4=[3, 5, 7], rules=Rules(by_status=choice)) for choice in (False, True)]
    assert [each.over.status[0] for each in found] == [3, 3]
    assert [each.urgency.level[0] for each in found] == [NORMAL, INVESTIGATE]


@pytest.mark.parametrize("clean", verdict.CLEAN_SAMPLES.values(), ids=str)
def test_known_faults_are_listed_after_a_clean_sample(shared_data, clean):
    cases = read_table(shared_data("fault-cases.xlsm"), "fault_cases")
    assert verdict.caught_after(clean, cases, Rules()) >= 0.94


@pytest.mark.parametrize("name", "ab")
def test_a_real_fleet_flickers_half_as_much_and_hides_none_of_toas_worst(shared_data, name):
    rows = verdict.read_fleet(shared_data(f"fleet-{name}.csv"))
    rows = not_detected_as_zero(rows) if name == "a" else rows
    ours, by_status = (verdict.level_at_each_sample(rows, r) for r in verdict.RULES.values())
    assert verdict.flicker(rows, ours) < verdict.flicker(rows, by_status) / 2
    if name == "b":
        assert ours[rows["dga_result"] == 4].min() > NORMAL
