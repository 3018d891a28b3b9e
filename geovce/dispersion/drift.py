"""Chooses the model for a cloud that the wind carries, and runs it.

A heavy gas lies on the ground, a light one is diluted by its rise, and one as dense as air is
passive. Between two of these both are run, and the size passes evenly from one to the other.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from geovce.ambient import AIR_MOLAR_MASS, GRAVITY, Ambient
from geovce.dispersion.atmosphere import Wind, wind_of
from geovce.dispersion.dense_track import FOLLOWED, follow, least_radius
from geovce.dispersion.dense_views import dense_views
from geovce.dispersion.emission import Emission
from geovce.dispersion.gaussian import gaussian_plume, gaussian_puff
from geovce.dispersion.plume import plume_views
from geovce.dispersion.puff import Puff, puff_views
from geovce.dispersion.readings import Reading, between, ramp, shrunk, worst
from geovce.dispersion.release import Weather
from geovce.dispersion.vapour import Vapour

STILLEST = 0.5  # m/s: a calm is stirred as by this wind, the least that records resolve
GAUSSIAN_WIND = 1.0  # m/s, the least for a Gaussian cloud
ROUGHNESS = (1e-5, 0.1)  # m; ALOHA has the same upper limit for dense gas
# The share by which a gas must be denser or lighter than air to count wholly as such
WHOLLY_HEAVY, WHOLLY_LIGHT = 0.1, 0.15
# A light gas may weigh as much as air only by being cold, like boiling hydrogen. It lies on the
# ground until that warms it, and is never passive for long. These shares of its cold are added to
# its weight in choosing the dense model, and taken from it for the Gaussian. Both are geovce's own.
COLD_CLINGS, COLD_LOST = 0.15, 0.5
MARGINAL = 1.5  # times the LFL, under which a source's cloud is sensitive to its temperature
# No gas matches the air's density to better than a degree. A large cloud in a light wind moves by
# even that, so between these values of its Ri it ceases to be passive. The rule is geovce's own.
MISMATCH, MISMATCH_TELLS = 1 / 288, (1.0, 10.0)
BLENDED = ", between two models"
NEGLIGIBLE = 0.01  # a model with no greater share of a cloud is not run
ALOFT = (1 / 3, 3.0)  # Ri at which a raised source stays up, and falls; ALOHA's 1, unconfirmed
RAISED = (1.0, 0.25)  # m: the heights at which a source is raised, and is on the ground
# Duration over travel time, below which a release acts as instantaneous and above which as
# continuous (Britter and McQuaid 1988; unconfirmed)
BRIEF, LASTING = 0.6, 2.5
STEADY = 4.0  # the same ratio, beyond which the plume is so much the greater that no puff is run


def wind_for(weather: Weather, ambient: Ambient, notes: list[str]) -> Wind:
    """The wind, over ground that the models can describe."""
    roughness = min(max(ambient.roughness, ROUGHNESS[0]), ROUGHNESS[1])
    if roughness != ambient.roughness:
        notes.append(f"The roughness was taken as {roughness:g} m, the limit of the models.")
    wind = wind_of(float(max(weather.speed, STILLEST)), weather.stability, float(roughness))
    return replace(wind, drift=float(weather.speed))


def richardson(emission: Emission, wind: Wind, weight: float) -> float:
    """g′H/u*² at the source, with a depth H for a puff, a pool or a point.

    ``weight`` is g′V in m4/s2 for each kg.
    """
    vapour = emission.vapour
    volume, _ = vapour.state(vapour.air, vapour.chill)
    if not emission.duration:
        depth = (emission.mass * volume) ** (1 / 3)
    elif emission.radius:
        depth = emission.rate * volume / (wind.speed * 2 * emission.radius)
    else:
        depth = math.sqrt(emission.rate * volume * math.pi / (4 * wind.speed))
    return weight / volume * depth / wind.friction**2


def drift(emission: Emission, wind: Wind, count: int, notes: list[str]) -> list[Reading]:
    """Each model's reading. There is at least one."""
    vapour = emission.vapour
    if vapour.fraction <= vapour.lfl:
        return [Reading(f"no flammable cloud ({emission.origin})", ())]
    if vapour.fraction < MARGINAL * vapour.lfl and not emission.speed:
        notes.append(
            "Its vapour starts only a little above the LFL, so a small change could make a much "
            "larger cloud. Try a pool on the warmest day, and an enclosure with less ventilation."
        )
    if not emission.duration and 0 < emission.radius < (least := least_radius(emission, wind)):
        notes.append(
            "The diameter is less than that of the gas once it has expanded, so the cloud "
            f"starts {2 * least:.3g} m across."
        )
    heaviness, cold = _heaviness(vapour)
    falls = max(
        ramp(richardson(emission, wind, vapour.weight), *ALOFT), ramp(emission.height, *RAISED)
    )
    dense = min(max((heaviness + COLD_CLINGS * cold) / WHOLLY_HEAVY, 0.0), 1.0) * falls
    lightness = max(COLD_LOST * cold - heaviness, 0.0)

    def gaussian() -> Reading:
        per_kg = GRAVITY / vapour.ambient.gas_density(vapour.molar_mass)
        number = richardson(emission, wind, MISMATCH * per_kg)
        least = MISMATCH * ramp(number, *MISMATCH_TELLS) ** 3  # the rise goes as its cube root
        passive = partial(_gaussian, emission, wind, least * per_kg, count, notes)
        rising = partial(_gaussian, emission, wind, max(lightness, least) * per_kg, count, notes)
        return _part_way(passive, rising, lightness / WHOLLY_LIGHT, emission)

    on_ground = partial(_dense, emission, wind, count, notes)
    model, views = _part_way(gaussian, on_ground, 1.0 if emission.speed else dense, emission)
    return [Reading(f"{model} ({emission.origin})", views)]


def _heaviness(vapour: Vapour) -> tuple[float, float]:
    """By what share a gas at the air's temperature would be denser than air, to weigh as much as
    this one; and the part of that which is due to cold.
    """
    heaviness = vapour.weight * vapour.ambient.gas_density(vapour.molar_mass) / GRAVITY
    return heaviness, max(heaviness - (vapour.molar_mass / AIR_MOLAR_MASS - 1), 0.0)


def _part_way(
    first: Callable[[], Reading], second: Callable[[], Reading], share: float, emission: Emission
) -> Reading:
    """A cloud ``share`` of the way from one model's to another's. Only those needed are run."""
    if share < NEGLIGIBLE:
        return first()
    if share >= 1:
        return second()
    model, views = between(first(), second(), share, emission)
    return Reading(model if model.endswith(BLENDED) else model + BLENDED, views)


def _dense(emission: Emission, wind: Wind, count: int, notes: list[str]) -> Reading:
    track = follow(emission, wind)
    if track.age[-1] > FOLLOWED:
        notes.append(
            f"In light winds the cloud is still flammable {FOLLOWED / 60:g} minutes after the "
            "release ends, and is followed no longer. It would run down any slope, which the "
            "model leaves out."
        )
    if track.x[-1] < track.radius[-1] / 2 and emission.duration:
        form = "blanket round its source"
    else:
        form = "plume" if emission.duration > BRIEF * track.age[-1] else "puff"
    return Reading(f"dense {form}", dense_views(track, emission, count))


def _gaussian(
    emission: Emission, wind: Wind, buoyancy: float, count: int, notes: list[str]
) -> Reading:
    """The plume, the puff or both, by the time that the sooner takes to reach the LFL."""
    if wind.drift < GAUSSIAN_WIND:
        note = f"For gas that is not heavy, a wind under {GAUSSIAN_WIND:g} m/s was taken as that."
        notes += [note] * (note not in notes)
        wind = wind_of(GAUSSIAN_WIND, wind.stability, wind.roughness)
    name, duration = "buoyant Gaussian" if buoyancy else "Gaussian", emission.duration
    if not duration:
        puff = gaussian_puff(emission, wind, buoyancy, count)
        return Reading(f"{name} puff", puff_views(puff, count) if puff else ())
    plume = gaussian_plume(emission, wind, buoyancy)
    if plume is None:
        return Reading(f"{name} plume", ())
    # What leaves within a brief time acts as a puff, however long the release goes on.
    at_once = replace(emission, mass=emission.rate * min(duration, BRIEF * plume.age[-1]))
    puff = (
        gaussian_puff(at_once, wind, buoyancy, count) if duration < STEADY * plume.age[-1] else None
    )
    length = duration / min(plume.age[-1], puff.end) if puff else math.inf
    readings = []
    if shorter := ramp(length, BRIEF / 2, BRIEF):
        views = plume_views(plume, wind, emission.rate, duration, count)
        # Only a lasting release has the time to spread as wide as the steady plume.
        views = shrunk(views, shorter, ramp(length, BRIEF / 2, LASTING))
        readings.append(Reading(f"{name} plume", views))
    if puff:
        views = puff_views(_fed(puff, duration, plume.reach), count)
        readings.append(Reading(f"{name} puff, the release being brief", views))
    return worst(readings, count)


def _fed(puff: Puff, duration: float, reach: float) -> Puff:
    """The puff of a release that lasts: it lives longer by that, and never outruns the plume."""
    slower = 1 + duration / puff.end
    held = min(max(float(((reach - puff.radius) / puff.x).min()), 0.0), 1.0)
    return replace(puff, time=puff.time * slower, end=puff.end * slower, x=puff.x * held)
