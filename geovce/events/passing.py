"""Finds the regions that a cloud passes between two of its views."""

from collections.abc import Sequence

import numpy as np
import shapely

from geovce.arrays import Array
from geovce.dispersion import View
from geovce.jit import bare_kernel, formula
from geovce.sources.prisms import Prisms

# A region is passed over if some moment has this many times as much fuel in it as any view has,
# and this many kg more. Twice the fuel is a quarter more in the reach of a blast.
MORE_FUEL, MORE_KG = 2.0, 1.0
SUSPECT = 1.5  # the same ratio, for a moment that is only guessed from the views on either side
GUESSES = np.array([0.25, 0.5, 0.75])[:, None, None, None]  # of the way from one to the next
_NONE, _OUTWARD = np.zeros(1), np.array([[-1], [1]])


class NearbyRegions:
    """The regions round one release, as its clouds in every weather meet them."""

    def __init__(self, regions: Prisms, point: shapely.Point) -> None:
        self._regions, self._point = regions, point
        self._xy = shapely.get_coordinates(point)
        self._searched, self._rows = -1.0, np.empty((0, 4))

    def within(self, reach: float) -> Array:
        """A row for each: its distance, the side of a square of its area, its base and its top."""
        if reach > self._searched:
            regions, self._searched = self._regions, 2 * reach
            rows = regions.tree.query(shapely.box(*(self._xy + self._searched * _OUTWARD).ravel()))
            near = shapely.distance(regions.outline[rows], self._point)
            side = np.sqrt(regions.area[rows])
            self._rows = np.column_stack([near, side, regions.base[rows], regions.top[rows]])
        return self._rows[self._rows[:, 0] <= reach]


def may_pass_over(views: Sequence[View], regions: Array) -> bool:
    """A guess, which spares most clouds from being dispersed again."""
    if not len(regions):
        return False
    known = _stations(views)
    between = (known[:-1] + GUESSES * (known[1:] - known[:-1])).reshape(-1, *known.shape[1:])
    fuel = _fuel_in(np.concatenate([known, between]), regions)
    seen = fuel[: len(views)].max(axis=0)
    return bool((fuel.max(axis=0) > np.maximum(SUSPECT * seen, seen + MORE_KG / 2)).any())


def passed_over(views: Sequence[View], moments: Sequence[View], regions: Array) -> list[View]:
    """A few of the ``moments``, with which no region is passed over."""
    fuel = _fuel_in(_stations([*views, *moments]), regions)
    most = fuel.max(axis=0)
    enough = fuel >= np.minimum(most / MORE_FUEL, most - MORE_KG)
    short, chosen = ~enough[: len(views)].any(axis=0), []
    while short.any():
        row = int((enough[:, short] * (1 + fuel[:, short] / most[short])).sum(axis=1).argmax())
        chosen.append(moments[row - len(views)])
        short &= ~enough[row]
    return chosen


def _stations(views: Sequence[View]) -> Array:
    """For each view: rows of x, half-width, centre, half-height, and the kg up to the next x."""
    each = ((v.x, v.half_width, v.centre_height, v.half_height, v.mass, _NONE) for v in views)
    return np.concatenate([row for rows in each for row in rows]).reshape(len(views), 5, -1)


def _fuel_in(stations: Array, regions: Array) -> Array:
    """Roughly the kg that each view has in each region, when it points at that region."""
    fuel = np.zeros((len(stations), len(regions)))
    _add_fuel(stations, regions, fuel)
    return fuel


@bare_kernel()
def _add_fuel(stations: Array, regions: Array, fuel: Array) -> None:
    for view in range(len(stations)):
        for k in range(stations.shape[2] - 1):
            start, end = stations[view, 0, k], stations[view, 0, k + 1]
            width = stations[view, 1, k] + stations[view, 1, k + 1]
            centre = (stations[view, 2, k] + stations[view, 2, k + 1]) / 2
            height = (stations[view, 3, k] + stations[view, 3, k + 1]) / 2
            low, high = max(centre - height, 0.0), centre + height
            for row in range(len(regions)):
                near, side = regions[row, 0], regions[row, 1]
                if near < end and start < near + side:
                    along, across = _share(start, end, near, near + side), side / max(width, side)
                    up = _share(low, high, regions[row, 2], regions[row, 3])
                    fuel[view, row] += stations[view, 4, k] * along * across * up


@formula
def _share(first: float, last: float, least: float, most: float) -> float:
    """Of the span from ``first`` to ``last``, between two limits."""
    return max(min(last, most) - max(first, least), 0.0) / max(last - first, 1e-9)
