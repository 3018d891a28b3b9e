"""Every product of a run, written into one folder."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path

from geovce.errors import InputError, Problem
from geovce.findings.findings import Findings
from geovce.forks import share_out
from geovce.outputs.expected import expected_files
from geovce.outputs.exports import check_exports, write_exports
from geovce.outputs.geopackage import write_geopackage
from geovce.outputs.geotiff import write_geotiff
from geovce.outputs.palette import Palette
from geovce.outputs.plot_plan import names_a_plan, read_plan
from geovce.outputs.qgis.arrangement import GEOPACKAGE, sheets_of, write_project
from geovce.outputs.qgis.basemap import basemap_entry
from geovce.outputs.qgis.document import qml
from geovce.outputs.qgis.styles import raster_style
from geovce.outputs.report import write_report
from geovce.outputs.staging import LAST, staging
from geovce.outputs.summary import write_summary
from geovce.outputs.workbook import write_workbook
from geovce.study import Study
from geovce.study.settings import SKIPPABLE

PROJECT, MAP, REPORT, WORKBOOK = "project.qgz", "map.html", "report.html", "results.xlsx"
MOST_PROCESSES = 4
_ALWAYS = (
    *(name + end for name in ("overpressure", "impulse", "duration") for end in (".tif", ".qml")),
    *(GEOPACKAGE, PROJECT, MAP, REPORT, WORKBOOK, LAST),
)


def check_folder(
    folder: str | PathLike[str], study: Study | None = None, with_risk: bool = True
) -> None:
    """Before a long run: raise ``InputError`` if the results could not go into this folder.

    It leaves nothing behind. Given the study, it also guards its input files, and tries its
    exports and its plot plan. A simulation is not ``with_risk``.
    """
    if study:
        check_exports(study)
        if names_a_plan(study):
            read_plan(study, study.crs, longest=64)
    with staging(Path(folder), input_files(study) if study else ()) as stage:
        stage.refuse_clashes([*_ALWAYS, *(expected_files(study, with_risk) if study else ())])


def products_named(skip: Iterable[str]) -> list[str]:
    """The products in some words, which may be lists with commas. Refuses any other word."""
    typed = [skip] if isinstance(skip, str) else skip
    names = [name.strip().casefold() for words in typed for name in words.split(",")]
    if unknown := [name for name in names if name not in SKIPPABLE]:
        mend = f"Choose from: {', '.join(SKIPPABLE)}."
        raise InputError(Problem(f"There is no product '{unknown[0]}' to skip.", mend))
    return names


def write_results(
    findings: Findings,
    folder: str | PathLike[str],
    extras: Mapping[str, Callable[[Path], None]] | None = None,
    skip: Iterable[str] = (),
    processes: int = 1,
) -> list[Path]:
    """Write the products, replace the folder's earlier results with them, and give their paths.

    ``extras`` are more files, by name, each with the function that writes it. If anything fails,
    the earlier results stay whole. Files that geovce did not write are never changed.
    With more ``processes`` than one, copies of this one share the work.
    """
    skipped = {*products_named(skip), *findings.study.settings.output.skip}
    with staging(Path(folder), input_files(findings.study)) as stage:
        stage.refuse_clashes([*_ALWAYS, *(extras or {})])
        _write_products(findings, stage.new, skipped, min(processes, MOST_PROCESSES))
        write_exports(findings, stage.new)
        for name, write in (extras or {}).items():
            write(stage.new / name)
        write_summary(findings, stage.new / LAST, [LAST, *(p.name for p in stage.new.iterdir())])
        return stage.swap()


def _write_products(findings: Findings, folder: Path, skipped: set[str], processes: int) -> None:
    """The report is the longest work, and shares out its own plots."""
    products: dict[str, Callable[[], None]] = {
        "report": partial(write_report, findings, folder / REPORT, processes),
        "map": partial(_write_map, findings, folder / MAP),
        "layers": partial(_write_gis, findings, folder, "project" not in skipped),
        "workbook": partial(write_workbook, findings, folder / WORKBOOK),
    }
    jobs = [job for name, job in products.items() if name not in skipped]
    share_out(jobs, len(jobs) if processes > 1 else 1)


def _write_map(findings: Findings, path: Path) -> None:
    from geovce.outputs.webmap import write_map  # it brings in folium

    write_map(findings, path)


def _write_gis(findings: Findings, folder: Path, with_project: bool) -> None:
    study = findings.study
    palette = Palette.of(study.settings)
    styles = {}
    for name, values in findings.rasters.items():
        write_geotiff(folder / f"{name}.tif", values, findings.grid, study.crs)
        styles[name] = raster_style(name, values, palette)
        (folder / f"{name}.qml").write_text(qml(styles[name]), encoding="utf-8")
    sheets = sheets_of(findings, palette)
    write_geopackage(folder / GEOPACKAGE, sheets)
    if with_project:
        write_project(findings, sheets, styles, basemap_entry(study, folder), folder / PROJECT)


def input_files(study: Study) -> list[Path]:
    """Every file that the study names."""
    names = [*study.hashes, study.settings.output.basemap]
    return [(study.folder or Path()) / name.replace("\\", "/") for name in names]
