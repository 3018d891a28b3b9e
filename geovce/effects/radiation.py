"""The highest radiation at head height from any fire: on the grid, and as contours."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import contourpy
import numpy as np
import shapely

from geovce.arrays import Array
from geovce.effects.grid import Bounds, Grid
from geovce.effects.sweeps import Swept
from geovce.fire.flame import HEAD_HEIGHT
from geovce.jit import kernel
from geovce.sources.prisms import polygons
from geovce.tasks import Mapper, in_turn

FAINTEST = 100.0  # W/m2, a tenth of sunshine: the grid holds zero for less
BEARINGS, RINGS = 120, 96
TILE = 16  # cells
GLOWS_AT_ONCE = 100


@dataclass(frozen=True, eq=False)
class Glow:
    """The worst of one release's fires, on rings round it."""

    x: float
    y: float
    near: float
    """In m. The rings are evenly spaced in log(1 + radius / near)."""
    step: float
    logs: Array
    """The logarithm of the flux or dose: a row for each bearing, and the first once more."""

    @classmethod
    def of(cls, fires: Sequence[Swept], of_dose: bool) -> "Glow":
        near = max(min(one.flame.spread for one in fires) / 2, 0.5)
        farthest = max(one.flame.farthest(FAINTEST) for one in fires)
        step = math.log1p(farthest / near) / (RINGS - 1)
        radii = near * np.expm1(step * np.arange(RINGS))
        highest = np.zeros((BEARINGS + 1, RINGS))
        bearings = np.linspace(0, 2 * np.pi, BEARINGS + 1)
        for one in fires:
            misses, row = one.misses(bearings).round(6), np.zeros(1, dtype=int)
            if misses.any():
                misses, row = np.unique(abs(misses) if one.flame.mirrored else misses, False, True)
            else:
                misses = misses[:1]
            own = one.flame.heat(*one.in_own_frame(radii, misses[:, None]), HEAD_HEIGHT)[of_dose]
            np.maximum(highest, own[row], out=highest)
        if (highest == highest[0]).all():  # the same all round, so one row is held for all
            highest = highest[0]
        logs = np.broadcast_to(np.log(np.maximum(highest, 1e-6)), (BEARINGS + 1, RINGS))
        return cls(fires[0].x, fires[0].y, near, step, logs)

    def reach(self, level: float) -> float:
        """A radius that holds all that gets this much."""
        rings = np.flatnonzero(self.logs.max(axis=0) >= math.log(level))
        return self.near * math.expm1(self.step * (rings[-1] + 1)) if len(rings) else 0.0

    def contour(self, level: float) -> list[shapely.Geometry]:
        """The ground at or above a level, in parts."""
        above = self.logs - math.log(level)
        if above.max() < 0:
            return []
        tracer = contourpy.contour_generator(z=above, fill_type="OuterOffset")
        parts = []
        for points, ends in zip(*tracer.filled(0.0, np.inf), strict=True):
            ring, bearing = points.T
            turn = np.exp(2j * np.pi * (bearing % BEARINGS) / BEARINGS)
            at = self.near * np.expm1(self.step * ring) * turn
            xy = np.column_stack([self.x + at.real, self.y + at.imag])
            shell, *holes = np.split(xy, ends[1:-1])
            if len(shell) > 3:
                parts.append(shapely.Polygon(shell, [hole for hole in holes if len(hole) > 3]))
        return list(shapely.make_valid(parts, method="structure", keep_collapsed=False))


@dataclass(frozen=True, eq=False)
class Radiation:
    """The worst of all of a study's fires."""

    glows: list[Glow]
    raster: Array
    """In W/m2."""


def glows(fires: Iterable[Swept], of_dose: bool = False) -> list[Glow]:
    """One for each release, from fires that come by scenario."""
    return [Glow.of(list(own), of_dose) for _, own in groupby(fires, lambda one: one.scenario)]


def radiation_contour(
    each: Sequence[Glow], level: float, mapper: Mapper = in_turn
) -> shapely.Geometry:
    """All the ground that some fire gives this much, however coarse or small the grid."""
    runs = [each[k : k + GLOWS_AT_ONCE] for k in range(0, len(each), GLOWS_AT_ONCE)]
    return polygons(shapely.union_all(list(mapper(_contour, level, runs))))


def _contour(level: float, each: Sequence[Glow]) -> shapely.Geometry:
    return shapely.union_all([part for glow in each for part in glow.contour(level)])


def radiation_bounds(each: Sequence[Glow], level: float) -> list[Bounds]:
    """A box round the ground that each release gives this much."""
    circles = [(glow.x, glow.y, glow.reach(level)) for glow in each]
    return [(x - r, y - r, x + r, y + r) for x, y, r in circles if r > 0]


def radiation_raster(each: Sequence[Glow], grid: Grid) -> Array:
    """In W/m2."""
    floor = math.log(FAINTEST)
    logs = np.full(grid.shape, floor, dtype=np.float32)
    least = np.full([math.ceil(cells / TILE) for cells in grid.shape], floor, dtype=np.float32)
    for glow in sorted(each, key=lambda glow: -glow.reach(FAINTEST)):
        beyond = np.maximum.accumulate(glow.logs.max(axis=0)[::-1])[::-1].copy()
        east, north = grid.x - glow.x, grid.y - glow.y
        _raise_to(logs, least, east, north, glow.logs.copy(), beyond, glow.near, glow.step)
    return np.where(logs > np.float32(floor), np.exp(logs), np.float32(0))


@kernel(fastmath=True)
def _raise_to(
    logs: Array,
    least: Array,
    east: Array,
    north: Array,
    table: Array,
    beyond: Array,
    near: float,
    step: float,
) -> None:
    """Raise the cells to one glow. A tile is passed over if its ``least`` is already more than the
    most that the glow gives at or ``beyond`` the tile's nearest ring.
    """
    for band in range(least.shape[0]):
        top, bottom = band * TILE, min((band + 1) * TILE, len(north))
        dy = max(north[bottom - 1], -north[top], 0.0)
        for tile in range(least.shape[1]):
            first, last = tile * TILE, min((tile + 1) * TILE, len(east))
            dx = max(east[first], -east[last - 1], 0.0)
            ring = int(math.log1p(math.sqrt(dx * dx + dy * dy) / near) / step)
            if ring >= RINGS - 1 or beyond[ring] <= least[band, tile]:
                continue
            for row in range(top, bottom):
                for column in range(first, last):
                    u = math.log1p(math.sqrt(east[column] ** 2 + north[row] ** 2) / near) / step
                    if u < RINGS - 1 and beyond[int(u)] > logs[row, column]:
                        v = math.atan2(north[row], east[column]) / (2 * math.pi) % 1 * BEARINGS
                        i, j = min(int(v), BEARINGS - 1), int(u)
                        low = table[i, j] + (u - j) * (table[i, j + 1] - table[i, j])
                        high = table[i + 1, j] + (u - j) * (table[i + 1, j + 1] - table[i + 1, j])
                        logs[row, column] = max(logs[row, column], low + (v - i) * (high - low))
            least[band, tile] = logs[top:bottom, first:last].min()
