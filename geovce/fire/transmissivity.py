"""The share of a flame's radiation that the air lets through, by Wayne (1991).

The coefficients are secondary: they were read in Sandia's HyRAM+.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from geovce.ambient import Ambient
from geovce.arrays import Array, floats
from geovce.fire.series import inlined, log10
from geovce.jit import bare_kernel

# The fit in the water's path is a parabola with its top here. Drier air is no less clear.
CLEAREST = -0.01171 / (2 * 0.02368)
SHORTEST = 0.01  # m


def absorbers(ambient: Ambient) -> tuple[float, float]:
    """Wayne's amounts of water vapour and carbon dioxide in one metre of this air, as log10."""
    saturation_mmhg = math.exp(20.386 - 5132 / ambient.temperature)
    water = 288.651 * ambient.humidity * saturation_mmhg / ambient.temperature
    return math.log10(max(water, 1e-12)), math.log10(273 / ambient.temperature)


@inlined
def transmitted(path: float, water: float, dioxide: float) -> float:
    """The transmissivity of a path in m, through air with these ``absorbers``."""
    decades = log10(max(path, SHORTEST))
    w, c = max(water + decades, CLEAREST), dioxide + decades
    share = 1.006 - 0.01171 * w - 0.02368 * w * w - 0.03188 * c + 0.001164 * c * c
    return min(max(share, 0.0), 1.0)


@bare_kernel()
def _of_paths(paths: Array, water: float, dioxide: float, shares: Array) -> None:
    for k in range(len(paths)):
        shares[k] = transmitted(paths[k], water, dioxide)


def transmissivity(path: ArrayLike, ambient: Ambient) -> Array:
    """From 0 to 1, for paths in m. It is published for 10 to 1,000 m and 253 to 313 K.

    >>> round(float(transmissivity(100, Ambient())), 3)
    0.705
    """
    paths = floats(path)
    shares = np.empty(paths.size)
    _of_paths(paths.ravel(), *absorbers(ambient), shares)
    return np.where(np.isnan(paths), np.nan, shares.reshape(paths.shape))
