"""Programs written for an earlier release keep working: its paths, names and arguments."""

import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LINES = (ROOT / "tests/fixtures/released-names.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {line.split()[0]: line.split()[1:] for line in LINES[1:]}


def takes(function, arguments):
    """Whether calls by position, by name and with the optional arguments left out still bind."""
    by_position, _, by_name = (part.split(",") for part in arguments.partition("*"))
    by_position, by_name = [a for a in by_position if a], [a for a in by_name if a]
    signature = inspect.signature(function)
    own = [None] * (next(iter(signature.parameters), "") == "self")
    names = [name.rstrip("=") for name in by_position]
    try:
        signature.bind(*own, *names, **{name.rstrip("="): None for name in by_name})
        signature.bind(*own, **{a: None for a in by_position + by_name if not a.endswith("=")})
    except TypeError:
        return False
    return list(signature.parameters)[len(own) :][: len(names)] == names


def broken(module, entry):
    path, bracket, arguments = entry.rstrip(")").partition("(")
    found = module
    for name in path.split("."):
        if any(name in vars(c).get("__annotations__", ()) for c in getattr(found, "__mro__", ())):
            return False
        if not hasattr(found, name):
            return True
        found = getattr(found, name)
    return bool(bracket) and not takes(found, arguments)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_released_name_is_found_and_takes_its_arguments():
    lost = [
        f"{path}: {entry}"
        for path, entries in RELEASED.items()
        for module in [import_module(path)]
        for entry in entries
        if broken(module, entry)
    ]
    assert not lost, "\n".join(lost)


def test_an_old_path_gives_the_same_module_and_warns_at_the_line_that_used_it():
    script = (
        "import analytics.records.readers.notation.numbers as new\n"
        "from analytics.records.readers.numbers import parse_numbers\n"
        "from analytics.records.readers import numbers\n"
        "assert numbers is new and parse_numbers is new.parse_numbers\n"
    )
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert "<string>:2: DeprecationWarning: analytics.records.readers.numbers has" in ran.stderr
