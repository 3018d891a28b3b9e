"""The strongest wave in each cell of the grid, over all sources and models."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.effects.ranking import strongest_source
from geovce.effects.rasters import Rasters, evaluate
from geovce.events.tree import EventTree
from geovce.tasks import Mapper


@dataclass(frozen=True, eq=False)
class WorstCase:
    rasters: Rasters
    governing: dict[str, Array]
    """For each model, the rows of its sources that are the strongest in some cell."""


def worst_case(tree: EventTree, grid: Grid, mapper: Mapper) -> WorstCase:
    waves = tree.contending_waves
    strongest = {model: strongest_source(own, grid, mapper) for model, own in waves.items()}
    each = [evaluate(waves[model], grid, source) for model, source in strongest.items()]
    blown = {model: own["overpressure"] for model, own in zip(waves, each, strict=True)}
    if len(tree.bursts):  # which are the same under every model
        burst = evaluate(tree.bursts, grid, strongest_source(tree.bursts, grid, mapper))
        each = [_stronger(own, burst) for own in each]
    pressures = [own["overpressure"] for own in each]
    rasters, which = each[0], np.zeros(grid.shape, dtype=np.int8)
    if len(each) > 1:
        which = np.argmax(pressures, axis=0)
        rasters = {name: np.choose(which, [own[name] for own in each]) for name in rasters}
        rasters["overpressure_spread"] = spread(pressures).astype(np.float32)
    governing = {
        model: tree.contenders[model][
            np.unique(source[(which == k) & (source >= 0) & (blown[model] >= pressures[k])])
        ]
        for k, (model, source) in enumerate(strongest.items())
    }
    return WorstCase(rasters, governing)


def _stronger(one: Rasters, other: Rasters) -> Rasters:
    first = one["overpressure"] >= other["overpressure"]
    return {name: np.where(first, one[name], other[name]) for name in one}


def spread(pressures: list[Array]) -> Array:
    """The highest model's overpressure over the lowest's; NaN where one gives no explosion."""
    lowest = np.min(pressures, axis=0)
    return np.max(pressures, axis=0) / np.where(lowest > 0, lowest, np.nan)
