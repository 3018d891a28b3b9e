"""The gas jets that buildings turn, and a bound on the blast of a jet that is turned or set free.

Only a run can follow the gas. The bound takes all of it to gather in one region within its reach,
or in the open.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from geovce.arrays import Array, offsets
from geovce.events.tree import EventTree
from geovce.events.winds import COARSEST, axis_angle
from geovce.planning.estimates.tables import outlines
from geovce.planning.estimates.waves import Bound, bound_of
from geovce.site import Site
from geovce.sources.clouds import Body, Clouds, Placements
from geovce.sources.plant import waves_of
from geovce.sources.prisms import Edges, Prisms, join_prisms
from geovce.sources.views import Views

FAR_OFF = 5e3  # m
SIZE_STEP = 1.25  # a jet's volume and mass are rounded up to a power of this, so that jets share


@dataclass(frozen=True, eq=False)
class Jet:
    """A gas jet, which the buildings in its way stop."""

    name: str
    x: float
    y: float
    reach: float
    width: float
    """In m, where nothing stops it. Gas that is turned may get this much farther."""
    angle: float | None
    """In radians anticlockwise from grid east; None if it takes every direction."""
    frequency: float
    """Of the leak, per year: gas that goes another way may meet another source of ignition."""
    clouds: list[int]
    """Its gas when gathered, once for each region within its reach."""
    open_cloud: int
    """The same, clear of them all. Where that cloud's waves are centred means nothing."""


@dataclass(frozen=True, eq=False)
class JetTables:
    each: list[Jet]
    step: float
    """In radians: the most between two directions that a run tries."""
    explosion_probability: float
    regions: Edges
    region: Array
    slack: Array
    """For each gathered cloud: its region, and how far from the middle of that it may be, in m."""
    bounds: list[Bound]
    """The waves of those clouds, for each fuel and blast model."""


def jet_tables(site: Site, tree: EventTree, origin: Array) -> JetTables:
    prisms, table = site.layout.prisms, site.table("releases")
    gathered: dict[tuple[str, int, float, float], int] = {}
    jets = []
    for number, start in tree.initiations.items():
        if (view := start.jet_view) is None:
            continue
        scenario, width = tree.scenarios[number], 2 * float(view.half_width.max())
        point, azimuth = (table[name][scenario.rows[0]] for name in ("geometry", "azimuth"))
        near = np.sort(prisms.tree.query(point, "dwithin", start.jet_reach + width))
        sizes = _rounded_up(view.volume), _rounded_up(float(view.mass.sum()))
        keys = [(scenario.fuel, region, *sizes) for region in near.tolist()]
        aim = None if np.isnan(azimuth) else float(axis_angle(azimuth + 180, site.study.north))
        jets.append(
            Jet(
                name=scenario.name,
                x=point.x - origin[0],
                y=point.y - origin[1],
                reach=start.jet_reach,
                width=width,
                angle=aim,
                frequency=float(np.nan_to_num(start.frequency)),
                clouds=[gathered.setdefault(key, len(gathered)) for key in keys],
                open_cloud=gathered.setdefault((scenario.fuel, len(prisms), *sizes), len(gathered)),
            )
        )
    fuel = np.array([key[0] for key in gathered], dtype=object)
    region, volume, mass = np.reshape([key[1:] for key in gathered], (-1, 3)).T
    region = region.astype(int)
    clouds, slack = _gathered_in(_with_open_air(prisms, origin).take(region), volume, mass)
    return JetTables(
        each=jets,
        step=math.radians(site.settings.dispersion.direction_step or COARSEST),
        explosion_probability=float(site.settings.risk.explosion_probability),
        regions=outlines(prisms.outline[: len(prisms) * bool(gathered)], origin),
        region=region,
        slack=slack,
        bounds=_bounds(site, clouds, fuel, origin),
    )


def _with_open_air(regions: Prisms, origin: Array) -> Prisms:
    """After the regions, a tall square far to the east of them."""
    east = shapely.bounds(regions.outline)[:, 2].max(initial=origin[0]) + FAR_OFF
    square = shapely.box(east, origin[1], east + 1e3, origin[1] + 1e3)
    return join_prisms([regions, Prisms(np.array([square]), np.zeros(1), np.full(1, 1e3))])


def _rounded_up(amount: float) -> float:
    return SIZE_STEP ** math.ceil(math.log(amount, SIZE_STEP))


def _gathered_in(regions: Prisms, volume: Array, mass: Array) -> tuple[Clouds, Array]:
    """Clouds of each region's own plan, scaled about its middle, and that plan's radius."""
    middle = shapely.centroid(regions.outline)
    outside = ~shapely.contains(regions.outline, middle)
    middle[outside] = shapely.point_on_surface(regions.outline[outside])
    depth = np.minimum(regions.top - regions.base, np.fmax(np.cbrt(volume), volume / regions.area))
    corners, owner = shapely.get_coordinates(regions.outline, return_index=True)
    centres = shapely.get_coordinates(middle)[owner]
    scale = np.sqrt(volume / depth / regions.area)[owner, None]
    plans = shapely.set_coordinates(regions.outline.copy(), centres + scale * (corners - centres))
    prisms = Prisms(plans, regions.base, regions.base + depth)
    every = np.arange(len(prisms))
    bodies = [Body(prisms.take(row), mass[row]) for row in every[:, None]]
    radius = shapely.hausdorff_distance(middle, regions.outline)
    return Clouds(bodies, Views.of([]), Placements(body=every).broadcast(every.shape)), radius


def _bounds(site: Site, clouds: Clouds, fuel: Array, origin: Array) -> list[Bound]:
    bounds, incidence = [], site.settings.buildings.incidence
    for name in dict.fromkeys(fuel):
        for model, rules in site.rules.items():
            sources = site.plant(model, name).explode(clouds, np.flatnonzero(fuel == name))
            if len(sources):
                starts = offsets(np.bincount(sources.cloud, minlength=len(clouds)))
                waves = waves_of(sources, site.layout, rules)
                bounds.append(bound_of(waves, starts, origin, incidence))
    return bounds
