"""Samples with known verdicts, and a local receiver for webhooks."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd

from analytics.fleet.core.view import now
from analytics.fleet.work import alarms
from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 150, "co2": 1500}
ARCING = CLEAN | {"h2": 160, "ch4": 40, "c2h4": 45, "c2h2": 40}
RAISED = CLEAN | {"c2h2": 2.5}
GASSER = CLEAN | {"ch4": 200, "c2h6": 90, "c2h4": 300}


def day(days_ahead):
    return now().normalize() + pd.Timedelta(days=days_ahead)


def gasser(workspace, unit):
    """High but steady gas for years, which is Investigate."""
    rows = [{"transformer": unit, "date": day(-ago), **GASSER} for ago in (750, 400, 200, 20)]
    return add(workspace, "oil", rows)


def sample(workspace, unit, days_ago, gases, fleet=None):
    date = now().normalize() - pd.Timedelta(days=days_ago)
    return add(workspace, "oil", [{"transformer": unit, "date": date, **gases}], fleet)


def monitor(workspace, unit, days_ago, until_days_ago=0, gases=CLEAN, every="6h"):
    start, end = (now().floor("h") - pd.Timedelta(days=d) for d in (days_ago, until_days_ago))
    dates = pd.date_range(start, end, freq=every)
    return add(workspace, "oil", {"transformer": unit, "date": dates, "source": "monitor", **gases})


def checked(workspace, days_later=None):
    """Check the first fleet, now or as if some days had passed, and list its alarms."""
    later = None if days_later is None else now() + pd.Timedelta(days=days_later)
    alarms.check_fleet(workspace.view(as_of=later))
    return alarms.list_alarms(workspace)


def watch_closely(workspace, fleet=None):
    """A fleet whose first import is behind it, and in which Watch raises an alarm."""
    name = sample(workspace, "Known", 9, CLEAN, fleet).fleet
    workspace.save_settings(name, alarms.AlarmSettings, {"lowest_verdict": "Watch"}, who="test")
    alarms.check_fleet(workspace.view(name))


def seen(listed):
    return dict(zip(listed["id"], listed["occurrence"], strict=True))


@contextmanager
def receiver(*answers):
    """Gives its address and the bodies posted. It answers with these statuses, then with 200;
    None is no answer at all."""
    bodies, answers, done = [], list(answers), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            bodies.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            status = answers.pop(0) if answers else 200
            if status is None:
                done.wait(30)
                return
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/hook/secret-key", bodies
        finally:
            done.set()
            server.shutdown()
