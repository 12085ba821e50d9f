"""`trafoscope serve`."""

import click

from commands._store import db_option, location


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8050, show_default=True, type=click.IntRange(0, 65535))
@click.option("--no-demo", is_flag=True, help="Leave a new store empty.")
@db_option
def command(host: str, port: int, no_demo: bool) -> None:
    """Serve the dashboard."""
    import waitress

    from app import create_app

    app = create_app(location(), demo=not no_demo)
    server = waitress.create_server(app.server, host=host, port=port, threads=8)
    click.echo(f"Trafoscope is at http://{host}:{server.effective_port}/", err=True)
    server.run()
