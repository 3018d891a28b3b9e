"""The file as a whole: who writes each layer, and the styles."""

import errno
import sqlite3
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import groupby
from pathlib import Path

import pyogrio
from geopandas import GeoDataFrame
from pandas import DataFrame
from pyogrio.errors import DataLayerError, DataSourceError

from geovce.outputs.geopackage.layers import PATTERN, drop_pattern, is_plain, write_layer
from geovce.outputs.geopackage.rows import quoted, with_free_names, write_table
from geovce.outputs.qgis.dataset import Dataset
from geovce.outputs.qgis.document import qml


def write_geopackage(path: Path, sheets: Sequence[Dataset]) -> None:
    """Write a new file of version 1.2, which every QGIS 3 opens without a warning.

    At least one sheet has a geometry. A failure to write is an ``OSError``.
    """
    path.unlink(missing_ok=True)
    try:
        _write_layers(path, [sheet for sheet in sheets if sheet.geometry])
        with _opened(path) as database:
            for sheet in sheets:
                if not sheet.geometry:
                    write_table(database, sheet.name, sheet.frame)
                _check_and_describe(database, sheet)
            write_table(database, "layer_styles", _styles(sheets))
    except (DataLayerError, DataSourceError, sqlite3.DatabaseError) as error:
        reason = str(error).rpartition("failed: ")[2]
        raise OSError(errno.EIO, f"Could not be written: {reason}", path.name) from error


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    """One transaction. A file that is left unfinished is thrown away, so nothing is synced."""
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY; BEGIN")
        yield database


def _has_rtree() -> bool:
    with closing(sqlite3.connect(":memory:")) as database:
        return ("ENABLE_RTREE",) in database.execute("PRAGMA compile_options").fetchall()


def _write_layers(path: Path, layers: Sequence[Dataset]) -> None:
    if not _has_rtree():
        for sheet in layers:
            _write_with_gdal(path, sheet)
        return
    crs = layers[0].frame.crs
    _write_with_gdal(
        path, Dataset(PATTERN, "", "", GeoDataFrame(geometry=[], crs=crs), "Point", {})
    )
    for plain, run in groupby(layers, lambda sheet: sheet.frame.crs == crs and is_plain(sheet)):
        if plain:
            with _opened(path) as database:
                for sheet in run:
                    write_layer(database, sheet)
        else:
            for sheet in run:
                _write_with_gdal(path, sheet)
    with _opened(path) as database:
        drop_pattern(database)


def _write_with_gdal(path: Path, sheet: Dataset) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")  # a local grid has none
        pyogrio.write_dataframe(
            with_free_names(sheet.frame),
            path,
            layer=sheet.name,
            driver="GPKG",
            geometry_type=sheet.geometry,
            promote_to_multi=sheet.geometry.startswith("Multi"),
            dataset_options={"VERSION": "1.2"},
        )


def _check_and_describe(database: sqlite3.Connection, sheet: Dataset) -> None:
    """GDAL does not report every failed commit, so count what arrived."""
    (count,) = database.execute(f"SELECT count(*) FROM {quoted(sheet.name)}").fetchone()
    if count != len(sheet.frame):
        raise sqlite3.DatabaseError(f"rows of {sheet.name} were lost. Is the disk full?")
    database.execute(
        "UPDATE gpkg_contents SET description = ? WHERE table_name = ?", (sheet.meaning, sheet.name)
    )


def _styles(sheets: Sequence[Dataset]) -> DataFrame:
    """QGIS ignores a style unless its schema is '' and it names the geometry column."""
    return DataFrame(
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": sheet.name,
            "f_geometry_column": "geom" if sheet.geometry else "",
            "styleName": f"{sheet.name} {family}".strip(),
            "styleQML": qml(style),
            "styleSLD": "",
            "useAsDefault": place == 0,
            "description": sheet.title,
            "owner": "geovce",
            "ui": None,
            "update_time": None,
        }
        for sheet in sheets
        for place, (family, style) in enumerate(sheet.styles.items())
    )
