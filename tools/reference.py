"""Write docs/reference/ from the docstrings of the public names: `python -m tools.reference`."""

import ast
import importlib
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from types import ModuleType
from typing import Any

import analytics.methods

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
METHODS = [
    f"analytics.methods.{found.name}"
    for found in pkgutil.iter_modules(analytics.methods.__path__)
    if found.ispkg
]
PACKAGES = ["trafoscope", *METHODS]

_NOTICE = "<!-- Made from the docstrings by `python -m tools.reference`. Edit those. -->"
_LISTS = ("Parameters", "Attributes", "Returns", "Raises")


def offered(package: str) -> Iterator[tuple[str, Any]]:
    """The functions and classes in `__all__`; a module there offers all of its own."""
    module = importlib.import_module(package)
    for name in sorted(module.__all__, key=str.lower):
        thing = getattr(module, name)
        if isinstance(thing, ModuleType):
            for own, member in vars(thing).items():
                if own[0] != "_" and getattr(member, "__module__", "") == thing.__name__:
                    yield f"{name}.{own}", member
        elif inspect.isclass(thing) or inspect.isfunction(thing):
            yield name, thing


def methods_of(thing: Any) -> Iterator[tuple[str, Any]]:
    """A class's own public methods."""
    for name in vars(thing) if inspect.isclass(thing) else ():
        member = getattr(thing, name, None)
        if name[0] != "_" and (inspect.isfunction(member) or inspect.ismethod(member)):
            yield name, member


def arguments(thing: Any) -> list[inspect.Parameter]:
    """Of a function, or of the call that makes an instance."""
    if inspect.isclass(thing) and issubclass(thing, dict):
        return [
            inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY) for key in thing.__annotations__
        ]
    return [each for each in inspect.signature(thing).parameters.values() if each.name != "self"]


def sections(thing: Any) -> dict[str, str]:
    """A numpydoc docstring by the titles of its sections; the opening text is under ""."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__ or ""), flags=re.M)
    return dict(zip(["", *parts[1::2]], map(str.strip, parts[::2]), strict=True))


def entries(section: str) -> list[tuple[str, str]]:
    """Each line that is not indented, with the indented text under it."""
    blocks = [block.partition("\n") for block in re.split(r"\n(?=\S)", section) if block]
    return [(head, " ".join(text.split())) for head, _, text in blocks]


def pages() -> dict[str, str]:
    """The text of each file, by its name."""
    return {f"{name.split('.')[-1].replace('_', '-')}.md": _page(name) for name in PACKAGES}


def _page(package: str) -> str:
    module, things = importlib.import_module(package), list(offered(package))
    lines = [f"# `{package}`", _NOTICE, _prose(inspect.getdoc(module) or "")]
    contents = [
        f"| [`{name}`](#{name.replace('.', '').lower()}) | {_summary(thing)} |"
        for name, thing in things
    ]
    contents += [f"| `{name}` | {text} |" for name, text in _constants(module)]
    lines.append("\n".join(["| Name | What |", "|---|---|", *contents]))
    for name, thing in things:
        lines += [f"## `{name}`", *_described(name, thing)]
        for own, member in vars(thing).items() if inspect.isclass(thing) else ():
            if own[0] != "_" and isinstance(member, property | cached_property) and member.__doc__:
                lines.append(f"`.{own}`: {_summary(member)}")
        for own, method in methods_of(thing):
            lines += [f"### `{name}.{own}`", *_described(own, method)]
    return "\n\n".join(lines) + "\n"


def _described(name: str, thing: Any) -> Iterator[str]:
    yield f"```text\n{_call(name, thing)}\n```"
    for title, text in sections(thing).items():
        if title in _LISTS:
            yield f"**{title}**"
            yield "\n".join(_item(title, *entry) for entry in entries(text))
        elif title == "References":
            yield f"**Source:** {' '.join(text.split())}"
        elif text:
            yield _prose(text)


def _item(title: str, head: str, text: str) -> str:
    names, _, kind = head.partition(" : ")
    named = kind or title in ("Parameters", "Attributes", "Raises")
    label = ", ".join(f"`{name}`" for name in names.split(", ")) if named else names
    return f"- {label}" + (f" ({kind})" if kind else "") + (f": {text}" if text else "")


def _call(name: str, thing: Any) -> str:
    bare = [
        each.replace(annotation=each.empty, default=_default(each)) for each in arguments(thing)
    ]
    call = f"{name}{inspect.Signature(bare)}"
    return textwrap.fill(call, 100, subsequent_indent=" " * (len(name) + 1))


class _Written(str):
    __repr__ = str.__str__


def _default(argument: inspect.Parameter) -> Any:
    """Tables and functions are too long to show."""
    value = argument.default
    if isinstance(value, float):
        return _Written(f"{value:g}")
    short = isinstance(value, int | str | tuple | None) and len(repr(value)) < 40
    return value if short or value is argument.empty else _Written("...")


def _constants(package: ModuleType) -> Iterator[tuple[str, str]]:
    """Each with the docstring that follows it in its own module."""
    found: dict[str, str] = {}
    for line in ast.parse(inspect.getsource(package)).body:
        if isinstance(line, ast.ImportFrom) and line.module:
            body = ast.parse(inspect.getsource(importlib.import_module(line.module))).body
            for statement, after in pairwise(body):
                if isinstance(after, ast.Expr) and isinstance(after.value, ast.Constant):
                    names = re.findall(r"\w+", re.split("[:=]", ast.unparse(statement))[0])
                    text = " ".join(str(after.value.value).split())
                    found |= {alias.name: text for alias in line.names if alias.name in names}
    return ((name, found.get(name, "")) for name in package.__all__ if name.isupper())


def _summary(thing: Any) -> str:
    return " ".join(sections(thing)[""].split("\n\n")[0].split()).replace("|", r"\|")


def _prose(text: str) -> str:
    blocks = re.sub(r" *# doctest:.*", "", text).split("\n\n")
    return "\n\n".join(f"```pycon\n{b}\n```" if b.startswith(">>>") else b for b in blocks)


if __name__ == "__main__":
    made = pages()  # First, so that a failed import removes nothing.
    FOLDER.mkdir(exist_ok=True)
    for stale in FOLDER.glob("*.md"):
        stale.unlink()
    for file, page in made.items():
        (FOLDER / file).write_text(page, encoding="utf-8", newline="\n")
