"""An emission and a wind as plain numbers, which the compiled model of heavy gas can read.

Each field means what it does in ``Ambient``, ``Vapour``, ``Emission`` or ``Wind``.
"""

from typing import NamedTuple

from geovce.dispersion.atmosphere import Wind
from geovce.dispersion.emission import Emission
from geovce.dispersion.vapour import Vapour
from geovce.jit import Kernel, formula


class Air(NamedTuple):
    pressure: float
    temperature: float
    density: float


class Gas(NamedTuple):
    ambient: Air
    molar_mass: float
    heat_capacity: float
    temperature: float
    spray: float
    latent_heat: float
    lfl: float


class Feed(NamedTuple):
    mass: float
    duration: float
    least_depth: float


class Breeze(NamedTuple):
    speed: float
    exponent: float
    friction: float
    roughness: float
    crosswind: float
    unit_speed: float
    """The carrying speed of a cloud 1 m deep."""
    blowing: float
    """The share of its speed that carries a cloud along."""


# The methods themselves, with a ``Gas`` or a ``Breeze`` for their first argument.
state_of: Kernel = formula(Vapour.state)
gravity_of: Kernel = formula(Vapour.gravity)
lfl_density_of: Kernel = formula(Vapour.lfl_density)
wind_at: Kernel = formula(Wind.at)


def as_numbers(emission: Emission, wind: Wind) -> tuple[Feed, Gas, Breeze]:
    """All are floats, so that one compiled form serves."""
    vapour, ambient = emission.vapour, emission.vapour.ambient
    air = ambient.pressure, ambient.temperature, ambient.density
    feed = emission.mass, emission.duration, emission.least_depth
    gas = vapour.molar_mass, vapour.heat_capacity, vapour.temperature
    more = vapour.spray, vapour.latent_heat, vapour.lfl
    profile = wind.speed, wind.exponent, wind.friction, wind.roughness, wind.crosswind
    carrying = wind.carrying_speed(1.0), wind.drift / wind.speed
    return (
        Feed(*map(float, feed)),
        Gas(Air(*map(float, air)), *map(float, gas + more)),
        Breeze(*map(float, profile + carrying)),
    )
