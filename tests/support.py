"""What tests of several parts need: filling a store, and drawing a page with no browser."""

import json
import re

import pandas as pd
import plotly.graph_objects as go

from analytics.records.delivery import Batch, Delivery
from analytics.records.tables import TABLES

PAGES = (
    "/",
    "/transformer",
    "/work",
    "/alarms",
    "/planning",
    "/track-record",
    "/dga",
    "/vibration",
    "/health",
    "/short-circuit",
    "/reliability",
    "/data",
    "/settings",
)
HOSTILE_NAMES = (
    "<img src=x onerror=alert(1)></script> $x$ %{y} {{7*7}}",
    "two\nlines/and\\slashes?&#%41",
    "'; DROP TABLE oil; --\"",
    "=HYPERLINK(A1)",
    "..",
    "变压器 Süd 007",
)


def add(workspace, table, rows, fleet=None):
    """Import rows (dicts, columns or a frame) into a table; dates may be ISO text."""
    rows = pd.DataFrame(rows).copy()
    for name in rows:
        kind = TABLES[table][name].kind
        if kind == "date":
            rows[name] = pd.to_datetime(rows[name], format="ISO8601").astype("datetime64[us]")
        elif kind in ("number", "integer"):
            rows[name] = rows[name].astype(float)
    return workspace.store.save(
        Delivery([Batch(table, rows)]), name="test", who="test", fleet=fleet
    )


def add_every_kind(workspace, units, fleet=None):
    """Worsening evidence of every kind for each unit, with its name in all free text too."""
    grid = [(unit, year) for unit in units for year in range(1, 5)]

    def dated(**values):
        return [
            {"transformer": unit, "date": f"202{year}-03-05"}
            | {
                name: value(unit) if callable(value) else value * year
                for name, value in values.items()
            }
            for unit, year in grid
        ]

    plates = [{"transformer": unit, "site": unit, "manufacturer": unit} for unit in units]
    add(
        workspace,
        "transformers",
        pd.DataFrame(plates).assign(year=1990, kv=132, withstand_pu=6, importance=5),
        fleet,
    )
    add(workspace, "oil", dated(h2=90, ch4=30, c2h6=9, c2h4=40, c2h2=20, water=8, furan=500))
    add(workspace, "vibration", dated(rms=2.5, rmsd=3))
    add(workspace, "fault_currents", dated(current_pu=2, kind=str))
    add(workspace, "events", dated(text=str))
    add(
        workspace,
        "aspects",
        [{"transformer": u, "aspect": units[0], "rank": n + 1} for n, u in enumerate(units)],
    )


def page_request(address):
    """The body that a browser posts to have the page at an address drawn."""
    path, mark, query = address.partition("?")
    parts = [(name, "children") for name in ("page", "menu", "pickers", "account")]
    parts.append(("drawn", "data"))
    return {
        "output": f"..{'...'.join(map('.'.join, parts))}..",
        "outputs": [{"id": name, "property": prop} for name, prop in parts],
        "inputs": [
            {"id": "url", "property": "pathname", "value": path},
            {"id": "url", "property": "search", "value": mark + query},
            {"id": "refresh", "property": "data", "value": None},
        ],
        "changedPropIds": ["url.pathname"],
    }


class Drawn:
    """A page as the server sends it. It fails on an error, a "nan" or an empty plot."""

    def __init__(self, app, address):
        answer = app.server.test_client().post(
            "/_dash-update-component", json=page_request(address)
        )
        assert answer.status_code == 200, answer.text
        self.nodes, texts = [], []
        self._walk(json.loads(answer.text)["response"]["page"]["children"], texts)
        self.text = " ".join(texts)
        self.figures = {
            node["props"]["id"]["chart"]: node["props"]["figure"]
            for node in self.nodes
            if node["type"] == "Graph"
        }
        self.links = [node["props"]["href"] for node in self.nodes if "href" in node["props"]]
        self.tabs = [
            node["props"]["href"]
            for node in self.nodes
            if node["props"].get("className") == "tab-link"
        ]
        """Links to the tabs that are not showing."""
        self.open_tabs = {
            re.search(r"[?&]tab=([^&]+)", node["props"]["href"])[1]
            for node in self.nodes
            if node["props"].get("className") == "tab-link active"
        }
        assert "could not be drawn" not in self.text, address
        assert not re.search(r"\b(nan|NaN|NaT|inf)\b|<NA>", self.text), (address, self.text)
        assert all(figure["data"] for figure in self.figures.values()), address

    def check_figures(self):
        """Plain dicts skip plotly's own validation, so tests do it. It is slow."""
        for figure in self.figures.values():
            go.Figure(figure)

    def _walk(self, node, texts, nested=False):
        if isinstance(node, list):
            assert not nested, "Dash cannot draw a list inside a list"
            for child in node:
                self._walk(child, texts, nested=True)
        elif isinstance(node, dict):
            self.nodes.append(node)
            self._walk(node["props"].get("children"), texts)
        elif node is not None:
            texts.append(str(node))
