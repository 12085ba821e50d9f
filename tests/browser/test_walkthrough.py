"""The steps of docs/walkthrough.md. `make pictures` runs this to remake the manual's pictures."""

import os
from pathlib import Path

import docx
import pytest
from playwright.sync_api import expect

from tests.browser.test_data import drop, press_import

DOCS = Path(__file__).parents[2] / "docs"
FOLDER = os.environ.get("TRAFOSCOPE_PICTURES")


def picture(page, name, **options):
    if FOLDER:
        page.evaluate("document.querySelector('.message')?.remove(); scrollTo(0, 0)")
        page.mouse.move(0, 0)
        page.wait_for_timeout(1000)
        page.screenshot(path=f"{FOLDER}/{name}.png", **options)


def test_from_a_lab_file_to_a_report_to_sign(on_workspace, tmp_path):
    page = drop(on_workspace, DOCS / "examples" / "lab.csv")
    page.get_by_label("Fleet for new transformers").fill("Simulated example")
    picture(page, "import")
    press_import(on_workspace)

    page.locator(".unit-lines .opener").first.click()
    expect(page.locator(".opened")).to_contain_text("Acetylene 140 ppm")
    picture(on_workspace.settle(), "list")

    page.get_by_role("link", name="Mill Lane T2", exact=True).click()
    expect(page.get_by_role("heading", name="Mill Lane T2")).to_be_visible()
    picture(on_workspace.settle(), "transformer")

    page.get_by_text("Assign…").click()
    page.get_by_label("Owner").fill("Plant team")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Another action…")).to_be_visible()
    for button in ("Word", "Report"):
        with page.expect_download(timeout=180_000) as download:
            page.get_by_role("link", name=button, exact=True).click()
        download.value.save_as(tmp_path / download.value.suggested_filename)
    (word,) = tmp_path.glob("*.docx")
    tables = [[cell.text for cell in table._cells] for table in docx.Document(word).tables]
    assert any("Plant team" in cells for cells in tables) and "Signature" in tables[-1]

    page.get_by_role("link", name="Work", exact=True).click()
    expect(page.locator(".lead-line")).to_contain_text("1 action under way")
    picture(on_workspace.settle(), "work", clip={"x": 0, "y": 0, "width": 1366, "height": 620})

    if FOLDER:
        with page.context.new_page() as report:
            report.set_viewport_size({"width": 900, "height": 1000})
            report.goto(next(tmp_path.glob("*.html")).as_uri())
            picture(report, "report")


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/", "fleet"),
        ("/vibration", "vibration"),
        ("/dga", "gases"),
        ("/health", "health"),
        ("/short-circuit", "short-circuit"),
    ],
)
def test_the_readmes_views_are_marked_as_simulated(on_demo, path, name):
    on_demo.go(f"{path}?theme=light")
    page = on_demo.wait_for_work()
    expect(page.locator(".chart-head").first).to_contain_text("Simulated data")
    content = {"x": 184, "y": 50, "width": 1182, "height": 718}
    picture(page, name, clip=None if name == "fleet" else content)
