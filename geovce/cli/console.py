"""Messages and progress on stderr, tables on stdout. Users' text is never read as markup."""

import io
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from geovce.errors import Problem

MOST_PROBLEMS = 200
SECONDS_BETWEEN_LINES, SECONDS_BETWEEN_REDRAWS = 5, 0.1


def escape_unwritable() -> None:
    """Have a letter that the output's code page lacks written as an escape, not raise an error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _as_written(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def printable(text: object) -> str:
    """The text without the control characters that would steer a terminal."""
    return "".join(c if c.isprintable() else " " for c in str(text))


def show_problems(kind: str, problems: Iterable[Problem]) -> None:
    """Print errors or warnings, one a line."""
    listed = list(problems)
    for problem in listed[:MOST_PROBLEMS]:
        print(f"{kind}: {printable(problem)}", file=sys.stderr)
    if len(listed) > MOST_PROBLEMS:
        print(f"{kind}: and {len(listed) - MOST_PROBLEMS} more", file=sys.stderr)


def show_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table in plain columns. Nothing is cut to fit the terminal."""
    lines = [[_as_written(printable(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    if title:
        print(f"\n{printable(title)}")
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """A callback ``(stage, share done)``: a bar on a terminal, else lines like ``[ 40%] stage``."""
    if not sys.stderr.isatty():
        yield _at_intervals(SECONDS_BETWEEN_LINES, _line)
        return
    from rich.console import Console
    from rich.progress import Progress

    # It has no thread to redraw it, since a process with threads cannot be copied.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("", total=1)

        def redraw(stage: str, share: float) -> None:
            bar.update(task, description=stage, completed=share, refresh=True)

        yield _at_intervals(SECONDS_BETWEEN_REDRAWS, redraw)


def _line(stage: str, share: float) -> None:
    print(f"[{share:4.0%}] {stage}", file=sys.stderr, flush=True)


def _at_intervals(
    seconds: float, show: Callable[[str, float], None]
) -> Callable[[str, float], None]:
    """A callback that shows each new stage, and within a stage only now and then."""
    last_stage, last_time = "", 0.0

    def report(stage: str, share: float) -> None:
        nonlocal last_stage, last_time
        if stage != last_stage or time.monotonic() > last_time + seconds:
            last_stage, last_time = stage, time.monotonic()
            show(stage, share)

    return report
