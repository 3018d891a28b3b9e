"""From the way that clouds fill the regions to a table of explosion sources."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from geovce.arrays import Array, run_argmax, run_starts
from geovce.errors import Notes
from geovce.fuels import Fuel
from geovce.lazy import lazy
from geovce.sources.averaging import Reached
from geovce.sources.basis import Basis
from geovce.sources.cloud_parts import patches, stretches
from geovce.sources.clouds import Gas
from geovce.sources.collecting import Collector, Family
from geovce.sources.confined import STRENGTH, burn_among_obstacles
from geovce.sources.fill import Fill
from geovce.sources.grouping import Groups
from geovce.sources.jet_blast import JetBlasts, jet_sources
from geovce.sources.layout import Layout
from geovce.sources.open_air import detonations, tnt_charges, unconfined, unconfined_rest
from geovce.sources.overlap import Overlaps
from geovce.sources.parts import PartFinder, Parts
from geovce.sources.rules import Rules
from geovce.sources.table import Burning, Sources

WEAK = 2.0  # the strength of a cloud in the open, unless it is set: 20 mbar, which harms nobody


def check_regions(layout: Layout, models: Iterable[Rules]) -> Notes:
    """What is wrong with the regions, and what they lack for these models."""
    notes = Notes()
    layout.check(notes)
    for rules in models:
        STRENGTH[rules.model].check(layout, rules, notes)
        if rules.from_manual and rules.detonation == "vbr":
            text = "Detonation is judged by the vbr, and this region has none."
            layout.refuse(notes, np.isnan(layout.vbr), "vbr", text, "Give it.")
    return notes


def explode(
    fill: Fill,
    layout: Layout,
    groups: Groups,
    fuel: Fuel,
    rules: Rules,
    jets: JetBlasts | None = None,
) -> Sources:
    """A source for each cloud and group that meet, with any in the open, and the parts of each."""
    work = _Explosions(fill, layout, groups, fuel, rules)
    collector, of_jets = work.collector, [] if jets is None else [work.of_jets(jets)]
    key = work.key(fill.overlaps)
    order = np.argsort(key, kind="stable")
    overlaps, key = fill.overlaps.take(order), key[order]
    if rules.model == "tnt":
        charges, region_sets = tnt_charges(work.all_fuel, overlaps, fuel, rules)
        parts = work.stretches(charges, views=True)
        if fill.shapes is None:  # each cloud is a group, filled
            parts = work.parts(overlaps, key[run_starts(key)])
        return collector.sources([collector.family(charges, parts), *of_jets], region_sets)
    reached = Reached(layout, run_starts(key), overlaps.target, overlaps.volume)
    confined, expelled, region_sets = burn_among_obstacles(
        overlaps, reached, work.by_volume, fuel, rules
    )
    if fill.around is not None:
        volume = _cam_volume(fill.around, groups.label, key[reached.starts])
        confined = replace(confined, source_volume=volume)
    among_obstacles = collector.family(confined, work.parts(overlaps, key[reached.starts]))
    families = [among_obstacles, *of_jets]
    if rules.model == "multi-energy" and rules.unconfined_strength > 0:
        families[0], rest = work.with_rest(among_obstacles, expelled, jets)
        families.append(rest)
    if rules.from_manual and rules.detonation != "none" and rules.detonation_probability > 0:
        families = work.with_detonations(families, reached)
    return collector.sources(families, region_sets)


def _cam_volume(around: Overlaps, label: Array, keys: Array) -> Array:
    """Twice the cloud's volume in and near each source's group (Puttock, appendix)."""
    near = around.cloud * len(label) + label[around.target]
    wanted = np.isin(near, keys)
    source = np.searchsorted(keys, near[wanted])
    return 2 * np.bincount(source, around.volume[wanted], minlength=len(keys))


@dataclass(frozen=True, eq=False)
class _Explosions:
    """The kinds of explosion that some clouds make."""

    fill: Fill
    layout: Layout
    groups: Groups
    fuel: Fuel
    rules: Rules

    @lazy
    def collector(self) -> Collector:
        return Collector(self.fuel, self.rules)

    @lazy
    def richest(self) -> float:
        return self.fuel.stoichiometric_density(self.rules.ambient)

    @lazy
    def by_volume(self) -> Array:
        """Whether each cloud is taken as stoichiometric."""
        return np.isnan(self.fill.clouds.mass) | (self.rules.energy == "stoichiometric")

    @lazy
    def clouds(self) -> Gas:
        given = self.fill.clouds
        return replace(
            given, mass=np.where(self.by_volume, given.volume * self.richest, given.mass)
        )

    @property
    def all_fuel(self) -> Gas:
        """For what takes the whole cloud, however rich it is (DNV 7.5.4)."""
        return replace(self.clouds, mass=np.fmax(self.clouds.mass, self.fill.clouds.mass))

    def key(self, overlaps: Overlaps, region: Array | None = None) -> Array:
        """Of each overlap's cloud and group. ``region`` is that of each target that is a piece."""
        target = overlaps.target if region is None else region[overlaps.target]
        return overlaps.cloud * len(self.layout) + self.groups.label[target]

    def parts(self, overlaps: Overlaps, keys: Array) -> Iterator[Parts]:
        """Of the sources among obstacles, which have these keys."""
        if not (self.rules.parts and self.rules.model != "cam" and len(keys)):
            return
        finder = PartFinder(self.by_volume, self.fuel, self.rules)
        whole = np.searchsorted(keys, self.key(overlaps))
        yield from finder.of_regions(overlaps, whole, self.layout, self.groups)
        if self.fill.in_pieces is not None and self.fill.pieces is not None:
            key = self.key(self.fill.in_pieces, self.fill.pieces.region)
            known = np.isin(key, keys)
            in_pieces, whole = self.fill.in_pieces.take(known), np.searchsorted(keys, key[known])
            yield from finder.of_pieces(in_pieces, whole, self.fill.pieces)

    def stretches(self, whole: Burning, views: bool) -> Iterator[Parts]:
        if self.rules.parts and self.fill.shapes is not None and self.rules.centre == "centroid":
            yield from stretches(self.fill.shapes, whole, views, flat=self.rules.model == "tnt")

    def of_jets(self, jets: JetBlasts) -> Family:
        source, part = jet_sources(jets, self.fuel, self.rules)
        return Family(source, (Parts(part, np.arange(len(part))),) * self.rules.parts)

    def with_rest(
        self, confined: Family, expelled: Array, jets: JetBlasts | None
    ) -> tuple[Family, Family]:
        """The sources among obstacles, and those of what is left of each cloud.

        Among their parts is the whole cloud at the unconfined strength, which is what it would give
        with no regions at all.
        """
        rules, own = self.rules, confined.wholes
        rest = unconfined_rest(self.clouds, own, expelled, self.by_volume, self.richest, rules)
        whole = unconfined(self.clouds, rules)
        if jets is not None and rules.unconfined_strength <= WEAK:  # the trials show no more
            rest = rest.take(~np.isin(rest.cloud, jets.cloud[jets.whole]))
            whole = whole.take(~np.isin(whole.cloud, jets.cloud[jets.whole]))
        if not rules.parts or self.fill.shapes is None or rules.standard:
            return confined, Family(rest)
        in_rest = np.isin(whole.cloud, rest.cloud)
        inside = whole.take(~in_rest & np.isin(whole.cloud, own.cloud))
        largest = run_argmax(own.mass, run_starts(own.cloud))
        host = largest[np.searchsorted(own.cloud[largest], inside.cloud)]
        more = self._in_the_open(inside, host)
        of_rest = self._in_the_open(whole.take(in_rest), np.arange(len(rest)))
        return (
            self.collector.family(own, chain(confined.parts, more)) if len(inside) else confined,
            self.collector.family(rest, of_rest),
        )

    def _in_the_open(self, whole: Burning, host: Array) -> Iterator[Parts]:
        """Whole clouds and their stretches, as parts of these rows of other sources."""
        yield Parts(whole, host)
        for parts in self.stretches(whole, views=self.rules.unconfined_strength > WEAK):
            yield replace(parts, whole=host[parts.whole])

    def with_detonations(self, families: list[Family], reached: Reached) -> list[Family]:
        """The outcome in which a cloud detonates keeps the deflagrations that lead up to it."""
        confined, rules = families[0], self.rules
        peak = confined.wholes.peak.copy()
        for parts in confined.parts:
            np.maximum.at(peak, parts.whole, parts.burning.peak)
        blown = detonations(self.all_fuel, replace(confined.wholes, peak=peak), reached, rules)
        if not len(blown):
            return families
        over: list[Parts] = []
        if rules.parts and self.fill.shapes is not None:
            over.append(patches(self.fill.shapes, blown, self.collector.joules_per_kg, rules))
        run_up = confined.take(np.isin(confined.wholes.cloud, blown.cloud))
        run_up = Family(
            _as_run_up(run_up.wholes),
            tuple(replace(parts, burning=_as_run_up(parts.burning)) for parts in run_up.parts),
        )
        if rules.detonation_probability >= 1:
            families = [own.take(~np.isin(own.wholes.cloud, blown.cloud)) for own in families]
        return [*families, self.collector.family(blown, over), run_up]


def _as_run_up(burning: Burning) -> Burning:
    detonation = np.ones(len(burning), dtype=bool)
    return replace(burning, detonation=detonation, basis=burning.basis | int(Basis.RUN_UP))
