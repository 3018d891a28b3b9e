"""The highest radiation and dose at the reporting places, from any fire however rare."""

import math
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import reduce
from itertools import groupby

import numpy as np
import shapely

from geovce.arrays import Array, run_starts
from geovce.columns import Columns
from geovce.effects.receptors import Receptors
from geovce.effects.sweeps import Swept
from geovce.fire.flame import dose_of
from geovce.tasks import Mapper, in_turn, runs_of

FIRES_AT_ONCE = 300


@dataclass(frozen=True, eq=False)
class HeatLoads(Columns):
    """A row for each feature of a layer. These are result fields, which the glossary describes."""

    radiation_w_m2: Array
    thermal_dose_tdu: Array
    in_flame: Array
    fire_scenario: Array
    """The number of the scenario that gives the radiation, or -1."""


def heat_loads(fires: Sequence[Swept], receptors: Receptors, mapper: Mapper = in_turn) -> HeatLoads:
    """By the plain formula. A fire is tried only where its bound says that it may be the worst."""
    count = len(receptors)
    loads = HeatLoads(np.zeros(count), np.zeros(count), np.zeros(count, bool), np.full(count, -1))
    highest, likeliest = np.zeros(count), np.full(count, -1)
    for k, gap in _gaps(fires, range(len(fires)), receptors):
        bound = _bound(fires[k], gap)
        likeliest[bound > highest] = k
        np.maximum(highest, bound, out=highest)
    runs = runs_of(len(fires), FIRES_AT_ONCE)
    for work in (_from_the_likeliest, _from_the_rest):
        loads = reduce(
            _worse, mapper(work, _Trial(fires, receptors, likeliest, loads), runs), loads
        )
    return loads


@dataclass(frozen=True, eq=False)
class _Trial:
    fires: Sequence[Swept]
    receptors: Receptors
    likeliest: Array
    """For each receptor, the fire whose bound is the highest."""
    known: HeatLoads


def _from_the_likeliest(trial: _Trial, run: range) -> HeatLoads:
    loads = deepcopy(trial.known)
    for k in np.intersect1d(trial.likeliest, run):
        _raise_to(loads, trial.fires[k], trial.receptors, np.flatnonzero(trial.likeliest == k))
    return loads


def _from_the_rest(trial: _Trial, run: range) -> HeatLoads:
    loads, receptors = deepcopy(trial.known), trial.receptors
    for k, gap in _gaps(trial.fires, run, receptors):
        fire = trial.fires[k]
        bound = _bound(fire, gap)
        worse = bound > loads.radiation_w_m2
        worse |= dose_of(bound, fire.flame.exposure) > loads.thermal_dose_tdu
        _raise_to(loads, fire, receptors, np.flatnonzero(worse & (trial.likeliest != k)))
        near = np.flatnonzero((gap <= 0) & ~loads.in_flame)
        loads.in_flame[near] = [_touches(fire, receptors, row) for row in near.tolist()]
    return loads


def _worse(first: HeatLoads, second: HeatLoads) -> HeatLoads:
    is_hotter = second.radiation_w_m2 > first.radiation_w_m2
    return HeatLoads(
        np.maximum(first.radiation_w_m2, second.radiation_w_m2),
        np.maximum(first.thermal_dose_tdu, second.thermal_dose_tdu),
        first.in_flame | second.in_flame,
        np.where(is_hotter, second.fire_scenario, first.fire_scenario),
    )


def _gaps(fires: Sequence[Swept], run: range, receptors: Receptors) -> Iterator[tuple[int, Array]]:
    """Each fire's number, and at most the distance from its flame to each receptor."""
    x, y, radius = receptors.circles.T
    for (east, north), own in groupby(run, lambda k: (fires[k].x, fires[k].y)):
        apart = np.sqrt((x - east) ** 2 + (y - north) ** 2) - radius - receptors.stature.shell
        for k in own:
            yield k, apart - fires[k].flame.spread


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
