import re
import threading

from playwright.sync_api import expect

from tests.alarm_support import ARCING, CLEAN, RAISED, receiver, sample, watch_closely
from tests.mail_support import PASSWORD, USER, certificate, mail_server

PATIENTLY = {"timeout": 60_000}


def test_an_alarm_from_a_new_sample_to_acknowledged_and_shelved(on_workspace, workspace):
    watch_closely(workspace)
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


def test_an_admin_sets_up_mail_and_an_alarm_arrives(on_workspace, workspace, tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(pem := certificate(tmp_path)))
    sample(workspace, "T1", 400, CLEAN)
    with mail_server("starttls", pem) as inbox:
        page = on_workspace.go("/alarms?tab=mail")
        typed = {"Server": "127.0.0.1", "Port": str(inbox.port), "User name": USER}
        typed |= {"Sender": "ts@example.org", "Recipients": "a@example.org; b@example.org"}
        for label, text in (typed | {"Password": "mistyped"}).items():
            page.get_by_label(label).fill(text)
        page.get_by_label("Weekly digest").select_option(label="Monday")
        page.get_by_role("button", name="Send a test").click()
        expect(page.get_by_text("refused the user name or password")).to_be_visible(**PATIENTLY)

        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Save").click()
        expect(page.locator(".lead-line")).to_contain_text("mailed to 2 addresses", **PATIENTLY)
        expect(page.get_by_label("Password")).to_have_value("")
        page.get_by_role("button", name="Send a test").click()
        expect(page.get_by_text("The mail server took the test")).to_be_visible(**PATIENTLY)

        arrived = threading.Event()
        inbox.after_data = arrived.set
        sample(workspace, "T1", 1, ARCING)
        assert arrived.wait(60)
        on_workspace.go("/alarms?tab=mail")
        expect(page.locator("tbody")).to_contain_text("alarm")
        assert PASSWORD not in page.content()
    page.goto(re.search(r"http\S+/transformer\S+", inbox.messages[1].get_content())[0])
    expect(page.locator("main")).to_contain_text("Acetylene 40 ppm", **PATIENTLY)
