import re

import pandas as pd

from tests.support import add

TRENDS = '[data-chart="gas-trends"] .js-plotly-plot'


def points(page):
    return page.locator(TRENDS).evaluate("plot => plot.data[0].x.length")


def test_a_monitor_is_drawn_and_regains_detail_on_zoom(workspace, on_workspace):
    hours = pd.date_range("2023-01-01", periods=4000, freq="4h")
    gases = {"h2": 20 + hours.day % 7, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0.3}
    add(workspace, "oil", {"transformer": "T1", "date": hours, "source": "monitor", **gases})
    page = on_workspace.go("/dga")
    assert "4,000 readings" in page.inner_text(".finding")
    assert page.locator('[data-chart="duval-triangle"] .point').count() > 4000
    thinned = points(page)
    assert thinned < 700

    area = page.locator(f"{TRENDS} .nsewdrag").first
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + box["width"] / 8, y, steps=4)
    page.mouse.up()
    page.wait_for_url("**from=**")
    on_workspace.settle()
    page.wait_for_function(
        "([plot, n]) => document.querySelector(plot).data[0].x.length !== n", arg=[TRENDS, thinned]
    )
    assert page.get_by_text(f"{points(page)} readings in this range").count() == 1

    # On a busy machine the two clicks can be further apart than plotly allows.
    page.locator(TRENDS).evaluate("plot => { plot._context.doubleClickDelay = 30_000; }")
    page.locator(f"{TRENDS} .nsewdrag").first.dblclick(force=True)
    page.wait_for_url(lambda address: "from=" not in address)


def test_the_worst_unit_opens_and_every_tab_draws(on_demo):
    page = on_demo.go("/dga?fleet=Simulated%20fleet")
    assert "arcing (D2 " in page.inner_text(".finding")
    for tab in (
        "Status and limits",
        "Trends, rates and sister units",
        "Readings",
        "Whole fleet",
        "Diagnosis",
    ):
        page.get_by_role("link", name=tab, exact=True).click()
        on_demo.settle()
    page.wait_for_selector('[data-chart="fault-type"] .main-svg')
    page.get_by_text("Pentagon 2", exact=True).click()
    page.wait_for_selector('[data-chart="duval-pentagon-2"] .main-svg')
    baselines = page.get_by_label("Diagnose")
    baselines.select_option(label=baselines.get_by_text("Formed since").first.text_content())
    page.get_by_text("Gas formed from").first.wait_for()


def test_the_kind_of_a_tap_changer_is_asked_for_and_then_decides(workspace, on_workspace):
    gases = {"ch4": 900, "c2h4": 3000, "c2h2": 600}
    add(
        workspace,
        "oil",
        [{"transformer": "T1", "date": "2026-01-01", "compartment": "ltc", **gases}],
    )
    page = on_workspace.go("/dga?tab=tap-changer")
    assert page.locator('[data-chart="duval-triangle-2"]').count() == 0
    page.get_by_role("button", name="Arcs in oil").click()
    page.locator('[data-chart="duval-triangle-2"]').wait_for()
    assert workspace.view().register.at["T1", "tap_changer"] == "arcing"


def test_a_typed_sample_is_read_by_its_units_fluid(workspace, on_workspace):
    add(workspace, "transformers", [{"transformer": "T1", "fluid": "natural ester", "kv": 66}])
    page = on_workspace.go("/data?tab=sample&transformer=T1")
    typed = {"Methane": "65", "Ethylene": "35", "Acetylene": "0", "Water": "300"}
    for label, text in typed.items():
        page.get_by_label(re.compile(f"^{label}")).fill(text)
    shown = page.locator("#sample-diagnosis")
    shown.get_by_text("Oil quality: water 300 ppm: good").wait_for()
    assert "The pattern is T1" in shown.inner_text() and "Triangle 3" in shown.inner_text()
