"""Each release, dispersed in each of the weathers that it needs."""

from collections.abc import Iterator

import numpy as np

from geovce.dispersion import Dispersion, Release, Weather, needs_weather
from geovce.dispersion.release import AMOUNTS
from geovce.dispersion.result import is_gas_jet
from geovce.errors import InputError, Problem
from geovce.events.aimed import pointed
from geovce.events.enclosed import EnclosedLeak
from geovce.events.hops import disperse_closely
from geovce.events.leak_events import LeakEvents
from geovce.events.release_fires import weathers_of
from geovce.events.scenarios import Scenario
from geovce.events.table import EventList
from geovce.events.winds import Winds, blowing, day_share_of
from geovce.jit import in_bulk
from geovce.site import Site
from geovce.sources.enclosures import enclosing_regions, enclosures_over

MANY_CLOUDS = 300  # releases times weathers, from which compiling the dispersion repays its time


class Leaks:
    """Turns the releases of one chunk into events."""

    def __init__(self, site: Site, events: EventList) -> None:
        self.site, self.events, self.day_share = site, events, day_share_of(site)
        self.weathers = weathers_of(site)
        self.classes = {key: own for key, own in self.weathers.items() if key[1] and key[0] >= 0}
        self.is_large = len(site.table("releases")["id"]) * len(self.classes) >= MANY_CLOUDS

    def add(self, number: int, scenario: Scenario) -> None:
        row = {
            name: column[scenario.rows[0]] for name, column in self.site.table("releases").items()
        }
        leak = LeakEvents(self.site, self.events, number, scenario, row, self.weathers)
        try:
            with in_bulk(self.is_large):
                for weather, winds, found in self._dispersions(leak):
                    leak.add(weather, winds, found)
        except InputError as error:
            self.events.notes.errors.extend(error.at(**leak.where).problems)

    def _dispersions(self, leak: LeakEvents) -> Iterator[tuple[Weather | None, Winds, Dispersion]]:
        site, row = self.site, leak.row
        point = row["geometry"]
        walls = enclosing_regions(site.layout, point.x, point.y, row["height"])
        if row["kind"] == "imported":
            if len(walls):
                text = (
                    "An imported cloud is taken as given, and does not build up in its enclosure."
                )
                leak.warn(text, "Give the release itself, as a jet or a pool.", field="kind")
            yield None, self._imported_winds(leak), leak.imported()
            return
        given = {
            name: float(row[name]) for name in (*AMOUNTS, "elevation") if not np.isnan(row[name])
        }
        fuel, ambient = site.study.fuels[leak.scenario.fuel], site.study.ambient
        release = Release(row["kind"], fuel, row["height"], phase=row["phase"] or None, **given)
        leak.release = release
        aim = Winds.single(row["azimuth"] + 180, self.day_share)
        if len(walls):
            leak.enclosed = EnclosedLeak(site, release, walls, point, row["in_region"])
            yield from leak.enclosed.dispersions(self.classes, aim)
            return
        for name in site.layout.ids[enclosures_over(site.layout, point.x, point.y)]:
            text = f"It is above or below the enclosure '{name}', so nothing builds up there."
            mend = "If it is inside, give a height between the region's base and its top."
            leak.warn(text, mend, field="height")
        can_do_without = not self.classes and is_gas_jet(release, ambient)
        if can_do_without or not needs_weather(release, ambient):
            yield None, aim, disperse_closely(site, release, None, leak.nearby)
            return
        if not self.classes:
            text = "This release drifts with the wind, and there is no weather to carry it."
            raise InputError(Problem(text, "Add a weather table with speed and stability."))
        for kind, winds in self.classes.items():
            found = disperse_closely(site, release, Weather(*kind), leak.nearby)
            along = pointed(found, row["azimuth"], winds)
            if along is None and not np.isnan(row["azimuth"]):
                text = "Where this cloud follows the wind, its azimuth is not used but for the jet."
                leak.warn(text, field="azimuth")
            yield Weather(*kind), winds if along is None else along, found

    def _imported_winds(self, leak: LeakEvents) -> Winds:
        row, weather = leak.row, self.site.table("weather")
        if not self.site.has("weather"):
            if np.isnan(row["direction"]):
                leak.warn("With no weather table and no direction, it takes every direction alike.")
            return Winds.single(row["direction"], self.day_share)
        rows = np.isnan(row["speed"]) | np.isclose(weather["speed"], row["speed"], rtol=0.01)
        winds = blowing(
            self.site, rows & ((weather["stability"] == row["stability"]) | (not row["stability"]))
        )
        if not len(winds.direction):
            text = "No row of the weather table has this speed and stability."
            raise InputError(Problem(text, "Make them agree, or leave them blank.", field="speed"))
        if (share := winds.probability.sum()) < 0.999 and row["frequency"] > 0:
            text = f"It is for one weather, so only {share:.1%} of its frequency is counted."
            mend = "Give the other weathers as releases of their own."
            self.events.notes.alert(text, mend, **leak.where, field="frequency")
        return winds
