"""The parts of a cloud in the open, so that a long or wide one acts not only at its centre."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.arrays import Array, expand, offsets, run_starts
from geovce.sources.basis import Basis
from geovce.sources.clouds import NONE, Body, Clouds, view_footprint
from geovce.sources.overlap import Overlaps
from geovce.sources.parts import Parts
from geovce.sources.pieces import PIECE_SPRAWL, cut, radius
from geovce.sources.prisms import Prisms, polygons
from geovce.sources.rules import Rules
from geovce.sources.table import Burning

# The farthest corner over the root of the area: 0.71 for a square, 0.74 for 3:2 and 0.79 for 2:1.
COMPACT_IN_PLAN = 0.74
MOST_STRETCHES, MOST_FLAT, MOST_PATCHES = 16, 32, 48
SEVERE = 5e5  # Pa: the least that a detonating cloud gives anywhere on its footprint
PATCH_SCALE = 0.5  # of the whole cloud's, so that the whole still governs farther out

Cutter = Callable[[shapely.Geometry, float], Array]
"""From a footprint and the volume over it to its pieces."""


@dataclass(frozen=True, eq=False)
class CloudPieces(Overlaps):
    """Pieces of footprints, sorted by cloud. The mass is the share of the cloud's, by area."""

    radius: Array
    """From the piece's centre to its farthest corner, in m."""


def _pieces(clouds: Clouds, rows: Array, cutter: Cutter) -> CloudPieces:
    """Of these clouds, whose position in ``rows`` is the piece's ``target``."""
    at, totals, found = clouds.places.take(rows), clouds.totals.take(rows), []
    for index, in_own_frame in ((at.body, False), (at.view, True)):
        having = np.flatnonzero(index != NONE)
        used, shape = np.unique(index[having], return_inverse=True)
        each = [
            cutter(*(_of_view(clouds, k) if in_own_frame else _of_body(clouds.bodies[k])))
            for k in used
        ]
        pieces = np.concatenate([np.empty(0, dtype=object), *each])
        owner, piece = expand(offsets([len(own) for own in each]), shape)
        row, (x, y, _) = having[owner], Prisms.flat(pieces).centroid
        centre = (x + 1j * y)[piece]
        if in_own_frame:
            centre = centre * np.exp(1j * at.angle[row]) + at.x[row] + 1j * at.y[row]
        area, reach = shapely.area(pieces)[piece], np.array(list(map(radius, pieces)))[piece]
        where = centre.real, centre.imag, totals.z[row]
        found.append(CloudPieces(area, area, *where, area, rows[row], row, reach))
    whole = CloudPieces.join(found)
    whole = whole.take(np.argsort(whole.target, kind="stable"))
    share = whole.contact / np.bincount(whole.target, whole.contact)[whole.target]
    return replace(whole, volume=share * totals.volume[whole.target], mass=share)


def _of_body(body: Body) -> tuple[shapely.Geometry, float]:
    return body.footprint, float(body.prisms.volume.sum())


def _of_view(clouds: Clouds, index: int) -> tuple[shapely.Geometry, float]:
    view = clouds.views[index]
    return polygons(shapely.make_valid(view_footprint(view))), view.volume


def stretches(clouds: Clouds, whole: Burning, views: bool, flat: bool = False) -> Iterator[Parts]:
    """Lengths of each long cloud, exploding as ``whole`` does, which is the whole of that cloud.

    Clouds that are views are cut only if ``views`` is set. With ``flat``, the others are also cut
    where they are wide for their depth, as regions are.
    """
    drawn = clouds.places.view[whole.cloud] == NONE
    if flat:
        yield from _runs_of_pieces(clouds, whole, np.flatnonzero(drawn), _if_long_or_flat)
    rows = np.flatnonzero(np.where(drawn, not flat, views))
    yield from _runs_of_pieces(clouds, whole, rows, _if_long)


def _length(piece: shapely.Geometry) -> float:
    """Over that of the longest compact piece."""
    return radius(piece) / piece.area**0.5 / COMPACT_IN_PLAN


def _if_long(shape: shapely.Geometry, _: float) -> Array:
    return cut(shape, _length, MOST_STRETCHES) if _length(shape) > 1 else np.array([shape])


def _if_long_or_flat(shape: shapely.Geometry, volume: float) -> Array:
    depth = volume / shape.area
    # A pointed piece is never compact, and would use up all the cuts on its tip.
    smallest = min(2 * depth, radius(shape) / 8)

    def excess(piece: shapely.Geometry) -> float:
        sprawl = radius(piece) / np.cbrt(depth * piece.area)
        return min(max(_length(piece), sprawl / PIECE_SPRAWL), radius(piece) / smallest)

    return cut(shape, excess, MOST_FLAT) if excess(shape) > 1 else np.array([shape])


def _runs_of_pieces(clouds: Clouds, whole: Burning, rows: Array, cutter: Cutter) -> Iterator[Parts]:
    """The sets of pieces that hang together, for these rows of ``whole``."""
    if not len(rows):
        return
    pieces = _pieces(clouds, whole.cloud[rows], cutter)
    starts = np.append(run_starts(pieces.target), len(pieces))
    if len(pieces) == len(rows):
        return
    from geovce.sources.subsets import Neighbours, subsets  # numba is slow to import

    one, other = expand(starts, pieces.target)
    apart = np.hypot(pieces.x[one] - pieces.x[other], pieces.y[one] - pieces.y[other])
    touching = apart < pieces.radius[one] + pieces.radius[other]
    links = Neighbours.of(len(pieces), one[touching], other[touching])
    for members, firsts in subsets(starts, pieces.x, pieces.y, np.zeros(len(pieces)), links):
        gas = pieces.take(members).add_up(firsts)
        own = whole.take(rows[gas.target])
        own = replace(own, volume=gas.volume, mass=gas.mass * own.mass, x=gas.x, y=gas.y)
        yield Parts(own, rows[gas.target])


def patches(clouds: Clouds, blown: Burning, joules_per_kg: float, rules: Rules) -> Parts:
    """Detonations that cover the footprint of each detonating cloud.

    A flat cloud has too little fuel over each patch for the curves, which are for a round one, to
    give the pressure of a detonation there. So a patch's mass is that which does.
    """
    curves = rules.curves
    severe = float(curves.reach(blown.level[0], SEVERE))
    joules_per_m3 = joules_per_kg * float(np.median(blown.mass / blown.volume))

    def cutter(shape: shapely.Geometry, volume: float) -> Array:
        covered = severe * float(curves.scale(joules_per_m3 * volume))
        if radius(shape) <= covered:
            return np.array([shape])
        return cut(shape, lambda piece: radius(piece) / (PATCH_SCALE * covered), MOST_PATCHES)

    pieces = _pieces(clouds, blown.cloud, cutter)
    own = blown.take(pieces.target)
    mass = (pieces.radius / severe / curves.scale(joules_per_kg)) ** 3
    own = replace(
        own,
        volume=pieces.volume,
        mass=np.maximum(mass, pieces.mass * own.mass),
        x=pieces.x,
        y=pieces.y,
        basis=own.basis & ~int(Basis.WHOLE_CLOUD) | int(Basis.OVER_FOOTPRINT),
    )
    return Parts(own, pieces.target)
