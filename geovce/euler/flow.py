"""Air on a grid of one, two or three axes, advanced by finite volumes."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from geovce.ambient import AIR_GAMMA as GAMMA
from geovce.arrays import Array
from geovce.errors import InputError
from geovce.euler.axis import Axis
from geovce.euler.line import LONGEST_LINE, cell_shapes, scratch
from geovce.euler.sharing import new_counters, take_part
from geovce.euler.sweep import LENGTH
from geovce.machine import cores

Scheme = Literal["muscl", "godunov"]

CELLS_PER_THREAD = 20_000
"""A smaller share of a sweep is done before a thread has woken."""
CLAIMS_PER_THREAD = 40
"""In a sweep. The threads wait for the last claim to be done, so it is a small share."""
SLAB_CELLS = 100_000  # checked at a time, which bounds the memory that it takes


class Flow:
    """The Euler equations for an ideal gas with gamma = 1.4, split by axis.

    ``density``, ``pressure``, ``solid`` and each axis's ``velocity`` broadcast to the grid.
    Solid cells reflect, and keep their first values. The scheme is "muscl" (MUSCL-Hancock with
    HLLC, second order) or "godunov" (the exact Riemann solver, first order).
    """

    def __init__(
        self,
        axes: Sequence[Axis],
        density: ArrayLike,
        pressure: ArrayLike,
        velocity: Sequence[ArrayLike] = (),
        *,
        solid: ArrayLike = False,
        scheme: Scheme = "muscl",
        courant: float = 0.9,
        threads: int | None = None,
    ) -> None:
        _check(axes, len(velocity), scheme, courant)
        self.axes, self.scheme, self.courant = tuple(axes), scheme, courant
        self.shape = tuple(map(len, axes))
        self.solid = np.broadcast_to(np.asarray(solid, dtype=bool), self.shape)
        self.time, self.steps = 0.0, 0
        self.alternating = True
        """Whether the order of the sweeps is reversed at each step."""
        self.state = np.zeros((*self.shape, 5))
        """Density, three momenta and total energy, each per unit volume."""
        self.restart(conserved(density, pressure, velocity), 0.0)
        count = threads or max(1, min(cores(), self.solid.size // CELLS_PER_THREAD))
        self._pool = ThreadPoolExecutor(count - 1) if count > 1 else None
        self._scratch = [scratch() for _ in range(count)]
        self.gas_runs = [self._gas_runs(k) for k in range(len(axes))]
        """For each axis, every unbroken run of gas along it, as ``sweep`` takes them."""
        self.updates = 0
        """How many cells have been advanced, over all the steps."""
        self.confine(self.gas_runs)
        self._shapes = [cell_shapes(axis.widths, axis.areas, axis.volumes) for axis in axes]

    def restart(self, state: Array, time: float) -> None:
        """Carry on from this time and conserved state, which broadcasts to the grid."""
        self.state[...], self.time, self._rate = state, time, 0.0
        cells, sides = self.state, [axis.widths for axis in self.axes]
        if state.size == 5:  # the same everywhere, so the least cell speaks for all
            cells, sides = (
                state.reshape(*[1] * len(sides), 5),
                [own.min(keepdims=True) for own in sides],
            )
        widths = np.broadcast_arrays(*np.ix_(*sides))
        rows = max(1, SLAB_CELLS // math.prod(self.shape[1:]))
        for start in range(0, len(cells), rows):
            slab = cells[start : start + rows]
            with np.errstate(all="ignore"):
                density, pressure = slab[..., 0], pressure_of(slab)
            if not (np.isfinite(pressure).all() and (density > 0).all() and (pressure > 0).all()):
                raise InputError("Density and pressure must be finite and positive everywhere.")
            sound = np.sqrt(GAMMA * pressure / density)
            for k, width in enumerate(widths):
                speeds = sound + abs(slab[..., 1 + k]) / density
                self._rate = max(self._rate, float((speeds / width[start : start + rows]).max()))

    def confine(self, runs: Sequence[Array]) -> None:
        """From now on advance only these parts of ``gas_runs``. The rest keeps its state."""
        self._runs, self._cells = runs, int(runs[0][:, LENGTH].sum())

    def _gas_runs(self, k: int) -> Array:
        axis, stride = self.axes[k], math.prod(self.shape[k + 1 :])
        lines = np.moveaxis(self.solid, k, -1).reshape(-1, len(axis))
        line, place = np.nonzero(np.diff(lines, prepend=True, append=True))
        line, start, stop = line[::2], place[::2], place[1::2]
        first = (line // stride * len(axis) + start) * stride + line % stride
        low = (start > 0) | (axis.low == "wall")
        high = (stop < len(axis)) | (axis.high == "wall")
        columns = first, start, stop - start, low, high, np.ones_like(first)
        return np.ascontiguousarray(np.column_stack(columns))

    @property
    def density(self) -> Array:
        return self.state[..., 0]

    @property
    def velocity(self) -> Array:
        """The component along each axis; the first index picks it."""
        return np.moveaxis(self.state[..., 1 : 1 + len(self.axes)], -1, 0) / self.density

    @property
    def pressure(self) -> Array:
        return pressure_of(self.state)

    @property
    def volumes(self) -> Array:
        """The volume of gas in each cell."""
        return reduce(np.multiply.outer, (axis.volumes for axis in self.axes)) * ~self.solid

    @property
    def mass(self) -> float:
        return float((self.density * self.volumes).sum())

    @property
    def energy(self) -> float:
        """Internal and kinetic energy, in all."""
        return float((self.state[..., 4] * self.volumes).sum())

    def step(self, until: float = math.inf, swept: Callable[[], None] | None = None) -> float:
        """Take one step, but not past the time ``until``, and give its length.

        ``swept`` is called after the sweep along each axis.
        """
        dt = min(self.courant / self._rate, until - self.time)
        if dt <= 0:
            return 0.0
        # Reversing the order at each step cancels the first-order error of splitting.
        order = range(len(self.axes))[:: -1 if self.alternating and self.steps % 2 else 1]
        rates = []
        for k in order:
            rates.append(self._sweep(k, dt))
            if swept:
                swept()
        self._rate = max(rates) or self._rate
        if self._rate == math.inf:
            raise ArithmeticError(f"The gas lost its density or pressure at {self.time:g} s.")
        self.time = until if dt == until - self.time else self.time + dt
        self.steps += 1
        self.updates += self._cells
        return dt

    def run(self, until: float) -> "Flow":
        """Advance to this time."""
        while self.time < until:
            self.step(until)
        return self

    def _sweep(self, k: int, dt: float) -> float:
        runs, threads = self._runs[k], len(self._scratch)
        counters, rates = new_counters(threads), np.zeros(threads)
        claim = max(len(runs) // (threads * CLAIMS_PER_THREAD), 1)
        stride, exact = math.prod(self.shape[k + 1 :]), self.scheme == "godunov"
        task = self.state.reshape(-1), runs, stride, k, self._shapes[k], dt, exact

        def work(thread: int) -> bool:
            return take_part(thread, counters, rates, claim, *task, self._scratch[thread])

        jobs = (
            [self._pool.submit(work, thread) for thread in range(1, threads)] if self._pool else []
        )
        if not work(0):
            for job in jobs:
                job.result()
        return float(rates.max())


def conserved(density: ArrayLike, pressure: ArrayLike, velocity: Sequence[ArrayLike]) -> Array:
    """States as ``Flow.state`` holds them."""
    mass, push, *speeds = np.broadcast_arrays(density, pressure, *velocity)
    state = np.zeros((*mass.shape, 5))
    state[..., 0], state[..., 4] = mass, push / (GAMMA - 1)
    for k, speed in enumerate(speeds):
        state[..., 1 + k] = mass * speed
        state[..., 4] += 0.5 * mass * speed**2
    return state


def pressure_of(state: Array) -> Array:
    """The pressure of conserved states, whose last axis is as in ``Flow.state``."""
    momentum = state[..., 1:4]
    kinetic = 0.5 * np.einsum("...k,...k", momentum, momentum) / state[..., 0]
    return (GAMMA - 1) * (state[..., 4] - kinetic)


def _check(axes: Sequence[Axis], components: int, scheme: str, courant: float) -> None:
    if not 1 <= len(axes) <= 3 or max(map(len, axes)) > LONGEST_LINE:
        raise InputError(f"A grid has one to three axes of at most {LONGEST_LINE:,} cells.")
    curved = [axis.geometry for axis in axes if axis.geometry != "planar"]
    if curved and (len(curved) > 1 or len(axes) > (2 if curved == ["cylindrical"] else 1)):
        raise InputError("A spherical axis stands alone; a cylindrical one may have one planar.")
    if components not in (0, len(axes)):
        raise InputError("Give one component of velocity for each axis, or none.")
    if scheme not in ("muscl", "godunov"):
        raise InputError(f"The scheme is 'muscl' or 'godunov', not {scheme!r}.")
    if not 0 < courant < 1:
        raise InputError("The Courant number lies between 0 and 1.")
