"""The highest radiation and dose at the reporting places, from any fire however rare."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import shapely

from geovce.arrays import Array, run_starts
from geovce.columns import Columns
from geovce.effects.receptors import Receptors
from geovce.effects.sweeps import Swept
from geovce.fire.flame import dose_of


@dataclass(frozen=True, eq=False)
class HeatLoads(Columns):
    """A row for each feature of a layer. These are result fields, which the glossary describes."""

    radiation_w_m2: Array
    thermal_dose_tdu: Array
    in_flame: Array
    fire_scenario: Array
    """The number of the scenario that gives the radiation, or -1."""


def heat_loads(fires: Sequence[Swept], receptors: Receptors) -> HeatLoads:
    """By the plain formula. A fire is tried only where its bound says that it may be the worst."""
    count = len(receptors)
    loads = HeatLoads(np.zeros(count), np.zeros(count), np.zeros(count, bool), np.full(count, -1))
    highest, likeliest = np.zeros(count), np.full(count, -1)
    for k, fire, gap in _gaps(fires, receptors):
        bound = _bound(fire, gap)
        likeliest[bound > highest] = k
        np.maximum(highest, bound, out=highest)
    for k in np.unique(likeliest[likeliest >= 0]):
        _raise_to(loads, fires[k], receptors, np.flatnonzero(likeliest == k))
    for k, fire, gap in _gaps(fires, receptors):
        bound = _bound(fire, gap)
        worse = bound > loads.radiation_w_m2
        worse |= dose_of(bound, fire.flame.exposure) > loads.thermal_dose_tdu
        _raise_to(loads, fire, receptors, np.flatnonzero(worse & (likeliest != k)))
        near = np.flatnonzero((gap <= 0) & ~loads.in_flame)
        loads.in_flame[near] = [_touches(fire, receptors, row) for row in near.tolist()]
    return loads


def _gaps(fires: Sequence[Swept], receptors: Receptors) -> Iterator[tuple[int, Swept, Array]]:
    """Each fire with its number, and at most the distance from its flame to each receptor."""
    x, y, radius = receptors.circles.T
    for (east, north), own in groupby(enumerate(fires), lambda row: (row[1].x, row[1].y)):
        apart = np.sqrt((x - east) ** 2 + (y - north) ** 2) - radius - receptors.stature.shell
        for k, fire in own:
            yield k, fire, apart - fire.flame.spread


def _bound(fire: Swept, gap: Array) -> Array:
    most = fire.flame.intensity / np.maximum(gap, 1e-3) ** 2
    return np.minimum(most, fire.flame.emissive_power)


def _raise_to(loads: HeatLoads, fire: Swept, receptors: Receptors, rows: Array) -> None:
    if not len(rows):
        return
    origin = np.full(len(rows), fire.x), np.full(len(rows), fire.y)
    pair, x, y, z = receptors.facing(rows, *origin, fire.flame.heart[2])
    offset = x - fire.x + 1j * (y - fire.y)
    if fire.all_round:  # beyond the flame only the nearest point, which comes first, can count
        needed = abs(offset) < 2 * fire.flame.spread
        needed[run_starts(pair)] = True
        pair, offset, z = pair[needed], offset[needed], z[:, needed]
    miss = np.zeros(len(pair)) if fire.all_round else fire.misses(np.angle(offset))
    heat = np.max(fire.flame.heat(*fire.in_own_frame(abs(offset), miss), z), axis=1)
    flux, dose = np.maximum.reduceat(heat, run_starts(pair), axis=1)
    loads.fire_scenario[rows[flux > loads.radiation_w_m2[rows]]] = fire.scenario
    np.maximum.at(loads.radiation_w_m2, rows, flux)
    np.maximum.at(loads.thermal_dose_tdu, rows, dose)


def _touches(fire: Swept, receptors: Receptors, row: int) -> bool:
    """A point must be in the flame. Anything else need only be under the part that is as low."""
    shape, own = receptors.shapes[row], receptors.stature.take(np.array([row]))
    if own.low == own.high and isinstance(shape, shapely.Point):
        x, y = np.array([[shape.x - fire.x], [shape.y - fire.y]])
        at = fire.in_own_frame(np.hypot(x, y), fire.misses(np.arctan2(y, x)))
        return bool(fire.flame.contains(*at, own.high)[0])
    return bool(shapely.dwithin(fire.ground(math.ceil(own.high[0])), shape, own.shell[0]))
