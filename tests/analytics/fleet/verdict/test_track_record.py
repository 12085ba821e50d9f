import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from analytics.fleet.core import settings
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.health import HealthSettings
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.track_record import (
    Trial,
    finished_record,
    moved_today,
    replay,
    score,
    words,
)
from tests.support import add
from tests.track_record_support import ARCING, CLEAN, add_known_history

WEAK_AT_700 = HealthSettings(investigate_dp=700)


@pytest.fixture
def known(workspace):
    add_known_history(workspace)
    return workspace


def test_a_history_with_known_truth(known):
    record = finished_record(known.view())
    ours = record.scores["list"]
    assert [(c.date, c.units, c.listed, c.gassed, c.caught) for c in record.cuts] == [
        ("2020-12-31", 40, 8, 8, 6)
    ]
    assert (ours.looked_at.value, ours.caught.value) == (0.2, 0.75)
    assert ours.lift.value == pytest.approx(3.75)
    assert ours.caught.low < 0.75 < ours.caught.high
    assert (0.2, 0.75) in [point[:2] for point in ours.curve]
    assert record.called_normal.value == 0.25
    assert [(m.transformer, m.verdict, m.seen) for m in record.missed] == [
        (unit, "Normal", "2022-06-01") for unit in ("S0", "S1")
    ]
    assert "looked at 20 % of your units and found 8 in 10 of those" in words.headline(record)
    assert "thin evidence" in words.basis(record)


def random_history(rng):
    rows = pd.DataFrame({"transformer": [f"T{n:02d}" for n in range(60) for _ in range(12)]})
    days = np.sort(rng.choice(2900, (60, 12)), axis=1).ravel()
    rows["date"] = pd.Timestamp("2015-01-01") + pd.to_timedelta(days, unit="D")
    for name, typical in (CLEAN | {"c2h2": 0.3, "water": 10, "furan": 150}).items():
        rows[name] = typical * np.exp(rng.normal(0.1, 0.45, (60, 12)).cumsum(axis=1)).ravel()
    rows[["water", "furan"]] = rows[["water", "furan"]].clip(upper=9000)
    return rows.drop_duplicates(["transformer", "date"])


def test_a_cut_gives_what_a_store_that_ends_there_gives(workspace, tmp_path):
    rng = np.random.default_rng(0)
    oil = random_history(rng)
    surveys = oil[["transformer", "date"]][::3].assign(rms=lambda r: rng.weibull(2, len(r)) * 6)
    surveys["rmsd"] = surveys["rms"] * rng.lognormal(0, 0.3, len(surveys))
    watched = pd.DataFrame({"date": pd.date_range("2016-06-01", "2021-01-01", freq="4D")})
    for gas, typical in (CLEAN | {"c2h2": 0.3}).items():
        watched[gas] = typical * np.exp(rng.normal(0.004, 0.03, len(watched)).cumsum())
    monitors = [watched.assign(transformer=unit, source="monitor") for unit in ("T07", "M")]
    oil = pd.concat([oil.assign(source="lab"), *monitors])
    events = oil[:700][["transformer", "date"]][::17].assign(kind="degassing")
    tables = {"oil": oil, "vibration": surveys, "events": events}
    for name, rows in tables.items():
        add(workspace, name, rows)
    cases = replay(workspace.view(), Trial())
    assert cases["cut"].nunique() == 5
    assert cases["level"].nunique() >= 3

    for year in (2016, 2019):
        earlier = Workspace(tmp_path / f"{year}.db")
        for name, rows in tables.items():
            add(earlier, name, rows[rows["date"].dt.year <= year])
        then = assessment_of(earlier.view(as_of=f"{year}-12-31")).units
        earlier.close()
        found = cases[cases["cut"].dt.year == year].sort_values("rank")
        then = then[then.index.isin(found["transformer"])]
        assert list(found["transformer"]) == list(then.index)
        assert list(found["level"]) == list(then["level"])
        assert list(found["dga_status"]) == list(then["dga_status"])

    by_cut = cases.groupby("cut")
    places = (by_cut["rank"].rank() - 0.5) / by_cut["rank"].transform("size")
    scores = score(cases).scores
    for name, order in {"list": -places, "ieee_status": cases["dga_status"]}.items():
        expected = roc_auc_score(cases["gassed"], order)
        assert scores[name].auc.value == pytest.approx(expected, abs=1e-3)


def test_cuts_assessed_together_agree_with_the_fleet_page_on_each_date(demo, monkeypatch):
    """The demo has every kind of evidence, and a network."""
    monkeypatch.setattr("analytics.fleet.verdict.track_record.replaying._CASES_AT_ONCE", 100)
    view = demo.view()
    cuts = tuple(view.as_of - pd.Timedelta(days=days) for days in (2500, 900, 400))
    cases = replay(view, Trial(cuts))
    assert cases["cut"].nunique() == 3
    for cut, found in cases.sort_values("rank").groupby("cut"):
        then = assessment_of(view.at(cut)).in_service
        then = then[then.index.isin(found["transformer"])]
        found = found[found["transformer"].isin(then.index)]
        assert list(found["transformer"]) == list(then.index)
        assert list(found["level"]) == list(then["level"])


def test_retiring_a_unit_today_does_not_move_it_down_a_past_list(known):
    add(known, "transformers", [{"transformer": "W3", "status": "retired"}])
    assert replay(known.view(), Trial()).set_index("transformer").at["W3", "rank"] <= 8


def test_as_of_hides_later_gassing_and_too_little_is_said(known):
    record = finished_record(known.view(as_of="2022-12-31"), Trial((pd.Timestamp("2020-12-31"),)))
    assert (record.gassing_units, record.missed) == (6, [])
    record = finished_record(known.view(as_of="2021-12-31"))
    assert (record.history, record.scores) == ("too little", {})
    assert "too little history" in words.headline(record)


def test_four_gassing_units_give_no_headline_score(known):
    cases = replay(known.view(), Trial())
    record = score(cases[~cases["transformer"].isin(["W0", "W1", "W2", "W3"])])
    assert "too little history" in words.headline(record)
    assert "4 went on gassing" in words.basis(record)


def test_a_sample_dated_in_the_future_adds_no_cut(known):
    add(known, "oil", [{"transformer": "Q0", "date": "2099-01-01", **ARCING}])
    assert len(finished_record(known.view()).cuts) == 1


def test_a_unit_with_only_a_monitor_is_followed_by_its_months(known):
    days = pd.date_range("2020-06-01", "2022-06-01", freq="5D")
    rows = [
        {"transformer": "M", "date": day, "source": "monitor"}
        | (ARCING if day >= pd.Timestamp("2022-03-01") else CLEAN)
        for day in days
    ]
    add(known, "oil", rows)
    missed = {miss.transformer: miss.seen for miss in finished_record(known.view()).missed}
    assert missed["M"].startswith("2022-03")


def test_tried_settings_give_what_saving_them_gives_and_save_nothing(known):
    trial = Trial(tried=(WEAK_AT_700,))
    tried = finished_record(known.view(), trial)
    assert tried.scores["list"].looked_at.value == 38 / 40
    assert finished_record(known.view()).scores["list"].looked_at.value == 8 / 40
    _, moved = moved_today(known.view(), trial)
    assert moved == {f"Q{n}": [Verdict.NORMAL, Verdict.INVESTIGATE] for n in range(30)}

    settings.save(known.store, "My fleet", HealthSettings, {"investigate_dp": 700}, who="test")
    assert finished_record(known.view()).cuts == tried.cuts
    assert finished_record(known.view(), Trial(gases_only=True)).cuts[0].listed == 8


def test_a_record_is_kept_until_its_data_changes(known):
    finished_record(known.view())
    fits = known.models.fits
    add(known, "oil", [{"transformer": "other", "date": "2020-01-01", **CLEAN}], "Elsewhere")
    finished_record(known.view("My fleet"))
    assert known.models.fits == fits
    add(known, "oil", [{"transformer": "S0", "date": "2020-12-01", **ARCING, "c2h2": 100}])
    assert [miss.transformer for miss in finished_record(known.view("My fleet")).missed] == ["S1"]


def test_progress_rises_and_can_stop_the_replay(known):
    shares = []

    def progress(share):
        shares.append(share)
        if share >= 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        replay(known.view(), Trial(tuple(pd.to_datetime(["2020-09-01", "2020-12-31"]))), progress)
    assert shares == sorted(shares)
    assert shares[0] == 0
    assert 0.5 <= shares[-1] < 1
