"""The worked values for fluids, oil quality and tap changers, from a file through `assess`."""

import json

import pandas as pd
import pytest

import trafoscope as ts
from analytics.fleet.core import now

LOW = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 3, "c2h2": 0, "co": 80, "co2": 900}
SOY, SYNTHETIC, SILICONE = ({"fluid": f} for f in ("natural ester", "synthetic ester", "silicone"))
KV_132, ARCING, VACUUM = {"kv": 132}, {"tap_changer": "arcing"}, {"tap_changer": "vacuum"}
NORMAL, WATCH, INVESTIGATE = ({"verdict": v} for v in ("Normal", "Watch", "Investigate"))
GOOD, FAIR, POOR = ({"oil_quality_grade": grade} for grade in ("good", "fair", "poor"))


def gases(ch4, c2h4, c2h2):
    return {"ch4": ch4, "c2h4": c2h4, "c2h2": c2h2}


def switch(*ppm):
    return {"compartment": "ltc", **gases(*ppm)}


def bdv(kv, method):
    return LOW | {"bdv": kv, "bdv_method": method}


def saturation(share):
    return {"relative_saturation": pytest.approx(share, abs=0.05)}


def water(ppm, celsius):
    return LOW | {"water": ppm, "oil_temperature": celsius}


LEAK = LOW | {"h2": 10, "c2h2": 40}
# Unit: its nameplate, its samples from the oldest on, and keys of `assess`.
UNITS = {
    "stray ethane": (SOY, [LOW | {"c2h6": 300}], NORMAL | {"fault": None}),
    "synthetic acetylene": (SYNTHETIC, [LOW | {"c2h2": 10}], NORMAL),
    "warm soy": (SOY, [LOW | gases(650, 350, 0)], {"fault": "T1"}),
    "warm synthetic": (SYNTHETIC, [LOW | gases(650, 350, 0)], {"fault": "T1"}),
    "warm silicone": (SILICONE, [LOW | gases(650, 350, 0)], {"fault": "T2"}),
    "hot soy": (SOY, [LOW | gases(350, 650, 0)], {"fault": "T3"}),
    "hot synthetic": (SYNTHETIC, [LOW | gases(350, 650, 0)], {"fault": "T2"}),
    "sparking soy": (SOY, [LOW | gases(40, 15, 45)], {"fault": "D1"}),
    "sparking synthetic": (SYNTHETIC, [LOW | gases(40, 15, 45)], {"fault": "D1"}),
    "sparking silicone": (SILICONE, [LOW | gases(40, 15, 45)], {"fault": "D2"}),
    "moist soy": (SOY | {"kv": 66}, [LOW | {"water": 300, "ift": 15}], NORMAL | GOOD),
    **{
        f"D877 at {kv}": ({"kv": kv}, [bdv(44, "D877")], NORMAL | GOOD | {"hi": 100})
        for kv in (11, 132, 765)
    },
    "2 mm": (KV_132, [bdv(44, "D1816 2 mm")], WATCH | POOR),
    "1 mm": (KV_132, [bdv(44, "D1816 1 mm")], NORMAL | GOOD),
    "IEC": (KV_132, [bdv(44, "IEC 60156")], NORMAL | FAIR),
    "only test": (KV_132, [{"bdv": 39, "bdv_method": "IEC 60156"}], WATCH | POOR),
    "warm oil": ({}, [water(15, 30)], NORMAL | saturation(18.4)),
    "cold oil": ({}, [water(15, 0)], WATCH | saturation(74.1)),
    "cool soy": (SOY, [water(200, 20)], NORMAL | saturation(20.1)),
    "switching": (ARCING, [LOW, switch(300, 1000, 4000)], NORMAL | {"tap_changer_zone": "N"}),
    "coking": (ARCING, [LOW, switch(900, 3000, 600)], INVESTIGATE),
    "idle": (ARCING, [LOW, switch(2, 8, 1)], NORMAL),
    "vacuum": (VACUUM, [LOW, switch(1, 6, 0)], NORMAL | {"tap_changer_zone": None}),
    "vacuum arcs": (VACUUM, [LOW, switch(1, 6, 20), switch(1, 6, 60)], INVESTIGATE),
    "leak": (ARCING, [LEAK], {}),
    "no leak": ({"tap_changer": "none"}, [LEAK], {}),
}
MINERAL_ONLY = ("dga_status", "hi", "dp", "failure_probability", "fault_probabilities")


def test_each_worked_value(run, workspace, tmp_path):
    rows = [
        {"transformer": unit, "date": f"{date:%Y-%m-%d}", "compartment": "main", **plate, **sample}
        for unit, (plate, samples, _) in UNITS.items()
        for date, sample in zip(
            pd.date_range(end=now(), periods=len(samples), freq="90D"), samples, strict=True
        )
    ]
    pd.DataFrame(rows).to_csv(path := tmp_path / "lab.csv", index=False)
    assert run("import", path).exit_code == 0
    found = {
        row["transformer"]: row for row in json.loads(run("assess", "--format", "json").stdout)
    }
    expected = {unit: case[2] for unit, case in UNITS.items()}
    assert {
        unit: {key: found[unit][key] for key in keys} for unit, keys in expected.items()
    } == expected
    assert "usual for this fluid" in found["stray ethane"]["reasons"]
    assert found["leak"]["verdict"] == found["no leak"]["verdict"] != "Normal"
    noted = [unit for unit, row in found.items() if "may be tap-changer gas" in row["reasons"]]
    assert "leak" in noted and "no leak" not in noted

    others = {unit for unit, case in UNITS.items() if "fluid" in case[0]}
    forecast = json.loads(run("forecast", "--format", "json").stdout)
    assert forecast and not others & {row["transformer"] for row in forecast}
    printed = json.loads(run("diagnose", path, "--format", "json").stdout)
    for table in (pd.DataFrame(found.values()), pd.DataFrame(printed), ts.diagnose(ts.read(path))):
        given = table.filter(MINERAL_ONLY).notna().any(axis=1)
        assert given.any() and not given[table["transformer"].isin(others)].any()
