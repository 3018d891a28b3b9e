"""Warnings are said once, the decisive ones first; and two quiet low answers are warned of."""

import json

import pytest

from geovce import Problem
from geovce.analysis.warning_list import arrange
from tests import plants
from tests.plants import box, point


def about(feature, text, **more):
    return Problem(text, "Mend it.", layer="releases", feature=feature, **more)


def test_one_sentence_about_many_features_is_one_warning_that_loses_none():
    given = [about(f"L{k}", "It is odd.") for k in range(11)]
    (warning,) = arrange(given + given)
    assert warning.feature == "L0, L1, L2, L3, L4, L5, L6, L7 and 3 more"
    assert warning.text == "It is odd." and warning.each == tuple(map(str, given))


def test_amounts_that_differ_become_their_range():
    texts = [f"Hole {hole} mm (tested to 38 mm)." for hole in ("152", "86.6", "1,200")]
    (warning,) = arrange(map(about, "abc", texts))
    assert warning.text == "Hole 86.6 to 1,200 mm (tested to 38 mm)."


@pytest.mark.parametrize(
    "other",
    [
        about("b", "It meets tank 4 at 5 m."),
        about("b", "It meets tank 3 at 5 km."),
        about("b", "It meets tank 3 at 5 m.", field="hole"),
        about("b, c and 4 more", "It meets tank 3 at 5 m."),
        Problem("It meets tank 3 at 5 m.", "Mend it.", layer="releases"),
    ],
)
def test_other_names_units_and_places_stay_apart(other):
    given = [about("a", "It meets tank 3 at 5 m."), other]
    assert arrange(given) == given


def test_a_run_groups_its_warnings_and_opens_with_the_decisive(tmp_path):
    leak = {"kind": "jet", "fuel": "hydrogen", "pressure": "900 bar", "height": 2, "azimuth": 0}
    releases = [
        point(0, 0, id="a", hole="1 mm", frequency=1e-4, **leak),
        point(0, 0, id="b", hole="2 mm", **leak),
    ]
    results = plants.run({"grid": {"cell": 10}}, releases=releases)
    results.write(tmp_path, skip=("map", "project", "workbook", "report"))
    first, *rest = json.loads((tmp_path / "summary.json").read_text())["warnings"]
    assert first["decisive"] and "no frequency" in first["text"]
    (window,) = [warning for warning in rest if "tested window" in warning["text"]]
    assert window["feature"] == "a, b" and len(window["each"]) == 2 and not window["decisive"]


def compressor_house(**dispersion):
    return plants.run(
        {"dispersion": dispersion, "grid": {"cell": 50}, "risk": {"hazards": ["explosion"]}},
        regions=[box(-12, -9, 12, 9, height=6, vbr=0.07, diameter=0.4, expansion=2.5)],
        releases=[
            point(0, 0, id=name, kind="jet", fuel="methane", pressure="61 bar", **leak)
            for name, leak in {
                "rupture": {"hole": "76 mm", "height": 1, "azimuth": 90},
                "pinhole": {"hole": "2 mm", "height": 1, "azimuth": 90},
            }.items()
        ],
        points=[point(0, 80)],
    )


def test_a_jet_that_would_be_far_worse_if_held_is_warned_of_until_the_study_chooses():
    unsaid, filled = compressor_house(), compressor_house(in_region="fill")
    assert filled.points["overpressure_pa"][0] > 3 * unsaid.points["overpressure_pa"][0]
    (warning,) = [one for one in unsaid.warnings if "free jet." in one.text]
    assert warning.feature == "rupture" and warning.decisive
    assert not plants.warned(filled, "leaks among obstacles")
    assert not plants.warned(compressor_house(in_region="free"), "leaks among obstacles")


def test_a_jet_that_fills_a_rack_only_when_it_points_along_it_is_warned_of_too():
    leak = point(1, 0, kind="jet", fuel="methane", pressure="61 bar", hole="50 mm", height=4)
    results = plants.run(
        {"grid": {"cell": 100}, "risk": {"hazards": ["explosion"]}},
        regions=[box(0, -3, 50, 3, height=7, strength=7)],
        releases=[leak],
    )
    assert plants.warned(results, "as a free jet")


def test_a_pool_among_obstacles_is_warned_of_as_a_jet_is():
    results = plants.run(
        {"grid": {"cell": 100}, "risk": {"hazards": ["explosion"]}},
        regions=[box(-10, -10, 10, 10, height=10, strength=7)],
        releases=[point(0, 0, kind="pool", rate=10, duration=600)],
        weather=[{"direction": 270, "speed": 2, "stability": "F", "probability": 1}],
    )
    assert plants.warned(results, "leave them as in the open")


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"expansion": 2}, True),
        ({"expansion": 3}, False),
        ({"expansion": 2, "air_changes": 9}, False),
    ],
)
def test_a_lasting_leak_under_a_roof_points_to_air_changes(fields, told):
    results = plants.run(
        {"grid": {"cell": 100}, "dispersion": {"in_region": "fill"}},
        regions=[box(-11, -9, 11, 9, height=7, strength=7, **fields)],
        releases=[point(0, 0, kind="jet", fuel="methane", rate=2, pressure="40 bar", duration=120)],
    )
    assert plants.warned(results, "under a roof or a deck") == told


@pytest.mark.parametrize(("criteria", "told"), [("uk-hse", True), ("italy", False)])
def test_advice_says_when_a_flash_fire_that_the_criteria_ignore_reaches_a_plot(criteria, told):
    results = plants.run(
        {"zones": {"criteria": criteria}, "grid": {"cell": 50}},
        clouds=[box(0, 0, 300, 100, top=2)],
        developments=[
            box(250, 40, 280, 60, id="under", sensitivity=3),
            box(350, 40, 380, 60, id="clear", sensitivity=3),
        ],
    )
    said = results.developments["reason"].str.contains("A flash fire can reach it").tolist()
    assert said == [told, False]
    assert [one.feature for one in results.warnings if "can reach" in one.text] == ["under"] * told
