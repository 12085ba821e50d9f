import numpy as np
import pandas as pd
import pytest

from analytics.methods.track_record.gassing import energy_intensity, later_gassing, year_ends

CUT = pd.Timestamp("2020-12-31")
GASES = ["ch4", "c2h6", "c2h4", "c2h2"]


def outcome(gas, readings):
    """Whether one unit went on gassing, or None where it does not count."""
    rows = pd.DataFrame({"date": pd.to_datetime(list(readings)), gas: list(readings.values())})
    rows = rows.reindex(columns=["date", *GASES]).assign(transformer="T")
    return next(iter(later_gassing(rows, [CUT])["gassed"]), None)


def test_energy_intensity_by_hand():
    gases = pd.DataFrame([[100, 50, 20, 10], [224, np.nan, np.nan, np.nan]], columns=GASES)
    assert energy_intensity(gases) == pytest.approx([17_310 / 22_400, 0.777])


@pytest.mark.parametrize(
    ("gas", "values", "gassed"),
    [
        ("c2h2", (0.1, 10.1, 10.1, 0), True),
        ("c2h2", (np.nan, 0, 10, 10), True),
        ("c2h2", (0, 9.9, 9.9, 9.9), False),
        ("c2h2", (0, 50, 0, 50), False),
        ("c2h2", (100, 129, 129, 129), False),
        ("c2h2", (100, 130, 130, 0), True),
        ("ch4", (0, 144, 144, 144), False),
        ("ch4", (0, 145, 145, 0), True),
        ("ch4", (1000, 1290, 1290, 1290), False),
    ],
)
def test_both_limits_in_two_successive_samples(gas, values, gassed):
    dates = ("2020-06-01", "2021-06-01", "2022-06-01", "2023-06-01")
    assert outcome(gas, dict(zip(dates, values, strict=True))) is gassed


@pytest.mark.parametrize(
    ("dates", "found"),
    [
        (("2020-12-31", "2021-01-01", "2023-12-31"), True),
        (("2019-01-01", "2021-01-01", "2022-01-01"), True),
        (("2018-12-30", "2021-01-01", "2022-01-01"), None),
        (("2020-06-01", "2021-01-01", "2024-01-01"), None),
        (("2021-01-01", "2021-06-01", "2022-01-01"), None),
    ],
)
def test_the_windows_round_a_cut(dates, found):
    assert outcome("c2h2", dict(zip(dates, (0, 50, 50), strict=True))) is found


def test_random_histories_agree_with_a_plain_loop():
    rng = np.random.default_rng(3)
    rows = pd.DataFrame(rng.lognormal(2.5, 1.6, (700, 4)), columns=GASES).mask(
        rng.random((700, 4)) < 0.2
    )
    days = pd.to_timedelta(rng.choice(3650, 700, replace=False), unit="D")
    rows = rows.assign(transformer=rng.integers(80, size=700), date=pd.Timestamp("2015") + days)
    cuts = [pd.Timestamp(year, 12, 31) for year in range(2014, 2026)]
    expected = {}
    for unit, own in rows.fillna(0).sort_values("date").groupby("transformer"):
        own["e"] = (77.7 * own.ch4 + 93.5 * own.c2h6 + 104.1 * own.c2h4 + 278.3 * own.c2h2) / 22400
        samples = list(own.itertuples())
        for cut in cuts:
            before = [s for s in samples if cut.year - 2 < s.date.year <= cut.year]
            after = [s for s in samples if cut.year < s.date.year <= cut.year + 3]
            if before and len(after) >= 2:
                e, a = before[-1].e, before[-1].c2h2
                up = [s.e >= max(e + 0.5, 1.3 * e) or s.c2h2 >= max(a + 10, 1.3 * a) for s in after]
                seen = [after[at].date for at in range(len(up) - 1) if up[at] and up[at + 1]]
                expected[unit, cut] = next(iter(seen), None)
    found = later_gassing(rows, cuts).itertuples()
    assert {(c.transformer, c.cut): c.seen if c.gassed else None for c in found} == expected
    assert 50 < sum(seen is None for seen in expected.values()) < len(expected) - 50


def test_year_ends_leave_two_years_to_see_what_followed():
    def years(*dates):
        return [end.year for end in year_ends(pd.Series(pd.to_datetime(list(dates))))]

    assert years("2019-05-01", "2023-12-30") == [2019, 2020]
    assert years("2019-05-01", "2023-12-31") == [2019, 2020, 2021]
    assert years("2022-05-01", "2023-12-31") == years() == []
    assert years("1901-01-01", "2023-12-31") == list(range(1992, 2022))
