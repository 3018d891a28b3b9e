"""Fewer outcomes that stand for very many rare ones, so that design loads can rank them."""

import numpy as np

from geovce.arrays import Array, run_argmax, run_starts
from geovce.effects.recurring import Recurring
from geovce.spill import let_go

TELLING = 3e3  # Pa: an outcome's leading wave is the one that carries this farthest
OUTCOMES_AT_ONCE = 200_000


def thinned(whole: Recurring, least: float) -> Recurring:
    """Of each run of rare outcomes that together come ``least`` times a year, one stands for all.

    A run holds outcomes that are alike, and the one is drawn by its frequency from a fixed seed.
    Outcomes that are not rare are all kept.
    """
    rare = np.flatnonzero(whole.frequency < least)
    if not len(rare):
        return whole
    rare = rare[_alike(whole, rare)]
    passed = np.cumsum(whole.frequency[rare])
    runs = int(np.ceil(passed[-1] / least))
    drawn = (np.arange(runs) + np.random.default_rng(0).random(runs)) * least
    chosen = np.searchsorted(passed, drawn[drawn < passed[-1]], "right")
    frequency = whole.frequency.copy()
    frequency[rare] = least * np.bincount(chosen, minlength=len(rare))
    rows, kept = np.flatnonzero((frequency > 0)[whole.outcome]), np.flatnonzero(frequency)
    outcome = np.searchsorted(kept, whole.outcome[rows])
    return Recurring(whole.waves.take(rows), outcome, frequency[kept])


def _alike(whole: Recurring, outcomes: Array) -> Array:
    """An order of these outcomes: by the region of the leading wave, and then by its reach."""
    reach, region = np.zeros(len(whole.frequency)), np.zeros(len(whole.frequency), dtype=np.int64)
    limits = np.searchsorted(whole.outcome, np.arange(0, len(reach), OUTCOMES_AT_ONCE))
    for first, last in zip(limits, [*limits[1:], len(whole.outcome)], strict=True):
        waves, outcome = whole.waves.take(slice(first, last)), whole.outcome[first:last]
        # Waves too weak to tell come before all others, in the order of their size.
        own = np.fmax(waves.reach(TELLING), -1 / waves.scale)
        leading = run_argmax(own, run_starts(outcome))
        reach[outcome[leading]] = own[leading]
        if whole.regions is not None:
            region[outcome[leading]] = whole.regions[first:last][leading]
        let_go()
    return np.lexsort((reach[outcomes], region[outcomes]))
