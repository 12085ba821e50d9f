import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import Server
from tests.reading import INPUTS


def drop(visitor, *paths):
    page = visitor.go("/data")
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Drop files here").click()
    chooser.value.set_files(paths)
    page.wait_for_url("**upload=*")
    return visitor.settle()


def press_import(visitor):
    visitor.page.get_by_role("button", name="Import", exact=True).click()
    visitor.page.wait_for_url(lambda address: "upload=" not in address)
    return visitor.settle()


@pytest.fixture
def monitor(shared_data, tmp_path):
    """The real record or, where it is absent, a simulated one of its length and layout."""
    try:
        return shared_data("uk-monitor.csv")
    except pytest.skip.Exception:
        pass
    levels = {"Hydrogen": 20, "Methane": 9, "Acetylene": 0.2, "Ethylene": 6, "Ethane": 5}
    noise = np.random.default_rng(0).lognormal(0, 0.05, (7936, len(levels)))
    times = pd.date_range(end="2015-07-09", periods=len(noise), freq="4h", name="Timestamp")
    rows = pd.DataFrame(noise * [*levels.values()], times, [f"MAIN: {gas} (ppm)" for gas in levels])
    rows[::-1].round(1).to_csv(tmp_path / "monitor.csv", date_format="%d/%m/%Y %H:%M")
    return tmp_path / "monitor.csv"


def test_a_monitor_file_becomes_trends_that_outlast_a_restart(
    visit, monitor, demo_store_file, tmp_path
):
    with Server(shutil.copy(demo_store_file, tmp_path / "store.db")) as server:
        visitor = visit(server)
        page = drop(visitor, monitor)
        assert page.get_by_label("Readings from").input_value() == "monitor"
        page.get_by_label("Which transformer").fill("UK 1")
        page.keyboard.press("Enter")
        page.get_by_text("would add 7,936 rows").wait_for()
        assert "fleet=My%20fleet" in press_import(visitor).url

        def shows_the_readings():
            page = visitor.open("/dga?transformer=UK%201")
            return "7,936" in page.inner_text("#page") and page.locator(".chart").count() >= 2

        assert shows_the_readings()
        visitor.go("/data?tab=history").get_by_role("button", name="Remove the demo").click()
        page.get_by_text("The demo is removed.").wait_for()
        page.goto("about:blank")
        server.stop()
        server.start()
        assert shows_the_readings()
        page.goto("about:blank")


def test_answer_correct_import_and_undo(on_workspace, workspace):
    page = drop(on_workspace, INPUTS / "ambiguous-dates.csv")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    page.get_by_text("Month first: 4 March 2025").click()
    page.get_by_text("would add 2 rows").wait_for()
    page.get_by_label("Meaning of c2h6").select_option("co")
    page.get_by_role("columnheader", name="CO (ppm)").wait_for()
    page.get_by_label("Fleet for new transformers").fill("North")
    assert "fleet=North" in press_import(on_workspace).url
    rows = workspace.store.read("oil")
    assert (rows["co"].tolist(), rows["date"].dt.month.tolist()) == ([3, 3], [3, 6])

    drop(on_workspace, INPUTS / "ambiguous-dates.csv")
    page.get_by_role("button", name="Forget them").click()
    page.get_by_role("columnheader", name="C₂H₆ (ppm)").wait_for()
    page.get_by_role("button", name="Discard").click()
    page.get_by_text("Drop files here").wait_for()

    on_workspace.go("/data?tab=history").get_by_text("Undo…").click()
    page.get_by_role("button", name="Undo this import").click()
    page.get_by_role("cell", name="Undone").wait_for()
    assert workspace.store.read("oil").empty


def test_unknown_columns_are_given_a_meaning_once(on_workspace, workspace, tmp_path):
    def lab_file(name, day):
        (tmp_path / name).write_text(f"Obj,Qd,K1,K2\nT1,{day},35,0.25\nT2,{day},18,0.5\n")
        return tmp_path / name

    page = drop(on_workspace, lab_file("first.csv", "2025-01-20"))
    for header, column in {"K1": "h2", "K2": "furan"}.items():
        page.get_by_label(f"Meaning of {header}").select_option(column)
        page.locator(f".import-column:not(.unused):has-text('{header}')").wait_for()
        on_workspace.settle()
    page.get_by_label("Unit of K2").select_option("ppm")
    page.get_by_role("cell", name="250", exact=True).wait_for()
    on_workspace.settle().get_by_text("Yes", exact=True).click()  # Does "Obj" name the transformer?
    page.get_by_text("would add 2 rows").wait_for()
    press_import(on_workspace)

    drop(on_workspace, lab_file("second.csv", "2025-07-20"))
    press_import(on_workspace)
    rows = workspace.store.read("oil")
    assert rows["h2"].tolist() == [35, 35, 18, 18]
    assert rows["furan"].tolist() == [250, 250, 500, 500]
