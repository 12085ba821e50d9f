"""A real server process and a real Chromium. Any console error or outside request fails a test."""

import shutil

import pytest
from playwright.sync_api import expect

from components.report.browser import find_browser
from tests.browser.driver import Server, Visitor

HOW_TO_GET = (
    "no Chromium on PATH: install it (Debian: apt install chromium) or set TRAFOSCOPE_BROWSER"
)


expect.set_options(timeout=60_000)


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    path = find_browser()
    if path is None:
        pytest.skip(HOW_TO_GET)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=path, args=["--enable-unsafe-swiftshader", "--disable-quic"]
        )
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def demo_server(browser, tmp_path_factory, demo_store_file):
    """One server on the demo for all tests that only read."""
    with Server(shutil.copy(demo_store_file, tmp_path_factory.mktemp("served") / "s.db")) as server:
        yield server


@pytest.fixture
def visitors():
    return []


@pytest.fixture
def own_server(browser, visitors, workspace, tmp_path):
    """A server on the `workspace` fixture's empty store, for a test that changes data."""
    with Server(tmp_path / "default.db", "--no-demo") as server:
        yield server
        # A page that still polls would log the server's end as an error.
        for visitor in visitors:
            visitor.context.close()


@pytest.fixture
def visit(browser, visitors):
    """visit(server) gives a Visitor; its console and requests are checked when the test ends."""

    def start(server, **options):
        visitors.append(Visitor(browser, server.url, **options))
        return visitors[-1]

    yield start
    for visitor in visitors:
        visitor.context.close()
    assert [problem for visitor in visitors for problem in visitor.problems] == []
