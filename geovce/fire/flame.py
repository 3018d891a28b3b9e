"""What every flame offers, in its own frame.

The origin is on the ground under the release. x runs along the jet, or else downwind, and z is up.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from geovce.arrays import Array, floats
from geovce.errors import Notes
from geovce.lazy import lazy

EXPOSURE = 20.0  # s, after which people have fled or found shelter (Purple Book, model-read)
HEAD_HEIGHT = 1.5  # m
_BEARINGS = np.exp(2j * np.pi * np.arange(48) / 48)
_TURNS = np.exp(1j * np.radians([-12, -4, 0, 4, 12]))
_SHARES = np.geomspace(1e-3, 1, 40)  # of the farthest that a level could reach
_PARTS = np.arange(1, 8)  # the eighths of a span in which a level is crossed


def dose_of(flux: ArrayLike, seconds: ArrayLike) -> Array:
    """The thermal dose of a steady flux in W/m2, in dose units: (kW/m2)^(4/3) s."""
    return (floats(flux) / 1000) ** (4 / 3) * floats(seconds)


def as_columns(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Array, tuple[int, ...]]:
    """Coordinates that broadcast, as columns of three, and the shape that they had."""
    points = np.empty((3, *np.broadcast(x, y, z).shape))
    points[0], points[1], points[2] = x, y, z
    return points.reshape(3, -1), points.shape[1:]


class Flame(ABC):
    """A fire's shape and radiation. Coordinates are in m, and broadcast."""

    length: float
    """In m: from the hole to the tip, along a pool fire's axis, or across a fireball."""
    duration: float
    """How long it burns, in s."""
    emissive_power: float
    """In W/m2 of its surface, at its highest."""

    def _check(self, above_zero: tuple[str, ...], from_zero: tuple[str, ...]) -> None:
        """Refuse the named fields where they are out of range. None passes."""
        notes = Notes()
        for name in (*above_zero, *from_zero):
            value, mend = getattr(self, name), "0 or more" if name in from_zero else "more than 0"
            if value is not None and not (value > 0 or (value == 0 and name in from_zero)):
                notes.error(f"A flame's {name} is {value:g}.", f"Give {mend}.", field=name)
        notes.raise_errors()

    @abstractmethod
    def flux(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """The highest flux in W/m2 on a surface that faces the fire; inside, the emissive power."""

    @abstractmethod
    def contains(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """Whether the flame ever takes in these points."""

    @abstractmethod
    def discs(self, below: float) -> tuple[Array, Array]:
        """Circles in plan that cover the flame up to a height: centres as x + iy, and radii."""

    @property
    @abstractmethod
    def intensity(self) -> float:
        """In W/sr: no flux is more than this over the square of the distance from its outline."""

    @property
    @abstractmethod
    def heart(self) -> tuple[float, float, float]:
        """The point in it about which it radiates most."""

    @property
    def mirrored(self) -> bool:
        """Whether it is the same on both sides of its x axis."""
        return True

    @lazy
    def spread(self) -> float:
        """The farthest of the flame from the release, in plan."""
        centres, radii = self.discs(math.inf)
        return float((np.abs(centres) + radii).max())

    def clearance(self, flux: float) -> float:
        """A distance from its outline beyond which the flux is certainly less than this."""
        return math.sqrt(self.intensity / flux)

    def farthest(self, flux: float) -> float:
        """A distance from the release beyond which the flux is certainly less than this."""
        return self.spread + self.clearance(flux)

    def may_give(self, flux: float, x: Array, y: Array, z: Array, within: Array | float) -> Array:
        """False where nothing ``within`` some metres of a point is in the flame or gets this flux.

        It is a quick test, which may pass what gets much less.
        """
        return np.hypot(x, y) - within <= self.farthest(flux)

    @property
    def exposure(self) -> float:
        """The seconds for which someone in the open takes its heat."""
        return min(self.duration, EXPOSURE)

    def heat(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Array, Array]:
        """The ``flux`` and the ``dose`` together."""
        flux = self.flux(x, y, z)
        return flux, dose_of(flux, self.exposure)

    def dose(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """The dose to someone in the open, in dose units: (kW/m2)^(4/3) s."""
        return self.heat(x, y, z)[1]

    def outline(self, below: float = math.inf) -> Array:
        """The convex outline in plan of the flame up to a height, as rows of x and y.

        It has no rows if the whole flame is higher.
        """
        centres, radii = self.discs(below)
        if not len(centres):
            return np.empty((0, 2))
        outermost = ((centres / _BEARINGS[:, None]).real + radii).argmax(axis=1)
        corners = centres[outermost] + radii[outermost] * _BEARINGS
        return np.column_stack([corners.real, corners.imag])

    def reach(self, flux: ArrayLike, height: float = HEAD_HEIGHT) -> Array:
        """The farthest from the release that each flux is met at a height; NaN where it is not."""
        levels = floats(flux)
        if not levels.size:
            return levels
        return self._reach(lambda x, y: self.flux(x, y, height), levels, float(levels.min()))

    def _reach(self, field: Callable[[Array, Array], Array], levels: Array, least: float) -> Array:
        """Scan rays from the release, about the flame's own, and close in on each crossing."""
        rays = _TURNS * np.exp(1j * math.atan2(self.heart[1], self.heart[0]))
        radii = np.append(0.0, 1.01 * self.farthest(least) * _SHARES)
        scan = rays[:, None] * radii
        over = field(scan.real, scan.imag) >= levels.reshape(-1, 1, 1)
        last = np.where(over, np.arange(len(radii)), -1).max(axis=2)
        level, ray = np.nonzero((last == last.max(axis=1, keepdims=True)) & (last >= 0))
        near, far = radii[last[level, ray]], radii[last[level, ray] + 1]
        step, along, wanted = far - near, rays[ray, None], levels.reshape(-1, 1)[level]
        for _ in range(3):
            step = step / (len(_PARTS) + 1)
            at = along * (near[:, None] + step[:, None] * _PARTS)
            near = near + step * ((field(at.real, at.imag) >= wanted) * _PARTS).max(axis=1)
        found = np.full(levels.size, np.nan)
        np.fmax.at(found, level, near + step / 2)
        return found.reshape(levels.shape)
