"""Of very many waves, those that may be the worst somewhere.

A wave is dropped if one other has more overpressure and more impulse wherever they both arrive.
"""

import math

import numpy as np

from geovce.arrays import Array, run_starts
from geovce.jit import bare_kernel
from geovce.sources.lookup import Tabulated, look_up, tabulate
from geovce.sources.waves import Waves
from geovce.spill import let_go
from geovce.tasks import Mapper

MARGIN = 0.03  # by which it must be outdone where it is tried, for what lies between
ROUNDING = 1e-5
# Where a wave is tried, in lengths at which its pressure has fallen by a hundredth.
RADII = np.array([1.0, 1e3, 0.0, 0.5, *np.geomspace(1.2, 8, 11), 12, 20, 40, 100, 300])
MOST_RIVALS = 24
SQUARE = 40.0  # m
WAVES_AT_ONCE = 75_000


@bare_kernel(forceinline=True)
def _outdone(t: Tabulated, wave: int, rival: int, knee: float, radii: Array) -> bool:
    """Whether a rival gives more, even on the far side of each circle round the wave."""
    dx, dy = t.pieces[wave, 0] - t.pieces[rival, 0], t.pieces[wave, 1] - t.pieces[rival, 1]
    apart, peak = math.sqrt(dx * dx + dy * dy), look_up(t, 0, wave, 0.0)
    larger = t.pieces[rival, 4] - t.pieces[wave, 4]
    for k in range(len(radii)):
        near, far = radii[k] * knee, radii[k] * knee + apart
        if look_up(t, 0, rival, far) < min(look_up(t, 0, wave, near) + MARGIN, peak - ROUNDING):
            return False
        if look_up(t, 1, rival, far) + larger < look_up(t, 1, wave, near) + MARGIN:
            return False
    return True


@bare_kernel()
def _sift(t: Tabulated, starts: Array, knee: Array, radii: Array, kept: Array, out: Array) -> None:
    """Try each wave of a run against those kept before it. The last to win is tried first."""
    for run in range(len(starts) - 1):
        count = 0
        for wave in range(starts[run], starts[run + 1]):
            k = 0
            while k < count and not _outdone(t, wave, kept[k], knee[wave], radii):
                k += 1
            if k == count:
                out[wave], count = True, min(count + 1, len(kept))
                k = count - 1
                kept[k] = wave
            else:
                kept[k], kept[k // 2] = kept[k // 2], kept[k]


def contenders_among(waves: Waves, mapper: Mapper) -> Array:
    """The rows, in order, of the contenders of each batch that also outlast each other."""
    firsts = range(0, len(waves), WAVES_AT_ONCE)
    runs, kept = [waves.take(slice(k, k + WAVES_AT_ONCE)) for k in firsts], []
    for first, own in zip(firsts, mapper(_contenders, SQUARE, runs), strict=True):
        kept.append(first + own)
        let_go()
    rows = np.concatenate(kept)
    return rows[_contenders(SQUARE, waves.take(rows))]


def _contenders(square: float, waves: Waves) -> Array:
    """The rows, in order, of the distinct waves that no other in the same square outdoes.

    ``square`` is the side in m. Waves that start from an outline are all kept.
    """
    rows = waves.distinct()
    if waves.areas is not None or not len(rows):
        return rows
    curves, own = waves.curves, waves.take(rows)
    column, row = (((axis - axis.min()) / square).astype(np.int64) for axis in (own.x, own.y))
    place = column * (row.max() + 1) + row
    order = np.lexsort((-own.scale * curves.overpressure(own.level, 3.0), place))
    own, out = own.take(order), np.zeros(len(rows), dtype=bool)
    top = 0.99 * curves.overpressure(own.level, 0.0)
    knee, starts = own.scale * curves.reach(own.level, top), run_starts(place[order])
    table, kept = tabulate(own, ("overpressure", "impulse")), np.zeros(MOST_RIVALS, dtype=np.int64)
    _sift(table, np.append(starts, len(rows)), knee, RADII, kept, out)
    return np.sort(rows[order[out]])
