import csv
import io
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

TRENDS = "/dga?transformer=Quarry%20T2&theme=dark"


def press(page, chart, action, size="page"):
    page.locator(f"[data-chart={chart}] .export-button").click()
    page.get_by_role("dialog").get_by_label("Size").select_option(size)
    page.get_by_role("dialog").get_by_role("button", name=action).click()


def export(page, *choice):
    with page.expect_download() as download:
        press(page, *choice)
    return download.value.suggested_filename, download.value.path().read_bytes()


def test_each_kind_of_export_from_a_dark_page(on_demo, demo):
    page = on_demo.go(TRENDS)
    samples = demo.view().only(["Quarry T2"]).oil().dropna(subset="c2h2")

    name, body = export(page, "duval-triangle", "PNG", "column")
    assert name == f"Quarry-T2_duval-triangle_{samples['date'].max():%Y-%m-%d}_simulated.png"
    picture = Image.open(io.BytesIO(body))
    assert picture.width == round(85 / 25.4 * 300)
    assert np.allclose(picture.info["dpi"], 300, atol=0.01)
    grey = np.asarray(picture.convert("L"))
    assert (grey == 255).mean() > 0.5
    assert 0.002 < (grey < 80).mean() < 0.1

    _, body = export(page, "gas-trends", "SVG")
    svg = ElementTree.fromstring(body)
    assert svg.get("width") == "170mm"
    for part in ("Gas trends", "Simulated data", "Quarry T2", "data to", "C57.104", "ppm"):
        assert part in "".join(svg.itertext())
    assert b"rgb(30, 35, 42)" not in body, "the dark theme's background"

    _, body = export(page, "gas-trends", "Data as CSV")
    rows = list(csv.DictReader(io.StringIO(body.decode("utf-8-sig"))))
    acetylene = [float(row["ppm"]) for row in rows if row["Series"] == "Lab, C₂H₂ (ppm)"]
    assert acetylene == list(samples["c2h2"])

    press(page, "gas-trends", "Copy picture", "slide")
    expect(page.locator(".message")).to_contain_text("on the clipboard")
    assert page.evaluate(
        """async () => {
            const [item] = await navigator.clipboard.read();
            const picture = await createImageBitmap(await item.getType("image/png"));
            return [picture.width, picture.height];
        }"""
    ) == [4000, 2250]


def test_a_surface_exports_as_a_picture_and_as_its_grid(on_demo):
    page = on_demo.go("/short-circuit?transformer=Harbour%20T1")
    _, body = export(page, "risk-surface", "PNG", "column")
    middle = np.asarray(Image.open(io.BytesIO(body)).convert("L"))[300:700, 300:700]
    assert (middle < 235).mean() > 0.2
    _, body = export(page, "risk-surface", "Data as CSV")
    assert len(body.splitlines()) > 100


def test_a_downloaded_report_draws_its_figures_offline(on_demo, visit, stage, tmp_path):
    page = on_demo.go("/")
    with page.expect_download() as download:
        page.get_by_role("link", name="Report", exact=True).click()
    download.value.save_as(tmp_path / "report.html")
    page = visit(stage, offline=True).page
    page.goto((tmp_path / "report.html").as_uri())
    page.wait_for_selector("html[data-drawn=all]")
    widths = page.locator("figure img").evaluate_all("all => all.map(image => image.naturalWidth)")
    assert len(widths) == page.locator("figure").count() > 5
    assert min(widths) > 600
