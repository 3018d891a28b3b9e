"""A fireball that grows on the ground and then rises, after Martinsen and Marx (1999).

Only the paper's opening was read, so its coefficients are unconfirmed. Roberts's radiant fraction
is secondary.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from geovce.ambient import STANDARD, Ambient
from geovce.arrays import Array, floats
from geovce.fire.flame import Flame, dose_of
from geovce.fire.transmissivity import transmissivity
from geovce.fuels import Fuel
from geovce.lazy import lazy

BRIGHTEST = 400e3  # W/m2
MOST_RADIATED = 0.4
UNKNOWN_PRESSURE = 0.3  # the radiant fraction where no pressure is known (CCPS, unconfirmed)
HYDROCARBON = 50.1e6  # J/kg: a fuel with more heat than methane makes a larger ball for its mass
GROWING = 1 / 3  # of its life
_AGES = np.linspace(0, 1, 37)  # shares of its life; one of them is the end of its growth


def fireball_mass(mass: float, flash_fraction: float) -> float:
    """The kg of a liquid that burn in the air: three times what flashes, and at most all."""
    return mass * min(3 * flash_fraction, 1.0)


@dataclass(frozen=True)
class Fireball(Flame):
    """It grows for a third of its life, and then rises by its own diameter as it fades.

    As published, the fading ball radiates only two thirds of its radiant fraction. Here it
    radiates all of it: it is that much brighter, but never over the published 400 kW/m2, and a
    ball that is held to that limit starts to fade later.

    >>> from geovce.fuels import resolve
    >>> ball = Fireball(resolve("propane"), mass=8000, pressure=1e6)
    >>> round(ball.length), round(ball.duration, 1)
    (116, 8.5)
    """

    fuel: Fuel
    mass: float
    """What burns in it, in kg."""
    pressure: float | None = None
    """In the vessel as it fails, absolute and in Pa."""
    height: float = 0.0
    """Of the vessel, in m."""
    ambient: Ambient = STANDARD

    def __post_init__(self) -> None:
        self._check(("mass", "pressure"), ("height",))

    @lazy
    def length(self) -> float:  # type: ignore[override]
        return 5.8 * self._as_hydrocarbon ** (1 / 3)

    @lazy
    def duration(self) -> float:  # type: ignore[override]
        return 0.9 * self._as_hydrocarbon**0.25

    @property
    def radiant_fraction(self) -> float:
        if self.pressure is None:
            return UNKNOWN_PRESSURE
        return min(0.00325 * self.pressure**0.32, MOST_RADIATED)

    @lazy
    def emissive_power(self) -> float:  # type: ignore[override]
        return min(self._mean_power / (0.6 * GROWING + (1 - GROWING) / 2), BRIGHTEST)

    def history(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Array, Array]:
        """Times in s, and the flux in W/m2 at each, along a last axis."""
        radius, centre = self._spheres
        aside = (floats(x) ** 2 + floats(y) ** 2)[..., None]
        distance = np.sqrt(aside + (floats(z)[..., None] - centre) ** 2)
        distance = np.maximum(distance, radius + 1e-12)
        seen = (radius / distance) ** 2 * transmissivity(distance - radius, self.ambient)
        return _AGES * self.duration, self._brightness * seen

    def flux(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        return self.history(x, y, z)[1].max(axis=-1)

    @property
    def exposure(self) -> float:
        """Nobody outruns it, so its whole life counts."""
        return self.duration

    def heat(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Array, Array]:
        times, flux = self.history(x, y, z)
        return flux.max(axis=-1), np.trapezoid(dose_of(flux, 1.0), times)

    def contains(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        radius, centre = self._spheres
        widest = (radius**2 - (floats(z)[..., None] - centre) ** 2).max(axis=-1)
        return floats(x) ** 2 + floats(y) ** 2 <= widest

    def discs(self, below: float) -> tuple[Array, Array]:
        radius, centre = self._spheres
        squared = radius**2 - np.maximum(centre - below, 0.0) ** 2
        widest = np.sqrt(np.sort(squared[squared > 0])[-1:])
        return np.zeros(len(widest), dtype=complex), widest

    @property
    def intensity(self) -> float:
        return self.emissive_power * self.length**2 / 4

    @property
    def heart(self) -> tuple[float, float, float]:
        return 0.0, 0.0, max(self.length / 2, self.height)

    @property
    def _as_hydrocarbon(self) -> float:
        return self.mass * max(self.fuel.heat_of_combustion / HYDROCARBON, 1.0)

    @property
    def _mean_power(self) -> float:
        """What it radiates, spread over its full surface and its whole life, in W/m2."""
        radiated = self.radiant_fraction * self.mass * self.fuel.heat_of_combustion
        return radiated / (math.pi * self.length**2 * self.duration)

    @lazy
    def _spheres(self) -> tuple[Array, Array]:
        """Its radius, and the height of its centre, at each age."""
        radius = self.length / 2 * np.cbrt(np.minimum(_AGES / GROWING, 1.0))
        rise = self.length * np.maximum(_AGES - GROWING, 0.0) / (1 - GROWING)
        return radius, np.maximum(radius, self.height) + rise

    @lazy
    def _brightness(self) -> Array:
        """Its emissive power at each age. While it grows, its mean surface is 0.6 of the full."""
        grown = self._mean_power / self.emissive_power - 0.6 * GROWING
        fading = max(2 * (1 - GROWING - grown), 1e-9)
        return self.emissive_power * np.minimum((1 - _AGES) / fading, 1.0)
