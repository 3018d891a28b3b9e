"""The site from above, under contours, zones or a raster."""

from textwrap import fill
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from geovce.effects.grid import Bounds
from geovce.errors import InputError, Problem
from geovce.findings.findings import Findings
from geovce.outputs.formatting import names_of
from geovce.outputs.naming import unnamed, worth_a_label
from geovce.outputs.palette import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PALE,
    VERDICT_COLOURS,
    Palette,
    advice_colour,
    darker,
)
from geovce.outputs.plot_plan import names_a_plan, read_plan
from geovce.outputs.plots.axes import Entries, legend, plain, told_apart
from geovce.outputs.plots.drawing import (
    PIXELS,
    draw_image,
    draw_raster,
    draw_shapes,
    scale_and_north,
    set_view,
    tint,
)
from geovce.outputs.plots.labels import MOST_LABELS, write_labels
from geovce.outputs.selection import (
    CROWD,
    are_walls,
    bounds_with,
    drawable,
    largest_flames,
    layer_of,
    needing_attention,
    padded,
    plant_bounds,
    shown_bounds,
    site_bounds,
    strongest_first,
    with_true_peaks,
    with_verdict,
)
from geovce.outputs.shading import SHADED, areas_of
from geovce.planning.verdict import FAILS

FEW = 12
"""In a larger layer, a bare id is written only where its building needs attention."""
SPECK = 0.006
"""Of the view's width. A smaller building can hardly be seen, and is named only if it fails."""
LONGEST = 40  # characters of a label


def plan(axes: Axes, findings: Findings, show: str = "contours", near: bool = False) -> None:
    """``show`` names a layer of contours or zones, a raster, or ``"groups"``.

    The view holds the site and the places that it reaches, or with ``near`` only the site.
    """
    offered = [name for name in (*SHADED, "groups") if name in findings.layers]
    if show not in (*offered, *findings.rasters):
        mend = f"Choose from: {', '.join([*offered, *findings.rasters])}."
        raise InputError(Problem(f"These results have no '{show}' to plot.", mend))
    view = set_view(axes, site_bounds(findings) if near else _bounds(findings, show))
    if show == "groups":
        entries = _groups(axes, findings, view)
    else:
        entries = (_raster if show in findings.rasters else _areas)(axes, findings, show, view)
    if show.startswith("radiation") and "fires" in findings.layers:
        entries += _flames(axes, findings, view)
    if names_a_plan(findings.study):
        _plot_plan(axes, findings)
    legend(axes, entries + _site(axes, findings, show, view))
    _labels(axes, findings, show, view)
    scale_and_north(axes, view, findings.study.north)


def _bounds(findings: Findings, show: str) -> Bounds:
    if show == "groups":
        return padded([findings.layers["groups"].total_bounds], 0.08)
    if show in findings.rasters:
        return padded([plant_bounds(findings), _coloured(findings, show)], 0.02)
    return shown_bounds(findings, show)


def _coloured(findings: Findings, show: str) -> Bounds:
    """The part of a raster that reaches its lowest class, or all of it if none does."""
    grid, values = findings.grid, findings.rasters[show]
    reached = values >= Palette.of(findings.study.settings).bands(show, values)[0].low
    x, y = grid.x[reached.any(axis=0)], grid.y[reached.any(axis=1)]
    return (x[0], y[-1], x[-1], y[0]) if len(x) else grid.bounds


def _areas(axes: Axes, findings: Findings, show: str, view: Bounds) -> Entries:
    entries = []
    for area in areas_of(findings, show, Palette.of(findings.study.settings)):
        style = {"facecolor": tint(area.colour), "edgecolor": darker(area.colour), "lw": 0.7}
        entries.append(
            (
                draw_shapes(axes, area.shape, view, **style),
                fill(plain(area.label + area.also, 72), 24),
            )
        )
        if show == "zones":  # one may lie wholly under a zone of higher rank
            draw_shapes(axes, area.shape, view, fill=False, ec=style["edgecolor"], zorder=1.2)
    return [entry for entry in reversed(entries) if entry[0]]


def _raster(axes: Axes, findings: Findings, show: str, view: Bounds) -> Entries:
    values = findings.rasters[show]
    bands = Palette.of(findings.study.settings).bands(show, values)
    return draw_raster(axes, values, bands, findings.grid.bounds)


def _flames(axes: Axes, findings: Findings, view: Bounds) -> Entries:
    """Each release's largest flame of each kind."""
    fires = largest_flames(findings.layers["fires"]).head(CROWD)
    style = {"facecolor": (ORANGE, 0.45), "edgecolor": darker(ORANGE), "lw": 0.5, "zorder": 1.8}
    patch = draw_shapes(axes, fires.geometry.to_numpy(), view, **style)
    return [(patch, "Flame")] if patch else []


def _plot_plan(axes: Axes, findings: Findings) -> None:
    """Over the colours, as ink: the paler a pixel, the more of them shows through it."""
    picture = read_plan(findings.study, findings.study.crs, PIXELS)
    pixels = np.zeros_like(picture.pixels)
    darkness = (255 - picture.pixels[..., :3].mean(axis=2)) * picture.pixels[..., 3] / 255
    pixels[..., 3] = darkness // 16 * 8
    draw_image(axes, pixels, picture.bounds, zorder=1.5)


def _distinct_groups(findings: Findings) -> Any:
    return strongest_first(with_true_peaks(findings.layers["groups"])).drop_duplicates("regions")


def _groups(axes: Axes, findings: Findings, view: Bounds) -> Entries:
    """Each group in the colour of its highest peak, with the gaps that join its regions."""
    groups, palette = _distinct_groups(findings), Palette.of(findings.study.settings)
    entries: Entries = []
    for band in palette.bands("curve_peak_pa"):
        own = groups.geometry[
            (groups["curve_peak_pa"] >= band.low) & (groups["curve_peak_pa"] < band.high)
        ]
        if patch := draw_shapes(axes, own.to_numpy(), view, facecolor=tint(band.colour), lw=0):
            entries.insert(0, (patch, f"Peak {band.label}"))
    if (links := layer_of(findings, "links")) is not None:
        for joined, label, dash in ((True, "Gap that joins", "-"), (False, "Gap too wide", ":")):
            ends = shapely.get_coordinates(links.geometry[links["joined"] == joined])
            if len(ends):
                x, y = np.insert(ends, np.arange(2, len(ends), 2), np.nan, axis=0).T
                entries.append((*axes.plot(x, y, dash, color=BLUE, lw=1.8, zorder=3), label))
    return entries


def _site(axes: Axes, findings: Findings, show: str, view: Bounds) -> Entries:
    entries: Entries = []

    def draw(shapes: Any, label: str, **style: Any) -> None:
        entries.append((draw_shapes(axes, shapes, view, zorder=2, **style), label))

    if (fence := layer_of(findings, "boundary")) is not None:
        draw(fence.geometry, "Boundary", fill=False, ec=INK, ls="-.", lw=0.8)
    if (uses := layer_of(findings, "developments")) is not None:
        advised = show == "zones" and "advice" in uses
        for advice, own in uses.groupby("advice") if advised else [("", uses)]:
            ink, label = advice_colour(advice), f"Development: {advice}".removesuffix(": ")
            draw(own.geometry, fill(plain(label, 72), 24), fc=(ink, 0.3), ec=ink)
    if (regions := layer_of(findings, "regions")) is not None:
        paper = ("white", 0.0 if show == "groups" else 0.5)
        draw(regions.geometry, "Obstructed region", fc=paper, ec=INK, lw=0.4)
    walls = []
    if (items := layer_of(findings, "equipment")) is not None:
        walls += list(items.geometry[are_walls(items)])
    if (layer := layer_of(findings, "buildings")) is not None:
        walls += list(layer.geometry[are_walls(layer)])
        for label, rows, style in _kinds_of_building(layer, judged=show not in ("zones", "groups")):
            draw(layer.geometry[rows], label, **style)
    draw(walls, "Wall", fc=INK, ec=INK, lw=1.8)
    dots = {"points": ("Point", "white", INK), "releases": ("Release", BLUE, "white")}
    for name, (label, face, edge) in dots.items():
        if (layer := layer_of(findings, name)) is not None:
            x, y = np.unique(shapely.get_coordinates(layer.geometry), axis=0).T
            if len(x) <= CROWD:
                line = Line2D(x, y, ls="", marker="o", ms=3.6, mfc=face, mec=edge, mew=0.6)
                entries.append((axes.add_artist(line), label))
    return [entry for entry in entries if entry[0]]


def _kinds_of_building(layer: Any, judged: bool) -> list[tuple[str, Any, dict[str, Any]]]:
    """Each label with its rows and style. Among zones the verdicts' colours would read as zones."""
    occupied = np.ones(len(layer), dtype=bool) & np.asarray(layer.get("occupied", 1) != 0)
    kinds: list[tuple[str, Any, dict[str, Any]]] = []
    if judged and "verdict" in layer:
        for verdict, colour in VERDICT_COLOURS.items():
            rows = with_verdict(layer, verdict)
            width = 0.9 if verdict == FAILS and rows.sum() <= FEW else 0.2
            kinds.append((verdict.capitalize(), rows, {"fc": colour, "ec": INK, "lw": width}))
    else:
        kinds.append(("Building", occupied, {"fc": GREY, "ec": GREY, "lw": 0.2}))
    empty = ~occupied & ~are_walls(layer)
    return [*kinds, ("Not occupied", empty, {"fc": PALE, "ec": GREY, "lw": 0.3})]


def _labels(axes: Axes, findings: Findings, show: str, view: Bounds) -> None:
    """First what fails and the plan's subject, then what needs attention, then what has a name.

    Within a site that is small in the view only the first are written, or they would hide it.
    """
    ranked: list[tuple[int, str, Bounds]] = []
    if show == "groups":
        groups = _distinct_groups(findings).head(MOST_LABELS)
        ranked += [(1, *pair) for pair in zip(groups["id"], groups.bounds.to_numpy(), strict=True)]
    site = shapely.box(*bounds_with(findings, "boundary"))
    small = site if site.length < (view[2] - view[0]) else None
    for name in ("buildings", "developments", "points", "regions"):
        if (whole := layer_of(findings, name)) is not None:
            layer = worth_a_label(drawable(whole))
            ranks = _ranks(name, layer, len(whole), show, view, small)
            rows = zip(ranks, names_of(layer), layer.bounds.to_numpy(), strict=True)
            ranked += [row for row in rows if row[0] >= 0]
    ranked.sort(key=lambda row: row[0])
    labels = told_apart((row[1] for row in ranked), LONGEST)
    bold = [label for label, row in zip(labels, ranked, strict=True) if row[0] == 0][:FEW]
    named = zip(labels, (row[2] for row in ranked), strict=True)
    regions = layer_of(findings, "regions")
    plant = [] if regions is None else list(regions.geometry)
    write_labels(axes, named, view, bold, [small] if small else plant)


def _ranks(
    name: str, layer: Any, count: int, show: str, view: Bounds, small: shapely.Polygon | None
) -> np.ndarray:
    """How soon each feature of a layer of ``count`` gets its label: 0 is first, and -1 never."""
    shapes = layer.geometry.to_numpy()
    clear = shapely.intersects(shapely.box(*view), shapes) & ~shapely.contains(small, shapes)
    seen = shapely.length(shapes) > 4 * SPECK * (view[2] - view[0])
    if name == "regions":
        return np.where(clear & seen & (count <= FEW // 2) & (show != "groups"), 4, -1)
    first = with_verdict(layer, FAILS) & (show != "zones")
    first |= name == "developments" and show == "zones"
    if name == "buildings":
        clear &= seen & (show != "zones" or count <= CROWD)
    most = FEW // 2 if count > CROWD else CROWD
    urgent = needing_attention(layer) & clear & (show != "zones")
    urgent &= np.cumsum(urgent) <= most
    named = (np.array(names_of(layer)) != layer["id"].to_numpy()) | (count <= FEW)
    named &= ~unnamed(layer) & clear
    named &= np.cumsum(named) <= most
    return np.select([first, urgent, named], [0, 2, 1 if name == "developments" else 3], -1)
