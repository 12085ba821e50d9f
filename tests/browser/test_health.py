from playwright.sync_api import expect


def test_holding_ages_out_with_the_slider(on_demo):
    page = on_demo.go("/health?fleet=Yahaya et al.")
    finding = page.locator(".finding")
    expect(finding).to_contain_text("published model")
    page.get_by_text("Fitted to this fleet").click()
    expect(finding).to_contain_text("All ages were used", timeout=60_000)
    on_demo.settle().get_by_role("slider").press("ArrowLeft")
    expect(finding).to_contain_text("Trained to age 24", timeout=60_000)
    expect(on_demo.settle().locator(".legend")).to_contain_text("Straight line")
    assert "until=24" in page.url


def test_a_row_opens_that_units_breakdown(on_demo):
    page = on_demo.go("/health?fleet=Simulated fleet&tab=index")
    link = page.locator(".row-link").nth(3)
    unit = link.inner_text()
    link.click()
    expect(page.locator(".finding", has_text=f"{unit} has a health index")).to_be_visible()
