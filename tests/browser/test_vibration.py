import time

import numpy as np

from analytics.fleet.evidence.vibration import PUBLISHED, grades
from tests.support import add


def until_cancelled(*_, refits, progress):
    """The real bootstrap can end before Cancel is pressed."""
    while True:
        progress(0.5)
        time.sleep(0.05)


def test_open_a_unit_try_limits_and_freeze_the_model(workspace, on_workspace, monkeypatch):
    monkeypatch.setattr(
        "analytics.fleet.evidence.vibration.reference.goodness_of_fit", until_cancelled
    )
    rms, rmsd = PUBLISHED.sample(30, np.random.default_rng(0))
    names = [f"T{n}" for n in range(30)]
    add(
        workspace,
        "vibration",
        {"transformer": names, "date": "2024-01-01", "rms": rms, "rmsd": rmsd},
    )
    page = on_workspace.go("/vibration")
    assert page.locator(".contourlevel path").count() >= 3

    page.get_by_role("link", name=grades(workspace.view()).latest.index[5], exact=True).click()
    page.wait_for_url("**transformer=*")
    on_workspace.settle().get_by_label("Grade B at h").fill("0.4")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Use this for the verdicts").click()
    page.get_by_text("The verdicts now use").wait_for()
    assert grades(workspace.view()).settings.limit_b == 0.4

    on_workspace.go("/vibration?tab=model")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Run again").wait_for()
    page.get_by_role("button", name="Freeze the fitted model").click()
    page.get_by_text("Frozen (in use)").wait_for()
    assert grades(workspace.view()).reference.origin == "frozen"
