"""The `trafoscope` command. Each subcommand is a module of `commands`, loaded when it is called."""

import ast
import atexit
import gc
import importlib
import os
import pkgutil
import sys
from pathlib import Path
from typing import Any

import click

import commands
from analytics.errors import UserError
from commands import _shortage
from commands._store import db_option


class Commands(click.Group):
    """`commands/short_circuit.py` is `short-circuit`, and `commands/fit_life.py` is `fit life`."""

    def __init__(self, *args: Any, prefix: str = "", **options: Any) -> None:
        super().__init__(*args, **options)
        names = (info.name for info in pkgutil.iter_modules(commands.__path__))
        self._modules = {
            name.removeprefix(prefix).strip("_").replace("_", "-"): name
            for name in names
            if name.startswith(prefix) and (prefix or not name.startswith(("_", "fit_")))
        }

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*self._modules, *self.commands])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._modules:
            return self.commands.get(cmd_name)
        command: click.Command = importlib.import_module(
            f"commands.{self._modules[cmd_name]}"
        ).command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """The list is read from the commands' source, as importing them all takes a second."""
        listed = {name: click.Command(name, help=_help(m)) for name, m in self._modules.items()}
        click.Group(commands={**listed, **self.commands}).format_commands(ctx, formatter)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            result = super().invoke(ctx)
            if sys.stdout:
                sys.stdout.flush()  # Else a full disk is met only as Python exits.
            return result
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if (message := _explain(error)) is None:
                raise
        # Raised out here, where the failed work's memory has been let go.
        raise click.ClickException(message)


def _help(module: str) -> str | None:
    source = ast.parse((Path(commands.__path__[0]) / f"{module}.py").read_bytes())
    functions = (node for node in source.body if isinstance(node, ast.FunctionDef))
    return next(ast.get_docstring(node) for node in functions if node.name == "command")


def _explain(error: Exception) -> str | None:
    if isinstance(error, UserError):
        return str(error)
    if (message := _shortage.explain(error)) or not isinstance(error, OSError):
        return message
    place = f"{error.filename}: " if error.filename else ""
    return f"{place}{error.strerror or error}."


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@db_option
@click.version_option(package_name="trafoscope")
def trafoscope() -> None:
    """Which power transformer needs attention, why, and what to do next."""


trafoscope.add_command(Commands("fit", prefix="fit_", help="Fit a model to a file, with no store."))


def main() -> None:
    # On Windows, redirected output would otherwise be in a code page that lacks most names, and
    # a line break inside a CSV cell would gain a carriage return.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.unraisablehook = _unless_shortage
    collect_seldom()
    # Else Pydantic looks through every installed package for plugins, of which we use none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    trafoscope(prog_name="trafoscope")


def collect_seldom() -> None:
    """Imports and tables make many objects and few cycles. Looking for cycles after every 700 of
    them, and again at exit, would take a quarter of a short command's time."""
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)


def _unless_shortage(failure: "sys.UnraisableHookArgs") -> None:
    """Files left open on a full disk fail again as they are closed; the user has been told."""
    if not (failure.exc_value and _shortage.explain(failure.exc_value)):
        sys.__unraisablehook__(failure)


if __name__ == "__main__":
    main()
