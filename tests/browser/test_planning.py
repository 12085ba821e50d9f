import openpyxl
from playwright.sync_api import expect

from tests.support import add


def test_weights_reorder_the_fleet_and_can_be_saved(on_workspace, workspace):
    ranks = {"transformer": ["A", "B"] * 2, "aspect": ["Noise"] * 2 + ["Seepage"] * 2}
    add(workspace, "aspects", ranks | {"rank": [1, 2, 2, 1]})
    page = on_workspace.go("/planning?Noise%20weight=6")
    expect(page.locator(".lead-line")).to_contain_text("A ranks worst")
    page.get_by_role("group", name="Seepage").get_by_role("slider").press("End")
    expect(page.locator(".lead-line")).to_contain_text("B ranks worst")
    on_workspace.settle().get_by_role("button", name="Save for this fleet").click()
    page.wait_for_url(lambda url: "weight" not in url)
    expect(on_workspace.settle().locator(".lead-line")).to_contain_text("B ranks worst")


def test_a_smaller_budget_changes_the_plan_and_its_export(on_demo):
    page = on_demo.go("/planning?tab=plan")
    page.get_by_label("Budget a year").fill("300000")
    page.keyboard.press("Enter")
    page.wait_for_url("**budget=300000*")
    with page.expect_download() as download:
        on_demo.settle().get_by_role("link", name="Export the plan to Excel").click()
    with download.value.path().open("rb") as file:
        years = openpyxl.load_workbook(file)["Years"]
    assert max(cell.value for cell in years["D"][1:]) == 300_000


def test_cnaim_shows_a_units_steps_and_can_carry_the_plan(on_demo):
    page = on_demo.go("/planning?tab=cnaim")
    page.locator(".row-link").last.click()
    on_demo.settle().get_by_text("Every step, with its inputs").click()
    expect(page.get_by_role("cell", name="Location factor")).to_be_visible()
    page.get_by_role("link", name="Ten-year plan").click()
    on_demo.settle().get_by_text("CNAIM", exact=True).click()
    expect(page.get_by_text("CNAIM expects functional failures")).to_be_visible()


def test_a_point_of_the_risk_diagram_opens_its_unit(on_demo):
    page = on_demo.go("/planning?tab=risk&fleet=KTH%20thesis")
    page.locator(".scatterlayer .point").first.click(force=True)
    page.wait_for_url("**/transformer?*transformer=TRAFO*6*")
