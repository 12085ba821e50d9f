"""`trafoscope serve`."""

import logging
import socket
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from commands._store import db_option, location

if TYPE_CHECKING:
    import flask

    from server.policy import Policy


def _setting(flag: str, *names: str, **options: Any) -> Callable[[Any], Any]:
    """An option that a service unit can also give as TRAFOSCOPE_<NAME>."""
    variable = f"TRAFOSCOPE_{flag.removeprefix('--').replace('-', '_').upper()}"
    return click.option(flag, *names, envvar=variable, show_envvar=True, **options)


@click.command("serve")
@_setting(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. Any but loopback requires sign-in.",
)
@_setting("--port", default=8050, show_default=True, type=click.IntRange(0, 65535), metavar="PORT")
@_setting("--no-demo", is_flag=True, help="Leave a new store empty.")
@_setting(
    "--watch",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Import the files that appear or grow in this folder. May be repeated.",
)
@_setting("--watch-fleet", metavar="NAME", help="The fleet for new transformers in watched files.")
@click.option("--day-first", "order", flag_value="day", help="In watched files 03/05 is 3 May.")
@click.option(
    "--month-first", "order", flag_value="month", help="In watched files 03/05 is 5 March."
)
@_setting("--sign-in", is_flag=True, help="Require sign-in on loopback too.")
@_setting(
    "--public-url",
    metavar="URL",
    help="Where users reach it through a proxy, with any path prefix. Requires sign-in.",
)
@_setting(
    "--allow-host",
    "hosts",
    multiple=True,
    metavar="NAME",
    help="Another DNS name to answer to. Requires sign-in. May be repeated.",
)
@_setting(
    "--proxy",
    "proxies",
    multiple=True,
    metavar="ADDRESS",
    help="A proxy, or a network of them, whose headers are believed. Requires sign-in.",
)
@_setting("--user-header", metavar="NAME", help="The header in which that proxy names the user.")
@_setting(
    "--workers",
    default=1,
    type=click.IntRange(1, 64),
    metavar="N",
    help="Processes to run. More than one needs gunicorn.",
)
@db_option
def command(
    host: str,
    port: int,
    no_demo: bool,
    watch: tuple[Path, ...],
    watch_fleet: str | None,
    order: str | None,
    sign_in: bool,
    workers: int,
    **access: Any,
) -> None:
    """Serve the dashboard, the wall screen and the API, and keep checking alarms."""
    from analytics.fleet.intake import FolderWatcher
    from app import create_app
    from server import running
    from server.policy import is_loopback, make_policy

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    db, policy = location(), make_policy(sign_in=sign_in or not is_loopback(host), **access)

    def build() -> "flask.Flask":
        application: flask.Flask = create_app(db, prefix=policy.prefix).server
        application.config["POLICY"] = policy
        workspace, answers = application.extensions["workspace"], {"date_order": order or ""}
        for folder in watch:
            FolderWatcher(workspace, folder, fleet=watch_fleet, answers=answers).start()
        return application

    with running.listen(host, port) as listener:
        _prepare(db, policy, demo=not no_demo)
        application = build() if workers == 1 else None
        click.echo(f"Trafoscope is at {_address(host, listener)}{policy.prefix}/", err=True)
        if application is None:
            running.run_workers(build, listener, workers)
        else:
            running.run_here(application, listener)


def _prepare(db: str | None, policy: "Policy", *, demo: bool) -> None:
    """Migrate and fill the store once, before any worker starts."""
    from analytics.fleet.access import Accounts
    from analytics.fleet.core import Workspace

    with closing(Workspace(db)) as workspace:
        if demo:
            workspace.load_demo()
        if policy.sign_in and Accounts.of(workspace).users().empty:
            same_store = "\nGive that command the same --db." if db else ""
            how = " --no-password" if policy.user_header else ""
            click.echo(
                "Sign-in is required and there is no user yet. Create the first one with:\n"
                f"  trafoscope user add NAME --role admin{how}{same_store}",
                err=True,
            )


def _address(host: str, listener: socket.socket) -> str:
    if host in ("0.0.0.0", "::", ""):
        host = socket.gethostname()
    return f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
