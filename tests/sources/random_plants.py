"""Random plants, and how much load is lost anywhere when one is changed.

    python -m tests.sources.random_plants 100

prints the table in docs/methods/parts.md.
"""

import sys

import numpy as np
import shapely
from shapely import affinity

from geovce.analysis.near_source import CLOSE_IN
from geovce.events.tree import grow_event_tree
from geovce.site import Site
from tests import plants

MODELS = ("multi-energy", "bst", "cam", "tnt")
FLOOR = 2100.0  # Pa: just above what a cloud gives in the open
X, Y = (axis.ravel() for axis in np.meshgrid(*[np.arange(-300.0, 301, 7.5)] * 2))


def region(rng, shape, by_game):
    """One with the fields of every model."""
    fields = {"height": rng.uniform(4, 12), "pref": f"{rng.choice([0.1, 0.3, 0.7, 1])} bar"}
    fields |= {"congestion": rng.choice(["low", "medium", "high"]), "expansion": rng.choice([2, 3])}
    if by_game:
        fields |= {"vbr": rng.uniform(0.02, 0.1), "diameter": rng.uniform(0.3, 0.8)}
    else:
        fields |= {"strength": rng.uniform(2, 9)}
    return {"geometry": shape, **fields}


def plant(rng, count):
    """Units and racks that are near enough to form groups."""
    regions, by_game = [], rng.random() < 0.5
    while len(regions) < count:
        rack = rng.random() < 0.25
        length, width = (
            (rng.uniform(60, 200), rng.uniform(4, 8)) if rack else rng.uniform(12, 45, 2)
        )
        shape = affinity.rotate(shapely.box(0, 0, length, width), rng.choice([0, 90, 30]))
        shape = affinity.translate(shape, *(rng.uniform(-80, 80, 2) - shape.centroid.coords[0]))
        if not any(shape.intersects(other["geometry"]) for other in regions):
            regions.append(region(rng, shape, by_game))
    return regions


def cloud(rng, regions):
    centre = regions[0]["geometry"].centroid.coords[0] + rng.uniform(-15, 15, 2)
    half = rng.uniform(15, 70, 2)
    return {"geometry": shapely.box(*(centre - half), *(centre + half)), "top": rng.uniform(2, 10)}


def added_region(rng):
    regions = plant(rng, 7)
    clouds = {"clouds": [cloud(rng, regions)]} if rng.random() < 0.5 else {}
    return {"regions": regions[:6], **clouds}, {"regions": regions, **clouds}


def split_region(rng):
    regions = plant(rng, 6)
    first, (west, south, east, north) = regions[0], regions[0]["geometry"].bounds
    x = west + rng.uniform(0.3, 0.7) * (east - west)
    sides = shapely.box([west, x], south, [x, east], north)
    halves = [first | {"geometry": first["geometry"].intersection(side)} for side in sides]
    return {"regions": regions}, {"regions": halves + regions[1:]}


def grown_cloud(rng):
    regions = plant(rng, 6)
    before = cloud(rng, regions)
    edges = np.array(before["geometry"].bounds)
    side = rng.integers(4)
    edges[side] += rng.uniform(1, 60) * (1 if side > 1 else -1)
    after = before | {"geometry": shapely.box(*edges)}
    return {"regions": regions, "clouds": [before]}, {"regions": regions, "clouds": [after]}


def larger_release(rng):
    regions, growth = plant(rng, 6), rng.uniform(1.1, 3)
    at = plants.point(*regions[0]["geometry"].centroid.coords[0] + rng.uniform(-20, 20, 2))
    if rng.random() < 0.5:
        leak, amount = at | {"kind": "instantaneous", "mass": 10 ** rng.uniform(2, 4)}, "mass"
    else:
        leak = at | {"kind": "pool", "rate": 10 ** rng.uniform(0.3, 1.7), "duration": 300}
        leak, amount = leak | {"diameter": 15}, "rate"
    wind = {"speed": rng.choice([2, 5]), "stability": "D", "direction": rng.uniform(0, 360)}
    common = {"regions": regions, "weather": [wind | {"probability": 1, "sector": 30}]}
    larger = leak | {amount: growth * leak[amount]}
    return common | {"releases": [leak]}, common | {"releases": [larger]}


CHANGES = (added_region, split_region, grown_cloud, larger_release)


def overpressure(layers, explosion):
    """At every point of the lattice, by the plain formula."""
    if explosion["model"] == "tnt":
        explosion = explosion | {"tnt_yield": 0.03}
    settings = {"explosion": explosion}
    if "releases" in layers:
        settings["dispersion"] = {"direction_step": 10}
    tree = grow_event_tree(Site(plants.study(settings, **layers)))
    (waves,) = tree.distinct_waves.values()
    highest, (x, y) = np.zeros(len(X)), (X + plants.ORIGIN[0], Y + plants.ORIGIN[1])
    for source in range(len(waves)):
        highest = np.maximum(highest, waves.at_points(np.full(len(X), source), x, y).overpressure)
    return highest


def losses(change, model, seed, parts=True):
    """The greatest share of its overpressure that any point outside the regions loses.

    Then the same where the new load is under ``CLOSE_IN``, so that a building there would draw no
    warning. The old load may have been of any size.
    """
    before, after = change(np.random.default_rng(seed))
    old, new = (overpressure(own, {"model": model, "parts": parts}) for own in (before, after))
    inside = shapely.union_all([one["geometry"] for one in after["regions"]])
    counts = (old > FLOOR) & ~shapely.contains_xy(inside, X, Y)
    lost = 1 - new[counts] / old[counts]
    return [lost.max(initial=0), lost[new[counts] < CLOSE_IN.get(model, np.inf)].max(initial=0)]


if __name__ == "__main__":
    for change in CHANGES:
        for model in MODELS:
            found = np.array([losses(change, model, seed) for seed in range(int(sys.argv[1]))])
            cells = [f"{(own < 0.15).mean():.0%} | {own.max():.0%}" for own in found.T]
            print(f"| {change.__name__} | {model} | {' | '.join(cells)} |", flush=True)
