"""Zones, advice and what is offsite, against cases worked by hand."""

import math

import numpy as np
import pytest
import shapely

from geovce.dispersion.view import View
from geovce.effects import cloud_area
from geovce.planning.offsite import reach_beyond
from geovce.sources.clouds import NONE, Clouds, Placements
from tests import plants
from tests.plants import ORIGIN, PA, box, point, warned

REGION = [box(-10, -10, 10, 10, id="R", height=10, vbr=0.1, strength=10)]
SQUARE = {"top": 10, "frequency": 1e-4}


def radius(results, overpressure):
    """Arizal's far-field fit (Table B.1), inverted, for the one source."""
    (energy,) = results.sources["energy_j"]
    scaled = 10 ** (-(math.log10(overpressure / PA) + 0.5120) / 1.1188)
    assert scaled > 3.5
    return scaled * (energy / PA) ** (1 / 3)


def zoned(criteria, settings=None, **layers):
    settings = {"zones": {"criteria": str(criteria)}, "grid": {"cell": 20}, **(settings or {})}
    return plants.run(settings, **({"regions": REGION} | layers))


def column(layer, name, by="id"):
    return dict(zip(layer[by], layer[name], strict=True))


def test_zones_are_nested_discs_with_their_thresholds():
    results = zoned("france")
    zones = results.zones
    assert list(zones["overpressure_pa"]) == [2e3, 5e3, 14e3, 20e3, 30e3]
    assert list(zones["rank"]) == [5, 4, 3, 2, 1]
    for k in (0, 1):
        expected = math.pi * radius(results, zones["overpressure_pa"][k]) ** 2
        assert zones.area[k] == pytest.approx(expected, rel=2e-3)
    assert all(zones.geometry[k].contains(zones.geometry[k + 1]) for k in range(4))
    assert results.headline["criteria"]["confirmed"]
    assert not warned(results, "not confirmed")


def test_a_feature_takes_the_innermost_zone_that_it_touches():
    edge = radius(zoned("france"), 5e3)
    results = zoned(
        "france",
        points=[
            point(edge - 1, 0, id="in"),
            point(edge + 1, 0, id="out"),
            point(5000, 0, id="far"),
        ],
        buildings=[box(edge - 1, -5, edge + 60, 5, id="B", height=4)],
        developments=[box(edge - 1, -5, edge + 600, 5, id="D", sensitivity=4)],
    )
    assert column(results.points, "zone") == {"in": "50 mbar", "out": "20 mbar", "far": "outside"}
    assert list(results.buildings["zone"]) == ["50 mbar"]
    (plot,) = results.developments.itertuples()
    assert (plot.zone, plot.advice) == ("50 mbar", "no advice")
    assert "thresholds only" in plot.reason


def test_the_default_grid_holds_the_outermost_zone():
    results = zoned("france", {"contours": {"overpressure": ["300 mbar"]}})
    assert shapely.box(*results.grid.bounds).contains(results.zones.geometry[0])


def test_a_zone_that_is_not_reached_has_no_row():
    weak = [REGION[0] | {"strength": 3}]  # 50 mbar at the source
    assert zoned("uk-hse", regions=weak).zones.empty


def test_the_hse_matrix():
    zones = zoned("uk-hse").zones
    edges = dict(zip(zones["zone"], zones.bounds["maxx"] - ORIGIN[0], strict=True))
    starts = {zone: edge - 2 for zone, edge in edges.items()} | {"outside": edges["outer"] + 2}
    plots = [
        box(x, -1, x + 1, 1, id=f"{zone} {level}", sensitivity=level)
        for zone, x in starts.items()
        for level in (1, 2, 3, 4, None)
    ]
    results = zoned("uk-hse", developments=plots)
    advice = column(results.developments, "advice")
    against = {"inner 2", "inner 3", "inner 4", "middle 3", "middle 4", "outer 4"}
    blank = {"inner None", "middle None", "outer None"}
    assert {name for name in advice if advice[name] == "advise against"} == against
    assert {name for name in advice if advice[name] == "no advice"} == blank
    assert {advice[name] for name in set(advice) - against - blank} == {"do not advise against"}
    assert "'sensitivity' field" in column(results.developments, "reason")["inner None"]
    assert warned(results, "The criteria need this field")


def test_an_unconfirmed_set_says_so_everywhere():
    results = zoned("uk-hse")
    assert not results.zones["confirmed"].any()
    assert results.headline["criteria"]["confirmed"] is False
    assert warned(results, "not confirmed")
    assert any("'uk-hse' are not confirmed" in said for said in results.assumptions)


def dutch(people, settings=None, **layers):
    """A cloud in the open that burns 1e-4 times a year, and kills all within it."""
    quiet = {"explosion": {"unconfined_strength": 0}, "grid": {"cell": 2}, **(settings or {})}
    crowd = [point(150, 50, people=people, indoors=0)] if people else None
    clouds = [box(100, 0, 200, 100, **SQUARE)]
    return zoned("netherlands", quiet, clouds=clouds, population=crowd, **layers)


def test_dutch_advice_follows_the_risk():
    plots = [
        box(190, 0, 230, 20, id="school", vulnerable="yes"),
        box(190, 30, 230, 50, id="office", vulnerable="no"),
        box(190, 60, 230, 80, id="blank"),
        box(210, 85, 230, 95, id="clear", vulnerable="yes"),
    ]
    results = dutch(0, developments=plots)
    assert results.zones.area[0] == pytest.approx(100 * 100, rel=0.04)  # traced on 2 m cells
    assert column(results.developments, "advice") == {
        "school": "advise against",
        "office": "needs justification",
        "blank": "no advice",
        "clear": "do not advise against",
    }
    assert warned(results, "guide line is not tested")


@pytest.mark.parametrize(("people", "ratio"), [(9, 0), (10, 10), (20, 40)])
def test_the_guide_line(people, ratio):
    results = dutch(people)  # F = 1e-4 at N people, against 1e-3 / N²
    assert results.headline["fn_guide_ratio"] == pytest.approx(ratio)
    assert results.headline["fn_guide_exceeded"] is (ratio > 1)
    guide = column(results.fn, "guide_per_year", by="deaths")
    assert math.isnan(guide[1])
    assert people < 10 or guide[people] == pytest.approx(1e-3 / people**2)


def test_a_risk_zone_that_the_grid_cuts_off_is_not_taken_for_none():
    results = dutch(
        0,
        {"grid": {"cell": 2, "bounds": plants.bounds(-20, -20, 150, 120)}},
        buildings=[box(170, 10, 180, 20, height=3), box(30, 10, 40, 20, height=3)],
        points=[point(175, 50)],
    )
    assert list(results.buildings["zone"]) == ["unknown", "outside"]
    assert list(results.points["zone"]) == ["1e-6 per year"]
    assert warned(results, "may go on beyond the grid")


def test_the_italian_flash_fire_zone_is_the_clouds():
    clouds = [box(0, 0, 900, 10, top=2), box(0, 0, 10, 500, top=2)]
    results = zoned("italy", clouds=clouds, points=[point(890, 5), point(890, 15)])
    fire = results.zones.set_index("zone").loc["flash fire"]
    assert (fire["rank"], fire.geometry.area) == (1, pytest.approx(9000 + 5000 - 100))
    assert list(results.points["zone"]) == ["flash fire", "outside"]


def test_with_no_clouds_the_flash_fire_zone_is_the_regions():
    assert zoned("italy").zones.area.iloc[-1] == pytest.approx(400)


def test_a_drifting_cloud_burns_in_every_direction():
    weather = [
        {"direction": d, "speed": 2, "stability": "F", "probability": 0.25}
        for d in (0, 90, 180, 270)
    ]
    leak = [point(0, 0, kind="pool", rate=5, diameter=10, duration=600)]
    results = zoned("italy", releases=leak, weather=weather)
    fire, corners = results.zones.geometry.iloc[-1], results.clouds.get_coordinates() - ORIGIN
    reach = np.hypot(corners["x"], corners["y"]).max()
    assert fire.hausdorff_distance(shapely.Point(ORIGIN)) == pytest.approx(reach, rel=1e-3)
    assert fire.contains(shapely.Point(ORIGIN).buffer(results.clouds["lfl_distance_m"].max() - 1))
    assert fire.buffer(0.1).contains(results.clouds.union_all())


@pytest.mark.parametrize("seed", range(3))
def test_the_quick_union_of_clouds_is_the_plain_one(seed, monkeypatch):
    monkeypatch.setattr(cloud_area, "MANY", 100 if seed else 10_000)
    monkeypatch.setattr(cloud_area, "FIRST_BATCH", 4)
    random, chunks = np.random.default_rng(seed), []
    for _ in range(2):
        views = [
            View(np.sort(random.uniform(-5, 80, 6)), np.ones(6), half, np.ones(6), np.ones(5))
            for half in random.uniform(0, 6, (4, 6)) * [0, 1, 1, 1, 1, 0]
        ]
        places = {name: random.uniform(0, 60, 300) for name in ("x", "y", "angle")}
        places |= {"view": random.integers(0, 4, 300), "body": np.full(300, NONE)}
        chunks.append(Clouds([], views, Placements(**places)))
    plain = shapely.union_all([own.footprint(k) for own in chunks for k in range(300)])
    assert cloud_area.flash_fire_area(chunks).symmetric_difference(plain).area < 1e-4 * plain.area


def test_offsite_is_the_segment_beyond_a_straight_fence():
    results = plants.run(
        {"contours": {"overpressure": ["50 mbar", "1 bar"]}, "zones": {"criteria": "germany"}},
        regions=REGION,
        boundary=[box(-2000, -2000, 100, 2000)],
        buildings=[
            box(50, 0, 60, 10, height=3, occupants=100),
            box(110, 0, 120, 10, height=3, occupants=3, occupants_night=5),
            box(1500, 0, 1510, 10, height=3, occupants=50),
        ],
        population=[box(90, -40, 130, -20, people=40), point(105, 30, people=7)],
    )
    r = radius(results, 5e3)
    segment = r**2 * math.acos(100 / r) - 100 * math.sqrt(r**2 - 100**2)
    assert list(results.offsite["what"]) == ["Overpressure of 50 mbar", "Zone '0.1 bar'"]
    row = results.offsite.iloc[0]
    assert row["area_m2"] == pytest.approx(segment, rel=3e-3)
    assert row["reach_m"] == pytest.approx(r - 100, rel=3e-3)
    assert row["buildings"] == 1
    assert (row["people"], row["people_night"]) == pytest.approx((3 + 30 + 7, 5 + 30 + 7))


def test_nothing_offsite_is_an_empty_layer(tmp_path):
    results = zoned("germany", boundary=[box(-5000, -5000, 5000, 5000)])
    assert results.offsite.empty
    assert tmp_path / "results.gpkg" in results.write(tmp_path)


def test_the_reach_into_an_enclave_is_to_its_middle():
    enclave = shapely.box(0, 0, 40, 40)
    site = shapely.box(-100, -100, 100, 100).difference(enclave)
    assert reach_beyond(enclave, site) == pytest.approx(20, rel=0.01)


def test_developments_without_criteria_say_why_there_is_no_advice():
    results = plants.run(regions=REGION, developments=[box(50, 0, 60, 10)])
    assert "names no criteria" in results.developments["reason"][0]


def test_a_rule_of_an_outer_zone_is_not_hidden_by_an_inner_one(tmp_path):
    (tmp_path / "own.toml").write_text(
        '[[zones]]\nname = "fire"\nflash_fire = true\nadvice = "consult"\n'
        '[[zones]]\nname = "blast"\noverpressure = "1 psi"\nagainst_sensitivity = 3\n'
    )
    plots = [box(0, 0, 5, 5, sensitivity=level) for level in (2, 3)]
    plots = zoned(tmp_path / "own.toml", developments=plots).developments
    assert list(plots["zone"]) == ["fire", "fire"]
    assert list(plots["advice"]) == ["consult", "advise against"]


def test_a_guide_line_needs_no_zones(tmp_path):
    (tmp_path / "own.toml").write_text("[societal]\ndeaths = 1\nfrequency = 1e-2\nslope = 1\n")
    results = zoned(
        tmp_path / "own.toml",
        clouds=[box(100, 0, 200, 100, **SQUARE)],
        population=[point(150, 50, people=20, indoors=0)],
        developments=[box(0, 0, 5, 5)],
    )
    assert results.headline["fn_guide_ratio"] == pytest.approx(1e-4 / (1e-2 / 20))
    assert list(results.developments["advice"]) == ["no advice"]
    assert tmp_path / "out" / "results.gpkg" in results.write(tmp_path / "out")
