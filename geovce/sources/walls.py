"""Walls and buildings that stop a jet, and the cloud that it then makes along them.

The share of the jet's section that a wall covers is turned along that wall. The rest goes on as a
smaller jet. No fuel and no volume is lost. These rules are geovce's own.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from geovce.arrays import Array, Table, components
from geovce.dispersion.view import View
from geovce.sources.clouds import Body, place
from geovce.sources.prisms import Prisms, join_prisms, polygons

LEAST_SHARE = 0.02  # of a jet's section, or of its volume, below which a wall is passed over
GAP = 0.01  # m, by which the jet enters a wall, so that it counts as touching it
OPEN_STRUCTURE = 0.5  # the share of a building's plan within regions from which it is not solid
ROOFS = ("roof", "carport", "canopy")  # OpenStreetMap's buildings that have no walls
_ARC = np.exp(1j * np.linspace(0, np.pi, 13))


class _Hit(NamedTuple):
    """Where a jet's axis enters a wall."""

    wall: int
    distance: float
    """From the release, in m."""
    face: complex
    """The unit vector along the face, in the sense in which the jet glances off."""


@dataclass(frozen=True, eq=False)
class Walls:
    """Solid prisms that stand in the way of jets."""

    prisms: Prisms

    def around(self, x: float, y: float, reach: float) -> "Walls":
        """Those within reach of a release. One that the release is in, or on, is left out."""
        origin = shapely.Point(x, y)
        rows = self.prisms.tree.query(origin, predicate="dwithin", distance=reach)
        rows = np.sort(rows[~shapely.intersects(self.prisms.outline[rows], origin)])
        return Walls(self.prisms.take(rows))

    def turn(
        self, views: tuple[View, ...], x: float, y: float, angle: float
    ) -> list[tuple[Body | None, View]]:
        """For each view of a jet from (x, y): the cloud along the walls, if any, and what is left.

        ``angle`` is in radians anticlockwise from grid east.
        """
        origin, axis = complex(x, y), complex(math.cos(angle), math.sin(angle))
        hits = self._hits(origin, axis)
        return [self._turned(view, hits, origin, axis) for view in views]

    def _turned(
        self, view: View, hits: list[_Hit], origin: complex, axis: complex
    ) -> tuple[Body | None, View]:
        pieces, masses = [], []
        for hit in hits:
            if not view.x[0] < hit.distance < view.x[-1] - 2 * GAP:
                continue
            share = self._covered(view, hit, origin, axis)
            if share < LEAST_SHARE:
                continue
            onward = _weakened(view, hit.distance + GAP, share)
            volume = view.volume - onward.volume
            if volume < LEAST_SHARE * view.volume:
                continue
            width = float(np.interp(hit.distance, view.x, view.half_width))
            length = (view.x[-1] - hit.distance) * math.sqrt(share)
            outline = self._spread(hit, origin, axis, length, width, volume)
            height = volume / outline.area
            centre = float(np.interp(hit.distance, view.x, view.centre_height))
            base = max(centre - height / 2, 0.0)
            pieces.append(Prisms(np.array([outline]), np.array([base]), np.array([base + height])))
            masses.append(view.mass.sum() - onward.mass.sum())
            view = onward
        return (_apart(join_prisms(pieces), np.array(masses)) if pieces else None), view

    def _hits(self, origin: complex, axis: complex) -> list[_Hit]:
        """The first face of each wall that the axis crosses, nearest first."""
        edges = self.prisms.edges
        ends = (edges.ends[:, ::2] + 1j * edges.ends[:, 1::2] - origin) / axis
        crossing = np.flatnonzero((ends[:, 0].imag > 0) != (ends[:, 1].imag > 0))
        first, side = ends[crossing, 0], ends[crossing, 1] - ends[crossing, 0]
        distance = first.real - first.imag * side.real / side.imag
        face = side / np.abs(side) * np.where(side.real < 0, -1, 1) * axis
        wall = np.searchsorted(edges.starts, crossing, side="right") - 1
        hits: dict[int, _Hit] = {}
        for k in np.argsort(distance):
            if distance[k] > GAP:
                hits.setdefault(wall[k], _Hit(int(wall[k]), float(distance[k]), complex(face[k])))
        return list(hits.values())

    def _covered(self, view: View, hit: _Hit, origin: complex, axis: complex) -> float:
        """The share of the jet's width that the wall covers, times the share of its height.

        Gas that is turned runs along the face, and where the face ends first it goes on round it.
        So a body turns no more than its share of the width over which the gas would spread.
        """
        centre, width, height = (
            float(np.interp(hit.distance, view.x, column))
            for column in (view.centre_height, view.half_width, view.half_height)
        )
        if not width * height:
            return 0.0
        corners = shapely.get_coordinates(self.prisms.outline[hit.wall])
        aside = ((corners @ (1, 1j) - origin) / axis).imag
        across = (min(aside.max(), width) - max(aside.min(), -width)) / (2 * width)
        spread = max(width + (view.x[-1] - hit.distance) / 4, view.half_width.max())
        across = min(across, np.ptp(aside) / (2 * spread))
        low, high = max(centre - height, 0.0), centre + height
        up = min(high, self.prisms.top[hit.wall]) - max(low, self.prisms.base[hit.wall])
        return float(across * max(up, 0.0) / (high - low))

    def _spread(
        self, hit: _Hit, origin: complex, axis: complex, length: float, width: float, volume: float
    ) -> shapely.Geometry:
        """The turned gas in plan: half an ellipse against the face, about as deep as it is high.

        A glancing jet runs on for the ``length`` that it had left. One that strikes squarely goes a
        quarter of that each way, as a radial wall jet does.
        """
        glancing = (hit.face / axis).real
        ahead, behind = (width + length * ((1 + sign * glancing) / 2) ** 2 for sign in (1, -1))
        half = (ahead + behind) / 2
        depth = math.sqrt(volume / (math.pi * half / 2))
        outward = 1 if (hit.face / axis).imag > 0 else -1  # the side of the face that is struck
        arc = (ahead - half) + half * _ARC.real + 1j * outward * (GAP / 10 + depth * _ARC.imag)
        point = origin + axis * hit.distance
        outline = place(
            shapely.polygons(np.column_stack([arc.real, arc.imag])),
            point.real,
            point.imag,
            math.atan2(hit.face.imag, hit.face.real),
        )
        solid = self.prisms.outline[self.prisms.tree.query(outline, predicate="intersects")]
        if not len(solid):
            return outline
        parts = shapely.get_parts(polygons(outline.difference(shapely.union_all(solid))))
        if not len(parts):
            return outline
        nearest = parts[shapely.distance(parts, shapely.Point(point.real, point.imag)).argmin()]
        # In a slot too narrow to hold it, the gas is left to lie over the walls.
        return nearest if nearest.area > outline.area / 4 else outline


def walls_of(buildings: Table, items: Table, regions: Prisms) -> Walls:
    """The buildings, and the boxes among the equipment, whose heights are known.

    A roof is no wall, and nor is a building that is mostly drawn as congested plant.
    """
    rows = (buildings["height"] > 0) & ~np.isin(buildings["building"], ROOFS)
    houses = Prisms(buildings["geometry"][rows], np.zeros(rows.sum()), buildings["height"][rows])
    house, _, shared = Prisms.flat(houses.outline).common(Prisms.flat(regions.outline))
    among_plant = np.bincount(house, shared.area, minlength=len(houses))
    rows = (items["kind"] == "box") & (items["height"] > 0)
    rows &= shapely.get_dimensions(items["geometry"]) == 2
    base = np.nan_to_num(items["base"][rows])
    boxes = Prisms(items["geometry"][rows], base, base + items["height"][rows])
    solid = houses.take(among_plant < OPEN_STRUCTURE * houses.area)
    return Walls(_joined(join_prisms([solid, boxes])))


def _joined(prisms: Prisms) -> Prisms:
    """Prisms that touch and are of one height, as one: a wall may be drawn in lengths."""
    first, second, _ = prisms.gaps(0.0)
    level = (prisms.base[first] == prisms.base[second]) & (prisms.top[first] == prisms.top[second])
    label = components(len(prisms), first[level], second[level])
    joined = prisms.take(np.unique(label, return_index=True)[1])
    outline = joined.outline.copy()
    for wall in np.flatnonzero(np.bincount(label) > 1):
        outline[wall] = shapely.union_all(prisms.outline[label == wall])
    return replace(joined, outline=outline)


def _weakened(view: View, distance: float, share: float) -> View:
    """The jet that loses this share of its flow at a distance. Sizes go as the flow's root."""
    scale, cut = math.sqrt(max(1 - share, 0.0)), int(np.searchsorted(view.x, distance))
    step = min(GAP, (view.x[cut] - distance) * scale / 2)
    x = np.insert(view.x, cut, [distance, distance])
    centre, width, height = (
        np.interp(x, view.x, column)
        for column in (view.centre_height, view.half_width, view.half_height)
    )
    mass = np.diff(np.interp(x, view.x, np.append(0, np.cumsum(view.mass))))
    if step < 1e-6 and scale < 1:
        kept = slice(cut + 1)
        return replace(
            view,
            x=x[kept],
            centre_height=centre[kept],
            half_width=width[kept],
            half_height=height[kept],
            mass=mass[:cut],
        )
    beyond = slice(cut + 1, None)
    x[beyond] = distance + (x[beyond] - distance) * scale
    x[cut + 1] += step
    centre[beyond] = centre[cut] + (centre[beyond] - centre[cut]) * scale
    width[beyond] *= scale
    height[beyond] *= scale
    mass[beyond] *= scale**3
    return replace(view, x=x, centre_height=centre, half_width=width, half_height=height, mass=mass)


def _apart(prisms: Prisms, masses: Array) -> Body:
    """A body's prisms may not overlap, so the later ones are set on top of those that they meet."""
    base, top = prisms.base.copy(), prisms.top.copy()
    for later in range(1, len(prisms)):
        met = shapely.intersects(prisms.outline[:later], prisms.outline[later])
        lift = max(top[:later][met].max(initial=0.0) - base[later], 0.0)
        base[later], top[later] = base[later] + lift, top[later] + lift
    return Body(Prisms(prisms.outline, base, top), masses)
