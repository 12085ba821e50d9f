"""The `trafoscope` command. Each subcommand is a module of `commands`, loaded when it is called."""

import importlib
import pkgutil
import sys
from typing import Any

import click

import commands
from analytics.errors import UserError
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

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except UserError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if isinstance(error, BrokenPipeError):
                raise
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}.") from None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@db_option
@click.version_option(package_name="trafoscope")
def trafoscope() -> None:
    """Which power transformer needs attention, why, and what to do next."""


trafoscope.add_command(Commands("fit", prefix="fit_", help="Fit a model to a file, with no store."))


def main() -> None:
    # Redirected output on Windows would otherwise be in a code page that lacks most names.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8")
    trafoscope(prog_name="trafoscope")


if __name__ == "__main__":
    main()
