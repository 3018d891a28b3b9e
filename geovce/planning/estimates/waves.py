"""Blast waves, and their curves as tables."""

import math
from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array, expand, offsets
from geovce.blast.loads import is_shock
from geovce.events.outcomes import Blasts
from geovce.planning.estimates.leading import leading_waves
from geovce.planning.estimates.sample import Sample
from geovce.planning.estimates.tables import outlines, rounded, snapped
from geovce.sources.prisms import Edges
from geovce.sources.waves import Waves

NEAR, FAR, FARTHEST = 0.05, 100.0, 1e7  # scaled distances: the columns are close up to ``FAR``
CLOSE_STEP, WIDE_STEP = 0.0125, 0.1
MOST_ROWS = 48
TRIALS = 4000  # places at which a table is set against the plain formula


@dataclass(frozen=True, eq=False)
class CurveTable:
    """A family of curves: a row for each of some levels, and a column for each scaled distance."""

    near: float
    steps: tuple[float, float]
    bend: int
    """Columns step evenly in ln(1 + x / near): by the first step to this one, then the second."""
    columns: int
    overpressure: Array
    """In Pa."""
    impulse: Array
    """In Pa s, for a scale of one."""
    doubt: tuple[float, float]
    """The greatest error that was found in the logarithm of each, when read from the table."""
    pieces: Edges | None
    """Where distance runs from an area's edge: the outline of every piece of every area."""
    piece_starts: Array | None
    piece_scale: Array | None
    """A piece's scale over that of its whole explosion."""


@dataclass(frozen=True, eq=False)
class WaveRows:
    """Explosions on the curves of one table."""

    x: Array
    y: Array
    row: Array
    """Of the table, with a fraction."""
    scale: Array
    shock: Array
    """Whether it meets every wall head-on."""
    area: Array | None


@dataclass(frozen=True, eq=False)
class Family:
    """The waves of one blast model, or the bursts."""

    curves: CurveTable
    worst: WaveRows
    """All that can be the most damaging anywhere."""
    slack: Array
    """In m: each wave that was left out is no worse than one of those moved by its own slack."""
    waves: WaveRows
    """Those of the sampled events' outcomes, in order."""
    wave_starts: Array
    frequency: Array
    """Of each outcome, per year."""
    outcome_starts: Array | None
    """Where the outcomes of each sampled event start. None for bursts, of which each is one."""


@dataclass(frozen=True, eq=False)
class Bound:
    """The waves of some clouds that are in no event."""

    curves: CurveTable
    waves: WaveRows
    starts: Array
    """Where each cloud's waves start."""


class _Tabulator:
    def __init__(self, waves: Waves, origin: Array, incidence: str) -> None:
        self.waves, self.origin, self.incidence = waves, origin, incidence
        ends = waves.curves.position(np.array([waves.level.min(), waves.level.max()]))
        self.first, last = math.floor(ends[0]), math.ceil(ends[1])
        self.stride = max(math.ceil((last - self.first) / MOST_ROWS), 1)
        self.rows = max(math.ceil((last - self.first) / self.stride), 1) + 1
        self.positions = np.minimum(self.first + self.stride * np.arange(self.rows), last)

    def row(self, level: Array) -> Array:
        position = self.waves.curves.position(level)
        nodes = np.unique(self.positions)
        return np.rint(np.interp(position, nodes, np.arange(len(nodes))) * 1024) / 1024

    def of(self, waves: Waves) -> WaveRows:
        curves = waves.curves
        shock = np.full(len(waves), self.incidence == "head-on" or waves.areas is not None)
        if self.incidence == "by-wave" and len(waves):
            shock |= is_shock(curves.overpressure(waves.level, 0.0), curves.ambient)
        x, y = snapped(waves.x - self.origin[0]), snapped(waves.y - self.origin[1])
        return WaveRows(x, y, self.row(waves.level), rounded(waves.scale), shock, waves.area)

    def table(self) -> CurveTable:
        curves, areas = self.waves.curves, self.waves.areas
        bend = math.ceil(math.log1p(FAR / NEAR) / CLOSE_STEP)
        wide = np.arange(1, math.ceil(math.log(FARTHEST / FAR) / WIDE_STEP))
        u = np.append(CLOSE_STEP * np.arange(bend + 1), CLOSE_STEP * bend + WIDE_STEP * wide)
        level, x = curves.level_at(self.positions)[:, None], NEAR * np.expm1(u)
        formulas = curves.overpressure, curves.impulse
        both = [rounded(formula(level, x) + 0 * level) for formula in formulas]
        rng = np.random.default_rng(0)
        tried, column = rng.choice(self.waves.level, TRIALS), rng.uniform(0, len(u) - 1, TRIALS)
        at = NEAR * np.expm1(np.interp(column, np.arange(len(u)), u))
        errors = [
            abs(_read(np.log(table), self.row(tried), column) - np.log(formula(tried, at))).max()
            for table, formula in zip(both, formulas, strict=True)
        ]
        return CurveTable(
            near=NEAR,
            steps=(CLOSE_STEP, WIDE_STEP),
            bend=bend,
            columns=len(u),
            overpressure=both[0],
            impulse=both[1],
            doubt=(float(errors[0]) + 0.002, float(errors[1]) + 0.002),
            pieces=outlines(areas.outline, self.origin) if areas else None,
            piece_starts=areas.starts if areas else None,
            piece_scale=np.cbrt(areas.share) if areas else None,
        )


def _read(table: Array, row: Array, column: Array) -> Array:
    i, j = np.minimum(row.astype(int), len(table) - 2), column.astype(int)
    low, high = (table[k, j] + (column - j) * (table[k, j + 1] - table[k, j]) for k in (i, i + 1))
    return low + (row - i) * (high - low)


def explosion_family(
    possible: Waves, blasts: Blasts, sample: Sample, most: int, origin: Array, incidence: str
) -> Family:
    """One model's waves. ``most`` is how many the worst case may keep."""
    tabulator, outcomes = _Tabulator(possible, origin, incidence), blasts.outcomes
    worst, slack = leading_waves(possible, most)
    of_event = np.searchsorted(outcomes.event, np.arange(sample.rows.max(initial=0) + 2))
    event, outcome = expand(of_event, sample.rows)
    counts = np.bincount(blasts.outcome, minlength=len(outcomes))
    rows = expand(offsets(counts), outcome)[1]
    return Family(
        curves=tabulator.table(),
        worst=tabulator.of(worst),
        slack=rounded(slack, 5) * (1 + 2**-5),
        waves=tabulator.of((blasts.waves if len(rows) else possible).take(rows)),
        wave_starts=offsets(counts[outcome]),
        frequency=outcomes.frequency[outcome] * sample.gain[event],
        outcome_starts=offsets(np.bincount(event, minlength=len(sample.rows))),
    )


def bound_of(waves: Waves, starts: Array, origin: Array, incidence: str) -> Bound:
    tabulator = _Tabulator(waves, origin, incidence)
    return Bound(tabulator.table(), tabulator.of(waves), starts)


def burst_family(bursts: Waves, frequency: Array, origin: Array, incidence: str) -> Family:
    """Every burst, each with its frequency a year."""
    tabulator = _Tabulator(bursts, origin, incidence)
    rows, each = tabulator.of(bursts), np.arange(len(bursts) + 1)
    return Family(tabulator.table(), rows, np.zeros(len(bursts)), rows, each, frequency, None)
