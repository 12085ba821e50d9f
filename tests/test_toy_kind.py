"""A kind of evidence that is only declared reaches every part of the product."""

import subprocess
import sys

from tests.conftest import ROOT


def test_a_declared_kind_is_found_everywhere():
    # Tables and kinds are gathered on import, so the toy needs a process of its own.
    words = ["-m", "pytest", "-q", "-p", "tests.toy_kind.table", "tests/toy_kind/checks.py"]
    done = subprocess.run([sys.executable, *words], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
