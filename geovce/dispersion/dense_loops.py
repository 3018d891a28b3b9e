"""The arithmetic of ``dense_views`` as compiled loops, for a study with many releases."""

import math

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.ellipses import ALONG, STATIONS, TINY
from geovce.dispersion.view import GAUSS_POINTS
from geovce.jit import bare_kernel, formula

WEIGHTS = np.convolve(np.diff(ALONG), [0.5, 0.5])  # of the trapezoid rule over ``ALONG``
_AGE, _X, _RADIUS, _FLOOR, _VOLUME, _SHARE = range(6)  # the rows of a ``Track`` as a table


@formula
def _lay(table: Array, first: float, last: float, circles: Array) -> None:
    """Interpolate the track into ``circles``, at ages from the first to the last."""
    k = 0
    for j in range(STATIONS):
        age = first + ALONG[j] * (last - first)
        while k < table.shape[1] - 2 and table[_AGE, k + 1] < age:
            k += 1
        way = min((age - table[_AGE, k]) / (table[_AGE, k + 1] - table[_AGE, k] + TINY), 1.0)
        for row in range(1, len(table)):
            circles[row, j] = table[row, k] + way * (table[row, k + 1] - table[row, k])


@bare_kernel()
def fill_extents(
    table: Array,
    first: Array,
    last: Array,
    circles: Array,
    found: Array,
) -> None:
    """For each span of ages, find the cloud's two ends and its flammable m3 for each kg."""
    for i in range(len(first)):
        _lay(table, first[i], last[i], circles)
        least, most, mean = math.inf, -math.inf, 0.0
        for j in range(STATIONS):
            least = min(least, circles[_X, j] - circles[_RADIUS, j])
            most = max(most, circles[_X, j] + circles[_RADIUS, j])
            mean += WEIGHTS[j] * circles[_VOLUME, j]
        found[0, i], found[1, i], found[2, i] = least, most, mean


@bare_kernel()
def fill_slices(
    table: Array,
    first: Array,
    last: Array,
    circles: Array,
    mass: Array,
    x: Array,
    half_width: Array,
    half_height: Array,
    masses: Array,
    moments: Array,
) -> None:
    """Fill the views with stations ``x``, which hold ``mass`` kg of these ages: a row each."""
    end = STATIONS - 1
    for i in range(len(first)):
        _lay(table, first[i], last[i], circles)
        area, line_mass = half_height[i], masses[i]  # at first, in proportion to these
        volume = fuel = laid_volume = laid_fuel = 0.0
        for j in range(end + 1):
            width, deep, rich = _station(circles, x[i, j], x[i, end] - x[i, 0])
            half_width[i, j], area[j], line_mass[j] = width, width * deep, width * rich
            volume += mass[i] * WEIGHTS[j] * circles[_VOLUME, j]
            fuel += mass[i] * WEIGHTS[j] * circles[_SHARE, j]
        for j in range(end):
            length = x[i, j + 1] - x[i, j]
            masses[i, j] = (line_mass[j] + line_mass[j + 1]) / 2 * length
            laid_volume += (area[j] + area[j + 1]) / 2 * length
            laid_fuel += masses[i, j]
        for j in range(end):
            masses[i, j] = masses[i, j] * fuel / (laid_fuel + TINY)
            section = area[j] * volume / (laid_volume + TINY)  # half of an ellipse
            half_height[i, j] = 2 * section / (math.pi * half_width[i, j] + TINY)
        half_height[i, 0], half_height[i, end] = half_height[i, 1], half_height[i, end - 1]
        for j in range(end):  # as ``View.moments``, for half-ellipses on the ground
            length = x[i, j + 1] - x[i, j]
            for way in GAUSS_POINTS:
                a = half_width[i, j] + way * (half_width[i, j + 1] - half_width[i, j])
                b = half_height[i, j] + way * (half_height[i, j + 1] - half_height[i, j])
                part = a * b * math.pi / 2 * length / 2
                moments[0, i, j] += part
                moments[1, i, j] += part * (x[i, j] + way * length)
                moments[2, i, j] += part * 4 * b / (3 * math.pi)


@formula
def _station(circles: Array, x: float, length: float) -> tuple[float, float, float]:
    """The half-width at a station, and its flammable m3 and kg over each m2 of ground."""
    end = STATIONS - 1
    squared = between = ground = volume = fuel = 0.0
    for k in range(end + 1):
        apart, radius = x - circles[_X, k], circles[_RADIUS, k]
        squared = max(squared, radius * radius - apart * apart)
        before, after = k - (k > 0), k + (k < end)
        gap = circles[_X, after] - circles[_X, k]
        if 0 <= apart < gap:  # a slender plume's circles do not touch
            between = radius + apart / gap * (circles[_RADIUS, after] - radius)
        spacing = (circles[_X, after] - circles[_X, before]) / (after - before)
        span = radius + spacing + 1e-6 * length
        nearness = WEIGHTS[k] / (span**2 * (1 + (apart / span) ** 8))
        ground += nearness * circles[_FLOOR, k]
        volume += nearness * circles[_VOLUME, k]
        fuel += nearness * circles[_SHARE, k]
    return max(math.sqrt(squared), between), volume / ground, fuel / ground
