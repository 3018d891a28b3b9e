"""Jets on the map: which way they point, and the walls that they meet."""

from dataclasses import replace

import numpy as np
import shapely

from geovce.dispersion import Dispersion, View
from geovce.dispersion.jet import Jet
from geovce.events.winds import Winds, axis_angle
from geovce.sources.clouds import Body, place, view_footprint
from geovce.sources.prisms import Prisms, polygons
from geovce.sources.walls import Walls

CUT_SHORT = 0.85  # of its free reach
Turned = list[tuple[Body | None, View | None]]
"""For each view of a jet, the cloud along the walls and what is left of the view."""


def pointed(found: Dispersion, azimuth: float, winds: Winds) -> Winds | None:
    """One weather's share of the time, along the azimuth; None if the wind lays this cloud.

    With no azimuth a gas jet takes every direction alike, and a spray points downwind.
    """
    if not found.aimed or (found.follows_wind and np.isnan(azimuth)):
        return None
    whole = winds.pooled()
    return replace(Winds.single(azimuth + 180, whole.day_share[0]), probability=whole.probability)


def own_view(jet: Jet) -> View | None:
    """The part of a jet's cloud that its own speed lays, for as long as it flows."""
    view, _ = jet.envelope(jet.path())
    return replace(view, time=jet.duration / 2, dwell=jet.duration) if view.volume > 0 else None


def covered_by(view: View, point: shapely.Point, angle: float) -> Body:
    """The space that a view takes up, with no fuel. ``angle`` is that of its axis in radians."""
    outline = polygons(shapely.make_valid(place(view_footprint(view), point.x, point.y, angle)))
    base = max((view.centre_height - view.half_height).min(), 0.0)
    top = (view.centre_height + view.half_height).max()
    return Body(Prisms(np.array([outline]), np.array([base]), np.array([top])), np.zeros(1))


def against_walls(
    walls: Walls, views: tuple[View, ...], point: shapely.Point, winds: Winds, north: float
) -> tuple[Winds, list[tuple[Winds, Turned]]]:
    """The directions in which a jet meets no wall; and each other one, with its clouds."""
    near = walls.around(point.x, point.y, max(view.x[-1] for view in views))
    is_clear, turned = np.ones(len(winds), dtype=bool), []
    for row, angle in enumerate(axis_angle(winds.direction, north) if len(near.prisms) else ()):
        stages: Turned = [*near.turn(views, point.x, point.y, angle)]
        if any(body for body, _ in stages):
            is_clear[row] = False
            turned.append((winds.take(slice(row, row + 1)), stages))
    return winds.take(is_clear), turned


def is_cut_short(views: tuple[View, ...], turned: Turned) -> bool:
    """Whether the walls take much from the reach of a jet with these views."""
    left = max((view.x[-1] for _, view in turned if view), default=0.0)
    return bool(left < CUT_SHORT * max(view.x[-1] for view in views))
