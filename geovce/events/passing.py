"""Finds the regions that a cloud passes between two of its views."""

from collections.abc import Sequence

import numpy as np
import shapely

from geovce.arrays import Array
from geovce.dispersion import View
from geovce.sources.prisms import Prisms

# A region is passed over if some moment has this many times as much fuel in it as any view has,
# and this many kg more. Twice the fuel is a quarter more in the reach of a blast.
MORE_FUEL, MORE_KG = 2.0, 1.0
SUSPECT = 1.5  # the same ratio, for a moment that is only guessed from the views on either side
GUESSES = np.array([0.25, 0.5, 0.75])[:, None, None, None]  # of the way from one to the next


def may_pass_over(views: Sequence[View], regions: Prisms, point: shapely.Point) -> bool:
    """A guess, which spares most clouds from being dispersed again."""
    if not len(regions):
        return False
    known = _slices(views)
    between = np.concatenate(known[:-1] + GUESSES * np.diff(known, axis=0))
    fuel = _fuel_in(np.concatenate([known, between]), regions, point)
    seen = fuel[: len(views)].max(axis=0)
    return bool((fuel.max(axis=0) > np.maximum(SUSPECT * seen, seen + MORE_KG / 2)).any())


def passed_over(
    views: Sequence[View], moments: Sequence[View], regions: Prisms, point: shapely.Point
) -> list[View]:
    """A few of the ``moments``, with which no region is passed over."""
    fuel = _fuel_in(_slices([*views, *moments]), regions, point)
    most = fuel.max(axis=0)
    enough = fuel >= np.minimum(most / MORE_FUEL, most - MORE_KG)
    short, chosen = ~enough[: len(views)].any(axis=0), []
    while short.any():
        row = int((enough[:, short] * (1 + fuel[:, short] / most[short])).sum(axis=1).argmax())
        chosen.append(moments[row - len(views)])
        short &= ~enough[row]
    return chosen


def _slices(views: Sequence[View]) -> Array:
    """For each view: its slices' starts, ends, half-widths, centres, half-heights and kg."""
    stations = np.array([(v.x, v.half_width, v.centre_height, v.half_height) for v in views])
    before, after = stations[..., :-1], stations[..., 1:]
    mass = np.array([[view.mass] for view in views])
    return np.hstack([before[:, :1], after[:, :1], (before + after)[:, 1:] / 2, mass])


def _fuel_in(slices: Array, regions: Prisms, point: shapely.Point) -> Array:
    """Roughly the kg that each view has in each region, when it points at that region."""
    start, end, width, centre, height, mass = slices.swapaxes(0, 1)[:, :, None]
    near, side = shapely.distance(regions.outline, point)[:, None], np.sqrt(regions.area)[:, None]
    along = _share(start, end, near, near + side)
    across = side / np.maximum(2 * width, side)
    low, high = np.maximum(centre - height, 0), centre + height
    up = _share(low, high, regions.base[:, None], regions.top[:, None])
    return (mass * along * across * up).sum(axis=2)


def _share(first: Array, last: Array, least: Array, most: Array) -> Array:
    """Of the span from ``first`` to ``last``, between two limits."""
    common = np.minimum(last, most) - np.maximum(first, least)
    return np.maximum(common, 0) / np.maximum(last - first, 1e-9)
