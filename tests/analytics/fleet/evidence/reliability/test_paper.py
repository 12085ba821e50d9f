import numpy as np
import pandas as pd
import pytest

from analytics.fleet.evidence.reliability import paper_ageing
from analytics.fleet.evidence.reliability.paper import cooling_kind
from tests.analytics.methods.reliability.test_thermal import AMBIENT, HOT_SPOT, LOAD
from tests.support import add


def record(workspace, periods, freq="h", **columns):
    dates = pd.date_range("2020-01-01", periods=periods, freq=freq)
    add(workspace, "loading", {"transformer": "T", "date": dates, **columns})
    return paper_ageing(workspace.view(), "T")


def test_the_worked_example_comes_out_from_the_store(workspace):
    plate = {"top_oil_rise": 45, "hot_spot_rise": 35, "loss_ratio": 8, "paper": "upgraded"}
    add(workspace, "transformers", [{"transformer": "T", "cooling": "ONAN/ONAF", **plate}])
    ageing = record(workspace, 41, "3min", load_pu=LOAD, ambient=AMBIENT)
    assert ageing.hot_spot() == pytest.approx(HOT_SPOT, abs=0.06)
    assert ageing.days_used(ageing.paper).sum() == pytest.approx(6.15, abs=0.005)
    assert ageing.assumptions == ()


def test_what_is_assumed_is_said(workspace):
    ageing = record(workspace, 25, load_pu=1.0)
    assert ageing.mean_rate("plain") == pytest.approx(1)
    said = " ".join(ageing.assumptions)
    assert "plain paper, ONAN cooling" in said and "20 °C is assumed" in said


def test_a_measured_hot_spot_wins_and_more_load_adds_the_models_rise(workspace):
    ageing = record(workspace, 25, load_pu=1.0, ambient=20.0, hot_spot=104.0)
    assert ageing.mean_rate("plain") == pytest.approx(2)
    rise = 52 * ((1 + 6 * 1.1**2) / 7) ** 0.8 + 26 * 1.1**1.3 - 78
    assert ageing.hot_spot(10) == pytest.approx(104 + rise)
    assert ageing.load_effect["plain"].is_monotonic_increasing


def test_empty_cells_are_a_gap_and_never_zero_load(workspace):
    load = np.where((np.arange(97) > 24) & (np.arange(97) < 72), np.nan, 1.0)
    ageing = record(workspace, 97, load_pu=load, ambient=20.0)
    assert ageing.gaps.days.tolist() == [2] and ageing.days_covered == 2
    assert ageing.days_used("plain").sum() == pytest.approx(2)


def test_ambient_logged_less_often_holds_for_a_day(workspace):
    ageing = record(workspace, 48, load_pu=1.0, ambient=[35.0] + [np.nan] * 47)
    assert ageing.ambient.tolist() == [35] * 25 + [20] * 23


def test_a_past_date_and_a_window_cut_the_record(workspace):
    record(workspace, 24 * 20, load_pu=1.0)
    ageing = paper_ageing(workspace.view(as_of="2020-01-10"), "T", 7)
    assert ageing.days_covered == pytest.approx(7, abs=0.05)
    assert ageing.dates[-1] < np.datetime64("2020-01-11")
    assert paper_ageing(workspace.view(as_of="2019-01-01"), "T") is None


@pytest.mark.parametrize(
    ("code", "mva", "kind"),
    [
        ("onan", 40, "ONAN"),
        ("ONAN", 0.63, "distribution ONAN"),
        ("ONAN", np.nan, "ONAN"),
        ("KNAN/KNAF", 40, "ONAF"),
        ("ONAN/ONAF/OFAF", 300, "OF"),
        ("OA/FA", 20, "ONAF"),
        ("ODWF", 500, "OD"),
        ("fans", 40, None),
        (np.nan, 40, None),
    ],
)
def test_cooling_codes(code, mva, kind):
    assert cooling_kind(code, mva) == kind
