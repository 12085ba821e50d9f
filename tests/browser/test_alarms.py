from playwright.sync_api import expect

from tests.alarm_support import CLEAN, RAISED, receiver, sample

PATIENTLY = {"timeout": 60_000}


def test_an_alarm_from_a_new_sample_to_acknowledged_and_shelved(on_workspace, workspace):
    sample(workspace, "T1", 400, CLEAN)
    with receiver() as (url, bodies):
        page = on_workspace.go("/alarms?tab=webhook")
        finding, state = page.locator(".lead-line"), page.locator(".alarm-state")
        page.get_by_label("Address").fill(url)
        page.get_by_role("button", name="Save").click()
        expect(finding).to_have_text("New alarms are posted to a webhook.", **PATIENTLY)
        on_workspace.go("/alarms")
        expect(finding).to_have_text("There are no alarms.")

        sample(workspace, "T1", 1, RAISED)
        page.get_by_role("button", name="Acknowledge the alarm on T1").click()
        expect(state).to_contain_text("Acknowledgedby local user", **PATIENTLY)

        page.get_by_role("link", name="Shelve…").click()
        page.get_by_label("Reason").fill("Resample ordered")
        page.get_by_role("button", name="Shelve", exact=True).click()
        expect(state).to_contain_text("local user: Resample ordered", **PATIENTLY)
        page.get_by_role("button", name="Unshelve").click()
        page.get_by_role("button", name="Acknowledge all on this page").click()
        expect(finding).to_have_text("No alarm is waiting to be acknowledged.", **PATIENTLY)

        on_workspace.go("/alarms?tab=history")
        expect(page.locator("tbody td:nth-child(5)")).to_have_text(
            ["Acknowledged", "Unshelved", "Shelved", "Acknowledged", "Raised"]
        )
    assert [alarm["transformer"] for body in bodies for alarm in body["alarms"]] == ["T1"]
