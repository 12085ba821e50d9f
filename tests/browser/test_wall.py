import pytest
from playwright.sync_api import expect

from tests.alarm_support import ARCING, CLEAN, sample
from tests.browser.driver import Server

NAME = "<b>T1</b> & 'x'"
PATIENTLY = {"timeout": 60_000}

_FITS = """() => document.documentElement.scrollHeight <= innerHeight
    && document.documentElement.scrollWidth <= innerWidth
    && [...document.querySelectorAll('.tile, .words, .count, footer')].every(
        b => b.scrollHeight <= b.clientHeight + 1 && b.scrollWidth <= b.clientWidth + 1)"""


def test_every_slide_fits_at_1080p_and_4k(visit, stage):
    page = visit(stage, width=1920, height=1080).page
    page.clock.install()
    page.goto(f"{stage.url}/wall?dwell=600")
    expect(page.locator("#mark")).to_have_text("Simulated data", **PATIENTLY)
    slides = int(page.locator("#place").inner_text().split("/")[1])
    for place in range(1, slides + 1):
        expect(page.locator("#place")).to_have_text(f"{place} / {slides}")
        if place > 1:
            expect(page.locator("figure img")).to_be_visible(**PATIENTLY)
        for scale in (1, 2):
            page.set_viewport_size({"width": 1920 * scale, "height": 1080 * scale})
            assert page.evaluate(_FITS), (place, scale)
        page.clock.fast_forward(600_000)
    assert slides > 3


def test_the_counts_of_thousands_of_units_fit(visit, stage):
    page = visit(stage, width=1920, height=1080).page

    def with_large_counts(route):
        state = route.fetch().json()
        for item in (state["content"] or {}).get("counts", ()):
            item["count"] = 1234
        route.fulfill(json=state)

    page.route("**/wall/state*", with_large_counts)
    page.goto(f"{stage.url}/wall?dwell=600")
    expect(page.locator(".count").first).to_contain_text("1,234", **PATIENTLY)
    assert page.evaluate(_FITS)
    page.unroute_all(behavior="ignoreErrors")


@pytest.fixture
def own_server(browser, workspace, tmp_path):
    with Server(tmp_path / "default.db", "--no-demo") as server:
        yield server


def test_it_shows_new_data_an_outage_and_an_upgrade_unaided(own_server, visit, workspace):
    sample(workspace, NAME, 400, CLEAN)
    visitor = visit(own_server, width=1920, height=1080)
    page = visitor.page
    page.clock.install()
    page.goto(f"{own_server.url}/wall?dwell=600")
    banner, tile = page.locator("#banner"), page.locator(".tile")
    expect(tile).to_have_text(f"{NAME}●Normal", **PATIENTLY)
    expect(banner).to_be_hidden()

    own_server.stop()
    page.clock.fast_forward(9000)
    expect(banner).to_contain_text("The server is not answering. Last update", **PATIENTLY)
    expect(banner).to_be_visible()

    sample(workspace, NAME, 1, ARCING)
    own_server.start()
    expect(tile).to_contain_text("Act now", **PATIENTLY)
    expect(banner).to_be_hidden()
    expect(page.locator(".alarm").first).to_contain_text("Acetylene 40 ppm", **PATIENTLY)

    newer = {"build": "a newer release", "version": "", "content": None}
    with page.expect_event("load"):
        page.route("**/wall/state*", lambda route: route.fulfill(json=newer), times=1)
    expect(tile).to_contain_text("Act now", **PATIENTLY)
    page.close()
    visitor.problems[:] = [text for text in visitor.problems if "net::ERR_" not in text]
