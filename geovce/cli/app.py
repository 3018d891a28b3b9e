"""The commands, and how a failure becomes an exit code."""

import atexit
import gc
from importlib import import_module
from typing import Annotated

import typer

from geovce.cli.console import escape_unwritable, show_problems
from geovce.errors import InputError, Problem
from geovce.version import __version__

COMMANDS = (
    "demo",
    "init",
    "check",
    "run",
    "blast",
    "regions",
    "leaks",
    "improve",
    "compare",
    "simulate",
    "verify",
    "validate",
    "plugin",
)
OBJECTS_BETWEEN_COLLECTIONS = 30_000

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for name in COMMANDS:
    try:
        app.command(name)(import_module(f"geovce.cli.{name}").command)
    except ModuleNotFoundError as missing:
        if missing.name != f"geovce.cli.{name}":
            raise


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"geovce {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Vapour cloud explosions on a plant's map: GIS layers in, blast and risk maps out."""


def _collect_less() -> None:
    """For a process of our own: the search for garbage would take a tenth of a small run.

    Importing and compiling make a million lasting objects, and at the exit none needs freeing.
    """
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exits 0 on success, 2 on bad input and 1 on any other failure."""
    escape_unwritable()
    if arguments is None:
        _collect_less()
    try:
        app(arguments, prog_name="geovce")
    except InputError as error:
        show_problems("error", error.problems)
        raise SystemExit(2) from None
    except OSError as error:
        show_problems("error", [Problem(error.strerror or str(error), file=error.filename or "")])
        raise SystemExit(1) from None
