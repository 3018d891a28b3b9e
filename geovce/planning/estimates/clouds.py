"""The clouds of the sampled events, and the ground under any cloud."""

from dataclasses import dataclass

import numpy as np
import shapely

from geovce.arrays import Array, offsets, run_starts
from geovce.events.tree import EventTree
from geovce.planning.estimates.sample import Sample
from geovce.planning.estimates.tables import outlines, rounded, snapped
from geovce.sources.clouds import NONE, Body, Placements
from geovce.sources.prisms import Edges, join_prisms
from geovce.spill import let_go

MOST_CORNERS = 12_000  # of the ground under any cloud
SHARE_DOUBT = 0.03  # in a building's share of a view, from summing it in a few steps
LEAST_TOLERANCE = 0.002  # of a view's size, within which its stations are thinned


@dataclass(frozen=True, eq=False)
class CloudRows:
    """The cloud of each sampled event: a view, a body, both or neither."""

    view: Array
    body: Array
    """Its number, or -1."""
    x: Array
    y: Array
    angle: Array
    """Where the view starts, and its axis in radians anticlockwise from grid east."""
    is_jet: Array
    """Whether a wall would turn it aside."""
    station_starts: Array
    stations: Array
    """Four rows, through all the views: x, centre height, half-width and half-height, in m."""
    doubt: float
    """The relative error in a building's share of a view."""
    prism_starts: Array
    """Where each body's prisms start."""
    prisms: Edges
    base: Array
    top: Array


def cloud_rows(tree: EventTree, sample: Sample, most_stations: int, origin: Array) -> CloudRows:
    views: list[Array] = []
    bodies: list[Body] = []
    places, starts = [], tree.chunk_starts
    for clouds, first, last in zip(tree.clouds, starts, starts[1:], strict=False):
        at = clouds.places.take(sample.rows[(sample.rows >= first) & (sample.rows < last)] - first)
        own_views, view = _renumbered(at.view, len(views))
        own_bodies, body = _renumbered(at.body, len(bodies))
        places.append(Placements(body, view, at.x, at.y, at.angle))
        for one in (clouds.views[k] for k in own_views):
            views.append(np.array([one.x, one.centre_height, one.half_width, one.half_height]))
        bodies += [clouds.bodies[k] for k in own_bodies]
        let_go()
    every = np.hstack([np.empty((4, 0)), *views])
    view = np.repeat(np.arange(len(views)), [own.shape[1] for own in views])
    kept, tolerance = _thinned(every, view, most_stations)
    at, prisms = Placements.join(places), join_prisms([body.prisms for body in bodies])
    is_jet = np.array([tree.initiations[k].jet_reach > 0 for k in range(len(tree.scenarios))])
    return CloudRows(
        view=at.view,
        body=at.body,
        x=snapped(np.nan_to_num(at.x - origin[0])),
        y=snapped(np.nan_to_num(at.y - origin[1])),
        angle=rounded(np.nan_to_num(at.angle), 14),
        is_jet=is_jet[tree.events.scenario[sample.rows]],
        station_starts=offsets(np.bincount(view[kept], minlength=len(views))),
        stations=rounded(every[:, kept]),
        doubt=SHARE_DOUBT + 3 * tolerance,
        prism_starts=offsets([len(body.prisms) for body in bodies]),
        prisms=outlines(prisms.outline, origin),
        base=prisms.base,
        top=prisms.top,
    )


def _thinned(stations: Array, view: Array, most: int) -> tuple[Array, float]:
    """The stations that hold each view's shape to a share of its size, and that share."""
    if len(view) <= most:
        return np.arange(len(view)), 0.0
    firsts = run_starts(view)
    sizes = np.maximum.reduceat(stations, firsts, axis=1)
    sizes[0] -= stations[0, firsts]
    sizes[1] = sizes[3]
    along, *others = stations / np.maximum(sizes, 1e-3)[:, view]
    number = np.arange(len(view))  # it rides along as each corner's height
    lines = [shapely.linestrings(along, own, number, indices=view) for own in others]
    tolerance = LEAST_TOLERANCE
    while True:
        simple = shapely.simplify(np.concatenate(lines), tolerance, preserve_topology=False)
        kept = np.unique(shapely.get_coordinates(simple, include_z=True)[:, 2].astype(int))
        if len(kept) <= most or tolerance > 0.05:
            return kept, tolerance
        tolerance *= 2


def _renumbered(numbers: Array, first: int) -> tuple[Array, Array]:
    """The distinct ones but NONE, and each row's place among them, counted from ``first``."""
    distinct, place = np.unique(np.append(NONE, numbers), return_inverse=True)
    return distinct[1:], np.where(numbers == NONE, NONE, place[1:] - 1 + first)


def burnt_ground(ground: shapely.Geometry, origin: Array) -> Edges:
    """Two shapes: one that lies within the ground under any cloud, and one that holds it."""
    tolerance = 0.05
    while shapely.get_num_coordinates(simple := ground.simplify(tolerance)) > MOST_CORNERS:
        tolerance *= 2
        if tolerance > 100:
            break
    both = [simple.buffer(sign * 2 * tolerance, join_style="bevel") for sign in (-1, 1)]
    return outlines(np.array(both, dtype=object), origin)
