"""A layer of heavy gas on the ground: the published closures for spreading, mixing and warming.

DEGADIS 2.1 (Spicer and Havens 1989, EPA-450/4-89-019, chapter V) was read from the port
``degadisx``, and SLAB (Ermak 1990, UCRL-MA-105607) from the port ``slabx``; the equation numbers
are as those quote them.
"""

import math

from geovce.ambient import AIR_MOLAR_MASS, GRAVITY
from geovce.dispersion.atmosphere import CROSSWIND_POWER, KARMAN
from geovce.dispersion.dense_inputs import Breeze, Gas, wind_at
from geovce.dispersion.vapour import AIR_HEAT_CAPACITY
from geovce.jit import formula

FRONT = 1.15  # a free front's speed over √(g′H) (DEGADIS Eq. V.1)
FRONT_MIXING = 0.59  # ε: air taken in at a front, over the volume that it sweeps and Fr² (DEGADIS)
NEUTRAL_DAMPING = 0.88  # φ where there is no stratification (DEGADIS Eq. V.76)
TOP_DRAG = 0.02  # the drag coefficient of the layer's top (SLAB Eq. 35e)
LAYER = 2.15  # δ_L: the concentration on the ground over the layer's mean (DEGADIS Eq. V.53)
SHOULDER = math.sqrt(math.pi) / 2  # the width that a Gaussian edge adds, over Sy
WARM_ENOUGH = 0.05  # K below the ground, at which its heat stops mattering


@formula
def front_speed(gravity: float, depth: float, radius: float, drag: float) -> float:
    """How fast an edge spreads, in m/s, under a reduced gravity in m/s2.

    A deep layer runs at 1.15 √(g′H). In a wide, thin one the head ½g′H² is spent on the drag of
    a speed that rises evenly from the middle, which gives √(2g′H²/(drag · radius)).
    """
    if gravity <= 0:
        return 0.0
    return math.sqrt(gravity * depth / (1 / FRONT**2 + drag * radius / (2 * depth)))


@formula
def passive_mixing(wind: Breeze) -> float:
    """The speed at which air enters a passive layer from above, over u* (DEGADIS Eq. V.77)."""
    return KARMAN * (1 + wind.exponent) / NEUTRAL_DAMPING


@formula
def damping(richardson: float) -> float:
    """The share of that mixing which stratification leaves, at Ri = g′H/u*² (DEGADIS Eq. V.76).

    As in SLAB (Eq. 35e), u*² includes the stress of the layer's own motion.
    """
    if richardson < 0:
        return 1 + 0.65 * (-richardson) ** 0.6
    return NEUTRAL_DAMPING / (NEUTRAL_DAMPING + 0.099 * richardson**1.04)


@formula
def convection(wind: Breeze, depth: float, cooling: float) -> float:
    """What the warm ground adds to u*², in m2/s2. ``cooling`` is (Ta − T)/T (DEGADIS Eq. V.76)."""
    if cooling <= 0:
        return 0.0
    return 0.25 * (GRAVITY * cooling * depth * wind.friction**2 / wind_at(wind, depth)) ** (2 / 3)


@formula
def sweep(radius: float, widening: float, speed: float) -> float:
    """The new ground, in m2/s, under a circle that widens and moves at these speeds.

    It is 2πr times the widening while the circle grows faster than it moves, and tends to 2r
    times its speed as the wind takes over.
    """
    if widening >= speed:
        return 2 * math.pi * radius * widening
    advancing = math.acos(-widening / speed)  # the half-angle of the arc that gains ground
    return 2 * radius * (widening * advancing + speed * math.sin(advancing))


@formula
def passive_widening(wind: Breeze, radius: float) -> float:
    """The metres by which a passive plume of this effective half-width widens in a metre."""
    scale = wind.crosswind * math.sqrt(math.pi / 2)
    return CROSSWIND_POWER * radius * (scale / radius) ** (1 / CROSSWIND_POWER)


@formula
def warming(
    vapour: Gas, wind: Breeze, air: float, volume: float, temperature: float, depth: float
) -> tuple[float, float]:
    """The heat from the ground in W/m2, and the share of its chill that 1 kg/m2 loses a second.

    It is by free or forced convection, whichever is greater (DEGADIS).
    """
    cold = (vapour.ambient.temperature - temperature) / LAYER
    if cold < WARM_ENOUGH:
        return 0.0, 0.0
    kilomoles = (1 / vapour.molar_mass + air / AIR_MOLAR_MASS) / (1000 * volume)
    capacity = vapour.heat_capacity + air * AIR_HEAT_CAPACITY
    speed = wind_at(wind, max(LAYER * depth / 2, wind.roughness))
    forced = 1.22 * capacity / volume * wind.friction**2 / speed
    transfer = max(18 * (kilomoles**2 * cold) ** (1 / 3), forced)
    return transfer * cold, transfer / LAYER / capacity
