"""What a laptop shows before any scrolling or click."""

import contextlib

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from tests.browser.test_shell import violations

WIDTH, HEIGHT = 1366, 768


@pytest.fixture
def laptop(on_demo):
    on_demo.page.set_viewport_size({"width": WIDTH, "height": HEIGHT})
    return on_demo


def in_view(locator):
    box = locator.bounding_box()
    return box["y"] >= 0 and box["y"] + box["height"] <= HEIGHT and box["x"] + box["width"] <= WIDTH


@pytest.mark.parametrize(
    ("path", "plots"),
    [
        ("/", ["fleet-map"]),
        ("/vibration", ["vibration-map"]),
        ("/dga", ["duval-triangle", "gas-trends"]),
        ("/health", ["markov-curve"]),
        ("/short-circuit", ["risk-surface"]),
    ],
)
def test_a_page_opens_with_its_main_view_whole(laptop, path, plots):
    laptop.go(f"{path}?theme=light")
    page = laptop.wait_for_work()
    page.evaluate("scrollTo(0, 0)")
    for name in plots:
        assert in_view(page.locator(f"[data-chart={name}] .js-plotly-plot")), name


def test_the_fleet_shows_ten_units_whose_reasons_open_in_place_and_marks_lead_to_units(laptop):
    page = laptop.go("/?theme=light")
    assert in_view(page.locator(".unit-lines tbody tr").nth(9))
    page.locator(".unit-lines .opener").first.click()
    expect(page.locator(".opened")).to_contain_text("Resample within a day")
    assert violations(page) == []

    page.get_by_role("link", name="Level and trend").click()
    laptop.settle()
    plot = page.locator("[data-chart=fleet-trend] .js-plotly-plot")
    mark = plot.locator(".trace").last.locator(".point").first
    for _ in range(20):  # Dash listens for clicks only a moment after the plot is drawn.
        page.mouse.move(0, 0)
        mark.hover(force=True)
        page.wait_for_timeout(200)
        mark.click(force=True)
        with contextlib.suppress(PlaywrightTimeout):
            page.wait_for_url("**/transformer?*", timeout=5_000)
            break
    expect(page.get_by_role("heading", name="Quarry T2")).to_be_visible()
