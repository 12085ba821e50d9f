from playwright.sync_api import expect


def test_the_prior_and_the_load_can_be_tried_out(on_demo):
    page = on_demo.go("/reliability?tab=life&lives=register")
    page.get_by_label("1 in 20 outlives age").fill("60")
    page.keyboard.press("Enter")
    expect(page.locator(".detail-line")).to_contain_text("an expert's span of life, 30 to 60")
    on_demo.settle().get_by_role("link", name="Reset").click()
    expect(page.locator(".detail-line")).to_contain_text("our default span")

    on_demo.go("/reliability?tab=paper&transformer=Harbour%20T1")
    page.get_by_role("slider").press("End")
    expect(page.locator(".detail-line")).to_contain_text("With 50 % more load")

    on_demo.go("/reliability?tab=gas-rate&rate=15")
    page.get_by_role("link", name="Use the fleet's mean rate as α").click()
    expect(page.get_by_label("α, failures a year")).not_to_have_value("0.2")
