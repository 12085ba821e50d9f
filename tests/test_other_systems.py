"""What Windows, Ubuntu's snaps and other proxies do differently, simulated."""

import mimetypes
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from analytics.errors import UserError
from analytics.fleet.access.accounts import Accounts
from app import create_app
from components.report import browser
from server import origins
from server.policy import make_policy

ROOT = Path(__file__).parent.parent
PAGE = "<html><body><script>document.write('dr' + 'awn')</script></body></html>"


@pytest.fixture
def served(workspace):
    mimetypes.add_type("text/plain", ".js")
    mimetypes.add_type("text/plain", ".css")
    application = create_app().server
    yield application
    application.extensions["workspace"].close()


def test_scripts_and_styles_keep_their_types_whatever_the_registry_says(served):
    client = served.test_client()
    linked = re.findall(r'(?:src|href)="(/[^"?]+\.(js|css))[?"]', client.get("/").text)
    assert len(linked) > 8
    for path, ending in linked:
        with client.get(path) as answer:
            assert answer.mimetype == {"js": "text/javascript", "css": "text/css"}[ending], path
            assert answer.headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    ("header", "client"),
    [
        ("192.0.2.3:50123", "192.0.2.3"),
        ("[2001:db8::1]:50123", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("2001:db8::1:443", "2001:db8::1:443"),
        ("198.51.100.9:1, 192.0.2.4:50999, 127.0.0.1:80", "192.0.2.4"),
        ("unknown:80", "127.0.0.1"),
    ],
)
def test_a_port_that_a_proxy_adds_is_no_part_of_the_client(served, header, client):
    served.config["POLICY"] = make_policy(proxies=["127.0.0.1"])
    with served.test_request_context(
        headers={"X-Forwarded-For": header}, environ_base={"REMOTE_ADDR": "127.0.0.1"}
    ):
        assert origins.client_address() == client


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    if os.name != "posix":
        pytest.skip("the stand-in browsers are shell scripts")

    def install(script):
        (path := tmp_path / "browser").write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("TRAFOSCOPE_BROWSER", str(path))

    for name in ("home", "tmp"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "tmp"))
    return install


@pytest.mark.browser
def test_a_browser_with_a_temporary_folder_of_its_own_draws(stand_in, tmp_path):
    unshare, real = "unshare --mount --map-root-user", browser.find_browser()
    if not (real and shutil.which("unshare")) or subprocess.call([*unshare.split(), "true"]):
        pytest.xfail("this needs Chromium and a mount namespace (unshare)")
    hide = f"mount -t tmpfs none {tmp_path}/tmp"
    stand_in(f'exec {unshare} sh -c \'{hide} && exec {real} --no-sandbox "$@"\' sh "$@"')
    assert "drawn" in browser.drawn(PAGE)
    assert browser.printed(PAGE).startswith(b"%PDF")
    assert not list((tmp_path / "home").glob("trafoscope*"))


def test_edge_is_told_not_to_restart(stand_in):
    stand_in('case "$*" in *--edge-skip-compat-layer-relaunch*) echo drawn;; esac')
    assert browser.drawn(PAGE) == "drawn\n"


def test_a_pdf_that_the_browser_cut_off_is_not_passed_on(stand_in):
    stand_in('for a; do case $a in --print-to-pdf=*) echo %PDF-1.4 > "${a#*=}";; esac; done')
    with pytest.raises(UserError, match="drew nothing"):
        browser.printed(PAGE)


def test_a_code_page_and_a_time_zone_change_nothing(workspace, tmp_path):
    def trafoscope(*words, typed=b""):
        env = os.environ | {"PYTHONIOENCODING": "cp1252", "TZ": "Pacific/Auckland"}
        command = [sys.executable, "-m", "cli", *map(str, words)]
        return subprocess.run(command, cwd=ROOT, env=env, input=typed, capture_output=True).stdout

    lab = "transformer,date,h2\r\nPřerov Т1,2024-03-05 23:30,10\r\n"
    (tmp_path / "lab.csv").write_bytes(lab.encode())
    trafoscope("import", tmp_path / "lab.csv")
    assert re.search("Přerov Т1,.*2024-03-05.23:30", trafoscope("export", "oil").decode())

    typed = "\ufeffžluťoučký kůň\r\n".encode()
    trafoscope("user", "add", "operator", "--password-stdin", typed=typed)
    assert Accounts(workspace.store).sign_in("operator", "žluťoučký kůň", "127.0.0.1")


def test_the_repository_can_be_checked_out_on_windows():
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is no git checkout")
    paths = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT).decode().split("\0")
    forbidden = re.compile(
        r'[<>:"|?*\\]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)', re.I
    )
    assert [path for path in paths if forbidden.search(path)] == []
    assert len({path.lower() for path in paths}) == len(paths) > 100
