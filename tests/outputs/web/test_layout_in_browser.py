"""Changing the layout on the map, in real Chromium with the network off."""

import json

import geopandas as gpd
import numpy as np
import pytest
import shapely
from shapely import affinity

import geovce
from tests import plants
from tests.outputs.web import layouts, studies
from tests.outputs.web.layouts import (
    download,
    drag,
    figure,
    middle_of,
    on_map,
    pixel_of,
    start_editing,
)
from tests.plants import ORIGIN, box

CABIN = box(50, -15, 66, -5, id="B1", name="Cabin", height=3, occupants=4, owner="Ops")
OFFICE = box(260, -30, 300, 10, id="B2", name="Office", height=6, occupants=30, owner="HR")
STUDY = """
[layers]
regions = "regions.gpkg"
releases = "releases.gpkg"
weather = "weather.csv"
{buildings}
[explosion]
fuel = "propane"
[dispersion]
direction_step = 30
views = 3
[grid]
cell = 20
bounds = {bounds}
"""


@pytest.fixture(scope="module")
def screen():
    """By consequence: quick to run, and quick to shade."""
    layers = {"regions": [studies.REGION], "buildings": [CABIN, OFFICE]}
    layers |= {"boundary": [box(-200, -200, 320, 200)], "no_build": [box(100, 60, 140, 100)]}
    return plants.run({"grid": {"cell": 20}}, **layers)


def shapes_in(path):
    return gpd.read_file(path).set_index("id").geometry.translate(*-ORIGIN)


def test_drag_read_download_rerun_and_compare(visit, tmp_path):
    for name in ("regions", "releases"):
        plants.layer(layouts.PLANT[name]).to_file(tmp_path / f"{name}.gpkg")
    plants.layer(layouts.PLANT["weather"]).to_csv(tmp_path / "weather.csv", index=False)
    plants.layer([CABIN, OFFICE]).to_file(tmp_path / "buildings.gpkg")

    def run(entry, folder):
        text = STUDY.format(buildings=entry, bounds=plants.bounds(-400, -400, 400, 400))
        (tmp_path / "study.toml").write_text(text)
        (results := geovce.run(tmp_path / "study.toml")).write(tmp_path / folder)
        return results

    opened = start_editing(visit(run('buildings = "buildings.gpkg"', "a")))
    page = opened.page
    drag(page, *(pixel_of(opened, *on_map(*at)) for at in ((58, -10), (110, -40))))
    read = {name: figure(page, name) for name in ("overpressure", "radiation", "risk")}
    verdict = page.inner_text("#estimate-verdict")
    assert "estimate" in page.inner_text("#verdict-tag")
    assert "Cabin: moved" in page.inner_text("#changes") and " m SE" in page.inner_text("#changes")
    download(page, tmp_path)

    cabin = run(page.inner_text("#entry"), "b").buildings.set_index("id").loc["B1"]
    assert read["overpressure"] * 100 == pytest.approx(cabin["overpressure_pa"], rel=0.1)
    assert read["radiation"] * 1000 == pytest.approx(cabin["radiation_w_m2"], rel=0.1)
    assert read["risk"] == pytest.approx(cabin["risk_per_year"], rel=0.1)
    assert verdict == cabin["verdict"]
    change = geovce.compare(tmp_path / "a", tmp_path / "b").layers["buildings"].set_index("id")
    assert change["status"].to_dict() == {"B1": "moved", "B2": "in place"}
    assert change["moved_m"]["B1"] == pytest.approx(np.hypot(52, 30), abs=2)
    assert change["verdict_change"].to_dict() == {"B1": "better", "B2": "same"}
    assert not opened.errors and not opened.fetched


def test_the_figures_follow_before_the_button_is_let_go_and_escape_takes_it_back(visit, screen):
    opened = start_editing(visit(screen))
    page, view = opened.page, "() => map_results.getCenter()"
    centre = page.evaluate(view)
    page.mouse.move(*pixel_of(opened, *on_map(58, -10)))
    page.mouse.down()
    near = figure(page, "overpressure")
    page.mouse.move(*pixel_of(opened, *on_map(280, 120)))
    page.wait_for_selector("#estimate-verdict:text-is('passes')")
    assert figure(page, "overpressure") < near / 3
    page.keyboard.press("Escape")
    page.mouse.up()
    assert figure(page, "overpressure") == near and page.is_visible("#no-changes")
    assert page.evaluate(view) == centre and not page.is_visible(".leaflet-popup")


def test_the_keyboard_alone_moves_turns_undoes_and_redoes(visit, screen, tmp_path):
    page = visit(screen).page
    page.focus("#edit")
    page.keyboard.press("Enter")
    page.wait_for_selector("#editor")
    for key in ("Tab", "ArrowDown", "Tab", "Tab", "Tab"):  # the first building, and past its fields
        page.keyboard.press(key)
    for key in ("Shift+ArrowRight", "Shift+ArrowRight", "ArrowUp", "]", "}", "Delete", "Control+z"):
        page.keyboard.press(key)
    assert "Cabin: moved 20 m E, turned 20° clockwise" in page.inner_text("#changes")
    shapes = shapes_in(download(page, tmp_path))
    wanted = affinity.rotate(affinity.translate(CABIN["geometry"], 20, 1), -20)
    assert shapely.hausdorff_distance(shapes["B1"], wanted) < 1e-4
    assert shapes["B2"].equals(OFFICE["geometry"])
    page.keyboard.press("Control+z")
    assert "turned" not in page.inner_text("#changes")
    page.keyboard.press("Control+z")
    assert page.is_visible("#no-changes") and page.is_disabled("#download")
    page.keyboard.press("Control+y")
    assert "moved 20 m E" in page.inner_text("#changes")


def test_a_finger_moves_and_turns_it_on_a_phone(visit, screen, tmp_path):
    phone = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
    opened = start_editing(visit(screen, **phone))
    page, device = opened.page, opened.page.context.new_cdp_session(opened.page)

    def swipe(start, end):
        steps = zip(("Start", "Move", "Move"), np.linspace(start, end, 3).tolist(), strict=True)
        for kind, (x, y) in steps:
            touch = {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y}]}
            device.send("Input.dispatchTouchEvent", touch)
        device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(*(pixel_of(opened, *on_map(*at)) for at in ((280, -10), (180, 100))))
    page.wait_for_selector("#changes li")
    x, y = middle_of(page, "#move-handle")
    swipe(middle_of(page, "#turn-handle"), (x + 60, y))
    page.wait_for_selector("#changes :text('turned')")
    office = shapes_in(download(page, tmp_path))["B2"]
    assert office.centroid.distance(shapely.Point(180, 100)) < 5
    assert int(page.inner_text("#changes").split("turned ")[1].split("°")[0]) in range(87, 94)


def test_a_new_building_of_any_type_is_judged_listed_and_written(visit, screen, tmp_path):
    opened = start_editing(visit(screen))
    page = opened.page
    opened.centre_on(*on_map(120, 80))
    page.click("text=Add a building")
    page.select_option("#new-type", "trailer")
    page.fill("#new-length", "12")
    page.click("#add")
    assert page.inner_text("#estimate-verdict") == "fails"
    assert "nothing may be built" in page.inner_text("#estimate-cautions")
    page.select_option("#building-type", "reinforced-concrete")
    assert page.inner_text("#estimate-verdict") == "passes"
    layers = {"regions": [studies.REGION], "buildings": download(page, tmp_path)}
    new = plants.run({"grid": {"cell": 50}}, **layers).buildings.set_index("id").loc["new-1"]
    assert (new["type"], new["verdict"], new.geometry.area) == (
        "reinforced-concrete",
        "passes",
        120,
    )
    assert figure(page, "overpressure") * 100 == pytest.approx(new["overpressure_pa"], rel=0.02)
    page.click("#undo", click_count=2)
    assert page.is_visible("#no-changes") and not page.is_visible("#chosen")


def test_it_says_what_a_building_overlaps_and_gives_no_figure_far_away(visit, screen):
    opened = start_editing(visit(screen))
    page = opened.page
    drag(page, *(pixel_of(opened, *on_map(*at)) for at in ((280, -10), (40, 0))))
    assert "It overlaps R1, Cabin." in page.inner_text("#estimate-cautions")
    drag(page, middle_of(page, "#move-handle"), pixel_of(opened, *on_map(310, 0)))
    assert "not within the boundary" in page.inner_text("#estimate-cautions")
    assert "not within the boundary" in page.inner_text("#changes")
    (name,) = page.locator(".tag:has-text('Office') span").all()
    box_of_name, (x, y) = name.bounding_box(), middle_of(page, "#move-handle")
    assert box_of_name["x"] < x < box_of_name["x"] + box_of_name["width"] and box_of_name["y"] > y
    (far,) = layouts.estimates(opened, [box(9e4, 0, 9.1e4, 9, type="trailer", height=3)])
    assert far["verdict"] == "not assessed" and far["loads"] is None


def test_ground_is_shaded_green_only_where_a_rerun_passes(visit, screen):
    opened = start_editing(visit(screen, viewport={"width": 800, "height": 500}))
    page = opened.page
    page.select_option("#building", "B1")
    page.wait_for_selector("#ground-key[aria-busy=false]")
    centres = np.random.default_rng(2).uniform(-190, 190, (60, 2))
    centres[:2] = (120, 80), (-100, 207)  # on no-build ground, and beyond the boundary
    pixels = [pixel_of(opened, *on_map(*at)) for at in centres]
    colours = page.evaluate(
        """(pixels) => {
            const pen = document.getElementById("ground").getContext("2d");
            return pixels.map(([x, y]) => [...pen.getImageData(x - 300, y, 1, 1).data]);
        }""",
        pixels,
    )
    green = np.array([colour == [0, 158, 115, 255] for colour in colours])
    rows = [box(x - 8, y - 5, x + 8, y + 5, height=3) for x, y in centres]
    rerun = plants.run({"grid": {"cell": 50}}, regions=[studies.REGION], buildings=rows).buildings
    assert green.any() and (rerun["verdict"][green] == "passes").all()
    barred = shapely.intersects_xy(shapely.box(98, 58, 142, 102), *centres.T) | (
        centres[:, 1] > 200
    )
    assert green[(rerun["utilisation"] < 0.8) & ~barred].all() and not green[:2].any()
    assert (rerun["verdict"] == "fails").any() and rerun["verdict"][1] == "passes"


@pytest.mark.parametrize(
    "crs", ["local", "EPSG:2263", "+proj=tmerc +lon_0=5 +lat_0=52 +ellps=GRS80"]
)
def test_the_download_keeps_every_column_and_reads_with_no_options(visit, tmp_path, crs):
    """On a plant grid; in feet, which the study turns to metres; and in a CRS that has no code."""
    x, y, metre = (1e6, 2e5, 1 / 0.3048) if crs == "EPSG:2263" else (0, 0, 1)
    place = {"crs": None if crs == "local" else crs}

    def layer(columns, *shapes):
        moved = [affinity.affine_transform(own, [metre, 0, 0, metre, x, y]) for own in shapes]
        return gpd.GeoDataFrame(columns, geometry=moved, **place)

    regions = layer({"height": ["8 m"], "vbr": 0.05, "strength": 7}, shapely.box(0, 0, 30, 20))
    yard = shapely.box(80, 0, 120, 40).difference(shapely.box(90, 10, 100, 20))
    columns = {"Tag": list(studies.HOSTILE[:2]), "Eaves (ft)": [10, 20], "height": ["n/a", "?"]}
    columns |= {"occupants": ["uniform(2, 6)", "3"], "asset": [2**60, 7], "movable": [True, None]}
    buildings = layer(columns, yard, shapely.box(200, 0, 210, 9))
    options = {"fields": {"id": "Tag", "height": "Eaves (ft)"}, "ignore": ["height"]}
    settings = {"explosion": {"fuel": "propane"}} | ({"crs": crs} if crs == "local" else {})
    first = geovce.Study.from_layers(
        regions=regions, buildings=buildings, settings=settings | {"layers": {"buildings": options}}
    )
    opened = start_editing(visit(geovce.run(first)))
    opened.page.select_option("#building", studies.HOSTILE[0])
    opened.page.focus("#move-handle")
    opened.page.keyboard.press("Shift+ArrowUp")
    path = download(opened.page, tmp_path)
    assert not opened.errors and opened.page.evaluate("window.hacked") is None

    second = geovce.Study.from_layers(regions=regions, buildings=path, settings=settings)
    before, after = (own.layer("buildings") for own in (first, second))
    assert second.crs == first.crs
    assert after.drop(columns="geometry").equals(before.drop(columns="geometry"))
    wanted = [affinity.translate(before.geometry[0], 0, 10), before.geometry[1]]
    assert shapely.hausdorff_distance(after.geometry.to_numpy(), wanted).max() < 1e-4
    assert [one.distribution for one in second.uncertain] == [first.uncertain[0].distribution]
    kept = json.loads(path.read_text())["features"][0]["properties"]
    assert (kept["asset"], kept["original height"]) == (str(2**60), "n/a")
