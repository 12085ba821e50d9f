"""Every cell of the gas limits, typed from the standards' tables, on its limit and just past it."""

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.evidence.gases import GasLimitSettings
from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.conditions import condition, sampling
from analytics.methods.dga.limits import Rules
from analytics.methods.dga.status import exceeded_by_samples

GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2")
HAIR = 0.01


def table(text):
    rows = [line.split() for line in text.strip().splitlines()]
    return {gas: [float(cell) for cell in cells] for gas, *cells in rows}


# IEEE C57.104-2019. O₂/N₂ ≤ 0.2, then > 0.2; each for an age unknown, 1–9, 10–30 and over 30.
TABLE_1 = table("""
    h2      80    75     75    100     40    40    40    40
    ch4     90    45     90    110     20    20    20    20
    c2h6    90    30     90    150     15    15    15    15
    c2h4    50    20     50     90     50    25    60    60
    c2h2     1     1      1      1      2     2     2     2
    co     900   900    900    900    500   500   500   500
    co2   9000  5000  10000  10000   5000  3500  5500  5500
""")
TABLE_2 = table("""
    h2     200   200    200    200     90    90    90    90
    ch4    150   100    150    200     50    60    60    30
    c2h6   175    70    175    250     40    30    40    40
    c2h4   100    40     95    175    100    80   125   125
    c2h2     2     2      2      4      7     7     7     7
    co    1100  1100   1100   1100    600   600   600   600
    co2  12500  7000  14000  14000   7000  5000  8000  8000
""")
# Table 3 for ≤ 0.2 and > 0.2, then Table 4 for each, over 4–9 and 10–24 months.
TABLES_3_AND_4 = table("""
    h2      40    25      50    20    25   10
    ch4     30    10      15    10     4    3
    c2h6    25     7      15     9     3    2
    c2h4    20    20      10     7     7    5
    c2h2     0     0       0     0     0    0
    co     250   175     200   100   100   80
    co2   2500  1750    1750  1000  1000  800
""")
# IEEE C57.104-2008, the tops of Conditions 1 to 3.
CONDITIONS = table("""
    h2     100   700   1800
    ch4    120   400   1000
    c2h2     1     9     35
    c2h4    50   100    200
    c2h6    65   100    150
    co     350   570   1400
    co2   2500  4000  10000
    tdcg   720  1920   4630
""")
# IEC 60599, typical levels from and to, and rates from and to.
TYPICAL = table("""
    h2      50    150     35    132
    ch4     30    130     10    120
    c2h6    20     90      5     90
    c2h4    60    280     32    146
    c2h2     2     20      0      4
    co     400    600    260   1060
    co2   3800  14000   1700  10000
""")
# Both ends of each column's range.
OXYGEN = ((0, 10_000), (10_001, np.nan))
AGES = ((np.nan,), (0.5, 9.9), (10, 30), (30.1, 80))
NITROGEN = 50_000


def histories(gas, cases, rules=None):
    """One unit for each (oxygen, days, values), with no other gas."""
    rows = [
        {"transformer": f"T{unit:03}", "day": day, "o2": oxygen, gas: value}
        for unit, (oxygen, days, values) in enumerate(cases)
        for day, value in zip(days, values, strict=True)
    ]
    rows = pd.DataFrame(rows).reindex(columns=["transformer", "day", "o2", *GASES])
    dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(rows.pop("day"), "D")
    return appraise(rows.assign(date=dates, n2=NITROGEN), rules=rules)


@pytest.mark.parametrize("gas", GASES)
def test_tables_1_and_2(gas):
    rows = pd.DataFrame(
        {gas: limits[gas][4 * section + column] + past, "o2": o2, "age": age, "status": on + step}
        for limits, on in ((TABLE_1, 1), (TABLE_2, 2))
        for section, oxygens in enumerate(OXYGEN)
        for column, ages in enumerate(AGES)
        for o2 in oxygens
        for age in ages
        for step, past in enumerate((0, HAIR))
    ).assign(n2=NITROGEN)
    alone = exceeded_by_samples(rows, rows["age"].to_numpy(), Rules())
    assert alone.status.tolist() == rows["status"].tolist()

    rows = rows.reindex(columns=[*GASES, "o2", "n2", "age", "status"])
    rows = rows.assign(transformer=[f"T{n:03}" for n in rows.index], date=pd.Timestamp("2020"))
    as_units = appraise(rows, ages=rows.set_index("transformer")["age"])
    assert as_units.over.status.tolist() == rows["status"].tolist()


@pytest.mark.parametrize("gas", GASES)
def test_table_3(gas):
    cases = [
        (oxygens[1], (0, 90), (0, limit + past))
        for oxygens, limit in zip(OXYGEN, TABLES_3_AND_4[gas][:2], strict=True)
        for past in (0, HAIR)
    ]
    over = histories(gas, cases, Rules(acetylene_floor=0)).over
    assert over.delta.any(axis=1).tolist() == [False, True] * 2


@pytest.mark.parametrize("gas", GASES)
def test_table_4(gas):
    cases = [
        (oxygens[1], days, 1 + max(TABLES_3_AND_4[gas][column] + past, 0) * days / 365.25)
        for oxygens, first in zip(OXYGEN, (2, 4), strict=True)
        for column, spans in enumerate(((120, 302), (303, 731)), first)
        for days in (np.array([0, span // 2, span]) for span in spans)
        for past in (-HAIR, HAIR)
    ]
    over = histories(gas, cases, Rules(acetylene_floor=0)).over
    assert over.rate.any(axis=1).tolist() == [False, True] * 8


def test_a_rate_needs_three_samples_over_4_to_24_months():
    spans = ((0, 60, 120), (0, 60, 119), (0, 365), (0, 365, 731), (0, 365, 732))
    over = histories("h2", [(0, days, days) for days in spans]).over
    assert over.rate.any(axis=1).tolist() == [True, False, False, True, False]


def test_by_default_acetylene_must_rise_by_over_half_a_ppm():
    over = histories("c2h2", [(0, (0, 90), (0, rise)) for rise in (0.5, 0.51)]).over
    assert over.status.tolist() == [1, 2]


@pytest.mark.parametrize("gas", CONDITIONS)
def test_the_four_conditions(gas):
    levels = np.array([top + past for top in CONDITIONS[gas] for past in (0, HAIR)])
    assert condition(levels, Rules().conditions[gas]).tolist() == [1, 2, 2, 3, 3, 4]


@pytest.mark.parametrize(
    ("tdcg_condition", "days", "procedures"),
    [
        (1, (365, 91, 30), ("Run normally", "Run normally", "Take care")),
        (2, (91, 30, 30), ("Take care",) * 3),
        (3, (30, 7, 7), ("Take great care",) * 3),
        (4, (7, 1, 1), ("Take great care", *["Consider taking the unit out of service"] * 2)),
    ],
)
def test_sampling_by_condition_and_rate(tdcg_condition, days, procedures):
    rates, columns = np.array([9.99, 10, 30, 30.01]), (0, 1, 1, 2)
    found, words = sampling(np.full(4, float(tdcg_condition)), rates)
    assert found.tolist() == [days[column] for column in columns]
    assert [text.split(";")[0] for text in words] == [procedures[column] for column in columns]


def test_a_new_fleet_starts_with_these_tables():
    fleet = GasLimitSettings()

    def rows(cells):
        return {gas: list(row.values()) for gas, row in cells.items()}

    assert (rows(fleet.table_1), rows(fleet.table_2)) == (TABLE_1, TABLE_2)
    rises, rates = rows(fleet.table_3), rows(fleet.table_4)
    assert {gas: rises[gas] + rates[gas] for gas in rises} == TABLES_3_AND_4
    assert (rows(fleet.conditions), rows(fleet.iec_typical)) == (CONDITIONS, TYPICAL)
    assert GasLimitSettings(shared_tap_changer=True).typical["c2h2"] == (60, 280, 21, 37)
