"""A jet fire: its bent axis, and the weighted points of Hankinson and Lowesmith (2012) along it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from geovce.ambient import AIR_MOLAR_MASS, STANDARD, Ambient
from geovce.arrays import Array
from geovce.fire import chamberlain, hydrogen, johnson
from geovce.fire.flame import Flame, as_columns
from geovce.fire.radiation import from_points
from geovce.fire.transmissivity import absorbers
from geovce.fuels import Fuel
from geovce.fuels.published import CAS
from geovce.fuels.substances import substance
from geovce.lazy import lazy

POINTS = 20
BRIGHTEST = 0.75  # of the length: the weights rise evenly to here, and fall evenly to the tip
STEEP = 45.0  # degrees: Chamberlain's flares pointed at least this far up
_ALONG = (np.arange(POINTS) + 0.5) / POINTS
_WEIGHTS = np.minimum(_ALONG / BRIGHTEST, (1 - _ALONG) / (1 - BRIGHTEST))


@dataclass(frozen=True)
class JetFire(Flame):
    """A cone that leaves the hole along its axis, and then bends towards its tip.

    >>> from geovce.fuels import resolve
    >>> round(JetFire(resolve("methane"), rate=10, speed=650, density=1.0, height=3).length)
    39
    """

    fuel: Fuel
    rate: float
    """In kg/s."""
    speed: float
    """In m/s, once the jet has fallen to the air's pressure."""
    density: float
    """In kg/m3 there."""
    height: float = 0.0
    """Of the hole, in m."""
    elevation: float = 0.0
    """In degrees above level."""
    wind: float = 0.0
    """In m/s."""
    wind_angle: float = 0.0
    """Where the wind blows to, in degrees anticlockwise from where the jet points."""
    ambient: Ambient = STANDARD
    duration: float = math.inf

    def __post_init__(self) -> None:
        self._check(("rate", "speed", "density", "duration"), ("height", "wind"))

    @lazy
    def still_length(self) -> float:
        """The length in m that it would have, straight and in no wind."""
        by_mass = self.fuel.stoichiometric * self.fuel.molar_mass
        by_mass /= by_mass + (1 - self.fuel.stoichiometric) * AIR_MOLAR_MASS
        general = chamberlain.still_length(self._diameter, self.speed, by_mass)
        return self._by_fuel(general, self._hydrogen_length)

    @lazy
    def radiant_fraction(self) -> float:
        return self._by_fuel(
            chamberlain.radiant_fraction(self.speed, self.fuel.molar_mass),
            hydrogen.radiant_fraction(self.rate, self._hydrogen_length, self.ambient),
        )

    @property
    def power(self) -> float:
        """All that it radiates, in W."""
        return self.radiant_fraction * self.rate * self.fuel.heat_of_combustion

    @lazy
    def tip(self) -> Array:
        """From the hole, in m. Between level and 45° up, it passes from one model to the other."""
        steep = min(max(self.elevation / STEEP, 0.0), 1.0)
        tips = np.array([self._level_tip(), self._upward_tip()])
        tip = (1 - steep, steep) @ tips
        tip *= (1 - steep, steep) @ np.linalg.norm(tips, axis=1) / np.linalg.norm(tip)
        if tip[2] < -self.height:  # the ground turns it, and it runs on along the ground
            outward = math.sqrt(tip @ tip - self.height**2)
            bearing = math.atan2(tip[1], tip[0] + 1e-9)
            return np.array(
                [outward * math.cos(bearing), outward * math.sin(bearing), -self.height]
            )
        return tip

    @lazy
    def length(self) -> float:  # type: ignore[override]
        return float(np.linalg.norm(self.tip))

    @lazy
    def width(self) -> float:
        """At the tip, in m."""
        general = chamberlain.tip_width_share(self.wind / self.speed)
        return self.length * self._by_fuel(general, hydrogen.WIDTH_SHARE)

    @lazy
    def emissive_power(self) -> float:  # type: ignore[override]
        radius = self.width / 2
        return self.power / (math.pi * radius * (radius + math.hypot(radius, self.length)))

    def flux_vector(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """Outside the flame, the W/m2 on surfaces that face along x, y and z, on a last axis."""
        at, shape = as_columns(x, y, z)
        powers, flux = self.power * _WEIGHTS / _WEIGHTS.sum(), np.zeros(at.shape)
        from_points(at, self._points, powers, *absorbers(self.ambient), flux)
        return flux.T.reshape(*shape, 3)

    def flux(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        at, shape = as_columns(x, y, z)
        flux = np.linalg.norm(self.flux_vector(*at), axis=-1)
        flux[self._inside(at.T)] = math.inf
        return np.minimum(flux, self.emissive_power).reshape(shape)

    def contains(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        at, shape = as_columns(x, y, z)
        return self._inside(at.T).reshape(shape)

    def discs(self, below: float) -> tuple[Array, Array]:
        centres, radii = self._spheres
        squared = radii**2 - np.maximum(centres[:, 2] - below, 0.0) ** 2
        low = squared > 0
        return centres[low, 0] + 1j * centres[low, 1], np.sqrt(squared[low])

    @property
    def intensity(self) -> float:
        return self.power / (4 * math.pi)

    @lazy
    def heart(self) -> tuple[float, float, float]:
        x, y, z = self._on_axis(np.array([BRIGHTEST]))[0]
        return x, y, z

    @property
    def mirrored(self) -> bool:
        return bool(abs(self.tip[1]) < 1e-6 * self.length)

    @property
    def _diameter(self) -> float:
        return chamberlain.source_diameter(self.rate, self.speed, self.ambient.density)

    @property
    def _hydrogen_length(self) -> float:
        return hydrogen.flame_length(self.rate, self.speed, self.density, self.ambient)

    def _by_fuel(self, general: float, of_hydrogen: float) -> float:
        """Between the two, by hydrogen's share of the fuel's mass."""
        moles = dict(self.fuel.components).get(CAS["hydrogen"], 0.0)
        share = moles and moles * substance(CAS["hydrogen"]).molar_mass / self.fuel.molar_mass
        return general + share * (of_hydrogen - general)

    @property
    def _axis(self) -> Array:
        up = math.radians(self.elevation)
        return np.array([math.cos(up), 0.0, math.sin(up)])

    @property
    def _downwind(self) -> Array:
        turn = math.radians(self.wind_angle)
        return np.array([math.cos(turn), math.sin(turn), 0.0])

    @property
    def _richardson(self) -> float:
        return chamberlain.richardson(self.still_length, self._diameter, self.speed)

    @property
    def _lift_off_share(self) -> float:
        return chamberlain.lift_off_share(self.wind / self.speed)

    def _level_tip(self) -> Array:
        """L0 from the hole, in the direction of Johnson's tip, which falls short of the flame's."""
        push = self.wind * self.still_length / (self._diameter * self.speed) * self._downwind
        forward, aside, up = johnson.tip(self._richardson, push[0], push[1], self._lift_off_share)
        tip = forward * self._axis + (0.0, aside, up * self._axis[0])
        return self.still_length * tip / max(float(np.linalg.norm(tip)), 1e-9)

    def _upward_tip(self) -> Array:
        """Chamberlain's tip, in the plane of the hole's axis and the wind."""
        axis, cosine = self._axis, float(self._axis @ self._downwind)
        towards = self._downwind - cosine * axis
        towards /= max(float(np.linalg.norm(towards)), 1e-9)
        angle = math.degrees(math.acos(cosine))
        turn = math.radians(chamberlain.tilt(self.wind / self.speed, angle, self._richardson))
        turn *= 1 - self._lift_off_share  # as it is seen from the hole
        length = chamberlain.length_in_wind(self.still_length, self.wind, angle)
        return length * (math.cos(turn) * axis + math.sin(turn) * towards)

    def _on_axis(self, shares: Array) -> Array:
        """The points at these shares of the way from the hole to the tip."""
        lift_off = self._lift_off_share
        corners = np.array([np.zeros(3), lift_off * self.length * self._axis, self.tip])
        corners[:, 2] = np.maximum(corners[:, 2] + self.height, 0.0)
        return np.column_stack([np.interp(shares, (0, lift_off, 1), part) for part in corners.T])

    @lazy
    def _points(self) -> Array:
        return self._on_axis(_ALONG)

    @lazy
    def _spheres(self) -> tuple[Array, Array]:
        """Centres and radii of spheres that fill the cone."""
        shares = np.geomspace(0.02, 1, 40)
        return self._on_axis(shares * (1 - self.width / self.length / 2)), shares * self.width / 2

    def _inside(self, at: Array) -> Array:
        centres, radii = self._spheres
        low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
        inside = ((at >= low) & (at <= high)).all(axis=1)
        gaps = at[inside, None, :] - centres
        inside[inside] = ((gaps**2).sum(axis=2) <= radii**2).any(axis=1)
        return inside
