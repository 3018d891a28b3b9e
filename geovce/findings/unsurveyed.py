"""Warnings where a contour reaches ground for which the study was given no buildings or people."""

import numpy as np
import shapely

from geovce.errors import Notes
from geovce.site import Site

SLIVER = 0.02  # of a contour's area, which may lie outside unremarked
KNOWN = {
    "buildings": ("buildings", "population", "boundary", "regions"),
    "population": ("population", "boundary", "regions"),
}
"""For a layer, those whose common bounding box is taken as the ground that was surveyed."""
MISSED = {
    "buildings": "the buildings that were given. Any others there have no loads and no verdict",
    "population": "the population that was given. Anyone there is in no count of people or deaths",
}


def warn_of_unsurveyed(site: Site, contours: dict[str, shapely.Geometry], notes: Notes) -> None:
    """``contours`` are each named in words, as in "Overpressure of 50 mbar"."""
    for layer in filter(site.has, KNOWN):
        shapes = np.concatenate([site.table(name)["geometry"] for name in KNOWN[layer]])
        surveyed = shapely.box(*shapely.total_bounds(shapes))
        beyond = {}
        for name, shape in contours.items():
            if (outside := shape.difference(surveyed)).area > SLIVER * shape.area:
                corners = shapely.points(shapely.get_coordinates(outside))
                beyond[name] = shapely.distance(surveyed, corners).max()
        if beyond:
            text = f"Contours reach beyond {MISSED[layer]}: {_ends(beyond)}."
            notes.alert(text, "Extend the layer, unless that ground is empty.", layer=layer)


def _ends(beyond: dict[str, float]) -> str:
    """Of each kind of contour, the one that goes least far, which is the severest, and the last."""
    kinds: dict[str, list[str]] = {}
    for name in sorted(beyond, key=beyond.__getitem__):
        kind, level = name.split(" of ")
        said = f"{level.replace('e-0', 'e-')} by {beyond[name]:,.0f} m"
        kinds.setdefault(kind.lower(), []).append(said)
    return "; ".join(
        f"{kind} of {' and '.join(dict.fromkeys((levels[0], levels[-1])))}"
        for kind, levels in sorted(kinds.items())
    )
