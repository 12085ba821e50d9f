import json

from tests.alarm_support import CLEAN
from tests.support import add


def test_due_lists_what_falls_due_by_a_date(workspace, run):
    add(workspace, "transformers", [{"transformer": "T1", "site": "Quay"}])
    add(workspace, "oil", [{"transformer": "T1", "date": "2022-03-05", **CLEAN}])
    asked = ("due", "--as-of", "2023-02-01", "--format")
    assert json.loads(run(*asked, "json", "--within", 32).stdout) == [
        {
            "transformer": "T1",
            "site": "Quay",
            "test": "Dissolved gases",
            "due": "2023-03-05",
            "reason": "Routine; last sampled 5 Mar 2022.",
        }
    ]
    nothing = run(*asked, "csv")
    assert nothing.stdout == "transformer,site,test,due,reason\n"
    assert "Nothing is due within 30 days" in nothing.stderr
    assert run("due", "--within", -1).exit_code == run("due", "--fleet", "None").exit_code + 1 == 2


def test_due_keeps_to_a_site(workspace, run):
    add(workspace, "transformers", {"transformer": ["T1", "T2"], "site": ["Quay", "Mill"]})
    rows = json.loads(run("due", "--site", "Mill", "--format", "json").stdout)
    assert [(row["transformer"], row["reason"]) for row in rows] == [("T2", "No gas result yet.")]
