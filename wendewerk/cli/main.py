"""The `wendewerk` command. It imports little at the top, so that `--help` is quick."""

import os
import sys
from typing import Annotated

import typer

from wendewerk.cli import convert, data, inspect, market, operator, pathway, report, scenarios, storage, sweep, tariff
from wendewerk.cli.app import app as browser_app
from wendewerk.cli.console import tell
from wendewerk.core.errors import InputError, WendewerkError
from wendewerk.core.version import __version__

app = typer.Typer(
    help="Run an energy system by priority rules and as a cost-minimising LP. Start with: wendewerk run home",
    epilog="Exit status: 0 done, 2 bad input, 3 infeasible or not solved, 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(scenarios.run)
app.command()(sweep.sweep)
app.command()(tariff.tariff)
app.command()(market.market)
app.command()(storage.storage)
app.command()(operator.operator)
app.command()(pathway.pathway)
app.command()(report.report)
app.command("app")(browser_app)
app.command("list")(scenarios.list_scenarios)
app.command()(scenarios.init)
app.command()(scenarios.check)
app.command()(convert.convert)
app.command()(scenarios.schema)

_data = typer.Typer(help="Download data, or show how a file is read.", no_args_is_help=True, rich_markup_mode=None)
_data.command()(data.fetch)
_data.command()(inspect.inspect)
app.add_typer(_data, name="data")

_INTERRUPTED = 130


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"wendewerk {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and turn the errors that Wendewerk raises on purpose into messages."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a name that the terminal cannot show must not end the run
    try:
        app(arguments, prog_name="wendewerk")
    except WendewerkError as error:
        tell(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 3)
    except MemoryError:
        tell("Error: out of memory. Use fewer or longer steps.")
        sys.exit(3)
    except SystemExit as stop:
        if stop.code != _INTERRUPTED:
            raise
        tell("Interrupted.")
        sys.stdout.flush()
        # HiGHS may still be inside a long factorisation, which would hold up a plain exit.
        os._exit(_INTERRUPTED)
