import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared_data():
    """Find a public data set that the repository may not hold, or skip the test."""

    def find(name):
        if not (folder := os.environ.get("TRAFOSCOPE_TEST_DATA")):
            pytest.skip(f"set TRAFOSCOPE_TEST_DATA to a folder with the public data set {name}")
        path = Path(folder) / name
        if not path.exists():
            pytest.skip(f"the public data set {name} is not in TRAFOSCOPE_TEST_DATA ({folder})")
        return path

    return find


@pytest.fixture(scope="session")
def cases():
    """The folder of published cases."""
    return ROOT / "analytics" / "records" / "demo" / "cases"


@pytest.fixture(autouse=True)
def _no_real_store(tmp_path, monkeypatch):
    """No test may reach the store of whoever runs it."""
    monkeypatch.setenv("TRAFOSCOPE_DB", str(tmp_path / "default.db"))


@pytest.fixture(scope="session")
def empty_store_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "store.db"
    Workspace(path).close()
    return path


@pytest.fixture(scope="session")
def demo_store_file(tmp_path_factory):
    """The demo with its verdicts' models fitted. Copy it before changing it."""
    path = tmp_path_factory.mktemp("demo") / "store.db"
    workspace = Workspace(path)
    workspace.load_demo()
    for fleet in workspace.fleets():
        assessment_of(workspace.view(fleet.name))
    workspace.close()
    return path


@pytest.fixture
def workspace(tmp_path, empty_store_file):
    """An empty store, which the `run` fixture's commands use too."""
    opened = Workspace(shutil.copy(empty_store_file, tmp_path / "default.db"))
    yield opened
    opened.close()


@pytest.fixture(scope="session")
def demo(tmp_path_factory, demo_store_file):
    """The demo, shared by all tests: read only."""
    opened = Workspace(shutil.copy(demo_store_file, tmp_path_factory.mktemp("read") / "store.db"))
    yield opened
    opened.close()


@pytest.fixture
def run():
    """Run `trafoscope` in this process: run("assess", "--format", "json").stdout"""
    from cli import trafoscope

    return lambda *words: CliRunner().invoke(
        trafoscope, [str(word) for word in words], catch_exceptions=False
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """In CI, a browser or database test that is skipped has failed."""
    report = yield
    needs_service = item.get_closest_marker("browser") or item.get_closest_marker("postgres")
    if report.skipped and needs_service and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI must run this test. {report.longrepr[2]}"
    return report
