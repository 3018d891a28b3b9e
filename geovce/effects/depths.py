"""How deep inside an area each place lies, to tell quickly that a cloud adds nothing to it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt

from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.jit import bare_kernel
from geovce.sources.clouds import Clouds

CELLS_ACROSS = 600


@bare_kernel()
def _hold(depth: Array, frames: Array, spans: Array, x: Array, half: Array, out: Array) -> None:
    """Whether the disc round each slice of a view lies inside. All lengths are in cells."""
    for k in range(len(out)):
        for i in range(spans[k, 1] - 2, spans[k, 0] - 1, -1):
            middle, widest = (x[i] + x[i + 1]) / 2, max(half[i], half[i + 1])
            column = math.floor(frames[k, 0] + middle * frames[k, 2])
            row = math.floor(frames[k, 1] - middle * frames[k, 3])
            on_grid = 0 <= row < depth.shape[0] and 0 <= column < depth.shape[1]
            if not on_grid or depth[row, column] < math.sqrt((middle - x[i]) ** 2 + widest**2):
                out[k] = False
                break


@dataclass(frozen=True, eq=False)
class Depths:
    grid: Grid
    depth: Array
    """In cells: the least distance to the outline from anywhere in each cell; below 0 outside."""

    @classmethod
    def of(cls, area: shapely.Geometry) -> "Depths":
        west, south, east, north = area.bounds
        grid = Grid.around(area.bounds, max(east - west, north - south) / CELLS_ACROSS)
        shapely.prepare(area)
        inside = shapely.contains_xy(area, grid.x, grid.y[:, None])
        # A hole or a crack may be narrower than a cell, so the outline itself is marked too.
        x, y = shapely.get_coordinates(shapely.segmentize(area, grid.cell / 2)).T
        rows, columns = (grid.north - y) / grid.cell, (x - grid.west) / grid.cell
        inside[rows.astype(int), columns.astype(int)] = False
        return cls(grid, distance_transform_edt(inside) - math.sqrt(2) - 0.25)

    def hold(self, clouds: Clouds, rows: Array) -> Array:
        """Whether the view of each of these clouds is surely inside the area."""
        grid, at, held = self.grid, clouds.places.take(rows), np.ones(len(rows), dtype=bool)
        if len(rows):
            used, view = np.unique(at.view, return_inverse=True)
            views = clouds.views.take(used)
            starts, x, half = views.starts, views.x / grid.cell, views.half_width / grid.cell
            origin = (at.x - grid.west) / grid.cell, (grid.north - at.y) / grid.cell
            frames = np.column_stack([*origin, np.cos(at.angle), np.sin(at.angle)])
            spans = np.column_stack([starts[view], starts[view + 1]])
            _hold(self.depth, frames, spans, x, half, held)
        return held
