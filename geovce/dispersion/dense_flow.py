"""How heavy gas of one age lies and moves: its depth, its speeds and the air that it takes in.

The gas that left the source at one moment lies on a circle, which widens by gravity and drifts with
the wind. A steady release covers the ground that the circle sweeps: a disc in a calm, and a plume
in a wind. A brief one fills the circle itself. So one set of equations serves every wind and
duration. This geometry is geovce's own; the closures are in ``layer``.
"""

import math
from typing import NamedTuple

from geovce.arrays import Array
from geovce.dispersion.dense_inputs import Breeze, Feed, Gas, gravity_of, state_of
from geovce.dispersion.layer import (
    FRONT_MIXING,
    TOP_DRAG,
    convection,
    damping,
    front_speed,
    passive_mixing,
    passive_widening,
    sweep,
    warming,
)
from geovce.jit import formula

JET_WIDENING = 0.125  # a free jet's effective half-width over its length: √π/2 over √50
DEPTH_TOLERANCE = 2e-3


class State(NamedTuple):
    """The gas of one age. Amounts are for each kg of fuel."""

    air: float
    """In kg."""
    chill: float
    """The heat in J that would bring it to the air's temperature."""
    momentum: float
    """Downwind, in kg m/s: what its source and its air brought, before the ground's drag."""
    radius: float
    """In m. Effective: the even core, and the width that the Gaussian edge adds."""
    edge: float
    """That added width, squared, in m2."""
    x: float
    """Of the circle's centre, in m downwind."""
    covered: float
    """The m2 of ground that it has passed over, for each kg/s of the release."""
    age: float
    """In s."""


class Shape(NamedTuple):
    """What follows from a state."""

    volume: float
    """In m3 for each kg of fuel."""
    temperature: float
    """In K."""
    depth: float
    """Effective, in m: that of an even layer at the concentration on the ground."""
    roundness: float
    """The circle's area over that of the whole release at this depth: 1 for a puff."""


class _Parcel(NamedTuple):
    """What the gas of one age is like, whatever its depth."""

    volume: float
    """In m3 for each kg of fuel."""
    gravity: float
    """Reduced, in m/s2."""
    cooling: float
    """(Ta − T)/T."""
    free_speed: float
    """In m/s, before the ground's drag."""
    radius: float
    age: float
    disc: float
    """The m2 of its circle for each kg of the whole release."""
    diffusing: float
    """The metres by which turbulence widens its circle in a metre of the wind."""


class _Motion(NamedTuple):
    """How it moves at some depth. Speeds are in m/s."""

    depth: float
    breeze: float
    slumping: float
    free_slumping: float
    jet: float
    widening: float
    speed: float
    mixing: float
    """The share by which air swells it each second."""
    too_deep: float
    """ln(this depth / the depth at which these speeds would lay the gas)."""


@formula
def rates(
    feed: Feed, vapour: Gas, wind: Breeze, state: Array, held: bool, search: Array
) -> tuple[tuple[float, ...], float, tuple[float, ...]]:
    """d/dt of each field of a ``State``, the fastest relative change in 1/s, and the ``Shape``.

    Gas that is ``held`` is still crossing its source, so its circle stays as it is.
    """
    air, chill, momentum = float(state[0]), float(state[1]), float(state[2])
    radius, edge, age = float(state[3]), float(state[4]), float(state[7])
    volume, temperature = state_of(vapour, air, chill)
    gravity = gravity_of(vapour, air, volume)
    cooling = vapour.ambient.temperature / temperature - 1
    free_speed, disc = momentum / (1 + air), math.pi * radius**2 / feed.mass
    passive = passive_widening(wind, radius)
    met = min(edge / radius**2, 1.0) ** 2  # how nearly the edges have met in the middle
    parcel = _Parcel(volume, gravity, cooling, free_speed, radius, age, disc, met * passive)
    found = _find_depth(feed, wind, parcel, search)
    depth, breeze, slumping, free_slumping, jet, widening, speed, mixing, _ = found
    floor = volume / depth  # m2 of ground for each kg
    roundness = min(disc / floor, 1.0)
    blurring = 2 * radius * (passive * breeze + jet)
    if held:
        widening = blurring = free_slumping = speed = 0.0
    else:
        mixing += met * passive * breeze * (1 + roundness) / radius
        if slumping > 0:  # the front's air is shared over the whole release
            froude = slumping**2 / (gravity * depth)
            mixing += FRONT_MIXING * froude * 2 * slumping / radius * roundness
    intake = vapour.ambient.density * volume * mixing
    pull = intake * breeze * wind.blowing
    heat, warms = warming(vapour, wind, air, volume, temperature, depth)
    fastest = max(
        mixing,
        widening / radius,
        free_slumping / 2 / radius,
        blurring / radius**2,
        floor * warms / 2,
        pull / (1 + air) / (free_speed + slumping + 0.1 * breeze) / 2,
    )
    changes = intake, -floor * heat, pull, widening, blurring, speed, floor, 1.0
    return changes, fastest, (volume, temperature, depth, roundness)


@formula
def _motion(feed: Feed, wind: Breeze, parcel: _Parcel, log_depth: float) -> _Motion:
    volume, gravity, cooling, free_speed, radius, age, disc, diffusing = parcel
    depth = math.exp(log_depth)
    breeze = wind.unit_speed * depth**wind.exponent
    ground = (wind.friction / breeze) ** 2
    drag = ground + TOP_DRAG
    slumping = free_slumping = front_speed(gravity, depth, radius, drag)
    slumping *= max(1 - (feed.least_depth / depth) ** 2, 0.0)
    jet = max(free_speed - breeze, 0.0)
    stress = wind.friction**2 + drag * slumping**2 / 4 + TOP_DRAG * jet**2
    stress += convection(wind, depth, cooling)
    damped = damping(gravity * depth / stress)
    mixing = passive_mixing(wind) * math.sqrt(stress) * damped / depth
    # The wind makes up for the ground's drag only so far as turbulence crosses the top.
    braking = max(1 - damped, 0.0) * ground / depth * age / (1 + mixing * age)
    speed = 2 * free_speed / (1 + math.sqrt(1 + 4 * braking * free_speed))
    jet = JET_WIDENING * max(speed - breeze, 0.0)
    widening = slumping + jet + diffusing * breeze
    wake, per_rate = 2 * radius * max(speed - widening, 0.0), feed.duration / feed.mass
    floor = max(sweep(radius, widening, speed) * per_rate, disc + wake * per_rate)
    too_deep = log_depth - math.log(min(volume / floor, 2 * radius))
    return _Motion(depth, breeze, slumping, free_slumping, jet, widening, speed, mixing, too_deep)


@formula
def _find_depth(feed: Feed, wind: Breeze, parcel: _Parcel, search: Array) -> _Motion:
    """The motion that is not too deep, by secants that are kept within a bracket.

    ``search`` keeps ln(depth) and the secant's slope, from which the next search starts.
    """
    low, high, at, steepness = -math.inf, math.inf, float(search[0]), float(search[1])
    motion = _motion(feed, wind, parcel, at)
    for _ in range(40):
        error = motion.too_deep
        if abs(error) < DEPTH_TOLERANCE:
            break
        low, high = (low, at) if error > 0 else (at, high)
        guess = at - error / steepness
        if not low < guess < high:
            guess = (low + high) / 2
        if guess == at:
            break
        motion = _motion(feed, wind, parcel, guess)
        at, steepness = guess, max((motion.too_deep - error) / (guess - at), 0.5)
    search[0], search[1] = at, steepness
    return motion
