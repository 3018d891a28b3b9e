"""Beside a cloud that fills its whole group: one that fills only its own unit, and a free one.

A region that is filled holds back gas that would have drifted on. Drawing one must not shorten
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

BANDS = 4  # of the distance between two views' starts, whose directions share a view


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


def with_nearer(farther: View | None, nearer: View, beyond: Array) -> Iterator[tuple[Array, View]]:
    """Sets of directions, each with the ground that either view covers, from the nearer's start.

    In each direction the other one starts ``beyond`` m farther on.
    """
    if farther is None:
        yield np.arange(len(beyond)), nearer
        return
    band = np.ceil(BANDS * beyond / max(beyond.max(), 1e-9) - 1e-6)
    for rows in (np.flatnonzero(band == k) for k in np.unique(band)):
        ends = beyond[rows].min(), beyond[rows].max()
        yield rows, swept([nearer, *(replace(farther, x=farther.x + end) for end in ends)])
