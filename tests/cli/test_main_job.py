"""The commands ``demo``, ``check`` and ``run``, as a user calls them."""

import json
import os
import subprocess
import sys

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely

import geovce
from tests.plants import box, layer

STUDY = '[layers]\nregions = "regions.geojson"\n{layers}\n[explosion]\nfuel = "propane"\n{more}'
UNIT = box(0, 0, 20, 10, id="unit", height="5 m", strength=7)


def save(folder, regions, more="", layers=""):
    (regions if hasattr(regions, "crs") else layer(regions)).to_file(folder / "regions.geojson")
    (folder / "study.toml").write_text(STUDY.format(layers=layers, more=more))
    return folder / "study.toml"


def test_the_demo_writes_every_product(demo):
    assert "control-room" in (demo / "printed.txt").read_text("utf-8")
    results = demo / "results"
    products = {"overpressure.tif", "impulse.tif", "duration.tif", "risk.tif", "results.gpkg"}
    products |= {"summary.json", "map.html", "report.html", "project.qgz"}
    assert products <= {path.name for path in results.iterdir()}
    assert "“needs justification” of: Garden centre" in (results / "report.html").read_text("utf-8")
    layers = set(gpd.list_layers(results / "results.gpkg").name)
    assert {"sources", "links", "contours", "risk_contours", "zones", "developments"} <= layers
    tree = gpd.read_file(results / "results.gpkg", layer="event_tree")
    assert list(tree.iloc[:, 2:].sum(axis=1)) == pytest.approx([1] * len(tree))


def test_the_demo_never_replaces_an_edited_study(cli, tmp_path):
    study = geovce.write_example(tmp_path)
    study.write_text("# mine")
    done = cli("demo", tmp_path)
    assert (done.code, study.read_text()) == (2, "# mine")
    assert "study.toml" in done.err


def test_check_shows_the_groups_and_their_capped_peaks(cli, tmp_path):
    regions = [UNIT, box(25, 0, 30, 10, id="[bold]b", height=5, strength=7)]
    done = cli("check", save(tmp_path, regions, 'cap = "0.5 bar"'))
    row = next(line for line in done.out.splitlines() if line.startswith("G1"))
    assert (done.code, row.split()[1], row.split()[-2:]) == (0, "unit+[bold]b", ["500", "capped"])


@pytest.mark.parametrize("command", ["check", "run"])
def test_bad_input_names_the_file_feature_field_and_mend(cli, tmp_path, command):
    study = save(tmp_path, [UNIT | {"strength": None, "vbr": 0.1, "expansion": 3}])
    done = cli(command, study, *["-o", tmp_path / "out"] * (command == "run"))
    assert done.code == 2
    assert "regions.geojson, layer 'regions', feature 'unit', field 'diameter'" in done.err
    assert "Give that" in done.err
    assert not (tmp_path / "out").exists()


def test_faults_of_reading_and_what_a_model_lacks_are_told_together(cli, tmp_path):
    regions = [UNIT | {"vbr": 8}, box(90, 0, 99, 9, id="bare", height="4 m", vbr=0.1, expansion=3)]
    done = cli("check", save(tmp_path, regions))
    assert "feature 'unit', field 'vbr'" in done.err
    assert "regions.geojson, layer 'regions', feature 'bare', field 'diameter'" in done.err


def test_a_missing_study_comes_without_a_traceback(tmp_path):
    command = [
        sys.executable,
        "-m",
        "geovce",
        "run",
        str(tmp_path / "none.toml"),
        "-o",
        str(tmp_path),
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, "none.toml" in done.stderr, "Traceback" in done.stderr) == (
        2,
        True,
        False,
    )


def test_a_failed_run_leaves_the_earlier_results_whole(cli, tmp_path):
    assert cli("run", save(tmp_path, [UNIT]), "-o", tmp_path / "out").code == 0
    before = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    done = cli("run", save(tmp_path, [UNIT], '[grid]\ncell = "1 cm"'), "-o", tmp_path / "out")
    assert (done.code, "Use cell" in done.err) == (2, True)
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_samples_write_twins(cli, tmp_path):
    study = save(tmp_path, [UNIT | {"strength": "uniform(5, 7)"}], "[grid]\ncell = 20")
    assert cli("run", study, "-o", tmp_path / "out", "--seed", 3).code == 2
    assert (
        cli("run", study, "-o", tmp_path / "out", "--samples", 64, "--seed", 3, "--threads", 1).code
        == 0
    )
    peak = gpd.read_file(tmp_path / "out/results.gpkg", layer="sources").peak_pa_p95[0]
    assert peak == pytest.approx(101325 * 0.5 * 2**0.9, rel=0.03)
    with rasterio.open(tmp_path / "out/overpressure_p95.tif") as raster:
        assert raster.read(1).max() == pytest.approx(peak, rel=1e-3)
    assert json.loads((tmp_path / "out/summary.json").read_text())["headline"]["seed"] == 3


def test_every_real_footprint_in_helsinki_gets_its_loads(cli, tmp_path, shared):
    path = shared / "files/helsinki_osm.geojson"
    footprints = gpd.read_file(path).to_crs(32635)
    x, y = shapely.box(*footprints.total_bounds).centroid.coords[0]
    shapes = [shapely.box(x + dx, y, x + dx + 25, y + 15) for dx in (-150, 0, 30)]
    regions = gpd.GeoDataFrame(
        {"height": [6] * 3, "strength": [5, 7, 6]}, geometry=shapes, crs=32635
    )
    study = save(tmp_path, regions.to_crs(4326), layers=f"buildings = '{path}'")
    assert cli("run", study, "-o", tmp_path / "out").code == 0
    found = gpd.read_file(tmp_path / "out/results.gpkg", layer="buildings")
    assert len(found) == footprints.geometry.notna().sum() == 489
    assert (found[["overpressure_pa", "impulse_pa_s", "duration_s"]] > 0).all(axis=None)
    assert (found.reflected_pa >= found.overpressure_pa).all()
    centres = {}
    for name in ("sources", "source_parts"):
        centres |= dict(
            gpd.read_file(tmp_path / "out/results.gpkg", layer=name).set_index("id").geometry
        )
    governing = [
        centres[part or source] for source, part in zip(found.source, found.part, strict=True)
    ]
    nearest = shapely.distance(found.geometry.values, governing)
    np.testing.assert_allclose(found.distance_m, nearest, atol=0.02)


def test_it_runs_where_compiled_code_cannot_be_cached():
    """numba is told to use only its notebook cache, which no module on disk can."""
    code = "import numpy as np; from geovce.sources.geometry import distance_to as d; "
    code += "print(d(np.array([[0.0, 0, 9, 0]]), 0, 1, False, 3.0, 4.0), d.from_python._cache)"
    environment = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith("4.0")
    assert "NullCache" in done.stdout


def test_the_public_names():
    assert all(hasattr(geovce, name) for name in geovce.__all__)
    with pytest.raises(AttributeError, match=r"no 'buildings'.*sources"):
        _ = geovce.run(
            geovce.Study.from_layers(
                regions=layer([UNIT]), settings={"explosion": {"fuel": "propane"}}
            )
        ).buildings
