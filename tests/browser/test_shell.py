import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from analytics.fleet.verdict.assessment import assessment_of
from tests.support import HOSTILE_NAMES, PAGES, add, add_every_kind

AXE = {"resultTypes": ["violations"], "runOnly": ["wcag2a", "wcag2aa", "wcag21aa"]}


def violations(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    # axe cannot judge the inside of a drawing, and is slow to find that out.
    run = "options => axe.run({exclude: ['.main-svg']}, options).then(found => found.violations)"
    return page.evaluate(run, AXE)


@pytest.mark.parametrize(("theme", "width"), [("light", 1366), ("dark", 768)])
def test_every_page_draws_fits_and_passes_axe(on_demo, theme, width):
    on_demo.page.set_viewport_size({"width": width, "height": 768})
    found = {}
    for path in PAGES:
        on_demo.go(f"{path}?theme={theme}")
        page = on_demo.wait_for_work()
        assert page.evaluate("document.documentElement.dataset.bsTheme") == theme
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        for violation in violations(page):
            if violation["impact"] in ("serious", "critical"):
                found[path, violation["id"]] = [
                    node["html"][:200] for node in violation["nodes"][:3]
                ]
    assert found == {}, found


def test_a_change_of_theme_fades_no_colour(on_demo):
    page = on_demo.go("/?theme=light")
    page.evaluate(
        """() => new MutationObserver((_, observer) => {
            observer.disconnect();
            window.fading = document.getAnimations().map(each => each.transitionProperty);
        }).observe(document.documentElement, {attributeFilter: ["data-bs-theme"]})"""
    )
    on_demo.go("/?theme=dark")
    assert page.locator(".btn").count() > 0
    assert [name for name in page.evaluate("window.fading") if "color" in name] == []


def test_state_follows_the_user_and_survives_reload_and_back(on_demo):
    page = on_demo.go("/")
    rows = page.locator(".row-link")
    page.get_by_role("combobox", name="Site", exact=True).select_option("Harbour")
    expect(rows.last).to_contain_text("Harbour")
    page.locator("th").get_by_text("Transformer").click()
    expect(page.locator("th[aria-sort=ascending]")).to_have_text("Transformer")
    chosen = rows.all_inner_texts()
    page.reload()
    expect(rows).to_have_text(chosen)

    page.locator("tr", has_text="Harbour T2").locator("td.num").first.click()
    expect(page.locator(".unit-head h2")).to_have_text("Harbour T2")
    page.get_by_role("link", name="Gases (DGA)").click()
    expect(page).to_have_title("Dissolved gases · Harbour T2 · Trafoscope")
    page.go_back()
    page.go_back()
    expect(rows).to_have_text(chosen)

    page.locator(".picker .dash-dropdown").click()
    page.locator(".dash-dropdown-search").fill("rry t2")
    page.get_by_role("option", name="Quarry T2").click()
    expect(page.locator(".unit-head h2")).to_have_text("Quarry T2")
    page.get_by_label("Switch between light and dark").click()
    expect(page.locator("html")).to_have_attribute("data-bs-theme", "dark")
    page.locator(".picker select").select_option("Liu et al.")
    expect(page.locator(".unit-head h2")).to_have_text("T2")
    assert "theme=dark" in page.url


def test_a_limit_is_changed_refused_and_reset_and_a_note_is_kept(on_workspace, workspace):
    add(workspace, "oil", [{"transformer": "T1", "date": "2015-01-01", "water": 9, "bdv": 70}])
    page = on_workspace.go("/settings?section=evidence_age")
    years, message = page.get_by_label("Oil tests are overdue after"), page.locator(".message")

    def save(value, said):
        years.fill(value)
        page.get_by_role("button", name="Save").click()
        expect(message).to_contain_text(said)

    save("-1", "Not saved")
    save("50", "Saved")
    expect(page.locator(".lead-line")).to_contain_text("1 value changed")
    assert assessment_of(workspace.view()).units.loc["T1", "overdue"] == ""
    page.get_by_role("button", name="Reset").click()
    expect(years).to_have_value("3")
    assert assessment_of(workspace.view()).units.loc["T1", "overdue"] == "oil tests"

    on_workspace.go("/transformer/T1")
    expect(page.locator(".work")).to_have_count(0)
    page.get_by_label("New note").fill("Fan 2 is <b>noisy</b>")
    page.get_by_role("button", name="Add note").click()
    expect(page.locator(".user-note")).to_contain_text("Fan 2 is <b>noisy</b>")


def test_hostile_names_stay_text_and_their_links_open_them(on_workspace, workspace):
    add_every_kind(workspace, HOSTILE_NAMES)
    page = on_workspace.go("/")
    links = page.locator(".row-link").evaluate_all(
        "links => links.map(link => [link.textContent, link.pathname + link.search])"
    )
    assert {name for name, _ in links} == set(HOSTILE_NAMES)
    # Markup, and the two that a URL path could lose; the server's tests open them all.
    for name, address in (link for link in links if link[0][:2] in ("<i", "tw", "..")):
        on_workspace.go(address.replace("?", "?theme=light&"))
        assert page.locator(".unit-head h2").text_content() == name
        assert page.locator("img").count() == 0
    page.reload()
    assert on_workspace.settle().locator(".unit-head h2").text_content() == name
