"""A release's cloud at one moment: what is held in place, and what drifts (DNV 7.1, 7.2)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geovce.dispersion.view import View
from geovce.events.moments import swept
from geovce.site import Site
from geovce.sources.clouds import Body
from geovce.sources.inside import cylinder, fill_in_turn

Stage = tuple[Body | None, View | None]
WEAKER = 0.9  # of the peak of the unit that leaks, below which a neighbour fills after it


def as_cylinders(
    site: Site, fuel: str, views: tuple[View, ...], x: float, y: float, height: float
) -> list[Stage]:
    """Each view's fuel as a cylinder round the release."""
    settings = site.settings.dispersion
    shape = height, settings.cylinder_ratio, settings.deck
    return [
        (cylinder(float(view.mass.sum()), density, x, y, *shape), None)
        for view, density in with_density(site, fuel, views)
    ]


def filling(
    site: Site, fuel: str, views: tuple[View, ...], x: float, y: float, home: int
) -> list[Stage]:
    """Each view's fuel in the group of the region ``home``, and what spills over.

    With parts, weaker units fill last, so that drawing one takes no fuel from the unit that leaks.
    """
    plant = site.plant(next(iter(site.rules)), fuel)
    regions = np.flatnonzero(plant.groups.label == plant.groups.label[home])
    is_later = np.zeros(len(regions), dtype=bool)
    if plant.rules.parts and len(regions) > 1:
        is_later = plant.peak_of_unit[regions] < WEAKER * plant.peak_of_unit[home]
    turns = regions[~is_later], regions[is_later]
    return [
        fill_in_turn(view, site.layout, turns, x, y, density)
        for view, density in with_density(site, fuel, views)
    ]


def with_density(site: Site, fuel: str, views: tuple[View, ...]) -> Iterator[tuple[View, float]]:
    """Each view, with a mass, and the kg/m3 at which its fuel is held."""
    richest = site.study.fuels[fuel].stoichiometric_density(site.study.ambient)
    is_richest = site.settings.dispersion.fill_concentration == "stoichiometric"
    for view in views:
        if np.isnan(view.mass).any():
            view = replace(view, mass=view.moments[0] * richest)
        yield view, richest if is_richest else float(view.mass.sum()) / view.volume


def whole_life(stages: list[Stage]) -> Stage:
    """All the ground that a cloud covers in its life."""
    bodies, views = ([own for own in each if own is not None] for each in zip(*stages, strict=True))
    largest = max(bodies, key=lambda body: body.prisms.volume.sum(), default=None)
    return largest, swept(views) if views else None


def reach_of(stage: Stage, x: float, y: float, shift: float) -> float:
    """How far it extends from a release at (x, y), in m. Its surplus starts ``shift`` away."""
    body, view = stage
    drifting = 0.0 if view is None else view.x[-1] + (0.0 if body is None else shift)
    if body is None:
        return drifting
    return np.hypot(*(body.prisms.edges.ends[:, :2] - (x, y)).T).max(initial=drifting)
