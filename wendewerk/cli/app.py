"""The command that starts the app."""

from typing import Annotated

import typer


def app(
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="Default: 8050, or a free one if that is taken.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Edit and run scenarios in the browser. It works in the current folder."""
    from wendewerk.app.server import serve

    serve(port, not no_browser, lambda line: print(line, flush=True))
