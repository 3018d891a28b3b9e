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
from geovce.risk.thinning import thinned
from geovce.structures.catalogue import TRAILER_LIMIT
from geovce.tasks import Mapper

HARMLESS = TRAILER_LIMIT  # Pa: what the weakest building withstands, however long it lasts
# Up to these sizes every outcome is ranked: waves on the grid, and waves times places.
EXACT_WAVES, EXACT_PAIRS = 20_000, 2e7
# Beyond them, the least number of outcomes that make up the design frequency.
KEPT_ON_THE_GRID, KEPT_AT_PLACES = 1000, 2000


def _at_places(sets: list[Recurring], receptors: Receptors, wanted: float) -> list[Recurring]:
    most = EXACT_PAIRS / max(len(receptors), 1)
    return [thinned(own, wanted / KEPT_AT_PLACES) if len(own.waves) > most else own for own in sets]


def design_load_raster(sets: list[Recurring], grid: Grid, wanted: float, mapper: Mapper) -> Array:
    """In Pa, for a frequency of ``wanted`` a year."""
    least = wanted / KEPT_ON_THE_GRID
    sets = [thinned(own, least) if len(own.waves) > EXACT_WAVES else own for own in sets]
    source = source_at_frequency(sets, grid, wanted, mapper)
    raster = np.zeros(grid.shape, np.float32)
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
    sets = _at_places(sets, exposure.receptors, wanted)
    found = wave_at_frequency(sets, exposure.receptors, ByOverpressure(), wanted, mapper, known)
    return np.maximum(found.overpressure, known)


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
    sets = _at_places(sets, receptors, wanted)
    measure = by_impulse(load)
    found = wave_at_frequency(sets, receptors, measure, wanted, mapper)
    return np.where(found.overpressure >= measure.weakest, found.impulse, 0.0)
