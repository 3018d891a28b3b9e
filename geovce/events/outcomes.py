"""The outcomes into which an event branches when its cloud may explode."""

from dataclasses import dataclass, replace

import numpy as np

from geovce.arrays import Array, rows_between, run_starts
from geovce.blast.multi_energy import MultiEnergy
from geovce.columns import Columns
from geovce.sources.waves import Waves
from geovce.spill import read, stowed


@dataclass(frozen=True, eq=False)
class Outcomes(Columns):
    """Branches of events, sorted by event. Those of one event exclude each other.

    What is left of an event's frequency is the outcome in which none of them happens.
    """

    event: Array
    frequency: Array
    """Per year."""
    detonation: Array
    """Whether the cloud detonates."""


NO_OUTCOMES = Outcomes(np.empty(0, dtype=np.int32), np.empty(0), np.empty(0, dtype=bool))


@dataclass(frozen=True, eq=False)
class Blasts:
    """The outcomes in which an ignited cloud explodes, each with one wave or several.

    An event has up to two: its deflagration, and its detonation. Only those that happen are here.
    """

    outcomes: Outcomes
    waves: Waves
    source: Array
    """For each wave, its row in the table of sources."""
    regions: Array
    """For each wave, the key of the regions that it comes from."""
    outcome: Array
    """For each wave, its outcome, in rising order."""

    def of_events(self, first: int, last: int) -> "Blasts":
        """Those of a range of events, which are then numbered from zero."""
        rows = rows_between(self.outcomes.event, first, last)
        waves = rows_between(self.outcome, rows.start, rows.stop)
        outcomes = self.outcomes.take(rows)
        return Blasts(
            replace(outcomes, event=outcomes.event - first),
            self.waves.take(waves),
            self.source[waves],
            self.regions[waves],
            self.outcome[waves] - rows.start,
        )


_NONE = np.empty(0, dtype=np.int64)
NO_BLASTS = Blasts(NO_OUTCOMES, Waves(MultiEnergy(), *np.empty((4, 0))), _NONE, _NONE, _NONE)


def find_blasts(
    waves: Waves,
    regions: Array,
    exploding: tuple[Array, Array, Array],
    explosions: Array,
    detonation_probability: float,
) -> Blasts:
    """Share each event's explosions a year between deflagration and detonation (DNV 7.5.5).

    ``regions`` has a key for each wave. ``exploding`` is as ``moments.exploding`` gives it.
    """
    source, event, detonation = exploding
    may_detonate = np.zeros(len(explosions), dtype=bool)
    may_detonate[event[detonation]] = True
    share = np.where(detonation, detonation_probability, 1 - detonation_probability)
    frequency = explosions[event] * np.where(may_detonate[event], share, 1.0)
    rows = np.flatnonzero(frequency > 0)
    starts = run_starts(2 * event[rows] + detonation[rows])
    outcome = np.repeat(np.arange(len(starts), dtype=np.int32), np.diff(starts, append=len(rows)))
    first, source = rows[starts], source[rows].astype(np.int32)
    every = len(source) == len(waves) and (np.diff(source) == 1).all()
    outcomes = Outcomes(event[first], frequency[first], detonation[first])
    del share, frequency, rows, starts, first  # they may be very long
    if not every:
        own = waves.take(source)
        x, y, level, scale = map(stowed, (own.x, own.y, own.level, own.scale))
        waves = replace(own, x=x, y=y, level=level, scale=scale)
    return Blasts(outcomes, waves, stowed(source), stowed(read(regions, source)), stowed(outcome))
