"""The part of a view that lies in a prism, by the truncated ellipse (DNV manual, 5.3.2)."""

import math

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.view import GAUSS_POINTS
from geovce.jit import bare_kernel
from geovce.sources.prisms import GROUND

LEAST_STEPS = 12  # along the stretch that a view and a prism share
COLUMNS = ("volume", "mass", "x", "y", "z", "contact")

# A cut is where one edge of the prism crosses one section of the view. These are its rows in a
# table of cuts: its weight in m, signed by the edge's direction, its place along and across the
# axis, the ellipse's centre height and half-axes, and the kg/m3 that count.
WEIGHT, ALONG, ACROSS, CENTRE, HALF_WIDTH, HALF_HEIGHT, DENSITY = range(7)
MOST_STEPS, MOST_CUTS, LANES = 16, 256, 8
# acos(t) / √(1 − t) from 0 to 1, to 1e-12. Unlike the library's, it runs on many cuts at once.
ARC = tuple(
    np.polynomial.Chebyshev.interpolate(lambda t: np.arccos(t) / np.sqrt(1 - t), 14, (0, 1))
    .convert(kind=np.polynomial.Polynomial)
    .coef[::-1]
)


@bare_kernel(forceinline=True, fastmath=True)
def _asin(t: float) -> float:
    series = 0.0
    for coefficient in ARC:
        series = series * t + coefficient
    return math.pi / 2 - math.sqrt(max(1 - t, 0.0)) * series


@bare_kernel(forceinline=True, fastmath=True)
def _truncated(u: float, c: float) -> tuple[float, float, float]:
    """A quarter of the unit circle, cut at y = u and z = c: its area and moments in y and z.

    This is Eq. 11 applied twice. Signs follow the quadrant, so that differences give any window.
    The top is flat out to y = ``flat``, and then follows the arc down to z = ``s``.
    """
    sign_u, sign_c = math.copysign(1.0, u), math.copysign(1.0, c)
    u, c = min(abs(u), 1.0), min(abs(c), 1.0)
    flat, s = min(u, math.sqrt(1 - c * c)), min(c, math.sqrt(1 - u * u))
    area = c * flat + (u * s - flat * c + _asin(u * c - flat * s)) / 2  # asin u − asin flat
    across = c * flat * flat / 2 + (c * c * c - s * s * s) / 3
    up = c * c * flat / 2 + (u - flat - (u * u * u - flat * flat * flat) / 3) / 2
    return sign_u * sign_c * area, sign_c * across, sign_u * up


@bare_kernel(fastmath=True)
def _add_cuts(cuts: Array, count: int, base: float, top: float, sums: Array) -> None:
    """Add to ``sums`` each ellipse between its axis and the cut, and between base and top."""
    whole = -(-count // LANES) * LANES  # the processor takes several at once
    for k in range(count, whole):
        cuts[WEIGHT, k] = 0.0
    volume = mass = along = across = up = contact = 0.0
    for k in range(whole):
        centre, a, b = cuts[CENTRE, k], cuts[HALF_WIDTH, k], cuts[HALF_HEIGHT, k]
        u, low, high = cuts[ACROSS, k] / a, (base - centre) / b, (top - centre) / b
        upper, lower, size = _truncated(u, high), _truncated(u, low), cuts[WEIGHT, k] * a * b
        own = size * (upper[0] - lower[0])
        volume += own
        mass += own * cuts[DENSITY, k]
        along += own * cuts[ALONG, k]
        across += size * a * (upper[1] - lower[1])
        up += own * centre + size * b * (upper[2] - lower[2])
        on_ground = math.sqrt(max(1 - low * low, 0.0))
        contact += cuts[WEIGHT, k] * a * min(max(u, -on_ground), on_ground)
    for k, total in enumerate((volume, mass, along, across, up, contact * (base <= GROUND))):
        sums[k] += total


@bare_kernel(forceinline=True)
def _next_corner(edges: Array, count: int, x: float, stop: float) -> tuple[float, float]:
    """The next corner after x, short of ``stop``, and the steepest edge that runs on from x."""
    slope = 0.0
    for e in range(count):
        x0, x1 = edges[e, 0], edges[e, 2]
        if x < x0 < stop:
            stop = x0
        if (x0 <= x) != (x1 <= x):
            slope = max(slope, abs((edges[e, 3] - edges[e, 1]) / (x1 - x0)))
    return stop, slope


@bare_kernel(forceinline=True)
def _integrate(
    view: Array,
    edges: Array,
    count: int,
    heights: tuple[float, float],
    richest: float,
    cuts: Array,
    sums: Array,
) -> None:
    """Gauss's rule along the axis, between stations and corners; ``edges`` are in its frame."""
    back, front, n = math.inf, -math.inf, 0
    for e in range(count):
        back, front = min(back, edges[e, 0]), max(front, edges[e, 0])
    longest = (min(front, view[-1, 0]) - max(back, view[0, 0])) / LEAST_STEPS
    for i in range(len(view) - 1):
        x, end = max(view[i, 0], back), min(view[i + 1, 0], front)
        widest = max(view[i, 2], view[i + 1, 2])
        while x < end and widest > 0:
            stop, slope = _next_corner(edges, count, x, end)
            steep = min(3 * slope * (stop - x) / widest, MOST_STEPS - 1.0)
            steps = 1 + int(max((stop - x) / longest, steep))
            step, per_metre = (stop - x) / steps, 1 / (view[i + 1, 0] - view[i, 0])
            for e in range(count):
                x0, y0, x1, y1 = edges[e, 0], edges[e, 1], edges[e, 2], edges[e, 3]
                if (x0 <= x) == (x1 <= x):
                    continue
                if n + 2 * steps > MOST_CUTS:
                    _add_cuts(cuts, n, heights[0], heights[1], sums)
                    n = 0
                rise = (y1 - y0) / (x1 - x0)
                for node in range(2 * steps):
                    at = x + step * ((node >> 1) + GAUSS_POINTS[node & 1])
                    t = (at - view[i, 0]) * per_metre
                    a = view[i, 2] + t * (view[i + 1, 2] - view[i, 2])
                    b = view[i, 3] + t * (view[i + 1, 3] - view[i, 3])
                    if a > 0 and b > 0:
                        k, n = np.uint64(n), n + 1
                        cuts[WEIGHT, k] = math.copysign(step / 2, x0 - x1)
                        cuts[ALONG, k], cuts[ACROSS, k] = at, y0 + rise * (at - x0)
                        cuts[CENTRE, k] = view[i, 1] + t * (view[i + 1, 1] - view[i, 1])
                        cuts[HALF_WIDTH, k], cuts[HALF_HEIGHT, k] = a, b
                        cuts[DENSITY, k] = min(view[i, 4], richest)  # Eq. 16
            x = stop
    _add_cuts(cuts, n, heights[0], heights[1], sums)


@bare_kernel()
def _overlap_pairs(
    spans: Array,
    frames: Array,
    stations: Array,
    ends: Array,
    richest: float,
    edges: Array,
    cuts: Array,
    out: Array,
) -> None:
    for k in range(len(out)):
        x, y, cos, sin = frames[k, 0], frames[k, 1], frames[k, 2], frames[k, 3]
        first, count = spans[k, 2], spans[k, 3] - spans[k, 2]
        left, right = -math.inf, math.inf
        for e in range(count):
            for side in (0, 2):
                dx, dy = ends[first + e, side] - x, ends[first + e, side + 1] - y
                edges[e, side], edges[e, side + 1] = dx * cos + dy * sin, dy * cos - dx * sin
            left, right = max(left, edges[e, 1]), min(right, edges[e, 1])
        if left > -frames[k, 6] and right < frames[k, 6]:
            view = stations[spans[k, 0] : spans[k, 1]]
            _integrate(view, edges, count, (frames[k, 4], frames[k, 5]), richest, cuts, out[k])


def overlap_views(
    spans: Array, frames: Array, stations: Array, ends: Array, richest: float
) -> Array:
    """For pairs of a view and a prism: volume, mass, first moments in the view's frame, contact.

    A row of ``spans`` is the range of the view's ``stations`` and then of the prism's ``ends``.
    A row of ``frames`` is the view's x, y, cosine and sine, the prism's base and top, and the
    view's greatest half-width. No more than ``richest`` kg/m3 counts.
    """
    out = np.zeros((len(spans), len(COLUMNS)))
    edges = np.empty((int((spans[:, 3] - spans[:, 2]).max(initial=0)), 4))
    cuts = np.ones((DENSITY + 1, MOST_CUTS))
    _overlap_pairs(spans, frames, stations, ends, float(richest), edges, cuts, out)
    return out
