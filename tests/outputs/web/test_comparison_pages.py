"""The map and the short report of a comparison."""

import re
from dataclasses import replace

import pytest

import geovce
from geovce.outputs.comparison_words import true_north
from tests import plants
from tests.outputs.web import studies
from tests.outputs.web.conftest import Visit
from tests.outputs.web.layouts import on_map
from tests.plants import box

NAME = studies.HOSTILE[1]


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    """In B the cabin has moved away, a hut is new, the office is gone, and a region is stronger."""
    folder, layers = tmp_path_factory.mktemp("compared"), studies.plant()
    grid = {"cell": 20, "bounds": plants.bounds(-400, -400, 400, 400)}
    settings = {"grid": grid, "zones": {"criteria": "france"}}
    runs = [plants.run(settings, **layers)]
    layers["regions"][2] = layers["regions"][2] | {"strength": 10, "height": 12}
    layers["buildings"] = [
        box(265, 100, 280, 115, id="B1", name="Cabin", height=3, occupants=4),
        box(-60, 0, -50, 10, id="B3", name=NAME, height=3, occupants=1),
    ]
    runs.append(plants.run(settings, **layers))
    for run, name in zip(runs, ("before", "after"), strict=True):
        run.write(folder / name)
    geovce.compare(folder / "before", folder / "after", folder / "change")
    return folder / "change", *runs


def test_the_map_shows_a_and_b_and_the_change(browser, compared):
    folder, a, b = compared
    with browser.new_context(offline=True) as context:
        opened = Visit(context, folder / "map.html", a.study.crs)
        page = opened.page
        page.wait_for_selector("body.ready", state="attached")
        assert "Verdict is better" in page.inner_text("#layers")
        here = opened.click(*on_map(10, 130))["here"]
        said = [float(words.split()[0].replace(",", "")) for words in list(here.values())[1:4]]
        before, after = (plants.at(run, "overpressure", 10, 130) / 100 for run in (a, b))
        assert after > before and said == pytest.approx([before, after, after - before], rel=0.01)
        cabin = opened.click(*on_map(272, 107))["buildings"]
        assert (cabin["Verdict in A"], cabin["Verdict in B"]) == ("fails", "passes")
        page.check("#side-a")
        assert page.inner_text("#legend-title") == "Overpressure in A"
        assert "buildings" not in opened.click(*on_map(272, 107))
        assert "buildings" not in opened.click(*on_map(-55, 5))
        assert opened.click(*on_map(72, 7))["buildings"]["heading"] == "Building: Cabin"
        page.check("#side-b")
        page.select_option("#theme", "zones")
        assert page.inner_text("#legend-title") == "Zones in B"
        assert "buildings" not in opened.click(*on_map(280, -10))
        assert opened.click(*on_map(-55, 5))["buildings"]["heading"] == f"Building: {NAME}"
        page.fill("#find", "Office")
        page.press("#find", "Enter")
        assert (
            page.is_checked("#side-change") and opened.popup()["buildings"]["Status"] == "removed"
        )
        assert not opened.errors and not opened.fetched and page.evaluate("window.hacked") is None


def test_the_report_says_what_was_changed_and_what_that_does(compared):
    page = (compared[0] / "report.html").read_text(encoding="utf-8")
    text = re.sub(r"<[^>]*>", " ", page)
    assert "A is before, and B is after." in text
    assert "Moved or reshaped: 1 building (Cabin)." in text
    assert "Removed: 1 building (Office)." in text
    assert "The verdict is better for Cabin." in text
    assert "fails → passes" in text and "moved 224 m" in text  # 200 m east and 100 m north
    assert "the overpressure rises by up to" in text
    assert NAME not in page and "&lt;img src=x" in page


def test_a_run_against_itself_on_a_local_grid_says_that_nothing_changed(tmp_path):
    studies.one_region(None, 0, 0, {"grid": {"cell": 40}}).write(tmp_path / "a")
    geovce.compare(tmp_path / "a", tmp_path / "a", tmp_path / "change")
    text = (tmp_path / "change" / "report.html").read_text(encoding="utf-8")
    assert "has moved, come or gone" in text and "is the same everywhere" in text
    assert studies.content_of((tmp_path / "change" / "map.html").read_text(encoding="utf-8"))[
        "flat"
    ]


def test_the_report_names_what_was_altered_turned_or_put_where_it_may_not_stand(tmp_path):
    hut = box(100, 0, 110, 10, id="hut", height=3, type="trailer")
    site = {"boundary": [box(-50, -50, 200, 200)], "no_build": [box(0, 100, 50, 150)]}
    layouts = {
        "a": (7, [hut, box(100, 50, 140, 54, id="long"), box(150, 0, 160, 10, id="shed")]),
        "b": (
            8,
            [
                hut | {"type": "steel-frame", "height": 4},
                box(118, 32, 122, 72, id="long"),
                box(195, 0, 205, 10, id="shed"),
                box(10, 110, 20, 120, id="new"),
            ],
        ),
    }
    for name, (strength, buildings) in layouts.items():
        layers = site | {"regions": [studies.REGION | {"strength": strength}]}
        run = plants.run({"grid": {"cell": 50}}, **layers, buildings=buildings)
        run.write(tmp_path / name, skip=("report", "map", "project", "workbook"))
    change = geovce.compare(tmp_path / "a", tmp_path / "b", tmp_path / "change")
    text = (tmp_path / "change" / "report.html").read_text(encoding="utf-8")
    assert "hut (type trailer → steel-frame, height 3 → 4 m)." in text
    assert "R1 (strength 7 → 8)." in text
    assert "Not within the boundary in B: shed." in text
    assert "nothing may be built in B: new." in text
    assert ">turned or reshaped<" in text and ">moved 45 m<" in text
    # At 60 degrees north and 3 east of the zone's meridian, it is 3 sin(60) to the west.
    change.grid = replace(change.grid, west=667_000, north=6_655_500)
    assert true_north(change) == pytest.approx(-2.6, abs=0.02)
