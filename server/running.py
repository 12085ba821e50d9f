"""Serve the application: under waitress in this process, or in gunicorn's workers."""

import gc
import logging
import signal
import socket
import sys
from collections.abc import Callable

import flask

from analytics.errors import UserError
from server import MAX_REQUEST_BYTES
from server.policy import parse_address

_THREADS = 8


def listen(host: str, port: int) -> socket.socket:
    """Take the port before anything slow is done, so that a clash is told at once."""
    address = parse_address(host)
    family = socket.AF_INET6 if address and ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise UserError(
            f"Cannot listen on {host}, port {port}: {cause}. Is Trafoscope running already? "
            "Choose another address with --host or --port."
        ) from None


def run_here(application: flask.Flask, listener: socket.socket) -> None:
    import waitress

    # A page load queues a few requests for a moment, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    for name in ("SIGTERM", "SIGBREAK"):  # The second is Windows' Ctrl+Break.
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=_THREADS,
        ident="Trafoscope",
        connection_limit=400,
        max_request_body_size=2 * MAX_REQUEST_BYTES,  # The application words its own refusal.
        clear_untrusted_proxy_headers=False,  # The policy judges these; it has to see them.
    )
    _keep_collections_short()
    try:
        server.run()
    finally:
        application.extensions["workspace"].close()


def run_workers(build: Callable[[], flask.Flask], listener: socket.socket, workers: int) -> None:
    """Each worker builds its own application, since threads and connections outlive no fork."""
    try:
        from gunicorn.app.base import BaseApplication
    except ImportError:
        raise UserError(
            "--workers needs gunicorn, which does not run on Windows: pip install gunicorn"
        ) from None

    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "threads": _THREADS,
        "timeout": 120,
        "loglevel": "warning",
        "forwarded_allow_ips": "",
        "control_socket_disable": True,
    }

    class Workers(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name in settings.keys() & self.cfg.settings.keys():
                self.cfg.set(name, settings[name])

        def load(self) -> flask.Flask:
            application = build()
            _keep_collections_short()
            return application

    Workers().run()


def _keep_collections_short() -> None:
    """A collection stalls a request, so none walks the libraries or a command's backlog."""
    gc.freeze()
    gc.set_threshold(20_000)
