"""On a first run, a copy of the process compiles the later loops while this one does the first.

It does so by working out the risk of a tiny plant. Only the compiled code is kept, in the cache.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import shapely
from geopandas import GeoDataFrame

from geovce.analysis.extent import grid_for
from geovce.effects.hazards import find_hazards
from geovce.effects.places import Places
from geovce.errors import Notes
from geovce.events.tree import grow_event_tree
from geovce.forks import aside
from geovce.jit import awaits_compiling
from geovce.risk import painting
from geovce.risk.assessment import Risk, assess_risk
from geovce.site import Site
from geovce.study import Study
from geovce.tasks import Workers


@contextmanager
def compiling_ahead(study: Study, processes: int) -> Iterator[None]:
    """Run the study within this block."""
    if processes > 1 and awaits_compiling(painting) and Site(study).has_frequencies:
        with aside(lambda: bool(rehearse())):
            yield
    else:
        yield


def rehearse() -> dict[str, Risk]:
    """The steps of a run that lead to the risk, for one cloud, one region and one building.

    It has no parts, and is too rare for a design load: the run itself comes to those loops first.
    """
    explosion = {"fuel": "propane", "parts": False}

    def layer(west: float, **fields: float) -> GeoDataFrame:
        return GeoDataFrame([fields], geometry=[shapely.box(west, 0, west + 20, 20)])

    site = Site(
        Study.from_layers(
            settings={"crs": "local", "explosion": explosion, "grid": {"cell": 50}},
            regions=layer(0, height=5, vbr=0.05, strength=7),
            clouds=layer(0, top=5, frequency=1e-5),
            buildings=layer(30, height=4, occupants=1),
        )
    )
    tree = grow_event_tree(site, Workers())
    hazards = find_hazards(site, tree)
    grid = grid_for(site, tree, hazards, [])
    return assess_risk(site, tree, hazards, Places(site, grid.cell), grid, Workers(), Notes())
