"""The product in a real Chromium. Any console error or outside request fails a test."""

import shutil

import pytest
from playwright.sync_api import expect

from app import create_app
from components.report.browser import find_browser
from tests.browser.driver import Visitor
from tests.browser.stage import Stage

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
def stage(browser, tmp_path_factory, demo_store_file):
    app = create_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("served") / "s.db"))
    shared = Stage(browser, app)
    yield shared
    shared.close()
    app.server.extensions["workspace"].close()


@pytest.fixture
def on_demo(stage):
    """A Visitor of the demo, for a test that only reads."""
    yield stage.visitor
    assert stage.clear() == []


@pytest.fixture
def on_workspace(stage, workspace, tmp_path):
    """A Visitor of the `workspace` fixture's empty store, for a test that changes data."""
    app = create_app(tmp_path / "default.db")
    try:
        yield stage.put_on(app).visitor
        assert stage.clear() == []
    finally:
        app.server.extensions["workspace"].close()


@pytest.fixture
def visit(browser):
    """visit(server) gives a Visitor with a new window, of a `Server` process or the `stage`."""
    visitors = []

    def start(server, **options):
        visitors.append(Visitor(browser, server.url, **options))
        return visitors[-1]

    yield start
    for visitor in visitors:
        visitor.context.close()
    assert [problem for visitor in visitors for problem in visitor.problems] == []
