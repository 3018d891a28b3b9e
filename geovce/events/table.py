"""The table of events: one row for each way that a scenario may end."""

import math
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from geovce.arrays import Array
from geovce.columns import Columns, usually
from geovce.dispersion.view import View
from geovce.errors import InputError, Notes, Problem
from geovce.events.fire_table import FireList
from geovce.machine import memory_bytes
from geovce.sources.clouds import NONE, Body, Clouds, Placements
from geovce.sources.jet_blast import JetBlasts
from geovce.sources.views import Views
from geovce.study.limits import MAX_EVENTS

EVENT_BYTES, SOURCE_BYTES = 150, 100  # at the peak of a run
NO_STAGE = -1


class Branch(IntEnum):
    """Which branch of its scenario's event tree an event is on."""

    DELAYED = 0
    """Its cloud ignites, and burns back to any jet or pool."""
    DIRECT = 1
    """It ignites at once, and has flames but no cloud."""
    EARLY = 2
    """A burst ignites at once but makes no fireball, so its young cloud burns."""
    STEP = 3
    """In place of a direct ignition: its flames, and a smaller release's cloud (``steps``)."""
    EARLY_STEP = 4
    """The same in place of an early one, and so with no fireball."""
    UNLIT = 5
    """A burst that never ignites."""


class StandIn(IntEnum):
    """Beside the moments of a cloud that regions hold are those that it would have with fewer."""

    NONE = 0
    OWN_UNIT = 1
    """Only the unit that leaks is filled."""
    FREE = 2
    """No region holds it."""


@dataclass(frozen=True, eq=False)
class Events(Columns):
    """A scenario in one weather and direction, ignited at one moment. Events exclude each other."""

    scenario: Array = usually(np.int32(0))
    """Its index in the list of scenarios."""
    speed: Array = usually(np.float32(np.nan))
    """Of the wind at 10 m, in m/s; NaN where the weather plays no part."""
    stability: Array = usually(np.int8(-1))
    """0 to 5 for the Pasquill classes A to F, or -1."""
    direction: Array = usually(np.nan)
    """Where the wind comes from, in degrees from true north. A gas jet points the other way."""
    time: Array = usually(np.float32(np.nan))
    """Of ignition, in s since the release began."""
    frequency: Array = usually(np.nan)
    """Per year; NaN where the scenario has none."""
    day_share: Array = usually(np.nan)
    """The share of that frequency which falls by day."""
    branch: Array = usually(np.int8(Branch.DELAYED))
    to_ignition: Array = usually(np.int16(0))
    """For a moment of a cloud that is ignited cautiously: the rows on to that ignition. Else 0."""
    swept: Array = usually(False)
    """Whether it is such an ignition, whose cloud is all the ground covered, and has no sources."""
    stand_in: Array = usually(np.int8(StandIn.NONE))

    @property
    def clouded(self) -> Array:
        """Whether each has a cloud."""
        return (self.branch != Branch.DIRECT) & (self.branch != Branch.UNLIT)


@dataclass(frozen=True, eq=False)
class Stages(Columns):
    """Each event's place in its drift, for ignition by sources.

    A drift is one release in one weather and direction, and its stages are the views that follow
    each other. Its rows lie together, in order.
    """

    stage: Array = usually(np.int16(NO_STAGE))
    """From 0; NO_STAGE where the ignition is already decided."""
    dwell: Array = usually(0.0)
    """How long the stage lasts, in s."""


@dataclass(frozen=True)
class ShownCloud:
    """An event that stands for the rest of its kind in the ``clouds`` layer."""

    event: int
    model: str | None = None
    """The dispersion model, in words."""
    lfl_distance: float | None = None
    """In m."""
    flame_length: float | None = None
    """In m."""
    mass: float = np.nan
    """In kg."""
    volume: float = np.nan
    """In m3."""


@dataclass(frozen=True)
class Initiation:
    """The root of one scenario's event tree."""

    frequency: float
    """Per year."""
    direct_ignition: float = 0.0
    """The chance that it ignites at once."""
    jet_reach: float = 0.0
    """How far in m its cloud reaches if no wall stops it; zero unless it is a free gas jet."""
    jet_view: View | None = None
    """The largest cloud of such a jet."""


_NOWHERE, _DECIDED = Placements(), Stages()


@dataclass
class EventList:
    """Collects the events of some scenarios of one fuel."""

    bodies: list[Body] = field(default_factory=list)
    views: list[View] = field(default_factory=list)
    rows: list[tuple[Events, Placements, Stages]] = field(default_factory=list)
    shapes: list[tuple[int, ...]] = field(default_factory=list)
    """To which each of the ``rows`` is broadcast at the finish."""
    count: int = 0
    jets: list[JetBlasts] = field(default_factory=list)
    shown: list[ShownCloud] = field(default_factory=list)
    initiations: dict[int, Initiation] = field(default_factory=dict)
    """By the number of the scenario."""
    notes: Notes = field(default_factory=Notes)
    fires: FireList = field(default_factory=FireList)

    def index(self, body: Body | None = None, view: View | None = None) -> tuple[int, int]:
        """Keep a body, a view or both, and return their numbers."""
        if body is not None:
            self.bodies.append(body)
        if view is not None:
            self.views.append(view)
        return (
            NONE if body is None else len(self.bodies) - 1,
            NONE if view is None else len(self.views) - 1,
        )

    def add(
        self,
        shape: tuple[int, ...],
        events: Events,
        clouds: Placements | None = None,
        stages: Stages | None = None,
    ) -> Array:
        """Add an array of events, whose columns broadcast to its shape; return their numbers."""
        clouds = _NOWHERE if clouds is None else clouds
        self.rows.append((events, clouds, _DECIDED if stages is None else stages))
        self.shapes.append(shape)
        first, self.count = self.count, self.count + math.prod(shape)
        check_count(self.count)
        return np.arange(first, self.count).reshape(shape)

    def finish(self) -> tuple[Events, Clouds, Stages]:
        self.add((0,), Events())
        events, places, stages = zip(*self.rows, strict=True)
        return (
            Events.broadcast_each(events, self.shapes),
            Clouds(
                self.bodies, Views.of(self.views), Placements.broadcast_each(places, self.shapes)
            ),
            Stages.broadcast_each(stages, self.shapes),
        )


def check_count(events: float, sources: float = 0) -> None:
    """Refuse more events than the limit, or more than fit in memory with their sources."""
    mend = "Use a wider direction_step or fewer views under [dispersion], or split the study."
    if events > MAX_EVENTS:
        text = f"The study has at least {events:,.0f} events, and the limit is {MAX_EVENTS:,}."
        raise InputError(Problem(text, mend))
    if events * EVENT_BYTES + sources * SOURCE_BYTES > memory_bytes():
        text = f"The study has at least {events:,.0f} events, which with their sources need more "
        raise InputError(Problem(f"{text}than this machine's {memory_bytes() / 1e9:.1f} GB.", mend))
