"""Loads and risk at the reporting places, under each blast model and over them all."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from geovce.arrays import Array
from geovce.effects.blast_loads import BlastLoads, blast_loads
from geovce.effects.explosion import chance_of_harm
from geovce.effects.heat_loads import HeatLoads, heat_loads
from geovce.effects.places import Places
from geovce.effects.receptors import Pairs
from geovce.effects.sweeps import each_swept
from geovce.events.tree import EventTree
from geovce.lazy import lazy
from geovce.risk.assessment import LayerRisk, PlaceRisk, Risk
from geovce.risk.building_types import classes_of_buildings
from geovce.site import Site
from geovce.sources.waves import Waves
from geovce.tasks import Mapper, in_turn


@dataclass(frozen=True, eq=False)
class PlaceResults:
    """One layer's results."""

    loads_by_model: dict[str, BlastLoads]
    risk_by_model: dict[str, LayerRisk]
    """Empty if nothing has a frequency."""
    heat: HeatLoads | None = None
    """None if the study has no fires."""

    @lazy
    def model(self) -> Array:
        """For each feature, the model of highest overpressure."""
        return np.array(list(self.loads_by_model), dtype=object)[self._governing]

    @lazy
    def loads(self) -> BlastLoads:
        """That model's wave, with the greatest wall loads and lethality of any model."""
        return _worst_of(list(self.loads_by_model.values()))

    @lazy
    def risk(self) -> PlaceRisk:
        """The highest of the models, field by field."""
        each = [own.fields.columns() for own in self.risk_by_model.values()]
        highest: dict[str, Any] = {
            name: np.max([own[name] for own in each], axis=0) for name in next(iter(each), {})
        }
        return PlaceRisk(**highest)

    @lazy
    def by_hazard(self) -> dict[str, Array]:
        """Each hazard's part of the risk or escalation, under the model that gives the most."""
        each = [own.by_hazard for own in self.risk_by_model.values()]
        if not each:
            return {}
        highest = np.argmax([np.sum([*own.values()], axis=0) for own in each], axis=0)
        return {name: np.choose(highest, [own[name] for own in each]) for name in each[0]}

    def governing(self, model: str) -> Array:
        """The rows of a model's sources that give some feature its overpressure."""
        return self.loads.source[(self.model == model) & (self.loads.source >= 0)]

    @property
    def _governing(self) -> Array:
        return np.argmax([own.overpressure_pa for own in self.loads_by_model.values()], axis=0)


def _worst_of(each: list[BlastLoads]) -> BlastLoads:
    """The wave of highest overpressure, with the greatest wall loads and lethality of any."""
    whole, features = BlastLoads.join(each), np.arange(len(each[0]))

    def highest_by(column: Array) -> BlastLoads:
        return whole.take(column.reshape(len(each), -1).argmax(axis=0) * len(features) + features)

    loads = highest_by(whole.overpressure_pa)
    loads = replace(loads, reflected_pa=highest_by(whole.reflected_pa).reflected_pa)
    if whole.load_pa is None or whole.lethality is None:
        return loads
    walls, lethality = highest_by(whole.load_pa), highest_by(whole.lethality).lethality
    return replace(
        loads,
        load_pa=walls.load_pa,
        load_impulse_pa_s=walls.load_impulse_pa_s,
        lethality=lethality,
    )


def results_at_places(
    site: Site,
    tree: EventTree,
    places: Places,
    risks: dict[str, Risk],
    mapper: Mapper,
    apart: Mapper = in_turn,
) -> dict[str, PlaceResults]:
    """By layer. ``apart`` takes the work that holds Python's lock."""
    loads = {
        model: loads_under(site, tree.waves[model], rows, places, mapper, model in tree.sifted)
        for model, rows in tree.contenders.items()
    }
    if len(tree.bursts):
        loads = _with_bursts(site, tree, places, loads, mapper)
    fires = list(each_swept(tree.fires))
    return {
        layer: PlaceResults(
            {model: own[layer] for model, own in loads.items()},
            {model: risk.layers[layer] for model, risk in risks.items()},
            heat_loads(fires, places.receptors(layer), apart) if fires else None,
        )
        for layer in places.shapes
    }


def _with_bursts(
    site: Site,
    tree: EventTree,
    places: Places,
    loads: dict[str, dict[str, BlastLoads]],
    mapper: Mapper,
) -> dict[str, dict[str, BlastLoads]]:
    """Each model's loads by layer, or those of a burst where they are the greater."""
    bursts = loads_under(site, tree.bursts, np.arange(len(tree.bursts)), places, mapper)

    def worse(own: BlastLoads, burst: BlastLoads) -> BlastLoads:
        none, scenario = np.full(len(own), -1), tree.burst_scenario[burst.source]
        return _worst_of([replace(own, burst=none), replace(burst, burst=scenario, source=none)])

    return {
        model: {layer: worse(own, bursts[layer]) for layer, own in layers.items()}
        for model, layers in loads.items()
    }


def loads_under(
    site: Site, waves: Waves, rows: Array, places: Places, mapper: Mapper, sifted: bool = False
) -> dict[str, BlastLoads]:
    """Each layer's loads from these rows of one model's waves, with the buildings' lethality."""
    layers = blast_loads(site, waves, rows, places, mapper, sifted)
    if (loads := layers.get("buildings")) is not None:
        layers["buildings"] = replace(loads, lethality=_lethality(site, waves, places, loads))
    return layers


def _lethality(site: Site, waves: Waves, places: Places, loads: BlastLoads) -> Array:
    """The chance that an occupant dies in the governing explosion; NaN for an unknown type."""
    chance = np.full(len(loads), np.nan)
    receptors, method = places.receptors("buildings"), site.settings.buildings.method
    for kind, own in classes_of_buildings(site):
        chance[own] = 0.0
        rows = own[loads.source[own] >= 0]
        pairs = Pairs(rows, loads.source[rows], loads.distance_m[rows])
        chance[rows] = chance_of_harm(waves, receptors, pairs, kind.harm, method)
    return chance
