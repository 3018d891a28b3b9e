"""A cloud that fills only the unit where it leaks, beside the one that fills its whole group.

A neighbour that is filled holds back gas that would have drifted on. Drawing one must not shorten
the flash fire, nor take fuel from the plant downwind, so the cloud without it counts too.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from geovce.arrays import Array
from geovce.dispersion.view import View
from geovce.events.moments import swept
from geovce.events.stages import Stage, with_density
from geovce.site import Site
from geovce.sources.inside import fill_first

BANDS = 4  # of the distance from the unit's edge to the group's, whose directions share a view


def overflowing(
    site: Site, fuel: str, views: tuple[View, ...], point: shapely.Point, home: int
) -> dict[View, Stage]:
    """For each view that the unit of the region ``home`` cannot hold: that unit, and the surplus.

    There are none without parts, or if the unit is its whole group.
    """
    plant, layout = site.plant(next(iter(site.rules)), fuel), site.layout
    unit = np.flatnonzero(layout.unit == layout.unit[home])
    if not plant.rules.parts or (plant.groups.label == plant.groups.label[home]).sum() == len(unit):
        return {}
    return {
        view: fill_first(held, layout, unit, point.x, point.y, density)
        for view, (held, density) in zip(views, with_density(site, fuel, views), strict=True)
        if held.mass.sum() > 1.001 * layout.void[unit].sum() * density
    }


def largest_and_farthest(stages: dict[View, Stage]) -> list[View]:
    """The views whose surplus holds most fuel, and reaches farthest. One may do both."""
    spills = {view: spill for view, (_, spill) in stages.items() if spill}
    if not spills:
        return []
    largest = max(spills, key=lambda view: spills[view].mass.sum())
    return list(dict.fromkeys([largest, max(spills, key=lambda view: spills[view].x[-1])]))


def with_own_surplus(
    of_group: View | None, stages: list[Stage], beyond: Array
) -> Iterator[tuple[Array, View]]:
    """Sets of directions, each with the ground that either surplus covers, from the unit's edge.

    ``of_group`` is the ground that the group's surplus covers. In each direction that starts
    ``beyond`` m farther on.
    """
    own = swept([spill for _, spill in stages if spill])
    if of_group is None:
        yield np.arange(len(beyond)), own
        return
    band = np.ceil(BANDS * beyond / max(beyond.max(), 1e-9) - 1e-6)
    for rows in (np.flatnonzero(band == k) for k in np.unique(band)):
        ends = beyond[rows].min(), beyond[rows].max()
        yield rows, swept([own, *(replace(of_group, x=of_group.x + end) for end in ends)])
