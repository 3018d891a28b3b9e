"""What a cloud covers: points inside its footprint, and shares of buildings (DNV 6.6.2)."""

from dataclasses import dataclass

import numpy as np
import shapely

from geovce.arrays import Array, expand, offsets
from geovce.columns import Columns
from geovce.sources.clouds import NONE, Clouds
from geovce.sources.overlap import overlap
from geovce.sources.prisms import Prisms


@dataclass(frozen=True, eq=False)
class Covered(Columns):
    """A row for each cloud and each target that it covers, in whole or in part."""

    cloud: Array
    target: Array
    share: Array
    """Of the target, from 0 to 1."""


def points_inside(clouds: Clouds, points: shapely.STRtree) -> Covered:
    """The points in each cloud's footprint."""
    footprints = np.array([body.footprint for body in clouds.bodies], dtype=object)
    body, point = points.query(footprints, predicate="intersects")
    having = np.flatnonzero(clouds.places.body != NONE)
    starts = offsets(np.bincount(body, minlength=len(footprints)))
    owner, row = expand(starts, clouds.places.body[having])
    count = max(len(points.geometries), 1)
    keys = having[owner] * count + point[row]
    if clouds.views:
        cloud, point = _in_views(clouds, points)
        drifting = cloud * count + point
        keys = np.union1d(keys, drifting) if len(keys) else drifting
    cloud, target = np.divmod(keys, count)
    return Covered(cloud, target, np.ones(len(keys)))


def _in_views(clouds: Clouds, points: shapely.STRtree) -> tuple[Array, Array]:
    from geovce.sources.nearby import near_views  # numba is slow to import

    cloud, point = near_views(clouds, shapely.bounds(points.geometries))
    at = clouds.places.take(cloud)
    x, y = shapely.get_coordinates(points.geometries)[point].T - (at.x, at.y)
    cos, sin = np.cos(at.angle), np.sin(at.angle)
    along, across = x * cos + y * sin, y * cos - x * sin
    # The views are laid end to end on one axis, so that one interpolation serves them all.
    starts, stations = clouds.stations
    back, front = stations[starts[:-1], 0], stations[starts[1:] - 1, 0]
    shift = np.cumsum(front - back + 1) - front
    axis = stations[:, 0] + np.repeat(shift, np.diff(starts))
    half_width = np.interp(along + shift[at.view], axis, stations[:, 2])
    inside = (along >= back[at.view]) & (along <= front[at.view])
    inside &= (abs(across) <= half_width) & (half_width > 0)
    return cloud[inside], point[inside]


def shares_inside(clouds: Clouds, buildings: Prisms) -> Covered:
    """The share of each building's volume that is in each cloud (DNV Eq. 55)."""
    rows = overlap(clouds, buildings)
    share = np.minimum(rows.volume / buildings.volume[rows.target], 1)
    return Covered(rows.cloud, rows.target, share)
