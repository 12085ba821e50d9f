"""Esters and silicone: the limits of IEEE C57.155 and C57.146, and Duval's Triangle 3."""

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core import settings
from analytics.fleet.evidence import gases
from analytics.fleet.evidence.gases import diagnose_samples
from analytics.fleet.verdict.assessment import assessment_of
from analytics.methods.dga import duval_triangle
from analytics.methods.dga.triangles import triangle_of
from tests.support import add

GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2")
LIMITS = {
    "natural ester": (112, 20, 232, 18, 1, 161),
    "sunflower ester": (35, 25, 58, 16, 1, 497),
    "synthetic ester": (64, 104, 124, 150, 13, 1344),
    "silicone": (200, 100, 30, 30, 1, 3000, 30_000),
}
BOUNDARIES = {
    "natural ester": (25, 43, 63),
    "sunflower ester": (20, 52, 82),
    "synthetic ester": (26, 39, 68),
    "silicone": (9, 16, 46),
}
LOW = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 3, "c2h2": 0, "co": 80, "co2": 900}


def judged(workspace, **units):
    """Each unit is its fluid and then its samples, half a year apart."""
    fluids = [{"transformer": name, "fluid": fluid} for name, (fluid, *_) in units.items()]
    add(workspace, "transformers", fluids)
    rows = [
        {"transformer": name, "date": f"{date:%Y-%m-%d}", **LOW, **sample}
        for name, (_, *samples) in units.items()
        for date, sample in zip(
            pd.date_range(end="2020-09-07", periods=len(samples), freq="182D"), samples, strict=True
        )
    ]
    add(workspace, "oil", rows)
    return assessment_of(workspace.view(None, pd.Timestamp("2020-10-01"))).units


@pytest.mark.parametrize(
    ("shares", "zones"),
    [
        ((65, 35, 0), ["T1", "T1", "T1", "T2"]),
        ((35, 65, 0), ["T3", "T2", "T2", "T3"]),
        ((40, 15, 45), ["D1", "D1", "D1", "D2"]),
    ],
)
def test_one_sample_has_a_zone_for_each_fluid(shares, zones):
    sample = dict(zip(("ch4", "c2h4", "c2h2"), shares, strict=True))
    assert [duval_triangle(sample, 3, fluid)[0] for fluid in LIMITS] == zones
    rows = pd.DataFrame([{**LOW, **sample, "fluid": fluid} for fluid in LIMITS])
    assert diagnose_samples(rows)["duval_zone"].tolist() == zones


def inside(polygon, x, y):
    crossings = np.zeros(len(x), int)
    for (x1, y1), (x2, y2) in zip(polygon, (*polygon[1:], polygon[0]), strict=True):
        if y1 != y2:
            crossings += ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return crossings % 2 == 1


@pytest.mark.parametrize("fluid", BOUNDARIES)
def test_triangle_3_and_its_drawing_follow_the_rules_in_their_order(fluid):
    d, p, q = BOUNDARIES[fluid]
    scattered = 100 * np.random.default_rng(5).dirichlet([0.7] * 3, 4000)
    whole = [(m, e, 100 - m - e) for m in range(101) for e in range(101 - m)]
    m, e, a = np.vstack([scattered, whole]).T
    rules = {
        "PD": m >= 98,
        "T1": (a < 4) & (e < p),
        "T2": (a < 4) & (e < q),
        "T3": (e >= q) & (a < 15),
        "D1": (a >= 13) & (e < d),
        "D2": (a >= 29) | ((a >= 13) & (e < 40)),
    }
    expected = np.select(list(rules.values()), list(rules), "DT")
    assert list(duval_triangle({"ch4": m, "c2h4": e, "c2h2": a}, 3, fluid)) == list(expected)
    for zone, polygon in triangle_of(3, fluid).polygons:
        assert (inside(polygon, m[:4000], e[:4000]) == (expected[:4000] == zone)).all()


def test_each_gas_passes_on_its_limit_and_is_watched_above_unless_it_is_usual(workspace):
    units, expected = {}, {}
    for fluid, limits in LIMITS.items():
        for gas, limit in zip(GASES, limits, strict=False):
            usual = "ester" in fluid and (gas == "co" or (gas == "c2h6" and fluid[1] != "y"))
            for ppm, verdict in ((limit, "Normal"), (limit + 0.1, "Normal" if usual else "Watch")):
                units[f"{fluid} {gas} {ppm}"] = (fluid, {gas: ppm})
                expected[f"{fluid} {gas} {ppm}"] = verdict
    assert judged(workspace, **units)["verdict"].to_dict() == expected


def test_the_verdict_of_an_ester(workspace):
    soy = "natural ester"
    units = judged(
        workspace,
        stray=(soy, {"c2h6": 100}, {"c2h6": 300}),
        first=("synthetic ester", {"c2h2": 10}),
        steady=(soy, {"h2": 260}, {"h2": 300}),
        rising=(soy, {"h2": 259}, {"h2": 300}),
        hot=(soy, {}, {"ch4": 35, "c2h4": 65}),
        trace=(soy, {"c2h2": 1}, {"c2h2": 2}),
        sparking=(soy, {"c2h2": 1}, {"c2h2": 2.1}),
        arcing=("synthetic ester", {"c2h2": 2}, {"c2h2": 12}),
        ethane=("silicone", {"c2h6": 90}),
    )
    assert units["verdict"].to_dict() == {
        **dict.fromkeys(("stray", "first"), "Normal"),
        **dict.fromkeys(("steady", "trace", "ethane"), "Watch"),
        **dict.fromkeys(("rising", "hot", "sparking"), "Investigate"),
        "arcing": "Act now",
    }
    assert (
        "ethane 300 ppm: over the limit, but usual for this fluid" in units.at["stray", "reasons"]
    )
    assert units.at["hot", "reasons"].startswith(
        "Ethylene 65 ppm, over the limit of 18 for natural ester, up from 3 in 6 months; "
        "Duval Triangle 3 T3"
    )
    assert units.loc[["stray", "first", "ethane"], "fault"].isna().all()
    assert units.at["ethane", "next_sample"] == pd.Timestamp("2020-10-07")


def test_no_method_for_mineral_oil_is_applied(workspace):
    hot = {"h2": 300, "ch4": 400, "c2h6": 200, "c2h4": 900, "c2h2": 4, "furan": 4000, "water": 9}
    units = judged(workspace, oil=("mineral", hot), **{f: (f, hot) for f in LIMITS})
    keys = ["dga_status", "tdcg_condition", "liu_guide", "hi", "dp", "failure_probability"]
    assert units.loc["oil", keys].notna().all()
    assert units.loc[list(LIMITS), keys].isna().all(axis=None)

    rows = pd.DataFrame([{**LOW, **hot, "fluid": fluid} for fluid in ("mineral", *LIMITS)])
    found = diagnose_samples(rows).drop(columns=rows.columns)
    given = found.columns[found[1:].notna().any()]
    assert set(given) == {"duval_zone", "fault", "notes"}
    assert found["fault"].tolist() == ["T3", "T3", "T2", "T3", "T3"]
    assert found.at[1, "notes"].startswith("H₂, CH₄, C₂H₄ and C₂H₂ over the limit for natural")


def test_a_fluid_named_on_one_row_holds_for_the_units_other_rows():
    rows = pd.DataFrame([LOW] * 3).assign(transformer=list("AAB"), fluid=["silicone", None, None])
    assert diagnose_samples(rows)["dga_status"].isna().tolist() == [True, True, False]


def test_sisters_hold_the_same_fluid(workspace):
    judged(workspace, A=("silicone", {}), B=("silicone", {}), C=("mineral", {}), D=(None, {}))
    add(workspace, "transformers", {"transformer": list("ABCD"), "site": "Quay"})
    assert [list(gases.sisters(workspace.view(), unit)[1]) for unit in "AC"] == [["B"], ["D"]]


def test_a_fleet_can_change_a_fluids_limit(workspace):
    assert judged(workspace, A=("silicone", {"h2": 300})).at["A", "verdict"] == "Watch"
    table = gases.FluidGasSettings().silicone | {"h2": {"ppm": 400}}
    name = workspace.view().name
    settings.save(workspace.store, name, gases.FluidGasSettings, {"silicone": table}, who="t")
    assert assessment_of(workspace.view()).units.at["A", "verdict"] == "Normal"


def test_the_zone_leaves_out_a_trace_of_acetylene_but_no_other_normal_gas(workspace):
    # 1 ppm is 4.3 % here, which would leave T1. Ethylene is 56 % of the second, and T3 without CH₄.
    units = judged(
        workspace,
        trace=("natural ester", {"ch4": 21, "c2h4": 1, "c2h2": 1}),
        mixed=("natural ester", {"ch4": 15, "c2h4": 19}),
    )
    assert units["fault"].to_dict() == {"trace": "T1", "mixed": "T2"}
