"""Packages that import their names late, and what the commands then leave unloaded."""

import ast
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import analytics

ROOT = Path(analytics.__file__).parents[1]
LATE = [
    ".".join(path.parent.relative_to(ROOT).parts)
    for path in sorted(ROOT.glob("analytics/**/__init__.py"))
    if "late.names_of" in path.read_text(encoding="utf-8")
]
WEB = ("dash", "flask", "plotly", "werkzeug", "components", "pages", "server")
MODELS = ("scipy.special", "scipy.optimize", "scipy.stats", "sklearn", "power_grid_model")
FILES = ("xlsxwriter", "docx", "analytics.records.surveys")
READERS = ("analytics.records.readers.grids", "analytics.records.readers.meaning")
OTHER = ("alembic", "smtplib", "analytics.records.demo", "analytics.fleet.planning")


@pytest.mark.parametrize("name", LATE)
def test_each_name_is_what_its_import_line_says_once_all_submodules_are_loaded(name):
    package = importlib.import_module(name)
    for info in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{name}.{info.name}")
    eager = {}
    for line in ast.walk(ast.parse(Path(package.__file__).read_bytes())):
        if isinstance(line, ast.ImportFrom):
            exec(ast.unparse(line), eager)
    for offered in package.__all__:
        assert getattr(package, offered) is eager.get(offered, vars(package).get(offered)), offered
    assert not hasattr(package, "no_such_name")


def loaded_by(*words):
    script = "import atexit, sys, cli; atexit.register(lambda: print(*sys.modules)); cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, words)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    *output, modules = done.stdout.splitlines()
    return "\n".join(output), set(modules.split())


def test_commands_load_only_what_they_use(workspace, tmp_path):
    store = ("--db", workspace.store.database.url.render_as_string(hide_password=False))
    lab = tmp_path / "lab.csv"
    lab.write_text("Transformer,Date,H2,CH4,C2H6,C2H4,C2H2\nT1,2020-03-14,400,60,10,90,600\n")

    said, modules = loaded_by("import", lab, *store)
    assert "1 new" in said
    assert not modules & {*WEB, *MODELS, *OTHER, "analytics.fleet.verdict"}

    said, modules = loaded_by("assess", *store)
    assert "T1" in said
    assert not modules & {*WEB, *MODELS, *FILES, *READERS, *OTHER}
