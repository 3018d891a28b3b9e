"""Releases and turned footprints: where their clouds lie, and when they ignite."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

import geovce
from tests.plants import CLOUDS_ONLY, ORIGIN, RICH, at, bounds, box, layer, line, point, run, warned

UNIT = box(40, -10, 60, 10, id="unit", height=5, strength=3)
WEST_WIND = [{"direction": 270, "speed": 2, "stability": "F", "probability": 1}]
LEAK = point(0, 0, id="leak", kind="imported", frequency=1e-3, direct_ignition=0.2, rate=5)
POOL = point(0, 0, id="pool", kind="pool", rate=20, diameter=15, duration=300, frequency=1e-4)
COARSE = {"grid": {"cell": 20}}


def tube(length, time, mass=None, half_width=10):
    """Half an elliptical tube, 2 m high, from the release to ``length``."""
    row = {"release": "leak", "time": time, "half_width": half_width, "half_height": 2}
    return [row | {"x": 0, "mass": mass or length}, row | {"x": length, "mass": 0}]


def leak(settings=None, slices=None, release=LEAK, weather=WEST_WIND, regions=(UNIT,), **layers):
    slices = slices or tube(30, 10) + tube(100, 20) + tube(70, 30)
    layers |= {
        "regions": list(regions),
        "releases": [release],
        "slices": slices,
        "weather": weather,
    }
    return run(COARSE | (settings or {}), **layers)


def rose(count):
    return [
        WEST_WIND[0] | {"direction": 360 * k / count, "probability": 1 / count}
        for k in range(count)
    ]


def test_the_cloud_lies_downwind_and_ignites_at_its_largest():
    results = leak({"risk": {"delayed_probability": 0.5}}, points=[point(90, 0), point(-20, 0)])
    assert list(results.points.risk_per_year) == approx([4e-4, 0])
    assert list(results.clouds.lfl_distance_m) == [100] * 3
    assert list(results.events.time_s) == [20]
    tree = results.event_tree.iloc[0]
    assert (tree.direct_ignition, tree.flash_fire, tree.explosion, tree.no_ignition) == approx(
        (0.2, 0.24, 0.16, 0.4)
    )
    confined = results.sources[results.sources.confined].iloc[0]
    assert (confined.volume_m3, confined.mass_kg) == approx((np.pi * 10 * 20, 20))


@pytest.mark.parametrize(
    ("fuel", "rate", "chance"), [("methane", 5, 0.02), ("propane", 50, 0.5), ("propane", 101, 0.7)]
)
def test_direct_ignition_follows_the_purple_book(fuel, rate, chance):
    release = LEAK | {"fuel": fuel, "rate": rate, "direct_ignition": None}
    assert leak(release=release).event_tree.direct_ignition[0] == chance
    assert (
        leak({"risk": {"direct_ignition": 0.3}}, release=release).event_tree.direct_ignition[0]
        == 0.3
    )


def test_ignition_sources_take_their_turns_as_the_cloud_reaches_them():
    """Each view stands for 10 s. A quarter of the road is in the second view, and no other."""
    sources = [point(20, 0, rate=0.01, presence=0.5), line((90, -40), (90, 40), rate=0.2)]
    results = leak(ignition=sources)
    spared = [1 - 0.5 * (1 - math.exp(-0.1 * k)) for k in (1, 2, 3)]
    unlit = np.array([1, spared[0], spared[1] * math.exp(-0.5), spared[2] * math.exp(-0.5)])
    assert list(results.events.frequency_per_year) == approx(list(-8e-4 * np.diff(unlit)), rel=1e-4)
    assert results.event_tree.no_ignition[0] == approx(0.8 * unlit[-1], rel=1e-4)
    assert list(leak({"risk": {"ignition": "largest"}}, ignition=sources).events.time_s) == [20]


def test_an_area_ignites_by_the_share_that_is_covered():
    results = leak(ignition=[box(75, -50, 95, 50, rate=0.1)])
    assert results.events.frequency_per_year.sum() == approx(8e-4 * (1 - math.exp(-0.2)))


def test_a_small_cloud_in_a_large_area_or_across_a_long_road_still_ignites():
    """The cloud is 4 m by 2 m for 10 s. The road crosses it at almost a right angle."""
    slices = tube(4, 10, half_width=1) + tube(0.1, 20, half_width=0.01)
    for source, share in ((box(-500, -500, 500, 500), 8e-6), (line((1, -900), (3, 1100)), 1e-3)):
        results = leak(slices=slices, ignition=[source | {"rate": 1}])
        assert results.events.frequency_per_year[0] == approx(
            -8e-4 * math.expm1(-10 * share), rel=0.02
        )


def test_a_cloud_that_meets_no_ignition_source_is_reported():
    assert warned(leak(ignition=[point(-50, 0, rate=1)]), "reaches no ignition source")


def test_ignition_at_a_random_distance():
    risk = {
        "ignition": "distance",
        "ignition_distances": [0, 200, 600],
        "ignition_shares": [0.75, 0.25],
        "ignition_steps": 2,
    }
    results = leak({"risk": risk, "explosion": {"model": "tnt", "tnt_yield": 0.03}})
    # The cloud is 100 m long, so the steps are 10 m: 20 in the first band and 40 in the second.
    assert list(results.sources.geometry.x - ORIGIN[0]) == approx(np.arange(5, 600, 10), abs=1e-3)
    assert list(results.events.frequency_per_year) == approx([6e-4 / 20] * 20 + [2e-4 / 40] * 40)
    finer = leak({"risk": risk | {"ignition_steps": 50}})
    assert len(finer.events) == 100


def test_coarse_sectors_leave_no_petals():
    """At 80 m a cloud 20 m wide covers 14.4 degrees of the compass, wherever the point is."""
    ring = [point(80 * math.cos(a), 80 * math.sin(a)) for a in np.linspace(0, np.pi / 4, 10)]
    smooth = leak(weather=rose(8), points=ring).points.risk_per_year
    assert list(smooth) == approx([8e-4 * 14.36 / 360] * 10, rel=0.13)
    petals = leak(
        {"dispersion": {"direction_step": 45}}, weather=rose(8), points=ring
    ).points.risk_per_year
    assert (petals.min(), petals.max()) == approx((0, 1e-4))


@pytest.mark.parametrize("widths", [(40, 0), (1, 80)], ids=["tip", "corners"])
def test_a_pointed_cloud_leaves_no_teeth_in_its_contour(widths):
    slices = [row | {"half_width": width} for row, width in zip(tube(200, 0), widths, strict=True)]
    settings = {
        "grid": {"cell": 2, "bounds": bounds(-220, -220, 220, 220)},
        "contours": {"risk": 1e-8},
    }
    outline = leak(settings, slices, weather=rose(8)).risk_contours.geometry[0]
    assert outline.area > 0.95 * outline.convex_hull.area


def test_night_winds_meet_the_night_population():
    weather = [WEST_WIND[0] | {"probability": 0.3, "period": "night"}]
    weather += [WEST_WIND[0] | {"probability": 0.7, "period": "day", "direction": 90}]
    results = leak(weather=weather, population=[point(90, 0, people=100, people_night=10)])
    assert results.headline["deaths_per_year"] == approx(8e-4 * 0.3 * 10)


def test_the_wind_is_from_true_north_where_grid_north_differs():
    """In the European equal-area grid, Lisbon's north is about 15 degrees off the grid's."""
    releases = layer([LEAK]).set_geometry([shapely.Point(-9.1, 38.7)], crs=4326)
    settings = {"crs": "EPSG:32630", "explosion": {"model": "tnt", "tnt_yield": 0.03}}
    results = run(
        settings,
        releases=releases,
        slices=tube(400, 0),
        weather=[WEST_WIND[0] | {"direction": 180}],
    )
    centre = results.sources.to_crs(4326).geometry[0]
    assert centre.x == approx(-9.1, abs=1e-5)
    assert centre.y == approx(38.7 + 200 / 111_010, abs=1e-5)


def test_a_drawn_footprint_turns_through_the_weather():
    cloud = box(0, -10, 100, 10, top=2, frequency=1e-3, direction=270, turn=True)
    cloud |= {"release_x": ORIGIN[0], "release_y": ORIGIN[1]}
    weather = [
        WEST_WIND[0] | {"direction": d, "probability": p} for d, p in ((270, 0.75), (0, 0.25))
    ]
    points = [point(90, 0), point(0, -90), point(0, 90)]
    results = run(COARSE, regions=[UNIT], clouds=[cloud], weather=weather, points=points)
    assert list(results.points.risk_per_year) == approx([7.5e-4, 2.5e-4, 0])


def test_a_jet_points_along_its_azimuth_or_every_way():
    jet = point(
        0,
        0,
        kind="jet",
        fuel="methane",
        hole="25.4 mm",
        pressure="65 bar",
        temperature=278,
        height=6,
    )
    jet |= {"frequency": 1e-3, "direct_ignition": 0}
    ring = [point(0, 10), point(10, 0), point(-7.07, -7.07)]
    aimed = run(COARSE | CLOUDS_ONLY, releases=[jet | {"azimuth": 90}], points=ring)
    assert list(aimed.points.risk_per_year) == approx([0, 1e-3, 0])
    assert aimed.clouds.lfl_distance_m[0] == approx(17.15 * 5.3 / 5, rel=0.05)  # Busini's free jet
    assert aimed.clouds.flame_length_m[0] > 0
    anywhere = run(COARSE, releases=[jet], points=ring).points.risk_per_year
    assert list(anywhere) == approx([anywhere.mean()] * 3, rel=0.1)
    sphere = point(6, 0, kind="sphere", diameter=2, base=5)
    struck = run(COARSE, releases=[jet | {"azimuth": 90}], equipment=[sphere]).clouds
    assert struck.lfl_distance_m[0] == approx(1.5 * aimed.clouds.lfl_distance_m[0], 0.01)
    assert "sphere" in struck.model[0]


def test_a_pool_needs_weather_and_its_sources_hold_its_fuel():
    with pytest.raises(geovce.InputError, match=r"feature 'pool'.*weather"):
        run(regions=[UNIT], releases=[POOL])
    results = run(
        COARSE | {"dispersion": {"views": 3}}, regions=[UNIT], releases=[POOL], weather=WEST_WIND
    )
    assert len(results.clouds) == 3
    assert list(results.sources.groupby("time_s").mass_kg.sum()) == approx(
        list(results.clouds.mass_kg)
    )
    assert results.clouds.mass_kg.max() <= 20 * 300


def test_weather_that_leaves_out_the_night_or_most_directions_is_queried():
    results = run(COARSE, releases=[POOL], weather=[WEST_WIND[0] | {"period": "day"}])
    assert warned(results, "day 100% of the time")
    assert warned(results, "only from these exact directions")


def test_the_raster_agrees_with_points_for_a_release():
    places = [(x, y) for x in range(-100, 101, 40) for y in range(-100, 101, 40)]
    settings = {
        "grid": {"cell": 20, "bounds": bounds(-310, -310, 310, 310)},
        "risk": {"outdoor": "hse"},
    }
    layers = {"regions": [UNIT | {"strength": 7}], "releases": [POOL], "weather": rose(4)}
    results = run(settings, points=[point(*place) for place in places], **layers)
    assert [at(results, "risk", *place) for place in places] == approx(
        list(results.points.risk_per_year), rel=5e-3
    )
    assert results.event_tree.iloc[0, 2:].sum() == approx(1)


HOME = box(-10, -10, 10, 10, id="home", height=5, strength=7, vbr=0.1)
FILL = {"dispersion": {"in_region": "fill"}, "explosion": {"parts": False}}  # DNV's rule alone


def test_fill_first_keeps_a_small_cloud_round_its_release():
    found = leak(
        FILL, tube(100, 0, 30), LEAK | {"geometry": shapely.Point(3, 0)}, regions=[HOME, UNIT]
    ).sources
    assert list(found.regions) == ["home"]
    assert (found.mass_kg[0], found.volume_m3[0]) == approx((30, 30 / RICH / 0.9), rel=1e-4)
    assert found.geometry.x[0] - ORIGIN[0] == approx(3, abs=0.01)


def test_fill_first_spills_the_rest_downwind():
    held = 1800 * RICH
    results = leak(FILL, tube(200, 0, held / 0.875), regions=[HOME, UNIT])
    home, unit, rest = results.sources.itertuples()
    assert (home.mass_kg, home.volume_m3) == approx((held, 2000))
    # An eighth spills, so the view is half its size. It starts at the edge; a fifth is in the unit.
    assert results.clouds.lfl_distance_m[0] == approx(110)
    assert (unit.mass_kg, rest.mass_kg) == approx((held / 7 / 5, held / 7 * 4 / 5))


def test_fill_first_at_the_clouds_own_concentration():
    settings = {"dispersion": {"in_region": "fill", "fill_concentration": "cloud"}}
    found = leak(settings, tube(20, 0, 20), regions=[HOME]).sources
    assert found.volume_m3[0] == approx(np.pi * 10 * 20 / 0.9, rel=1e-4)


def test_a_held_cloud_has_a_front_in_every_wind():
    settings = FILL | {"explosion": {"model": "tnt", "tnt_yield": 0.03, "centre": "front"}}
    found = leak(settings, tube(100, 0, 30), regions=[HOME]).sources
    radius = (30 / RICH / 0.9 / 5 / np.pi) ** 0.5
    assert found.geometry.x[0] - ORIGIN[0] == approx(radius, rel=1e-3)


def test_a_cloud_for_one_weather_says_how_much_of_the_frequency_it_takes():
    weather = [WEST_WIND[0] | {"probability": 0.1}, WEST_WIND[0] | {"speed": 5, "probability": 0.9}]
    assert warned(leak(release=LEAK | {"speed": 2}, weather=weather), "only 10.0% of its frequency")


def test_a_release_that_makes_no_cloud_gives_zeros_and_says_why():
    pool = point(0, 0, kind="pool", fuel="decane", diameter=5, frequency=1e-4)
    layers = {"points": [point(9, 0)], "population": [box(0, 0, 9, 9, people=5)]}
    settings = {
        "explosion": {"model": "cam", "separation_ratio": "rigos"},
        "fuels": {"decane": {"fuel_factor": 1}},
        **CLOUDS_ONLY,
    }
    results = run(settings, releases=[pool], weather=WEST_WIND, **layers)
    assert (results.points.risk_per_year[0], results.grid.cell < 1) == (0, True)
    assert warned(results, "Nothing explodes")


def test_an_ignition_source_of_mixed_kinds_is_refused():
    mixed = shapely.GeometryCollection([shapely.Point(5, 0), shapely.box(90, 90, 99, 99)])
    with pytest.raises(geovce.InputError, match="mixes points"):
        leak(ignition=[{"geometry": mixed, "rate": 1}])


def test_a_release_outside_the_regions_fills_none():
    assert warned(leak(release=LEAK | {"in_region": "fill"}), "in no region")
    assert "filling" not in leak(FILL).clouds.model[0]


@pytest.mark.parametrize(
    ("height", "options", "radius"),
    [
        (30, {}, 5),  # in the open: V = π R³
        (30, {"cylinder_ratio": 8}, 2.5),
        (0, {}, 5 * 2 ** (1 / 3)),  # on the ground it keeps its upper half
        (30, {"deck": 30}, 5 * 2 ** (1 / 3)),
        (0.5, {"deck": 1}, 125**0.5),  # between the ground and a ceiling
    ],
)
def test_the_cylinder_cloud(height, options, radius):
    release, mass = LEAK | {"height": height, "in_region": "cylinder"}, np.pi * 125 * RICH
    cloud = leak({"dispersion": options}, tube(30, 0, mass), release).clouds.iloc[0]
    assert (cloud.geometry.area, cloud.volume_m3, cloud.mass_kg) == approx(
        (np.pi * radius**2, np.pi * 125, mass), rel=1e-4
    )


def test_too_many_events_are_refused_before_any_is_made():
    releases = [POOL | {"id": str(k)} for k in range(100)]
    with pytest.raises(geovce.InputError, match="limit is 20,000,000"):
        run(
            {"dispersion": {"direction_step": 0.1, "views": 100}},
            releases=releases,
            weather=rose(4),
        )


def test_more_sources_than_fit_in_memory_are_refused(monkeypatch):
    monkeypatch.setattr("geovce.events.table.memory_bytes", lambda: 600)
    with pytest.raises(geovce.InputError, match="need more than this machine's"):
        leak()
