"""The rules of docs/methods/tap-changers.md, written out again."""

import numpy as np
import pandas as pd
import pytest

from analytics.methods.tap_changer import coking_ratio, judge_gases, may_be_leak, rules_for

NONE, NORMAL, WATCH, INVESTIGATE, ACT_NOW = range(5)


def last(kind, *samples):
    """Samples of one series as (CH4, C2H4, C2H2), with C2H6 after them where it matters."""
    rows = pd.DataFrame([(*s, 0)[:4] for s in samples], columns=["ch4", "c2h4", "c2h2", "c2h6"])
    return judge_gases(rows, kind, np.arange(len(rows)) - 1).iloc[-1]


@pytest.mark.parametrize("kind", ["arcing", "selector"])
@pytest.mark.parametrize(
    ("samples", "level"),
    [
        ([(300, 1000, 4000)], NORMAL),
        ([(900, 3000, 600)], INVESTIGATE),
        ([(2, 8, 1)], NORMAL),
        ([(0, 0, 90_000)], NORMAL),
        ([(0, 99.9, 0)], NORMAL),
        ([(0, 100, 100)], NORMAL),
        ([(0, 100, 99)], WATCH),
        ([(0, 100, 40)], WATCH),
        ([(0, 100, 39)], INVESTIGATE),
        ([(0, 100, 0)], INVESTIGATE),
        ([(0, 5000, 10)], INVESTIGATE),
        ([(0, 901, 100), (0, 1000, 111)], ACT_NOW),
        ([(0, 900, 100), (0, 1000, 111)], INVESTIGATE),
        ([(0, 901, 100), (0, 1008, 112)], INVESTIGATE),
        ([(0, 901, 100), (0, 999, 10)], INVESTIGATE),
        ([(0, 2000, 10), (0, 2000, 10)], INVESTIGATE),
        ([(0, 3000, np.nan)], NONE),
    ],
)
def test_a_switch_that_arcs_goes_by_its_ratio(kind, samples, level):
    assert last(kind, *samples)["level"] == level


@pytest.mark.parametrize(
    ("samples", "level"),
    [
        ([(1, 6, 0)], NORMAL),
        ([(1, 6, 20), (1, 6, 60)], INVESTIGATE),
        ([(100, 200, 5, 50)], NORMAL),
        ([(101, 0, 0)], WATCH),
        ([(0, 201, 0)], WATCH),
        ([(0, 0, 0, 51)], WATCH),
        ([(0, 0, 5.1)], WATCH),
        ([(0, 0, 900)], WATCH),
        ([(0, 0, 5.2), (0, 0, 10.2)], WATCH),
        ([(0, 0, 6), (0, 0, 10.9)], NORMAL),
        ([(0, 0, 25), (0, 0, 50)], WATCH),
        ([(0, 0, 30), (0, 0, 60)], INVESTIGATE),
        ([(0, 0, 31), (0, 0, 60)], WATCH),
        ([(0, 200, 0), (0, 201, 0)], INVESTIGATE),
        ([(0, 300, 0), (0, 300, 0)], WATCH),
        ([(0, 5000, 0), (0, 50_000, 0)], INVESTIGATE),
        ([(0, 300, np.nan)], WATCH),
        ([(0, 3, np.nan)], NONE),
    ],
)
def test_a_vacuum_type_goes_by_its_levels(samples, level):
    assert last("vacuum", *samples)["level"] == level


def test_an_unknown_kind_is_watched_only_for_plain_coking():
    assert last("unknown", (0, 250, 100))["level"] == NORMAL
    assert last("unknown", (0, 251, 100))["level"] == WATCH
    assert last("unknown", (0, 5000, 1), (0, 9000, 1))["level"] == WATCH


def test_triangle_2_is_for_the_arcing_kind_and_names_a_fault_only_after_a_rule():
    def placed(kind, sample):
        return last(kind, sample)[["zone", "fault"]].fillna("").tolist()

    assert placed("arcing", (300, 1000, 4000)) == ["N", ""]
    assert placed("arcing", (2, 8, 1)) == ["T3", ""]
    assert placed("arcing", (900, 3000, 600)) == ["T3", "T3"]
    for kind in ("vacuum", "selector", "unknown"):
        assert placed(kind, (1, 6, 0)) == placed(kind, (900, 3000, 600)) == ["", ""]


def test_more_ethylene_never_helps_and_acetylene_never_harms_a_switch_that_arcs():
    rng = np.random.default_rng(139)
    rows = pd.DataFrame(rng.lognormal(5, 2, (2000, 4)), columns=["ch4", "c2h6", "c2h4", "c2h2"])
    rows, later = rows.clip(upper=1e5), np.arange(2000) % 2
    previous = np.where(later, np.arange(2000) - 1, -1)

    def change(kind, gas):
        more = rows.assign(**{gas: rows[gas] * (1 + 2 * later)})
        return (
            judge_gases(more, kind, previous)["level"] - judge_gases(rows, kind, previous)["level"]
        )

    for kind in ("arcing", "selector", "vacuum", "unknown"):
        assert change(kind, "c2h4").min() == 0 < change(kind, "c2h4").max()
    assert change("arcing", "c2h2").min() < 0 == change("arcing", "c2h2").max()


def test_rules_and_ratio():
    kinds, parts = ["arcing", "vacuum", "none", None, None], ["diverter", *["ltc"] * 3, "selector"]
    assert list(rules_for(kinds, parts)) == ["arcing", "vacuum", "unknown", "unknown", "selector"]
    np.testing.assert_equal(coking_ratio([6, 6, np.nan], [3, 0, 0]), [2, np.inf, np.nan])
    with pytest.raises(ValueError, match="c2h2"):
        coking_ratio(1, -1)


def test_a_leak_needs_acetylene_twice_the_hydrogen_and_a_switch_that_may_arc():
    found = may_be_leak([10, 20, 1, 0, np.nan], [40, 40, 9.9, 10, 40])
    assert found.tolist() == [True, False, False, True, False]
    assert may_be_leak(10, 40, ["arcing", None, "vacuum", "none"]).tolist() == [1, 1, 0, 0]
