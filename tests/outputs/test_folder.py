"""The GeoTIFFs, the GeoPackage and the summary, as they arrive in the results folder."""

import hashlib
import json
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import rasterio
from shapely import LineString, MultiPolygon, Point, box

import geovce
from geovce import InputError, forks
from geovce.outputs.folder import check_folder, write_results
from geovce.outputs.geopackage import write_geopackage
from geovce.outputs.geotiff import write_geotiff
from geovce.outputs.palette import Palette
from geovce.outputs.qgis.arrangement import sheets_of

STUDY = 'layers.regions = "{}"\nexplosion.fuel = "propane"\ngrid.cell = "10 m"\n'


def write_study(folder, regions="regions.gpkg", more=""):
    region = {"id": ["R1"], "height": 5, "vbr": 0.05, "strength": 6}
    shape = box(500000, 5760000, 500020, 5760020)
    gpd.GeoDataFrame(region, geometry=[shape], crs=32631).to_file(folder / regions)
    (folder / "study.toml").write_text(STUDY.format(regions) + more)
    return geovce.load_study(folder)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return geovce.run(write_study(tmp_path_factory.mktemp("study")))


@pytest.fixture(scope="module")
def out(results, tmp_path_factory):
    return results.write(tmp_path_factory.mktemp("out"))[0].parent


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_geotiff_carries_its_place_unit_nodata_and_exact_statistics(results, tmp_path):
    grid = replace(results.grid, width=1100, height=600)
    values = np.ones(grid.shape, dtype=np.float32)
    values[0, :4] = np.nan, 9, -3, np.inf
    write_geotiff(tmp_path / "impulse_p95.tif", values, grid, results.study.crs)
    with rasterio.open(tmp_path / "impulse_p95.tif") as raster:
        assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG" and raster.overviews(1)
        assert (raster.dtypes, raster.units, raster.crs) == (("float32",), ("Pa s",), "EPSG:32631")
        assert raster.xy(2, 5) == (grid.x[5], grid.y[2])
        assert raster.read(1, masked=True)[0, :5].tolist() == [None, 9, -3, None, 1]
        tags = raster.tags(1)
    assert (tags["STATISTICS_MINIMUM"], tags["STATISTICS_MAXIMUM"]) == ("-3.0", "9.0")
    assert float(tags["STATISTICS_MEAN"]) == pytest.approx((660000 - 4 + 6) / 659998, abs=1e-12)


def test_a_raster_with_no_values_and_no_crs(results, tmp_path):
    write_geotiff(tmp_path / "a.tif", np.full(results.grid.shape, np.nan), results.grid, None)
    with rasterio.open(tmp_path / "a.tif") as raster:
        assert raster.crs is None and raster.read(1, masked=True).mask.all()


def test_the_geopackage_is_version_1_2_with_a_style_for_each_layer(results, out):
    names = set(pyogrio.list_layers(out / "results.gpkg")[:, 0])
    assert names == {*results.layers, *results.tables, "regions", "layer_styles"}
    with closing(sqlite3.connect(out / "results.gpkg")) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (10200,)
        styled = database.execute("SELECT f_table_name FROM layer_styles WHERE useAsDefault")
        assert {name for (name,) in styled} == names - {"layer_styles"}


def test_odd_layers_and_tables_come_back_as_they_went(results, tmp_path):
    def layer(shapes, **fields):
        return gpd.GeoDataFrame(fields, geometry=shapes, crs=32631)

    square = box(0, 0, 1, 1)
    layers = {
        "contours": layer([], overpressure_pa=[]),
        "clouds": layer([square, MultiPolygon([square]), None]),
        "novel": layer([Point(0, 0), LineString([(0, 0), (1, 1)])], fid=["a", "a"], A=1, a=2),
    }
    table = pd.DataFrame(
        {'a "b"': [1.5, np.nan], "n": [1, 2], "ok": [True, False], "c": pd.Categorical(["é", None])}
    )
    odd = replace(results, layers=layers, tables={"odd": table, "none": table[:0]})
    path = tmp_path / "odd.gpkg"
    write_geopackage(path, sheets_of(odd, Palette()))
    kinds = dict(pyogrio.list_layers(path))
    assert [kinds[name] for name in layers] == ["Polygon", "MultiPolygon", "Unknown"]
    assert list(gpd.read_file(path, layer="novel")) == ["fid_", "A", "a_", "geometry"]
    back = gpd.read_file(path, layer="odd")
    assert back.iloc[0].tolist() == [1.5, 1, True, "é"] and back.ok.dtype == bool
    assert back.iloc[1].isna().tolist() == [True, False, False, True]


def test_the_summary_records_the_run(results, out):
    summary = json.loads((out / "summary.json").read_text())
    digest = hashlib.sha256((results.study.folder / "regions.gpkg").read_bytes()).hexdigest()
    assert summary["input_hashes"]["regions.gpkg"] == digest
    assert (summary["format"], summary["version"]) == (1, geovce.__version__)
    assert summary["settings"]["explosion"]["separation_ratio"] == 0.5
    assert summary["files"] == sorted(p.name for p in out.iterdir() if p.name[0] != ".")
    assert {"map.html", "report.html", "results.xlsx", "project.qgz"} <= set(summary["files"])


@pytest.mark.skipif(sys.platform != "linux", reason="copies are made only on Linux")
def test_copies_of_the_process_write_the_same_products(results, out, tmp_path, monkeypatch):
    monkeypatch.setattr(forks, "can_fork", lambda: True)
    write_results(results, tmp_path, processes=2)
    shared, alone = contents(tmp_path), contents(out)
    assert shared.keys() == alone.keys()
    for name in ("report.html", "overpressure.tif", "summary.json"):
        assert shared[name] == alone[name]
    assert gpd.read_file(tmp_path / "results.gpkg", layer="sources").equals(
        gpd.read_file(out / "results.gpkg", layer="sources")
    )


def test_a_rerun_drops_what_is_stale_and_writes_strict_json(results, tmp_path):
    write_results(results, tmp_path, {"film.gif": lambda path: path.write_text("film")})
    assert (tmp_path / "film.gif").read_text() == "film"
    headline = results.headline | {"odd": [np.float32("nan"), np.int64(3), float("inf")]}
    write_results(replace(results, headline=headline), tmp_path)
    assert not list(tmp_path.glob("film*"))
    assert json.loads((tmp_path / "summary.json").read_text())["headline"]["odd"] == [None, 3, None]


@pytest.mark.parametrize("most", [2_000, 60_000, 120_000])
@pytest.mark.parametrize("processes", [1, 2])
def test_a_full_disk_is_an_os_error_and_leaves_the_earlier_results(results, out, most, processes):
    resource = pytest.importorskip("resource")
    before, limits = contents(out), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (most, limits[1]))
    try:
        with pytest.raises(OSError):
            write_results(results, out, processes=processes)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(out) == before


def test_an_input_with_the_name_of_a_result_is_refused_before_the_run(tmp_path):
    study = write_study(tmp_path, "results.gpkg")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=r"results\.gpkg: This is an input"):
        check_folder(tmp_path, study)
    check_folder(tmp_path / "a" / "b", study)
    assert contents(tmp_path) == before


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_a_plot_plan_with_no_place_is_refused(tmp_path):
    with rasterio.open(
        tmp_path / "plan.png", "w", width=2, height=2, count=1, dtype="uint8"
    ) as plan:
        plan.write(np.zeros((1, 2, 2), dtype="uint8"))
    with pytest.raises(InputError, match="not georeferenced"):
        check_folder(tmp_path / "out", write_study(tmp_path, more='output.basemap = "plan.png"'))
    assert not (tmp_path / "out").exists()
