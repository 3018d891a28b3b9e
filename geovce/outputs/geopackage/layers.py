"""Plain layers straight through SQLite, which is several times quicker than GDAL.

GDAL writes one empty layer as a pattern. Each plain layer takes its CRS, its index and its triggers
from that, so the file is as GDAL would have made it.
"""

import struct
from sqlite3 import Connection
from typing import Any

import numpy as np
import shapely
from pandas import CategoricalDtype, Series, StringDtype
from pandas.api.types import infer_dtype

from geovce.arrays import Array
from geovce.outputs.geopackage.index import fill_index
from geovce.outputs.geopackage.rows import KEY, cells_of, insert, quoted, with_free_names
from geovce.outputs.qgis.dataset import Dataset

PATTERN = "geovce_pattern"
_REGISTERS = ("gpkg_extensions", "gpkg_geometry_columns", "gpkg_ogr_contents", "gpkg_contents")
_SQL_TYPES = {"float64": "REAL", "float32": "FLOAT", "int64": "INTEGER", "bool": "BOOLEAN"}
_SINGLE = {
    "MultiPoint": (shapely.GeometryType.POINT, shapely.multipoints),
    "MultiLineString": (shapely.GeometryType.LINESTRING, shapely.multilinestrings),
    "MultiPolygon": (shapely.GeometryType.POLYGON, shapely.multipolygons),
}
_LITTLE_ENDIAN, _WITH_BOUNDS = 1, 2
"""Flags in the header of a shape."""


def is_plain(sheet: Dataset) -> bool:
    """Whether a layer has only flat shapes, numbers and text."""
    frame = sheet.frame
    shapes, columns = frame.geometry.to_numpy(), _fields(frame).values()
    odd = shapely.has_z(shapes).any() or shapely.is_empty(shapes).any()
    return sheet.name.isidentifier() and not odd and all(map(_sql_type, columns))


def write_layer(database: Connection, sheet: Dataset) -> None:
    name, frame = sheet.name, with_free_names(sheet.frame)
    shapes, fields = _promoted(frame.geometry.to_numpy(), sheet.geometry), _fields(frame)
    kind = "GEOMETRY" if sheet.geometry == "Unknown" else sheet.geometry.upper()
    columns = [KEY, f'"geom" {kind}', *(f"{quoted(k)} {_sql_type(v)}" for k, v in fields.items())]
    database.execute(f"CREATE TABLE {quoted(name)} ( {', '.join(columns)})")
    bounds, present = shapely.bounds(shapes), np.flatnonzero(~shapely.is_missing(shapes))
    srs = _register(database, name, kind, len(frame), bounds[present])
    cells = {"geom": lambda rows: _encoded(shapes[rows], bounds[rows], srs)}
    insert(database, name, cells | {k: cells_of(own) for k, own in fields.items()}, len(frame))
    _copy_from_pattern(database, name, "name = ?", f"rtree_{PATTERN}_geom")
    fill_index(database, f"rtree_{name}_geom", present + 1, bounds[present])
    _copy_from_pattern(database, name, "type = 'trigger' AND tbl_name = ?", PATTERN)


def drop_pattern(database: Connection) -> None:
    database.execute(f"DROP TABLE rtree_{PATTERN}_geom")
    database.execute(f"DROP TABLE {PATTERN}")
    for register in _REGISTERS:
        database.execute(f"DELETE FROM {register} WHERE table_name = ?", (PATTERN,))


def _fields(frame: Any) -> dict[str, Series]:
    geometry = frame.geometry.name
    return {name: column for name, column in frame.items() if name != geometry}


def _sql_type(column: Series) -> str:
    """Empty for a column that is left to GDAL."""
    kind = column.dtype
    words = kind.categories if isinstance(kind, CategoricalDtype) else column
    if isinstance(words.dtype, StringDtype) or (
        words.dtype == object and infer_dtype(words) == "string"
    ):
        return "TEXT"
    return _SQL_TYPES.get(str(kind), "")


def _promoted(shapes: Array, geometry: str) -> Array:
    """In a layer of shapes in several parts, a single shape is the only part of one."""
    if geometry not in _SINGLE:
        return shapes
    kind, gather = _SINGLE[geometry]
    single, shapes = shapely.get_type_id(shapes) == kind, shapes.copy()
    if single.any():
        shapes[single] = gather(shapes[single], indices=np.arange(single.sum()))
    return shapes


def _encoded(shapes: Array, bounds: Array, srs: int) -> list[Any]:
    """Well-known binary after the GeoPackage's header, in which a point needs no bounds."""
    bare, boxed = (
        struct.pack("<2sBBi", b"GP", 0, _LITTLE_ENDIAN | flag, srs) for flag in (0, _WITH_BOUNDS)
    )
    kinds, binary = shapely.get_type_id(shapes), shapely.to_wkb(shapes, byte_order=1)
    blobs = [own and bare + own for own in binary.tolist()]
    for row in np.flatnonzero(kinds > shapely.GeometryType.POINT):
        blobs[row] = boxed + struct.pack("<4d", *bounds[row, [0, 2, 1, 3]]) + binary[row]
    return blobs


def _register(database: Connection, name: str, kind: str, count: int, bounds: Array) -> int:
    """Enter a layer in the file's lists, and give the number of its CRS."""
    query = "SELECT srs_id FROM gpkg_contents WHERE table_name = ?"
    (srs,) = database.execute(query, (PATTERN,)).fetchone()
    extent = [None] * 4
    if len(bounds):
        extent = [*bounds[:, :2].min(axis=0).tolist(), *bounds[:, 2:].max(axis=0).tolist()]
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, "
        "max_x, max_y) VALUES (?, 'features', ?, ?, ?, ?, ?, ?)",
        (name, name, srs, *extent),
    )
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", (name, kind, srs)
    )
    database.execute("INSERT INTO gpkg_ogr_contents VALUES (?, ?)", (name, count))
    database.execute(
        "INSERT INTO gpkg_extensions SELECT ?, column_name, extension_name, definition, scope "
        "FROM gpkg_extensions WHERE table_name = ?",
        (name, PATTERN),
    )
    return srs


def _copy_from_pattern(database: Connection, name: str, where: str, value: str) -> None:
    query = f"SELECT sql FROM sqlite_master WHERE {where}"
    for (statement,) in database.execute(query, (value,)).fetchall():
        database.execute(statement.replace(PATTERN, name))
