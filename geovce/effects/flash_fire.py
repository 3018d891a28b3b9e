"""The flash fire: every cloud that ignites late burns, and kills those inside it (DNV 6.6.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import shapely

from geovce.arrays import Array, offsets
from geovce.effects.grid import Bounds
from geovce.effects.hazard import Hazard, Strikes
from geovce.effects.marks import Outlines
from geovce.effects.receptors import Receptors
from geovce.effects.vulnerability import Vulnerability
from geovce.events.tree import EventTree
from geovce.lazy import lazy
from geovce.site import Site
from geovce.sources.clouds import NONE, Clouds, Placements, view_footprint
from geovce.sources.coverage import Covered, points_inside, shares_inside
from geovce.sources.prisms import Edges, polygons

FIRST_BATCH, LARGEST_BATCH = 64, 50_000
NEGLIGIBLE = 5e-4  # of a cloud's width: detail that is left out


@dataclass(frozen=True, eq=False)
class FlashFire(Hazard):
    name = "flash-fire"

    chunks: list[Clouds]
    """The cloud of each event, chunk by chunk."""
    filled: Array | None = None
    """In a siting screen, the outlines of the regions, which stand for the clouds."""
    happens: Array | None = None
    """Whether each event has a frequency. Only those strike."""
    _last_covered: dict[Receptors, Covered] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, site: Site, tree: EventTree, model: str) -> Self:
        filled = site.layout.prisms.outline if site.filled else None
        return cls(tree.clouds, filled, tree.events.frequency > 0)

    def between(self, first: int, last: int) -> Self:
        starts = offsets([len(clouds) for clouds in self.chunks])
        k = min(int(np.searchsorted(starts, first, "right")), len(self.chunks)) - 1
        clouds = self.chunks[k].between(first - starts[k], last - starts[k])
        happens = None if self.happens is None else self.happens[first:last]
        return replace(self, chunks=[clouds], happens=happens)

    def strike(
        self, receptors: Receptors, vulnerability: Vulnerability, negligible: float
    ) -> Iterator[Strikes]:
        """All die at a point in the footprint; in a building, the share of it in the cloud."""
        if not vulnerability.people:
            return
        if receptors not in self._last_covered:  # a crowd is asked for indoors, then outdoors
            clouds = self._happening
            self._last_covered.clear()
            self._last_covered[receptors] = (
                points_inside(clouds, receptors.tree)
                if receptors.volumes is None
                else shares_inside(clouds, receptors.volumes)
            )
        covered = self._last_covered[receptors]
        yield Strikes(covered.target, covered.cloud, covered.share)

    @lazy
    def _happening(self) -> Clouds:
        """The clouds, with nothing left of those that have no frequency."""
        (clouds,) = self.chunks
        if self.happens is None:
            return clouds
        at = clouds.places
        body, view = (np.where(self.happens, own, NONE) for own in (at.body, at.view))
        return replace(clouds, places=replace(at, body=body, view=view))

    def marks(self, outdoors: Vulnerability, negligible: float, cell: float) -> Outlines:
        (clouds,) = self.chunks
        shapes = [*map(view_footprint, clouds.views), *(body.footprint for body in clouds.bodies)]
        edges, at = Edges.of(np.array(shapes, dtype=object)), clouds.places
        body = np.where(at.body == NONE, NONE, at.body + len(clouds.views))
        frames = np.column_stack([at.x, at.y, np.cos(at.angle), np.sin(at.angle)])
        return Outlines(edges.starts, edges.ends, np.column_stack([at.view, body]), frames)

    def bounds(
        self, vulnerabilities: Sequence[Vulnerability], negligible: float, severe: bool = False
    ) -> list[Bounds]:
        return [clouds.bounds() for clouds in self.chunks if clouds.views or clouds.bodies]

    def area(self, quantity: str, level: float) -> shapely.Geometry | None:
        if quantity != "flash_fire":
            return None
        if self.filled is not None:
            return polygons(shapely.union_all(self.filled))
        return flash_fire_area(self.chunks)


def flash_fire_area(chunks: Sequence[Clouds]) -> shapely.Geometry:
    """The union of every cloud's footprint.

    The clouds come in random order and in batches that double. Most of a batch then lies within
    the union so far, and is dropped unjoined.
    """
    area = shapely.union_all([body.footprint for clouds in chunks for body in clouds.bodies])
    views = [view for clouds in chunks for view in clouds.views]
    if not views:
        return polygons(area)
    firsts = offsets([len(clouds.views) for clouds in chunks])
    drifting = [clouds.places.take(clouds.places.view != NONE) for clouds in chunks]
    places = Placements.join(
        [replace(at, view=at.view + k) for at, k in zip(drifting, firsts, strict=False)]
    )
    outlines = np.array([view_footprint(view) for view in views], dtype=object)
    outlines = shapely.make_valid(outlines, method="structure", keep_collapsed=False)
    outlines = shapely.simplify(outlines, [NEGLIGIBLE * view.half_width.max() for view in views])
    boxes = shapely.envelope(outlines)
    left = np.flatnonzero(~shapely.is_empty(outlines)[places.view])
    left, size = np.random.default_rng(0).permutation(left), FIRST_BATCH
    while len(left):
        batch, left, size = places.take(left[:size]), left[size:], min(2 * size, LARGEST_BATCH)
        shapely.prepare(area)
        batch = batch.take(~shapely.contains_properly(area, _placed(boxes, batch)))
        shapes = _placed(outlines, batch)
        shapes = shapes[~shapely.contains_properly(area, shapes)]
        if len(shapes):
            area = shapely.union(area, shapely.union_all(shapely.make_valid(shapes)))
    return polygons(area)


def _placed(outlines: Array, at: Placements) -> Array:
    """The outline of each row's view, turned to its angle and moved to its release."""
    shapes = outlines[at.view]
    xy, row = shapely.get_coordinates(shapes, return_index=True)
    turned = (xy[:, 0] + 1j * xy[:, 1]) * np.exp(1j * at.angle)[row]
    moved = np.column_stack([turned.real + at.x[row], turned.imag + at.y[row]])
    return shapely.set_coordinates(shapes, moved)
