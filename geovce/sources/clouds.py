"""Flammable clouds on the map, as columns."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.arrays import Array
from geovce.columns import Columns, usually
from geovce.dispersion.view import View
from geovce.lazy import lazy
from geovce.sources.prisms import Prisms, join_prisms
from geovce.sources.views import Views

NONE = -1


@dataclass(frozen=True, eq=False)
class Body:
    """A cloud that is drawn on the map: prisms that do not overlap, and the kg in each, or NaN."""

    prisms: Prisms
    mass: Array

    @lazy
    def footprint(self) -> shapely.Geometry:
        return shapely.union_all(self.prisms.outline)


def view_footprint(view: View) -> shapely.Geometry:
    """A view's outline in plan, with its release at the origin and its axis along x."""
    x = np.concatenate([view.x, view.x[::-1]])
    y = np.concatenate([-view.half_width, view.half_width[::-1]])
    return shapely.polygons(np.column_stack([x, y]))


def place(shape: shapely.Geometry, x: float, y: float, angle: float) -> shapely.Geometry:
    """The shape turned anticlockwise about the origin, which is then moved to (x, y)."""
    cos, sin = np.cos(angle), np.sin(angle)
    return shapely.transform(shape, lambda xy: xy @ np.array([[cos, sin], [-sin, cos]]) + (x, y))


@dataclass(frozen=True, eq=False)
class Gas(Columns):
    """Amounts of flammable cloud, and where each is centred."""

    volume: Array
    """In m3."""
    mass: Array
    """Of fuel, in kg; NaN where it is unknown."""
    x: Array
    y: Array
    z: Array
    """The centroid, in m on the map and above grade."""


@dataclass(frozen=True, eq=False)
class Placements(Columns):
    """A row a cloud: what it is made of, and where that lies."""

    body: Array = usually(NONE)
    """Its index among the bodies, or NONE."""
    view: Array = usually(NONE)
    """Its index among the views, or NONE."""
    x: Array = usually(np.nan)
    y: Array = usually(np.nan)
    """Where the view starts on the map, in m."""
    angle: Array = usually(np.nan)
    """Of the axis, in radians anticlockwise from grid east."""


@dataclass(frozen=True, eq=False)
class Clouds:
    """Clouds of one fuel. Each is a body, a view, or both, where a body overspills."""

    bodies: list[Body]
    views: Views
    """A list of them is packed."""
    places: Placements

    def __post_init__(self) -> None:
        if not isinstance(self.views, Views):
            object.__setattr__(self, "views", Views.of(self.views))

    def __len__(self) -> int:
        return len(self.places)

    @lazy
    def prisms(self) -> tuple[Array, Prisms, Array]:
        """All the bodies' prisms, with the body and the mass of each."""
        body = np.repeat(np.arange(len(self.bodies)), [len(b.prisms) for b in self.bodies])
        mass = np.concatenate([np.empty(0), *(b.mass for b in self.bodies)])
        return body, join_prisms([b.prisms for b in self.bodies]), mass

    @lazy
    def stations(self) -> tuple[Array, Array]:
        """Where each view starts, and rows of x, centre height, half-axes and kg/m3 downwind."""
        rows = self.views.columns.T.copy()
        rows[:, 4] /= np.maximum(self._moments[0], 1e-300)
        return self.views.starts, rows

    @lazy
    def _moments(self) -> Array:
        return self.views.moments()

    @lazy
    def boxes(self) -> Array:
        """Rows of west, south, east and north that hold each cloud's view; NaN if it has none."""
        back, front, half = np.vstack([self.views.extents(), [np.nan] * 3])[self.places.view].T
        cos, sin = np.cos(self.places.angle), np.sin(self.places.angle)
        middle, length = (back + front) / 2, (front - back) / 2
        x, y = self.places.x + middle * cos, self.places.y + middle * sin
        dx, dy = length * abs(cos) + half * abs(sin), length * abs(sin) + half * abs(cos)
        return np.column_stack([x - dx, y - dy, x + dx, y + dy])

    @lazy
    def totals(self) -> Gas:
        """Each cloud as a whole."""
        at = self.places
        sums = np.add.reduceat([*self._moments, self.views.mass], self.views.starts[:-1], axis=1)
        volume, along, up, mass = np.hstack([sums, np.zeros((4, 1))])[:, at.view]
        angle = np.nan_to_num(at.angle)
        east = np.nan_to_num(at.x) * volume + along * np.cos(angle)
        north = np.nan_to_num(at.y) * volume + along * np.sin(angle)
        body, prisms, prism_mass = self.prisms

        def of_body(values: Array) -> Array:
            return np.bincount(body, values, minlength=len(self.bodies) + 1)[at.body]

        volume = volume + of_body(prisms.volume)
        x, y, z = (
            (moment + of_body(centre * prisms.volume)) / np.where(volume > 0, volume, np.nan)
            for moment, centre in zip((east, north, up), prisms.centroid, strict=True)
        )
        return Gas(volume, mass + of_body(prism_mass), x, y, z)

    def between(self, first: int, last: int) -> "Clouds":
        """A run of the clouds, with only its own bodies and views, and with nothing cached."""
        at = self.places.take(slice(first, last))
        bodies, body = np.unique(np.append(NONE, at.body), return_inverse=True)
        views, view = np.unique(np.append(NONE, at.view), return_inverse=True)
        return Clouds(
            [self.bodies[k] for k in bodies[1:]],
            self.views.take(views[1:]),
            replace(at, body=body[1:] - 1, view=view[1:] - 1),
        )

    def in_plan(self) -> "Clouds":
        """The clouds laid flat, so that their contact with the ground is their footprint."""
        bodies = [Body(Prisms.flat(np.array([b.footprint])), np.zeros(1)) for b in self.bodies]
        return Clouds(bodies, self.views.laid_flat(), self.places)

    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north of all the clouds."""
        boxes = replace(self).boxes  # on a copy, to keep no cache here
        boxes = np.vstack([boxes, shapely.bounds(self.prisms[1].outline)])
        return (*np.nanmin(boxes[:, :2], axis=0), *np.nanmax(boxes[:, 2:], axis=0))

    def fronts(self) -> tuple[Array, Array]:
        """The point on each cloud's axis that lies farthest downwind; NaN if it has no axis."""
        at = self.places
        cos, sin = np.cos(at.angle), np.sin(at.angle)
        reach = np.append(self.views.extents()[:, 1], -np.inf)[at.view]
        for k in np.flatnonzero(at.body != NONE):
            xy = shapely.get_coordinates(self.bodies[at.body[k]].footprint)
            along = (xy - (at.x[k], at.y[k])) @ (cos[k], sin[k])
            reach[k] = np.maximum(reach[k], along.max())
        return at.x + reach * cos, at.y + reach * sin

    def area(self, cloud: int) -> float:
        """One cloud's area in plan in m2; where it has a body and a view, their sum."""
        body, view = self.places.body[cloud], self.places.view[cloud]
        of_body = 0.0 if body == NONE else self.bodies[body].footprint.area
        return of_body + (0.0 if view == NONE else self.views[view].area)

    def footprint(self, cloud: int) -> shapely.Geometry:
        """One cloud's outline on the map."""
        at = self.places
        body, view, where = (
            at.body[cloud],
            at.view[cloud],
            (at.x[cloud], at.y[cloud], at.angle[cloud]),
        )
        shapes = [self.bodies[body].footprint] if body != NONE else []
        if view != NONE:
            outline = place(view_footprint(self.views[view]), *where)
            shapes.append(shapely.make_valid(outline, method="structure", keep_collapsed=False))
        return shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)
