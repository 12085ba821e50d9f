"""A large import of monitor history brings its daily medians with it."""

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core import Workspace
from analytics.fleet.intake.importing import import_files
from analytics.records.store import series


def export(seed, rows=6000):
    dates = pd.date_range("2020-01-13", periods=rows, freq="17min")
    gases = np.random.default_rng(seed).gamma(4, 10, (rows, 2)).round(1)
    return pd.DataFrame({"Timestamp": dates, "H2": gases[:, 0], "CO": gases[:, 1]})


def bring(workspace, frame, **options):
    files = [("monitor.csv", frame.to_csv(index=False).encode())]
    return import_files(workspace, files, who="test", transformer="M", **options)


def medians(frame):
    return list(frame.groupby(frame["Timestamp"].dt.date)["H2"].median())


@pytest.mark.parametrize("chunk", [60, 1001, 50_000])
def test_another_process_finds_them_ready_however_the_rows_were_cut(workspace, monkeypatch, chunk):
    monkeypatch.setattr(series, "_CHUNK", chunk)
    shares, frame = [], export(0)
    bring(workspace, frame, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)

    other = Workspace(workspace.store.database.url.render_as_string(hide_password=False))
    days = other.view().monitor_days()
    other.close()
    assert list(days["h2"]) == medians(frame)
    assert days["readings"].sum() == len(frame)
    assert other.models.fits == 0


def test_cancelling_at_the_very_end_leaves_no_rows_and_no_medians(workspace):
    def cancel(share):
        if share > 0.99:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        bring(workspace, export(0), progress=cancel)
    assert workspace.store.read("oil").empty

    few = export(1, rows=500)
    bring(workspace, few)
    assert list(workspace.view().monitor_days()["h2"]) == medians(few)
