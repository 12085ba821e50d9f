"""What a page is drawn from: the URL, the viewer and the fleet."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

import flask
import pandas as pd

from analytics.fleet.access import Actor, Role
from analytics.fleet.core import FleetView, Workspace
from analytics.fleet.verdict import assessment_of

FOLLOWS = ("fleet", "transformer", "as_of", "theme")
"""The parameters that follow the user from page to page."""

_NOBODY = Actor("nobody", Role.PUBLIC)


def workspace() -> Workspace:
    found: Workspace = flask.current_app.extensions["workspace"]
    return found


def actor() -> Actor:
    """Who makes this request, as the server's guard found."""
    found: Actor = flask.g.get("actor", _NOBODY)
    return found


def url(path: str, **params: Any) -> str:
    """The address of one of our routes, under the path prefix, without empty parameters."""
    query = urlencode({k: v for k, v in params.items() if v not in (None, "")}, quote_via=quote)
    prefix: str = flask.current_app.config["PATH_PREFIX"]
    return prefix + path + (f"?{query}" if query else "")


@dataclass(frozen=True)
class Context:
    view: FleetView
    path: str
    params: dict[str, str]
    unit: str | None
    """The transformer in the URL. It is always one of the view's."""
    theme: str
    actor: Actor
    notices: tuple[str, ...] = ()
    """What in the URL could not be followed."""

    @property
    def workspace(self) -> Workspace:
        return Workspace.of(self.view)

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        """A parameter if it is among the choices, else the default, else the first choice."""
        value = self.params.get(key)
        if value is not None and value in choices:
            return value
        return next(iter(choices)) if default is None else default

    def number(self, key: str, default: float, low: float, high: float) -> float:
        try:
            value = float(self.params[key])
        except (KeyError, ValueError):
            return default
        return min(max(value, low), high) if math.isfinite(value) else default

    def flag(self, key: str) -> bool:
        return self.params.get(key) == "1"

    def date(self, key: str) -> pd.Timestamp | None:
        return _date(self.params.get(key))

    def or_worst(self, candidates: Collection[str] | pd.Index) -> str | None:
        """The URL's transformer, or with none there the worst of the units that have the data."""
        if self.unit is not None:
            return self.unit
        ranked = assessment_of(self.view).units.index
        return next(iter(ranked[ranked.isin(candidates)][:1]), None)

    def href(self, path: str | None = None, **changes: Any) -> str:
        """A link to this page with some parameters changed (None removes), or to another page."""
        kept = {k: v for k, v in self.params.items() if path is None or k in FOLLOWS}
        return url(path or self.path, **(kept | changes))

    def unit_href(self, unit: str) -> str:
        """A link to a transformer's own page."""
        # Browsers and proxies rewrite slashes, dots and control characters in a path.
        if unit.isprintable() and unit.strip(".") and not set(unit) & set("/\\%"):
            return self.href(f"/transformer/{quote(unit, safe='')}", transformer=None)
        return self.href("/transformer", transformer=unit)


def context(search: str | None, path: str = "/", unit: str | None = None) -> Context:
    """From a query string: in a callback that of `State("url", "search")`."""
    params = dict(parse_qsl((search or "").removeprefix("?")))
    space, notices = workspace(), []
    unit = unit or params.get("transformer")
    fleet = params.get("fleet")
    if fleet is not None and fleet not in {info.name for info in space.fleets()}:
        notices.append(f"There is no fleet named “{fleet}”.")
        fleet = None
    as_of = _date(params.get("as_of"))
    view = space.view(fleet, as_of)
    if unit is not None and unit not in view.units:
        unit = space.unit_named(unit, fleet)
        if (home := space.fleet_of(unit)) is not None:
            view = space.view(home, as_of)
        if unit not in view.units:
            notices.append(f"There is no transformer named “{unit}”.")
            unit = None
    params = {key: value for key, value in params.items() if key != "transformer"}
    params |= {"fleet": view.name} if len(view.units) or fleet else {}
    params |= {"transformer": unit} if unit else {}
    ctx = Context(view, path, params, unit, "light", actor(), tuple(notices))
    themes: Sequence[str] = ("light", "dark")
    remembered = "dark" if flask.request.cookies.get("theme") == "dark" else "light"
    return replace(ctx, theme=ctx.choice("theme", themes, remembered))


def _date(text: str | None) -> pd.Timestamp | None:
    date = pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True) if text else None
    if date is None or pd.isna(date) or not 1900 <= date.year <= 2200:
        return None
    return date.tz_localize(None)
