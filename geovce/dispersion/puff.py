"""Views of a round cloud that drifts with the wind."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.ellipses import ALONG, half_height_for, slice_masses
from geovce.dispersion.timeline import Life, candidates, stack_views
from geovce.dispersion.view import View

ACROSS = 2 * ALONG - 1
OUTLINE = np.sqrt(np.maximum(1 - ACROSS**2, 0))
_SECTION = OUTLINE**2 / np.trapezoid(OUTLINE**2, ACROSS)


@dataclass(frozen=True)
class Puff:
    """The part of a puff above the LFL, at each of the times from ``puff_times``."""

    end: float
    time: Array
    x: Array
    centre_height: Array
    radius: Array
    volume: Array
    mass: Array


def puff_times(end: float, count: int) -> Array:
    """Times within a puff's life, closer at its start and its end."""
    return end * _shares_of_life(2 * candidates(count))


@lru_cache(maxsize=64)
def _shares_of_life(steps: int) -> Array:
    return (1 - np.cos(np.pi * (np.arange(steps) + 0.5) / steps)) / 2


def puff_views(puff: Puff, count: int) -> tuple[View, ...]:
    """Up to ``count`` views: spheroids of the puff's radius, volume and mass."""
    life = Life(puff.time, puff.x - puff.radius, puff.x + puff.radius, puff.volume, puff.end)
    rows, dwells = life.moments(count)
    radius = puff.radius[rows, None]
    x = puff.x[rows, None] + radius * ACROSS
    centre = np.repeat(puff.centre_height[rows, None], len(ACROSS), axis=1)
    half_width = radius * OUTLINE
    half_height = half_height_for(puff.volume[rows, None] / radius * _SECTION, half_width, centre)
    mass = slice_masses(x, puff.mass[rows, None] / radius * _SECTION) * (1 - 1e-12)
    return stack_views((x, centre, half_width, half_height, mass), puff.time[rows], dwells)
