"""The verdict's rules beyond the gases, and the order of the list, as docs/guide.md states them."""

import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.evidence.vibration import PUBLISHED, VibrationSettings
from analytics.fleet.verdict.assessment import EvidenceAgeSettings, assessment_of
from tests.support import add

TODAY = pd.Timestamp("2024-06-01")
CLEAN = {"h2": 5, "ch4": 2, "c2h6": 2, "c2h4": 1, "c2h2": 0, "co": 100, "co2": 900}
THREE_YEARS, FIVE_YEARS = 1096, 1826


def ago(days):
    return f"{TODAY - pd.Timedelta(days=days):%Y-%m-%d}"


def samples(unit, *results, every=100, last=10):
    return [
        {"transformer": unit, "date": ago(last + every * back), **CLEAN, **values}
        for back, values in enumerate(reversed(results))
    ]


def assessed(workspace, *units):
    if units:
        add(workspace, "oil", [row for unit in units for row in unit])
    return assessment_of(workspace.view(None, TODAY)).units


def assert_verdicts(workspace, cases):
    """Each case is the verdict, a unit's results from the oldest on, and options of `samples`."""
    names = [f"{n}: {case[1:]}"[:90] for n, case in enumerate(cases)]
    units = [
        samples(name, *results, **dict(*options))
        for name, (_, results, *options) in zip(names, cases, strict=True)
    ]
    expected = {name: case[0] for name, case in zip(names, cases, strict=True)}
    assert assessed(workspace, *units)["verdict"].to_dict() == expected


def series(test, *values):
    return [{test: value} for value in values]


def test_oil_quality(workspace):
    wet = series("water", 41, 41)
    cases = [
        ("Normal", [{"water": 40, "bdv": 30, "acidity": 0.3, "ift": 20, "dissipation": 0.5}]),
        ("Normal", series("colour", 8, 8)),
        ("Watch", series("water", 40.1)),
        ("Watch", series("bdv", 29.9)),
        ("Watch", series("acidity", 0.31)),
        ("Watch", series("ift", 19.9)),
        ("Watch", series("dissipation", 0.51)),
        ("Watch", [{"acidity": 2, "ift": 5, "dissipation": 50}] * 2),
        ("Watch", series("water", 40, 200)),
        ("Investigate", series("water", 40.1, 40.1)),
        ("Watch", series("water", 200, 10, 200)),
        ("Watch", series("bdv", 30, 20)),
        ("Investigate", series("bdv", 29.9, 29.9)),
        ("Investigate", [{"water": 41, "bdv": 29}]),
        ("Investigate", wet, {"every": THREE_YEARS}),
        ("Watch", wet, {"every": THREE_YEARS + 2}),
        ("Investigate", wet, {"last": THREE_YEARS - 1}),
        ("Watch", wet, {"last": THREE_YEARS + 2}),
    ]
    assert_verdicts(workspace, cases)


def test_paper(workspace):
    # By Chendong, 860 ppb of furan is a DP of 450.1, and 6,457 ppb one of 200.0.
    cases = [
        ("Normal", series("dp", 451)),
        ("Investigate", series("dp", 450)),
        ("Investigate", series("dp", 201)),
        ("Act now", series("dp", 200)),
        ("Normal", series("furan", 860)),
        ("Investigate", series("furan", 862)),
        ("Investigate", series("furan", 9000)),
        ("Investigate", series("furan", 862, 6450)),
        ("Act now", series("furan", 862, 6460)),
        ("Investigate", series("furan", 860, 6460)),
        ("Investigate", [{"dp": 451}, {"furan": 6460}]),
        ("Act now", [{"dp": 450}, {"furan": 6460}]),
        # A leap of over five times is in doubt.
        ("Investigate", series("furan", 200, 1000)),
        ("Watch", series("furan", 199, 1000)),
    ]
    assert_verdicts(workspace, cases)


def test_vibration_grade_c_is_firm_from_100_surveys(workspace):
    rms, rmsd = PUBLISHED.sample(100, np.random.default_rng(0))
    rows = pd.DataFrame({"date": ago(10), "rms": [25, *rms], "rmsd": [40, *rmsd]})
    rows["transformer"] = [f"T{n}" for n in rows.index]
    add(workspace, "vibration", rows[:99])
    assert assessed(workspace).at["T0", "verdict"] == "Investigate"
    add(workspace, "vibration", rows[99:100])
    assert assessed(workspace).at["T0", "verdict"] == "Act now"
    settings.save(workspace.store, "My fleet", VibrationSettings, {"firm_surveys": 101}, who="test")
    assert assessed(workspace).at["T0", "verdict"] == "Investigate"


def test_a_high_short_circuit_risk_is_firm_only_if_its_whole_interval_is_high(workspace):
    currents = {"date": [ago(n) for n in range(40)], "current_pu": np.linspace(4, 10, 40)}
    for unit in ("measured", "from furan"):
        add(workspace, "transformers", [{"transformer": unit, "withstand_pu": 6}])
        add(workspace, "fault_currents", {"transformer": unit, **currents})
    units = assessed(
        workspace, samples("measured", {"dp": 350}), samples("from furan", {"furan": 1930})
    )
    assert units["short_circuit_label"].tolist() == ["High", "High"]
    assert units["verdict"].to_dict() == {"measured": "Act now", "from furan": "Investigate"}


def test_gases_over_five_years_old_ask_for_a_sample_at_most(workspace):
    add(workspace, "oil", {"transformer": ["within", "beyond"], "date": ago(5), "water": 5})
    units = assessed(
        workspace,
        samples("within", {"c2h2": 50}, last=FIVE_YEARS),
        samples("beyond", {"c2h2": 50}, last=FIVE_YEARS + 1),
    )
    assert units["verdict"].to_dict() == {"within": "Act now", "beyond": "Investigate"}


def test_the_next_sample_falls_due_by_the_verdict(workspace):
    units = assessed(workspace, *(samples(f"T{n}", {"c2h2": n}, last=0) for n in (0, 3, 8, 40)))
    days = (units["next_sample"] - TODAY).dt.days
    due = dict(zip(units["verdict"], days, strict=True))
    assert due == {"Act now": 1, "Investigate": 30, "Watch": 182, "Normal": 365}


def test_the_order_of_the_list(workspace):
    worst_first = {
        "Act now, more gas": [{"c2h2": 90}],
        "Act now, gas": [{"c2h2": 40}],
        "Act now, weakest paper": [{"dp": 100}],
        "Act now, weak paper": [{"dp": 190}],
        "Investigate, gas": [{"c2h2": 8}],
        "Investigate, paper and oil": [{"dp": 300, "acidity": 0.4}],
        "Investigate, paper": [{"dp": 300}],
        "Watch, more gas": [{"c2h2": 5}],
        "Watch, gas": [{"c2h2": 3}],
        "Watch, oil": [{"water": 45}],
        "No data": [],
        "Silent": [{"c2h2": 90}],
        "Normal, some gas": [{"ch4": 15}],
        "Normal, important": [{}],
        "Normal, lower index": [{"furan": 400}],
        "Normal": [{}],
        "Retired": [{"c2h2": 200}],
    }
    plates = {
        "Normal, important": {"importance": 9},
        "Investigate, paper": {"importance": 9},
        "Retired": {"status": "retired"},
    }
    # Numbered against the order, so that neither the names nor the order of arrival can give it.
    names = {f"{n:02} {name}": name for n, name in enumerate(reversed(worst_first))}
    add(workspace, "transformers", [{"transformer": u, **plates.get(names[u], {})} for u in names])
    histories = [
        samples(unit, *worst_first[name], last=FIVE_YEARS + 1 if name == "Silent" else 10)
        for unit, name in names.items()
    ]
    units = assessed(workspace, *histories)
    assert [names[unit] for unit in units.index] == list(worst_first)
    assert units["rank"].tolist() == list(range(1, 18))


@pytest.mark.parametrize("years", [0, 50.1])
def test_an_age_limit_outside_a_units_life_is_refused(workspace, years):
    assessed(workspace, samples("T1", {}))
    with pytest.raises(UserError):
        settings.save(
            workspace.store, "My fleet", EvidenceAgeSettings, {"oil_years": years}, who="a"
        )
