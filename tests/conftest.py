from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared_data():
    """Find a public data set that the repository may not hold, or skip the test."""

    def find(name):
        path = ROOT.parent / "shared" / "data" / name
        if not path.exists():
            pytest.skip(f"the public data set {name} is not at {path.parent}")
        return path

    return find


@pytest.fixture(scope="session")
def cases():
    """The folder of published cases."""
    return ROOT / "analytics" / "records" / "demo" / "cases"
