"""Reads a folder of results back. It may be edited, cut short or from a later geovce."""

import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
from pandas import DataFrame
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS
from rasterio.errors import RasterioError
from shapely.errors import ShapelyError

from geovce.analysis.comparison.grids import Surface
from geovce.analysis.comparison.runs import BACKDROP, PLACES, Stored
from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.errors import InputError, Problem
from geovce.outputs import manifest
from geovce.outputs.qgis.arrangement import GEOPACKAGE
from geovce.outputs.staging import LAST
from geovce.outputs.summary import FORMAT
from geovce.study.limits import MAX_CELLS
from geovce.study.log import Log, refusal
from geovce.study.readers.files import read_text, refuse_remote
from geovce.study.readers.rasters import open_alone

COMPARED = "compared"
"""The key that only a comparison's summary has."""

_AGAIN = "Run the study again."
_SUMMARY = {"format": int, "settings": dict, "headline": dict, "files": list}
_NEEDED = (
    dict.fromkeys(PLACES, ("id", "overpressure_pa", "geometry"))
    | dict.fromkeys((*BACKDROP, "no_build"), ("id", "geometry"))
    | {"zones": ("zone", "rank", "geometry")}
)


def read_results(folder: Path) -> Stored:
    """Raises ``InputError`` unless the folder holds the whole results of a run."""
    log = Log(file=str(folder))
    with log.catching():
        refuse_remote(folder.as_posix())
        summary = _summary(folder)
        names = ["overpressure", *["risk"] * ("risk.tif" in summary["files"])]
        surface = _surface([folder / f"{name}.tif" for name in names])
        layers = _layers(folder / GEOPACKAGE)
    log.notes.raise_errors()
    written = manifest.read(folder)
    for name in (GEOPACKAGE, *(f"{name}.tif" for name in names)):
        if name in written and manifest.is_edited(folder / name, written[name]):
            text = "It has been edited since the run, and is compared as it is now."
            log.warn(text, file=str(folder / name))
    weather = layers.pop("weather", None)
    return Stored(folder, summary, surface, layers, weather, log.notes.warnings)


def summary_of(folder: Path) -> dict[str, Any]:
    """The keys of a folder's summary.json; none if it has no such file, or that is not JSON."""
    try:
        found = json.loads(read_text(folder / LAST, Log())) if (folder / LAST).is_file() else None
    except (OSError, ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def _summary(folder: Path) -> dict[str, Any]:
    mend = "Give a folder that `geovce run` wrote."
    if not folder.is_dir():
        text = "This is a file, not a folder." if folder.exists() else "There is no such folder."
        raise refusal(text, mend)
    if not (folder / LAST).is_file():
        if (folder / "results" / LAST).is_file():
            mend = f"Did you mean '{folder / 'results'}'?"
        raise refusal(f"This is not a folder of results: it has no {LAST}.", mend)
    summary = summary_of(folder)
    if isinstance(number := summary.get("format"), int | float) and number > FORMAT:
        text = f"These results are in format {number}, and this geovce reads format {FORMAT}."
        raise refusal(text, "Upgrade geovce.")
    if COMPARED in summary:
        raise refusal("This is a comparison, not the results of a run.", mend)
    if not all(isinstance(summary.get(name), kind) for name, kind in _SUMMARY.items()):
        raise refusal(f"Its {LAST} is damaged, or is not one that geovce wrote.", mend)
    return summary


def _present(path: Path) -> Path:
    if not path.is_file():
        raise refusal("This part of the results is missing.", _AGAIN, file=str(path))
    return path.resolve()


def _surface(paths: list[Path]) -> Surface:
    read = {path.stem: _raster(path) for path in paths}
    _, grid, crs = read["overpressure"]
    if any((own, own_crs) != (grid, crs) for _, own, own_crs in read.values()):
        raise refusal("Its rasters do not share one grid.", _AGAIN)
    return Surface(grid, crs, {name: values for name, (values, *_) in read.items()})


def _raster(path: Path) -> tuple[Array, Grid, CRS | None]:
    damaged = refusal("It is damaged, or is not as geovce wrote it.", _AGAIN, file=str(path))
    try:
        with open_alone(_present(path)) as tiff:
            cell, skew, west, tilt, down, north = tiff.transform[:6]
            grid = Grid(west, north, cell, tiff.width, tiff.height)
            if skew or tilt or not 0 < cell == -down or grid.size > MAX_CELLS:
                raise damaged
            values = tiff.read(1, masked=True, out_dtype="float32").filled(np.nan)
            return values, grid, CRS(tiff.crs.to_wkt()) if tiff.crs else None
    except RasterioError:
        raise damaged from None


def _layers(path: Path) -> dict[str, DataFrame]:
    damaged = refusal("It is damaged, or is not a GeoPackage.", _AGAIN, file=str(path))
    with _present(path).open("rb") as file:
        if file.read(16) != b"SQLite format 3\0":
            raise damaged
    try:
        with warnings.catch_warnings(action="ignore"):
            there = pyogrio.list_layers(path.resolve())[:, 0].tolist()
            names = [name for name in (*_NEEDED, "weather") if name in there]
            layers = {name: pyogrio.read_dataframe(path.resolve(), layer=name) for name in names}
    except (DataLayerError, DataSourceError, ShapelyError):
        raise damaged from None
    problems = [
        Problem(text, _AGAIN, str(path), name)
        for name, frame in layers.items()
        if (text := _fault(name, frame))
    ]
    if problems:
        raise InputError(problems)
    return layers


def _fault(name: str, frame: DataFrame) -> str:
    needed = _NEEDED.get(name, ())
    for field in needed:
        if field not in frame:
            return f"It has no '{field}' field."
    if needed and (frame[needed[0]].duplicated().any() or frame["geometry"].isna().any()):
        return f"Each feature needs a shape, and its own '{needed[0]}'."
    return ""
