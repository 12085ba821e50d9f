import numpy as np
import pandas as pd
import pytest

from components.figures import style
from components.figures.fleet import fleet_map, level_and_trend

WORDS = ["No data", "Normal", "Watch", "Investigate", "Act now"]


def fleet(size, sites):
    """Worst first, as an assessment is."""
    rng = np.random.default_rng(size)
    level = np.sort(rng.choice(5, size, p=[0.02, 0.66, 0.2, 0.1, 0.02]))[::-1]
    level[0] = 4
    site = rng.integers(sites, size=size)
    return pd.DataFrame(
        {
            "level": level,
            "site": [f"Site {n}" for n in site],
            "region": [f"Region {n % 4}" for n in site],
            "kv": 132.0,
            "year": np.nan,
            "silent": False,
            "provisional": False,
            "evidence_date": pd.Timestamp("2025-01-01"),
            "gas_date": pd.Timestamp("2025-01-01"),
            "gas_foremost": "h2",
            "gas_times_limit": rng.lognormal(-1, 1, size),
            "gas_limits_a_year": rng.normal(0, 1, size),
        },
        [f"T{n}" for n in range(size)],
    )


def marks(chart):
    """(unit, x, y) of each shape and each cell."""
    for trace in chart.data:
        if trace["type"] == "heatmap":
            for y, row in enumerate(trace["customdata"]):
                yield from ((unit, x, y) for x, unit in enumerate(row) if unit)
        elif "customdata" in trace:
            yield from zip(trace["customdata"], trace["x"], trace["y"], strict=True)


@pytest.mark.parametrize(("size", "sites"), [(5, 1), (60, 9), (1_260, 300), (10_000, 2_000)])
def test_every_unit_has_a_mark_of_its_own_inside_the_picture(size, sites):
    units = fleet(size, sites)
    chart = fleet_map(units, width=366, height=340)
    names, x, y = zip(*marks(chart), strict=True)
    assert sorted(names) == sorted(units.index)
    assert len(set(zip(x, y, strict=True))) == size
    assert max(x) < chart.layout["xaxis"]["range"][1] and max(y) < chart.layout["yaxis"]["range"][0]
    assert len(chart.layout["yaxis"]["ticktext"]) <= 20
    assert chart.title == f"Every unit by {'site' if sites < 20 else 'region'}"
    for trace in chart.data:
        if trace["type"] == "scatter" and "customdata" in trace:
            assert {WORDS[n] for n in units["level"][trace["customdata"]]} == {trace["name"]}


def test_only_abnormal_units_have_a_colour():
    colours = {trace["name"]: trace["marker"]["color"] for trace in fleet_map(fleet(300, 5)).data}
    greys = {style.FAINT, style.MUTED}
    assert {name for name, colour in colours.items() if colour not in greys} == set(WORDS[2:])


def test_a_fleet_too_large_for_a_mark_each_says_so_and_hides_no_act_now():
    units = fleet(30_000, 3).assign(level=1)
    units.loc[["T7", "T29999"], ["level", "site"]] = [[4, "Site 0"], [4, "Site 1"]]
    chart = fleet_map(units)
    assert chart.title.startswith("A mark for up to 3 units")
    assert {"T7", "T29999"} <= {name for name, _, _ in marks(chart)}


def test_more_gas_is_further_right_and_a_faster_rise_is_higher():
    units = fleet(80, 2)
    points = pd.DataFrame(marks(level_and_trend(units)), columns=["unit", "x", "y"])
    drawn = units.join(points.set_index("unit"))
    assert drawn.sort_values("gas_times_limit")["x"].is_monotonic_increasing
    assert drawn.sort_values("gas_limits_a_year")["y"].is_monotonic_increasing


def test_an_unknown_trend_is_not_drawn_as_zero():
    units = fleet(5, 1).assign(gas_limits_a_year=[np.nan, 0, 0, 1, -1])
    chart = level_and_trend(units)
    height = {unit: y for unit, _, y in marks(chart)}
    axis = chart.layout["yaxis"]
    ticks = dict(zip(axis["ticktext"], axis["tickvals"], strict=True))
    assert height["T0"] == pytest.approx(ticks["None yet"], abs=1e-3)
    assert height["T0"] < height["T4"] < height["T1"] == 0
