"""Asks a server on loopback for pages, as a browser does."""

import gzip
import http.client
import json
import time

from tests.browser.driver import Server
from tests.support import PAGES, page_request


class Client:
    def __init__(self, server: Server) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)
        self.sent = 0

    def ask(self, path: str, body: object = None) -> str:
        headers = {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body)
        self._connection.request("POST" if body else "GET", path, data, headers)
        answer = self._connection.getresponse()
        raw = answer.read()
        self.sent = len(raw)
        text = (gzip.decompress(raw) if answer.getheader("Content-Encoding") else raw).decode()
        if answer.status != 200 or "page-failed" in text:
            raise RuntimeError(f"{path} {body}: {answer.status}")
        return text

    def page(self, address: str) -> str:
        return self.ask("/_dash-update-component", page_request(address))

    def settled_page(self, address: str) -> str:
        """The page once its background work is done."""
        for _ in range(3000):
            if "work running" not in (text := self.page(address)):
                return text
            time.sleep(0.1)
        raise RuntimeError(f"{address} never settled")


def addresses(client: Client) -> list[str]:
    """Every tab of every page, and the details that each lists."""

    def links(address: str) -> list[str]:
        return _tab_links(json.loads(client.settled_page(address))["response"]["page"])

    found = []
    for path in PAGES:
        found += [link for tab in links(path) for link in links(tab)] or [path]
    return list(dict.fromkeys(found))


def _tab_links(node: object) -> list[str]:
    if isinstance(node, dict):
        if str(node.get("className")).startswith("tab-link"):
            return [node["href"]]
        node = [node.get("props"), node.get("children")]
    return [link for child in node for link in _tab_links(child)] if isinstance(node, list) else []


def short(address: str) -> str:
    path, _, query = address.partition("?")
    return "?".join([path, *(part for part in query.split("&") if part.startswith("tab="))])
