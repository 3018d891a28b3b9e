"""What clouds and prisms share. Bodies and views give the same table."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.arrays import Array, expand, offsets, run_starts
from geovce.sources.clouds import NONE, Clouds, Gas
from geovce.sources.prisms import Prisms

LEAST_VOLUME = 1e-6  # m3: below this an overlap is rounding


@dataclass(frozen=True, eq=False)
class Overlaps(Gas):
    """The gas that a cloud has in a target, such as a region or a building."""

    contact: Array
    """Its area on the ground, in m2."""
    cloud: Array
    target: Array

    @classmethod
    def filling(cls, prisms: Prisms, mass: Array, cloud: Array, target: Array) -> "Overlaps":
        """Gas that takes up the whole of each of these prisms."""
        return cls(prisms.volume, mass, *prisms.centroid, prisms.contact, cloud, target)

    def add_up(self, starts: Array) -> "Overlaps":
        """Each run of rows as one (DNV Eqs. 9 and 13 to 15), with its first cloud and target."""
        volume, mass, contact = (
            np.add.reduceat(column, starts) for column in (self.volume, self.mass, self.contact)
        )
        x, y, z = (
            np.add.reduceat(axis * self.volume, starts) / volume
            for axis in (self.x, self.y, self.z)
        )
        return Overlaps(volume, mass, x, y, z, contact, self.cloud[starts], self.target[starts])


def overlap(clouds: Clouds, targets: Prisms, richest: float = np.inf) -> Overlaps:
    """A row for each cloud and target that meet, sorted by both.

    No more than ``richest`` kg/m3 of fuel counts.
    """
    of_bodies = _bodies(clouds, targets, richest)
    if not clouds.views or not len(targets):
        return merge_rows(of_bodies, len(targets))
    of_views = _views(clouds, targets, richest)
    # A target that a cloud's body already fills takes none of its overspill.
    keys = [rows.cloud * len(targets) + rows.target for rows in (of_bodies, of_views)]
    full = keys[0][of_bodies.volume > 0.999 * targets.volume[of_bodies.target]]
    both = Overlaps.join([of_bodies, of_views.take(~np.isin(keys[1], full))])
    return merge_rows(both, len(targets))


def merge_rows(rows: Overlaps, targets: int) -> Overlaps:
    """One row for each cloud and target, from rows that may repeat a pair."""
    rows = rows.take(rows.volume > LEAST_VOLUME)
    key = rows.cloud * targets + rows.target
    order = np.argsort(key, kind="stable")
    rows, starts = rows.take(order), run_starts(key[order])
    return rows.add_up(starts) if len(starts) < len(key) else rows


def _bodies(clouds: Clouds, targets: Prisms, richest: float) -> Overlaps:
    body, prisms, mass = clouds.prisms
    piece, target, shared = prisms.common(targets)
    density = np.minimum(mass / prisms.volume, richest)[piece]
    of_bodies = Overlaps.filling(shared, density * shared.volume, body[piece], target)
    starts = offsets(np.bincount(body[piece], minlength=len(clouds.bodies)))
    having = np.flatnonzero(clouds.places.body != NONE)
    owner, row = expand(starts, clouds.places.body[having])
    return replace(of_bodies.take(row), cloud=having[owner])


def _views(clouds: Clouds, targets: Prisms, richest: float) -> Overlaps:
    from geovce.sources.nearby import near_views  # numba is slow to import
    from geovce.sources.slices import overlap_views

    cloud, target = near_views(clouds, shapely.bounds(targets.outline))
    at = clouds.places.take(cloud)
    starts, stations = clouds.stations
    edges, view = targets.edges, at.view
    cos, sin = np.cos(at.angle), np.sin(at.angle)
    widest = np.maximum.reduceat(stations[:, 2], starts[:-1])[view]
    spans = [starts[view], starts[view + 1], edges.starts[target], edges.starts[target + 1]]
    frames = [at.x, at.y, cos, sin, targets.base[target], targets.top[target], widest]
    sums = overlap_views(
        np.column_stack(spans), np.column_stack(frames), stations, edges.ends, richest
    )
    volume, mass, contact = sums[:, 0], sums[:, 1], sums[:, 5]
    along, across, z = sums[:, 2:5].T / np.maximum(volume, LEAST_VOLUME)
    x, y = at.x + along * cos - across * sin, at.y + along * sin + across * cos
    return Overlaps(volume, mass, x, y, z, contact, cloud, target)
