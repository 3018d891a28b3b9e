"""The ground that any cloud covers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from geovce.arrays import Array, offsets
from geovce.sources.clouds import NONE, Clouds, Placements, view_footprint
from geovce.sources.prisms import polygons
from geovce.spill import let_go

FIRST_BATCH, LARGEST_BATCH = 64, 50_000
NEGLIGIBLE = 5e-4  # of a cloud's width: detail that is left out
MANY = 30_000  # clouds, from which those deep inside the area are dropped with no shape made


def flash_fire_area(chunks: Sequence[Clouds]) -> shapely.Geometry:
    """The union of every cloud's footprint.

    The clouds come in random order and in batches that double. Most of a batch then lies within
    the union so far, and is dropped unjoined.
    """
    area = shapely.union_all([body.footprint for clouds in chunks for body in clouds.bodies])
    firsts, rng = offsets([len(clouds.views) for clouds in chunks]), np.random.default_rng(0)
    left = [rng.permutation(np.flatnonzero(own.places.view != NONE)).astype("i4") for own in chunks]
    outlines, size = np.full(firsts[-1], None, dtype=object), FIRST_BATCH
    while count := sum(map(len, left)):
        taken = [int(np.ceil(len(rows) * size / count)) for rows in left]
        drawn = (
            own.places.take(rows[:n]) for own, rows, n in zip(chunks, left, taken, strict=True)
        )
        batch = Placements.join(
            [replace(at, view=at.view + firsts[k]) for k, at in enumerate(drawn)]
        )
        for k in np.unique(batch.view[shapely.is_missing(outlines[batch.view])]):
            chunk = int(np.searchsorted(firsts, k, "right")) - 1
            view = chunks[chunk].views[k - firsts[chunk]]
            outline = shapely.make_valid(
                view_footprint(view), method="structure", keep_collapsed=False
            )
            outlines[k] = outline.simplify(NEGLIGIBLE * view.half_width.max())
        area = _with(area, outlines, batch.take(~shapely.is_empty(outlines[batch.view])))
        left, size = [rows[n:] for rows, n in zip(left, taken, strict=True)], 2 * size
        size = min(size, LARGEST_BATCH)
        if count > MANY and size >= 8 * FIRST_BATCH and not area.is_empty:
            from geovce.effects.depths import Depths

            depths = Depths.of(area)
            left = [rows[~depths.hold(own, rows)] for own, rows in zip(chunks, left, strict=True)]
    let_go()
    return polygons(area)


def _with(area: shapely.Geometry, outlines: Array, batch: Placements) -> shapely.Geometry:
    shapely.prepare(area)
    boxes = _placed(shapely.envelope(outlines[batch.view]), batch)
    batch = batch.take(~shapely.contains_properly(area, boxes))
    shapes = _placed(outlines[batch.view], batch)
    shapes = shapes[~shapely.contains_properly(area, shapes)]
    if not len(shapes):
        return area
    return shapely.union(area, shapely.union_all(shapely.make_valid(shapes)))


def _placed(shapes: Array, at: Placements) -> Array:
    """Each row's shape, turned to its angle and moved to its release."""
    xy, row = shapely.get_coordinates(shapes, return_index=True)
    turned = (xy[:, 0] + 1j * xy[:, 1]) * np.exp(1j * at.angle)[row]
    moved = np.column_stack([turned.real + at.x[row], turned.imag + at.y[row]])
    return shapely.set_coordinates(shapes, moved)
