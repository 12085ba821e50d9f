"""The manual's tables of verdict rules say what the code does."""

import re
from pathlib import Path

import pandas as pd
import pytest

from analytics.fleet.evidence import sources
from analytics.fleet.evidence.bushings.settings import BushingSettings
from analytics.fleet.evidence.electrical.settings import ElectricalSettings
from analytics.fleet.evidence.gases.settings import GasRuleSettings
from analytics.fleet.evidence.health import HealthSettings
from analytics.fleet.evidence.tap_changer import TapChangerSettings
from analytics.fleet.verdict import EvidenceAgeSettings, assessment_of
from tests.alarm_support import CLEAN, day
from tests.support import add

DOCS = Path(__file__).parents[1] / "docs"
VERDICTS = ("Watch", "Investigate", "Act now")

# How the guide's examples are stored: the table, the column, and the rest of a row.
RESULTS = {
    "Acetylene, ppm": ("oil", "c2h2", CLEAN),
    "Ethylene, ppm": ("oil", "c2h4", CLEAN),
    "Water, ppm": ("oil", "water", CLEAN),
    "Measured DP": ("oil", "dp", CLEAN),
    "Ethylene of an arcing type with 100 ppm of acetylene": (
        "oil",
        "c2h4",
        {"compartment": "diverter", "c2h2": 100},
    ),
    "Power factor, %": ("bushings", "power_factor", {"bushing": "H1"}),
    "Acetylene in a bushing, ppm": ("oil", "c2h2", {"compartment": "bushing"}),
    "Core insulation, MΩ": ("electrical", "value", {"test": "core insulation"}),
}
IN_WORDS = {"The grade", "The risk"}  # analytics/fleet/verdict/test_rules.py holds these two.


def rows_under(header, page="guide.md"):
    text = (DOCS / page).read_text(encoding="utf-8")
    lines = text[text.index(header) :].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def test_each_example_gets_its_verdict(workspace):
    expected, tables = {}, {}
    for _, what, *cells in rows_under("| Evidence | Results of |"):
        for verdict, cell in zip(VERDICTS, cells, strict=True):
            if cell and what not in IN_WORDS:
                (table, column, rest), unit = RESULTS[what], f"{what}: {cell}"
                expected[unit] = verdict
                for back, value in enumerate(reversed(cell.split(", "))):
                    row = {"transformer": unit, "date": day(-10 - 100 * back), column: float(value)}
                    tables.setdefault(what, (table, []))[1].append(rest | row)
    plates = pd.DataFrame({"transformer": list(expected), "kv": 132, "tap_changer": "arcing"})
    add(workspace, "transformers", plates)
    for table, rows in tables.values():
        add(workspace, table, rows)
    assert tables.keys() == RESULTS.keys()
    assert assessment_of(workspace.view()).units["verdict"].to_dict() == expected


def test_every_kind_that_gives_a_verdict_has_a_row():
    links = "".join(row[0] for row in rows_under("| Evidence | Results of |"))
    named = re.findall(r"\[(.*?)\]", links)
    # The health index gives one only if a fleet asks for it.
    deciding = [s.label for s in sources().values() if s.decides and s.label != "Health index"]
    assert named == deciding


def test_the_years_until_a_test_is_overdue():
    limits = [source.age_limit for source in sources().values() if source.age_limit]
    years = [getattr(EvidenceAgeSettings(), limit.setting) for limit in limits]
    assert rows_under("| Test | Years |") == [
        [limit.what.capitalize(), f"{usual:g}", f"{min(usual, limit.if_abnormal):g}"]
        for limit, usual in zip(limits, years, strict=True)
    ]


def figures(*values):
    return " | ".join(f"{value:,g}" for value in values)


def stated_limits():
    gas, dp, tap = GasRuleSettings(), HealthSettings(), TapChangerSettings()
    bushing, test = BushingSettings(), ElectricalSettings()
    levels, rises = zip(*(row.values() for row in gas.amounts.values()), strict=True)
    times, rise = (list(row.values()) for row in bushing.changes.values())
    return {
        "dga.md": [
            f"| Level | {figures(*levels)} |",
            f"| Rise | {figures(*rises)} |",
            f"Acetylene above {gas.acetylene_level:g} ppm, and up by {gas.acetylene_rise:g} ppm",
            f"{gas.investigate_days:g} on Investigate, {gas.watch_days:g} on Watch",
        ],
        "health.md": [
            f"| Act now | A DP of {dp.act_dp:g} or less",
            f"| Investigate | Any other DP of {dp.investigate_dp:g} or less",
        ],
        "tap-changers.md": [
            f"| C₂H₄ ≥ {tap.least_ethylene:g} and R > {tap.watch_ratio:g} "
            f"| C₂H₄ ≥ {tap.least_ethylene:g} and R > {tap.investigate_ratio:g} "
            f"| R > {tap.act_ratio:g} twice running, with C₂H₄ ≥ {tap.act_ethylene:,g}",
            f"CH₄ > {tap.vacuum_ch4:g}, C₂H₆ > {tap.vacuum_c2h6:g} or C₂H₄ > {tap.vacuum_c2h4:g}",
            f"C₂H₂ > {tap.vacuum_c2h2:g}, in a first sample or up by {tap.vacuum_step:g}",
            f"C₂H₂ > {tap.vacuum_arcing:g} and doubled",
        ],
        "bushings-and-electrical.md": [
            "| ≥ {:g} | ≥ {:g} | ≥ {:g} |".format(*times),
            "| ≥ {:g} % | ≥ {:g} % | > {:g} % |".format(*rise),
            *("| > {:g} % | > {:g} % |".format(*r.values()) for r in bushing.power_factor.values()),
            f"| Normal up to | {figures(*bushing.gases['Normal up to'].values())} |",
            f"> {test.power_factor_watch:g} %; from 230 kV, > {test.power_factor_watch_230:g} %",
            f"| > {test.capacitance_investigate:g} % | > {test.capacitance_act:g} % |",
            f"> {test.ratio:g} % off the nameplate",
            f"> {test.resistance_watch:g} % apart | Phases > {test.resistance_investigate:g} %",
            f"A change > {test.impedance:g} %",
            f"| < {test.index_watch:g} | < {test.index_investigate:g} |",
            f"| ≤ {test.core_watch:g} MΩ | < {test.core_investigate:g} MΩ |",
        ],
    }


@pytest.mark.parametrize(("page", "phrases"), stated_limits().items())
def test_the_methods_pages_state_the_default_limits(page, phrases):
    text = (DOCS / "methods" / page).read_text(encoding="utf-8")
    assert [phrase for phrase in phrases if phrase not in text] == []
