"""The layer ``sources``: each explosion, and how it was derived."""

from dataclasses import dataclass

import numpy as np
import shapely
from geopandas import GeoDataFrame

from geovce.arrays import Array, Table, offsets, run_argmax, run_starts
from geovce.blast.model import Curves
from geovce.blast.tnt import tnt_mass
from geovce.effects.worst_case import WorstCase
from geovce.errors import Notes
from geovce.events.table import Branch
from geovce.events.tree import EventTree
from geovce.findings.geoframes import frame, stacked, weather_columns, words
from geovce.risk.assessment import Risk
from geovce.risk.place_results import PlaceResults
from geovce.site import Site
from geovce.sources.basis import Basis, describe, has
from geovce.sources.layout import CONGESTION
from geovce.sources.table import Sources
from geovce.spill import batches, let_go

MOST_SOURCES = 200_000
IN_THE_OPEN = Basis.UNCONFINED | Basis.WHOLE_CLOUD | Basis.OVER_FOOTPRINT | Basis.JET
LEVEL_NAMES = {"multi-energy": "strength", "bst": "mach"}


@dataclass(frozen=True, eq=False)
class Listed:
    """The sources of one model that the layer lists."""

    rows: Array
    governs: Array
    """For each of them, whether it or a part of it is the strongest somewhere."""


def region_names(site: Site, sources: Sources, keys: Array) -> Array:
    return words(keys, lambda key: "+".join(site.layout.ids[list(sources.region_sets[key])]))


def _whole_numbers(sources: Sources, rows: Array) -> Array:
    numbers = np.full(len(rows), -1, dtype=sources.whole_number.dtype)
    numbers[rows >= 0] = sources.whole_number[rows[rows >= 0]]
    return numbers


def source_ids(tree: EventTree, model: str, rows: Array) -> Array:
    """Names that run through all the models' whole sources; a part's whole; empty for -1."""
    counts = [len(own) - own.part.sum() for own in tree.sources.values()]
    first = offsets(counts)[list(tree.sources).index(model)]
    numbers = _whole_numbers(tree.sources[model], rows).tolist()
    return np.array([f"S{first + k + 1}" if k >= 0 else "" for k in numbers], dtype=object)


def part_ids(tree: EventTree, model: str, rows: Array) -> Array:
    """Such as S3.2 for the second part of S3; empty for what is no part."""
    sources = tree.sources[model]
    number = _whole_numbers(sources, rows)
    within = np.where(rows >= 0, rows - np.searchsorted(sources.whole_number, number), 0)
    named = zip(source_ids(tree, model, rows), within.tolist(), strict=True)
    return np.array([f"{whole}.{k}" if k else "" for whole, k in named], dtype=object)


def curve_peaks(model: str, sources: Sources, curves: Curves) -> Array:
    """The highest overpressure that each source's wave has. A correlation's may be far higher.

    A TNT curve has none that means anything for a cloud, so that at the cloud's edge stands.
    """
    return sources.peak if model == "tnt" else curves.overpressure(sources.level, 0.0)


def highest_peak(tree: EventTree) -> float:
    each = (
        curve_peaks(model, own.take(batch), tree.waves[model].curves)
        for model, own in tree.sources.items()
        for batch in batches(len(own))
    )
    return float(max(peaks.max(initial=0.0) for peaks in each))


def list_sources(
    tree: EventTree, worst: WorstCase, results: dict[str, PlaceResults], notes: Notes
) -> dict[str, Listed]:
    """All of each model's sources or, where they are too many, those that matter most.

    Those of a direct ignition repeat a smaller or younger cloud, and are listed if they govern.
    """
    listed, most = {}, MOST_SOURCES // len(tree.sources)
    for model, sources in tree.sources.items():
        governs, whole = np.zeros(len(sources), dtype=bool), ~sources.part
        rows = np.concatenate(
            [worst.governing[model], *(r.governing(model) for r in results.values())]
        )
        governs[rows] = governs[
            np.searchsorted(sources.whole_number, sources.whole_number[rows])
        ] = True
        # A source that only stands in for another branch of its release is listed if it governs.
        wanted = governs | (tree.events.branch == Branch.DELAYED)[sources.cloud]
        let_go()
        wholes = np.count_nonzero(wanted & whole)
        if wholes > most:
            wanted = governs.copy()
            wanted[_largest(tree, model, most)] = True
            notes.warn(
                f"The sources layer lists {np.count_nonzero(wanted & whole):,} of the {wholes:,} "
                f"{model} sources: those that govern somewhere, and the largest for each scenario "
                "and region. All count in the results."
            )
        elif np.count_nonzero(wanted) > most:
            wanted &= governs | whole
        listed[model] = Listed(np.flatnonzero(wanted), governs[wanted])
    return listed


def _largest(tree: EventTree, model: str, most: int) -> Array:
    sources = tree.sources[model]

    def among(rows: Array) -> Array:
        scenario = tree.events.scenario[sources.cloud[rows]].astype(np.int64)
        order = np.argsort(kind := (scenario << 32) + sources.region[rows], kind="stable")
        return rows[order][run_argmax(sources.energy[rows][order], run_starts(kind[order]))]

    each = [among(own.start + np.flatnonzero(~sources.part[own])) for own in batches(len(sources))]
    largest = among(np.concatenate(each))
    return largest[np.argsort(-sources.energy[largest], kind="stable")[:most]]


def source_layers(
    site: Site, tree: EventTree, listed: dict[str, Listed], risks: dict[str, Risk]
) -> dict[str, GeoDataFrame]:
    """``sources``, and ``source_parts`` unless parts are turned off."""
    every = stacked([_frame(site, tree, m, own, risks.get(m)) for m, own in listed.items()])
    is_part = every["part"] != ""
    layers = {"sources": every[~is_part].drop(columns="part").reset_index(drop=True)}
    if site.settings.explosion.parts:
        parts = every[is_part].rename(columns={"id": "source", "part": "id"})
        layers["source_parts"] = parts[["id", *parts.columns.drop("id")]].reset_index(drop=True)
    return layers


def wave_columns(site: Site, model: str, sources: Sources) -> Table:
    """What each source's wave does, by which sources are ranked."""
    curves, lowest = site.rules[model].curves, site.settings.contours.overpressure[0]
    return {
        "curve_peak_pa": curve_peaks(model, sources, curves),
        "reach_m": np.nan_to_num(sources.scale * curves.reach(sources.level, lowest)),
    }


def size_columns(model: str, sources: Sources) -> Table:
    """How large and how strong each source is."""
    columns = {
        "volume_m3": sources.volume,
        "mass_kg": sources.mass,
        "energy_j": sources.energy,
        "efficiency": sources.efficiency,
        "peak_pa": sources.peak,
    }
    if model in LEVEL_NAMES:
        columns[LEVEL_NAMES[model]] = sources.level
    elif model == "tnt":
        columns["tnt_kg"] = tnt_mass(sources.energy)
    return columns


def _frame(
    site: Site, tree: EventTree, model: str, listed: Listed, risk: Risk | None
) -> GeoDataFrame:
    sources = tree.sources[model].take(listed.rows)
    events = tree.events.take(sources.cloud)
    fuel = np.array([scenario.fuel for scenario in tree.scenarios], dtype=object)[events.scenario]
    columns = {
        "id": source_ids(tree, model, listed.rows),
        "part": part_ids(tree, model, listed.rows),
        "model": model,
        "scenario": tree.names[events.scenario],
        "fuel": fuel,
        "regions": region_names(site, sources, sources.members),
        "confined": ~has(sources.basis, IN_THE_OPEN),
        "detonation": sources.detonation,
        "centre_height_m": sources.z,
        **size_columns(model, sources),
        **wave_columns(site, model, sources),
        "capped": has(sources.basis, Basis.CAPPED),
        **_averages(site, sources, fuel),
        "basis": words(sources.basis, describe),
        "governs": listed.governs,
    }
    if site.has("releases") or not np.isnan(events.direction).all():
        columns |= weather_columns(events)
    if risk is not None:
        shown = np.zeros(len(tree.sources[model]), dtype=bool)
        shown[listed.rows] = True
        waves = np.flatnonzero(shown[risk.blasts.source])
        each = risk.blasts.outcomes.frequency[risk.blasts.outcome[waves]]
        row = np.searchsorted(listed.rows, risk.blasts.source[waves])
        often = np.bincount(row, each, len(listed.rows))
        known = ~np.isnan(events.frequency)
        columns["frequency_per_year"] = np.where(known, often, np.nan)
    return frame(site, columns, shapely.points(sources.x, sources.y))


def _averages(site: Site, sources: Sources, fuel: Array) -> Table:
    """Those that decided some of these sources."""
    every = {
        "vbr": sources.vbr,
        "diameter_m": sources.diameter,
        "flame_path_m": sources.flame_path,
        "expansion": sources.expansion,
        "confinement": sources.confinement,
        "ground_factor": sources.ground_factor,
        "source_volume_m3": sources.source_volume,
        "congestion": sources.congestion,
    }
    used = {name: v for name, v in every.items() if v is not None and not np.isnan(v).all()}
    if "congestion" in used:
        classes = {int(number): word for word, number in CONGESTION.items()} | {0: ""}
        used["congestion"] = words(np.rint(np.nan_to_num(used["congestion"])), classes.get)
        used["reactivity"] = words(fuel, lambda name: site.study.fuels[name].reactivity)
    return used
