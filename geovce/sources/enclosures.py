"""Regions with ``air_changes``, as the spaces in which a leak builds up."""

import numpy as np
import shapely

from geovce.arrays import Array, components
from geovce.dispersion.enclosure import Enclosure
from geovce.sources.layout import Layout

TOUCHING = 0.01  # m
HOUR = 3600.0  # s


def enclosing_regions(layout: Layout, x: float, y: float, height: float) -> Array:
    """The regions of the enclosure that holds a point; none if it is in the open.

    Enclosed regions that touch are one space, so a building may be drawn in parts.
    """
    rows = np.flatnonzero(~np.isnan(layout["air_changes"]))
    prisms = layout.prisms.take(rows)
    within = shapely.intersects_xy(prisms.outline, x, y)
    holding = np.flatnonzero(within & (prisms.base <= height) & (height <= prisms.top))
    if not len(holding):
        return holding
    first, second = prisms.tree.query(prisms.outline, predicate="dwithin", distance=TOUCHING)
    apart = np.maximum(
        prisms.base[first] - prisms.top[second], prisms.base[second] - prisms.top[first]
    )
    label = components(len(rows), first[apart <= TOUCHING], second[apart <= TOUCHING])
    return rows[label == label[holding[0]]]


def enclosure_of(layout: Layout, regions: Array) -> Enclosure:
    """These regions as one space. Each brings the air changes of its own free volume."""
    volume = float(layout.void[regions].sum())
    ventilation = float(layout.void[regions] @ layout["air_changes"][regions]) / HOUR
    floor = shapely.union_all(layout.prisms.outline[regions]).area
    return Enclosure(volume, floor, ventilation / volume)


def enclosures_over(layout: Layout, x: float, y: float) -> Array:
    """The regions with ``air_changes`` that hold a point in plan, at whatever height."""
    rows = np.flatnonzero(~np.isnan(layout["air_changes"]))
    return rows[shapely.intersects_xy(layout.prisms.outline[rows], x, y)]
