"""Plots out of view are drawn late, yet are there when they are needed."""

_TIMERS_HELD = """() => {
  const set = window.setTimeout;
  window.setTimeout = (task, ms, ...rest) => ms === 100 ? 0 : set(task, ms, ...rest);
}"""
_DRAWN = "() => [...document.querySelectorAll('.chart')].map(c => !!c.querySelector('.main-svg'))"


def test_a_plot_out_of_view_waits_until_it_is_scrolled_to_or_printed(on_demo):
    page = on_demo.open("/settings")
    page.evaluate(_TIMERS_HELD)
    try:
        for need in (
            "[...document.querySelectorAll('.chart')].at(-1).scrollIntoView()",
            "dispatchEvent(new Event('beforeprint'))",
        ):
            on_demo.go("/settings")
            page.evaluate("dash_clientside.trafoscope.goTo({href: '/vibration?tab=model'})")
            page.wait_for_function("document.querySelectorAll('.dash-graph--pending').length > 1")
            page.locator(".chart .main-svg").first.wait_for()
            assert not page.evaluate(_DRAWN)[-1]
            page.evaluate(need)
            page.wait_for_function(f"({_DRAWN})().at(-1)")
        assert all(page.evaluate(_DRAWN))
    finally:
        on_demo.open("/settings")
