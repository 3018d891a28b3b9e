"""The blast at the reporting places."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array
from geovce.blast.loads import dynamic_pressure, stagnation_pressure
from geovce.blast.tnt import Tnt
from geovce.columns import Columns
from geovce.effects.peaks import REFLECTED, strongest_waves
from geovce.effects.places import Places
from geovce.effects.receptors import Load
from geovce.effects.rivals import with_rivals
from geovce.site import Site
from geovce.sources.waves import Waves
from geovce.tasks import Mapper


@dataclass(frozen=True, eq=False)
class BlastLoads(Columns):
    """A row for each feature of a layer. These are result fields, which the glossary describes."""

    overpressure_pa: Array
    reflected_pa: Array
    dynamic_pa: Array
    stagnation_pa: Array
    impulse_pa_s: Array
    duration_s: Array
    rise_time_s: Array
    distance_m: Array
    extrapolated: Array
    source: Array
    """The governing row of the model's sources, or -1."""
    arrival_time_s: Array | None = None
    """None for a model that gives none."""
    load_pa: Array | None = None
    load_impulse_pa_s: Array | None = None
    lethality: Array | None = None
    """These three are for buildings."""
    burst: Array | None = None
    """The scenario whose burst governs in place of a source, or -1; None if nothing bursts."""


def _arrival_time(waves: Waves, source: Array, distance: Array) -> Array | None:
    """In s; NaN where the source is -1."""
    if not isinstance(waves.curves, Tnt):
        return None
    scale = np.append(waves.scale, np.nan)[source]
    return scale * waves.curves.arrival_time(0.0, distance / scale)


def blast_loads(
    site: Site, waves: Waves, rows: Array, places: Places, mapper: Mapper, sifted: bool = False
) -> dict[str, BlastLoads]:
    """Each layer's loads from these rows of one model's waves, which may have been ``sifted``."""
    ambient, chosen = site.study.ambient, site.settings.buildings
    layers = {}
    for layer in places.shapes:
        walled = layer == "buildings"
        load = Load(chosen.pressure, chosen.method) if walled else REFLECTED
        receptors = places.receptors(layer)
        tried = with_rivals(waves, rows, receptors, load, mapper) if sifted else rows
        own = waves.take(tried)
        peak = strongest_waves(own, receptors, load, mapper)
        layers[layer] = BlastLoads(
            overpressure_pa=peak.overpressure,
            reflected_pa=peak.reflected,
            dynamic_pa=dynamic_pressure(peak.overpressure, ambient),
            stagnation_pa=stagnation_pressure(peak.overpressure, ambient),
            impulse_pa_s=peak.impulse,
            duration_s=peak.duration,
            rise_time_s=peak.rise_time,
            distance_m=peak.distance,
            extrapolated=peak.extrapolated,
            source=np.append(tried, -1)[peak.source],
            arrival_time_s=_arrival_time(own, peak.source, peak.distance),
            load_pa=peak.load if walled else None,
            load_impulse_pa_s=peak.load_impulse if walled else None,
        )
    return layers
