"""map.html in real Chromium, with the network off."""

import io
from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from PIL import Image

from geovce.outputs.palette import Palette
from geovce.outputs.webmap import grids
from tests.outputs.web import studies
from tests.plants import CRS, ORIGIN

PAPER = np.array([0xF7, 0xF7, 0xF4])
SHADE = 0.6


def figure(words):
    return float(words.split()[0].replace(",", ""))


def colour_at(shown, x, y):
    left, top = shown.centre_on(x, y)
    shown.page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")
    patch = shown.page.screenshot(clip={"x": left, "y": top, "width": 1, "height": 1})
    return np.array(Image.open(io.BytesIO(patch)).convert("RGB"))[0, 0].astype(int)


def on_paper(colour):
    return SHADE * np.array(list(bytes.fromhex(colour[1:]))) + (1 - SHADE) * PAPER


def legend(shown):
    return shown.page.locator("#legend li").all_text_contents()


def test_it_draws_every_theme_with_no_error_and_no_request(visit, results):
    shown = visit(results)
    assert shown.page.locator(".leaflet-control-scale").is_visible()
    assert legend(shown) == [f"{level} mbar or more" for level in (200, 140, 50, 20)]
    themes = shown.page.locator("#theme option").evaluate_all("all => all.map(o => o.value)")
    assert {"contours", "risk_contours", "zones", "offsite", *results.rasters} <= set(themes)
    for theme in themes:
        shown.page.select_option("#theme", theme)
        assert bool(legend(shown)) == bool(theme)
    for switch in shown.page.locator("#layers input").all():
        switch.check()
    assert "criteria are not confirmed" in shown.page.text_content("#notes")
    assert (shown.errors, shown.fetched) == ([], [])


def test_contours_and_grids_have_the_legends_colours(visit, results):
    shown, place = visit(results), ORIGIN + np.array([-100, -60])
    grid = results.grid
    row, column = int((grid.north - place[1]) / grid.cell), int((place[0] - grid.west) / grid.cell)
    value = results.rasters["overpressure"][row, column]
    colour = Palette.of(results.study.settings).colour("overpressure", value)
    for theme in ("contours", "overpressure"):
        shown.page.select_option("#theme", theme)
        assert colour_at(shown, *place) == pytest.approx(on_paper(colour), abs=3)
    shown.page.select_option("#theme", "")
    assert colour_at(shown, *place) == pytest.approx(PAPER, abs=1)


def test_a_click_matches_the_rasters(visit, results):
    shown, grid, rng = visit(results), results.grid, np.random.default_rng(1)
    risky = rng.permutation(np.flatnonzero(results.rasters["risk"]))[:4]
    for cell in [*risky, 0, grid.size - 1]:
        here = shown.click(*map(float, grid.centres(cell)))["here"]
        pressure, risk = (results.rasters[name].flat[cell] for name in ("overpressure", "risk"))
        assert 100 * figure(here["Overpressure"]) == pytest.approx(pressure, rel=0.02)
        assert figure(here["Individual risk"]) == pytest.approx(risk, rel=0.02, abs=0)
    assert "Overpressure" not in shown.click(grid.west - 20, grid.north)["here"]
    assert "outside the grid" in shown.page.text_content(".leaflet-popup")


@pytest.mark.parametrize(
    ("crs", "x", "y"),
    [
        (None, -500, 12_000),
        ("EPSG:27700", 120_000, 900_000),  # grid north is 4 degrees from true north
        ("EPSG:32660", 667_290, 6_655_200),  # across the 180th meridian
    ],
)
def test_a_click_finds_the_right_cell_on_any_grid(visit, monkeypatch, crs, x, y):
    """The cells are noise, packed as coarsely as a large grid's, so a neighbour cannot pass."""
    monkeypatch.setattr(grids, "_FINE_CELLS", 0)
    bounds = [x - 9000, y - 6000, x + 9000, y + 6000]
    run = studies.one_region(crs, x, y, {"grid": {"cell": 200, "bounds": bounds}})
    grid, rng = run.grid, np.random.default_rng(2)
    noise = (10 ** rng.uniform(2, 6, grid.shape)).astype(np.float32)
    shown = visit(replace(run, rasters={"overpressure": noise}))
    for cell, corner in ((0, 1), (grid.width - 1, -1), (grid.size - 1, 1), (grid.size // 3, -1)):
        place = np.add(grid.centres(cell), corner * (grid.cell / 2 - 2))
        here = shown.click(*place)["here"]
        assert 100 * figure(here["Overpressure"]) == pytest.approx(noise.flat[cell], rel=0.02)
    assert shown.errors == []


def test_the_scale_bar_is_true_on_a_local_grid(visit):
    shown = visit(studies.one_region(None, 0, 0))
    shown.centre_on(0, 0)  # at two pixels to the metre
    bar = shown.page.locator(".leaflet-control-scale-line").first
    assert bar.bounding_box()["width"] == pytest.approx(2 * figure(bar.text_content()), abs=1)


def test_popups_give_loads_and_derivations_in_the_chosen_unit(visit, results):
    shown, cabin = visit(results), results.buildings.set_index("id").loc["B1"]
    said = shown.click(*cabin.geometry.centroid.coords[0])["buildings"]
    assert (said["heading"], said["Meets the criterion"]) == ("Building: Cabin", "no")
    for unit, pascals in (("mbar", 100), ("kPa", 1000), ("psi", 6894.76)):
        shown.page.check(f"input[value={unit}]")
        words = shown.popup()["buildings"]["Reflected pressure"]
        assert words.endswith(unit)
        assert figure(words) * pascals == pytest.approx(cabin.reflected_pa, rel=0.006)
    assert legend(shown)[0] == "2.9 psi or more"
    source = results.sources.query("regions == 'R3'").iloc[0]
    shown.click(source.geometry.x, source.geometry.y)
    assert source.basis in shown.page.inner_text(".leaflet-popup")
    assert "Efficiency" not in shown.page.inner_text(".leaflet-popup")
    shown.page.locator(".sources[open] .more summary").click()
    assert "Efficiency" in shown.page.inner_text(".leaflet-popup")


def test_a_popup_is_in_view_at_once_and_stays_where_it_was_scrolled_to(visit, results):
    shown = visit(results, viewport={"width": 900, "height": 420})
    shown.click(*results.buildings.set_index("id").geometry["B1"].centroid.coords[0])
    assert shown.page.locator(".leaflet-popup").bounding_box()["y"] == pytest.approx(50, abs=1)
    more = shown.page.locator(".buildings .more summary")
    more.scroll_into_view_if_needed()
    place = more.bounding_box()
    more.click()
    shown.page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")
    assert more.bounding_box()["y"] == pytest.approx(place["y"], abs=1)


def test_switches_the_picker_and_the_search_work(visit, results):
    shown, office = visit(results), ORIGIN + np.array([280, -10])
    assert "buildings" in shown.click(*office)
    shown.page.uncheck("#layer-buildings")
    assert "buildings" not in shown.click(*office)
    shown.page.select_option("#scenario", "small")
    assert shown.page.text_content("#legend-title") == "Overpressure from small"
    own = results.scenario_contours.query("scenario == 'small'").union_all()
    beyond = results.contours.union_all().difference(own.buffer(30)).representative_point()
    assert colour_at(shown, beyond.x, beyond.y) == pytest.approx(PAPER, abs=1)
    assert "clouds" in shown.click(*(ORIGIN + np.array([-3, 87])))
    assert "clouds" not in shown.click(*(ORIGIN + np.array([-8, -8])))
    shown.page.select_option("#scenario", index=0)
    assert not shown.page.is_checked("#layer-clouds")
    assert np.abs(colour_at(shown, beyond.x, beyond.y) - PAPER).max() > 20
    shown.page.fill("#find", "offi")
    shown.page.keyboard.press("Enter")
    assert shown.popup()["buildings"]["heading"] == "Building: Office"
    assert shown.errors == []


def test_names_stay_text(visit, hostile):
    shown = visit(hostile)
    assert shown.page.title() == shown.page.text_content("h1") == hostile.study.settings.title
    assert set(studies.HOSTILE) < set(shown.page.locator("#scenario option").all_text_contents())
    for row in hostile.buildings.itertuples():
        shown.page.select_option("#scenario", label=row.name)
        assert shown.page.text_content("#legend-title") == f"Overpressure from {row.name}"
        said = shown.click(*row.geometry.centroid.coords[0])["buildings"]
        assert (said["heading"], said["Governing scenario"]) == (
            f"Building: {row.id}",
            row.scenario,
        )
    assert shown.page.evaluate("window.hacked") is None
    assert (shown.errors, shown.fetched) == ([], [])


@pytest.mark.parametrize("crs", [CRS, None])
def test_a_plot_plan_lies_where_it_belongs(visit, tmp_path, crs):
    x, y = 690_000, 5_760_000  # 2 degrees between the grid's north and the web map's
    placed = Affine(10, 0, x - 400, 0, -10, y + 400)
    studies.write_geotiff(tmp_path / "plan.tif", studies.quartered(), placed, crs)
    shown = visit(studies.one_region(crs, x, y, {"output": {"basemap": "plan.tif"}}, tmp_path))
    shown.page.select_option("#theme", "")
    assert colour_at(shown, x - 12, y + 380).argmax() == 0
    assert colour_at(shown, x + 12, y + 380).argmax() == 2
    shown.page.uncheck("#layer-basemap")
    assert colour_at(shown, x - 12, y + 380) == pytest.approx(PAPER, abs=1)
    assert (shown.errors, shown.fetched) == ([], [])


def test_tiles_are_asked_of_the_given_server_and_the_map_works_without_them(visit, server):
    address, asked = server
    settings = {"output": {"basemap": address + "/{z}/{x}/{y}.png?key={{7*191}}"}}
    shown = visit(studies.one_region(CRS, *ORIGIN, settings), offline=False)
    shown.page.get_by_text("could not be fetched").wait_for(state="attached")
    assert asked and all(path.endswith(".png?key=%7B%7B7*191%7D%7D") for path in asked)
    assert "Overpressure" in shown.click(*(ORIGIN + 80))["here"]


@pytest.mark.parametrize("status", [200, 403])
def test_a_picture_of_a_refusal_is_not_drawn_as_tiles(visit, status):
    """OpenStreetMap is mocked: the browser is offline, and the test answers for the server."""
    Image.new("RGB", (256, 256), "red").save(picture := io.BytesIO(), "PNG")
    answer = {"body": picture.getvalue(), "headers": {"Access-Control-Allow-Origin": "*"}}
    shown = visit(studies.one_region(CRS, *ORIGIN, {"output": {"basemap": "osm"}}))
    shown.page.route("https://*/**", lambda route: route.fulfill(status=status, **answer))
    shown.page.reload()
    tiles = shown.page.locator("img.leaflet-tile-loaded")
    note = shown.page.get_by_text("opened from disk")
    (tiles.first if status == 200 else note).wait_for(state="attached")
    assert (bool(tiles.count()), bool(note.count())) == (status == 200, status == 403)
