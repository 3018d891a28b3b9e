"""Warnings about what the clouds did and did not do, and about what a risk sum leaves out."""

from collections.abc import Callable, Iterator

import numpy as np

from geovce.analysis.free_jets import warn_of_free_jets
from geovce.arrays import Array
from geovce.blast.bst import DETONATION_MACH
from geovce.blast.hydrogen_jet import TESTED_MASS
from geovce.errors import Notes, some
from geovce.events.table import Branch
from geovce.events.tree import EventTree
from geovce.events.winds import day_share_of
from geovce.site import Site
from geovce.sources.basis import Basis, has
from geovce.sources.table import Sources
from geovce.spill import batches

USUAL_DAY_SHARE = (0.25, 0.75)
LARGE_AREA, LOW_DEPTH = 2e4, 10.0  # m2, and m of mean depth
ABOVE_CHART = {
    "multi-energy": (
        "GAME gives a peak above curve 10, far outside the tests behind it. Curve 10 is used.",
        "Check the regions' vbr and diameter, or set explosion.cap.",
    ),
    "bst": (
        "GAME gives a peak above Mach 5.2, far outside the tests behind it. Mach 5.2 is used.",
        "Check the regions' vbr and diameter, or set explosion.cap.",
    ),
    "cam": (
        "CAM gives a source pressure above 8 bar, where its curves end. That of 8 bar is used.",
        "So reactive a fuel may detonate: take specialist advice, or try another model.",
    ),
}
Marked = Iterator[tuple[Array, str, str]]
"""The scenarios that something is true of, what that is, and the mend."""


def review(site: Site, tree: EventTree, notes: Notes) -> None:
    notes.warnings += tree.warnings
    layers = np.array([scenario.layer for scenario in tree.scenarios])
    marks = [mark for model in tree.sources for mark in _of_sources(site, tree, model)]
    left_out = [*_large_and_low(site, tree), *_of_scenarios(site, tree)]
    for say, said in ((notes.warn, marks), (notes.alert, left_out)):
        for marked, text, mend in said:
            for layer in dict.fromkeys(layers[marked].tolist()):
                say(text, mend, layer=layer, feature=some(tree.names[marked & (layers == layer)]))
    warn_of_free_jets(site, tree, notes)
    if "explosion" in site.left_out:
        text = "Explosions are left out of the risk, the design loads and the zones."
        notes.alert(text, "Only the overpressure results hold them.", field="risk.hazards")
    if site.has_frequencies:
        _of_people_and_weather(site, tree, notes)
    else:
        for layer in filter(site.has, ("ignition", "population")):
            text = "Nothing has a frequency, so there is no risk and this layer is not used."
            notes.warn(text, layer=layer)


def _of_sources(site: Site, tree: EventTree, model: str) -> Marked:
    def in_batches() -> Iterator[tuple[Sources, Array]]:
        for batch in batches(len(tree.sources[model])):
            sources = tree.sources[model].take(batch)
            yield sources, tree.events.scenario[sources.cloud]

    def having(test: Callable[[Sources, Array], Array]) -> Array:
        marked = np.zeros(len(tree.scenarios), dtype=bool)
        for sources, scenario in in_batches():
            marked[scenario[test(sources, scenario)]] = True
        return marked

    in_the_open = site.rules[model].unconfined_strength if model == "multi-energy" else 0
    if not site.filled and model != "tnt":
        result = "only an unconfined explosion" if in_the_open else "no explosion"
        text = f"The cloud reaches no obstructed region, so {model} gives it {result}."
        yield (
            ~having(lambda own, _: (own.region >= 0) | has(own.basis, Basis.JET)),
            text,
            "Check its place, base and top.",
        )
    if model == "multi-energy":
        largest = np.zeros(len(tree.scenarios))
        for sources, scenario in in_batches():
            np.maximum.at(largest, scenario, sources.mass)

        def weak(own: Sources, scenario: Array) -> Array:
            by_game = has(own.basis, Basis.GAME) & ~own.part
            return by_game & (own.level < max(in_the_open, 1)) & (own.mass == largest[scenario])

        text = "GAME gives its largest source a lower strength than it would have in the open."
        yield having(weak), text, "Check the regions' vbr and diameter, or give a strength."
    if model in ABOVE_CHART:

        def above(own: Sources, _: Array) -> Array:
            if model == "bst":
                return has(own.basis, Basis.GAME) & (own.level >= DETONATION_MACH)
            return has(own.basis, Basis.ABOVE_CHART)

        yield having(above), *ABOVE_CHART[model]
    faster = having(lambda own, _: has(own.basis, Basis.JET) & (own.mass > TESTED_MASS))
    if faster.any():
        text = "This hydrogen jet is larger than any in the trials to which its blast was fitted."
        yield faster, text, "It may detonate: take specialist advice."


def _large_and_low(site: Site, tree: EventTree) -> Marked:
    """Those that do not detonate, unless the study has ruled detonation out."""
    explosion = site.settings.explosion
    has_rule = explosion.detonation != "none"
    if site.filled or ("detonation" in explosion.model_fields_set and not has_rule):
        return
    marked, starts = np.zeros(len(tree.scenarios), dtype=bool), tree.chunk_starts
    for cloud in tree.shown:
        scenario = tree.events.scenario[cloud.event]
        if cloud.volume < LARGE_AREA / 2 or marked[scenario]:
            continue
        chunk = np.searchsorted(starts, cloud.event, "right") - 1
        area = tree.clouds[chunk].area(cloud.event - starts[chunk])
        slow = site.study.fuels[tree.scenarios[scenario].fuel].reactivity == "low"
        marked[scenario] = area >= LARGE_AREA and cloud.volume <= LOW_DEPTH * area and not slow
    text = (
        f"Its cloud is low and covers over {LARGE_AREA / 1e4:g} hectares. Such clouds exploded "
        "severely all over, open ground included, at Buncefield and Port Hudson. These results "
        "leave that out."
    )
    mend = 'To count it, set explosion.detonation to "flame-speed" or "vbr"; else set it to "none".'
    if has_rule:
        for model, sources in tree.sources.items():
            marked[tree.scenario_of(model)[sources.detonation]] = False
        threshold = "detonation_vbr" if explosion.detonation == "vbr" else "detonation_mach"
        text += " It reaches no region that meets the rule for detonating."
        mend = (
            f"To count it, draw any hedges and trees as regions, or lower explosion.{threshold}; "
            'else set explosion.detonation to "none".'
        )
    yield marked, text, mend


def _of_scenarios(site: Site, tree: EventTree) -> Marked:
    _, alike, counts = np.unique(
        [name.casefold() for name in tree.names], return_inverse=True, return_counts=True
    )
    text = "These scenarios differ only in letter case, and count as separate clouds."
    yield (counts[alike] > 1) & (not site.filled), text, "Spell them alike if they are one."
    if not site.has_frequencies:
        return
    leaks = tree.scenario_frequency
    text = "It has no frequency, so it is in the overpressure results but in no risk."
    yield np.isnan(leaks), text, "Give its frequency."
    if site.ignition == "sources":
        late = tree.events.frequency * (tree.events.branch == Branch.DELAYED)
        ignited = np.bincount(tree.events.scenario, late, len(leaks))
        mend = 'Check the ignition layer, or set risk.ignition = "largest".'
        text = "The cloud reaches no ignition source, so it adds no risk of a delayed ignition."
        yield (leaks > 0) & (ignited == 0), text, mend


def _of_people_and_weather(site: Site, tree: EventTree, notes: Notes) -> None:
    buildings, weather = site.table("buildings"), site.table("weather")
    blank = np.isnan(buildings["occupants"]) & np.isnan(buildings["occupants_night"])
    if (unknown := blank & (buildings["occupied"] != 0)).any() and not blank.all():
        place = {
            "layer": "buildings",
            "feature": some(buildings["id"][unknown]),
            "field": "occupants",
        }
        notes.alert("It is blank, so no deaths are counted there.", "Give it, or 0.", **place)
    day = day_share_of(site)
    if (weather["period"] != "").any() and not USUAL_DAY_SHARE[0] <= day <= USUAL_DAY_SHARE[1]:
        text = f"By this table it is day {day:.0%} of the time, and people are counted so."
        mend = "Make the probabilities sum to 1 over day and night together."
        notes.warn(text, mend, layer="weather", field="period")
    drifts = (
        site.table("clouds")["turn"].any()
        or not np.isnan(tree.events.speed[tree.events.clouded]).all()
    )
    if drifts and (weather["sector"] == 0).any():
        text = "The wind blows only from these exact directions, so there is no risk between them."
        notes.alert(text, "Give each row's sector.", layer="weather", field="sector")
