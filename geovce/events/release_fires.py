"""The branches of a release's event tree that end in a fire, and its burst."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from geovce.arrays import Array
from geovce.dispersion import Dispersion, Release, Weather
from geovce.dispersion.release import STABILITIES
from geovce.events.aimed import pointed
from geovce.events.fire_table import Alight, Arcs, Outflow
from geovce.events.flame_aims import UPRIGHT, Aims, every_way, has_many_directions
from geovce.events.flames import Flames, burst_of, flames_of, has_no_speed
from geovce.events.hops import disperse_closely
from geovce.events.passing import NearbyRegions
from geovce.events.steps import scaled_down, steps_passed
from geovce.events.table import Branch, EventList, Events
from geovce.events.winds import Winds, blowing, day_share_of
from geovce.fire import Flame
from geovce.lazy import lazy
from geovce.site import Site

FIREBALL_CHANCE = 0.7  # for a burst that ignites at once (Purple Book, model-read)
FIRES = frozenset({"jet-fire", "pool-fire", "fireball"})
Weathers = dict[tuple[float, str], Winds]
"""By the wind's speed and the stability class. Either may be blank."""


def weathers_of(site: Site) -> Weathers:
    """With no weather table there is one, whose air is still."""
    table = site.table("weather")
    if not site.has("weather"):
        return {(np.nan, ""): Winds.single(np.nan, day_share_of(site))}
    speed, happens = np.nan_to_num(table["speed"], nan=-1.0), table["probability"] > 0
    return {
        (own if own >= 0 else np.nan, stability): blowing(
            site, (speed == own) & (table["stability"] == stability)
        )
        for own, stability in dict.fromkeys(
            zip(speed[happens].tolist(), table["stability"][happens], strict=True)
        )
    }


@dataclass
class ReleaseFires:
    """One release, with its cloud in one weather or in all."""

    site: Site
    events: EventList
    number: int
    row: dict[str, Any]
    release: Release | None
    """None for a cloud from another program, which has no source term and so no fires."""
    found: Dispersion
    weather: Weather | None
    every_weather: Weathers
    nearby: NearbyRegions
    enclosed: bool = False

    @lazy
    def weathers(self) -> Weathers:
        """Those in which its cloud holds."""
        if self.weather is not None:
            key = self.weather.speed, self.weather.stability
            return {key: self.every_weather[key]}
        if self.release is None:
            own = self.row["speed"], self.row["stability"]
            return {own: Winds.single(np.nan, day_share_of(self.site))}
        return self.every_weather

    @lazy
    def flames(self) -> Flames:
        """Those that the study counts."""
        given, counted = self.row["burning_rate"], self.site.settings.risk.hazards
        if self.release is None or self.found.source is None or FIRES.isdisjoint(counted):
            return Flames()
        rate = None if np.isnan(given) else float(given)
        flames = flames_of(self.release, self.found.source, self.site.study.ambient, rate)
        return Flames(
            flames.jet if "jet-fire" in counted else None,
            flames.early_pool if "pool-fire" in counted else None,
            flames.late_pool if "pool-fire" in counted else None,
            flames.fireball if "fireball" in counted else None,
        )

    @lazy
    def at_once(self) -> list[Flame]:
        flames = self.flames
        return [flame for flame in (flames.jet, flames.early_pool, flames.fireball) if flame]

    @lazy
    def burning_back(self) -> list[Flame]:
        """What a cloud that ignites leaves alight."""
        return [flame for flame in (self.flames.jet, self.flames.late_pool) if flame]

    @property
    def flame_length(self) -> float:
        """That of its jet fire in still air, in m."""
        return self.flames.jet.length if self.flames.jet else self.found.flame_length

    @property
    def no_fireball(self) -> float:
        """The share of its direct ignitions in which the young cloud burns, and no fireball.

        A vessel that is given as lit for certain fails in a fire, and always makes one.
        """
        in_a_fire = self.row["direct_ignition"] == 1
        return 1 - FIREBALL_CHANCE if self.flames.fireball and not in_a_fire else 0.0

    def add(self, direct: float) -> None:
        """Add its direct ignition, with this chance or NaN, and all that it can burn as."""
        fires, point = self.events.fires, self.row["geometry"]
        if self.number not in fires.origins:
            fires.origins[self.number] = point.x, point.y
            self._add_burst()
        clouded = any(view.volume > 0 for view in self.found.views)
        at_once = self.at_once if direct != 0 else []
        possible = list(dict.fromkeys(at_once + (self.burning_back if clouded else [])))
        for (speed, stability), winds in self.weathers.items():
            aims, winds = self._aims(speed, winds), self._own_winds(winds)
            flames = self._add_arcs(possible, aims, winds)
            found = self.found
            outflow = found.rate, found.released_mass, found.lfl_distance, flames
            fires.outflows.append(Outflow(self.number, speed, stability, *outflow))
            if at_once and (often := self.row["frequency"] * direct) > 0:
                often *= 1 - self.no_fireball * clouded
                self._add_direct(often, speed, stability, aims, winds)

    def clouds(
        self, winds: Winds, direct: float, direct_ignition: Callable[[Dispersion], float]
    ) -> Iterator[tuple[Branch, float, Dispersion, Winds]]:
        """Each cloud that may burn: its branch, its share of the frequency, and how it lies."""
        found, release = self.found, self.release
        yield Branch.DELAYED, 1 - direct, found, winds
        if release is None or not self.row["frequency"] * direct > 0:
            return
        if self.no_fireball:
            youngest = tuple(view for view in found.views if view.volume > 0)[:1]
            yield Branch.EARLY, direct * self.no_fireball, replace(found, views=youngest), winds
        for factor, share in steps_passed(found, direct_ignition):
            smaller = self._cloud_of(scaled_down(release, found, factor), winds)
            yield Branch.STEP, share * (1 - self.no_fireball), *smaller
            if self.no_fireball:
                yield Branch.EARLY_STEP, share * self.no_fireball, *smaller

    def _cloud_of(self, smaller: Release, winds: Winds) -> tuple[Dispersion, Winds]:
        if self.enclosed:  # whose walls bound the cloud at any rate
            return self.found, winds
        cloud = disperse_closely(self.site, smaller, self.weather, self.nearby)
        if self.weather is None:
            return cloud, winds
        (winds,) = self.weathers.values()
        along = pointed(cloud, self.row["azimuth"], winds)
        return cloud, winds if along is None else along

    def burn_back(self, events: Array, direction: Array, branch: Branch) -> None:
        """Give cloud events their fires. They have a row for each direction, as in ``Events``.

        A jet whose cloud no weather changes burns in the likeliest wind speed, from behind.
        """
        flames = self.burning_back
        if branch == Branch.STEP and self.flames.fireball:
            flames = [*flames, self.flames.fireball]
        if not flames or not self.row["frequency"] > 0:
            return
        likeliest = max(self.weathers, key=lambda key: self.weathers[key].probability.sum())
        aims = self._aims(likeliest[0], self.weathers[likeliest])
        self._alight(events, flames, aims, direction)

    def cautions(self) -> list[tuple[str, str]]:
        """What is assumed of its fires, or left out, and the mend."""
        counted, release, source = self.site.settings.risk.hazards, self.release, self.found.source
        if release is None or source is None:
            text = "An imported cloud has no source term, so it has no jet fire, pool fire, "
            mend = "If they matter, describe the leak itself as a release."
            return [(f"{text}fireball or burst.", mend)] * self.site.counts_fires
        said = []
        if self.enclosed and self.at_once:
            said.append(("Its fires burn as in the open: the enclosure's walls shield nobody.", ""))
        if self.flames.jet and has_no_speed(release, source):
            text = "Its flame is taken as that of a jet at the speed of sound."
            said.append((text, "Give the hole or the pressure."))
        unpressed = release.kind == "instantaneous" and source.phase == "gas"
        if unpressed and not release.pressure and "burst" in counted:
            text = "With no pressure it is a gas at rest, and its vessel gives no blast."
            said.append((text, "Give the pressure, or for a liquefied gas the phase liquid."))
        spilt = self.flames.early_pool or self.flames.late_pool
        if not np.isnan(self.row["burning_rate"]) and not spilt:
            said.append(("The burning_rate was not used: it has no pool fire.", ""))
        return said

    def _aims(self, speed: float, winds: Winds) -> Aims:
        azimuth = self.row["azimuth"] if self.flames.jet else np.nan
        coarse = not np.isnan(azimuth) and has_many_directions(winds)
        return Aims(
            0.0 if math.isnan(speed) else float(speed), azimuth, self.site.study.north, coarse
        )

    def _own_winds(self, winds: Winds) -> Winds:
        """A jet that no wind carries, and that has no azimuth, points every way alike."""
        jet = self.flames.jet
        free = jet and jet.elevation < UPRIGHT and not self.found.follows_wind
        return every_way(winds) if free and np.isnan(self.row["azimuth"]) else winds

    def _add_burst(self) -> None:
        source, ambient = self.found.source, self.site.study.ambient
        if self.release is None or source is None or "burst" not in self.site.settings.risk.hazards:
            return
        if burst := burst_of(self.release, source, ambient):
            self.events.fires.bursts[self.number] = burst
            if self.row["frequency"] > 0:  # ``settle`` leaves it what the other events do not take
                unlit = Events(
                    scenario=np.array(self.number),
                    frequency=np.array(self.row["frequency"]),
                    day_share=np.array(day_share_of(self.site)),
                    branch=np.array(Branch.UNLIT),
                )
                self.events.add((1,), unlit)

    def _add_arcs(self, flames: list[Flame], aims: Aims, winds: Winds) -> tuple[Flame, ...]:
        fires, bent = self.events.fires, []
        for flame in flames:
            fixed = flame is self.flames.jet and not np.isnan(aims.azimuth)
            own = winds.spread(aims.step([flame])) if fixed else winds
            for aimed in aims.of(flame, own.direction):
                half_width = np.radians(own.sector[aimed.rows]) / 2
                arcs = Arcs(
                    np.array(self.number),
                    np.array(fires.index(aimed.flame)),
                    aimed.angle,
                    half_width if aimed.turns else np.array(0.0 if fixed else np.pi),
                    own.probability[aimed.rows],
                )
                fires.arcs.append(arcs)
                bent.append(aimed.flame)
        return tuple(bent)

    def _add_direct(
        self, frequency: float, speed: float, stability: str, aims: Aims, winds: Winds
    ) -> None:
        flames, given = self.at_once, self.site.settings.dispersion.direction_step
        if flames == [self.flames.fireball]:
            winds = winds.pooled()
        else:
            winds = winds.spread(given or aims.step(flames))
        events = Events(
            scenario=np.array(self.number),
            speed=np.array(speed),
            stability=np.array(STABILITIES.index(stability) if stability else -1),
            direction=winds.direction,
            time=np.array(0.0),
            frequency=frequency * winds.probability,
            day_share=winds.day_share,
            branch=np.array(Branch.DIRECT),
        )
        added = self.events.add(winds.direction.shape, events)
        self._alight(added[:, None], flames, aims, winds.direction)

    def _alight(self, events: Array, flames: list[Flame], aims: Aims, direction: Array) -> None:
        fires = self.events.fires
        for flame in flames:
            for aimed in aims.of(flame, np.where(np.isnan(direction), 0.0, direction)):
                own = events[aimed.rows]
                rows = Alight(own, np.array(fires.index(aimed.flame)), aimed.angle[:, None])
                fires.burning.append(rows)
