"""Which layers go into results.gpkg, and how project.qgz arranges them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from pandas import DataFrame

from geovce.effects.grid import Bounds
from geovce.findings.findings import Findings
from geovce.findings.glossary import Term, base_name, describe, describe_layer, describe_raster
from geovce.findings.products import PRODUCTS
from geovce.outputs.caveats import LIMITS, left_out
from geovce.outputs.formatting import model_title
from geovce.outputs.palette import Palette
from geovce.outputs.qgis.dataset import FAMILIES, Dataset, geometry_of
from geovce.outputs.qgis.document import Style
from geovce.outputs.qgis.forms import aliases
from geovce.outputs.qgis.layout import Plan
from geovce.outputs.qgis.project import Entry, Project, entries_of
from geovce.outputs.qgis.styles import layer_style, muted_style
from geovce.outputs.selection import (
    are_walls,
    layer_of,
    opening_bounds,
    padded,
    shown_bounds,
    span,
    title_of,
)
from geovce.outputs.shading import meaning_of
from geovce.study.layers import LAYERS
from geovce.version import __version__

GEOPACKAGE = "results.gpkg"

# From the top of the map down. What is not named here goes to a group for its kind.
_GROUPS = {
    "Explosions": "sources source_parts links groups releases clouds",
    "Site": "points buildings equipment regions no_build boundary transects",
    "Inputs and other layers": "",
    "Land use": "developments offsite siting siting_worst_case siting_on_frequency zones",
    "Risk": "risk_contours risk.tif design_load.tif",
    "Fire": "fires radiation_contours radiation.tif",
    "Blast": "scenario_contours contours impulse_contours duration_contours "
    "simulated_ratio.tif overpressure.tif impulse.tif duration.tif",
}
_SITE = "points buildings walls regions no_build boundary basemap"
_IN_A_LEGEND = {
    "siting": "Design load within its strength",
    "siting_worst_case": "Passes, if built for",
    "siting_on_frequency": "Passes on frequency, if built for",
}
_PLANT = ("regions", "clouds", "releases", "boundary")
# Each theme shows the site, and needs the first of its own layers. The first that can be had opens.
_THEMES = {
    "Overpressure": "contours",
    "Overpressure grid": "overpressure.tif",
    "Simulated over curve": "simulated_ratio.tif",
    "Radiation": "radiation_contours",
    "Flames": "fires releases",
    "Individual risk": "risk_contours",
    "Land use": "zones developments",
    "Building siting": "siting siting_worst_case siting_on_frequency",
    "Groups and gaps": "groups links",
    "Clouds": "clouds releases",
}
_PRINTED = ("Overpressure", "Radiation", "Individual risk", "Land use", "Building siting")


def sheets_of(findings: Findings, palette: Palette) -> list[Dataset]:
    """Every layer and table, and then the inputs as they were understood."""
    sheets = []
    for name, frame in {**findings.layers, **findings.tables}.items():
        headings = {str(column): describe(str(column), name).heading for column in frame}
        usual = PRODUCTS[name].geometry.removesuffix("s") if name in PRODUCTS else ""
        sheets.append(_sheet(name, describe_layer(name), frame, usual, headings, palette))
    taken = {*PRODUCTS, *findings.layers, *findings.tables}
    for name in findings.study.tables:
        layer, frame = LAYERS[name], findings.study.layer(name)
        title = name.capitalize().replace("_", "-") + " as read" * (name in taken)
        headings = {f.name: Term(f.name, f.unit).heading for f in layer.fields}
        term = Term(title, meaning=f"{layer.description}. The input as it was understood, in SI.")
        table = f"input_{name}" if name in taken else name
        sheets.append(_sheet(table, term, frame, layer.geometry, headings, palette))
    return sheets


def _sheet(
    name: str, term: Term, frame: DataFrame, usual: str, headings: dict[str, str], palette: Palette
) -> Dataset:
    geometry, families = geometry_of(frame, FAMILIES[usual or "any"][0])
    styles = {
        family: [*layer_style(name, frame, family, palette), aliases(headings)]
        for family in families
    }
    muted = {
        family: [*style, aliases(headings)]
        for family in families
        if (style := muted_style(name, frame, family, palette))
    }
    return Dataset(name, term.title, term.meaning, frame, geometry, styles, muted)


def write_project(
    findings: Findings,
    sheets: Sequence[Dataset],
    rasters: dict[str, Style],
    basemap: Entry | None,
    path: Path,
) -> None:
    """Write the project, which finds the GeoPackage and the GeoTIFFs beside itself."""
    crs = findings.study.crs
    entries = {sheet.name: entries_of(sheet, GEOPACKAGE, crs) for sheet in sheets}
    for name in sorted(rasters, key=lambda name: (base_name(name), name)):
        term, file = describe_raster(name), f"{name}.tif"
        entries[file] = [
            Entry(name, f"{term.title} (grid)", f"./{file}", crs, rasters[name], term.meaning)
        ]
    entries["basemap"] = [basemap] if basemap else []
    if (equipment := layer_of(findings, "equipment")) is not None and are_walls(equipment).any():
        entries["walls"] = [entry for entry in entries["equipment"] if entry.family == "Polygon"]

    def pick(names: str) -> list[Entry]:
        return [entry for name in names.split() for entry in entries.get(name, ())]

    groups = {title: pick(names) for title, names in _GROUPS.items()}
    placed = {*pick("basemap"), *(entry for group in groups.values() for entry in group)}
    rest = [entry for group in entries.values() for entry in group if entry not in placed]
    groups["Inputs and other layers"] = [entry for entry in rest if entry.family]
    groups["Uncertainty and other grids"] = [entry for entry in rest if entry.provider == "gdal"]
    groups["Tables"] = [entry for entry in rest if entry.provider == "ogr" and not entry.family]
    groups["Basemap"] = pick("basemap")
    themes = {
        title: pick(f"{names} {_SITE}")
        for title, names in _THEMES.items()
        if names.split()[0] in entries
    }
    first = next(iter(themes), "")
    Project(
        title_of(findings),
        crs,
        _view(findings),
        groups,
        ticked=themes.get(first, pick(_SITE)),
        unfolded=pick(f"buildings {_THEMES.get(first, '')}"),
        themes=themes,
        read_only=True,
        muted={
            title: pick("points" + " buildings" * (title == "Land use"))
            for title in themes
            if not title.startswith("Overpressure")
        },
        plans=[_plan(findings, title, themes[title]) for title in _PRINTED if title in themes],
    ).write(path)


def _plan(findings: Findings, theme: str, entries: Sequence[Entry]) -> Plan:
    study, subject = findings.study, _THEMES[theme].split()[0]
    models = ", ".join(map(model_title, findings.headline.get("models", ())))
    grid = study.crs.name if study.crs else "a local grid"
    made = " · ".join(filter(None, (f"geovce {__version__}", models, grid)))
    meaning, criteria = meaning_of(subject), findings.headline.get("criteria")
    if subject == "zones" and criteria:
        doubt = " Not confirmed against their source." * (not criteria["confirmed"])
        meaning = f"{criteria['title']}.{doubt}"
    drawn = [entry for entry in entries if entry.provider == "ogr"]
    # Under overpressure the points have classes, and so a heading, of their own.
    last = ("regions", "no_build", "boundary", *["points"] * (subject != "contours"))
    return Plan(
        theme,
        title_of(findings),
        meaning,
        " ".join([*left_out(findings), LIMITS, f"\n{made}"]),
        opening_bounds(findings) if subject == "contours" else shown_bounds(findings, subject),
        study.north,
        [(own.id, _IN_A_LEGEND.get(own.name, own.title)) for own in drawn if own.name not in last],
        [(own.id, own.title) for own in drawn if own.name in last],
    )


def _view(findings: Findings) -> Bounds:
    """The plant, with those contours that do not dwarf it and the buildings near by."""
    tables = findings.study.tables
    plant = [tables[name]["geometry"] for name in _PLANT if name in tables]
    boxes = [shapely.total_bounds(np.concatenate(plant))]
    contours = findings.layers.get("contours")
    if contours is not None and len(rings := contours.bounds.dropna().to_numpy()):
        most = max(2.5 * span(boxes), span(list(rings[-2:])))
        boxes += [ring for ring in rings if span([ring]) <= most]
        if "buildings" in tables:
            buildings = tables["buildings"]["geometry"]
            near = shapely.dwithin(buildings, shapely.box(*boxes[0]), 0.4 * most)
            boxes += list(shapely.bounds(buildings[near]))
    return padded(boxes, 0.04)
