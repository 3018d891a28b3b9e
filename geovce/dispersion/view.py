"""A flammable cloud at one moment, as slices of elliptical section (DNV manual, section 5.1)."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array
from geovce.lazy import lazy

# Two-point Gauss rule on [0, 1]: exact for the product of two linear half-axes.
GAUSS_POINTS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


@dataclass(frozen=True, eq=False)
class View:
    """The LFL envelope at n + 1 stations along the cloud's axis, in metres from its release.

    The section is an ellipse, cut off by the ground; its centre and half-axes are linear between
    stations. ``mass`` holds the flammable kg of each of the n slices, spread evenly within it.
    """

    x: Array
    centre_height: Array
    half_width: Array
    half_height: Array
    mass: Array
    time: float = 0.0
    """Seconds since the release began."""
    dwell: float = 0.0
    """The span of time in s for which this view stands, as ignition sources see it."""

    @lazy
    def moments(self) -> Array:
        """Each slice's volume above ground, and its first moments in x and z: shape (3, n)."""
        return slice_moments(self.x, self.centre_height, self.half_width, self.half_height)

    @lazy
    def volume(self) -> float:
        """The volume above ground in m3."""
        return float(self.moments[0].sum())

    @property
    def area(self) -> float:
        """The area in plan in m2."""
        return float(2 * np.trapezoid(self.half_width, self.x))


def slice_moments(x: Array, centre: Array, half_width: Array, half_height: Array) -> Array:
    """``View.moments`` from stations along the last axis. The three moments are the first."""
    stations = np.array([x, centre, half_width, half_height])
    steps = stations[..., 1:] - stations[..., :-1]
    x, centre, a, b = np.array(
        [stations[..., :-1] + share * steps for share in GAUSS_POINTS]
    ).swapaxes(0, 1)
    cut = np.minimum(np.maximum(-centre / np.maximum(b, 1e-300), -1), 1)
    root = np.sqrt(1 - cut**2)
    area = a * b * (np.arccos(cut) - cut * root)
    moment_z = centre * area + 2 / 3 * a * b**2 * root**3
    at_points = np.array([area, area * x, moment_z])
    return (at_points[:, 0] + at_points[:, 1]) / 2 * steps[0]
