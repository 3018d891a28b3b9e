"""The events of one release in one weather: each direction, and each time or place of ignition."""

from dataclasses import dataclass, replace

import numpy as np

from geovce.arrays import Array, floats
from geovce.blast.hydrogen_jet import COLD
from geovce.dispersion import Dispersion, Release, Weather
from geovce.dispersion.release import STABILITIES
from geovce.dispersion.view import View
from geovce.errors import InputError, Problem
from geovce.events.aimed import Turned, against_walls, covered_by, is_cut_short, own_view
from geovce.events.enclosed import EnclosedLeak
from geovce.events.ignition import (
    DIRECT_LIQUID,
    direct_ignition,
    drift_steps,
    ignition_distances,
    is_liquid_spill,
)
from geovce.events.moments import swept
from geovce.events.own_unit import largest_and_farthest, overflowing, with_nearer
from geovce.events.passing import NearbyRegions
from geovce.events.release_fires import ReleaseFires, Weathers
from geovce.events.scenarios import Scenario
from geovce.events.stages import Stage, as_cylinders, filling, reach_of, whole_life
from geovce.events.table import Branch, EventList, Events, Initiation, ShownCloud, Stages, StandIn
from geovce.events.view_steps import step_for_views
from geovce.events.winds import Winds, axis_angle
from geovce.lazy import lazy
from geovce.site import Site
from geovce.sources.clouds import NONE, Placements
from geovce.sources.inside import downwind_edge, home_region
from geovce.sources.jet_blast import blast_left_out, jet_blast_of
from geovce.sources.jets import meet_equipment

MANY_CLOUDS = 300  # releases times weathers, from which compiling the dispersion repays its time


@dataclass
class LeakEvents:
    site: Site
    events: EventList
    number: int
    scenario: Scenario
    row: dict
    weathers: Weathers
    enclosed: EnclosedLeak | None = None
    release: Release | None = None
    turned: Turned | None = None
    """Its clouds in the one direction that is being laid, if a wall turns them there."""
    is_shown: bool = True
    is_shared: bool = False
    """Whether it is one of the ways of ``in_region_shares``."""

    @property
    def where(self) -> dict[str, str]:
        return {"layer": "releases", "feature": self.scenario.name}

    @lazy
    def xy(self) -> tuple[float, float]:
        return self.row["geometry"].x, self.row["geometry"].y

    @lazy
    def home(self) -> int | None:
        """The region that holds it, if any does."""
        return home_region(self.site.layout, *self.xy, self.row["height"])

    @lazy
    def nearby(self) -> NearbyRegions:
        return NearbyRegions(self.site.layout.prisms, self.row["geometry"])

    def warn(self, text: str, mend: str = "", **place: str) -> None:
        self.events.notes.warn(text, mend, **self.where, **place)

    def imported(self) -> Dispersion:
        views, row = self.site.study.views[self.scenario.name], self.row
        if (
            self.site.ignition == "sources"
            and row["frequency"] > 0
            and not any(v.dwell for v in views)
        ):
            if np.isnan(row["duration"]):
                text = "Ignition by sources needs to know how long this cloud lasts."
                raise InputError(Problem(text, "Give its duration.", field="duration"))
            views = tuple(replace(view, dwell=row["duration"] / len(views)) for view in views)
        mass = np.fmax(row["mass"], max(view.mass.sum() for view in views))
        return Dispersion(
            views=views, model="imported", rate=row["rate"], released_mass=mass, notes=()
        )

    def add(self, weather: Weather | None, winds: Winds, found: Dispersion) -> None:
        """The events in one weather."""
        site, row = self.site, self.row
        for note in found.notes:
            self.warn(note)
        fuel = site.study.fuels[self.scenario.fuel]
        if row["kind"] == "jet" and (caution := blast_left_out(found, fuel)):
            self.warn(*caution)
        direct = self._direct(found)
        before = self.events.initiations.get(self.number, Initiation(0.0))
        frequency = before.frequency + row["frequency"] * winds.probability.sum()
        jets = () if found.follows_wind or self.enclosed else found.views
        reach = max([before.jet_reach, *(float(view.x[-1]) for view in jets)])
        views = [view for view in (before.jet_view, *jets) if view is not None and view.volume > 0]
        largest = max(views, key=lambda view: view.volume, default=None)
        self.events.initiations[self.number] = Initiation(frequency, direct, reach, largest)
        known = self.number, row, self.release, found, weather, self.weathers, self.nearby
        fires = ReleaseFires(site, self.events, *known, enclosed=bool(self.enclosed))
        fires.add(direct)
        for text, mend in fires.cautions():
            self.warn(text, mend)
        if not any(view.volume > 0 for view in found.views) and not found.notes:
            self.warn("It makes no flammable cloud in some or all of the weathers.")
        for branch, share, cloud, own in fires.clouds(winds, direct, self._direct):
            self._add_cloud(weather, own, cloud, share, fires, branch)

    def _add_cloud(
        self,
        weather: Weather | None,
        winds: Winds,
        found: Dispersion,
        share: float,
        fires: ReleaseFires,
        branch: Branch,
    ) -> None:
        site, row = self.site, self.row
        views = tuple(view for view in found.views if view.volume > 0)
        if not views:
            return
        drift = site.settings.risk.ignition_distances[-1] if site.ignition == "distance" else 0.0
        winds = winds.spread(
            site.settings.dispersion.direction_step or step_for_views(views, drift)
        )
        variants, variant, rules = [views], np.zeros(len(winds.direction), dtype=int), [""]
        if not found.follows_wind and not self.enclosed and site.has("equipment"):
            angles, point = axis_angle(winds.direction, site.study.north), row["geometry"]
            met = meet_equipment(found, point.x, point.y, angles, site.table("equipment"))
            variants, variant, rules, notes = met
            for note in notes if branch == Branch.DELAYED else ():
                self.warn(note)
        for k in sorted(set(variant.tolist())):
            own = winds.take(variant == k) if len(variants) > 1 else winds
            model = ", ".join(filter(None, (found.model, rules[k])))
            for leak, part in self._ways():
                for laid, each in leak._by_walls(variants[k], own, found):
                    laid._lay(variants[k], weather, each, share * part, found, model, fires, branch)

    def _by_walls(
        self, views: tuple[View, ...], winds: Winds, found: Dispersion
    ) -> list[tuple["LeakEvents", Winds]]:
        """The leak for its clear directions, and once for each in which a wall turns its jet."""
        site = self.site
        is_free = not (found.follows_wind or self.enclosed or site.ignition == "distance")
        if not is_free or not len(site.walls.prisms) or any(b for b, _ in self._stages(views)[0]):
            return [(self, winds)]
        point = self.row["geometry"]
        clear, turned = against_walls(site.walls, views, point, winds, site.study.north)
        if any(is_cut_short(views, stages) for _, stages in turned):
            text = "A wall or a building cuts its jet short, by a rule that no trial has tested."
            self.warn(text, "If that may not stand, or is not solid, leave its height blank.")
        return [(self, clear)] * bool(len(clear)) + [
            (replace(self, turned=stages, is_shown=k == len(turned) // 2), own)
            for k, (own, stages) in enumerate(turned)
        ]

    def _ways(self) -> list[tuple["LeakEvents", float]]:
        """The leak once for each of ``in_region_shares`` that applies to it, with that share."""
        row, settings = self.row, self.site.settings.dispersion
        if self.enclosed or row["in_region"] or not settings.in_region_shares:
            return [(self, 1.0)]
        if self.home is None:
            return [(self, 1.0)]
        ways = settings.ways_in_region.items()
        return [
            (replace(self, row=row | {"in_region": way}, is_shared=True), share)
            for way, share in ways
        ]

    def _direct(self, found: Dispersion) -> float:
        for given in (self.row["direct_ignition"], self.site.settings.risk.direct_ignition):
            if given is not None and not np.isnan(given):
                return given
        if np.isnan(self.row["frequency"]):
            return np.nan
        if np.isnan(found.rate) and (np.isnan(found.released_mass) or found.model == "imported"):
            self.warn("With no rate, the chance of direct ignition is the least in the table.")
            found = replace(found, rate=0.0)
        fuel = self.site.study.fuels[self.scenario.fuel]
        if is_liquid_spill(found.source, fuel, self.site.study.ambient):
            return DIRECT_LIQUID
        return direct_ignition(found.rate, found.released_mass, fuel.need("reactivity"))

    def _lay(
        self,
        views: tuple[View, ...],
        weather: Weather | None,
        winds: Winds,
        unlit: float,
        found: Dispersion,
        model: str,
        fires: ReleaseFires,
        branch: Branch,
    ) -> None:
        """Lay one sequence of views in each of some directions."""
        site, point, risk = self.site, self.row["geometry"], self.site.settings.risk
        chance, shift = np.full(len(views), risk.delayed_probability), np.zeros(len(views))
        if branch == Branch.EARLY:
            chance = np.ones(1)
        elif site.ignition == "distance":
            views, shift, chance = self._drifting(views)
        stages, how = self._stages(views)
        shown, alone, free = len(views), self._own_unit(views), self._free(views, stages)
        jet = self._aimed_jet(found, [] if free else stages)
        more: list[tuple[View, Stage, StandIn]] = [
            *((view, alone[view], StandIn.OWN_UNIT) for view in largest_and_farthest(alone)),
            *((view, (None, view), StandIn.FREE) for view in free),
            *([(jet, (None, jet), StandIn.FREE if free else StandIn.NONE)] if jet else []),
        ]
        stages = [*stages, *(stage for _, stage, _ in more)]
        # A stand-in lasts no time, so no source ignites it.
        views = (*views, *(replace(view, dwell=0.0) if kind else view for view, _, kind in more))
        stand_in = [StandIn.NONE] * shown + [kind for _, _, kind in more]
        chance, shift = (np.append(own, np.zeros(len(more))) for own in (chance, shift))
        moments, times = len(stages), [view.time for view in views]
        cautious = (site.ignition == "largest" or branch == Branch.EARLY) and moments > 1
        lying = [(covered_by(jet, point, self._azimuth), None)] if jet and not free else []
        if cautious:
            stand_in.append(StandIn.NONE)
            stages.append(whole_life([*stages[:shown], *lying]))
            times.append(max(views, key=lambda view: view.volume).time)
            chance, shift = np.append(0 * chance, chance[0]), np.append(shift, 0.0)
        still = all(view is None for _, view in stages) and not fires.burning_back
        if still and site.settings.explosion.centre != "front":
            winds = winds.pooled()
        body, view_index = np.array([self.events.index(*stage) for stage in stages]).T
        angle = axis_angle(winds.direction, site.study.north)[:, None]
        (x, y), shift = self.xy, shift[None].repeat(len(angle), axis=0)
        for k, (held, spill) in enumerate(stages):
            if held and spill and not (self.turned or lying):  # it leaves by the downwind edge
                shift[:, k] = downwind_edge(held, x, y, angle[:, 0])
        view_index = np.tile(view_index, (len(angle), 1))
        if cautious and alone:
            surplus = swept([spill for _, spill in alone.values() if spill])
            self._cover_too(surplus, shift[:, shown], view_index[:, -1], shift[:, -1])
        if cautious and free:
            self._cover_too(swept(free), np.zeros(len(angle)), view_index[:, -1], shift[:, -1])
        by_sources = site.ignition == "sources" and branch != Branch.EARLY
        often = self.row["frequency"] * unlit * winds.probability[:, None]
        along = np.where(np.isnan(angle), 0.0, angle)
        added = self.events.add(
            shift.shape,
            Events(
                scenario=np.array(self.number),
                speed=np.array(weather.speed if weather else np.nan),
                stability=np.array(STABILITIES.index(weather.stability) if weather else -1),
                direction=winds.direction[:, None],
                time=np.array(times),
                frequency=often if by_sources else often * chance,
                day_share=winds.day_share[:, None],
                branch=np.array(branch),
                to_ignition=np.arange(moments + 1)[::-1] if cautious else np.array(0),
                swept=np.arange(moments + 1) == moments if cautious else np.array(False),
                stand_in=np.array(stand_in),
            ),
            Placements(
                body=body,
                view=view_index,
                x=x + shift * np.cos(along),
                y=y + shift * np.sin(along),
                angle=np.where([view is jet for _, view in stages], self._azimuth, angle)
                if jet
                else angle,
            ),
            Stages(np.arange(len(chance)), np.array([view.dwell for view in views]))
            if by_sources
            else None,
        )
        if blast := jet_blast_of(found, site.study.fuels[self.scenario.fuel]):
            if found.source and found.source.storage_temperature < COLD:
                text = "Its blast is fitted to warm jets. Cold ones gave up to twice the pressure."
                self.warn(text, field="temperature")
            lit = added[:, :moments] if cautious else added
            nozzle = x, y, self.row["height"]
            self.events.jets.append(blast.in_events(lit, nozzle, angle))
        fires.burn_back(added, winds.direction, branch)
        if branch != Branch.DELAYED or not self.is_shown:
            return
        farthest = shift.max(axis=0)
        reach = max(reach_of(stage, x, y, farthest[k]) for k, stage in enumerate(stages))
        described = model + how, reach, fires.flame_length
        likeliest = added[winds.probability.argmax(), :shown].tolist()
        self.events.shown += [ShownCloud(event, *described) for event in likeliest]

    def _cover_too(self, ground: View, start: Array, view_index: Array, shift: Array) -> None:
        """Widen an ignition's flash fire, in each direction, to ground that starts nearer in."""
        beyond, before = np.maximum(shift - start, 0), view_index.copy()
        for index in np.unique(before):
            rows = np.flatnonzero(before == index)
            covered = None if index == NONE else self.events.views[index]
            for own, view in with_nearer(covered, ground, beyond[rows]):
                view_index[rows[own]] = self.events.index(view=view)[1]
        shift[:] = start

    def _drifting(self, views: tuple[View, ...]) -> tuple[tuple[View], Array, Array]:
        """The largest view, how far it has drifted at each ignition, and the chance of each."""
        view, risk = max(views, key=lambda view: view.volume), self.site.settings.risk
        limits, shares = floats(risk.ignition_distances), floats(risk.ignition_shares)
        steps = drift_steps(limits, view.x[-1] - view.x[0], risk.ignition_steps)
        if (np.diff(limits) / steps > view.x[-1] - view.x[0]).any():
            text = "Its cloud is shorter than the steps of its drift, so its risk has gaps."
            self.warn(text, "Set more risk.ignition_steps.")
        distance, chance = ignition_distances(limits, shares, steps)
        centre = view.moments[1].sum() / view.volume
        return (view,), distance - centre, chance * risk.delayed_probability

    @property
    def _azimuth(self) -> float:
        """In radians anticlockwise from grid east."""
        return float(axis_angle(floats(self.row["azimuth"] + 180), self.site.study.north))

    def _aimed_jet(self, found: Dispersion, stages: list[Stage]) -> View | None:
        """The jet itself, if it has an azimuth and the wind lays the rest of its cloud."""
        if found.aimed or found.jet is None or np.isnan(self.row["azimuth"]) or self.enclosed:
            return None
        if self.site.ignition == "distance" or any(body for body, _ in stages):
            return None
        return own_view(found.jet)

    def _own_unit(self, views: tuple[View, ...]) -> dict[View, Stage]:
        """The views that overflow the unit which leaks, if its neighbours are filled too."""
        site, row, point = self.site, self.row, self.row["geometry"]
        if (row["in_region"] or site.settings.dispersion.in_region) != "fill" or self.enclosed:
            return {}
        home = self.home
        return {} if home is None else overflowing(site, self.scenario.fuel, views, point, home)

    def _free(self, views: tuple[View, ...], stages: list[Stage]) -> tuple[View, ...]:
        """The views as they are, if it is only the region round the leak that holds them."""
        site, is_held = self.site, any(body for body, _ in stages)
        if not is_held or self.enclosed or self.turned or not site.settings.explosion.parts:
            return ()
        if self.is_shared or self.row["in_region"] == "cylinder":
            return ()
        if site.ignition == "sources" and self.row["frequency"] > 0:
            text = "Its regions hold its gas, so less of it drifts on to be ignited elsewhere."
            self.warn(text, "To count both ways in the risk, set dispersion.in_region_shares.")
        return views

    def _stages(self, views: tuple[View, ...]) -> tuple[list[Stage], str]:
        """The views, remade if the release is among obstacles (DNV 7.1, 7.2), and how."""
        site, row, settings = self.site, self.row, self.site.settings.dispersion
        if self.turned:
            return list(self.turned), ", turned by a wall"
        if self.enclosed:
            return [self.enclosed.stage(view) for view in views], ""
        method, (x, y) = row["in_region"] or settings.in_region, self.xy
        home = None if method == "free" else self.home
        if home is None and row["in_region"] == "fill":
            self.warn(
                "It is in no region, so it fills none and disperses freely.", field="in_region"
            )
        if home is None and row["in_region"] != "cylinder":
            return [(None, view) for view in views], ""
        if site.ignition == "distance":
            text = "A cloud that is held at its release cannot ignite at a random distance."
            raise InputError(Problem(text, "Choose another risk.ignition.", field="in_region"))
        if method == "cylinder":
            return as_cylinders(
                site, self.scenario.fuel, views, x, y, row["height"]
            ), ", as a cylinder"
        assert home is not None
        return filling(site, self.scenario.fuel, views, x, y, home), ", filling its regions first"
