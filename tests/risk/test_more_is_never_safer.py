"""Risk never falls by more than 5 % as a release grows, across the steps of direct ignition too."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import plants
from tests.plants import CLOUDS_ONLY, bounds, box, point

JET = {"kind": "jet", "height": 1, "duration": 600}
# Each kind of release, and the field that sizes it.
KINDS = {
    "gas jet": (JET | {"fuel": "ethylene", "pressure": "40 bar"}, "rate"),
    "aimed gas jet": (JET | {"fuel": "ethylene", "pressure": "40 bar", "azimuth": 90}, "rate"),
    "spray": (JET | {"phase": "liquid", "pressure": "10 bar"}, "rate"),
    "liquid": (JET | {"fuel": "hexane", "pressure": "3 bar"}, "rate"),
    "pool": ({"kind": "pool", "duration": 600}, "rate"),
    "liquefied gas": ({"kind": "instantaneous", "phase": "liquid"}, "mass"),
    "gas vessel": ({"kind": "instantaneous", "fuel": "ethylene", "pressure": "30 bar"}, "mass"),
}
STEPS = {"rate": (10, 100), "mass": (1000, 10000)}
PLACES = [point(distance, 0) for distance in np.geomspace(5, 400, 14)]
# It blows exactly along an aimed jet: a heavy one that grows is at last laid by the wind instead.
WIND = {"direction": 270, "speed": 3, "stability": "D", "probability": 1}
NEGLIGIBLE = 1e-3  # of the release's frequency


def risk(kind, size, more=None):
    release, field = KINDS[kind]
    given = {"grid": {"cell": 100, "bounds": bounds(0, 0, 100, 100)}, **(more or {})}
    results = plants.run(
        given,
        regions=[box(20, -10, 40, 10, height=5, strength=6)],
        releases=[point(0, 0, frequency=1, **release, **{field: size})],
        weather=[WIND | {"sector": 0 if "azimuth" in release else 30}],
        points=PLACES,
    )
    return results.points.risk_per_year.to_numpy()


def assert_no_fall(smaller, larger):
    assert (larger >= 0.95 * smaller - NEGLIGIBLE).all(), np.round([smaller, larger], 3)


@pytest.mark.parametrize("step", [0, 1])
@pytest.mark.parametrize("kind", KINDS)
def test_across_each_step(kind, step):
    size = STEPS[KINDS[kind][1]][step]
    assert_no_fall(risk(kind, 0.99 * size), risk(kind, 1.01 * size))


@settings(max_examples=12)
@given(st.sampled_from(list(KINDS)), st.floats(-1, 1.5), st.floats(0.01, 1))
def test_between_any_two_sizes(kind, decades, more):
    size = STEPS[KINDS[kind][1]][0] * 10**decades
    assert_no_fall(risk(kind, size), risk(kind, size * 10**more))


@pytest.mark.parametrize(("kind", "step"), [("aimed gas jet", 10), ("liquefied gas", 1000)])
def test_across_a_step_with_the_fires_left_out(kind, step):
    smaller, larger = (risk(kind, share * step, CLOUDS_ONLY) for share in (0.99, 1.01))
    assert smaller.max() == pytest.approx(0.8)
    assert_no_fall(smaller, larger)


def test_beyond_the_cloud_at_the_step_the_share_is_as_published():
    risks = risk("aimed gas jet", 90, CLOUDS_ONLY | {"explosion": {"unconfined_strength": 0}})
    assert risks[risks > 0][[0, -1]] == pytest.approx([0.8, 0.5])
