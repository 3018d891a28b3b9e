"""How often each receptor sees each of some overpressures, where the waves spread from centres.

The plain formula gives the distance to each level, once for each wave. A compiled loop then only
compares distances.
"""

import math
from typing import NamedTuple

import numpy as np

from geovce.arrays import Array
from geovce.effects.receptors import Receptors
from geovce.effects.recurring import Recurring
from geovce.jit import bare_kernel
from geovce.sources.geometry import distance_to
from geovce.sources.waves import Waves

TIE = 1 + 1e-9  # a wave that is at a level but for rounding has reached it


class _Sorted(NamedTuple):
    """Receptors from west to east."""

    circles: Array
    """Rows of x, y and radius."""
    filled: Array
    edges: Array
    """Rows of the first and last of each one's ``ends``."""
    ends: Array


@bare_kernel(forceinline=True)
def _pass(shapes: _Sorted, k: int, x: float, y: float, radii: Array, passed: int) -> int:
    """The number of levels that one wave, or those before it, pass at a receptor."""
    apart = math.sqrt((shapes.circles[k, 0] - x) ** 2 + (shapes.circles[k, 1] - y) ** 2)
    while apart + shapes.circles[k, 2] <= radii[passed]:
        passed += 1
    if apart - shapes.circles[k, 2] <= radii[passed]:  # only the outline itself can tell
        first, last = shapes.edges[k, 0], shapes.edges[k, 1]
        distance = distance_to(shapes.ends, first, last, shapes.filled[k], x, y)
        while distance <= radii[passed]:
            passed += 1
    return passed


@bare_kernel()
def _count(
    shapes: _Sorted,
    waves: tuple[Array, Array, Array, Array, Array],
    frequency: Array,
    work: Array,
    counts: Array,
) -> None:
    """Add each outcome's frequency to each receptor's row, under the number of levels passed.

    ``waves`` is their x, y, radii and outcome, and the range of receptors that each may reach.
    """
    x, y, radii, outcome, spans = waves
    passed, reached, count = work[0], work[1], 0
    for s in range(len(x)):
        for k in range(spans[s, 0], spans[s, 1]):
            if abs(shapes.circles[k, 1] - y[s]) <= radii[s, 0] + shapes.circles[k, 2]:
                before, passed[k] = passed[k], _pass(shapes, k, x[s], y[s], radii[s], passed[k])
                if passed[k] and not before:
                    reached[count] = k
                    count += 1
        if s + 1 == len(x) or outcome[s + 1] != outcome[s]:
            for k in reached[:count]:
                counts[k, passed[k] - 1] += frequency[outcome[s]]
                passed[k] = 0
            count = 0


def _radii(waves: Waves, levels: Array) -> Array:
    """A row for each wave: how far it gives each level, and NaN from the first that it does not."""
    radii, rows = np.full((len(waves), len(levels) + 1), np.nan), np.arange(len(waves))
    for k, level in enumerate(levels):
        radii[rows, k] = reach = waves.take(rows).reach(level / TIE)
        if not len(rows := rows[reach >= 0]):
            break
    return radii


def exceedance_counts(blasts: Recurring, receptors: Receptors, levels: Array) -> Array:
    """A row for each receptor: how often a year exactly 1, 2, ... of the levels are reached."""
    order, starts = np.argsort(receptors.circles[:, 0]), receptors.edges.starts
    edges = np.column_stack([starts[order], starts[order + 1]])
    shapes = _Sorted(receptors.circles[order], receptors.filled[order], edges, receptors.edges.ends)
    rows = np.flatnonzero(blasts.waves.reach(levels[0] / TIE) >= 0)
    waves, counts = blasts.waves.take(rows), np.zeros((len(order), len(levels)))
    radii = _radii(waves, levels)
    wide = radii[:, 0] + shapes.circles[:, 2].max(initial=0) + 1e-6
    spans = np.searchsorted(shapes.circles[:, 0], np.column_stack([waves.x - wide, waves.x + wide]))
    near = waves.x, waves.y, radii, blasts.outcome[rows].astype(np.int64), spans
    _count(shapes, near, blasts.frequency, np.zeros((2, len(order)), dtype=np.int64), counts)
    return counts[np.argsort(order)]
