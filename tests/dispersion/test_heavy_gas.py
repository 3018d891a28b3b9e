"""Heavy gas on the ground, from a calm to a wind and from a burst to a steady leak."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import gammainc

from geovce.ambient import STANDARD, Ambient
from geovce.dispersion import Release, Weather, dense_flow, dense_track, disperse, layer
from geovce.dispersion.atmosphere import wind_of
from geovce.dispersion.dense_inputs import as_numbers
from geovce.dispersion.emission import Emission
from geovce.dispersion.vapour import Vapour
from geovce.fuels import resolve
from geovce.jit import in_bulk

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
PROPANE_DENSITY = STANDARD.gas_density(0.0441)
PROPANE_GRAVITY = 9.807 * (44.1 / 28.966 - 1)
CALM = (0, "F")


def run(kind, fuel, weather=(5, "D"), air=STANDARD, views=5, **given):
    return disperse(Release(kind, resolve(fuel), **given), Weather(*weather), air, views)


def largest(result):
    return max(result.views, key=lambda view: view.volume)


def sizes(result):
    """The greatest volume, area, mass and reach."""
    return np.max([(v.volume, v.area, v.mass.sum(), v.x[-1]) for v in result.views], axis=0)


@pytest.fixture
def frictionless(monkeypatch):
    monkeypatch.setattr(dense_flow, "TOP_DRAG", 0.0)
    return Ambient(roughness=1e-5)


@pytest.mark.parametrize(("widening", "speed"), [(1, 0), (1, 0.6), (1, 1.5), (0.2, 3), (0, 2)])
def test_the_ground_that_a_circle_sweeps(widening, speed):
    before = shapely.Point(0, 0).buffer(100, 512)
    after = shapely.Point(0.1 * speed, 0).buffer(100 + 0.1 * widening, 512)
    assert layer.sweep(100, widening, speed) == approx((after - before).area / 0.1, rel=0.01)


def test_a_steady_flow_in_a_calm_spreads_as_time_to_three_quarters(frictionless):
    # With dR/dt = 1.15·√(g′H) and Q = 2πRH·dR/dt, R = 0.84·(g′Q)^¼·t^¾.
    view = run("jet", "propane", CALM, frictionless, 20, rate=200, duration=600).views[0]
    flux = PROPANE_GRAVITY * 200 / PROPANE_DENSITY
    assert view.x[-1] == approx(0.84 * flux**0.25 * view.time**0.75, rel=0.1)


def test_a_slumping_puff_spreads_as_the_root_of_time(frictionless):
    first, second, *_ = run("instantaneous", "propane", CALM, frictionless, mass=1e4).views
    volume = 1e4 / PROPANE_DENSITY
    growth = 2.3 * math.sqrt(PROPANE_GRAVITY * volume / math.pi)
    for view in (first, second):  # g′V is conserved, so R² = R0² + 2·1.15·√(g′V/π)·t
        squared = (volume / math.pi) ** (2 / 3) + growth * view.time
        assert view.half_width.max() == approx(math.sqrt(squared), rel=0.03)


def test_drag_holds_a_wide_thin_layer():
    assert layer.front_speed(0.5, 2, 1e4, 0.05) == approx(math.sqrt(2 * 0.5 * 4 / 500), rel=0.01)


# Distances from degadisx 0.1.4, a port of DEGADIS 2.1, in dry air at 15 °C. It has the same mixing,
# but no drag, so the two are alike and not the same.
@pytest.mark.parametrize(
    ("fuel", "rate", "diameter", "weather", "distance"),
    [
        ("methane", 30, 20, (2, "F"), 136.2),
        ("methane", 30, 20, (5, "D"), 98.7),
        ("propane", 10, 10, (2, "F"), 120.0),
        ("propane", 10, 10, (5, "D"), 54.9),
    ],
)
def test_steady_plumes_against_degadis(fuel, rate, diameter, weather, distance):
    result = run("pool", fuel, weather, rate=rate, diameter=diameter, duration=1e5)
    assert result.lfl_distance == approx(distance, rel=0.2)


def test_the_step_is_small_enough(monkeypatch):
    def results():
        pool = run("pool", "methane", (3, "E"), rate=50, diameter=20)
        calm = run("pool", "propane", CALM, rate=15, duration=600)
        puff = run("instantaneous", "propane", (2, "F"), mass=5e3, phase="liquid")
        return [v for r in (pool, calm, puff) for v in (r.lfl_distance, largest(r).volume)]

    coarse = results()
    monkeypatch.setattr(dense_track, "STEP", dense_track.STEP / 10)
    assert coarse == approx(results(), rel=0.03)


def test_a_cold_cloud_is_warmed_by_the_ground(monkeypatch):
    warmed = run("pool", "methane", (2, "F"), rate=30, diameter=20)
    monkeypatch.setattr(dense_flow, "warming", lambda *_: (0.0, 0.0))
    cold = run("pool", "methane", (2, "F"), rate=30, diameter=20)
    assert largest(warmed).half_width.max() < 0.9 * largest(cold).half_width.max()


def test_a_section_of_a_plume_against_its_profile():
    wind, vapour = wind_of(3, "E", 0.1), Vapour(STANDARD, 0.0441, 1600, 0.02, STANDARD.temperature)
    peak, half_width, depth = 0.02 * math.exp(1.3), 12 + 5 * layer.SHOULDER, 1.5
    state = [vapour.air_at(peak), 0, 0, half_width, (5 * layer.SHOULDER) ** 2, 0, 0, 0]
    shape = [1 / (peak * PROPANE_DENSITY), STANDARD.temperature, depth, 0]
    inputs, table = as_numbers(Emission(vapour, 1, 1), wind), np.empty((6, 1))
    dense_track._flammable.py_func(*inputs, np.array([state]), np.array([shape]), table)
    track = dense_track.Track(*table)
    y, z = np.meshgrid(np.arange(0.01, 30, 0.02), np.arange(0.002, 12, 0.004))
    up = (z * wind.depth_ratio / depth) ** (1 + wind.exponent)
    share = np.exp(-((np.maximum(y - 12, 0) / 5) ** 2) - up)
    inside = share > math.exp(-1.3)
    assert track.radius == approx(y[inside].max(), rel=0.01)
    assert track.share == approx(share[inside].sum() / share.sum(), rel=0.01)
    assert track.volume == approx(shape[0] * inside.sum() / share.sum(), rel=0.01)


@pytest.mark.parametrize("order", [1e-9, 0.7, 1.9])
@pytest.mark.parametrize("excess", [1e-12, 0.3, 4.0, 12.0])
def test_the_series_is_the_incomplete_gamma_function(order, excess):
    share = dense_track._mean_concentration(order, excess) * excess**order / math.gamma(order + 1)
    assert share == approx(gammainc(order, excess), rel=1e-12)


@pytest.mark.parametrize("weather", [CALM, (1.5, "F"), (9, "D")])
@pytest.mark.parametrize(
    ("kind", "fuel", "given"),
    [
        ("pool", "methane", {"rate": 30, "diameter": 20, "duration": 40}),
        ("pool", "pentane", {"mass": 3e4}),
        ("instantaneous", "propane", {"mass": 5e3, "phase": "liquid"}),
        ("overfill", "pentane", {"rate": 100, "height": 15, "diameter": 25, "duration": 1400}),
    ],
)
def test_the_compiled_loops_give_the_plain_views(kind, fuel, given, weather):
    plain = run(kind, fuel, weather, **given)
    with in_bulk():
        compiled = run(kind, fuel, weather, **given)
    assert "dense" in plain.model
    for one, other in zip(plain.views, compiled.views, strict=True):
        for name in ("x", "half_width", "half_height", "mass", "moments", "time", "dwell"):
            expected = getattr(one, name)
            assert getattr(other, name) == approx(expected, abs=1e-6 * np.abs(expected).max())


def test_the_compiled_loops_give_the_plain_spray():
    # Where it joins its jet, the depth at a tip of no width turns on rounding.
    given = {"rate": 5, "height": 1, "phase": "liquid", "duration": 300}
    with in_bulk():
        compiled = run("jet", "propane", **given)
    assert sizes(compiled) == approx(sizes(run("jet", "propane", **given)), rel=1e-3)


def test_in_a_calm_it_lies_round_its_source_and_keeps_most_of_its_fuel():
    result = run("pool", "propane", CALM, rate=15, duration=600)
    view = largest(result)
    assert "blanket" in result.model
    assert view.x[-1] == approx(-view.x[0]) == approx(view.half_width.max())
    assert sizes(result)[2] > 0.75 * 15 * 600


@pytest.mark.parametrize("speed", [0.5, 1, 1.5, 2])
def test_in_a_light_wind_it_spreads_upwind_and_has_a_round_front(speed):
    view = largest(run("pool", "propane", (speed, "F"), rate=15, diameter=5))
    assert view.x[0] < -20
    assert 2 * view.half_width.max() < 1.01 * np.ptp(view.x) < 1000
    assert np.interp(view.x[-1] - 0.01 * np.ptp(view.x), view.x, view.half_width) < (
        0.25 * view.half_width.max()
    )


def test_a_leak_that_lasts_for_weeks_stops_growing():
    day, weeks = (run("pool", "propane", CALM, rate=0.5, duration=t) for t in (1e5, 5e6))
    assert sizes(weeks) == approx(sizes(day), rel=0.01)


def test_a_cloud_that_is_left_flammable_draws_a_warning():
    assert "followed no longer" in " ".join(run("pool", "propane", CALM, rate=100).notes)


def test_a_light_gas_is_told_that_its_calm_was_not_used():
    assert "under 1 m/s" in " ".join(run("jet", "methane", CALM, rate=1).notes)


LEAKS = st.fixed_dictionaries(
    {
        "fuel": st.sampled_from(["propane", "butane", "pentane", "methane"]),
        "weather": st.tuples(st.floats(0, 10), st.sampled_from("ABCDEF")),
        "rate": st.floats(0.1, 200),
        "duration": st.floats(2, 3000),
        "diameter": st.floats(2, 60),
    }
)


@given(LEAKS, st.sampled_from(["rate", "duration"]))
def test_a_longer_or_larger_release_is_never_smaller(leak, more):
    first, second = run("pool", **leak), run("pool", **leak | {more: 1.5 * leak[more]})
    assert (sizes(second) > 0.95 * sizes(first)).all()


@given(LEAKS)
def test_a_lighter_wind_never_leaves_less_fuel_flammable(leak):
    speed, stability = leak["weather"]
    lighter = run("pool", **leak | {"weather": (speed / 2, stability)})
    assert sizes(lighter)[2] > 0.95 * sizes(run("pool", **leak))[2]
