from playwright.sync_api import expect


def test_the_prior_and_the_load_can_be_tried_out(visit, demo_server):
    visitor = visit(demo_server)
    page = visitor.open("/reliability?tab=life&lives=register")
    page.get_by_label("1 in 20 outlives age").fill("60")
    page.keyboard.press("Enter")
    expect(page.locator(".detail-line")).to_contain_text("an expert's span of life, 30 to 60")
    visitor.settle().get_by_role("link", name="Reset").click()
    expect(page.locator(".detail-line")).to_contain_text("our default span")

    visitor.go("/reliability?tab=paper&transformer=Harbour%20T1")
    page.get_by_role("slider").press("End")
    expect(page.locator(".detail-line")).to_contain_text("With 50 % more load")

    visitor.go("/reliability?tab=gas-rate&rate=15")
    page.get_by_role("link", name="Use the fleet's mean rate as α").click()
    expect(page.get_by_label("α, failures a year")).not_to_have_value("0.2")
