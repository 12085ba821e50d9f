import numpy as np
import pandas as pd
import pytest

from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.conditions import condition, sampling
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.dga.limits import CONDITIONS_2008, Rules
from analytics.methods.dga.ratios import three_ratio_code
from analytics.methods.dga.urgency import ACT_NOW, INVESTIGATE, NORMAL, WATCH

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}
SEALED = {"o2": 2000, "n2": 50_000}
START = pd.Timestamp("2020-01-01")
H2, C2H4 = STATUS_GASES.index("h2"), STATUS_GASES.index("c2h4")


def judge(days=(0,), *, age=np.nan, degassed=(), rules=None, **gases):
    dates = START + pd.to_timedelta(list(days), unit="D")
    samples = pd.DataFrame({"transformer": "T", "date": dates, **CLEAN, **gases})
    resets = pd.DataFrame({"transformer": "T", "date": START + pd.to_timedelta(degassed, unit="D")})
    return appraise(samples, resets, pd.Series({"T": age}), rules)


def status(*args, **options):
    return judge(*args, **options).over.status[0]


def level(*args, **options):
    return judge(*args, **options).urgency.level[0]


@pytest.mark.parametrize(
    ("gases", "expected"),
    [
        ({}, 1),
        ({"h2": 40}, 1),
        ({"h2": 40.1}, 2),
        ({"h2": 90}, 2),
        ({"h2": 95}, 3),  # Condition 1 by the 2008 limits
        ({"h2": 80, **SEALED}, 1),
        ({"h2": 80, "o2": 2000}, 2),  # no nitrogen: the stricter section
        ({"h2": 80, "o2": 10_000, "n2": 50_000}, 1),
        ({"c2h2": 1, **SEALED}, 1),
        ({"ch4": 46, "age": 0, **SEALED}, 2),
        ({"ch4": 46, "age": 10, **SEALED}, 1),
        ({"ch4": 100, "age": 30, **SEALED}, 2),
        ({"ch4": 100, "age": 31, **SEALED}, 1),
        ({"ch4": 35, "age": 40}, 3),
        ({"co2": 7001}, 3),
    ],
)
def test_levels(gases, expected):
    assert status(**gases) == expected


def test_a_ratio_that_flips_takes_the_stricter_section():
    assert status([0, 300], h2=70, o2=[15_000, 2000], n2=50_000) == 2


def test_a_delta_alone_gives_status_2_and_two_samples_give_no_rate():
    found = judge([0, 200], h2=[10, 36])
    assert found.over.status[0] == 2
    assert found.over.needs_confirming[0]
    assert np.isnan(found.changes.rate.rate[0, H2])
    assert status([0, 200], h2=[10, 35]) == 1


@pytest.mark.parametrize(
    ("span", "per_year", "section", "expected"),
    [
        (200, 30, {}, 3),
        (200, 30, SEALED, 1),  # the low-oxygen half of Table 4 is the looser
        (290, 30, {}, 3),  # between 9 and 10 months
        (290, 15, {}, 1),
        (310, 15, {}, 3),  # far under Table 3
        (100, 60, {}, 1),
    ],
)
def test_rates(span, per_year, section, expected):
    days = np.array([0, span / 2, span])
    assert status(days, h2=10 + per_year * days / 365.25, **section) == expected


def test_the_rate_is_the_least_squares_slope_of_the_latest_six_within_two_years():
    random = np.random.default_rng(3)
    for step in (60, 200):
        days = np.cumsum(random.integers(step - 20, step + 20, 10))
        h2 = random.uniform(20, 30, 10)
        used = (days >= days[-1] - 731) & (np.arange(10) >= 4)
        expected = np.polyfit(days[used] / 365.25, h2[used], 1)[0]
        assert judge(days, h2=h2).changes.rate.rate[0, H2] == pytest.approx(expected)


def test_acetylene_floor_is_ours_and_can_be_turned_off():
    history = {"days": [0, 90, 180], "c2h2": [0, 0, 0.1]}
    assert status(**history) == 1
    assert status(**history, rules=Rules(acetylene_floor=0)) == 3
    assert status([0, 97, 181], c2h2=0.7, rules=Rules(acetylene_floor=0)) == 1


def test_a_resample_stands_in_place_of_the_suspect_sample():
    assert status([0, 365, 385], h2=[10, 38, 12]) == 1
    assert status([0, 365, 385], h2=[10, 38, 38]) == 2


@pytest.mark.parametrize(
    ("days", "gases", "expected"),
    [
        ([0], {"c2h4": 201}, ACT_NOW),
        ([0], {"c2h4": 200}, INVESTIGATE),
        ([0], {"c2h6": 500}, INVESTIGATE),
        ([0, 90], {"c2h4": [220, 280]}, ACT_NOW),
        ([0, 90], {"c2h4": [300, 300]}, INVESTIGATE),
        ([0, 200, 400], {"c2h4": [300, 295, 304]}, WATCH),
        ([0, 400, 800], {"c2h4": [300, 295, 304]}, WATCH),
        ([0, 400, 800], {"h2": [100, 120, 140]}, INVESTIGATE),
        ([0, 200, 400], {"c2h6": 1200}, INVESTIGATE),
        ([0, 30, 60], {"c2h4": [210, 225, 240]}, ACT_NOW),
        ([0, 31], {"c2h2": [2, 14]}, ACT_NOW),
        ([0, 31], {"c2h2": [3.2, 8.2]}, ACT_NOW),
        ([0, 31], {"c2h2": [1, 7]}, WATCH),
        ([0, 31], {"c2h2": [5, 9]}, INVESTIGATE),
        ([0, 300, 302], {"c2h2": [2, 14, 14]}, ACT_NOW),
        ([0, 300, 302], {"c2h2": [2, 14, np.nan]}, ACT_NOW),
        ([0, 300, 300], {"c2h2": [2, 14, 2]}, ACT_NOW),
        ([0], {"h2": 50}, WATCH),
        ([0, 365, 730], {}, NORMAL),
    ],
)
def test_urgency_by_status(days, gases, expected):
    assert level(days, **gases, rules=Rules(by_status=True)) == expected


DEGASSED = {
    "days": [0, 100, 200, 230, 290, 360],
    "h2": [300, 400, 500, 10, 45, 55],
    "ch4": [500, 600, 700, 10, 40, 60],
    "c2h4": [1000, 1500, 2500, 30, 210, 260],
    "co": [500, 500, 500, 20, 60, 80],
    "co2": [3000, 3000, 3000, 200, 400, 500],
}


@pytest.mark.parametrize("recorded", [(), (215,), (230,)])
def test_the_rebound_after_a_degassing_is_no_fault(recorded):
    found = judge(**DEGASSED, degassed=recorded)
    assert found.urgency.level[0] == WATCH
    assert found.faults["fault"].isna().all()
    assert np.isnan(found.changes.rate.rate[0, C2H4])
    assert found.history.unrecorded.sum() == (0 if recorded else 1)


def test_gas_beyond_the_rebound_is_a_fault():
    assert level(**DEGASSED | {"c2h4": [1000, 1500, 2500, 30, 400, 900]}) == ACT_NOW
    assert level([0, 100], c2h2=[1, 14], degassed=[50]) == ACT_NOW


def test_no_rate_spans_a_recorded_degassing():
    days = [0, 100, 200, 300, 400, 500]
    found = judge(days, h2=[35, 35, 35, 20, 25, 30], degassed=[250])
    assert found.changes.rate.rate[0, H2] == pytest.approx(5 / 100 * 365.25)
    assert np.isnan(found.history.step_rates()[3]).all()


@pytest.mark.parametrize("by_status", [False, True])
@pytest.mark.parametrize("monitor", [False, True])
def test_more_gas_in_the_latest_sample_never_improves_the_verdict(monitor, by_status):
    random = np.random.default_rng(4)
    units, depth = (1000, 24) if monitor else (4000, 7)
    steps = random.choice([1] * 9 + [9] if monitor else [2, 20, 90, 200, 400], (units, depth))
    growth = random.normal(0.02, random.choice([0.01, 0.2], (units, 1, 1)), (units, depth, 7))
    growth -= 2 * (random.random((units, depth, 1)) < 0.1)
    values = np.array([60, 30, 20, 50, 2, 300, 2000]) * np.exp(
        random.normal(0, 1.2, (units, 1, 7)) + growth.cumsum(axis=1)
    )
    values[random.random(values.shape) < 0.05] = np.nan
    keys = pd.DataFrame(
        {
            "transformer": np.repeat(np.arange(units), depth),
            "date": START + pd.to_timedelta(steps.cumsum(axis=1).ravel(), unit="D"),
            "readings": random.choice([1, 6], units * depth),
        }
    )
    rules = Rules(by_status=by_status)
    resets = keys.sample(frac=0.03, random_state=1)

    def levels():
        samples = keys.assign(**dict(zip(STATUS_GASES, values.reshape(-1, 7).T, strict=True)))
        return appraise(samples, resets, None, rules, monitor=monitor).urgency.level

    before = levels()
    assert set(before) == {NORMAL, WATCH, INVESTIGATE, ACT_NOW}
    for _ in range(4):
        values[:, -1] *= 1 + random.exponential(1, (units, 7)) * (random.random((units, 7)) < 0.4)
        after = levels()
        assert (after >= before).all()
        before = after


@pytest.mark.parametrize(
    ("gases", "expected"),
    [
        ({}, None),
        ({"c2h6": 20}, None),
        ({"co": 900}, None),
        ({"h2": 200, "ch4": 60, "c2h4": 150, "c2h2": 180}, "D2"),
        ({"h2": 1000, "ch4": 40, "c2h6": 8, "c2h4": 9}, "PD"),  # Triangle 1 alone says T1
        ({"h2": 50_000, "ch4": 10}, "PD"),
        ({"h2": 150, "ch4": 60, "c2h6": 70, "c2h4": 3}, "S"),
        ({"h2": 30, "ch4": 200, "c2h6": 40, "c2h4": 20}, "T1"),
        ({"h2": 120, "ch4": 2, "c2h4": 0.1, "c2h2": 0.9, "c2h6": 30}, "S"),  # a trace is no arc
        ({"h2": 146, "ch4": 12, "c2h6": 11, "c2h4": 16}, None),  # T3 only by its background gas
    ],
)
def test_a_fault_is_named_only_from_the_gases_that_justify_it(gases, expected):
    assert judge(**gases).faults["fault"].fillna("")[0] == (expected or "")


def test_conditions_and_sampling():
    levels = np.array([100, 100.5, 700, 1800, 1801, np.nan])
    np.testing.assert_equal(condition(levels, CONDITIONS_2008["h2"]), [1, 2, 2, 3, 4, np.nan])
    days, procedures = sampling(np.repeat([1, 2, 3, 4], 3), np.tile([9.9, 30, 30.1], 4))
    assert days.tolist() == [365, 91, 30, 91, 30, 30, 30, 7, 7, 7, 1, 1]
    assert "out of service" in procedures[-1]


def test_lius_case_gives_the_papers_table_8(cases):
    samples = pd.read_csv(cases / "gases-liu-t2.csv", parse_dates=["date"])
    steps = [appraise(samples.head(count)) for count in range(1, len(samples) + 1)]
    assert [step.guide(oil_m3=20)[0] for step in steps] == ["normal"] * 2 + ["serious"] * 7
    assert [step.faults["fault"][0] for step in steps[2:]] == ["T3"] * 7
    assert set(three_ratio_code(samples[2:])) == {"022"}
    assert judge(h2=151).guide(oil_m3=20)[0] == "slight"
