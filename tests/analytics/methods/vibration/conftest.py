from importlib.resources import files

import pandas as pd
import pytest


@pytest.fixture(scope="session")
def hu():
    """The legible part of Table B of Hu et al."""
    path = files("analytics.records") / "demo" / "cases" / "vibration-hu.csv"
    return pd.read_csv(path, parse_dates=["date"])
