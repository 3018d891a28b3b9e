"""Follows heavy gas from its source until it is below the LFL."""

import math
from typing import NamedTuple

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.atmosphere import Wind
from geovce.dispersion.dense_flow import Shape, State, rates
from geovce.dispersion.dense_inputs import Breeze, Feed, Gas, as_numbers, lfl_density_of
from geovce.dispersion.emission import Emission
from geovce.dispersion.layer import FRONT, SHOULDER
from geovce.jit import bare_kernel, formula, if_bulk

STEP = 0.25  # the most that a volume or a width grows in one step, as a share of itself
FOLLOWED = 1800.0  # s after the release ends, beyond which the air is not taken to stay so still
SHARP_TOP = 1e-9  # 1/(1 + α) for a cloud of set depth, which is even up to its top
ROOM = 256, 4096, 262_144  # steps: few tracks need more than the first
_FIELDS, _SHAPE = len(State._fields), len(Shape._fields)
_AIR, _, _, _RADIUS, _EDGE, _X, _COVERED, _AGE = range(_FIELDS)


class Track(NamedTuple):
    """The part of the gas that is above the LFL, by its age."""

    age: Array
    """In s."""
    x: Array
    """Of the centre of its circle, in m downwind."""
    radius: Array
    """Of that circle, to the LFL, in m."""
    floor: Array
    """The m2 of ground under each kg released."""
    volume: Array
    """The flammable m3 for each kg released."""
    share: Array
    """The share of the fuel that is within that volume."""


def least_radius(emission: Emission, wind: Wind) -> float:
    """In m, at which the gas starts as deep as its radius. No cloud starts narrower."""
    vapour = emission.vapour
    volume, _ = vapour.state(vapour.air, vapour.chill)
    radius = (emission.mass * volume / math.pi) ** (1 / 3)
    if not emission.duration:
        return radius
    flow = emission.rate * volume
    radius = min(radius, math.sqrt(flow / (2 * max(emission.speed, wind.speed))))
    if (gravity := vapour.gravity(vapour.air, volume)) > 0:
        radius = min(radius, (flow / (2 * math.pi * FRONT * math.sqrt(gravity))) ** 0.4)
    return radius


def follow(emission: Emission, wind: Wind) -> Track:
    """The track of an emission that starts above its LFL."""
    vapour = emission.vapour
    start = State(
        air=vapour.air,
        chill=vapour.chill,
        momentum=emission.speed * (1 + vapour.air),
        radius=max(emission.radius, least_radius(emission, wind)),
        edge=0.0,
        x=emission.start,
        covered=0.0,
        age=0.0,
    )
    on_source = emission.duration and emission.radius and not emission.speed
    source = math.pi * emission.radius**2 / emission.rate if on_source else 0.0
    ends = float(vapour.air_at(vapour.lfl)), emission.duration + FOLLOWED, source
    inputs = as_numbers(emission, wind)
    for room in ROOM:
        states, shapes = np.empty((room, _FIELDS)), np.empty((room, _SHAPE))
        states[0], search = start, np.array([0.0, 1.5])
        if count := if_bulk(_march)(*inputs, *ends, states, shapes, search):
            table = np.empty((len(Track._fields), count))
            if_bulk(_flammable)(*inputs, states, shapes, table)
            return Track(*table)
    raise ArithmeticError("The track of a heavy cloud has no end.")


@bare_kernel()
def _march(
    feed: Feed,
    vapour: Gas,
    wind: Breeze,
    most_air: float,
    oldest: float,
    source: float,
    states: Array,
    shapes: Array,
    search: Array,
) -> int:
    """Fill the rows by the midpoint rule, and return how many; 0 if there is no room.

    The gas is held until it has covered its ``source``. The last state lies exactly at the
    ``most_air`` or the ``oldest`` age.
    """
    held, ended = source > 0, False
    for row in range(len(states) - 1):
        state, after = states[row], states[row + 1]
        changes, fastest, shape = rates(feed, vapour, wind, state, held, search)
        for k in range(_SHAPE):
            shapes[row, k] = shape[k]
        if ended:
            return row + 1
        to_end, to_edge = _left(state, changes, most_air, oldest, source if held else math.inf)
        step = min(STEP / fastest, 1.2 * min(to_end, to_edge))
        for k in range(_FIELDS):
            after[k] = state[k] + step / 2 * changes[k]
        changes, _, _ = rates(feed, vapour, wind, after, held, search)
        to_end, to_edge = _left(state, changes, most_air, oldest, source if held else math.inf)
        step = min(step, min(to_end, to_edge))
        for k in range(_FIELDS):
            after[k] = state[k] + step * changes[k]
        ended = to_end <= step
        held = held and not ended and to_edge > step
    return 0


@formula
def _left(
    state: Array, changes: tuple[float, ...], most_air: float, oldest: float, source: float
) -> tuple[float, float]:
    """The seconds, at these rates, until the track ends and until the gas leaves its source."""
    to_end = min((most_air - state[_AIR]) / changes[_AIR], oldest - state[_AGE])
    return to_end, (source - state[_COVERED]) / changes[_COVERED]


@bare_kernel()
def _flammable(
    feed: Feed, vapour: Gas, wind: Breeze, states: Array, shapes: Array, track: Array
) -> None:
    """Cut DEGADIS's profile at the LFL, and fill a row for each field of a ``Track``.

    It is even across a core, and falls as exp(−(y/Sy)²) beyond it and as exp(−(z/Sz)^(1 + α)) with
    height. A plume has that edge at its sides, and a puff at its ends too. The core, the edges and
    the corners each integrate to a gamma function.
    """
    upward = SHARP_TOP if feed.least_depth else 1 / (1 + wind.exponent)
    orders = upward, upward + 0.5, upward + 1.0
    gammas = math.gamma(orders[0] + 1), math.gamma(orders[1] + 1), math.gamma(orders[2] + 1)
    for k in range(track.shape[1]):
        air, radius, edge = float(states[k, _AIR]), states[k, _RADIUS], states[k, _EDGE]
        volume, temperature = shapes[k, 0], shapes[k, 1]
        depth, roundness = shapes[k, 2], shapes[k, 3]
        excess = max(-math.log(volume * lfl_density_of(vapour, air, temperature)), 1e-12)
        sides = min(math.sqrt(edge) / radius, 1.0)
        corners = sides**2 * roundness
        edges = sides * (1 + roundness) - 2 * corners
        parts, inside, share = (1 - edges - corners, edges, corners), 0.0, 0.0
        for part in range(3):
            own = parts[part] * excess ** orders[part] / gammas[part]
            inside += own
            share += own * _mean_concentration(orders[part], excess)
        track[0, k], track[1, k] = states[k, _AGE], states[k, _X]
        track[2, k] = radius * (1 - sides + sides / SHOULDER * math.sqrt(excess))
        track[3, k], track[4, k], track[5, k] = volume / depth, volume * inside, share


@formula
def _mean_concentration(order: float, excess: float) -> float:
    """Within the LFL, over the peak: P(a, x) Γ(a + 1) / x^a, by the incomplete gamma's series."""
    term = total = 1.0
    while term > 1e-16 * total:
        order += 1
        term *= excess / order
        total += term
    return total * math.exp(-excess)
