"""Lets a package import each of its names when it is first used, so that commands start sooner."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path


def names_of(package: str) -> Callable[[str], object]:
    """The `__getattr__` of a package that lists its imports under `if TYPE_CHECKING:`.

    A name that a submodule also has must be imported as usual, or the module would hide it.
    """

    def find(name: str) -> object:
        home = _homes(package).get(name) if name in vars(sys.modules[package])["__all__"] else None
        if home is None:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        if home == package:
            return import_module(f"{package}.{name}")
        return getattr(import_module(home), name)

    return find


@cache
def _homes(package: str) -> dict[str, str]:
    source = ast.parse(Path(sys.modules[package].__file__ or "").read_bytes())
    return {
        alias.name: line.module
        for block in source.body
        if isinstance(block, ast.If)
        for line in block.body
        if isinstance(line, ast.ImportFrom) and line.module
        for alias in line.names
    }
