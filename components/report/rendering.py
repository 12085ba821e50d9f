"""Fills the templates. Everything is escaped; a page carries all the scripts that it needs."""

import base64
import functools
import re
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from analytics.errors import UserError
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from components.blocks import tone
from components.figures.chart import Chart
from components.figures.style import VERDICT_SIGNS
from components.report import browser

_HERE = Path(__file__).parent
_ASSETS = _HERE.parents[1] / "assets"


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


def figure_file(chart: Chart, form: str, size: str = "page") -> bytes:
    """A chart as "png", "svg" or "pdf", just as the export control makes it."""
    page = render("figure.html", chart=chart, form="png" if form == "png" else "svg", size=size)
    if form == "pdf":
        return browser.printed(page)
    found = re.search(
        r'<img [^>]*src="data:image/[^,"]+;base64,([^"]+)"',
        browser.drawn(page).rpartition("</head>")[2],
    )
    if found is None:
        raise UserError(f"The browser could not draw “{chart.title}”.")
    return base64.b64decode(found[1])


def _figure_json(chart: Chart) -> Markup:
    from plotly.io.json import to_json_plotly

    figure = chart.figure()
    figure["layout"]["meta"]["table"] = None
    return Markup(to_json_plotly(figure).replace("<", "\\u003c"))


def _scripts() -> Markup:
    from plotly.offline import get_plotlyjs

    own = (path.read_text(encoding="utf-8") for path in (_ASSETS / "figure.js", _HERE / "draw.js"))
    return Markup("\n".join(f"<script>{text}</script>" for text in (get_plotlyjs(), *own)))


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([_HERE, _ASSETS]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"day": wording.day, "fixed": wording.fixed, "figure": _figure_json}
    environment.globals |= {
        "scripts": _scripts,
        "tone": tone,
        "Verdict": Verdict,
        "signs": VERDICT_SIGNS,
        "wording": wording,
    }
    return environment
