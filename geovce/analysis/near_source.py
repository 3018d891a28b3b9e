"""Warnings for the places that are too near an explosion for its model."""

import numpy as np

from geovce.blast.cam import INSIDE_SOURCE, NEAR_SOURCE, OVERHANG
from geovce.effects.places import Places
from geovce.errors import Notes, some
from geovce.events.tree import EventTree
from geovce.risk.place_results import PlaceResults
from geovce.site import Site

# Pa, from which a load depends on just where its source is centred. TNT's curve is the steepest.
CLOSE_IN = {"multi-energy": 3e4, "bst": 3e4, "tnt": 2e4}


def warn_near_centres(site: Site, results: dict[str, PlaceResults], notes: Notes) -> None:
    """Of occupied buildings, under the models that measure from a source's centre."""
    if "buildings" not in results:
        return
    table = site.table("buildings")
    for model, loads in results["buildings"].loads_by_model.items():
        limit = CLOSE_IN.get(model, np.inf)
        close = (loads.overpressure_pa >= limit) & (table["occupied"] != 0)
        if close.any():
            notes.alert(
                f"It can get {limit / 100:g} mbar or more. So close in, the load depends on just "
                "where an explosion is centred, and a smaller cloud can give over twice as much.",
                "Do not design to this load: move the building, or take specialist advice.",
                layer="buildings",
                feature=some(table["id"][close]),
            )


def warn_near_cam_sources(
    site: Site, tree: EventTree, places: Places, results: dict[str, PlaceResults], notes: Notes
) -> None:
    """Each place is judged by the source that gives it the most under CAM (Puttock, 1995)."""
    if "cam" not in site.rules:
        return
    mend = "Set explosion.cam_allowance = true to allow for the spread."
    mend = "" if site.rules["cam"].cam_allowance else mend
    for layer, own in results.items():
        loads = own.loads_by_model["cam"]
        ids = places.stations.id if layer == "transects" else site.table(layer)["id"]
        radii = loads.distance_m / np.append(tree.waves["cam"].scale, np.nan)[loads.source]
        inside = radii < OVERHANG
        for marked, text in ((inside, INSIDE_SOURCE), (~inside & (radii < 1), NEAR_SOURCE)):
            if marked.any():
                notes.warn(text, mend, layer=layer, feature=some(dict.fromkeys(ids[marked])))
