"""Packed views, against the same views one by one."""

import numpy as np
from pytest import approx

from geovce.dispersion.view import View
from geovce.sources.clouds import view_footprint
from geovce.sources.prisms import Edges
from geovce.sources.views import Views


def made(stations, tip):
    rng = np.random.default_rng(stations)
    centre, width, height = rng.uniform(0.5, 4, (3, stations))
    width[[0, -1]] *= tip
    x = np.cumsum(rng.uniform(1, 5, stations)) - 7
    return View(x, centre, width, height, rng.uniform(1, 2, stations - 1), stations, 2.5)


EACH = [made(2, 1), made(7, 0), made(4, 1), made(25, 0)]


def test_they_come_back_as_they_went_in():
    for rows in ([0, 1, 2, 3], [1, 2], [0, 3], []):
        taken = Views.of(EACH).take(np.array(rows, dtype=int))
        for row, view in zip(rows, taken, strict=True):
            for name in (
                "x",
                "centre_height",
                "half_width",
                "half_height",
                "mass",
                "time",
                "dwell",
            ):
                assert np.array_equal(getattr(view, name), getattr(EACH[row], name))


def test_their_moments_and_extents_are_each_one_s_own():
    views = Views.of(EACH)
    padded = [np.pad(view.moments, ((0, 0), (0, 1))) for view in EACH]
    assert views.moments() == approx(np.hstack(padded))
    assert views.extents().tolist() == [[v.x[0], v.x[-1], v.half_width.max()] for v in EACH]


def test_their_edges_are_those_of_their_footprints():
    edges, expected = Views.of(EACH).edges(), Edges.of(np.array([*map(view_footprint, EACH)]))
    assert np.array_equal(edges.starts, expected.starts)
    assert np.array_equal(edges.ends, expected.ends)


def test_there_may_be_none():
    views = Views.of([])
    assert not views
    assert views.moments().shape == (3, 0)
    assert views.extents().shape == views.edges().ends[:, :3].shape == (0, 3)
