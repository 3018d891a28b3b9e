"""The table ``consequences``: how far each release reaches in each weather."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from geovce.arrays import Array, run_starts
from geovce.dispersion.release import STABILITIES
from geovce.events.fire_table import Outflow
from geovce.events.tree import EventTree
from geovce.findings.findings import Section
from geovce.findings.glossary import distance_field
from geovce.fire import Fireball, Flame, JetFire, PoolFire
from geovce.site import Site
from geovce.sources.waves import Waves
from geovce.spill import batches
from geovce.tasks import Mapper, in_turn, runs_of

AT_ONCE = 600  # outflows
WEATHERS = 2**32  # more than there are keys of weathers


def consequence_section(site: Site, tree: EventTree, mapper: Mapper = in_turn) -> Section:
    outflows, contours = tree.fires.outflows, site.settings.contours
    if not outflows:
        return Section()
    table = pd.DataFrame([_described(tree, outflow) for outflow in outflows])
    for level, reach in zip(contours.overpressure, _blast_reach(site, tree), strict=True):
        table[distance_field(level, "pa")] = reach
    if tree.fires.flames:
        runs = mapper(_heat_reach, (outflows, contours.radiation), runs_of(len(outflows), AT_ONCE))
        for level, reach in zip(contours.radiation, np.vstack(list(runs)).T, strict=True):
            table[distance_field(level, "w_m2")] = reach
    return Section(tables={"consequences": table})


def _heat_reach(shared: tuple[list[Outflow], Sequence[float]], run: range) -> Array:
    """A row for each of some outflows: how far its flames give each flux."""
    outflows, levels = shared
    reach_of, none = cache(lambda flame: flame.reach(levels)), np.full(len(levels), np.nan)
    return np.array([np.fmax.reduce([none, *map(reach_of, outflows[k].flames)]) for k in run])


def _described(tree: EventTree, outflow: Outflow) -> dict[str, Any]:
    def largest(kind: type[Flame], size: str = "length") -> float:
        own = (getattr(flame, size) for flame in outflow.flames if isinstance(flame, kind))
        return max(own, default=np.nan)

    jet = largest(JetFire)
    return {
        "scenario": tree.scenarios[outflow.scenario].name,
        "speed_m_s": outflow.speed,
        "stability": outflow.stability,
        "rate_kg_s": outflow.rate,
        "mass_kg": outflow.mass,
        "lfl_distance_m": outflow.lfl_distance,
        "flame_length_m": largest(PoolFire) if np.isnan(jet) else jet,
        "pool_diameter_m": largest(PoolFire, "diameter"),
        "fireball_diameter_m": largest(Fireball),
    }


def _blast_reach(site: Site, tree: EventTree) -> list[Array]:
    """For each level, the farthest from its release that each outflow's waves give it."""
    outflows = tree.fires.outflows
    scenario = np.array([own.scenario for own in outflows], dtype=np.int64)
    weather = _weather_key(
        np.array([own.speed for own in outflows]),
        np.array([STABILITIES.index(own.stability) if own.stability else -1 for own in outflows]),
    )
    own = scenario * WEATHERS + weather
    anywhere = scenario * WEATHERS  # a cloud of no weather is the same in any
    keys, levels = np.union1d(own, anywhere), site.settings.contours.overpressure
    farthest = np.full((len(levels), len(keys)), np.nan)
    for model, every in tree.waves.items():
        for batch in batches(len(every)):
            _raise_to_reach(
                tree, tree.sources[model].cloud[batch], every.take(batch), levels, keys, farthest
            )
    reaches = []
    for level, found in zip(levels, farthest, strict=True):
        burst = np.full(len(tree.scenarios), np.nan)
        burst[tree.burst_scenario] = tree.bursts.reach(level)
        reaches.append(
            np.fmax(np.fmax(*found[np.searchsorted(keys, [own, anywhere])]), burst[scenario])
        )
    return reaches


def _raise_to_reach(
    tree: EventTree,
    event: Array,
    waves: Waves,
    levels: Sequence[float],
    keys: Array,
    farthest: Array,
) -> None:
    """``farthest`` has a row for each level, and a column for each scenario and weather."""
    speed, scenario = tree.events.speed[event], tree.events.scenario[event].astype(np.int64)
    key = scenario * WEATHERS + _weather_key(speed, tree.events.stability[event]) * ~np.isnan(speed)
    column = np.minimum(np.searchsorted(keys, key), len(keys) - 1)
    x, y, size = waves.circles_of(np.zeros(len(waves))).T
    east, north = tree.origins[scenario].T
    start, rows = np.hypot(x - east, y - north) + size, np.flatnonzero(keys[column] == key)
    for k in np.argsort(levels):
        reach = waves.take(rows).reach(levels[k])
        rows, reach = rows[reach >= 0], reach[reach >= 0]
        runs = run_starts(column[rows])
        np.fmax.at(farthest[k], column[rows[runs]], np.maximum.reduceat(start[rows] + reach, runs))


def _weather_key(speed: Array, stability: Array) -> Array:
    millimetres = np.rint(1000 * np.nan_to_num(speed.astype(np.float32))).astype(np.int64)
    return millimetres * 8 + stability + 1
