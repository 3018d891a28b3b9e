"""Views of a heavy cloud: at each moment, the circles of all the gas released so far."""

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.dense_loops import WEIGHTS, fill_extents, fill_slices
from geovce.dispersion.dense_track import FOLLOWED, Track
from geovce.dispersion.ellipses import ALONG, STATIONS, TINY, half_height_for, slice_masses
from geovce.dispersion.emission import Emission
from geovce.dispersion.puff import puff_times
from geovce.dispersion.timeline import Life, stack_views
from geovce.dispersion.view import View
from geovce.jit import is_bulk


def dense_views(track: Track, emission: Emission, count: int) -> tuple[View, ...]:
    """Up to ``count`` views, or none if nothing is flammable."""
    duration, oldest = emission.duration, float(track.age[-1])
    end = duration + min(oldest, FOLLOWED)
    time = duration + puff_times(end - duration, count)
    if duration:
        growing = min(duration, oldest)
        steady = [(oldest + duration) / 2] if duration > oldest else []
        time = np.concatenate([puff_times(growing, count // 2), [*steady, duration], time])
    first, last = np.maximum(time - duration, 0), np.minimum(time, oldest)
    share = np.minimum((last - first) / duration, 1.0) if duration else np.ones(len(time))
    mass = emission.mass * (1 - 1e-12) * share
    near, far, volume = _extents(track, first, last)
    life = Life(time, near, far, mass * volume, end)
    if life.size.max() <= 0:
        return ()
    rows, dwells = life.moments(count)
    x = near[rows, None] + ALONG * (far - near)[rows, None]
    first, last, mass = first[rows], last[rows], mass[rows]
    if not is_bulk():
        columns = _slices(track, x, _ages(first, last), mass[:, None])
        return stack_views(columns, time[rows], dwells)
    centre, width, height, masses = np.zeros((4, *x.shape))
    circles, moments = np.empty((len(track), STATIONS)), np.zeros((3, len(x), STATIONS - 1))
    fill_slices(np.array(track), first, last, circles, mass, x, width, height, masses, moments)
    return stack_views((x, centre, width, height, masses[:, :-1]), time[rows], dwells, moments)


def _ages(first: Array, last: Array) -> Array:
    return first[:, None] + ALONG * (last - first)[:, None]


def _extents(track: Track, first: Array, last: Array) -> Array:
    """For each span of ages: the cloud's two ends, and its flammable m3 for each kg."""
    if is_bulk():
        found = np.empty((3, len(first)))
        fill_extents(np.array(track), first, last, np.empty((len(track), STATIONS)), found)
        return found
    ages = _ages(first, last)
    centre, radius, volume = (
        np.interp(ages, track.age, column) for column in (track.x, track.radius, track.volume)
    )
    near, far = (centre - radius).min(axis=1), (centre + radius).max(axis=1)
    return np.array([near, far, volume @ WEIGHTS])


def _slices(track: Track, x: Array, ages: Array, mass: Array) -> tuple[Array, ...]:
    """The columns of views with these stations, which hold ``mass`` kg of these ages: a row each.

    The outline is the circles' envelope. A station's depth and concentration are the means of the
    circles near it, scaled to keep the whole volume and mass.
    """
    centre, radius, floor, volume, share = (
        np.interp(ages, track.age, column)
        for column in (track.x, track.radius, track.floor, track.volume, track.share)
    )
    apart = x[:, :, None] - centre[:, None]
    half_width = np.sqrt(np.maximum((radius[:, None] ** 2 - apart**2).max(axis=2), 0))
    for row, stations in enumerate(x):  # a slender plume's circles do not touch
        between = np.interp(stations, centre[row], radius[row], left=0, right=0)
        half_width[row] = np.maximum(half_width[row], between)
    span = (radius + np.gradient(centre, axis=1) + 1e-6 * np.ptp(x, axis=1, keepdims=True))[:, None]
    nearness = WEIGHTS / (span**2 * (1 + (apart / span) ** 8))
    ground = (nearness * floor[:, None]).sum(axis=2)

    def per_metre(per_kg: Array) -> Array:
        along = half_width * (nearness * per_kg[:, None]).sum(axis=2) / ground
        whole = mass * (per_kg @ WEIGHTS)[:, None]
        return along * whole / (slice_masses(x, along).sum(axis=1, keepdims=True) + TINY)

    on_ground = np.zeros_like(x)
    half_height = half_height_for(per_metre(volume), half_width, on_ground)
    half_height[:, [0, -1]] = half_height[:, [1, -2]]
    return x, on_ground, half_width, half_height, slice_masses(x, per_metre(share))
