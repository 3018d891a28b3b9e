"""The design wave: the side-on overpressure, and impulse, that come with a given frequency."""

import numpy as np

from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.effects.ranking import source_at_frequency
from geovce.effects.rasters import evaluate
from geovce.effects.receptors import Receptors
from geovce.effects.recurring import Recurring
from geovce.effects.wave_ranks import ByImpulse, ByOverpressure, wave_at_frequency
from geovce.risk.exposure import Exposure
from geovce.risk.individual import Tally
from geovce.structures.catalogue import TRAILER_LIMIT
from geovce.tasks import Mapper

HARMLESS = TRAILER_LIMIT  # Pa: what the weakest building withstands, however long it lasts
EXACT_PAIRS = 2e7  # waves times buildings, up to which every outcome is ranked by impulse
KEPT_IN_THE_TAIL = 1000  # outcomes, at least, that beyond that make up the design frequency


def design_load_raster(sets: list[Recurring], grid: Grid, wanted: float, mapper: Mapper) -> Array:
    """In Pa, for a frequency of ``wanted`` a year."""
    source, raster = (
        source_at_frequency(sets, grid, wanted, mapper),
        np.zeros(grid.shape, np.float32),
    )
    for own in sets:
        rows = np.where(source < len(own.waves), source, -1)
        raster += evaluate(own.waves, grid, rows, ("overpressure",))["overpressure"]
        source = source - len(own.waves)
    return raster


def design_loads(
    sets: list[Recurring], exposure: Exposure, tally: Tally, wanted: float, mapper: Mapper
) -> Array:
    """The same at each receptor. The exceedance curve, if there is one, narrows the search."""
    assert exposure.levels is not None
    known = np.append(0, exposure.levels)[(tally.exceedance >= wanted).sum(axis=1)]
    found = wave_at_frequency(sets, exposure.receptors, ByOverpressure(), wanted, mapper, known)
    return found.overpressure


def by_impulse(overpressure: Array) -> ByImpulse:
    """How to rank the impulses that go with these overpressures.

    A cloud that burns in the open pushes gently for seconds. Its impulse may be the greatest of
    all, yet harms nothing, and would overstate a real blast severalfold. So it is left out beside
    a blast that does harm. Beside none, every wave counts.
    """
    return ByImpulse(np.clip(overpressure - HARMLESS, 0.0, HARMLESS))


def design_impulses(
    sets: list[Recurring], receptors: Receptors, load: Array, wanted: float, mapper: Mapper
) -> Array:
    """In Pa s at each receptor. It need not belong to the wave that gives the design ``load``."""
    sets = [
        thinned(own, wanted / KEPT_IN_THE_TAIL)
        if len(own.waves) * len(receptors) > EXACT_PAIRS
        else own
        for own in sets
    ]
    measure = by_impulse(load)
    found = wave_at_frequency(sets, receptors, measure, wanted, mapper)
    return np.where(found.overpressure >= measure.weakest, found.impulse, 0.0)


def thinned(whole: Recurring, least: float) -> Recurring:
    """Of each run of rare outcomes that together come ``least`` times a year, one stands for all.

    It is drawn from a fixed seed, since an even stride could fall in step with the winds.
    """
    rare = whole.frequency < least
    passed = np.cumsum(np.where(rare, whole.frequency, 0.0))
    runs = int(np.ceil(passed[-1] / least))
    drawn = (np.arange(runs) + np.random.default_rng(0).random(runs)) * least
    chosen = np.searchsorted(passed, drawn[drawn < passed[-1]], "right")
    frequency = np.where(rare, least * np.bincount(chosen, minlength=len(rare)), whole.frequency)
    rows = np.flatnonzero(frequency[whole.outcome])
    return Recurring(whole.waves.take(rows), whole.outcome[rows], frequency)
