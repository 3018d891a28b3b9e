"""A pool fire as a solid flame that leans with the wind: the Yellow Book (CPR 14E), section 6.5.4.

The formulas are model-read, and the fireSIM toolbox agrees with them.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from geovce.ambient import GRAVITY, STANDARD, Ambient
from geovce.arrays import Array, floats
from geovce.fire.burning import burning_rate, sooty_share
from geovce.fire.flame import Flame, as_columns
from geovce.fire.radiation import from_panels
from geovce.fire.transmissivity import absorbers
from geovce.fuels import Fuel
from geovce.lazy import lazy

CLEAN_FRACTION, SOOTY_FRACTION = 0.3, 0.4  # of the heat, radiated by a flame that no smoke hides
SMOKE_COVER, SMOKE_POWER = 0.8, 20e3  # the share of a sooty flame's surface, and its W/m2
PANELS = 24


def flame_length(diameter: float, burning: float, wind: float, ambient: Ambient) -> float:
    """In m, by Thomas, for a burning rate in kg/(m2 s) and the wind at 10 m."""
    scaled = burning / (ambient.density * math.sqrt(GRAVITY * diameter))
    blown = wind / (GRAVITY * burning * diameter / ambient.density) ** (1 / 3)
    return 55 * diameter * scaled**0.67 * max(blown, 1.0) ** -0.21


def flame_tilt(diameter: float, wind: float, ambient: Ambient) -> float:
    """In degrees from upright, by Pritchard and Binding: tan θ / cos θ = 0.666 Fr^0.333 Re^0.117.

    The Yellow Book's example takes half of the air's viscosity, and so leans 1.5° more.
    """
    viscosity = 1.458e-6 * ambient.temperature**1.5 / (ambient.temperature + 110.4)  # Sutherland
    reynolds = wind * diameter * ambient.density / viscosity
    ratio = 0.666 * (wind**2 / (GRAVITY * diameter)) ** 0.333 * reynolds**0.117
    return math.degrees(math.asin(2 * ratio / (1 + math.sqrt(1 + 4 * ratio**2))))


def _upright_panels() -> Array:
    """Of a cylinder of radius 1 and height 1: its sides, and then its top."""
    turn = 2 * np.pi * np.arange(PANELS + 1) / PANELS
    rim = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])
    up = np.array([0.0, 0.0, 1.0])
    top = rim + up
    sides = np.stack([rim[:-1], rim[1:], top[1:], top[:-1]], axis=1)
    lid = np.stack([top[:-1:2], top[1::2], top[2::2], np.tile(up, (PANELS // 2, 1))], axis=1)
    return np.concatenate([sides, lid])


_UPRIGHT = _upright_panels()


@dataclass(frozen=True)
class PoolFire(Flame):
    """A cylinder on a round pool, sheared downwind.

    >>> from geovce.fuels import resolve
    >>> round(PoolFire(resolve("benzene"), diameter=42.4, wind=5).length)
    47
    """

    fuel: Fuel
    diameter: float
    """In m."""
    wind: float = 0.0
    """In m/s, at 10 m."""
    height: float = 0.0
    """Of the liquid above the ground, in m."""
    burning_rate: float | None = None
    """In kg/(m2 s). None takes the fuel's own."""
    ambient: Ambient = STANDARD
    duration: float = math.inf

    def __post_init__(self) -> None:
        self._check(("diameter", "burning_rate", "duration"), ("height", "wind"))

    @lazy
    def burning(self) -> float:
        """The burning rate that is used, in kg/(m2 s)."""
        return self.burning_rate or burning_rate(self.fuel, self.diameter, self.ambient)

    @lazy
    def length(self) -> float:  # type: ignore[override]
        return flame_length(self.diameter, self.burning, self.wind, self.ambient)

    @lazy
    def tilt(self) -> float:
        """In degrees from upright."""
        return flame_tilt(self.diameter, self.wind, self.ambient)

    @lazy
    def emissive_power(self) -> float:  # type: ignore[override]
        """Smoke hides most of a large sooty flame. A small one is as bright as Mudan gives."""
        heat = self.burning * self.fuel.heat_of_combustion / (1 + 4 * self.length / self.diameter)
        clean, unhidden = CLEAN_FRACTION * heat, SOOTY_FRACTION * heat
        hidden = (1 - SMOKE_COVER) * unhidden + SMOKE_COVER * SMOKE_POWER
        mudan = SMOKE_POWER + 120e3 * math.exp(-0.12 * self.diameter)
        sooty = min(max(hidden, mudan), unhidden)
        return clean + sooty_share(self.fuel) * (sooty - clean)

    def view_factor(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """For a surface that faces the fire; 1 inside it."""
        return self._seen(x, y, z, clear=True)

    def flux(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        return self.emissive_power * self._seen(x, y, z, clear=False)

    def contains(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        up = (floats(z) - self.height) / self._top[2]
        within = (floats(x) - up * self._top[0]) ** 2 + floats(y) ** 2 <= self._radius**2
        return within & (up >= 0) & (up <= 1)

    def may_give(self, flux: float, x: Array, y: Array, z: Array, within: Array | float) -> Array:
        """An endless cylinder has a view factor of its radius over the distance from its axis."""
        lean, _, rise = self._top
        up = z - self.height
        along, under = (x * lean + up * rise) / self.length, (x * rise - up * lean) / self.length
        aside = np.sqrt(under**2 + y**2)
        beyond = np.maximum(abs(along - self.length / 2) - self.length / 2, 0.0)
        widest = self._radius * max(self.emissive_power / flux, 1.0)
        farthest = self._radius + self.clearance(flux)
        return (aside - within <= widest) & (np.sqrt(aside**2 + beyond**2) - within <= farthest)

    def discs(self, below: float) -> tuple[Array, Array]:
        up = min((below - self.height) / self._top[2], 1.0)
        centres = np.array([0, up * self._top[0]] if up >= 0 else [], dtype=complex)
        return centres, np.full(len(centres), self._radius)

    @property
    def intensity(self) -> float:
        face = self.diameter * (self.length + math.pi * self.diameter / 4)
        return self.emissive_power * face / math.pi

    @property
    def heart(self) -> tuple[float, float, float]:
        return self._top[0] / 2, 0.0, self.height + self._top[2] / 2

    @lazy
    def _radius(self) -> float:
        """To the corners of a polygon with the circle's perimeter."""
        return math.pi * self.diameter / (2 * PANELS * math.sin(math.pi / PANELS))

    @lazy
    def _top(self) -> tuple[float, float, float]:
        """The middle of the flame's top, from that of the pool."""
        tilt = math.radians(self.tilt)
        return self.length * math.sin(tilt), 0.0, self.length * math.cos(tilt)

    def _panels(self, with_top: bool) -> Array:
        """Its sides, and then its top as wedges, for a receptor that looks down on it."""
        lean, _, rise = self._top
        shape = np.array([[self._radius, 0, 0], [0, self._radius, 0], [lean, 0, rise]])
        panels = (_UPRIGHT if with_top else _UPRIGHT[:PANELS]) @ shape
        panels[..., 2] += self.height
        return panels

    def _seen(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, clear: bool) -> Array:
        at, shape = as_columns(x, y, z)
        panels = self._panels(at[2].max(initial=0.0) > self.height + self._top[2])
        vector = np.zeros(at.shape)
        from_panels(at, panels, *absorbers(self.ambient), clear, vector)
        factor = np.minimum(np.sqrt((vector * vector).sum(axis=0)), 1.0)
        factor[self.contains(at[0], at[1], at[2])] = 1.0
        return factor.reshape(shape)
