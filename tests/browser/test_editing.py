import re

import pytest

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
