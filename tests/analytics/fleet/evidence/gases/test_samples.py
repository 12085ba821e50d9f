import numpy as np
import pandas as pd

from analytics.fleet.evidence.gases import FAULT_GASES, diagnose_samples

ARC = (200, 60, 20, 150, 180)


def diagnose(*rows, **columns):
    found = diagnose_samples(pd.DataFrame(list(rows), columns=FAULT_GASES).assign(**columns))
    return found.astype(object).where(found.notna(), None)


def test_zones_are_always_given_and_a_fault_only_when_justified():
    found = diagnose(ARC, (5, 2, 1, 4, 0), (0, 0, 0, 0, 0), (np.nan, 12, *[np.nan] * 3))
    assert found["dga_status"].tolist() == [3, 1, None, 1]
    assert found["duval_zone"].tolist() == ["D2", "T3", None, None]
    assert found["fault"].tolist() == ["D2", None, None, None]
    assert found["dlt_722"].tolist() == ["D2", None, None, None]
    assert found["hi"][1] == 100
    assert found["hi"][2] is None
    assert "drop-out" in found["notes"][2]
    assert "C₂H₂ not measured" in found["notes"][3]
    assert found.loc[0, ["pentagon_zone", "ratio_code", "rogers"]].tolist() == ["D2", "102", "D2"]
    assert found["methods_agreeing"][0] == found["methods_answering"][0] > 5


def test_compartment_and_fluid_are_heeded():
    found = diagnose(ARC, ARC, compartment=["ltc", "main"], fluid=[None, "other"])
    assert found["duval_zone"].tolist() == ["X3", "D2"]
    assert found["dga_status"].tolist() == [None, 3]
    assert found["fault"].tolist() == [None, None]


def test_water_lowers_the_index_of_mineral_oil_alone():
    clean = (5, 2, 1, 4, 0)
    found = diagnose(clean, clean, clean, water=200, fluid=["mineral", "other", "natural ester"])
    assert found["hi"].tolist() == [62.5, 100, None]


def test_a_tap_changer_goes_by_its_kind():
    rows = {
        "ch4": [900, 2, 1, 900, 900],
        "c2h4": [3000, 8, 6, 3000, 3000],
        "c2h2": [600, 1, 0, 600, 600],
    }
    rows["tap_changer"] = ["arcing", "arcing", "vacuum", "arcing", None]
    rows["compartment"] = ["diverter", "ltc", "ltc", "selector", "ltc"]
    found = diagnose_samples(pd.DataFrame(rows))
    assert found[["tap_changer_verdict", "duval_zone", "fault"]].fillna("").values.tolist() == [
        ["Investigate", "T3", "T3"],
        ["Normal", "T3", ""],
        ["Normal", "", ""],
        ["Investigate", "", ""],
        ["Watch", "T3", ""],
    ]
    assert found["notes"].str.startswith("Tap changer").all()


def test_no_rows_and_no_gases():
    assert diagnose().empty
    assert diagnose_samples(pd.DataFrame({"bdv": [60.0]}))["dga_status"].isna().all()
