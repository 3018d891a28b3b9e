"""The waves that were sifted out as weaker, but may load a wall more by striking it squarely."""

import numpy as np

from geovce.arrays import Array
from geovce.effects.peaks import FLOORS, REFLECTED, strongest_waves
from geovce.effects.receptors import Load, Reach, Receptors
from geovce.sources.waves import Waves
from geovce.spill import batches, let_go
from geovce.tasks import Mapper

LADDER = np.append(0, np.geomspace(1, 1e9, 2000))  # side-on, in Pa


def with_rivals(
    waves: Waves, contenders: Array, receptors: Receptors, load: Load, mapper: Mapper
) -> Array:
    """These rows of the waves, and any other that head-on could match their loads somewhere."""
    peak = strongest_waves(waves.take(contenders), receptors, load, mapper)
    least = peak.overpressure
    for kind, greatest in ((REFLECTED, peak.reflected), (load, peak.load)):
        matching = np.searchsorted(kind.of(LADDER[1:], waves.curves.ambient), greatest * (1 - 1e-6))
        least = np.minimum(least, LADDER[matching])
    runs, rows = list(batches(len(waves))), [contenders]
    found = mapper(_reaching, (receptors, least), [waves.take(run) for run in runs])
    for run, own in zip(runs, found, strict=True):
        rows.append(run.start + own)
        let_go()
    return np.unique(np.concatenate(rows))


def _reaching(shared: tuple[Receptors, Array], waves: Waves) -> Array:
    """The waves that give some receptor at least its own side-on overpressure in Pa."""
    (receptors, least), reaching = shared, np.zeros(len(waves), dtype=bool)
    for above, floor in zip((np.inf, *FLOORS), FLOORS, strict=False):
        if len(rows := np.flatnonzero((floor <= least) & (least < above))):
            for pairs in receptors.within(Reach.of(waves, floor), rows):
                side_on = receptors.nearest(waves, pairs).overpressure
                reaching[pairs.source[side_on >= least[pairs.receptor]]] = True
    return np.flatnonzero(reaching)
