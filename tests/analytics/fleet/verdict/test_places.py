"""Which part of a unit each piece of evidence speaks of."""

import pandas as pd
import pytest

from analytics.fleet.verdict import Dossier, part_states
from tests.support import add

SOUND = {"h2": 12, "ch4": 6, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 180, "co2": 1500}
ARCING = SOUND | {"h2": 400, "ch4": 70, "c2h4": 110, "c2h2": 160}
TODAY = pd.Timestamp.now().normalize()


def sample(unit, days_ago, **values):
    return {"transformer": unit, "date": f"{TODAY - pd.Timedelta(days=days_ago):%F}", **values}


@pytest.fixture
def parts(workspace):
    def of(unit):
        return {state.place: state for state in part_states(Dossier(workspace.view(), unit))}

    return of


def words(states):
    return {place: state.word for place, state in states.items() if state.word != "Not tested"}


def suspected(states):
    return {place for place, state in states.items() if state.suspected_by}


def test_gas_marks_the_oil_and_only_suspects_the_parts_that_may_make_it(workspace, parts):
    add(workspace, "transformers", [{"transformer": "fixed", "tap_changer": "none"}])
    rows = [sample("sound", 5, **SOUND)]
    for unit in ("arcing", "fixed"):
        rows += [sample(unit, 60, **SOUND), sample(unit, 5, **ARCING)]
    add(workspace, "oil", rows)
    assert words(parts("sound")) == {"oil": "Normal"}
    assert suspected(parts("sound")) == set()
    assert words(parts("arcing")) == {"oil": "Act now"}
    assert suspected(parts("arcing")) == {"windings", "tap changer", "bushings"}
    assert words(parts("fixed")) == {"oil": "Act now", "tap changer": "None fitted"}
    assert suspected(parts("fixed")) == {"windings", "bushings"}


def test_worn_paper_marks_the_windings_and_leaves_the_oil_normal(workspace, parts):
    add(workspace, "oil", [sample("T1", 5, **SOUND, dp=400)])
    assert words(parts("T1")) == {"windings": "Investigate", "oil": "Normal"}
    assert parts("T1")["windings"].basis.startswith("Paper, 20")


def test_a_long_silent_units_parts_have_no_state_today(workspace, parts):
    add(workspace, "oil", [sample("T1", 7060, **SOUND), sample("T1", 7000, **ARCING)])
    assert words(parts("T1")) == {"oil": "Then: Act now"}
    assert {state.level for state in parts("T1").values()} == {0}
    assert suspected(parts("T1")) == set()


def test_one_oil_test_clears_nothing(workspace, parts):
    add(workspace, "oil", [sample("T1", 5, water=8)])
    assert words(parts("T1")) == {"oil": "Too little data"}


def test_the_worst_part_of_every_demo_unit_is_its_verdict(demo):
    view = demo.view()
    for unit in view.units:
        dossier = Dossier(view, unit)
        if not dossier.row["silent"]:
            assert max(state.level for state in part_states(dossier)) == dossier.row["level"], unit
