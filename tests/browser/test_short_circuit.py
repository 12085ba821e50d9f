import json

from playwright.sync_api import expect

from analytics.fleet.core import settings
from analytics.fleet.evidence.short_circuit import SimulationSettings, read_network_file
from tests.support import add


def test_a_what_if_lives_in_the_url(on_demo):
    page = on_demo.go("/short-circuit?transformer=Harbour%20T1")
    finding = page.locator(".finding").first
    expect(finding).to_contain_text("High")
    assert page.locator("[data-chart=risk-surface] canvas").count()

    page.get_by_role("link", name="Network", exact=True).click()
    expect(page.locator("[data-chart=one-line-diagram]")).to_contain_text(
        "Harbour T1", timeout=30_000
    )
    on_demo.settle().get_by_label("What if the DP were").fill("900")
    page.keyboard.press("Enter")
    expect(finding).to_contain_text("LowWhat if", timeout=30_000)
    assert "dp=900" in page.url
    on_demo.settle().get_by_role("link", name="Reset").click()
    expect(finding).to_contain_text("HighHarbour T1", timeout=30_000)


def test_a_new_network_is_simulated_and_can_be_removed(on_workspace, workspace, cases):
    tables = json.loads((cases.parent / "strong-grid.json").read_text())
    delivery = read_network_file("Docks.json", json.dumps(tables).encode(), {})
    workspace.store.save(delivery, name="Docks.json", who="test")
    settings.save(workspace.store, "My fleet", SimulationSettings, {"faults": 5000}, who="test")
    add(workspace, "oil", [{"transformer": "Harbour T1", "date": "2024-01-01", "dp": 330}])

    page = on_workspace.go("/short-circuit?tab=network")
    expect(page.locator(".finding")).to_contain_text("5,000 simulated faults", timeout=60_000)
    on_workspace.settle().once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("No network in this fleet")).to_be_visible(timeout=30_000)
