from playwright.sync_api import expect

from tests.alarm_support import ARCING, CLEAN, GASSER, gasser, sample
from tests.browser.test_shell import violations
from tests.support import HOSTILE_NAMES, add

ODD = HOSTILE_NAMES[0]


def test_a_week_from_the_list_to_a_closed_action(on_workspace, workspace):
    for unit in ("T1", "T2", "T3"):
        gasser(workspace, unit)
    sample(workspace, ODD, 400, CLEAN)
    sample(workspace, ODD, 9, ARCING)
    add(workspace, "transformers", [{"transformer": ODD, "site": ODD}])
    page = on_workspace.go("/work")
    finding, bar = page.locator(".lead-line"), page.get_by_role("region", name="Selection")
    expect(bar).to_be_hidden()

    page.get_by_role("row", name="Select T3").get_by_role("link", name="Accept…").click()
    expect(page.get_by_label("Why this level is acceptable")).to_be_focused()
    page.keyboard.type(ODD)
    page.keyboard.press("Enter")
    expect(page.locator(".work-stage b")).to_have_text(["3", "0", "0", "0", "0", "1"])

    page.get_by_label("Select T2").check()
    bar.get_by_text("Retire…").click()
    bar.get_by_role("button", name="Retire", exact=True).click()
    expect(finding).to_have_text("2 units waiting for an owner, 1 at Act now.")
    expect(bar).to_be_hidden()
    page.get_by_role("button", name="Assign T1…").click()
    expect(bar.get_by_label("Owner")).to_be_focused()
    expect(bar).to_contain_text("1 ticked")
    page.get_by_label("Select all on this page").check()
    expect(bar).to_contain_text("2 ticked")
    assert violations(page) == []
    bar.get_by_label("Owner").fill("Ben")
    page.keyboard.press("Enter")
    expect(finding).to_have_text("2 actions under way.")

    page.get_by_role("button", name="Sent to lab: T1").click()
    expect(finding).to_contain_text("1 awaiting the laboratory")
    sample(workspace, "T1", 1, GASSER)
    on_workspace.go("/work")
    page.get_by_role("link", name="Review…").click()
    expect(page.get_by_label("What was found")).to_be_focused()
    assert violations(page) == []
    page.keyboard.type("No change")
    owner = page.locator(".work-forms input[list]")
    owner.focus()
    assert owner.evaluate("box => [...box.list.options].map(option => option.value)") == ["Ben"]
    page.get_by_label("What was found").focus()
    page.keyboard.press("Enter")
    expect(finding).to_have_text("1 action under way.")
    expect(page.get_by_role("heading", name="Accept T1 at its present level?")).to_be_visible()
    expect(page.get_by_role("row", name="Select T1")).to_contain_text("No change")
    expect(on_workspace.go("/work?show=done").locator("tbody").first).to_contain_text("No change")
    expect(on_workspace.go("/work?mine=1").get_by_text("No action matches")).to_be_visible()

    on_workspace.go("/work?tab=sampling&theme=dark")
    assert violations(page) == []
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Print").click()
    expect(opened.value.locator(".site")).to_have_text([ODD, "No site given"])
    assert violations(opened.value) == []
    opened.value.close()

    on_workspace.go("/work?show=accepted")
    assert violations(page) == []
    page.get_by_role("button", name="Withdraw: T3").click()
    expect(page.get_by_text("No unit is accepted.")).to_be_visible()
