"""Flames that turn about their release with the wind, and the worst that they give at a point."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from geovce.arrays import Array
from geovce.events.fire_table import Fires
from geovce.fire import Flame
from geovce.lazy import lazy
from geovce.sources.clouds import place

TURN = math.radians(3)  # between the copies of an outline that make up the ground that it sweeps


@dataclass(frozen=True, eq=False)
class Swept:
    """One flame, whose axis may lie anywhere in some arcs round its release."""

    flame: Flame
    scenario: int
    x: float
    y: float
    angle: Array
    """The middle of each arc, in radians anticlockwise from grid east."""
    half_width: Array
    """Of each arc, in radians."""

    @lazy
    def all_round(self) -> bool:
        """Whether it can point every way."""
        if self._leaves_no_gap:
            return True
        return not self.misses(np.linspace(-np.pi, np.pi, 360)).any()

    @lazy
    def _leaves_no_gap(self) -> bool:
        """Whether each arc meets the next, as the sectors of a whole wind rose do."""
        arcs = sorted(zip((self.angle % math.tau).tolist(), self.half_width.tolist(), strict=True))
        arcs.append((arcs[0][0] + math.tau, arcs[0][1]))
        return all(b - a <= left + right + 1e-9 for (a, left), (b, right) in pairwise(arcs))

    @lazy
    def _own_bearing(self) -> float:
        return math.atan2(self.flame.heart[1], self.flame.heart[0])

    def misses(self, bearing: Array) -> Array:
        """The least angle by which the flame's heart misses each bearing, with its sign."""
        if self._leaves_no_gap:
            return np.zeros(bearing.shape)
        off = (bearing[..., None] - self._own_bearing - self.angle + np.pi) % (2 * np.pi) - np.pi
        gap = np.maximum(abs(off) - self.half_width - 1e-9, 0.0)
        nearest = gap.argmin(axis=-1)[..., None]
        return np.take_along_axis(np.copysign(gap, off), nearest, axis=-1)[..., 0]

    def in_own_frame(self, distance: Array, miss: Array) -> tuple[Array, Array]:
        """The x and y of places at distances from the release, which it misses by these angles."""
        own = distance * np.exp(1j * (miss + self._own_bearing))
        return own.real, own.imag

    def ground(self, below: float = math.inf) -> shapely.Geometry:
        """All that the flame may cover in plan, up to a height."""
        corners = self.flame.outline(below)
        if not len(corners):
            return shapely.Polygon()
        outline = shapely.convex_hull(shapely.multipoints(corners))
        if self.all_round:
            centre = shapely.Point(self.x, self.y)
            inner = shapely.distance(outline, shapely.Point(0, 0))
            return centre.buffer(np.hypot(*corners.T).max(), 32).difference(centre.buffer(inner))
        angles = [
            np.linspace(middle - half, middle + half, 1 + math.ceil(2 * half / TURN))
            for middle, half in zip(self.angle, self.half_width, strict=True)
        ]
        turns = np.unique(np.concatenate(angles).round(6))
        return shapely.union_all([place(outline, self.x, self.y, turn) for turn in turns])


def each_swept(fires: Fires, kinds: tuple[type[Flame], ...] = (Flame,)) -> Iterator[Swept]:
    """Every flame of these kinds that a study can have, however rarely, by scenario."""
    if fires not in _SWEPT:
        _SWEPT[fires] = _sweep(fires)
    return (one for one in _SWEPT[fires] if isinstance(one.flame, kinds))


_SWEPT: WeakKeyDictionary[Fires, list[Swept]] = WeakKeyDictionary()  # many steps ask for them


def _sweep(fires: Fires) -> list[Swept]:
    keys = np.array(
        [fires.arcs.half_width, fires.arcs.angle, fires.arcs.flame, fires.arcs.scenario]
    )
    order = np.lexsort(keys)
    is_new = np.diff(keys[:, order], prepend=np.nan) != 0
    distinct = is_new.any(axis=0)
    arcs = fires.arcs.take(order[distinct])
    starts = np.flatnonzero(is_new[2:, distinct].any(axis=0)).tolist()
    swept = []
    for first, last in pairwise([*starts, len(arcs)]):
        flame, scenario = fires.flames[arcs.flame[first]], int(arcs.scenario[first])
        ways = arcs.angle[first:last], arcs.half_width[first:last]
        swept.append(Swept(flame, scenario, *fires.origins[scenario], *ways))
    return swept
