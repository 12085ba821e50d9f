import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.gases import GasRuleSettings
from analytics.fleet.evidence.reliability import (
    GasLifeSettings,
    LifeSettings,
    acceleration,
    calibrate_on_gassing,
    failure_chances,
    life,
    life_model,
    shape_update,
)
from analytics.fleet.evidence.reliability.gassing import episodes
from tests.support import add

TODAY = "2020-07-02"


def event(unit, date, kind="failure"):
    return {"transformer": unit, "date": date, "kind": kind, "text": kind}


@pytest.fixture
def fleet(workspace):
    register = {
        "transformer": ["old", "young", "failed", "scrapped", "vanished", "ageless"],
        "year": [1970, 2015, 1960, 1965, 1950, None],
        "status": ["in service", "in service", "retired", "retired", "retired", "in service"],
    }
    add(workspace, "transformers", register)
    return workspace


def test_a_register_with_no_failures_is_no_evidence_of_long_life(fleet):
    model = life_model(fleet.view(as_of=TODAY))
    assert model.record.source == "none" and model.thin
    assert "nothing but our default span" in model.basis


def test_stating_when_records_began_makes_the_quiet_years_count(fleet):
    before = failure_chances(fleet.view(as_of=TODAY))
    settings.save(fleet.store, fleet.view().name, LifeSettings, {"records_since": 1970}, who="test")
    after = failure_chances(fleet.view(as_of=TODAY))
    assert after.at["old", "within_10"] < before.at["old", "within_10"]


def test_register_lifetimes_are_censored_and_truncated(fleet):
    history = [event("old", "2005-03-01", "note"), event("scrapped", "2012-07-02", "note")]
    add(fleet, "events", [*history, event("failed", "2010-07-02"), event("failed", "2011-01-01")])
    record = life_model(fleet.view(as_of=TODAY)).record
    lives = record.lives  # failed, old, scrapped, young
    assert lives.time == pytest.approx([50, 50, 47, 5], abs=0.01)
    assert lives.entry.tolist() == [44.5, 34.5, 39.5, 0]
    assert lives.failed.tolist() == [True, False, False, False]
    assert "since 2005" in record.remarks[0] and "2 units" in record.remarks[1]
    assert life_model(fleet.view(as_of="2009-01-01")).record.source == "none"


def test_a_failure_in_the_year_of_building_counts(fleet):
    add(fleet, "events", [event("young", "2015-02-01")])
    assert life_model(fleet.view(as_of=TODAY)).record.lives.failures == 1


def test_chances_are_for_units_in_service_with_an_age(fleet):
    view = fleet.view(as_of=TODAY)
    chances = failure_chances(view)
    assert chances.index.tolist() == ["old", "young"]
    assert (np.diff(chances[["within_1", "within_5", "within_10"]]) > 0).all()
    assert (chances.within_5_low < chances.within_5_high).all()
    pd.testing.assert_frame_equal(failure_chances(view.only(["old"])), chances.loc[["old"]])


def test_imported_lifetimes_give_the_reference_fit(workspace, shared_data):
    rows = pd.read_csv(shared_data("lifetimes.csv")).astype({"event": bool})
    add(workspace, "lifetimes", rows)
    model = life_model(workspace.view())
    assert (model.fit.shape, model.fit.scale) == pytest.approx((3.466, 81.44), rel=2e-4)
    assert model.age_when_failed(0.5)[0] == pytest.approx(73.3, abs=1)


def test_an_impossible_lifetime_is_left_out_and_named(workspace):
    rows = {"time": [30, 40, 50], "event": [True, True, False], "entry": [0, 45, None]}
    add(workspace, "lifetimes", rows)
    record = life_model(workspace.view()).record
    assert len(record.lives) == 2 and "1 lifetime left out" in record.remarks[0]


def test_the_model_outlasts_a_restart(fleet, tmp_path, monkeypatch):
    first = failure_chances(fleet.view())
    monkeypatch.setattr(life, "_fit", lambda *_: pytest.fail("fitted again"))
    reopened = Workspace(tmp_path / "default.db")
    pd.testing.assert_frame_equal(failure_chances(reopened.view()), first)
    reopened.close()


def test_a_backward_span_cannot_be_saved(fleet):
    with pytest.raises(UserError, match="longest life"):
        settings.save(fleet.store, fleet.view().name, LifeSettings, {"longest_life": 20}, who="t")


def test_the_default_gas_constants_are_the_thesis_and_neutral_gas_moves_nothing(fleet):
    model, defaults = life_model(fleet.view()), GasLifeSettings()
    assert acceleration(15, defaults) == pytest.approx(-1 / 6 + 15 / 30)
    neutral, high = shape_update(model, 360, defaults), shape_update(model, 3000, defaults)
    assert neutral.after[0] == pytest.approx(neutral.before[0])
    assert high.after[0] > high.before[0] and high.after[1] < high.before[1]


def samples(unit, hydrogen, **more):
    dates = pd.date_range("2010-01-01", periods=len(hydrogen), freq="100D")
    return pd.DataFrame({"transformer": unit, "date": dates, "h2": hydrogen, **more})


def test_episodes_end_at_failure_or_repair_and_ignore_false_rises(workspace):
    oil = [
        samples("fails", [10, 20, 1520]),
        samples("mended", [10, 20, 1020]),
        samples("rebound", [900, 900, 10, 800]),
        samples("more gases", [10, 20, 30], co=[None, None, 900]),
    ]
    add(workspace, "oil", pd.concat(oil))
    events = [event("fails", "2011-07-20"), event("mended", "2012-07-19", "repair")]
    add(workspace, "events", [*events, event("rebound", "2010-07-01", "degassing")])
    spells = episodes(workspace.view(as_of=TODAY), 5)
    gassing = spells[spells.excess > 0]
    assert gassing.excess.to_dict() == {"fails": 10, "mended": 5}
    assert gassing.years.tolist() == pytest.approx([1, 2], abs=0.01)
    assert spells.index[spells.failed].tolist() == ["fails"] and len(spells) == 6


def test_samples_with_no_gas_in_common_give_no_rate(workspace):
    add(workspace, "oil", samples("unlike", [10, None], co=[None, 900]))
    assert episodes(workspace.view(as_of=TODAY), 5).empty


def test_the_rebound_lasts_as_long_as_the_gas_rules_say(workspace):
    add(workspace, "oil", samples("rebound", [900, 900, 10, 800]))
    add(workspace, "events", [event("rebound", "2010-07-01", "degassing")])
    fleet = workspace.view().name
    settings.save(workspace.store, fleet, GasRuleSettings, {"rebound_days": 0}, who="test")
    assert episodes(workspace.view(as_of=TODAY), 5).excess.max() == pytest.approx(2.9)


def test_calibration_on_a_fleet_recovers_its_constants(workspace):
    rng, n = np.random.default_rng(0), 600
    excess = rng.choice([0, 10, 25], n)
    theta, depth = 0.02 * excess, rng.exponential(size=n) / 0.05
    years = np.where(theta > 0, np.log1p(theta * depth) / np.maximum(theta, 1e-9), depth)
    names, onset = [f"U{i}" for i in range(n)], pd.Timestamp("2010-04-11")
    first = pd.DataFrame({"transformer": names, "date": pd.Timestamp("2010-01-01"), "h2": 1.0})
    add(workspace, "oil", pd.concat([first, first.assign(date=onset, h2=1 + 100 * (5 + excess))]))
    dates = onset + pd.to_timedelta(np.ceil(np.minimum(years, 12) * 365.25), "D")
    add(workspace, "events", [event(*row) for row in zip(names, dates, strict=True)])
    fit = calibrate_on_gassing(workspace.view(as_of=TODAY), 5)
    assert (fit.alpha, fit.slope) == pytest.approx((0.05, 0.02), rel=0.15)
