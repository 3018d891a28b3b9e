"""The warning that the grid is too coarse for what is drawn from it."""

import math
from collections.abc import Iterator

import numpy as np

from geovce.arrays import Array
from geovce.effects.grid import Grid, round_up
from geovce.errors import Notes
from geovce.events.tree import EventTree
from geovce.site import Site

# A traced edge may be half a cell out, which is a tenth of the radius of a shape this wide.
FEWEST_CELLS = 10
FEWEST_TO_SHOW = 4  # across the lowest blast contour, for the rasters to show it at all
LETHAL = 3e4  # Pa: the Purple Book's, outdoors


def warn_of_coarse_grid(
    site: Site, tree: EventTree, grid: Grid, risk: Array | None, notes: Notes
) -> None:
    """``risk`` is the raster of individual risk, if there is one."""
    needs = [*_of_risk(site, tree, grid, risk), *_of_blast(site, tree, risk is not None)]
    coarse = [(cell, what) for cell, what in needs if cell < grid.cell]
    if not coarse:
        return
    things = " and ".join(dict.fromkeys(what for _, what in coarse))
    finest = round_up(min(coarse)[0] / 2)
    notes.warn(
        f"A cell of {grid.cell:g} m is too coarse for {things}. A hazard may be drawn too small, "
        "or missed between cells. Values at points and buildings do not come from the grid.",
        f'Use cell = "{finest:g} m" or less, with narrower bounds if need be.',
        field="grid.cell",
    )


def _of_risk(
    site: Site, tree: EventTree, grid: Grid, risk: Array | None
) -> Iterator[tuple[float, str]]:
    """The coarsest cell for each contour of risk, by the size that it has on this grid.

    The default cell is judged on the outermost alone, since the innermost may be any size.
    """
    levels = list(site.settings.contours.risk)
    levels += site.criteria.levels("risk") if site.criteria else []
    if risk is None or np.nansum(tree.scenario_frequency) < min(levels, default=np.inf):
        return
    counts = [int((risk >= level).sum()) for level in sorted(levels)]
    counts = [count for count in counts if count][: None if site.settings.grid.cell else 1]
    # With no contour at all, it may lie between the cells' centres.
    if not counts and ((risk > 0).any() or 0 < _farthest(tree, LETHAL) < grid.cell):
        counts = [max(int((risk > 0).sum()), 1)]
    for count in counts:
        yield 2 * grid.cell * math.sqrt(count / math.pi) / FEWEST_CELLS, "the risk contours"


def _of_blast(site: Site, tree: EventTree, traced: bool) -> Iterator[tuple[float, str]]:
    """Blast contours are exact, and so is the siting map where nothing has a frequency."""
    for strength in (site.settings.risk.siting_strength or ()) if traced else ():
        if reach := _farthest(tree, strength):
            yield 2 * reach / FEWEST_CELLS, "the siting map"
    if reach := _farthest(tree, min(site.settings.contours.overpressure)):
        yield 2 * reach / FEWEST_TO_SHOW, "the rasters to show the blast contours"


def _farthest(tree: EventTree, overpressure: float) -> float:
    """The radius in m of the widest circle round what one source gives this overpressure."""
    radii = [waves.circles(overpressure)[:, 2] for waves in tree.contending_waves.values()]
    return float(np.nan_to_num(np.concatenate(radii)).max(initial=0.0))
