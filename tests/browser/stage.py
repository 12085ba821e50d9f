"""One server and one window that tests take in turn.

Starting a process and loading plotly.js into a new window takes longer than most tests do.
"""

import logging
import threading

from werkzeug.serving import make_server

from tests.browser.driver import Visitor

_WINGS = "/nowhere?theme=light"


class Stage:
    """Serves whichever app was last put on, on a loopback port of this process."""

    def __init__(self, browser, app):
        self._resting = self._app = app
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        self._server = make_server(
            "127.0.0.1", 0, lambda *request: self._app.server(*request), threaded=True
        )
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        self.url = f"http://127.0.0.1:{self._server.port}"
        self._browser, self._visitor = browser, None

    def put_on(self, app):
        self._app = app
        return self

    @property
    def visitor(self):
        if self._visitor is None:
            clipboard = ["clipboard-read", "clipboard-write"]
            self._visitor = Visitor(self._browser, self.url, permissions=clipboard)
        return self._visitor

    def clear(self):
        """Leave the page, so that nothing of it polls on. Returns the window's problems."""
        visitor, self._visitor = self._visitor, None
        if visitor is None:
            self._app = self._resting
            return []
        try:
            visitor.go(_WINGS).set_viewport_size({"width": 1366, "height": 768})
            visitor.page.evaluate("document.querySelector('.message')?.remove()")
        finally:
            self._app = self._resting
        # Only a window that still works is kept.
        self._visitor, problems = visitor, visitor.problems[:]
        visitor.problems.clear()
        return problems

    def close(self):
        if self._visitor is not None:
            self._visitor.context.close()
        self._server.shutdown()
