"""The wave that comes with a given frequency at each receptor, or the highest, by any measure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

import numpy as np

from geovce.arrays import Array, run_starts
from geovce.columns import Columns
from geovce.effects.ranking import select_each
from geovce.effects.receptors import Pairs, Reach, Receptors
from geovce.effects.recurring import Recurring, end_to_end
from geovce.sources.waves import Wave, Waves
from geovce.structures.threshold import Threshold
from geovce.tasks import Mapper, in_turn, split_rows

FEW_PAIRS = 500_000
STEP = 1.8  # from one floor of a search to the next
BANDS, LEVELS_A_BAND = 32, 5  # of the curves' levels, in the bound on impulse
DISTANCES = np.append(0, np.geomspace(1e-2, 1e5, 500))  # scaled
MARGIN = 1.02  # for what lies between those levels and distances


class Measure(Protocol):
    """What waves are ranked by."""

    def __call__(self, wave: Wave, receptor: Array) -> Array: ...

    def reach(self, waves: Waves) -> Callable[[float], Array]:
        """For any value, a distance in m beyond which each source gives less; NaN if everywhere."""

    @property
    def span(self) -> tuple[float, float]:
        """The highest and the lowest value that it is worth looking for."""


class ByOverpressure:
    """Side-on, in Pa."""

    span = (1e5, 100.0)

    def __call__(self, wave: Wave, receptor: Array) -> Array:
        return wave.overpressure

    def reach(self, waves: Waves) -> Callable[[float], Array]:
        return waves.reach


@dataclass(frozen=True, eq=False)
class ByImpulse:
    """Side-on, in Pa s."""

    weakest: Array
    """For each receptor, the overpressure in Pa under which a wave counts for nothing."""
    span = (3e4, 3.0)

    def __call__(self, wave: Wave, receptor: Array) -> Array:
        return wave.impulse * (wave.overpressure >= self.weakest[receptor])

    def reach(self, waves: Waves) -> Callable[[float], Array]:
        edges = np.quantile(waves.level, np.linspace(0, 1, BANDS + 1))
        band = np.searchsorted(edges[1:-1], waves.level)
        members = [np.flatnonzero(band == k) for k in range(BANDS)]
        levels = np.linspace(edges[:-1], edges[1:], LEVELS_A_BAND)
        highest = MARGIN * waves.curves.impulse(levels[..., None], DISTANCES).max(axis=0)
        ceilings = np.maximum.accumulate(highest[:, ::-1], axis=1)  # from far to near, so rising
        beyond = np.r_[np.inf, DISTANCES[:0:-1], np.nan]
        strong = waves.reach(self.weakest.min()) if self.weakest.all() else np.inf

        def reach(impulse: float) -> Array:
            scaled, x = impulse / waves.piece_counts / waves.scale, np.empty(len(waves))
            for rows, ceiling in zip(members, ceilings, strict=True):
                x[rows] = beyond[np.searchsorted(ceiling, scaled[rows])]
            return np.minimum(x * waves.scale, strong)

        return reach


@dataclass(frozen=True)
class ByShare:
    """Of a pressure-impulse curve."""

    threshold: Threshold
    span = (8.0, 0.01)

    def __call__(self, wave: Wave, receptor: Array) -> Array:
        return self.threshold.share(wave.overpressure, wave.impulse)

    def reach(self, waves: Waves) -> Callable[[float], Array]:
        return lambda share: waves.reach(share * self.threshold.lowest)


@dataclass(frozen=True, eq=False)
class Ranked(Columns):
    """A wave at each of some receptors."""

    receptor: Array
    overpressure: Array
    """Side-on, in Pa."""
    impulse: Array
    """In Pa s."""


@dataclass(frozen=True, eq=False)
class _Search:
    """Among several sets of waves, which are numbered end to end from ``starts``."""

    sets: list[Waves]
    starts: Array
    outcome: Array
    frequency: Array
    receptors: Receptors
    measure: Measure
    wanted: float

    def read(self, pairs: Pairs, measure: Callable[[Wave, Array], Array]) -> Array:
        if len(self.sets) == 1:
            return measure(self.receptors.nearest(self.sets[0], pairs), pairs.receptor)
        values = np.empty(len(pairs.source))
        for waves, (first, last) in zip(self.sets, pairwise(self.starts), strict=True):
            rows = np.flatnonzero((pairs.source >= first) & (pairs.source < last))
            own = Pairs(pairs.receptor[rows], pairs.source[rows] - first, pairs.distance[rows])
            values[rows] = measure(self.receptors.nearest(waves, own), own.receptor)
        return values

    def decided(self, pairs: Pairs, floor: float) -> Ranked:
        """The receptors at which waves that measure at least the floor come often enough."""
        values, outcome = self.read(pairs, self.measure), self.outcome[pairs.source]
        outcomes = run_starts(pairs.receptor * len(self.frequency) + outcome)
        worst = np.maximum.reduceat(values, outcomes)
        weight = np.where(worst >= floor, self.frequency[outcome[outcomes]], 0.0)
        firsts = run_starts(pairs.receptor[outcomes])
        runs = np.column_stack([firsts, np.append(firsts, len(worst))[1:]])
        runs = runs[np.add.reduceat(weight, firsts) >= self.wanted]
        answer = np.full(len(self.receptors), np.nan)
        answer[pairs.receptor[outcomes[runs[:, 0]]]] = select_each(worst, weight, runs, self.wanted)
        rows = np.flatnonzero(values == answer[pairs.receptor])
        pairs = pairs.take(rows[run_starts(pairs.receptor[rows])])
        overpressure = self.read(pairs, ByOverpressure())
        return Ranked(pairs.receptor, overpressure, self.read(pairs, lambda wave, _: wave.impulse))


def _settle(shared: tuple[_Search, Reach, float], rows: Array) -> Ranked:
    search, reach, floor = shared
    return Ranked.join([search.decided(own, floor) for own in search.receptors.within(reach, rows)])


def _floors(measure: Measure, known: Array) -> tuple[Array, Array]:
    """The falling values above which to look, and for each receptor the first that is of use."""
    high, low = measure.span
    floors = np.geomspace(high, low, round(np.log(high / low) / np.log(STEP)))
    if not known.any():
        return floors, np.full(len(known), np.inf)
    lowest = known[known > 0].min()
    first = np.where(known > 0, known * (1 - 1e-6), lowest / 2)
    return np.union1d(first, floors[floors < lowest])[::-1], first


def wave_at_frequency(
    sets: Sequence[Recurring],
    receptors: Receptors,
    measure: Measure,
    wanted: float,
    mapper: Mapper = in_turn,
    known: Array | None = None,
) -> Ranked:
    """At every receptor, the wave that is matched ``wanted`` times a year; zeros if none is.

    It looks at ever weaker waves. ``known`` saves time: a value that each receptor is known to see
    that often, or zero.
    """
    count, wanted = len(receptors), wanted * (1 - 1e-7)
    whole = Ranked(np.arange(count), np.zeros(count), np.zeros(count))
    sets = [own for own in sets if len(own.waves)]
    if sum(own.frequency.sum() for own in sets) < wanted:
        return whole
    search = _Search([own.waves for own in sets], *end_to_end(sets), receptors, measure, wanted)
    floors, first = _floors(measure, np.zeros(count) if known is None else known)
    few = count * len(search.outcome) < FEW_PAIRS
    reaches = [] if few else [measure.reach(waves) for waves in search.sets]
    undecided = np.ones(count, dtype=bool)
    for floor in (0.0,) if few else (*floors, 0.0):
        if not len(rows := np.flatnonzero(undecided & (first >= floor))):
            continue
        circles = [
            waves.circles_of(reaches[k](floor)) if floor else waves.circles(0.0)
            for k, waves in enumerate(search.sets)
        ]
        near = Reach.around(np.vstack(circles))
        tasks = [rows[run] for run in split_rows(len(rows), len(near.source))]
        for found in mapper(_settle, (search, near, floor), tasks):
            undecided[found.receptor] = False
            whole.overpressure[found.receptor] = found.overpressure
            whole.impulse[found.receptor] = found.impulse
    return whole


def highest_wave(
    sets: Sequence[Waves], receptors: Receptors, measure: Measure, mapper: Mapper = in_turn
) -> Ranked:
    """At every receptor, the wave that measures most; zeros if there is none."""
    each = [Recurring.singly(waves, np.ones(len(waves))) for waves in sets]
    return wave_at_frequency(each, receptors, measure, 0.5, mapper)
