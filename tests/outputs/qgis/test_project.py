"""Results, opened and drawn by real QGIS."""

import shutil

import numpy as np
import pytest
import rasterio
from geopandas import GeoDataFrame
from rasterio.transform import Affine
from shapely import Point, box

import geovce
from geovce.outputs import manifest

HOSTILE = [
    "<script>alert(1)</script>",
    "`a` ${b} {{c}}",
    "[% 6 * 7 %]",
    "back\\slash\\",
    'it\'s "quoted"',
    "=1+1 & ]]>",
]


def hostile_plant(crs, folder, **output):
    """A region, a cloud and a building under each name, far enough apart for every label."""
    x, y = (500000, 5760000) if crs else (0, 0)

    def layer(shape, **fields):
        shapes = [shape(x, y + 60 * row) for row in range(len(HOSTILE))]
        return GeoDataFrame({"id": HOSTILE, **fields}, geometry=shapes, crs=crs)

    return geovce.Study.from_layers(
        regions=layer(lambda x, y: box(x, y, x + 20, y + 20), height=5, vbr=0.05, strength=6),
        clouds=layer(lambda x, y: Point(x + 10, y + 10).buffer(20), top=5, frequency=1e-4),
        buildings=layer(lambda x, y: box(x + 150, y, x + 170, y + 10), height=4, name=HOSTILE),
        settings={
            "title": " ".join(HOSTILE),
            "crs": crs or "local",
            "explosion": {"fuel": "propane"},
            "contours": {"impulse": [100], "duration": [0.05]},
            "output": output,
        },
        folder=folder,
    )


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("projects")


@pytest.fixture(scope="module")
def opened(qgis, home, demo):
    """Each folder is moved, and the plot plan deleted, before QGIS sees them."""
    grid = {"width": 8, "height": 8, "count": 3, "transform": Affine(100, 0, -200, 0, -100, 600)}
    with rasterio.open(home / "plan.png", "w", dtype="uint8", **grid) as plan:
        plan.write(np.full((3, 8, 8), 200, dtype="uint8"))
    studies = {
        "hostile": hostile_plant(
            "EPSG:32631", home, unit="psi", basemap="http://127.0.0.1/{z}/{x}/{y}.png?a=1&b=2"
        ),
        "local": hostile_plant(None, home, basemap="plan.png"),
    }
    for name, study in studies.items():
        geovce.run(study).write(home / "before" / name)
    shutil.copytree(demo / "results", home / "before" / "example")
    moved = (home / "before").rename(home / "moved é")
    (home / "plan.png").unlink()
    return qgis("open_results.py", *(moved / name for name in ("example", *studies)))


@pytest.fixture(params=["example", "hostile", "local"])
def layers(request, opened):
    return opened[request.param]["layers"]


def test_every_layer_opens_after_a_move(layers):
    assert len(layers) > 15
    assert [name for name, layer in layers.items() if not layer["valid"]] == []


def test_every_layer_draws_all_of_its_features(layers):
    assert [
        name for name, layer in layers.items() if layer.get("errors") or layer.get("label_fault")
    ] == []
    undrawn = [name for name, layer in layers.items() if layer.get("undrawn")]
    assert undrawn == ["geovce_ogr_scenario_contours_Polygon"]  # it shows one scenario at a time


def test_every_layer_of_the_example_shows_in_the_first_view(opened):
    layers = opened["example"]["layers"]
    assert [name for name, layer in layers.items() if layer.get("paints") is False] == []


def test_a_file_dragged_in_alone_has_the_same_style(layers):
    for name, layer in layers.items():
        if "look" in layer and "geometrytype" not in layer["source"]:
            assert layer["look_alone"] == layer["look"], name


def test_the_example_opens_on_one_picture_of_the_site(opened):
    example = opened["example"]
    ticked = [layer["title"] for layer in example["layers"].values() if layer["ticked"]]
    assert ticked == ["Points", "Buildings", "Regions", "Boundary", "Overpressure contours"]
    assert example["crs"] == "EPSG:32631"
    assert box(*example["view"]).contains(box(597270, 5405835, 597740, 5406165))  # the fence
    assert {"Control room", "School", "50 mbar"} <= set(example["labels"])
    assert {"Overpressure", "Individual risk", "Land use"} <= set(example["themes"])
    assert "geovce_ogr_risk_contours_Polygon" in example["themes"]["Individual risk"]


def test_each_main_theme_has_an_a3_plan(opened):
    sheets = opened["example"]["sheets"]
    themes = "Overpressure", "Radiation", "Individual risk", "Land use", "Building siting"
    assert set(sheets) == {f"A3 plan: {theme}" for theme in themes}
    for name, sheet in sheets.items():
        assert (sheet["page"], sheet["linked"], sheet["arrow"]) == ([420, 297], True, 4)
        assert sheet["colours"] > 3 and "Buildings" in sheet["legend"]
        assert sheet["texts"]["title"] == "Example gas plant"
        assert sheet["texts"]["scale"] == f"Scale 1:{sheet['scale']:.0f} at A3"
        assert round(sheet["scale"]) % 250 == 0
        assert bool(sheet["muted"]) == name.endswith("Land use")


@pytest.mark.parametrize("study", ["hostile", "local"])
def test_a_plan_keeps_its_title_as_text_and_its_scale_on_any_grid(opened, study):
    sheet = opened[study]["sheets"]["A3 plan: Overpressure"]
    assert sheet["texts"]["title"].replace("\N{WORD JOINER}", "") == " ".join(HOSTILE)
    assert round(sheet["scale"]) % 250 == 0 and sheet["colours"] > 3


def test_rasters_are_classed_and_know_their_peak(opened, home):
    layer = opened["example"]["layers"]["geovce_gdal_overpressure_"]
    assert layer["look"][1][:3] == ["under 20 mbar", "20 to 50 mbar", "50 to 140 mbar"]
    with rasterio.open(home / "moved é" / "example" / "overpressure.tif") as raster:
        assert layer["highest"] == pytest.approx(raster.read(1).max())


def test_names_stay_text(opened):
    hostile = opened["hostile"]
    assert hostile["title"] == " ".join(HOSTILE)
    assert set(HOSTILE) <= set(hostile["labels"])
    picker = hostile["layers"]["geovce_ogr_scenario_contours_Polygon"]
    assert set(HOSTILE) <= {text.replace("\N{WORD JOINER}", "") for text in picker["legend"]}
    assert picker["undrawn"] == picker["count"] * 5 / 6


def test_the_legend_reads_in_the_chosen_unit(opened):
    assert opened["hostile"]["layers"]["geovce_ogr_contours_Polygon"]["legend"][0] == "0.29 psi"


def test_basemaps(opened):
    tiles = opened["hostile"]["layers"]["geovce_wms_basemap_"]
    assert tiles["ticked"] and "a%3D1%26b%3D2" in tiles["source"]
    plan = opened["local"]["layers"]["geovce_gdal_basemap_"]
    assert plan["ticked"] and plan["paints"]
    assert opened["local"]["crs"] == ""


def test_labels_have_the_normal_weight_of_any_qt(opened, home):
    """50 is normal in Qt 5, but hairline in Qt 6, so the file must not say it."""
    weights = {layer.get("label_weight") for layer in opened["example"]["layers"].values()}
    assert weights in ({None, 50}, {None, 400})
    assert b'fontWeight="50"' not in (home / "moved é/example/results.gpkg").read_bytes()


def test_opening_the_results_is_no_edit(opened, home):
    folder = home / "moved é" / "example"
    recorded = manifest.read(folder)
    assert recorded and not any(manifest.is_edited(folder / n, recorded[n]) for n in recorded)
