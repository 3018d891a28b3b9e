"""Layers that are written through SQLite are held to those that GDAL writes."""

import sqlite3
from contextlib import closing

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import LineString, MultiPolygon, Point, box

from geovce.outputs.geopackage import file, rows, write_geopackage
from geovce.outputs.geopackage.layers import is_plain
from geovce.outputs.qgis.dataset import Dataset, geometry_of

DOTS = np.random.default_rng(1).uniform(0, 1000, (3000, 2)) + np.array([500_000, 5_760_000])
"""Enough for an index of three levels."""


def sheets(crs):
    square = box(0.1, 0.1, 1.1, 1.1)
    fields = {
        "text": ["é", None, ""],
        "kind": pd.Categorical(["a", None, "b"]),
        "number": [1.5, np.nan, np.inf],
        "single": np.float32([0.1, 2, np.nan]),
        "count": [1, -2, 2**60],
        "truth": [True, False, True],
    }
    layers = {
        "dots": ({"k": np.arange(len(DOTS))}, shapely.points(DOTS)),
        "raised": ({}, [Point(1, 2, 3)]),
        "areas": (fields, [square, MultiPolygon([square, box(5, 5, 6, 7)]), None]),
        "mixed": ({"fid": ["a", "b"]}, [Point(0, 0), LineString([(0, 0), (1, 1)])]),
        "none": ({"number": np.empty(0)}, []),
    }
    frames = {k: gpd.GeoDataFrame(own, geometry=at, crs=crs) for k, (own, at) in layers.items()}
    return [
        Dataset(k, k, "", own, geometry_of(own, "Point")[0], {"": []}) for k, own in frames.items()
    ]


def contents(path):
    """The schema and every row, but for the times and the indexes."""
    with closing(sqlite3.connect(path)) as database:
        database.execute("UPDATE gpkg_contents SET last_change = ''")
        schema = set(database.execute("SELECT type, name, sql FROM sqlite_master"))
        tables = {
            n for kind, n, _ in schema if kind == "table" and not n.startswith(("rtree", "sql"))
        }
        return schema, {n: database.execute(f'SELECT * FROM "{n}"').fetchall() for n in tables}


@pytest.mark.filterwarnings("ignore:.*geometry type")
@pytest.mark.parametrize("crs", [32631, None, "+proj=tmerc +lon_0=4.4 +ellps=GRS80"])
def test_the_file_is_as_gdal_makes_it(crs, tmp_path, monkeypatch):
    assert [sheet.name for sheet in sheets(crs) if not is_plain(sheet)] == ["raised"]
    monkeypatch.setattr(rows, "CELLS_AT_ONCE", 2000)
    write_geopackage(tmp_path / "ours.gpkg", sheets(crs))
    monkeypatch.setattr(file, "_has_rtree", lambda: False)
    write_geopackage(tmp_path / "gdal.gpkg", sheets(crs))
    assert contents(tmp_path / "ours.gpkg") == contents(tmp_path / "gdal.gpkg")


@pytest.mark.filterwarnings("ignore:.*geometry type")
def test_the_index_is_sound_and_follows_an_edit(tmp_path):
    write_geopackage(path := tmp_path / "a.gpkg", sheets(32631))
    west, south = DOTS[7]  # on the corner of the box, where rounding the wrong way would lose it
    window = (west, south, west + 200, south + 200)
    inside = np.flatnonzero(shapely.intersects_xy(box(*window), *DOTS.T)).tolist()
    assert sorted(gpd.read_file(path, layer="dots", bbox=window).k) == inside
    more = gpd.GeoDataFrame({"k": [-1]}, geometry=[Point(west + 1, south + 1)], crs=32631)
    more.to_file(path, layer="dots", mode="a")
    assert sorted(gpd.read_file(path, layer="dots", bbox=window).k) == [-1, *inside]
    with closing(sqlite3.connect(path)) as database:
        for name in ("dots", "areas", "mixed", "none"):
            assert database.execute(f"SELECT rtreecheck('rtree_{name}_geom')").fetchone() == ("ok",)
