"""A building that turns a gas jet, or sets one free, changes the blast on those that stay."""

import pytest

from tests import plants
from tests.outputs.web import layouts
from tests.plants import box, point

JET = point(0, 0, id="jet", kind="jet", fuel="ethylene", rate=25, pressure=4e6, height=3)
JET |= {"azimuth": 90, "frequency": 1e-3}
STAY = [
    box(50, 150, 60, 156, id="trailer", height=3, type="trailer"),
    box(20, -36, 30, -30, id="office", height=3, type="unreinforced-masonry"),
    box(20, 900, 30, 906, id="far", height=3, type="trailer"),
]
WALL = box(12, -15, 15, 15, id="wall", height=12, occupied=False)
UNIT = {"height": 8, "vbr": 0.05, "strength": 7, "pref": 1e5}
BEHIND, BESIDE = box(60, -10, 90, 10, **UNIT), box(-5, 5, 12, 25, **UNIT)


def run(model, region, *buildings):
    explosion = {"model": model} | ({"tnt_yield": 0.03} if model == "tnt" else {})
    settings = layouts.SETTINGS | plants.CLOUDS_ONLY | {"explosion": explosion}
    return plants.run(settings, regions=[region], releases=[JET], buildings=[*STAY, *buildings])


def check(page, rerun):
    """The spans of the buildings that stay hold the rerun's figures."""
    rerun = rerun.buildings.set_index("id")
    fields = {"overpressure": "overpressure_pa", "designLoad": "design_load_pa"}
    for row in STAY:
        loads = page.evaluate("(id) => map_results.estimateOf(id)", row["id"])
        true = rerun.loc[row["id"]]
        for name, field in (fields | {"risk": "risk_per_year"}).items():
            assert loads[name]["low"] <= true[field] <= loads[name]["high"], (row["id"], name)
        page.select_option("#building", row["id"])
        assert page.inner_text("#estimate-verdict") in (true["verdict"], "too close to call")
    assert page.inner_text("#estimate-verdict") == "passes"
    assert "jet from jet" in page.inner_text("#changes-caution")


def trailer(results):
    return results.buildings.set_index("id").loc["trailer"]


@pytest.mark.parametrize("model", ["multi-energy", "cam"])
def test_a_jet_that_is_set_free_may_explode_in_the_unit_behind(visit, model):
    before, after = run(model, BEHIND, WALL), run(model, BEHIND)
    assert trailer(after)["overpressure_pa"] > 1.1 * trailer(before)["overpressure_pa"]
    opened = layouts.start_editing(visit(before))
    page = opened.page
    page.select_option("#building", "wall")
    page.select_option("#building-type", "trailer")
    assert not page.inner_text("#changes-caution")
    page.click("#remove")
    check(page, after)
    opened.centre_on(*layouts.on_map(40, 0))
    page.click("text=Add a building")
    page.click("#add")
    assert "New building 1: added" in page.inner_text("#changes") and not opened.errors


def test_a_charge_of_tnt_goes_with_the_gas_though_no_unit_is_near(visit):
    far = box(-400, 0, -380, 20, **UNIT)
    before, after = run("tnt", far, WALL), run("tnt", far)
    old, new = (own.buildings.set_index("id")["overpressure_pa"] for own in (before, after))
    assert abs(new["office"] / old["office"] - 1) > 0.1
    page = layouts.start_editing(visit(before)).page
    page.select_option("#building", "wall")
    page.click("#remove")
    check(page, after)


@pytest.mark.parametrize(
    ("region", "verdicts"), [(BESIDE, ("passes", "fails")), (BEHIND, ("fails", "passes"))]
)
def test_a_building_that_is_moved_into_a_jet_turns_it(visit, region, verdicts):
    aside = WALL | box(12, -115, 15, -85)
    before, after = run("multi-energy", region, aside), run("multi-energy", region, WALL)
    assert (trailer(before)["verdict"], trailer(after)["verdict"]) == verdicts
    page = layouts.start_editing(visit(before)).page
    page.select_option("#building", "wall")
    page.focus("#move-handle")
    page.keyboard.press("Shift+ArrowUp")
    assert not page.inner_text("#changes-caution")
    for _ in range(9):
        page.keyboard.press("Shift+ArrowUp")
    check(page, after)
