import pandas as pd
import pytest

from analytics.fleet.core import wording


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (0.004567, "0.00457"),
        (12.04, "12"),
        (99.96, "100"),
        (12345.6, "12,346"),
        (-2.5, "−2.5"),
        (-1e-12, "0"),
        (float("nan"), "–"),
        (None, "–"),
        (float("inf"), "∞"),
    ],
)
def test_number(value, text):
    assert wording.number(value) == text


def test_a_chance_is_not_rounded_to_certainty():
    shown = [wording.percent(share) for share in (0, 0.001, 0.5, 0.999, 1)]
    assert shown == ["0 %", "< 1 %", "50 %", "> 99 %", "100 %"]


def test_ages():
    today = pd.Timestamp("2024-03-05 08:00")
    dates = ("2024-03-05 23:00", "2024-03-04", "2023-09-05", "2020-03-05", "2024-03-15", None)
    said = ["today", "1 day ago", "6 months ago", "4 years ago", "in 10 days", "–"]
    assert [wording.ago(date, today) for date in dates] == said
