from playwright.sync_api import expect

from tests.browser.test_shell import violations
from tests.support import HOSTILE_NAMES, add, add_every_kind


def test_the_first_screen_has_verdict_drawing_and_plot_and_the_second_the_results(on_demo):
    on_demo.page.set_viewport_size({"width": 1366, "height": 768})
    page = on_demo.go("/transformer/Quarry%20T2?theme=light")
    for selector, screens in ((".unit-top", 1), (".unit-sheets", 2)):
        box = page.locator(selector).bounding_box()
        assert box["y"] + box["height"] <= 768 * screens, selector


def test_a_click_or_the_keyboard_leads_from_a_part_to_its_evidence(on_workspace, workspace):
    name = HOSTILE_NAMES[0]
    add_every_kind(workspace, [name])
    add(workspace, "transformers", [{"transformer": name, "tap_changer": "none"}])
    on_workspace.page.set_viewport_size({"width": 768, "height": 1024})
    page = on_workspace.go("/transformer?theme=dark&as_of=2024-04-01")
    beside = page.locator(".unit-top > :last-child")

    # Where plotly drew the first mark but one from the back: on the core.
    mark = page.locator('[data-chart="unit-drawing"] .point').nth(1).bounding_box()
    page.mouse.click(mark["x"] + mark["width"] / 2, mark["y"] + mark["height"] / 2)
    page.wait_for_url("**part=core**")
    expect(on_workspace.settle().locator(".part-link.active")).to_contain_text("Core")
    expect(beside).to_contain_text("vibration", ignore_case=True)

    page.get_by_role("link", name="Tap changer: None fitted").focus()
    page.keyboard.press("Enter")
    expect(beside).to_contain_text("The register says it has none")
    on_workspace.settle()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(beside).to_contain_text("Bushings: not tested")

    on_workspace.settle().evaluate(
        "document.querySelectorAll('details').forEach(d => d.open = true)"
    )
    assert [found["id"] for found in violations(page)] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
    assert page.locator(".unit-head h2").text_content() == name
    assert page.locator("img").count() == 0
