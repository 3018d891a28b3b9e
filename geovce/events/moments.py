"""Ignition with no layer of sources, which takes the cautious reading of a cloud's life.

The cloud's moments are events of no frequency. One more event stands for its ignition: its flash
fire takes in all the ground that the cloud covers, and its explosion is that of the moment with
most fuel among the obstacles.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geovce.arrays import Array, run_argmax, run_starts
from geovce.dispersion.view import View
from geovce.events.table import Events
from geovce.sources.basis import Basis
from geovce.sources.table import NO_REGION, Sources
from geovce.spill import read

KINDS = int(Basis.JET | Basis.WHOLE_CLOUD)  # sources that differ though their regions are the same


def swept(views: Sequence[View]) -> View:
    """The envelope of a cloud's views, with the gaps between them closed. It holds no fuel."""
    first = views[0]
    if first.x[0] > 0 and (first.centre_height <= first.half_height).any():
        # On the ground and already downwind: it came from the release, and was no wider than now.
        views = [replace(first, x=first.x - first.x[first.half_width.argmax()]), *views]
    x = np.unique(np.concatenate([view.x for view in views]))

    def envelope(profiles: list[Array], outside: float) -> Array:
        """The highest of the profiles, and of a line through their highest points."""
        pairs = list(zip(views, profiles, strict=True))
        ridge = np.array(sorted((view.x[own.argmax()], own.max()) for view, own in pairs)).T
        lines = [*((view.x, own) for view, own in pairs), (ridge[0], ridge[1])]
        return np.max([np.interp(x, at, own, outside, outside) for at, own in lines], axis=0)

    half_width = envelope([view.half_width for view in views], 0.0)
    top = envelope([view.centre_height + view.half_height for view in views], -np.inf)
    bottom = -envelope([view.half_height - view.centre_height for view in views], -np.inf)
    known = np.isfinite(top - bottom)
    top, bottom = (np.interp(x, x[known], edge[known]) for edge in (top, bottom))
    return View(x, (top + bottom) / 2, half_width, (top - bottom) / 2, np.zeros(len(x) - 1))


def _ignition_of(events: Events, sources: Sources) -> Array:
    return sources.cloud + events.to_ignition[sources.cloud]


def exploding(events: Events, sources: Sources) -> tuple[Array, Array, Array]:
    """The sources that explode in an event that happens, that event, and whether it detonates.

    They are sorted by event, with its detonation last. Of a cloud's moments, each set of regions
    takes the one with most fuel in it, so that more plant downwind takes nothing from a unit.
    """
    if not events.to_ignition.any():
        live = np.flatnonzero((events.frequency > 0)[sources.cloud]).astype(np.int32)
        return live, read(sources.cloud, live), read(sources.detonation, live)
    event = _ignition_of(events, sources)
    whole = np.flatnonzero(~sources.part)
    stand_in = events.stand_in[sources.cloud]
    keys = sources.members, sources.basis & KINDS, stand_in, sources.detonation, event
    order = np.lexsort([key[whole] for key in keys])
    starts = np.unique(np.concatenate([run_starts(key[whole][order]) for key in keys]))
    chosen = np.zeros(len(whole), dtype=bool)
    chosen[order[run_argmax(sources.energy[whole][order], starts)]] = True
    rows = np.flatnonzero(chosen[sources.whole_number])
    # A moment that could not detonate still burns in the outcome in which another does.
    detonates = np.zeros(len(events), dtype=bool)
    detonates[sources.cloud[sources.detonation]] = True
    later = np.isin(event[rows], event[sources.detonation]) & ~detonates[sources.cloud[rows]]
    detonation = np.append(sources.detonation[rows], np.ones(later.sum(), dtype=bool))
    rows = np.append(rows, rows[later])
    order = np.lexsort((detonation, event[rows]))
    return rows[order], event[rows][order], detonation[order]


def with_ignition_times(events: Events, sources: Sources) -> Events:
    """Each cautious ignition at the time when most fuel is among obstacles, if any ever is."""
    rows = np.flatnonzero((sources.region != NO_REGION) & ~sources.part & ~sources.detonation)
    fuel = np.bincount(sources.cloud[rows], sources.mass[rows], len(events))
    moments = np.flatnonzero((events.to_ignition > 0) & (fuel > 0))
    ignition = moments + events.to_ignition[moments]
    fullest = run_argmax(fuel[moments], run_starts(ignition))
    time = events.time.copy()
    time[ignition[fullest]] = events.time[moments[fullest]]
    return replace(events, time=time)
