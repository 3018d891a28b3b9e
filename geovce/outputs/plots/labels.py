"""Names on a plan, each beside its shape and clear of the others."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from textwrap import wrap
from typing import Any

import shapely
from matplotlib.axes import Axes

from geovce.effects.grid import Bounds
from geovce.outputs.palette import INK
from geovce.outputs.plots.axes import HALO

MOST_LABELS = 24
_MOST_TRIED = 120
_SIZE = 7  # points
_LINE = 20  # characters
_SIDES = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_GAPS = (1.5, 12, 24, 36)
"""In points. A label beyond the first is tied to its shape by a line."""


def write_labels(
    axes: Axes,
    named: Iterable[tuple[str, Bounds]],
    view: Bounds,
    bold: Collection[str] = (),
    keep_off: Iterable[shapely.Geometry] = (),
) -> None:
    """The most important come first. One that finds no room is dropped; the bold look farther.

    Only a bold one may lie on the shapes of ``keep_off``, and only if there is no other room.
    """
    point = (view[2] - view[0]) / (axes.get_window_extent().width / axes.figure.dpi * 72)
    frame = shapely.box(*view)
    seen = (pair for pair in named if frame.intersects(shapely.box(*pair[1])))
    wanted = list(islice(seen, _MOST_TRIED))
    taken = [shapely.box(*bounds) for _, bounds in wanted[:MOST_LABELS]]
    taken += _furniture(view, point)
    written, spared = 0, list(keep_off)
    for label, bounds in wanted:
        strong = label in bold
        lines = wrap(label, _LINE, break_long_words=False, break_on_hyphens=False) or [""]
        across = (0.35 if strong else 0.3) * max(map(len, lines)) + 0.2
        half = across * _SIZE * point, (0.6 * len(lines) + 0.1) * _SIZE * point
        spots = list(_spots(bounds, half, point, _GAPS if strong else _GAPS[:2]))
        free = (
            (gap, box)
            for avoided in [taken + spared] + [taken] * strong
            for gap, box in spots
            if frame.contains(box) and not shapely.intersects(box, avoided).any()
        )
        if (spot := next(free, None)) is None:
            continue
        gap, box = spot
        style: Any = {"ha": "center", "va": "center", "size": _SIZE, "zorder": 4}
        style["weight"] = "bold" if strong else "normal"
        axes.text(box.centroid.x, box.centroid.y, "\n".join(lines), gid=HALO, **style)
        taken.append(box)
        if gap > _GAPS[0]:
            taken.append(tie := shapely.shortest_line(box, shapely.box(*bounds).centroid))
            axes.plot(*tie.xy, color=INK, lw=0.4, zorder=3.5)
        if (written := written + 1) == MOST_LABELS:
            return


def _spots(
    bounds: Bounds, half: tuple[float, float], point: float, gaps: Iterable[float]
) -> Iterator[tuple[float, shapely.Polygon]]:
    """Where a label of this half width and height may go, the best first."""
    west, south, east, north = bounds
    reach = (
        max((east - west) / 2, 2 * point) + half[0],
        max((north - south) / 2, 2 * point) + half[1],
    )
    for gap in gaps:
        for across, up in _SIDES:
            x = (west + east) / 2 + across * (reach[0] + gap * point)
            y = (south + north) / 2 + up * (reach[1] + gap * point)
            yield gap, shapely.box(x - half[0], y - half[1], x + half[0], y + half[1])


def _furniture(view: Bounds, point: float) -> list[shapely.Polygon]:
    """The corners that hold the scale and the north arrow."""
    west, south, east, north = view
    return [
        shapely.box(west, south, west + 0.25 * (east - west), south + 24 * point),
        shapely.box(east - 24 * point, north - 30 * point, east, north),
    ]
