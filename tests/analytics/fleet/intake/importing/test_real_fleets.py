"""Two utilities' records, unedited, against what pandas reads from them."""

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.intake.importing import import_files

GASES = {gas: (gas, 1e6) for gas in ("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2")}
# Our column, the file's, and the most that is possible.
FLEET_A = GASES | {
    "water": ("water", 1e4),
    "bdv": ("bdv", 150),
    "acidity": ("acidity", 10),
    "ift": ("ift", 80),
    "dissipation": ("percent", 100),
    "furan": ("2fal", 2e5),
}
FLEET_B = GASES | {
    "o2": ("o2", 1e6),
    "n2": ("n2", 1e6),
    "water": ("water", 1e4),
    "bdv": ("bdv", 150),
    "acidity": ("acidnum", 10),
    "ift": ("ift", 80),
    "colour": ("color", 8),
    "furan": ("furfural", 2e5),
}


def stored_and_given(workspace, path):
    import_files(workspace, [(path.name, path.read_bytes())], who="test")
    return workspace.store.read("oil"), pd.read_csv(path, parse_dates=["date"])


def readings(rows, column):
    known = rows.dropna(subset=column)
    places = known[["transformer", "date", "compartment"]].itertuples(index=False, name=None)
    return set(zip(places, known[column].round(6), strict=True))


def check_readings(stored, given, columns):
    for ours, (theirs, most) in columns.items():
        possible = given[given[theirs].between(0, most)]
        differing = readings(stored, ours) ^ readings(possible, theirs)
        # A zero beside a breakdown voltage of zero is a test that was not made.
        assert [value for _, value in differing] in ([], [0]), ours


def test_fleet_a(workspace, shared_data):
    stored, given = stored_and_given(workspace, shared_data("fleet-a.csv"))
    given = given.assign(compartment="main", percent=100 * given["tan_delta"])
    check_readings(stored, given, FLEET_A)
    plates = given.replace({"kv": {0: np.nan}}).sort_values("date").groupby("transformer").last()
    register = workspace.store.register().loc[plates.index]
    for name in ("year", "kv", "mva"):
        assert register[name].tolist() == pytest.approx(plates[name].tolist(), nan_ok=True), name


def test_fleet_b(workspace, shared_data):
    stored, given = stored_and_given(workspace, shared_data("fleet-b.csv"))
    methods = {"d1816_2": "D1816 2 mm", "d1816_1": "D1816 1 mm", "d877": "D877"}
    tests = given[list(methods)]
    tests = tests.where((tests > 0) & (tests <= 150))
    given["bdv"] = tests.bfill(axis=1).iloc[:, 0]
    given["method"] = tests.notna().idxmax(axis=1).map(methods)
    given["compartment"] = given["apprtype"].map(
        {"XFMR": "main", "LTC": "ltc", "DIV": "diverter", "SEL": "selector"}
    )
    check_readings(stored, given, FLEET_B)
    for method in methods.values():
        ours, theirs = stored[stored["bdv_method"] == method], given[given["method"] == method]
        assert readings(ours, "bdv") == readings(theirs, "bdv") != set()
    sampled = given.dropna(subset=[theirs for theirs, _ in FLEET_B.values()], how="all")
    assert readings(stored, "oil_temperature") == readings(sampled, "fluidtempc")
