"""The flux from points and from flat panels, on a surface turned to take the most of it.

The receptors are columns of x, y and z. Each inner loop is over them and has no branch, so that
the processor takes several at once.
"""

import math

from geovce.arrays import Array
from geovce.fire.series import angle, inlined
from geovce.fire.transmissivity import transmitted
from geovce.jit import bare_kernel

TINY = 1e-9  # m
BLOCK = 32  # neighbouring receptors, which see much the same panels
Vector = tuple[float, float, float]


@bare_kernel(fastmath={"contract"})
def from_points(
    at: Array, points: Array, powers: Array, water: float, dioxide: float, flux: Array
) -> None:
    """Add the flux in W/m2 at each column of ``at``, from points that radiate these powers in W.

    It is a vector that points at the fire. A surface takes the part of it along its normal.
    """
    for k in range(len(points)):
        point, power = (points[k, 0], points[k, 1], points[k, 2]), powers[k]
        for i in range(at.shape[1]):
            ray = _less(point, (at[0, i], at[1, i], at[2, i]))
            path = _length(ray)
            share = power * transmitted(path, water, dioxide) / (4 * math.pi * path * path * path)
            flux[0, i] += share * ray[0]
            flux[1, i] += share * ray[1]
            flux[2, i] += share * ray[2]


@bare_kernel(fastmath={"contract"})
def from_panels(
    at: Array, panels: Array, water: float, dioxide: float, clear: bool, factor: Array
) -> None:
    """Add the view factor of a convex flame times its transmissivity, or alone if the air is
    ``clear``. It is a vector, as the flux is.

    A panel is four corners, anticlockwise from outside, the first two at its foot. Lambert's sum
    over its edges is exact at any distance, and so holds under a flame that overhangs.
    """
    for first in range(0, at.shape[1], BLOCK):
        last = first + BLOCK
        x, y, z = at[0, first:last], at[1, first:last], at[2, first:last]
        fx, fy, fz = factor[0, first:last], factor[1, first:last], factor[2, first:last]
        for k in range(len(panels)):
            p, q = _corner(panels, k, 0), _corner(panels, k, 1)
            r, s = _corner(panels, k, 2), _corner(panels, k, 3)
            outward, is_seen = _cross(_less(q, p), _less(r, p)), False
            for i in range(len(x)):
                is_seen |= not _dot(outward, _less(p, (x[i], y[i], z[i]))) >= 0  # NaN stays NaN
            for i in range(len(x) if is_seen else 0):
                eye = x[i], y[i], z[i]
                a, b, c, d = _less(p, eye), _less(q, eye), _less(r, eye), _less(s, eye)
                share = transmitted(_middle_path(a, b, c, d), water, dioxide)
                share = (1.0 if clear else share) * (_dot(outward, a) < 0) / (2 * math.pi)
                ab, bc, cd, da = _lambert(a, b), _lambert(b, c), _lambert(c, d), _lambert(d, a)
                fx[i] += share * (ab[0] + bc[0] + cd[0] + da[0])
                fy[i] += share * (ab[1] + bc[1] + cd[1] + da[1])
                fz[i] += share * (ab[2] + bc[2] + cd[2] + da[2])


@inlined
def _lambert(a: Vector, b: Vector) -> Vector:
    """The angle between two rays, times the unit normal of their plane."""
    normal = _cross(a, b)
    size = math.sqrt(_dot(normal, normal)) + TINY**2
    weight = angle(size, _dot(a, b)) / size
    return weight * normal[0], weight * normal[1], weight * normal[2]


@inlined
def _middle_path(a: Vector, b: Vector, c: Vector, d: Vector) -> float:
    """The distance to a panel along the ray that halves the angle from its foot to its top."""
    foot = _length(a) + _length(b)
    up = foot / (foot + _length(c) + _length(d))
    x = (1 - up) * (a[0] + b[0]) + up * (c[0] + d[0])
    y = (1 - up) * (a[1] + b[1]) + up * (c[1] + d[1])
    z = (1 - up) * (a[2] + b[2]) + up * (c[2] + d[2])
    return math.sqrt(x * x + y * y + z * z) / 2


@inlined
def _corner(panels: Array, k: int, corner: int) -> Vector:
    return panels[k, corner, 0], panels[k, corner, 1], panels[k, corner, 2]


@inlined
def _less(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inlined
def _length(a: Vector) -> float:
    return math.sqrt(_dot(a, a)) + TINY


@inlined
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
