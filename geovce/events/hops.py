"""Enough views of a drifting puff that it hops over no region and no source of ignition."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geovce.dispersion import Dispersion, Release, View, Weather, disperse
from geovce.events.passing import NearbyRegions, may_pass_over, passed_over
from geovce.site import Site

MISSED = 0.15  # the share of a track that may lie under no view, as it does where a puff dies
STRIDE = 0.6  # of the first view's length, from one view to the next
MOST_VIEWS = 30
UPWIND = 0.25  # of a puff's length: with less behind its release, it has already left


def disperse_closely(
    site: Site, release: Release, weather: Weather | None, nearby: NearbyRegions
) -> Dispersion:
    """The release's cloud. Unless the study sets ``views``, it has more if those leave gaps."""
    settings, ambient = site.settings.dispersion, site.study.ambient
    found = disperse(release, weather, ambient, settings.views)
    can_miss = site.ignition != "distance" and (site.has("regions") or site.has("ignition"))
    if not can_miss:
        return found
    is_set, passed = "views" in settings.model_fields_set, []
    if not is_set:
        if _missed(found.views) > MISSED and (needed := _needed(found)) > settings.views:
            found = disperse(release, weather, ambient, min(needed, MOST_VIEWS))
        found = _from_the_start(found)
    if found.follows_wind and 1 < len(found.views) < MOST_VIEWS:
        regions = nearby.within(found.lfl_distance)
        if may_pass_over(found.views, regions):
            moments = disperse(release, weather, ambient, MOST_VIEWS).views
            passed = passed_over(found.views, moments, regions)
    if passed and not is_set:
        found, passed = replace(found, views=_with(found.views, passed)), []
    if _missed(found.views) <= MISSED and not passed:
        return found
    note = (
        "Its cloud moves so far between views that it may hop over a region or a source of "
        "ignition. Set more dispersion.views."
    )
    return replace(found, notes=(*found.notes, note))


def _with(views: Sequence[View], more: Sequence[View]) -> tuple[View, ...]:
    """All in time order. Each new view takes its dwell from the old one that is nearest in time."""
    old, new = list(views), []
    for view in more:
        k = min(range(len(old)), key=lambda k: abs(old[k].time - view.time))
        dwell = min(view.dwell, old[k].dwell / 2)
        old[k] = replace(old[k], dwell=old[k].dwell - dwell)
        new.append(replace(view, dwell=dwell))
    return tuple(sorted(old + new, key=lambda view: view.time))


def _needed(found: Dispersion) -> int:
    """How many views would overlap all along the track."""
    return math.ceil(found.lfl_distance / (STRIDE * np.ptp(found.views[0].x)))


def _from_the_start(found: Dispersion) -> Dispersion:
    """A puff that is first seen downwind is also laid on its release, for half of that spell."""
    first, *rest = found.views
    if "puff" not in found.model or first.x[0] <= -UPWIND * np.ptp(first.x):
        return found
    first = replace(first, dwell=first.dwell / 2)
    start = replace(first, x=first.x - first.x[first.half_width.argmax()], time=first.time / 2)
    return replace(found, views=(start, first, *rest))


def _missed(views: Sequence[View]) -> float:
    """The share of the way from the release to the cloud's farthest point that no view covers."""
    missed = reached = 0.0
    for near, far in sorted((view.x.item(0), view.x.item(-1)) for view in views):
        missed, reached = missed + max(near - reached, 0.0), max(reached, far)
    return missed / reached if reached else 0.0
