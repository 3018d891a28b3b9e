"""Puts the map's data, its scripts and Leaflet into one folium page."""

import html
import json
from dataclasses import asdict, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import folium
from branca.element import Element, MacroElement
from xstatic.pkg import leaflet

from geovce.findings.findings import Findings
from geovce.outputs.caveats import LIMITS, left_out
from geovce.outputs.formatting import counted, model_title
from geovce.outputs.palette import PRESSURE_UNITS, Palette
from geovce.outputs.selection import bounds_with, opening_bounds, padded, plant_bounds, title_of
from geovce.outputs.webmap.basemap import basemap_of
from geovce.outputs.webmap.features import feature_layers, shaded_layers
from geovce.outputs.webmap.frame import Frame
from geovce.outputs.webmap.grids import pack_rasters
from geovce.outputs.webmap.layout import layout_content

MOST_BYTES = 14_500_000
_OWN_BYTES = 400_000  # Leaflet and the scripts, with some to spare
_SCRIPTS = ("text.js", "grids.js", "shapes.js", "popup.js", "panel.js")
_LAYOUT = (
    *("tables.js", "geometry.js", "blast.js", "clouds.js", "fires.js", "jets.js", "estimate.js"),
    *("edits.js", "readout.js", "ground.js", "handles.js", "editor.js"),
)


class _Verbatim(Element):
    """Text that is not read as a template, as the text of folium's own elements is."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class _Results(MacroElement):
    """The results and the scripts that draw them. Users' text is only ever in the JSON."""

    def __init__(self, content: dict[str, Any]) -> None:
        super().__init__()
        self.content, self.scripts = _json(content), list(_SCRIPTS)
        self.scripts += [f"layout/{name}" for name in _LAYOUT if content.get("layout")]
        self.scripts += ["sides.js"] * ("sides" in content) + ["main.js"]

    def render(self, **kwargs: Any) -> Any:
        page, name = self.get_root(), self._parent.get_name()  # type: ignore[union-attr]
        panel = _own("panel.html").replace("<!-- layout -->", _own("layout/editor.html"))
        body = f'{panel}<script type="application/json" id="results">{self.content}</script>'
        scripts = "\n".join(map(_own, self.scripts))
        parts = {
            "header": f"<style>{_own('map.css')}{_own('layout/editor.css')}</style>",
            "html": body,
            "script": f'(function (map) {{\n"use strict";\n{scripts}}})({name});',
        }
        for part, text in parts.items():
            getattr(page, part).add_child(_Verbatim(text), name="results")


def write_map(findings: Findings, path: Path) -> None:
    path.write_text(build_map(findings).get_root().render(), encoding="utf-8")


def build_map(findings: Findings) -> folium.Map:
    """The interactive map, which a notebook also shows."""
    frame = Frame(findings.study.crs, findings.grid)
    content = _content(findings, frame)
    room = MOST_BYTES - _OWN_BYTES - len(_json(content))
    content["layout"] = layout_content(findings, frame, room, content["notes"])
    return as_page(content, frame)


def as_page(content: dict[str, Any], frame: Frame) -> folium.Map:
    """A map that holds this content, and all that draws it."""
    (south, west), (north, east) = content["views"]["start"]
    web = folium.Map(
        location=[(south + north) / 2, (west + east) / 2],
        tiles=None,
        crs="Simple" if frame.flat else "EPSG3857",
        zoom_start=0 if frame.flat else 16,
        control_scale=True,
        prefer_canvas=True,
        zoom_snap=0.25,
        fade_animation=False,
    )
    web.default_js, web.default_css, web.glyphicons_css = [], [], ""
    web._id = "results"  # in place of a random name, so that a rerun writes the same file
    page = web.get_root()
    page.title = html.escape(content["title"])  # type: ignore[attr-defined]
    page.header.add_child(_Verbatim(_leaflet()), name="leaflet")  # type: ignore[attr-defined]
    web.add_child(_Results(content))
    return web


def _content(findings: Findings, frame: Frame) -> dict[str, Any]:
    study, notes = findings.study, list[str]()
    palette = Palette.of(study.settings)
    palettes = {unit: replace(palette, unit=unit) for unit in PRESSURE_UNITS}
    models = findings.headline.get("models") or study.settings.explosion.models
    return {
        "title": title_of(findings),
        "subtitle": ", ".join(map(model_title, models))
        + ", simulated in 3-D" * ("simulation" in findings.headline),
        "unit": palette.unit,
        "units": PRESSURE_UNITS,
        "flat": frame.flat,
        "north": study.north if frame.flat else 0,
        "grid": asdict(findings.grid),
        "inverse": frame.inverse(),
        "views": _views(findings, frame),
        "basemap": basemap_of(study, frame, notes),
        "shaded": shaded_layers(findings, frame, palettes, notes),
        "layers": feature_layers(findings, frame, notes),
        "rasters": pack_rasters(findings, palettes, notes),
        "notes": [*_cautions(findings), *notes],
    }


def _views(findings: Findings, frame: Frame) -> dict[str, Any]:
    views = {
        "plant": plant_bounds(findings),
        "start": opening_bounds(findings),
        "all": padded([findings.grid.bounds, bounds_with(findings, "contours", "buildings")], 0),
    }
    return {name: frame.box(bounds) for name, bounds in views.items()}


def _cautions(findings: Findings) -> list[str]:
    said = [LIMITS]
    said += left_out(findings)
    zones = findings.layers.get("zones")
    if zones is not None and not zones["confirmed"].all():
        said.append("The zones' criteria are not confirmed against their source.")
    drawn, count = findings.layers.get("scenario_contours"), findings.headline.get("scenarios", 0)
    if drawn is not None and (listed := drawn["scenario"].nunique()) < count:
        said.append(f"The scenario list has the strongest {listed:,} of {count:,}.")
    if findings.warnings:
        said.append(f"The run gave {counted(len(findings.warnings), 'warning')}: see the report.")
    return said


def _json(content: dict[str, Any]) -> str:
    return json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _leaflet() -> str:
    script, style = (
        Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")
        for name in ("leaflet.js", "leaflet.css")
    )
    script = script.partition("//# sourceMappingURL")[0]
    return f'<link rel="icon" href="data:,"><style>{style}</style><script>{script}</script>'


def _own(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
