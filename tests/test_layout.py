"""What import-linter cannot see of the floors above `analytics.fleet`."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
FLOORS = ("commands", "trafoscope", "pages", "components", "server")
NODES = [
    (f"{path.relative_to(ROOT)}:{getattr(node, 'lineno', 0)}", node)
    for floor in FLOORS
    for path in (ROOT / floor).rglob("*.py")
    for node in ast.walk(ast.parse(path.read_bytes()))
]


def test_they_import_only_from_a_folders_own_list():
    imports = {
        place: node.module
        for place, node in NODES
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("analytics.fleet")
    }
    assert len(imports) > 100
    inner = {
        at: name for at, name in imports.items() if not ROOT.joinpath(*name.split(".")).is_dir()
    }
    assert not inner, "List the name in its folder's __init__, and import it from there."


def test_they_never_touch_the_store():
    reaching = [
        place
        for place, node in NODES
        if isinstance(node, ast.Attribute)
        and node.attr == "store"
        and ast.unparse(node.value) != "upload"
    ]
    assert not reaching
