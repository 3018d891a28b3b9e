"""Every event of a study and its explosion sources, worked out a chunk at a time."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from geovce.arrays import Array, offsets, rows_between
from geovce.blast.burst import BurstCurves
from geovce.columns import Growing
from geovce.errors import Notes, Problem
from geovce.events.fire_table import Fires
from geovce.events.footprints import add_footprint
from geovce.events.ignition import IgnitionSources
from geovce.events.moments import with_ignition_times
from geovce.events.scenarios import Scenario, list_scenarios, plan_chunks
from geovce.events.settling import settle
from geovce.events.table import EventList, Events, Initiation, ShownCloud, check_count
from geovce.lazy import lazy
from geovce.site import Site
from geovce.sources.clouds import Clouds, Placements
from geovce.sources.jet_blast import JetBlasts
from geovce.sources.plant import waves_of
from geovce.sources.table import Sources
from geovce.sources.waves import Waves
from geovce.tasks import Mapper, in_turn

EVENTS_PER_CHUNK = 20_000
MANY_WAVES = 150_000


@dataclass(frozen=True, eq=False)
class EventTree:
    """All that can happen on a site."""

    scenarios: list[Scenario]
    events: Events
    sources: dict[str, Sources]
    """By blast model. A source's ``cloud`` is a row of ``events``."""
    waves: dict[str, Waves]
    """The same sources, as waves."""
    clouds: list[Clouds] = field(default_factory=list)
    """The events' clouds, chunk by chunk; none in a siting screen."""
    shown: list[ShownCloud] = field(default_factory=list)
    initiations: dict[int, Initiation] = field(default_factory=dict)
    """By the number of the scenario."""
    warnings: list[Problem] = field(default_factory=list)
    fires: Fires = field(default_factory=Fires)
    sifted: dict[str, Array] = field(default_factory=dict)
    """For a model with very many sources, the rows of those that may be the worst somewhere."""

    @property
    def chunk_starts(self) -> Array:
        return offsets([len(clouds) for clouds in self.clouds])

    @property
    def names(self) -> Array:
        return np.array([scenario.name for scenario in self.scenarios], dtype=object)

    @property
    def scenario_frequency(self) -> Array:
        """How often each scenario begins, per year; NaN where it has no frequency."""
        return np.array([self.initiations[k].frequency for k in range(len(self.scenarios))])

    @lazy
    def distinct(self) -> dict[str, Array]:
        """For each model, one row of each set of equal sources."""
        return {model: waves.distinct() for model, waves in self.waves.items()}

    @lazy
    def distinct_waves(self) -> dict[str, Waves]:
        return {model: self.waves[model].take(rows) for model, rows in self.distinct.items()}

    @lazy
    def contenders(self) -> dict[str, Array]:
        """For each model, rows among which are the highest overpressure and impulse anywhere."""
        return {m: self.sifted[m] if m in self.sifted else self.distinct[m] for m in self.waves}

    @lazy
    def contending_waves(self) -> dict[str, Waves]:
        return {model: self.waves[model].take(rows) for model, rows in self.contenders.items()}

    @lazy
    def origins(self) -> Array:
        """A row of x and y for each scenario's release; NaN for a cloud that is drawn."""
        known = self.fires.origins
        return np.array([known.get(k, (np.nan, np.nan)) for k in range(len(self.scenarios))])

    @lazy
    def burst_scenario(self) -> Array:
        """The scenario of each of the ``bursts``."""
        return np.array(list(self.fires.bursts), dtype=np.int64)

    @lazy
    def bursts(self) -> Waves:
        """The waves of the vessels that burst, which no blast model changes."""
        curves = BurstCurves(next(iter(self.waves.values())).curves.ambient)
        sizes = [(wave.level, wave.scale) for wave in self.fires.bursts.values()]
        level, scale = np.array(sizes, dtype=float).reshape(-1, 2).T
        x, y = self.origins[self.burst_scenario].T
        return Waves(curves, x, y, level, scale)

    @property
    def possible_waves(self) -> list[Waves]:
        """Each model's contending waves, and then any bursts."""
        return [*self.contending_waves.values(), *[self.bursts] * bool(self.fires.bursts)]

    @property
    def all_waves(self) -> list[Waves]:
        """The same with those that are outdone."""
        return [*self.distinct_waves.values(), *[self.bursts] * bool(self.fires.bursts)]

    def sources_of(self, model: str, scenario: int) -> Array:
        """The rows of one scenario's sources. They lie together, but for a siting screen's."""
        if not self.clouds:
            return np.flatnonzero(self.scenario_of(model) == scenario)
        events = rows_between(self.events.scenario, scenario, scenario + 1)
        rows = rows_between(self.sources[model].cloud, events.start, events.stop)
        return np.arange(rows.start, rows.stop)

    def scenario_of(self, model: str) -> Array:
        """The scenario of each of a model's sources."""
        return self.events.scenario[self.sources[model].cloud]


@dataclass(frozen=True, eq=False)
class _Chunk:
    """The events of a run of scenarios, numbered from zero."""

    events: Events
    clouds: Clouds
    sources: dict[str, Sources]
    shown: list[ShownCloud]
    initiations: dict[int, Initiation]
    notes: Notes
    fires: Fires = field(default_factory=Fires)


def grow_event_tree(
    site: Site, mapper: Mapper = in_turn, chunk: int = EVENTS_PER_CHUNK, sifter: Mapper = in_turn
) -> EventTree:
    """Raises ``InputError`` with all that is wrong with the clouds and releases."""
    if site.filled:
        return _filled(site)
    scenarios = list_scenarios(site)
    ignition = IgnitionSources(site.table("ignition")) if site.ignition == "sources" else None
    chunks = mapper(_work_out, (site, scenarios, ignition), plan_chunks(site, scenarios, chunk))
    tree = _gather(site, scenarios, chunks)
    many = {m: waves for m, waves in tree.waves.items() if len(waves) > MANY_WAVES}
    return replace(tree, sifted={m: _sift(waves, sifter) for m, waves in many.items()})


def _sift(waves: Waves, mapper: Mapper) -> Array:
    from geovce.sources.contenders import contenders_among  # numba is slow to import

    return contenders_among(waves, mapper)


def _gather(site: Site, scenarios: list[Scenario], chunks: Iterable[_Chunk]) -> EventTree:
    events, growing = Growing(Events), {model: Growing(Sources) for model in site.rules}
    notes, clouds, shown, initiations = Notes(), [], [], {}
    fires, places = [], Growing(Placements)
    for chunk in chunks:
        notes.errors += chunk.notes.errors
        notes.warnings += chunk.notes.warnings
        if notes.errors:
            continue
        first = len(events)
        events.add(chunk.events)
        places.add(chunk.clouds.places)
        clouds.append((chunk.clouds.bodies, chunk.clouds.views, slice(first, len(events))))
        fires.append(chunk.fires)
        initiations.update(chunk.initiations)
        shown += [replace(cloud, event=cloud.event + first) for cloud in chunk.shown]
        for model, own in chunk.sources.items():
            growing[model].add(replace(own, cloud=own.cloud + first))
        check_count(len(events), sum(map(len, growing.values())))
    notes.raise_errors()
    sources = {model: own.finish() for model, own in growing.items()}
    waves = _waves(site, sources)
    placed = places.finish()
    laid = [Clouds(bodies, views, placed.take(rows)) for bodies, views, rows in clouds]
    tree = EventTree(
        scenarios, events.finish(), sources, waves, laid, shown, initiations, notes.warnings
    )
    return replace(tree, fires=Fires.join(fires, tree.chunk_starts))


def _filled(site: Site) -> EventTree:
    numbers: dict[str, int] = {}
    scenario: list[int] = []
    fuel, sources = site.fuels[0], {}
    for model in site.rules:
        plant = site.plant(model, fuel)
        own = plant.filled()
        sources[model] = replace(own, cloud=own.cloud + len(scenario))
        for first in np.unique(plant.groups.label, return_index=True)[1]:
            scenario.append(numbers.setdefault(f"{site.layout.ids[first]} filled", len(numbers)))
    events = Events(scenario=np.array(scenario)).broadcast((len(scenario),))
    scenarios = [Scenario(name, fuel, "regions") for name in numbers]
    return EventTree(scenarios, events, sources, _waves(site, sources))


def _work_out(
    shared: tuple[Site, list[Scenario], IgnitionSources | None], numbers: range
) -> _Chunk:
    site, scenarios, ignition = shared
    listed = EventList()
    for number in numbers:
        if scenarios[number].layer == "clouds":
            add_footprint(site, number, scenarios[number], listed)
    if leaking := [number for number in numbers if scenarios[number].layer == "releases"]:
        from geovce.events.releases import Leaks  # the dispersion models are slow to import

        leaks = Leaks(site, listed)
        for number in leaking:
            leaks.add(number, scenarios[number])
    events, clouds, stages = listed.finish()
    if listed.notes.errors:
        return _Chunk(events, clouds, {}, [], {}, listed.notes)
    if ignition:
        events = replace(events, frequency=events.frequency * ignition.ignite(clouds, stages))
    events, fuel, totals = settle(events), scenarios[numbers[0]].fuel, clouds.totals
    burning = np.flatnonzero(events.clouded & ~events.swept)
    jets = JetBlasts.join(listed.jets) if listed.jets else None
    sources = {m: site.plant(m, fuel).explode(clouds, burning, jets) for m in site.rules}
    events = with_ignition_times(events, next(iter(sources.values())))
    shown = [
        replace(cloud, mass=totals.mass[cloud.event], volume=totals.volume[cloud.event])
        for cloud in listed.shown
    ]
    bare = clouds.between(0, len(clouds))  # with no cache, so that a million clouds stay small
    fires = listed.fires.finish(events.frequency)
    return _Chunk(events, bare, sources, shown, listed.initiations, listed.notes, fires)


def _waves(site: Site, sources: dict[str, Sources]) -> dict[str, Waves]:
    return {m: waves_of(own, site.layout, site.rules[m]) for m, own in sources.items()}
