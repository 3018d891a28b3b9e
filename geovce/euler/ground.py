"""A hemispherical explosion on the ground among solid obstacles, in three dimensions.

The source is at the origin and the third axis is height. The wave is solved along the radius
until it is about to meet something, and is then handed over to the grid.
"""

import math
from collections.abc import Sequence

import numpy as np

from geovce.arrays import Array
from geovce.euler.axis import Axis
from geovce.euler.flame import Flame
from geovce.euler.flow import Flow, Scheme, conserved
from geovce.euler.gauges import Gauges
from geovce.euler.ring import Wake, gaps
from geovce.euler.sphere import Sphere
from geovce.euler.wave import Wave

FLAME_CELLS = 2.0
"""The thickness of a flame on the grid."""


def radii_of(axes: Sequence[Axis], cells: Array) -> Array:
    """The distance from the origin to the centres of these cells, numbered through the grid."""
    places = np.unravel_index(cells, [len(axis) for axis in axes])
    return np.sqrt(sum(axis.centres[i] ** 2 for axis, i in zip(axes, places, strict=True)))


def clear_radius(axes: Sequence[Axis], solid: Array) -> float:
    """The distance from the origin to the nearest solid cell; infinite if there is none."""
    squares = sum(gaps(axis)[i] ** 2 for axis, i in zip(axes, np.nonzero(solid), strict=True))
    return math.sqrt(np.min(squares, initial=math.inf))


class GroundBlast:
    """Carries a fresh ``Sphere`` across a grid, with gauges in the ``watched`` cells.

    The hand-over comes when the wave reaches the nearest solid cell, or ``handover`` metres.
    With a ``wake``, the air behind it is no longer solved.
    """

    def __init__(
        self,
        sphere: Sphere,
        axes: Sequence[Axis],
        solid: Array,
        watched: Array,
        handover: float,
        scheme: Scheme = "muscl",
        wake: Wake | None = None,
    ) -> None:
        self._sphere, self._watched, self._radii = sphere, watched, radii_of(axes, watched)
        air = sphere.ambient
        self.flow = Flow(axes, air.density, air.pressure, solid=solid, scheme=scheme)
        self.handover = min(handover, clear_radius(axes, solid))
        self._in_source = np.flatnonzero(self._radii < sphere.source.last_radius / 2)
        self.time = 0.0
        self._wake = wake
        self.wave: Wave | None = None
        """The blast on the grid, from the hand-over on."""
        self._flame: _GridFlame | None = None

    @property
    def on_grid(self) -> bool:
        """Whether the hand-over has happened."""
        return self.wave is not None

    @property
    def gauges(self) -> Gauges:
        """One for each watched cell."""
        if self.wave:
            return self.wave.gauges
        return self._sphere.gauges.copies(self._sphere.axis.locate(self._radii))

    def overpressure(self, which: Array | slice = slice(None)) -> Array:
        """In Pa, now, at these of the watched cells."""
        if self.wave:
            return self.wave.overpressure(which)
        return self._sphere.at(self._sphere.overpressure, self._radii[which])

    def step(self) -> None:
        if not self.on_grid and self._sphere.front >= self.handover:
            self._hand_over()
        if self.wave is None:
            self._sphere.step()
            self.time = self._sphere.time
            return
        dt = self.wave.advance(self._flame.latest(self.time) if self._flame else math.inf)
        self.time = self.flow.time
        if self._flame and not self._flame.burn(self.flow):
            self._flame = None
        muted = None
        if self._flame is None and not self.wave.inner:
            # The burnt gas rings, and symmetry focuses that on its centre.
            muted, central = np.zeros(len(self._watched), bool), self.gauges.copies(self._in_source)
            muted[self._in_source] = ~central.unfinished & (central.peak > 0)
        self.wave.read(dt, muted)

    def _hand_over(self) -> None:
        """Fill each cell that the wave has reached with the mean of eight points in it."""
        sphere, flow = self._sphere, self.flow
        x, y, z = (axis.centres + np.outer([-0.25, 0.25], axis.widths) for axis in flow.axes)
        near = [np.flatnonzero(abs(p).min(axis=0) <= 1.05 * sphere.front) for p in (x, y, z)]
        east, north = x[:, None, None, near[0], None], y[None, :, None, None, near[1]]
        for k in near[2]:
            up = z[None, None, :, k, None, None]
            radii = np.sqrt(east**2 + north**2 + up**2)
            density, speed, pressure = sphere.state(radii)
            velocity = [speed * part / radii for part in (east, north, up)]
            layer = conserved(density, pressure, velocity).mean(axis=(0, 1, 2))
            flow.state[near[0][:, None], near[1], k] = layer
        flow.restart(flow.state, self.time)
        front = max(1.05 * sphere.front, sphere.ambient.sound_speed * self.time)
        self.wave = Wave(flow, sphere.ambient, front, self._watched, self.gauges, self._wake)
        if isinstance(sphere.source, Flame) and self.time < sphere.source.burn_time(sphere.ambient):
            self._flame = _GridFlame(sphere.source, sphere, flow)


class _GridFlame:
    """Releases the heat left at the hand-over, where and when an undisturbed flame would."""

    def __init__(self, flame: Flame, sphere: Sphere, flow: Flow) -> None:
        self._end = flame.burn_time(sphere.ambient)
        self._speed = flame.last_radius / self._end
        near = [abs(a.centres) < flame.last_radius + FLAME_CELLS * a.widths for a in flow.axes]
        x, y, z = np.ix_(*near)
        cells = np.ravel_multi_index((x, y, z), flow.shape)
        self._cells = cells[~flow.solid[x, y, z]]
        places = list(zip(flow.axes, np.unravel_index(self._cells, flow.shape), strict=True))
        self._radii = radii_of(flow.axes, self._cells)
        self._volumes = np.prod([axis.widths[i] for axis, i in places], axis=0)
        depth = np.sqrt(sum((axis.centres[i] * axis.widths[i]) ** 2 for axis, i in places))
        self._thickness = FLAME_CELLS * depth / self._radii
        self._shortest = min(axis.widths.min() for axis in flow.axes)
        # An axis that starts at a wall through the origin stands for both of its halves.
        halves = sum(axis.edges[0] == 0 and axis.low == "wall" for axis in flow.axes)
        self._heat = flame.heat(sphere.ambient) / 2**halves
        self._released = (flow.time / self._end) ** 3

    def latest(self, time: float) -> float:
        """When the next step must end."""
        return min(self._end, time + 0.5 * self._shortest / self._speed)

    def burn(self, flow: Flow) -> bool:
        """Heat the cells that the flame is in, and tell whether any fuel is left."""
        offset = (self._radii - self._speed * flow.time) / self._thickness
        inside = np.flatnonzero(abs(offset) < 1)
        weights = (1 - offset[inside] ** 2) ** 2 / self._thickness[inside]
        if total := (weights * self._volumes[inside]).sum():  # "@" leaves threads spinning
            share = (flow.time / self._end) ** 3
            heat = self._heat * (share - self._released) / total
            flow.state.reshape(-1, 5)[self._cells[inside], 4] += heat * weights
            self._released = share
        return flow.time < self._end
