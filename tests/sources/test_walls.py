"""A wall turns a jet, and loses none of it."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from geovce.ambient import STANDARD
from geovce.dispersion import Release, disperse
from geovce.fuels import resolve
from geovce.sources.prisms import Prisms
from geovce.sources.walls import Walls

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
(JET,) = disperse(Release("jet", resolve("methane"), 3, 0.0254, 65e5), None, STANDARD).views


def turn(*walls, angle=0.0):
    """Each wall is an outline and a height."""
    outlines, tops = zip(*walls, strict=True)
    prisms = Prisms(np.array(outlines), np.zeros(len(walls)), np.array(tops, dtype=float))
    return Walls(prisms).around(0, 0, JET.x[-1]).turn((JET,), 0, 0, angle)[0]


def test_a_square_blow_spreads_both_ways_along_the_face():
    body, view = turn((shapely.box(5, -30, 5.3, 30), 10))
    west, south, east, north = body.footprint.bounds
    assert view.x[-1] == approx(5.01)
    assert 0 < west < east < 5
    assert (
        north == approx(-south) == approx(np.interp(5, JET.x, JET.half_width) + (JET.x[-1] - 5) / 4)
    )


def test_a_glancing_jet_runs_on_along_the_face():
    body, _ = turn((shapely.box(-30, 1, 60, 2), 10), angle=np.radians(15))
    west, _, east, north = body.footprint.bounds
    assert north < 1
    assert west > 2.5
    assert east == approx(JET.x[-1], rel=0.05)


@pytest.mark.parametrize(
    "wall",
    [
        (shapely.box(5, -30, 6, 30), 1.5),
        (shapely.box(25, -30, 26, 30), 10),
        (shapely.box(-6, -30, -5, 30), 10),
        (shapely.box(-5, -5, 5, 5), 10),
    ],
    ids=["under it", "beyond it", "behind it", "around the release"],
)
def test_a_wall_that_is_not_in_the_way(wall):
    assert turn(wall) == (None, JET)


def test_half_a_jet_goes_over_a_wall_as_high_as_its_axis():
    _, view = turn((shapely.box(5, -30, 6, 30), 3))
    assert view.x[-1] - 5 == approx((JET.x[-1] - 5) * 0.5**0.5, rel=0.02)


def test_a_post_hardly_shortens_it():
    _, view = turn((shapely.box(8, -0.1, 8.2, 0.1), 10))
    assert view.x[-1] > 0.95 * JET.x[-1]


BOXES = st.builds(
    lambda x, y, length, width, top: (shapely.box(x, y, x + length, y + width), top),
    *(st.floats(*ends) for ends in ((0.1, 16), (-6, 0), (0.2, 8), (3, 15), (2, 5))),
)


@given(st.lists(BOXES, min_size=1, max_size=4), st.floats(-0.4, 0.4))
def test_no_fuel_and_no_volume_is_lost(walls, angle):
    body, view = turn(*walls, angle=angle)
    mass, volume = (body.mass.sum(), body.prisms.volume.sum()) if body else (0, 0)
    assert view.mass.sum() + mass == approx(JET.mass.sum())
    assert view.volume + volume == approx(JET.volume)
    assert (np.diff(view.x) > 0).all()
    if body:
        here, there, _ = body.prisms.common(body.prisms)
        assert (here == there).all()


def test_a_jet_closes_behind_a_pump_next_to_its_nozzle():
    _, view = turn((shapely.box(0.5, -0.2, 1, 0.2), 10))
    share = 0.4 / (2 * np.interp(0.5, JET.x, JET.half_width) + (JET.x[-1] - 0.5) / 2)
    assert view.x[-1] - 0.5 == approx((JET.x[-1] - 0.5) * (1 - share) ** 0.5, rel=0.01)
