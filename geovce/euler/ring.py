"""The ring of ground that a blast occupies. Only the air above it needs solving.

Ahead of the ring the air is still. Its inner edge moves out at the speed of sound, so that nothing
left behind can catch up with it.
"""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array
from geovce.euler.axis import Axis
from geovce.euler.flame import EXPANSION
from geovce.euler.flow import Flow
from geovce.euler.sphere import Sphere
from geovce.euler.sweep import FIRST, HIGH_WALL, LENGTH, LOW_WALL, PACING, START

CORE = 1.3 * EXPANSION ** (1 / 3)
"""The radius that holds the burnt gas, over that of the unburnt cloud."""


@dataclass(frozen=True)
class Wake:
    """How much of the air behind a wave is still solved."""

    delay: float
    """In s: the positive phase ends at a radius this long after sound from ignition gets there."""
    sound_speed: float
    """In m/s."""
    core: float
    """The radius in m that holds the hot gas, in which sound is faster."""
    length: float
    """In m: how far behind the positive phase detours and echoes are followed."""

    @classmethod
    def behind(cls, alone: Sphere, length: float) -> "Wake":
        """``alone`` is the source on open ground, run until it has passed its reach."""
        sound = alone.ambient.sound_speed
        return cls(alone.time - alone.reach / sound, sound, CORE * alone.source.radius, length)

    def tail(self, time: float) -> float:
        """The radius in m at which the positive phase is ending."""
        return self.sound_speed * (time - self.delay)

    def inner(self, time: float) -> float:
        """The radius in m within which nothing is solved any more."""
        radius = self.tail(time) - self.length
        return radius if radius > self.core else 0.0

    def leaves(self, radius: float) -> float:
        """The time in s at which a place at this radius is left behind."""
        return self.delay + (max(radius, self.core) + self.length) / self.sound_speed


def gaps(axis: Axis) -> Array:
    """From the origin to the nearest point of each cell."""
    return np.maximum(abs(axis.centres) - axis.widths / 2, 0)


class Ring:
    """Picks the columns of a 3-D flow that reach between two radii from the origin, in plan."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._near = [gaps(axis) ** 2 for axis in flow.axes]
        self._far = [(abs(axis.centres) + axis.widths / 2) ** 2 for axis in flow.axes]
        self._places = [np.unravel_index(runs[:, FIRST], flow.shape) for runs in flow.gas_runs]
        self._upright = self.spans(flow.gas_runs[2][:, FIRST])

    def spans(self, cells: Array) -> tuple[Array, Array]:
        """The least and greatest radius of each cell's column."""
        i, j, _ = np.unravel_index(cells, self._flow.shape)
        least, greatest = (np.sqrt(x[i] + y[j]) for x, y, _ in (self._near, self._far))
        return least, greatest

    def runs(self, inner: float, outer: float, core: float = 0.0) -> list[Array]:
        """The runs of gas along each axis, cut to the ring and left open where they are cut.

        Those that pass within ``core`` of the origin do not set the time step.
        """
        least, greatest = self._upright
        rows = np.flatnonzero((least < outer) & (greatest > inner))
        upright = self._flow.gas_runs[2].take(rows, axis=0)
        upright[:, PACING] = least[rows] >= core
        return [self._level(0, inner, outer, core), self._level(1, inner, outer, core), upright]

    def _level(self, k: int, inner: float, outer: float, core: float) -> Array:
        """A level line crosses the ring once, or on each side of the hole."""
        across, whole = 1 - k, self._flow.gas_runs[k]
        reached = self._near[across][:, None] + self._near[k] < outer**2
        left = self._far[across][:, None] + self._far[k] <= inner**2
        line, layer = self._places[k][across], self._places[k][2]
        (first, last), (hole, beyond) = _extent(reached), _extent(left)
        pacing = self._near[across][line] + self._near[2][layer] >= core**2
        stride = int(np.prod(self._flow.shape[k + 1 :]))
        begin, end = whole[:, START], whole[:, START] + whole[:, LENGTH]
        pieces = []
        for low, high in (first, np.minimum(hole, last)), (np.maximum(beyond, first), last):
            start, stop = np.maximum(begin, low[line]), np.minimum(end, high[line])
            rows = np.flatnonzero(stop > start)
            piece, start, stop = whole.take(rows, axis=0), start[rows], stop[rows]
            piece[:, FIRST] += (start - begin[rows]) * stride
            piece[:, START], piece[:, LENGTH], piece[:, PACING] = start, stop - start, pacing[rows]
            piece[:, LOW_WALL] &= start == begin[rows]
            piece[:, HIGH_WALL] &= stop == end[rows]
            pieces.append(piece)
        return np.concatenate(pieces)


def _extent(rows: Array) -> tuple[Array, Array]:
    """Where each row's one stretch of true values starts and stops; 0 and 0 if it has none."""
    start = rows.argmax(axis=1)
    return start, start + rows.sum(axis=1)
