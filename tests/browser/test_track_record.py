import threading
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from analytics.fleet.evidence.health import HealthSettings
from analytics.fleet.verdict.track_record import running
from tests.browser.test_shell import violations
from tests.support import HOSTILE_NAMES
from tests.track_record_support import add_known_history

SETTINGS = f"/settings?section={HealthSettings.key}"


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_record_and_a_missed_unit_as_it_stood(workspace, on_workspace, theme):
    add_known_history(workspace, sudden=("S0", HOSTILE_NAMES[0]))
    on_workspace.go(f"/track-record?theme={theme}")
    page = on_workspace.wait_for_work()
    expect(page.locator(".finding")).to_contain_text("20 % of your units and found 8 in 10")
    expect(page.locator(".finding")).to_contain_text("not failure")
    expect(page.locator("[data-chart=track-record] .legend")).to_contain_text("Energy intensity")
    assert violations(page) == []
    row = page.get_by_label("Missed units").locator("tr", has_text=HOSTILE_NAMES[0])
    row.get_by_role("link", name="31 Dec 2020").click()
    expect(page.locator(".tag.past")).to_have_text("As it stood on 31 Dec 2020")
    assert quote(HOSTILE_NAMES[0], safe="") in page.url
    on_workspace.wait_for_work()


def test_a_replay_can_be_cancelled_and_run_again(workspace, on_workspace, monkeypatch):
    add_known_history(workspace)
    go, replay = threading.Event(), running.replay

    def held(view, trial, progress):
        while not go.wait(0.05):
            progress(0.3)
        return replay(view, trial, progress)

    monkeypatch.setattr(running, "replay", held)
    page = on_workspace.go("/track-record")
    expect(page.locator("progress")).to_have_attribute("value", "0.3")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".work")).to_contain_text("cancelled")
    go.set()
    page.get_by_role("button", name="Run again").click()
    expect(page.locator(".finding")).to_contain_text("found 8 in 10")


def test_a_limit_is_tried_before_it_is_saved(workspace, on_workspace):
    add_known_history(workspace)
    page = on_workspace.go(SETTINGS)
    box = page.get_by_label(HealthSettings.model_fields["investigate_dp"].title)
    box.fill("700")
    assert page.evaluate("scrollTo({top: 9999, behavior: 'instant'}), scrollY") > 0
    page.get_by_role("button", name="Try on past data").click()
    expect(page.locator("main")).to_contain_text("38 instead of 8")
    on_workspace.wait_for_work()
    expect(page.locator(".finding")).to_be_in_viewport()
    for words in ("30 would join the list", "not saved", "450 → 700", "not failure"):
        expect(page.locator("main")).to_contain_text(words)
    expect(box).to_have_value("700")
    assert violations(page) == []
    assert workspace.view().settings(HealthSettings) == HealthSettings()

    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".finding")).to_contain_text("1 value changed")
    assert "try=" not in page.url
    assert workspace.view().settings(HealthSettings).investigate_dp == 700


@pytest.mark.parametrize("tried", ["[1", "[1]", '{"investigate_dp":"x"}', '{"investigate_dp":-5}'])
def test_a_broken_link_shows_the_saved_values(workspace, on_workspace, tried):
    page = on_workspace.go(f"{SETTINGS}&try={quote(tried)}")
    expect(page.locator(".caution")).to_be_visible()
    expect(page.locator(".finding")).to_contain_text("all at their defaults")


def test_the_fleet_report_holds_the_record(workspace, on_workspace):
    add_known_history(workspace)
    report = on_workspace.context.request.get(f"{on_workspace.base}/download/report.html").text()
    section = report.partition("<h2>Track record</h2>")[2]
    for words in ("found 8 in 10", "not failure", "S1 (Normal, 31 Dec 2020)", "data-figure"):
        assert words in section
