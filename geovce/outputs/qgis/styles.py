"""How each raster and layer looks."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np
from pandas import DataFrame

from geovce.arrays import Array
from geovce.outputs import palette as colours
from geovce.outputs.palette import GREY, INK, LAYER_COLOURS, PALE, Band, Palette, darker
from geovce.outputs.qgis import symbols as draw
from geovce.outputs.qgis.document import Style, literal, node
from geovce.outputs.qgis.labelling import CLOSE, FEW, name_expression, urgent_expression
from geovce.outputs.selection import (
    CROWD,
    LEVELS,
    WALL_SLENDERNESS,
    WALL_THICKNESS,
    are_walls,
    outermost_first,
)
from geovce.planning.verdict import FAILS

WASH = 0.6
"""The opacity of whatever covers the map, so that a basemap shows through."""

_LEVELS = LEVELS | dict.fromkeys(colours.SITING_RAMPS, "strength_pa")
# A layer that is not listed is graded by the first of these fields that it has, if any.
_GRADED = ("overpressure_change_pa", "overpressure_pa", "curve_peak_pa")
_SHAPES = {"sources": "star", "source_parts": "star", "releases": "triangle", "ignition": "diamond"}
_IS_WALL = (
    f"2 * area($geometry) <= {WALL_THICKNESS} * perimeter($geometry) "
    f"AND perimeter($geometry) ^ 2 >= {WALL_SLENDERNESS} * area($geometry)"
)


def raster_style(name: str, values: Array, palette: Palette) -> Style:
    """Discrete classes, clear below the lowest."""
    bands = palette.bands(name, values)
    items = [
        node("item", value=_upper(band), label=band.label, color=band.colour, alpha=255)
        for band in bands
    ]
    if (lowest := bands[0].low) > 0 and colours.quantity_of(name) not in ("", "spread"):
        label = f"under {palette.label(name, lowest)}"
        clear = node("item", value=draw.just_below(lowest), label=label, color="#ffffff", alpha=0)
        items.insert(0, clear)
    shader = node("colorrampshader", *items, colorRampType="DISCRETE", classificationMode=2, clip=0)
    known = values[np.isfinite(values)]
    renderer = node(
        "rasterrenderer",
        node("rastershader", shader),
        type="singlebandpseudocolor",
        band=1,
        opacity=WASH,
        classificationMin=float(known.min()) if known.size else 0,
        classificationMax=float(known.max()) if known.size else 1,
    )
    return [node("pipe", renderer)]


def _upper(band: Band) -> float:
    return draw.just_below(band.high) if math.isfinite(band.high) else math.inf


@dataclass(frozen=True)
class _Layer:
    name: str
    frame: DataFrame
    family: str
    palette: Palette

    def has(self, *fields: str) -> bool:
        return all(field in self.frame for field in fields)

    def symbol(self, colour: str, outline: str = INK, opacity: float = 1.0) -> Element:
        if self.family == "Polygon":
            return draw.fill(colour, outline, opacity=opacity)
        if self.family == "LineString":
            return draw.line(colour, 0.8)
        if self.name == "transects":
            return draw.marker(colour, darker(colour), size=1.4)
        size = 1.4 if len(self.frame) > CROWD else 4 if self.name == "sources" else 2.4
        return draw.marker(colour, INK, _SHAPES.get(self.name, "circle"), size)

    def names(self, colour: str = INK, minor: bool = False) -> Style:
        if not (text := name_expression(self.frame, minor)):
            return []
        placement = {"Polygon": draw.INSIDE, "LineString": draw.ALONG}.get(self.family, draw.AROUND)
        if self.has("verdict", "occupied"):
            return [
                draw.labels(
                    text, colour, placement, priority=9, urgent=urgent_expression(self.frame)
                )
            ]
        return [draw.labels(text, colour, placement)]


def layer_style(name: str, frame: DataFrame, family: str, palette: Palette) -> Style:
    """The renderer and labels for one family of geometry in a layer of results or inputs."""
    if not family:
        return []
    layer = _Layer(name.removeprefix("input_"), frame, family, palette)
    if name in _LEVELS and layer.has(_LEVELS[name]):
        return _levels(layer, _LEVELS[name])
    if layer.name in _SPECIAL and layer.has(*_SPECIAL[layer.name][1]):
        return _SPECIAL[layer.name][0](layer)
    if name == "equipment" and family == "Polygon" and are_walls(frame).any():
        return _with_walls(layer, "'equipment'", {"equipment": PALE}, "\"kind\" = 'box'")
    graded = next((field for field in _GRADED if layer.has(field)), None)
    return _graded(layer, graded) if graded else _plain(layer)


def muted_style(name: str, frame: DataFrame, family: str, palette: Palette) -> Style:
    """Buildings in grey and points in white, where their own colours would read as the theme's."""
    layer = _Layer(name, frame, family, palette)
    if name == "points":
        return [draw.single(layer.symbol("#ffffff")), *layer.names()]
    if name == "buildings" and layer.has("occupied"):
        kind = "if(\"occupied\", 'occupied', 'not occupied')"
        fills = {"occupied": GREY, "not occupied": PALE}
        return _with_walls(layer, kind, fills, 'NOT "occupied"')
    return []


def _with_walls(layer: _Layer, kind: str, fills: dict[str, str], may_be_wall: str) -> Style:
    """Filled by the expression ``kind``, but for walls, which are heavy lines at any scale."""
    classes = [
        (name, name, draw.fill(colour, INK, 0.45 if name == FAILS else 0.15))
        for name, colour in fills.items()
    ]
    if are_walls(layer.frame).any():
        classes.append(("wall", "wall", draw.fill(INK, INK, 0.8)))
        kind = f"if({may_be_wall} AND {_IS_WALL}, 'wall', {kind})"
    return [draw.categorised(kind, classes), *layer.names()]


def _plain(layer: _Layer) -> Style:
    colour = LAYER_COLOURS.get(layer.name, GREY)
    return [draw.single(layer.symbol(colour, colour, 0.2)), *layer.names(darker(colour))]


def _graded(layer: _Layer, field: str) -> Style:
    bands = layer.palette.bands(field)
    if bands[0].low > 0:
        bands.insert(
            0, Band(0, bands[0].low, PALE, f"under {layer.palette.label(field, bands[0].low)}")
        )
    classes = [(band, layer.symbol(band.colour)) for band in bands]
    if layer.frame[field].isna().any():
        classes.append((Band(-math.inf, -1e300, "#ffffff", "no value"), layer.symbol("#ffffff")))
        field = f'coalesce("{field}", -1e301)'
    renderer = draw.graduated(field, classes)
    if layer.name in ("sources", "source_parts", "transects"):
        return [draw.in_order(renderer, field)]
    return [renderer, *layer.names()]


def _level_bands(layer: _Layer, field: str) -> list[Band]:
    """A narrow band round each level, so that no two numbers have to be equal."""
    palette = layer.palette
    return [
        Band(level, level * (1 + 1e-6), palette.colour(field, level), palette.label(field, level))
        for level in sorted(set(layer.frame[field].dropna()))
    ]


def _levels(layer: _Layer, field: str) -> Style:
    bands = _level_bands(layer, field)
    if not bands:
        return _plain(layer)
    siting = layer.name in colours.SITING_RAMPS
    if layer.name == "siting":  # the two layers that pass are drawn within its outline
        return [draw.single(draw.fill(GREY, GREY, 0.3, pattern="no", dash="dash"))]
    fills = [band.colour for band in bands]
    fills = colours.siting_shades(layer.name, len(bands))[::-1] if siting else fills
    classes = [(b, draw.fill(c, darker(c), 0.35)) for b, c in zip(bands, fills, strict=True)]
    built = "built for " * siting
    cases = " ".join(
        f'WHEN "{field}" >= {draw.just_below(band.low)} THEN {literal(built + band.label)}'
        for band in reversed(bands)
    )
    return [
        draw.in_order(draw.graduated(field, classes), field, rising=not siting),
        draw.labels(f"CASE {cases} END", darker(fills[-1], 0.5), draw.ON_OUTLINE, 9, priority=8),
        node("layerOpacity", WASH),
    ]


def _scenario_contours(layer: _Layer) -> Style:
    bands = _level_bands(layer, "overpressure_pa")
    branches = [
        (f'"scenario" = {literal(str(name))}', str(name), [_ring(band) for band in bands])
        for name in layer.frame["scenario"].unique()
    ]
    return [draw.ruled(branches)]


def _ring(band: Band) -> tuple[str, str, Element]:
    test = f'"overpressure_pa" >= {draw.just_below(band.low)} AND "overpressure_pa" < {band.high}'
    return test, band.label, draw.fill(band.colour, darker(band.colour), 0.5, opacity=0.25)


def _zones(layer: _Layer) -> Style:
    zones = outermost_first(layer.frame.drop_duplicates("rank"))
    fills = colours.zone_shades(len(zones))
    classes = [
        (int(rank), str(zone), draw.fill(colour, darker(colour), 0.35))
        for rank, zone, colour in zip(zones["rank"], zones["zone"], fills, strict=True)
    ]
    return [
        draw.outlines_on_top(draw.categorised('to_int("rank")', classes)),
        draw.labels('"zone"', INK, draw.ON_OUTLINE, 9, priority=8),
        node("layerOpacity", WASH),
    ]


def _verdicts(layer: _Layer) -> Style:
    kind = 'if("occupied", "verdict", \'not occupied\')'
    return _with_walls(
        layer, kind, colours.VERDICT_COLOURS | {"not occupied": PALE}, 'NOT "occupied"'
    )


def _links(layer: _Layer) -> Style:
    classes = [
        (1, "joined", draw.line(INK, 1.0)),
        (0, "apart", draw.line(colours.GOOD, 0.5, "dash")),
    ]
    return [
        draw.categorised('if("joined", 1, 0)', classes),
        draw.labels("round(\"gap_m\", 1) || ' m'", placement=draw.ALONG, size=7, within=CLOSE),
    ]


def _developments(layer: _Layer) -> Style:
    inks = {advice: colours.advice_colour(advice) for advice in layer.frame["advice"]}
    classes = [
        (advice, advice, draw.fill(ink, darker(ink), 0.6, pattern="b_diagonal"))
        for advice, ink in inks.items()
    ]
    name = 'coalesce(nullif("name", \'\'), "id")' if layer.has("name") else '"id"'
    return [
        draw.categorised('"advice"', classes),
        draw.labels(name, INK, draw.INSIDE, priority=10, urgent="TRUE" * (len(layer.frame) <= FEW)),
    ]


def _regions(layer: _Layer) -> Style:
    symbol = draw.fill("#ffffff", LAYER_COLOURS["regions"], 0.25, opacity=0.55)
    return [draw.single(symbol), *layer.names(minor=True)]


def _groups(layer: _Layer) -> Style:
    """A group has a row for each fuel and model. The strongest is drawn on top, and labelled."""
    unit, rows = layer.palette.unit, layer.frame.reset_index(drop=True)
    strongest = rows.sort_values("curve_peak_pa", ascending=False).drop_duplicates("regions").index
    fids = ", ".join(map(str, [0, *(strongest + 1)]))
    peak = f'round("curve_peak_pa" / {colours.PRESSURE_UNITS[unit]}, {int(unit != "mbar")})'
    text = f"if($id IN ({fids}), {peak} || ' {unit}', NULL)"
    return [
        draw.in_order(_graded(layer, "curve_peak_pa")[0], "curve_peak_pa"),
        draw.labels(text, darker(colours.BAD), draw.INSIDE, size=9, priority=7),
    ]


def _clouds(layer: _Layer) -> Style:
    colour = LAYER_COLOURS["clouds"]
    return [draw.single(draw.fill(colour, colour, 0.25, opacity=0.08))]


def _fires(layer: _Layer) -> Style:
    kinds = {"jet-fire": colours.VERMILION, "pool-fire": colours.ORANGE, "fireball": colours.PINK}
    classes = [
        (k, name.replace("-", " "), draw.fill(colour, darker(colour), 0.25, opacity=0.15))
        for k, (name, colour) in enumerate(kinds.items())
    ]
    cases = " ".join(f"WHEN \"hazard\" = '{name}' THEN {k}" for k, name in enumerate(kinds))
    renderer = draw.categorised(f"CASE {cases} END", classes)
    return [draw.in_order(renderer, "flame_length_m", rising=False)]


def _boundary(layer: _Layer) -> Style:
    return [draw.single(draw.fill(INK, INK, 0.5, pattern="no", dash="dash dot"))]


def _no_build(layer: _Layer) -> Style:
    colour = LAYER_COLOURS["no_build"]
    return [draw.single(draw.fill(colour, colour, 0.3, pattern="diagonal_x"))]


def _offsite(layer: _Layer) -> Style:
    colour = LAYER_COLOURS["offsite"]
    return [draw.single(draw.fill(colour, colour, 0.3, opacity=0.15))]


_SPECIAL: dict[str, tuple[Callable[[_Layer], Style], tuple[str, ...]]] = {
    "scenario_contours": (_scenario_contours, ("scenario", "overpressure_pa")),
    "zones": (_zones, ("zone", "rank")),
    "buildings": (_verdicts, ("verdict", "occupied")),
    "links": (_links, ("joined", "gap_m")),
    "developments": (_developments, ("id", "advice")),
    "regions": (_regions, ()),
    "groups": (_groups, ("regions", "curve_peak_pa")),
    "clouds": (_clouds, ()),
    "fires": (_fires, ("hazard", "flame_length_m")),
    "boundary": (_boundary, ()),
    "no_build": (_no_build, ()),
    "offsite": (_offsite, ()),
}
