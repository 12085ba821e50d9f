"""Serves the installed product and fetches its pages, assets, demo and a report."""

import json
import re
import subprocess
import sys
import urllib.request
from pathlib import Path

TRAFOSCOPE = [str(Path(sys.executable).with_name("trafoscope")), "--db", "store.db"]
PAGES = "transformer dga vibration health short-circuit reliability planning alarms data settings"
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fetch(address, body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(address, data, {"Content-Type": "application/json"})
    with direct.open(request, timeout=120) as answer:
        return answer.read().decode(errors="replace")


def check_pages(base):
    files = re.findall(r'(?:src|href)="(/[^"]+)"', fetch(base))
    assert any("navigation.js" in name for name in files), files
    for name in [*files, "/wall", "/healthz", "/api/v1/openapi.json"]:
        assert fetch(base + name), name
    callbacks = json.loads(fetch(f"{base}/_dash-dependencies"))
    draw = next(item for item in callbacks if item["output"].startswith("..page.children"))
    outputs = [part.split(".") for part in draw["output"].strip(".").split("...")]
    for path in ["/", *(f"/{name}" for name in PAGES.split())]:
        request = {
            "output": draw["output"],
            "outputs": [{"id": name, "property": prop} for name, prop in outputs],
            "inputs": [
                given | {"value": value}
                for given, value in zip(draw["inputs"], (path, "", None), strict=True)
            ],
        }
        page = fetch(f"{base}/_dash-update-component", request)
        assert "Simulated data" in page, path
        assert "page-failed" not in page and "Page not found" not in page, path


with subprocess.Popen(
    [*TRAFOSCOPE, "serve", "--port", "0"], stderr=subprocess.PIPE, text=True
) as server:
    try:
        started = next(line for line in server.stderr if "is at http" in line)
        check_pages(re.search(r"http://[\d.:]+", started)[0])
    finally:
        server.terminate()
subprocess.run([*TRAFOSCOPE, "report", "-o", "report.html"], check=True)
assert "Harbour T1" in Path("report.html").read_text(encoding="utf-8")
print("The installed product serves its pages, assets and demo, and writes a report.")
