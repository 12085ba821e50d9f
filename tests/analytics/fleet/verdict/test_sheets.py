"""The tables of a unit's latest results."""

from analytics.fleet.core.blanks import BlankSettings
from analytics.fleet.verdict import Dossier, gas_sheet, oil_sheet
from tests.support import add

SOUND = {"h2": 12, "ch4": 6, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 180, "co2": 1500}


def dossier_of(workspace, *samples):
    add(workspace, "oil", [{"transformer": "T1", **sample} for sample in samples])
    return Dossier(workspace.view(), "T1")


def printed(sheet):
    return {row[0]: row[1:] for row in sheet.frame().to_numpy().tolist()}


def test_gases_are_marked_against_both_limits_and_a_gap_is_no_zero(workspace):
    sheet = gas_sheet(
        dossier_of(
            workspace,
            SOUND | {"date": "2024-01-05", "h2": 40, "c2h2": None},
            SOUND | {"date": "2024-02-05", "h2": 41, "qualifiers": '{"c2h2": "<0.5"}'},
            SOUND | {"date": "2024-03-05", "h2": 91},
            SOUND | {"date": "2024-04-05", "h2": 999, "compartment": "ltc"},
        )
    )
    assert list(sheet.frame())[2:] == ["5 Mar 2024", "5 Feb 2024", "5 Jan 2024"]
    # IEEE C57.104-2019, Tables 1 and 2: O2/N2 over 0.2, age unknown.
    assert printed(sheet)["H₂"] == ["40 / 90", "↑↑ 91", "↑ 41", "40"]
    assert printed(sheet)["C₂H₂"][1:] == ["0", "<0.5", "–"]
    assert "O₂" not in printed(sheet)


def test_samples_that_do_not_count_say_so_and_are_not_judged(workspace):
    monitor = [
        SOUND | {"date": f"2024-04-05T0{hour}:00", "source": "monitor", "h2": h2}
        for hour, h2 in enumerate([20, 22, 900])
    ]
    sheet = gas_sheet(
        dossier_of(
            workspace,
            SOUND | {"date": "2024-01-05", "sample_remarks": "Bottom valve"},
            SOUND | {"date": "2024-02-05", "h2": 5000, "excluded": True},
            dict.fromkeys(SOUND, 0) | {"date": "2024-03-05"},
            *monitor,
        )
    )
    assert [head.remark for head in sheet.headings] == ["Monitor", "Drop-out", "Excluded", ""]
    assert printed(sheet)["H₂"][1:] == ["22", "0", "5,000", "12"]
    assert "5 Jan 2024: Bottom valve" in sheet.notes


def test_a_run_of_excluded_samples_hides_none_that_count(workspace):
    excluded = [SOUND | {"date": f"2024-0{month}-05", "excluded": True} for month in range(2, 10)]
    sheet = gas_sheet(dossier_of(workspace, SOUND | {"date": "2024-01-05"}, *excluded))
    assert list(sheet.frame())[-1] == "5 Jan 2024"


def test_a_blank_that_means_not_detected_is_not_shown_as_a_measured_zero(workspace):
    dossier_of(workspace, SOUND | {"date": "2024-01-05", "c2h2": None})
    workspace.save_settings("My fleet", BlankSettings, {"meaning": "not detected"}, who="test")
    assert printed(gas_sheet(Dossier(workspace.view(), "T1")))["C₂H₂"][1:] == ["n.d."]


def test_oil_results_are_marked_in_the_direction_that_is_bad(workspace):
    dossier = dossier_of(
        workspace,
        {"date": "2023-01-05", "water": 8, "bdv": 70, "dp": 451},
        {"date": "2024-01-05", "water": 70, "bdv": 15, "dp": 450},
    )
    rows = printed(oil_sheet(dossier))
    assert rows["Water, ppm"][1:] == ["↑ 70", "8"]
    assert rows["Breakdown voltage, kV"][1:] == ["↓ 15", "70"]
    assert rows["Degree of polymerisation"] == ["> 450", "↓ 450", "451"]
    assert gas_sheet(dossier) is None
