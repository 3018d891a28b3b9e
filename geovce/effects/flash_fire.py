"""The flash fire: every cloud that ignites late burns, and kills those inside it (DNV 6.6.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import shapely

from geovce.arrays import Array, offsets
from geovce.effects.cloud_area import flash_fire_area
from geovce.effects.grid import Bounds
from geovce.effects.hazard import Hazard, Strikes
from geovce.effects.marks import Outlines
from geovce.effects.receptors import Receptors
from geovce.effects.vulnerability import Vulnerability
from geovce.events.tree import EventTree
from geovce.lazy import lazy
from geovce.site import Site
from geovce.sources.clouds import NONE, Clouds
from geovce.sources.coverage import Covered, points_inside, shares_inside
from geovce.sources.prisms import Edges, polygons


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
        clouds = self.chunks[k]
        if last - first < len(clouds):
            clouds = clouds.between(first - starts[k], last - starts[k])
        else:
            clouds = replace(clouds)  # with caches of its own, and no copy of its rows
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
        drifting, at = clouds.views.edges(), clouds.places
        held = Edges.of(np.array([body.footprint for body in clouds.bodies], dtype=object))
        starts = np.append(drifting.starts, drifting.starts[-1] + held.starts[1:])
        edges = Edges(starts, np.vstack([drifting.ends, held.ends]))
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
