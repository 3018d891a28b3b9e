"""A jet of gas or spray, with the ground rule of V. Busini's slides (Politecnico di Milano)."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from geovce.ambient import AIR_MOLAR_MASS, GRAVITY, Ambient
from geovce.arrays import Array
from geovce.dispersion.blowdown import History
from geovce.dispersion.discharge import exit_mach, gas_flux
from geovce.dispersion.ellipses import TINY
from geovce.dispersion.jet_path import LIFT_OFF, SPREAD, Breeze, Hold, Nozzle, Path, trace
from geovce.dispersion.jet_view import joined, scaled, tube_of, view_of
from geovce.dispersion.readings import ramp
from geovce.dispersion.view import View
from geovce.lazy import lazy

CRITICAL_HEIGHT = 13.0  # pseudo-diameters
REFERENCE_LFL = 0.05  # methane's, for which the ground rule was fitted
WET = 0.5  # the liquid share from which a jet is a spray, which the ground rule does not cover
# The weather counts for nothing at the first of each pair, and in full at the second. These are the
# jet length over the free length for a heavy and for a light jet, and the m/s left at the LFL.
HEAVY, LIGHT, SPENT = (2.0, 1.0), (0.15, 0.075), (1.0, 0.5)
# Whether a jet slumps is judged by the first ratio too, but as if it were no faster than this many
# m/s. Otherwise more pressure behind the same hole would end the slumping, and give a smaller
# cloud. A light gas that only its pressure chills needs no such care: hence the kg/mol.
SLUMPING, CREDITED_SPEED, HEAVY_MOLECULES = (1.2, 0.6), 100.0, (0.022, AIR_MOLAR_MASS)
SHORTER = 0.85  # of the ground rule's reach, below which a chilled jet draws a warning
HEAVIER = 0.1  # the share by which a jet must outweigh air to slump in full


def pseudo_diameter(
    hole: float, pressure: float, temperature: float, molar_mass: float, gamma: float, air: Ambient
) -> float:
    """The diameter in m that carries an ideal gas's flow at ambient pressure and temperature.

    Once choked this is the pseudo-source of Birch et al. (1984), with its factor for temperature:
    (d_ps/d)² = C_D·(P/Pa)·(Ta/T)^½·(2/(γ + 1))^((γ + 1)/(2(γ − 1))). An unchoked jet keeps the
    Mach number of its hole.
    """
    flux = gas_flux(pressure, temperature, molar_mass, gamma, air.pressure)
    density = air.gas_density(molar_mass)
    speed = exit_mach(pressure / air.pressure, gamma) * math.sqrt(gamma * air.pressure / density)
    return hole * math.sqrt(flux / (density * speed))


def free_radius(x: Array, length: float) -> Array:
    """The radius in m, at ``x``, of a free jet's envelope that ends at ``length``: d_FJ/2.

    The sphere's slide drops the minus sign under the root.
    """
    return x * np.sqrt(np.maximum(np.log(length / (x + TINY)), 0.0) / SPREAD)


def ground_stretch(height: float, diameter: float, lfl: float) -> float:
    """ME/ME_FJ for a level jet at this height. Fitted from 1 to 13 pseudo-diameters.

    The slides scale the height by the fuel's LFL over methane's. They try none above methane's, so
    the scaling is not allowed to shorten a jet.
    """
    ratio = height / diameter * min(lfl / REFERENCE_LFL, 1.0)
    return 3.89 - 0.22 * ratio if ratio < CRITICAL_HEIGHT else 1.0


def flame_length(diameter: float, stoichiometric: float, molar_mass: float) -> float:
    """The jet flame's length in m, L/d = (15/C_T)·√(Ma/Mf), for a jet at ambient pressure."""
    return 15 * diameter / stoichiometric * math.sqrt(AIR_MOLAR_MASS / molar_mass)


@dataclass(frozen=True)
class Jet:
    """A jet at its first rate, and how that falls off, in SI."""

    nozzle: Nozzle
    diameter: float
    """Of Busini's pseudo-source."""
    pressure: float
    hole: float
    mass: float
    """All that it releases."""
    history: History
    wet: float
    """The share that is liquid before it takes in air."""
    flame_length: float = math.nan
    breeze: Breeze = Breeze()  # noqa: RUF009 (it is frozen)

    @property
    def height(self) -> float:
        return self.nozzle.height

    @property
    def lfl(self) -> float:
        return self.nozzle.vapour.lfl

    @property
    def duration(self) -> float:
        return self.history.duration

    @property
    def length(self) -> float:
        """To the LFL, if nothing is near it and nothing bends it."""
        return self.nozzle.free_length(self.lfl)

    @property
    def ground_stretch(self) -> float:
        """Busini's rule, which fades for the sprays and slow jets that he did not try.

        A jet aimed down is taken at the height of its axis, a quarter of the way along.
        """
        return self._whole_stretch ** ((1 - self._spray) * (1 - self.exposure / 2))

    @property
    def _whole_stretch(self) -> float:
        drop = self.length / 4 * min(math.sin(self.nozzle.elevation), 0.0)
        return ground_stretch(max(self.height + drop, 0.0), self.diameter, self.lfl)

    def chill_cautions(self, reach: float) -> list[str]:
        """A warning if a light gas reaches only so many m because its cold has made it heavy."""
        vapour, longest = self.nozzle.vapour, self.length * self._whole_stretch
        is_chilled = vapour.molar_mass < HEAVY_MOLECULES[0] and vapour.weight > 0
        if not (is_chilled and self.is_on_the_ground and reach < SHORTER * longest):
            return []
        return [
            "Its chill makes this jet heavy, so that it spreads and is shorter. A little warmer, "
            f"or at a lower pressure, it could run along the ground for up to {longest:.0f} m."
        ]

    @property
    def is_on_the_ground(self) -> bool:
        return self.ground_stretch > 1 and math.sin(self.nozzle.elevation) < LIFT_OFF[1]

    @property
    def _spray(self) -> float:
        return min(self.wet / WET, 1.0)

    @lazy
    def exposure(self) -> float:
        """How far the wind moves it: from 0 for a jet that its own speed disperses, to 1."""
        nozzle = self.nozzle
        limits = HEAVY if nozzle.vapour.weight > 0 else LIGHT
        left = nozzle.speed / (1 + nozzle.vapour.air_at(self.lfl))
        return max(ramp(nozzle.jet_length / self.length, *limits), ramp(left, *SPENT))

    @lazy
    def slumping(self) -> float:
        """How far it makes a dense cloud once it is on the ground, from 0 to 1."""
        nozzle, vapour = self.nozzle, self.nozzle.vapour
        heaviness = vapour.weight * vapour.ambient.gas_density(vapour.molar_mass) / GRAVITY
        if heaviness <= 0:
            return 0.0
        always = max(ramp(vapour.molar_mass, *HEAVY_MOLECULES), self._spray)
        credit = min(CREDITED_SPEED / nozzle.speed, 1.0) ** always
        slow = ramp(nozzle.jet_length / self.length * credit, *SLUMPING)
        return max(slow, self.exposure) * min(heaviness / HEAVIER, 1.0)

    @property
    def needs_weather(self) -> bool:
        return self.exposure > 0 or self.slumping > 0

    def path(self, stretch: float = 1.0) -> Path:
        """Its axis to the LFL. An obstacle draws it out by ``stretch``."""
        hold = Hold(self.ground_stretch, stretch, self._spray)
        return trace(self.nozzle, self.lfl, hold, self.breeze)

    def fuel_above(self, fraction: float) -> tuple[float, float]:
        """The free jet's kg of fuel above a mole fraction, and the m from nozzle to its centre.

        Neither the ground, an obstacle, nor its own weight changes these. They are for the first
        rate, and the mass is at most that released.
        """
        steady, centre = _free_fuel(replace(self.nozzle, elevation=0.0), fraction)
        mass = min(steady, self.mass)
        return mass, centre * (mass / steady) ** (1 / 3)

    def at_share(self, share: float) -> "Jet":
        """The same jet once its vessel's pressure, and so its rate, has fallen to this share."""
        nozzle = replace(self.nozzle, rate=share * self.nozzle.rate)
        diameter = self.diameter * math.sqrt(share)
        return replace(self, nozzle=nozzle, diameter=diameter, mass=share * self.mass)

    def envelope(self, path: Path) -> tuple[View, float]:
        """The view of a path, and the scale, at most 1, at which it holds no more than ``mass``."""
        view = view_of(tube_of(path), self.nozzle.elevation)
        scale = min(1.0, (self.mass * (1 - 1e-12) / view.mass.sum()) ** (1 / 3))
        return scaled(view, scale, self.height), scale

    def views(self, count: int, stretch: float = 1.0) -> tuple[View, ...]:
        """The LFL envelope at the first rate, and in up to ``count`` stages as that falls off."""
        views: list[View] = []
        for share, start, seconds in self.history.stages(count):
            jet = self.at_share(share)
            view, _ = jet.envelope(jet.path(stretch))
            grown = float(view.mass.sum()) / self.nozzle.rate
            time = max(start + seconds / 2, grown, views[-1].time * (1 + 1e-6) if views else 0.0)
            views.append(replace(view, time=time, dwell=seconds))
        return tuple(views)

    def joined_to(self, clouds: tuple[View, ...], own: View) -> tuple[View, ...]:
        """Its clouds with its ``own`` view: while it flows, and the largest in any case.

        The jet takes a moment to grow, which the largest cloud waits for.
        """
        rate, largest = self.nozzle.rate, max(clouds, key=lambda view: view.volume)
        grown = float(own.mass.sum()) / rate
        views = []
        for cloud in clouds:
            view = replace(cloud, time=cloud.time + max(grown - largest.time, 0.0))
            if cloud.time <= self.mass / rate or cloud is largest:
                view = joined(
                    view, scaled(own, min(view.time / grown, 1.0) ** (1 / 3), self.height)
                )
            released = min(self.mass, rate * view.time) * (1 - 1e-12)
            views.append(replace(view, mass=view.mass * min(1.0, released / view.mass.sum())))
        return tuple(views)

    def cautions(self, view: View) -> list[str]:
        """A warning if the inventory, not the flow, sets the size of this view."""
        if view.mass.sum() < self.mass * (1 - 1e-9):
            return []
        return [
            f"The steady jet would hold more than the {self.mass:.3g} kg released, so it was "
            "scaled down. So brief a release may be better given as instantaneous."
        ]


@lru_cache(maxsize=64)
def _free_fuel(nozzle: Nozzle, fraction: float) -> tuple[float, float]:
    tube = tube_of(trace(nozzle, fraction, Hold(), Breeze(), gravity=False))
    mass = float(tube.masses.sum())
    return mass, float(tube.masses @ (tube.x[1:] + tube.x[:-1])) / (2 * mass)
