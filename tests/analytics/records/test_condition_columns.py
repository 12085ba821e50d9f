"""The register's tap changer, place, duty and inspections, as asset systems write them."""

import pandas as pd
import pytest


@pytest.fixture
def register(run, workspace, tmp_path):
    def imported(columns):
        rows = pd.DataFrame(columns)
        rows.insert(0, "Transformer", [f"T{n:02}" for n in range(len(rows))])
        rows.assign(kV=132, Year=1990).to_csv(tmp_path / "register.csv", index=False)
        assert run("import", str(tmp_path / "register.csv")).exit_code == 0
        return workspace.view().register.fillna({"tap_changer": ""})

    return imported


@pytest.mark.parametrize("header", ["tap_changer", "Tap changer", "OLTC type"])
def test_no_tap_changer_is_not_an_unknown_one(register, header):
    kinds = {
        "none": "none",
        "None": "none",
        "Off-circuit": "none",
        "Vacuum": "vacuum",
        "VACUTAP VV": "vacuum",
        "Arcing": "arcing",
        "non-arcing": "",
        "non-vacuum": "arcing",
        "n/a": "",
        "yes": "",
        "No": "none",
    }
    assert register({header: list(kinds)})["tap_changer"].tolist() == list(kinds.values())


def test_the_methodologys_own_words_and_other_units_are_read(register):
    found = register(
        {
            "Main tank condition": ["No deterioration", "Superficial/minor deterioration"],
            "Coolers/radiator condition": ["Some Deterioration", "Substantial Deterioration"],
            "Main transformer partial discharge": ["High (Not Confirmed)", "High (Confirmed)"],
            "Temperature readings": ["Moderately High", "Very High"],
            "Indoor": ["yes", "no"],
            "Altitude (ft)": [1000, 0],
            "Distance from coast (miles)": [10, 1],
            "Max utilisation (%)": [80, 110],
        }
    )
    expected = {
        "tank_wear": ["none", "minor"],
        "cooler_wear": ["some", "substantial"],
        "discharge_survey": ["high unconfirmed", "high confirmed"],
        "thermal_survey": ["moderately high", "very high"],
        "placement": ["indoor", "outdoor"],
        "altitude_m": pytest.approx([304.8, 0]),
        "coast_km": pytest.approx([16.09344, 1.609344]),
        "peak_utilisation": [80, 110],
    }
    assert found[list(expected)].to_dict("list") == expected


@pytest.mark.parametrize("header", ["altitude_ft", "Elevation ft", "Altitude in feet"])
def test_feet_are_never_taken_for_metres(register, header):
    assert not (register({header: [1000, 1000]})["altitude_m"] == 1000).any()
