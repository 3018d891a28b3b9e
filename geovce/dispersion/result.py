"""From a release and a weather to its cloud."""

import math
from dataclasses import dataclass, replace

import numpy as np

from geovce.ambient import Ambient
from geovce.dispersion.emission import Emission, Leak, begin
from geovce.dispersion.gases import gas_emission, gas_jet, is_momentum_jet
from geovce.dispersion.jet import CRITICAL_HEIGHT, REFERENCE_LFL, Jet
from geovce.dispersion.liquids import liquid_emissions
from geovce.dispersion.obstacles import outside_window
from geovce.dispersion.pools import pool_of
from geovce.dispersion.readings import worst
from geovce.dispersion.release import Release, Weather, check_release, check_weather, refusal
from geovce.dispersion.source import SourceTerm, source_of
from geovce.dispersion.sprays import spray
from geovce.dispersion.view import View
from geovce.errors import InputError, Problem

FARTHEST = 1e4  # m
LOW = 2.0  # m, up to which a source of heavy gas is as good as on the ground
LIGHT_WIND = Weather(1.5, "F")  # for a slow gas jet that is given no weather
DRIFTED = 2.0  # a cloud this many times its jet's volume is laid by the wind


@dataclass(frozen=True, eq=False)
class Dispersion:
    """The flammable cloud of one release in one weather."""

    views: tuple[View, ...]
    """In time order. Their dwells add up to the time for which the cloud is flammable.

    If it never is, there is one view of no size, and a note that says why.
    """
    model: str
    rate: float
    """What leaves the plant, in kg/s; NaN for an instantaneous release."""
    released_mass: float
    notes: tuple[str, ...]
    jet: Jet | None = None
    """Of gas or spray from a hole."""
    source: SourceTerm | None = None
    """What leaves the plant; None for a cloud from another program."""
    aimed: bool = False
    """Whether a jet's own speed lays the cloud, more than the wind and its weight do."""

    @property
    def follows_wind(self) -> bool:
        """False for a fast gas jet, which points along its azimuth in any weather."""
        return not (self.aimed and self.source and self.source.phase == "gas")

    @property
    def flame_length(self) -> float:
        """The length in m of a gas jet's flame; NaN for any other release."""
        return self.jet.flame_length if self.jet else math.nan

    @property
    def lfl_distance(self) -> float:
        """The farthest reach of any view, in m."""
        return max(float(view.x[-1]) for view in self.views)


def needs_weather(release: Release, ambient: Ambient) -> bool:
    """Whether the weather changes this release's cloud, as it does for all but a fast gas jet."""
    check_release(release)
    leak = begin(release, ambient)
    return not is_momentum_jet(leak) or gas_jet(leak).needs_weather


def is_gas_jet(release: Release, ambient: Ambient) -> bool:
    """Whether it is gas from a hole, which can be dispersed with no weather if need be."""
    return is_momentum_jet(begin(release, ambient))


def source_term(release: Release, ambient: Ambient, weather: Weather | None = None) -> SourceTerm:
    """What leaves the plant, found without dispersing it.

    Only a pool's size and evaporation depend on the weather. With none, the wind is 1 m/s.
    """
    check_release(release)
    leak = begin(release, ambient)
    if is_momentum_jet(leak):
        gas_jet(leak)
    else:
        _emitted(leak, weather.speed if weather else 1.0)
    return source_of(leak)


def disperse(
    release: Release, weather: Weather | None, ambient: Ambient, views: int = 5
) -> Dispersion:
    """The cloud at up to ``views`` moments of its life. A steady gas jet has one view.

    >>> from geovce.fuels import resolve
    >>> leak = Release("jet", resolve("methane"), height=6, hole=0.0254, pressure=65e5, mass=500)
    >>> round(disperse(leak, None, Ambient()).lfl_distance)
    18
    """
    if views < 1:
        raise refusal("views", f"There cannot be {views} views of a cloud.", "Give 1 or more.")
    unused = check_release(release)
    leak = begin(release, ambient)
    leak.notes += unused
    jet = gas_jet(leak) if is_momentum_jet(leak) else None
    if jet and not jet.needs_weather:
        return _fast_jet(leak, jet, views)
    if jet and weather is None:
        leak.notes.append(
            "This jet is slow or heavy enough for the weather to matter. With none given, class F "
            "at 1.5 m/s was taken, blowing the way that it points: add a weather table."
        )
        return replace(_cloud(leak, jet, LIGHT_WIND, views), aimed=True)
    if weather is None:
        text = "The wind carries this release, so it needs a weather."
        raise InputError(Problem(text, "Add a weather table to the study's layers."))
    check_weather(weather)
    return _cloud(leak, jet, weather, views)


def _emitted(leak: Leak, speed: float) -> tuple[Jet | None, list[Emission]]:
    """What any release but a gas jet puts into a wind of this speed."""
    if not leak.is_liquid:
        return None, [gas_emission(leak)]
    if leak.release.kind == "jet":
        return spray(leak, pool_of(leak, speed))
    return None, liquid_emissions(leak, speed)


def _fast_jet(leak: Leak, jet: Jet, count: int) -> Dispersion:
    views = jet.views(count)
    model = "jet along the ground" if jet.is_on_the_ground else "free jet"
    notes = (*leak.notes, *_beyond_the_tests(jet), *jet.cautions(views[0]))
    return Dispersion(views, model, leak.rate, leak.mass, notes, jet, source_of(leak), aimed=True)


def _beyond_the_tests(jet: Jet) -> list[str]:
    if not jet.is_on_the_ground:
        return outside_window("free jet", jet)
    highest = CRITICAL_HEIGHT * max(REFERENCE_LFL / jet.lfl, 1.0)
    lift = (jet.height / jet.diameter, (1, highest), " pseudo-diameters")
    return outside_window("ground", jet, height=lift)


def _cloud(leak: Leak, jet: Jet | None, weather: Weather, count: int) -> Dispersion:
    # SciPy is slow to import.
    from geovce.dispersion.carried_jet import carry, in_wind
    from geovce.dispersion.drift import drift, wind_for

    wind = wind_for(weather, leak.ambient, leak.notes)
    jet, emissions = (jet, []) if jet else _emitted(leak, weather.speed)
    readings, own = [r for e in emissions for r in drift(e, wind, count, leak.notes)], 0.0
    if jet:
        jet = in_wind(jet, wind)
        reading, own = carry(jet, wind, count, leak.origin, leak.notes)
        readings.insert(0, reading)
    model, views = worst(readings, count)
    if "dense" in model and not jet and any(emission.height > LOW for emission in emissions):
        leak.notes.append(
            "The height was not used: a dense cloud is taken to lie on the ground. If it starts "
            "on a deck among obstacles, give in_region fill or cylinder to count their explosion."
        )
    if any(view.x[-1] > FARTHEST for view in views):
        leak.notes.append("The cloud reaches beyond 10 km, where the models do not hold.")
    if not views:
        leak.notes.append(_why_not_flammable(emissions[0], weather))
        views = (_nothing(),)
    if jet and not leak.is_liquid:
        leak.notes += jet.chill_cautions(max(view.x[-1] for view in views))
    is_fast = jet is not None and not leak.is_liquid and jet.exposure < 0.5
    aimed = is_fast or max(view.volume for view in views) < DRIFTED * own
    notes = tuple(dict.fromkeys(leak.notes))
    return Dispersion(views, model, leak.rate, leak.mass, notes, jet, source_of(leak), aimed)


def _why_not_flammable(emission: Emission, weather: Weather) -> str:
    vapour = emission.vapour
    if vapour.fraction <= vapour.lfl:
        return (
            f"It makes no flammable cloud: its vapour is at most {100 * vapour.fraction:.2g} %, "
            f"under the LFL of {100 * vapour.lfl:.2g} %. A mist could still burn."
        )
    return (
        f"It makes no flammable cloud in {weather.stability} {weather.speed:g} m/s: "
        "the wind dilutes it below the LFL at its source."
    )


def _nothing() -> View:
    """A view with no size, no fuel and no dwell."""
    return View(np.zeros(2), np.zeros(2), np.zeros(2), np.zeros(2), np.zeros(1))
