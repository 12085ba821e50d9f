"""Real processes on loopback: gunicorn's workers, and nginx as docs/deployment.md sets it up."""

import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import closing, contextmanager

import pandas as pd
import pytest
import requests

from analytics.fleet.access.accounts import Accounts
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work.alarms import alarm_history
from tests.browser.driver import Server
from tests.stores import free_port


def web():
    session = requests.Session()
    session.trust_env = False
    return session


def eventually(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@contextmanager
def nginx(folder, documented, port, upstream):
    program = shutil.which("nginx", path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
    if not (program and shutil.which("openssl")):
        pytest.skip("nginx and openssl are needed (Debian: apt install nginx-light openssl)")
    certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    certify += " -addext subjectAltName=IP:127.0.0.1 -keyout trafoscope.key -out trafoscope.crt"
    subprocess.run(certify.split(), cwd=folder, check=True, capture_output=True)
    site = documented.replace("443 ssl", f"127.0.0.1:{port} ssl").replace(":8050", f":{upstream}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}"
        f"http {{ access_log off; {temporary} {site.replace('/etc/ssl/trafoscope', str(folder))} }}"
    )
    with subprocess.Popen([program, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            eventually(lambda: process.poll() is not None or (folder / "nginx.pid").exists())
            yield str(folder / "trafoscope.crt")
        finally:
            process.terminate()


def test_behind_nginx_with_tls_and_a_path_prefix(workspace, tmp_path, request):
    manual = (request.config.rootpath / "docs" / "deployment.md").read_text(encoding="utf-8")
    documented, port = re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1], free_port()
    origin, upstream = f"https://127.0.0.1:{port}", free_port()
    base = f"{origin}/trafoscope"
    server = Server(
        tmp_path / "default.db", "--no-demo", "--public-url", base, "--proxy", "127.0.0.1"
    )
    server.port = upstream
    with nginx(tmp_path, documented, port, upstream) as certificate, server, web() as browser:
        browser.verify, browser.headers["Accept"] = certificate, "text/html"
        form = browser.get(f"{base}/alarms?tab=history")
        assert "trafoscope user add" in form.text and "trafoscope user add" in server.log
        Accounts(workspace.store).add_user("duty", "admin", "correct horse", who="test")
        typed = {"name": "duty", "password": "correct horse"}
        page = browser.post(form.url, typed, headers={"Origin": origin})
        assert page.url == f"{base}/alarms?tab=history"
        assert [(cookie.secure, cookie.path) for cookie in browser.cookies] == [
            (True, "/trafoscope")
        ]
        files = re.findall(r'(?:src|href)="(/[^"]+)"', page.text + form.text)
        assert len(files) > 10
        for path in files:
            kind = browser.get(origin + path).headers["Content-Type"]
            assert path.startswith("/trafoscope/") and not kind.startswith(
                ("text/html", "text/plain")
            )
        spec = browser.get(f"{base}/api/v1/openapi.json").json()
        assert spec["servers"] == [{"url": "/trafoscope/api/v1"}]


def test_workers_share_data_and_raise_one_alarm(location, tmp_path):
    pytest.importorskip("gunicorn")
    (drop := tmp_path / "drop").mkdir()
    day = f"{pd.Timestamp.now() - pd.Timedelta(days=2):%Y-%m-%d}"
    options = ("--no-demo", "--workers", "2", "--watch", str(drop))
    with Server(location, *options) as server, closing(Workspace(location)) as here:

        def verdicts():
            with web() as client:  # A new connection each time, which any worker may take.
                items = client.get(f"{server.url}/api/v1/assessments").json()["items"]
            return {item["transformer"]: item["verdict"] for item in items}

        assert all(verdicts() == {} for _ in range(10))
        (drop / "lab.csv").write_text(
            f"transformer,date,h2,ch4,c2h6,c2h4,c2h2\nT1,{day},2500,400,60,700,900\n"
        )
        eventually(lambda: len(alarm_history(here, "My fleet")))
        assert all(verdicts() == {"T1": "Act now"} for _ in range(10))
        assert len(here.store.imports()) == len(alarm_history(here, "My fleet")) == 1
        here.store.undo(1, who="test")
        assert all(verdicts() == {} for _ in range(10))
    assert "Traceback" not in server.log


def test_a_port_in_use_gives_one_clear_message(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert result.exit_code == 1 and "Cannot listen on 127.0.0.1" in result.stderr
