import numpy as np
import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.fleet.core import settings
from analytics.fleet.evidence.vibration import (
    PUBLISHED,
    VibrationSettings,
    adopt,
    freeze,
    grades,
    h_text,
    life_text,
    settings_revision,
)
from analytics.fleet.verdict.assessment import assessment_of
from tests.alarm_support import day
from tests.support import add


def surveys(workspace, *rows):
    add(workspace, "vibration", pd.DataFrame(rows, columns=["transformer", "date", "rms", "rmsd"]))
    return assessment_of(workspace.view()).units


def fleet(workspace, date="2020-01-01", factor=1.0):
    rms, rmsd = PUBLISHED.sample(60, np.random.default_rng(0))
    names = [f"T{n}" for n in range(60)]
    return surveys(workspace, *zip(names, [date] * 60, rms * factor, rmsd * factor, strict=True))


def test_the_published_fleet_uses_the_published_model(demo):
    view = demo.view(demo.fleet_of("UJ1-B"))
    graded, units = grades(view), assessment_of(view).units
    assert graded.reference.model == PUBLISHED
    assert units.loc["UJ1-B", ["vibration_grade", "verdict"]].tolist() == ["C", "Act now"]
    assert units.loc["UJ2-B", ["vibration_grade", "verdict"]].tolist() == ["B or worse", "Watch"]
    assert life_text(graded.life.loc["WS2-A"], "end") == "4.7"
    assert life_text(graded.life.loc["WS4-A"], "end") == "no trend"
    assert life_text(graded.life.loc["WS2-B"], "end") == "too few surveys"


def test_grades_decide_verdicts_in_a_fleet_too_small_to_fit(workspace):
    day = "2024-01-01"
    units = surveys(
        workspace, ("a", day, 6.1644, 8.0906), ("b", day, 9.6774, 15.2434), ("c", day, 3, 30)
    )
    assert units["verdict"].to_dict() == {"c": "Act now", "b": "Watch", "a": "Normal"}
    assert units.at["b", "reasons"] == (
        "Vibration grade B: RMS 9.68 and RMSD 15.2 mm/s, h 0.11 "
        "(the share of its peers that vibrate more)."
    )
    assert units.at["c", "action"] == VibrationSettings().action_c
    assert "3 complete surveys" in grades(workspace.view()).reference.fallback


def test_grade_c_is_act_now_only_from_a_model_of_enough_surveys(workspace):
    fleet(workspace, day(-200))
    unit = surveys(workspace, ("loose", day(-200), 25, 40)).loc["loose"]
    assert unit[["vibration_grade", "verdict"]].tolist() == ["C", "Investigate"]
    assert "only 61 surveys" in unit["reasons"]
    assert unit["action"].startswith("Repeat the survey")
    assert fleet(workspace, day(-50)).at["loose", "verdict"] == "Act now"


def test_one_metric_or_zeros_never_clear_a_unit(workspace):
    units = surveys(
        workspace,
        ("was bad", "2023-01-01", 3, 30),
        ("was bad", "2024-01-01", 3, None),
        ("one sensor", "2024-01-01", 3, None),
        ("zeros", "2024-01-01", 0, 0),
    )
    assert units["verdict"].tolist() == ["Act now", "No data", "No data"]
    assert "one metric only" in units.at["was bad", "reasons"]
    assert units.at["one sensor", "vibration_grade"] == "A or worse"


def test_one_metric_answers_only_for_itself(workspace):
    add(workspace, "events", [{"transformer": "repaired", "date": "2023-06-01", "kind": "repair"}])
    units = surveys(
        workspace,
        ("other metric", "2022-01-01", 3, 3),
        ("other metric", "2023-01-01", None, 38),
        ("other metric", "2024-01-01", 3, None),
        ("same metric", "2023-01-01", 25, None),
        ("same metric", "2024-01-01", 3, None),
        ("cleared", "2022-01-01", None, 38),
        ("cleared", "2023-01-01", 3, 3),
        ("cleared", "2024-01-01", 3, None),
        ("repaired", "2023-01-01", 3, 30),
        ("repaired", "2024-01-01", 3, None),
    )
    assert units["verdict"].to_dict() == {
        "other metric": "Act now",
        "same metric": "No data",
        "cleared": "Normal",
        "repaired": "No data",
    }


@pytest.mark.parametrize(
    ("rmsd", "reason"), [(lambda n: 6, "all the same"), (lambda n: 2 + n, "perfectly correlated")]
)
def test_degenerate_fleets_get_the_published_model_and_the_reason(workspace, rmsd, reason):
    surveys(workspace, *[(f"T{n}", "2024-01-01", 1 + n / 4, rmsd(n)) for n in range(40)])
    reference = grades(workspace.view()).reference
    assert reference.model == PUBLISHED and reason in reference.fallback


def test_a_frozen_model_sees_a_fleet_that_ages_together(workspace):
    fleet(workspace)
    fleet(workspace, "2024-01-01", factor=2)
    drifted = (grades(workspace.view()).latest["grade"] == "C").sum()
    early = workspace.view(as_of="2021-01-01")
    freeze(early, VibrationSettings(), who="a", revision=0)
    view = workspace.view()
    assert grades(view).reference.model == grades(early).reference.model
    now = assessment_of(view).units
    faulty = grades(early).reference.model.health(now.vibration_rms, now.vibration_rmsd) <= 0.02
    assert (now["verdict"] == "Investigate").sum() == faulty.sum() > drifted
    with pytest.raises(ConflictError):
        freeze(view, VibrationSettings(), who="b", revision=0)
    assert grades(workspace.view()).reference.description.endswith("60 surveys up to 1 Jan 2020")


def test_limits_are_adjustable_and_checked(workspace):
    surveys(workspace, ("a", "2024-01-01", 6.1644, 8.0906))
    view = workspace.view()
    adopt(view, VibrationSettings(limit_b=0.4), who="a", revision=settings_revision(view))
    assert assessment_of(workspace.view()).units.at["a", "verdict"] == "Watch"
    with pytest.raises(UserError, match="must lie below"):
        settings.save(workspace.store, view.name, VibrationSettings, {"limit_c": 0.5}, who="a")


def test_h_is_never_rounded_onto_a_limit():
    shown = [h_text(h) for h in (0.1604, 0.1596, 0.0203, 0.0004)]
    assert shown == ["0.1604", "0.16", "0.0203", "< 0.001"]


def test_a_repair_starts_the_trend_afresh(workspace):
    surveys(workspace, *[("a", f"202{n}-01-01", x, x) for n, x in enumerate([9, 12, 2, 2.5, 3])])
    assert not grades(workspace.view()).life.at["a", "rising"]
    add(workspace, "events", [{"transformer": "a", "date": "2021-06-01", "kind": "repair"}])
    life = grades(workspace.view()).life.loc["a"]
    assert life["surveys"] == 3 and 0 < life["b"] < life["c"] < life["end"]
