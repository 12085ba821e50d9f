"""Keep released import paths working, with a warning, from the one table in `moved.toml`."""

import sys
import tomllib
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
MODULES: dict[str, str] = _TABLE["modules"]
NAMES: dict[str, list[str]] = _TABLE["names"]

# By today's path, the released paths under which a module's departed names are listed.
_LEFT: dict[str, list[str]] = {}
for _released in {key.partition(":")[0] for key in NAMES}:
    _LEFT.setdefault(MODULES.get(_released, _released), []).append(_released)


def install() -> None:
    """Put the table in front of Python's own search for modules."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


def method(released: str) -> Callable[..., Any]:
    """A released method that is now a function on a higher floor, and takes the object first."""
    path, _, name = NAMES[released][0].partition(":")
    _warn(released.replace(":", "."), f"{path}.{name}", skip=1)
    function: Callable[..., Any] = getattr(import_module(path), name)
    return function


def _warn(old: str, new: str, skip: int = 0) -> None:
    """Warn at the line that asked, so that Python shows it to the script's author."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and (
        frame.f_globals.get("__name__") == __name__ or "importlib" in frame.f_code.co_filename
    ):
        level += "<frozen importlib" not in frame.f_code.co_filename  # `warn` skips those itself.
        frame = frame.f_back
    warnings.warn(f"{old} has moved to {new}.", DeprecationWarning, stacklevel=level + skip)


def _departed(module: str, name: str) -> object:
    """What `module.name` gave in an earlier release; the `__getattr__` of such a module."""
    for released in () if name.startswith("__") else _LEFT.get(module, ()):
        for place in NAMES.get(f"{released}:{name}") or NAMES.get(released, []):
            path, _, new_name = place.partition(":")
            home = import_module(path)
            if (new_name or name) in (*vars(home), *vars(home).get("__all__", ())):
                _warn(f"{released}.{name}", f"{path}.{new_name or name}")
                return getattr(home, new_name or name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _Alias(Loader):
    """Gives the module at its new path, so that both paths share one set of classes."""

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__, MODULES[module.__name__])
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _WithDeparted(Loader):
    """Loads a module as usual, if it still exists, and lets it find the names that left it."""

    def __init__(self, usual: Loader | None) -> None:
        self._usual = usual

    def __getattr__(self, name: str) -> object:
        return getattr(self._usual, name)

    def exec_module(self, module: ModuleType) -> None:
        if self._usual:
            self._usual.exec_module(module)
        vars(module).setdefault("__getattr__", partial(_departed, module.__name__))


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MODULES:
            return ModuleSpec(fullname, _Alias())
        if fullname not in _LEFT:
            return None
        spec = PathFinder.find_spec(fullname, path) or ModuleSpec(fullname, None)
        spec.loader = _WithDeparted(spec.loader)
        return spec
