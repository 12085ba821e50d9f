"""Finds what the modules of a package offer, so that a new method needs no list edited."""

import importlib
import pkgutil
from typing import Any


def offered(package: str, name: str, depth: int = 1) -> list[Any]:
    """The attribute `name` of each module or subpackage of `package`, down to `depth` levels."""
    found = []
    for info in pkgutil.iter_modules(importlib.import_module(package).__path__):
        module = importlib.import_module(f"{package}.{info.name}")
        if hasattr(module, name):
            found.append(getattr(module, name))
        elif info.ispkg and depth > 1:
            found += offered(module.__name__, name, depth - 1)
    return found
