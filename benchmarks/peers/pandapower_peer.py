"""Runs pandapower in `.bench/`, because it cannot share an environment with pandas 3."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

_HERE = Path(__file__).parent
_HOME = _HERE.parent.parent / ".bench" / "pandapower"
_PYTHON = _HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def three_phase_faults(network: dict[str, Any], faults: list[tuple[int, float]]) -> dict[str, Any]:
    """pandapower's answer; raises CalledProcessError where it cannot be installed."""
    ready = _HOME / "installed"
    if not ready.exists():
        print(f"Installing pandapower in {_HOME}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", _HOME], check=True)
        subprocess.run([_PYTHON, "-m", "pip", "install", "-q", "pandapower>=3,<4"], check=True)
        ready.touch()
    done = subprocess.run(
        [_PYTHON, _HERE / "pandapower_faults.py"],
        input=json.dumps({"network": network, "faults": faults}),
        capture_output=True,
        text=True,
        check=True,
    )
    result: dict[str, Any] = json.loads(done.stdout.splitlines()[-1])
    return result
