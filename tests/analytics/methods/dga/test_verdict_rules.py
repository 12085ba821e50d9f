"""Each gas rule of docs/methods/dga.md, with a history that just meets it and one that just fails.

Samples are half a year apart. Age and O₂/N₂ are unknown, and a gas that is not named is 0.
"""

import pandas as pd
import pytest

from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.limits import Rules

NO_GAS = dict.fromkeys(("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2"), 0.0)
VERDICTS = {1: "Normal", 2: "Watch", 3: "Investigate", 4: "Act now"}

BY_AMOUNTS = """
    # Condition 4 with no history
    h2    1800          Investigate
    h2    1801          Act now
    ch4   1000          Investigate
    ch4   1001          Act now
    c2h4  200           Investigate
    c2h4  201           Act now
    c2h2  35            Investigate
    c2h2  35.1          Act now
    c2h6  5000          Investigate
    co    9000          Watch
    co2   90000         Watch
    # Condition 4, and up by a fifth
    h2    2000 2000 2400    Investigate
    h2    2000 2000 2401    Act now
    ch4   1000 1000 1200    Investigate
    ch4   1000 1000 1201    Act now
    c2h4  200 200 240       Investigate
    c2h4  200 200 241       Act now
    c2h6  200 200 5000      Investigate
    # Acetylene above 7, and up by 5 and a fifth on its previous and its usual level
    c2h2  0 0 7         Investigate
    c2h2  0 0 7.1       Act now
    c2h2  3 3 7.9       Investigate
    c2h2  3 3 8         Act now
    c2h2  28 28 33.5    Investigate
    c2h2  28 28 33.7    Act now
    c2h2  9 9 4.1 9     Watch
    c2h2  9 9 4 9       Investigate
    # A gas at its level
    h2    999 999 999       Watch
    h2    1000 1000 1000    Investigate
    ch4   399 399 399       Watch
    ch4   400 400 400       Investigate
    c2h6  999 999 999       Watch
    c2h6  1000 1000 1000    Investigate
    c2h4  99 99 99          Watch
    c2h4  100 100 100       Investigate
    c2h2  19.9 19.9 19.9    Watch
    c2h2  20 20 20          Investigate
    # At two thirds of its level, having reached it
    c2h4  100 100 66    Watch
    c2h4  100 100 67    Investigate
    # Above its usual level by over its rise
    h2    100 100 250   Watch
    h2    100 100 251   Investigate
    ch4   100 100 200   Watch
    ch4   100 100 201   Investigate
    c2h6  200 200 400   Watch
    c2h6  200 200 401   Investigate
    c2h4  30 30 60      Normal
    c2h4  30 30 61      Investigate
    c2h2  0 0 3         Watch
    c2h2  0 0 3.1       Investigate
    # ... and by half
    h2    400 400 599   Watch
    h2    400 400 600   Investigate
    # The fault gases tripled, and up by 45 with hydrogen counting half
    ch4   1 1 45        Normal
    ch4   1 1 46        Investigate
    ch4   30 30 89      Watch
    ch4   30 30 90      Investigate
    h2    0 0 89        Normal
    h2    0 0 90        Investigate
    # With no history: over Table 1 (hydrocarbons), over Table 2, and hydrogen over its rise
    h2    90        Normal
    h2    91        Watch
    h2    150       Watch
    h2    151       Investigate
    ch4   20        Normal
    ch4   21        Watch
    ch4   50        Watch
    ch4   51        Investigate
    c2h6  15        Normal
    c2h6  16        Watch
    c2h6  40        Watch
    c2h6  41        Investigate
    c2h4  50        Normal
    c2h4  51        Watch
    c2h2  7         Watch
    c2h2  7.1       Investigate
    # Steady: over Table 2, acetylene from 2, or an energy intensity from 0.4 (86.07 of ethylene)
    h2    90 90 90      Normal
    h2    91 91 91      Watch
    co    600 600 600   Normal
    co    601 601 601   Watch
    c2h2  1.9 1.9 1.9   Normal
    c2h2  2 2 2         Watch
    c2h4  86 86 86      Normal
    c2h4  86.1 86.1 86.1    Watch
    # Watch holds until three samples running are under half
    c2h2  2 2 0.9 0.9       Watch
    c2h2  2 2 0.9 0.9 0.9   Normal
    c2h2  2 2 1 1 1         Watch
"""

BY_STATUS = """
    # Condition 4, with no history or rising by over 5 %
    h2    1800      Investigate
    h2    1801      Act now
    ch4   1000      Investigate
    ch4   1001      Act now
    c2h4  200       Investigate
    c2h4  201       Act now
    c2h2  35        Investigate
    c2h2  35.1      Act now
    c2h6  900       Investigate
    co    9000      Investigate
    ch4   2000 2000 2099    Watch
    ch4   2000 2000 2101    Act now
    # Acetylene above 7 and up by 5
    c2h2  0 0 7     Investigate
    c2h2  0 0 7.1   Act now
    c2h2  3 3 7.9   Investigate
    c2h2  3 3 8     Act now
    # Status 3 is stable from three samples on, but for 1,000 of ethane
    h2    100 100           Investigate
    h2    100 100 100       Watch
    c2h6  999 999 999       Watch
    c2h6  1000 1000 1000    Investigate
    # Status 1 and 2
    h2    40    Normal
    h2    41    Watch
    h2    90    Watch
    h2    91    Investigate
"""


def lines_of(rules):
    lines = [" ".join(line.split()) for line in rules.strip().splitlines()]
    return [line for line in lines if not line.startswith("#")]


@pytest.mark.parametrize(
    ("written", "rules"),
    [(BY_AMOUNTS, Rules()), (BY_STATUS, Rules(by_status=True))],
    ids=["by amounts", "by status"],
)
def test_each_rule_holds_at_its_boundary(written, rules):
    rows, expected = [], {}
    for line in lines_of(written):
        (verdict,) = (name for name in VERDICTS.values() if line.endswith(name))
        unit = line.removesuffix(verdict).strip()
        gas, *values = unit.split()
        expected[unit] = verdict
        dates = pd.date_range("2020-01-01", periods=len(values), freq="182D")
        rows += [
            NO_GAS | {"transformer": unit, "date": date, gas: float(value)}
            for date, value in zip(dates, values, strict=True)
        ]
    found = appraise(pd.DataFrame(rows).sort_values(["transformer", "date"]), rules=rules)
    verdicts = map(VERDICTS.get, found.urgency.level)
    assert dict(zip(found.history.units, verdicts, strict=True)) == expected
