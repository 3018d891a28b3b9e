"""``geovce run``."""

from pathlib import Path
from typing import Annotated

import typer

from geovce.cli.console import printable, progress, show_problems, show_table

_TO_OPEN = ("report.html", "map.html", "project.qgz")
Skip = Annotated[
    list[str] | None,
    typer.Option(metavar="PRODUCT", help="Leave out the report, map, project or workbook."),
]


def command(
    study: Annotated[Path, typer.Argument(help="The study file.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder for the results.")],
    samples: Annotated[int, typer.Option(help="Draw the uncertain inputs this many times.")] = 0,
    seed: Annotated[int | None, typer.Option(help="For repeatable samples. Default: 0.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the work to a dask scheduler.")
    ] = None,
    threads: Annotated[int | None, typer.Option(help="Default: one for each core.")] = None,
    skip: Skip = None,
) -> None:
    """Run a study, and write its maps, layers and report."""
    from geovce import InputError, Problem, load_study, run
    from geovce.analysis.rehearsal import compiling_ahead
    from geovce.machine import cores
    from geovce.outputs.folder import check_folder, products_named, write_results
    from geovce.outputs.printout import result_tables

    if seed is not None and not samples:
        raise InputError(
            Problem("--seed has no effect without --samples.", "Give both, or neither.")
        )
    skipped = products_named(skip or ())
    loaded = load_study(study)
    check_folder(output, loaded)
    processes = threads or cores()
    with compiling_ahead(loaded, processes), progress() as report:
        results = run(
            loaded,
            samples=samples,
            seed=seed or 0,
            scheduler=scheduler,
            threads=threads,
            progress=report,
        )
        report("Writing the results", 0.9)
        paths = write_results(results, output, skip=skipped, processes=processes)
    show_problems("warning", results.warnings)
    for table in result_tables(results):
        show_table(*table)
    written = [path.name for path in paths]
    *others, last = [name for name in _TO_OPEN if name in written] or ["results.gpkg"]
    names = f"{', '.join(others)} or {last}" if others else last
    print(f"\nOpen {names} in {printable(output)}")
