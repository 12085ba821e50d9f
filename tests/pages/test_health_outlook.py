from importlib import import_module

from app import create_app
from tests.support import Drawn, add


def outlook_of(workspace, units):
    rows = [
        {"transformer": f"T{unit}", "date": f"{year}-06-01", "furan": 900 if unit == 3 else 50}
        for unit in range(units)
        for year in range(2018, 2024)
    ]
    add(workspace, "oil", rows)
    return Drawn(create_app(), "/health?tab=outlook").text


def test_a_short_history_is_called_thin(workspace):
    assert "Thin evidence: this fleet has 60 pairs" in outlook_of(workspace, 4)


def test_the_worst_unit_opens_and_a_forecast_no_better_than_no_change_shows_it(workspace):
    text = outlook_of(workspace, 40)
    assert "Poor or worse: 1 of 40 units now" in text
    assert "T3 was at 25 %, very poor" in text
    assert "on 40 units" in text
    assert "against 0.00 for assuming no change" in text


def test_a_large_fleet_is_learnt_in_the_background(workspace, monkeypatch):
    forecast = import_module("analytics.fleet.evidence.health.forecast")
    monkeypatch.setattr(forecast, "_MOST_SAMPLES_AT_ONCE", 10)
    assert "Learning from the histories" in outlook_of(workspace, 4)
