import json
import re

import pytest

from tests.browser.test_data import drop, press_import
from tests.support import add


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return lambda locator, text: expect(locator).to_contain_text(text, timeout=60_000)


def test_type_correct_exclude_record_and_merge(workspace, on_workspace, expect):
    add(workspace, "oil", [{"transformer": "alder t-01", "date": "2023-01-01", "h2": 9, "c2h2": 0}])
    page = on_workspace.go("/data?tab=sample")
    main, message = page.locator("#page"), page.locator(".message")

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    typed = {
        "Hydrogen": "310",
        "Methane": "90",
        "Ethane": "<1",
        "Ethylene": "120",
        "Acetylene": "160",
    }
    for label, text in typed.items():
        page.get_by_label(re.compile(f"^{label}")).fill(text)
    expect(page.locator("#sample-diagnosis"), "D2, arcing")
    press("Save the sample")
    expect(message, "Transformer cannot be empty")
    main.get_by_label("Transformer").fill("Alder T1")
    press("Save the sample")
    expect(message, "Act now")
    expect(main.locator("tbody"), "<1")

    # A colleague corrects the sample while this form is open.
    page.get_by_role("link", name="Correct").click()
    page.get_by_label("Hydrogen").fill("31")
    row = workspace.store.read("oil", units=["Alder T1"]).iloc[0]
    workspace.store.update_row("oil", row.id, {"h2": 300}, revision=row.revision, who="colleague")
    press("Save")
    expect(message, "by colleague")
    on_workspace.go("/data?tab=records&transformer=Alder T1")
    page.get_by_role("link", name="Correct").click()
    page.get_by_label("Hydrogen").fill("31")
    press("Save")
    expect(main.locator("tbody td").nth(1), "31")
    press("Exclude")
    expect(main, "with 1 excluded")

    on_workspace.go("/data?tab=events&transformer=Alder T1")
    page.get_by_label("Kind").select_option("degassing")
    press("Record the event")
    expect(main.locator("tbody"), "Degassing")

    on_workspace.go("/data?tab=register&transformer=Alder T1&record=nameplate")
    page.get_by_label("Year built").fill("1985")
    press("Save")
    expect(main.locator("tbody"), "1985")

    on_workspace.go("/data?tab=merge")
    page.get_by_role("link", name="Compare").click()
    press("Merge for good")
    expect(main, "No two names")
    assert workspace.store.read("oil", units=["Alder T1"])["h2"].tolist() == [9, 31]
    on_workspace.go("/data?tab=log")
    expect(main, "Hydrogen from 300 to 31")


def test_merges_namesakes_and_own_fields(workspace, on_workspace, expect, tmp_path):
    def drop_in(text):
        (path := tmp_path / "file.csv").write_text(text)
        return drop(on_workspace, path)

    head = "Transformer,Site,Serial number,Year built,Cost centre\n"
    page = drop_in(head + "T1,Quay,SN-1001,1979,0471\n48120,Quay,,,\n48135,Hill,,,\n")
    press_import(on_workspace)

    drop_in("Transformer,Date,H2,CH4\n0048120,2024-01-13,9,3\n048135,2024-01-13,7,2\n")
    expect(page.locator(".import-cases"), "“0048120” and “48120”")
    page.get_by_text("Yes, merge them all").click()
    expect(page.locator("#page"), "would add 2 rows")
    press_import(on_workspace)
    assert workspace.store.read("oil")["transformer"].tolist() == ["48120", "48135"]

    drop_in(head + "T1,Dunes,SN-5550,2018,0900\n")
    expect(page.locator(".import-questions"), "Is it the same transformer?")
    page.get_by_label("Fleet for new transformers").fill("South")
    page.keyboard.press("Enter")
    expect(page.locator("#page"), "this one is “T1 (South)”")
    press_import(on_workspace)

    on_workspace.go("/data?tab=register&fleet=South&transformer=T1&record=nameplate")
    page.get_by_label("Cost centre").fill("0901")
    page.get_by_label("New field: heading").fill("Key <b>holder")
    page.get_by_label("New field: text").fill("Gate house")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".message"), "Saved.")
    own = workspace.store.register()["own_fields"].dropna().map(json.loads).to_dict()
    assert own == {
        "T1": {"Cost centre": "0471"},
        "T1 (South)": {"Cost centre": "0901", "Key <b>holder": "Gate house"},
    }
