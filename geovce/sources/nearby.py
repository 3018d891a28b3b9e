"""Which of many targets lie near each of many views, found without making any shapes."""

import numpy as np

from geovce.arrays import Array
from geovce.jit import bare_kernel
from geovce.sources.clouds import NONE, Clouds

PAIRS_A_VIEW = 4  # the first guess
ROUNDING = 1e-6  # m


@bare_kernel()
def _find(frames: Array, boxes: Array, spans: Array, pairs: Array) -> int:
    """Count the pairs of a frame and a box that may meet, and fill in as many as fit.

    A frame is a rectangle: its centre, the cosine and sine of its axis, and half its length and
    width. A box is its centre and half its sides. A span is the range of boxes that a frame tries.
    """
    found = 0
    for k in range(len(frames)):
        x, y, cos, sin = frames[k, 0], frames[k, 1], frames[k, 2], frames[k, 3]
        length, width = frames[k, 4], frames[k, 5]
        tall = length * abs(sin) + width * abs(cos)
        for b in range(spans[k, 0], spans[k, 1]):
            dx, dy, east, north = boxes[b, 0] - x, boxes[b, 1] - y, boxes[b, 2], boxes[b, 3]
            if (
                abs(dy) <= tall + north
                and abs(dx * cos + dy * sin) <= length + east * abs(cos) + north * abs(sin)
                and abs(dy * cos - dx * sin) <= width + east * abs(sin) + north * abs(cos)
            ):
                if found < pairs.shape[1]:
                    pairs[0, found], pairs[1, found] = k, b
                found += 1
    return found


def near_views(clouds: Clouds, bounds: Array) -> tuple[Array, Array]:
    """The clouds, in order, and the targets whose ``bounds`` may meet the rectangle of a view."""
    cloud = np.flatnonzero(clouds.places.view != NONE)
    target = np.flatnonzero(~np.isnan(bounds[:, 0]))
    if not len(cloud) or not len(target):
        return cloud[:0], target[:0]
    target = target[np.argsort(bounds[target, 0] + bounds[target, 2], kind="stable")]
    low, high = bounds[target, :2], bounds[target, 2:]
    boxes, frames = np.hstack([low + high, high - low + ROUNDING]) / 2, _frames(clouds, cloud)
    x, _, cos, sin, length, width = frames.T
    wide = length * abs(cos) + width * abs(sin) + boxes[:, 2].max()
    spans = np.searchsorted(boxes[:, 0], np.column_stack([x - wide, x + wide]))
    pairs = np.empty((2, PAIRS_A_VIEW * len(cloud)), dtype=np.int64)
    if (found := _find(frames, boxes, spans, pairs)) > pairs.shape[1]:
        pairs = np.empty((2, found), dtype=np.int64)
        _find(frames, boxes, spans, pairs)
    return cloud[pairs[0, :found]], target[pairs[1, :found]]


def _frames(clouds: Clouds, rows: Array) -> Array:
    at = clouds.places.take(rows)
    back, front, width = clouds.views.extents()[at.view].T
    cos, sin, middle = np.cos(at.angle), np.sin(at.angle), (back + front) / 2
    x, y = at.x + middle * cos, at.y + middle * sin
    return np.column_stack([x, y, cos, sin, (front - back) / 2, width])
