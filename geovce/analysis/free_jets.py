"""Warnings where a leak among obstacles is taken to leave them, and would be far worse if held."""

import numpy as np

from geovce.arrays import Array
from geovce.errors import Notes, some
from geovce.events.table import Branch
from geovce.events.tree import EventTree
from geovce.site import Site
from geovce.sources.enclosures import enclosing_regions
from geovce.sources.inside import home_region

LEAST_FILL = 0.05  # of the region; a cloud that could fill less hardly explodes either way
MORE_FUEL = 2.0
ROOFED = 2.0  # the expansion of a region between two decks, or under a roof


def warn_of_free_jets(site: Site, tree: EventTree, notes: Notes) -> None:
    """And of the other releases that start in a region, to which DNV 7.1 applies as well."""
    if site.ignition == "distance" or not (models := set(tree.sources) - {"tnt"}):
        return
    flammable, heaviest = np.zeros(len(tree.scenarios)), np.zeros(len(tree.scenarios), dtype=int)
    for cloud in tree.shown:
        if cloud.mass > flammable[number := tree.events.scenario[cloud.event]]:
            flammable[number], heaviest[number] = cloud.mass, cloud.event
    homes = np.array([_home(site, tree, k) if mass else -1 for k, mass in enumerate(flammable)])
    if not len(inside := np.flatnonzero(homes >= 0)):
        return
    fuels = (site.study.fuels[tree.scenarios[k].fuel] for k in inside)
    densities = [fuel.stoichiometric_density(site.study.ambient) for fuel in fuels]
    full = site.layout.prisms.volume[homes[inside]] * densities
    rows = [tree.scenarios[k].rows[0] for k in inside]
    kind, own_way = (site.table("releases")[field][rows] for field in ("kind", "in_region"))

    def alert(marked: Array, text: str, mend: str) -> None:
        if marked.any():
            notes.alert(text, mend, layer="releases", feature=some(tree.names[inside[marked]]))

    released = {flow.scenario: flow.mass for flow in tree.fires.outflows}
    could_fill = np.minimum([released.get(k, np.nan) for k in inside.tolist()], full)
    alert(
        (site.layout.expansion[homes[inside]] <= ROOFED)
        & (could_fill > np.maximum(LEAST_FILL * full, MORE_FUEL * flammable[inside])),
        "It leaks under a roof or a deck, but no more gas is counted there than its cloud holds in "
        "the open. It releases enough for over twice that to build up.",
        "If walls or louvres hold gas in, give the region's air_changes.",
    )
    dispersion = site.settings.dispersion
    if "in_region" in dispersion.model_fields_set or dispersion.in_region_shares:
        return
    exploding = _usual_at_home(site, tree, min(models), homes, heaviest)[inside]
    worse = np.minimum(flammable[inside], full) > np.maximum(
        LEAST_FILL * full, MORE_FUEL * exploding
    )
    for of_kind, how in ((kind == "jet", "as a free jet"), (kind != "jet", "as in the open")):
        alert(
            worse & of_kind & (own_way == ""),
            f"It leaks among obstacles, but is taken to leave them {how}. If they held its "
            "gas, over twice as much would explode there.",
            'To count that, set dispersion.in_region to "fill"; else set it to "free".',
        )


def _home(site: Site, tree: EventTree, number: int) -> int:
    """The open region in which a release starts, or -1."""
    scenario, table = tree.scenarios[number], site.table("releases")
    if scenario.layer != "releases":
        return -1
    row = scenario.rows[0]
    place = table["geometry"][row].x, table["geometry"][row].y, table["height"][row]
    home = home_region(site.layout, *place)
    return -1 if home is None or len(enclosing_regions(site.layout, *place)) else home


def _usual_at_home(site: Site, tree: EventTree, model: str, homes: Array, heaviest: Array) -> Array:
    """For each scenario, the kg that explode where it leaks, in the weather of an event.

    It is the median of the directions, since a design load need not come from the worst of them.
    """
    events, sources = tree.events, tree.sources[model]
    usual = np.zeros(len(homes))
    starts = np.searchsorted(events.scenario, np.arange(len(homes) + 1))
    firsts = np.searchsorted(sources.cloud, starts.astype(sources.cloud.dtype))
    for k in np.flatnonzero(homes >= 0):
        own, rows = slice(*starts[k : k + 2]), slice(*firsts[k : k + 2])
        group = np.append(site.plant(model, tree.scenarios[k].fuel).groups.label, -1)
        at_home = group[sources.region[rows]] == group[homes[k]]
        mass = np.zeros(own.stop - own.start)
        np.maximum.at(mass, sources.cloud[rows] - own.start, sources.mass[rows] * at_home)
        alike = events.branch[own] == Branch.DELAYED
        alike &= events.stability[own] == events.stability[heaviest[k]]
        alike &= np.isclose(events.speed[own], events.speed[heaviest[k]], equal_nan=True)
        directions, direction = np.unique(events.direction[own][alike], return_inverse=True)
        most = np.zeros(len(directions))
        np.maximum.at(most, direction, mass[alike])
        usual[k] = np.median(most)
    return usual
