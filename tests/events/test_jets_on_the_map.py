"""Which way jets point, and what walls do to them."""

import math

import pytest
from pytest import approx

from tests.plants import CLOUDS_ONLY, ORIGIN, box, point, run, warned

COARSE = {"grid": {"cell": 20}}
LIT = {"kind": "jet", "frequency": 1e-3, "direct_ignition": 0, "duration": 600}
METHANE = point(0, 0, id="leak", fuel="methane", hole="25 mm", pressure="65 bar", height=6, **LIT)
SPRAY = point(0, 0, id="leak", fuel="propane", hole="25 mm", pressure="10 barg", **LIT)
VENT = point(0, 0, id="leak", fuel="propane", rate=10, pressure="1.1 bar", height=1, **LIT)


def bounds(clouds):
    return clouds.total_bounds - (*ORIGIN, *ORIGIN)


def wind(direction, speed, stability):
    return [{"direction": direction, "speed": speed, "stability": stability, "probability": 1}]


def test_the_layers_elevation_tilts_a_jet():
    level, tilted = (
        run(COARSE, releases=[METHANE | {"azimuth": 90, "elevation": angle}]).clouds
        for angle in (0, "60 deg")
    )
    reach = level.lfl_distance_m[0] * math.cos(math.radians(60))
    assert tilted.lfl_distance_m[0] == approx(reach, rel=0.05)


def test_an_elevation_that_may_be_a_height_draws_a_warning():
    release = {name: value for name, value in METHANE.items() if name != "height"}
    assert warned(run(COARSE, releases=[release | {"azimuth": 0, "elevation": 12}]), "degrees")


def test_a_spray_from_high_up_is_small():
    releases = [SPRAY | {"id": str(h), "height": h, "azimuth": 90} for h in (1, 30)]
    clouds = run(COARSE, releases=releases, weather=wind(270, 5, "D")).clouds
    area = clouds.area.groupby(clouds.scenario).max()
    assert area["30"] < area["1"] / 5


def test_a_spray_that_its_own_speed_lays_keeps_its_azimuth():
    release = SPRAY | {"height": 30, "azimuth": 0}
    west, south, east, north = bounds(
        run(COARSE, releases=[release], weather=wind(270, 5, "D")).clouds
    )
    assert north > 15
    assert max(-west, -south, east) < 5


def test_a_slumping_jet_follows_the_wind_and_says_so():
    results = run(COARSE, releases=[VENT | {"azimuth": 270}], weather=wind(270, 1.5, "F"))
    assert bounds(results.clouds)[2] > 80
    assert warned(results, "azimuth is not used")


def test_a_slumping_jet_needs_no_weather_table():
    results = run(COARSE, releases=[VENT | {"azimuth": 270}])
    assert bounds(results.clouds)[0] < -80
    assert warned(results, "add a weather table")


HYDROGEN = point(0, 0, id="leak", fuel="H2", hole="8 mm", pressure="900 barg", height=1, **LIT)
WALL = box(10, -40, 10.5, 40, id="wall", height=4)
AROUND = [point(5, 0), point(25, 0), point(9, 12), point(-9, 0)]


def risks(release=HYDROGEN | {"azimuth": 90}, **layers):
    settings = COARSE | {"risk": {"hazards": ["flash-fire"]}}
    return run(settings, releases=[release], points=AROUND, **layers)


@pytest.mark.parametrize("layer", ["buildings", "equipment"])
def test_a_wall_stops_a_jet_and_turns_its_fuel_along_the_face(layer):
    wall = WALL | ({"kind": "box"} if layer == "equipment" else {})
    free, walled = risks(), risks(**{layer: [wall]})
    assert list(free.points.risk_per_year > 0) == [True, True, False, False]
    assert list(walled.points.risk_per_year > 0) == [True, False, True, False]
    assert "turned by a wall" in walled.clouds.model[0]
    assert walled.clouds.mass_kg.max() == approx(free.clouds.mass_kg.max())


@pytest.mark.parametrize(
    "layers",
    [
        {"buildings": [WALL | {"height": None}]},
        {"buildings": [WALL | {"building": "roof"}]},
        {"buildings": [WALL], "regions": [box(9, -40, 12, 40, height=4, strength=3)]},
    ],
    ids=["no height", "a roof", "drawn as plant too"],
)
def test_what_may_not_be_solid_stops_nothing(layers):
    assert risks(**layers).points.risk_per_year[1] > 0


def test_a_jet_in_every_direction_keeps_its_whole_frequency():
    release = HYDROGEN | {"mass": 50}
    free, walled = risks(release), risks(release, buildings=[WALL])
    assert walled.events.frequency_per_year.sum() == approx(free.events.frequency_per_year.sum())
    assert walled.points.risk_per_year[1] == 0
    assert walled.points.risk_per_year[3] == approx(free.points.risk_per_year[3])


def test_the_turned_gas_explodes_in_plant_beside_the_wall():
    unit = box(7, 5, 10, 15, id="unit", height=4, strength=7)
    layers = {"releases": [METHANE | {"height": 0.5, "azimuth": 90}], "regions": [unit]}
    free, walled = (
        run(COARSE | CLOUDS_ONLY, **layers, **more) for more in ({}, {"buildings": [WALL]})
    )
    assert walled.rasters["overpressure"].max() > 10 * free.rasters["overpressure"].max()


def test_a_wall_drawn_in_lengths_turns_a_jet_as_a_whole_one_does():
    def reach(step):
        wall = [box(5, y, 5.3, y + step, kind="box", height=12) for y in range(-10, 10, step)]
        clouds = run(COARSE, releases=[METHANE | {"azimuth": 90}], equipment=wall).clouds
        return bounds(clouds)

    assert reach(1) == approx(reach(20))
    assert reach(1)[2] < 5.3


def test_a_long_jet_goes_on_round_a_box_and_a_wall_that_stops_it_draws_a_warning():
    jet = METHANE | {"height": 1, "azimuth": 90}
    free, boxed, walled = (
        run(COARSE | CLOUDS_ONLY, releases=[jet], **more)
        for more in ({}, {"buildings": [box(8, -2, 12, 2, height=4)]}, {"buildings": [WALL]})
    )
    assert bounds(boxed.clouds)[2] > 0.85 * bounds(free.clouds)[2] > 30
    assert warned(walled, "cuts its jet short") and not warned(boxed, "cuts its jet short")


@pytest.mark.parametrize("ignition", [{}, {"ignition": [point(20, 0, rate=1)]}])
def test_a_spray_that_the_wind_lays_still_reaches_what_it_is_aimed_at(ignition):
    results = run(
        COARSE | CLOUDS_ONLY,
        releases=[SPRAY | {"height": 1, "azimuth": 90}],
        weather=wind(0, 3, "D"),
        regions=[box(25, -5, 35, 5, height=5, strength=7)],
        points=[point(22, 0), point(30, 40), point(0, -30)],
        **ignition,
    )
    on_axis, beside, downwind = results.points.itertuples()
    assert on_axis.risk_per_year == approx(1e-3)
    assert beside.overpressure_pa > 5000
    assert downwind.risk_per_year == approx(0 if ignition else 1e-3, abs=1e-6)
    assert results.events.frequency_per_year.sum() == approx(1e-3)


@pytest.mark.parametrize(("pressure", "told"), [("60 bar", False), ("70 bar", True)])
def test_a_light_gas_whose_chill_shortens_its_jet_draws_a_warning(pressure, told):
    cold = METHANE | {"pressure": pressure, "temperature": 212, "hole": "80 mm", "height": 0}
    results = run(
        COARSE | CLOUDS_ONLY, releases=[cold | {"azimuth": 90}], weather=wind(270, 4, "B")
    )
    assert warned(results, "Its chill makes this jet heavy") == told
