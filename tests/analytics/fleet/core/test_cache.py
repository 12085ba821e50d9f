import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from analytics.errors import CannotFitError
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.workspace import Workspace


@pytest.fixture
def two(workspace, tmp_path):
    """Two workspaces on one store share nothing else, like two server processes."""
    opened = [Workspace(tmp_path / "default.db", background=True) for _ in range(2)]
    yield opened
    for space in opened:
        space.close()


def until(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


def test_many_requests_in_two_processes_fit_a_model_once(two):
    calls = []

    def fit():
        calls.append(1)
        time.sleep(0.1)
        return {"values": np.array([1.5, np.nan])}

    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda n: two[n % 2].view().model("m", 1, [1], fit), range(8)))
    assert len(calls) == 1
    for result in results:
        np.testing.assert_array_equal(result["values"], [1.5, np.nan])


def test_other_data_or_code_is_fitted_again_and_a_failure_is_not_kept(workspace):
    view = workspace.view()
    with pytest.raises(ZeroDivisionError):
        view.model("m", 1, [1], lambda: 1 / 0)
    assert view.model("m", 1, [1], lambda: "first") == "first"
    assert view.model("m", 1, [1], lambda: "again") == "first"
    assert view.model("m", 1, [2], lambda: "other data") == "other data"
    assert view.model("m", 2, [1], lambda: "other code") == "other code"


def test_fingerprints_tell_inputs_apart():
    frame = pd.DataFrame({"a": [1.0, 2.0], "b": ["x", "y"]})
    different = [
        frame,
        frame[::-1],
        frame.rename(columns={"a": "c"}),
        ["ab", "c"],
        ["a", "bc"],
        [["a"], "bc"],
        np.zeros((2, 3)),
        np.zeros((3, 2)),
        {"a": 1},
        {"a": "1"},
        None,
    ]
    assert len({fingerprint(value) for value in different}) == len(different)
    assert fingerprint(frame) == fingerprint(frame.set_axis([7, 8]))
    with pytest.raises(TypeError):
        fingerprint(object())


def test_background_work_shows_progress_and_the_last_result_and_can_be_cancelled(two):
    first, second = (space.view() for space in two)
    until(lambda: first.background("slow", 1, "old", lambda progress: "old result").done)
    stopped = threading.Event()

    def endless(progress):
        try:
            while True:
                progress(0.25)
                time.sleep(0.01)
        finally:
            stopped.set()

    work = first.background("slow", 1, "new", endless)
    assert (work.status, work.result) == ("running", "old result")
    until(lambda: second.background("slow", 1, "new", pytest.fail).progress == 0.25)
    second.workspace.jobs.cancel(work.key)
    assert stopped.wait(60)
    assert first.background("slow", 1, "new", pytest.fail).status == "cancelled"

    until(lambda: not first.workspace.jobs._running)
    second.workspace.jobs.retry(work.key)
    until(lambda: second.background("slow", 1, "new", lambda progress: "new result").done)
    assert first.background("slow", 1, "new", pytest.fail).result == "new result"


def test_failed_work_gives_its_reason_but_no_traceback(two):
    def refuse(progress):
        raise CannotFitError("Too few points.")

    def ended(name, fit):
        work = two[0].view().background(name, 1, None, fit)
        return work if work.status != "running" else None

    assert until(lambda: ended("refused", refuse)).message == "Too few points."
    crashed = until(lambda: ended("crashed", lambda progress: {}["secret"]))
    assert crashed.status == "failed"
    assert "secret" not in crashed.message
