"""The sections on the blast: the site plan, the buildings, the sources and the transects."""

from collections.abc import Iterator
from string import ascii_lowercase
from typing import Any

import shapely
from pandas import DataFrame

from geovce.findings.glossary import describe_layer
from geovce.outputs.formatting import counted, model_title
from geovce.outputs.plots import curves, ranks
from geovce.outputs.report.blocks import MOST_ROWS, Block, Page, Text
from geovce.outputs.selection import (
    failing,
    places_within,
    ranked_buildings,
    site_bounds,
    strongest_first,
    with_true_peaks,
    worst_first,
)
from geovce.sources.basis import Basis, describe

_LOADS: Any = {"overpressure_pa": "Side-on", "reflected_pa": "Reflected", "risk_per_year": "Risk"}


def site_plan(page: Page) -> Iterator[Block]:
    if (contours := page.get("contours", "overpressure_pa")) is not None:
        yield page.plan(f"Side-on overpressure {page.case}.", "contours", 4.4, near=True)
        if _reaches_others(page, contours):
            yield page.plan("The same, with the surroundings that it reaches.", "contours", 3.4)
        rows = contours.assign(area_m2=contours.area).iloc[::-1]
        flags = [key for key in ("extrapolated", "cut_short") if key in rows and rows[key].any()]
        fields = ["overpressure_pa", "area_m2", *flags]
        yield page.table("contours", rows, fields, "Area within each contour")
    elif "overpressure" in page.findings.rasters:
        yield page.plan("Side-on overpressure.", "overpressure", height=4.6)
    for name in ("impulse_contours", "duration_contours"):
        if page.get(name) is not None:
            yield page.plan(f"{describe_layer(name).title}.", name)


def _reaches_others(page: Page, contours: Any) -> bool:
    """Whether a contour holds a place that the plan of the site leaves out."""
    site = shapely.box(*site_bounds(page.findings))
    return not shapely.intersects(places_within(page.findings, contours), site).all()


def buildings(page: Page) -> Iterator[Block]:
    if (layer := page.get("buildings", "overpressure_pa")) is not None:
        yield from _buildings(page, worst_first(layer))
    if (points := page.get("points", "overpressure_pa")) is not None:
        fields = "label overpressure_pa reflected_pa impulse_pa_s duration_s scenario"
        fields += " design_load_pa risk_per_year"
        yield page.table(
            "points", worst_first(points), fields.split(), "Points, outdoors", **_LOADS
        )
    if page.get("histories") is not None:
        caption = f"The pressure against time at the most exposed places, {page.case}."
        yield page.plot(caption, curves.histories, height=2.3)
    if (equipment := page.get("equipment", "threshold_pa")) is not None:
        keys = [key for key in ("escalation_per_year", "overpressure_pa") if key in equipment]
        rows = equipment.sort_values(keys, ascending=False)
        fields = "label kind overpressure_pa threshold_pa radiation_w_m2 escalation_per_year"
        fields += " scenario"
        note = "Escalation is how often a blast or fire may break it; what follows is not counted."
        note *= "escalation_per_year" in rows
        yield page.table("equipment", rows, fields.split(), "Equipment", note, **_LOADS)


def _buildings(page: Page, rows: DataFrame) -> Iterator[Block]:
    field, loaded = ranked_buildings(page.findings)
    if loaded is not None and len(loaded) > 1:
        by = "risk indoors, against the criterion" if field == "risk_per_year" else "overpressure"
        yield page.bars(f"The most exposed buildings, by {by}.", ranks.buildings, len(loaded))
    fields = "label occupants overpressure_pa reflected_pa impulse_pa_s"
    note = f"Pressures are those {page.case}. "
    if "meets_criterion" in rows:
        verdict = rows["meets_criterion"].map({True: "meets", False: "FAILS"})
        rows = rows.assign(criterion=verdict.where(rows["occupied"], "unoccupied"))
        fields += " design_load_pa risk_per_year criterion"
        design = page.risk(page.findings.study.settings.risk.design_frequency)
        note += f"The design load is the side-on overpressure reached {design}. "
        note += "Meeting the risk criterion is only one part of a building's verdict."
    else:
        fields += " duration_s damage scenario"
        note += "Damage is that to an ordinary building."
    title = "Buildings, the most exposed first"
    yield page.table("buildings", rows, fields.split(), title, note, failing(rows), **_LOADS)
    if "extrapolated" in rows and (count := int(rows["extrapolated"].eq(True).sum())):
        yield Text(
            f"The load on {counted(count, 'building')} lies beyond the published curves.", True
        )


def simulation(page: Page) -> Iterator[Block]:
    if "simulated_ratio" not in page.findings.rasters:
        return
    caption = (
        "Simulated overpressure over the curve's. Reflection raises it; shelter lowers it, and so "
        "does a coarse grid, whose own effect the tables show as the open ground."
    )
    yield page.plan(caption, "simulated_ratio")
    titles: Any = {
        "overpressure_pa": "Simulated",
        "open_ground_pa": "Simulated on open ground",
        "curve_overpressure_pa": "Curve",
        "reflected_pa": "Simulated, reflected",
        "curve_reflected_pa": "Curve, reflected",
    }
    for name in ("buildings", "points"):
        if (layer := page.get(name, "simulated_ratio")) is not None:
            fields = ["label", *titles, "simulated_ratio"]
            yield page.table(name, worst_first(layer), fields, **titles)


def sources(page: Page) -> Iterator[Block]:
    if page.get("sources") is not None:
        # A patch of a detonation is sized by its pressure, and its mass is not fuel that is there.
        sized = page.strongest["basis"].str.contains(describe(Basis.OVER_FOOTPRINT), regex=False)
        strongest = page.strongest.assign(mass_kg=page.strongest["mass_kg"].mask(sized))
        fields = ["scenario", "regions", "mass_kg", "energy_j", "strength", "mach", "tnt_kg"]
        title = "Each scenario's farthest-reaching source"
        yield from _by_model(page, "sources", strongest, [*fields, "reach_m"], title)
    yield from _governing_parts(page)
    if (groups := page.get("groups", "regions")) is None:
        return
    yield Text(
        "Regions burn as one source when the gap between them is under the critical gap. A "
        "cloud that fills only some of a group's regions gives a smaller source."
    )
    if groups["regions"].nunique() > 1 or page.get("links") is not None:
        yield page.plan("The groups, coloured by their peak when fully filled.", "groups", 3.6)
    fields = ["id", "regions", *["fuel"] * (groups["fuel"].nunique() > 1), "volume_m3", "energy_j"]
    yield from _by_model(page, "groups", strongest_first(groups), fields, "Groups, fully filled")
    if (links := page.get("links", "joined")) is not None:
        rows = links.sort_values(["joined", "gap_m"], ascending=[False, True])
        rows["extra_gap_m"] = rows["extra_gap_m"].where(rows["joined"])
        fields = ["region_a", "region_b", "model", "fuel", "gap_m", "limit_m", "joined"]
        note = "The extra gap is how much more would part the two."
        yield page.table("links", rows, [*fields, "extra_gap_m"], "Why regions grouped", note)


def _governing_parts(page: Page) -> Iterator[Block]:
    buildings = page.get("buildings", "part")
    if buildings is None or page.simulated or not (buildings["overpressure_pa"] > 0).any():
        return
    rows = buildings[buildings["overpressure_pa"] > 0].sort_values(
        ["occupied", "overpressure_pa"], ascending=False
    )
    rows = rows.assign(
        regions=rows["regions"].str.replace("+", " + ", regex=False).replace("", "(in the open)"),
        part=rows["part"].replace("", "the whole"),
    )
    bursts = rows["model"] == "burst" if "model" in rows else []
    rows.loc[bursts, ["regions", "part"]] = "(a vessel bursts)", ""
    note = (
        "A part of a group may explode alone. It governs where it is nearer or stronger than the "
        "group as a whole, and its id is in the layer source_parts."
    )
    fields = ["label", "overpressure_pa", "scenario", "source", "part", "regions", "distance_m"]
    yield page.table("buildings", rows, fields, "What governs each building", note, most=10)


def _by_model(
    page: Page, name: str, rows: DataFrame, fields: list[str], title: str
) -> Iterator[Block]:
    """A table for each model. Each basis is long and oft repeated, so it goes in a footnote."""
    regions = rows["regions"].str.replace("+", " + ", regex=False).replace("", "(unconfined)")
    models = with_true_peaks(rows.assign(regions=regions)).groupby("model", sort=False)
    most = MOST_ROWS if len(models) == 1 else MOST_ROWS // 2
    for model, own in models:
        letters = dict(zip(own["basis"].head(most).unique(), ascii_lowercase, strict=False))
        note = " ".join(f"({letter}) {words}." for words, letter in letters.items())
        shown = [*fields, "curve_peak_pa", *["capped"] * bool(own["capped"].any()), "basis"]
        heading = title + f": {model_title(model)}" * (len(models) > 1)
        own = own.assign(basis=own["basis"].map(letters))
        yield page.table(
            name, own, shown, heading, note, most=most, curve_peak_pa="Peak", mach="Mach"
        )


def transects(page: Page) -> Iterator[Block]:
    if (layer := page.get("transects", "overpressure_pa")) is None:
        return
    more = f" The first {curves.MOST_LINES} lines; the rest are in results.gpkg."
    more *= layer["id"].nunique() > curves.MOST_LINES
    for field, words in (("overpressure_pa", "Side-on overpressure"), ("risk_per_year", "Risk")):
        if field in layer and (layer[field] > 0).any():
            yield page.plot(f"{words} along each line.{more}", curves.transects, field, height=2.3)
