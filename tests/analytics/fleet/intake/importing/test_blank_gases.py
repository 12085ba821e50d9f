import json

import pytest

from analytics.errors import UserError
from analytics.fleet.core.blanks import BlankSettings
from analytics.fleet.intake.importing import import_files


def lab_file(none_found, name="T", units=40):
    """Every fourth unit has some acetylene; one hydrogen result is missing."""
    rows = [
        f"{name}{n},2025-01-20,{20 + n if n else ''},8,5,4,{none_found if n % 4 else 2},300,2500"
        for n in range(units)
    ]
    return [
        ("lab.csv", "\n".join(["transformer,date,h2,ch4,c2h6,c2h4,c2h2,co,co2", *rows]).encode())
    ]


def meaning(workspace):
    return workspace.view("My fleet").settings(BlankSettings).meaning


def test_a_laboratory_that_never_writes_zero_means_not_detected(workspace):
    report = import_files(workspace, lab_file(""), who="me")
    assert meaning(workspace) == "not detected"
    assert "taken as “not detected”" in " ".join(report.notes)
    assert (report.added, list(report.counts)) == (40, ["oil"])
    assert workspace.store.read("oil")["c2h2"].isna().sum() == 30


@pytest.mark.parametrize("none_found", ["0", "<1", "ND"])
def test_a_laboratory_that_reports_what_it_did_not_find_means_not_measured(workspace, none_found):
    report = import_files(workspace, lab_file(none_found), who="me")
    assert (meaning(workspace), report.blanks) == ("not measured", "")


def test_undoing_the_import_undoes_the_proposal(workspace):
    import_files(workspace, [("r.csv", b"transformer,mva\nT1,40\n")], who="me")
    workspace.store.undo(import_files(workspace, lab_file(""), who="me").id, who="me")
    assert meaning(workspace) == "not measured"


def test_a_choice_outlasts_later_proposals(workspace):
    import_files(workspace, lab_file(""), who="me", answers={"blanks": "not measured"})
    import_files(workspace, lab_file("", "U"), who="me")
    assert meaning(workspace) == "not measured"
    with pytest.raises(UserError, match="no answer to blanks"):
        import_files(workspace, lab_file(""), who="me", answers={"blanks": "zero"})


def test_one_file_does_not_change_the_meaning_of_another_laboratorys_blanks(workspace):
    import_files(workspace, lab_file("0"), who="me")
    report = import_files(workspace, lab_file("", "U"), who="me")
    assert meaning(workspace) == "not measured"
    assert "If a blank means “not detected”, say so" in " ".join(report.notes)


def test_another_laboratorys_file_is_warned_of(workspace):
    import_files(workspace, lab_file(""), who="me")
    report = import_files(workspace, lab_file("0", "U"), who="me")
    assert "zeros as well as blanks" in " ".join(report.notes)


def test_the_flag_overrules_the_proposal(run, tmp_path):
    (tmp_path / "lab.csv").write_bytes(lab_file("")[0][1])
    ran = run("import", tmp_path / "lab.csv", "--blanks", "not-measured", "--format", "json")
    assert json.loads(ran.stdout)["blanks"] == "not measured"
