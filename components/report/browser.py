"""Finds Chrome, Chromium or Edge, and has it draw a page with no window and no network."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from analytics.errors import UserError

TIME_LIMIT_SECONDS = 120

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "msedge",
)
_ON_WINDOWS = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")
_ON_MAC = ("Google Chrome", "Chromium", "Microsoft Edge")
_FLAGS = (
    "--headless",
    "--no-first-run",
    "--edge-skip-compat-layer-relaunch",  # Else Edge may restart, and lose its standard output.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--enable-unsafe-swiftshader",
    "--no-pdf-header-footer",
    "--virtual-time-budget=600000",
)
_ERROR_PAGE = b'<div id="main-frame-error"'


def find_browser() -> str | None:
    """TRAFOSCOPE_BROWSER if it is set, else the first found on PATH or in the usual folders."""
    if chosen := os.environ.get("TRAFOSCOPE_BROWSER"):
        return shutil.which(chosen)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    places = [
        *_NAMES,
        *(str(Path(root, name)) for root in roots for name in _ON_WINDOWS),
        *(f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _ON_MAC),
    ]
    return next(filter(None, map(shutil.which, places)), None)


def require_browser() -> str:
    if (path := find_browser()) is None:
        raise UserError(
            "This needs Chrome, Chromium or Edge, and none was found. Install one, or set "
            "TRAFOSCOPE_BROWSER to its path. An HTML report needs no browser."
        )
    return path


def drawn(page: str) -> str:
    """The page's HTML once its scripts have run."""
    return _run(page, "--dump-dom").decode()


def printed(page: str) -> bytes:
    """The page as a PDF."""
    return _run(page, None)


def _run(page: str, action: str | None) -> bytes:
    browser = require_browser()
    for place in _places():
        if result := _run_in(place, browser, page, action):
            return result
    raise UserError(
        f"{browser} started but drew nothing. Check that the temporary folder has space, or set "
        "TRAFOSCOPE_BROWSER to another browser."
    )


def _places() -> Iterator[Path | None]:
    """A snap has a /tmp of its own, and of our files sees only those at home and not hidden."""
    yield None
    with suppress(RuntimeError):  # An account may have no home.
        for folder in (Path.home() / "snap" / "chromium" / "common", Path.home()):
            if os.access(folder, os.W_OK):
                yield folder


def _run_in(place: Path | None, browser: str, page: str, action: str | None) -> bytes | None:
    # Chromium refuses to start as root with its sandbox on.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    scratch = tempfile.TemporaryDirectory(
        prefix="trafoscope-", dir=place, ignore_cleanup_errors=True
    )
    with scratch as folder:
        source, pdf, out = (Path(folder, name) for name in ("page.html", "page.pdf", "out"))
        source.write_bytes(page.encode(errors="replace"))
        command = [browser, *_FLAGS, *as_root, f"--user-data-dir={Path(folder, 'profile')}"]
        # A file, not a pipe: a child of the browser could hold a pipe open past the time limit.
        with out.open("wb") as output:
            try:
                subprocess.run(
                    [*command, action or f"--print-to-pdf={pdf}", source.as_uri()],
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.DEVNULL,
                    timeout=TIME_LIMIT_SECONDS,
                )
            except subprocess.TimeoutExpired:
                raise UserError(f"{browser} did not finish in {TIME_LIMIT_SECONDS} s.") from None
        if action:
            result = out.read_bytes()
            return None if _ERROR_PAGE in result else result
        # On a full disk the browser leaves what it could write.
        result = pdf.read_bytes() if pdf.exists() else b""
        return result if b"%%EOF" in result[-1024:] else None
