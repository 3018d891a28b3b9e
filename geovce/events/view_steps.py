"""The turn between the directions in which a release's views are laid, found quickly."""

import math
from collections.abc import Sequence

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.view import View
from geovce.events.winds import COARSEST, COPIES_ACROSS, FINEST, PIECES, TIP, direction_step
from geovce.jit import bare_kernel, is_bulk
from geovce.sources.clouds import place, view_footprint


def step_for_views(views: Sequence[View], drift: float) -> float:
    """The least ``direction_step`` of views that have drifted so many metres."""
    if not is_bulk():
        return min(direction_step(place(view_footprint(view), drift, 0, 0)) for view in views)
    steps = []
    for view in views:
        x, y = np.concatenate([view.x, view.x[::-1], view.x[:1]]), view.half_width
        y = np.concatenate([-y, y[::-1], -y[:1]])
        steps.append(_turn(x + drift, y, np.empty((2, PIECES + len(x) + 1))))
    return min(max(min(steps), FINEST), COARSEST)


@bare_kernel()
def _turn(x: Array, y: Array, points: Array) -> float:
    """``direction_step`` of a closed ring, before its limits. ``points`` is room to work in."""
    around, count, farthest, most = 0.0, 0, 0, 0.0
    for k in range(len(x) - 1):
        around += math.sqrt((x[k + 1] - x[k]) ** 2 + (y[k + 1] - y[k]) ** 2)
    for k in range(len(x) - 1 if 0 < around < math.inf else 0):
        dx, dy = x[k + 1] - x[k], y[k + 1] - y[k]
        pieces = math.ceil(math.sqrt(dx * dx + dy * dy) / (around / PIECES))
        for piece in range(pieces):
            east, north = x[k] + dx * piece / pieces, y[k] + dy * piece / pieces
            points[0, count], points[1, count] = east, north
            if east * east + north * north > most:
                farthest, most = count, east * east + north * north
            count += 1
    tip_low = tip_high = low = high = 0.0
    for k in range(count):
        squared = points[0, k] ** 2 + points[1, k] ** 2
        if squared >= most / 4:
            along = points[0, k] * points[0, farthest] + points[1, k] * points[1, farthest]
            across = points[1, k] * points[0, farthest] - points[0, k] * points[1, farthest]
            angle = math.degrees(math.atan2(across, along))
            low, high = min(low, angle), max(high, angle)
            if squared >= TIP**2 * most and abs(angle) <= COARSEST:
                tip_low, tip_high = min(tip_low, angle), max(tip_high, angle)
    return min(tip_high - tip_low, (high - low) / COPIES_ACROSS)
