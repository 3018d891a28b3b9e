"""The strongest wave at each receptor."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array, run_argmax, run_starts
from geovce.columns import Columns
from geovce.effects.receptors import Load, Pairs, Reach, Receptors
from geovce.sources.waves import Waves
from geovce.tasks import Mapper, in_turn, split_rows

FLOORS = (1e5, 4e4, 2e4, 1e4, 5e3, 2.5e3, 1.2e3, 600.0, 300.0, 100.0, 0.0)  # Pa
FEW_PAIRS = 500_000
REFLECTED = Load("reflected")


@dataclass(frozen=True, eq=False)
class Peaks(Columns):
    """The wave of highest side-on overpressure at each receptor."""

    receptor: Array
    overpressure: Array
    """In Pa."""
    source: Array
    """Its row among the waves, or -1."""
    impulse: Array
    """In Pa s."""
    duration: Array
    rise_time: Array
    """In s."""
    distance: Array
    """In m."""
    extrapolated: Array
    reflected: Array
    load: Array
    """In Pa: the greatest that any source gives."""
    load_impulse: Array
    """The impulse that goes with that load, in Pa s."""


@dataclass(frozen=True, eq=False)
class _Strongest:
    waves: Waves
    receptors: Receptors
    load: Load

    def __call__(self, pairs: Pairs, floor: float) -> Peaks:
        side_on = self.receptors.nearest(self.waves, pairs).overpressure
        starts = run_starts(pairs.receptor)
        top = pairs.take(run_argmax(side_on * self.waves.preference(pairs.source), starts))
        wave = self.receptors.nearest(self.waves, top)
        reflected = greatest = self._greatest(pairs, side_on, top, REFLECTED)
        if self.load != REFLECTED:
            greatest = self._greatest(pairs, side_on, top, self.load)
        found = Peaks(
            receptor=top.receptor,
            overpressure=wave.overpressure,
            source=top.source,
            impulse=wave.impulse,
            duration=wave.duration,
            rise_time=wave.rise_time,
            distance=wave.distance,
            extrapolated=wave.extrapolated,
            reflected=reflected[0],
            load=greatest[0],
            load_impulse=greatest[1],
        )
        lowest, ambient = np.array(floor), self.waves.curves.ambient
        decided = found.overpressure >= floor
        decided &= found.reflected >= REFLECTED.of(lowest, ambient)
        decided &= found.load >= self.load.of(lowest, ambient)
        return found.take(decided)

    def _greatest(
        self, pairs: Pairs, side_on: Array, top: Pairs, load: Load
    ) -> tuple[Array, Array]:
        """A weaker wave that strikes squarely may load a wall more than the strongest does."""
        if len(pairs.source) > len(top.source):
            least = self._loads(top, load)[0][np.searchsorted(top.receptor, pairs.receptor)]
            pairs = pairs.take(load.of(side_on, self.waves.curves.ambient) >= least * (1 - 1e-6))
        pressure, impulse = self._loads(pairs, load)
        best = run_argmax(
            pressure * self.waves.preference(pairs.source), run_starts(pairs.receptor)
        )
        return pressure[best], impulse[best]

    def _loads(self, pairs: Pairs, load: Load) -> tuple[Array, Array]:
        walls = self.receptors.walls(self.waves, pairs, load)
        pressure, impulse = walls.pressure(load), walls.impulse(load)
        if load.method == "mean":
            return load.combine(pressure, walls.starts), load.combine(impulse, walls.starts)
        worst = run_argmax(pressure, walls.starts)
        return pressure[worst], impulse[worst]


def _settle_rows(shared: tuple[_Strongest, Reach, float], rows: Array) -> Peaks:
    settle, reach, floor = shared
    return Peaks.join([settle(pairs, floor) for pairs in settle.receptors.within(reach, rows)])


def _search(settle: _Strongest, mapper: Mapper) -> Peaks:
    """Looks at ever weaker waves, for the receptors whose answer a weaker wave could change."""
    found: list[Peaks] = []
    undecided = np.ones(len(settle.receptors), dtype=bool)
    for floor in FLOORS[-1:] if len(undecided) * len(settle.waves) < FEW_PAIRS else FLOORS:
        if len(rows := np.flatnonzero(undecided)):
            reach = Reach.of(settle.waves, floor)
            tasks = [rows[run] for run in split_rows(len(rows), len(reach.source))]
            for table in mapper(_settle_rows, (settle, reach, floor), tasks):
                undecided[table.receptor] = False
                found.append(table)
    return Peaks.join(found)


def strongest_waves(
    waves: Waves, receptors: Receptors, load: Load = REFLECTED, mapper: Mapper = in_turn
) -> Peaks:
    """A row for every receptor, in order (DNV 6.4.2). Where no wave arrives, it holds zeros."""
    found = _search(_Strongest(waves, receptors, load), mapper)

    def everywhere(column: Array, otherwise: float = 0) -> Array:
        whole = np.full(len(receptors), otherwise, dtype=column.dtype)
        whole[found.receptor] = column
        return whole

    return Peaks(
        receptor=np.arange(len(receptors)),
        overpressure=everywhere(found.overpressure),
        source=everywhere(found.source, -1),
        impulse=everywhere(found.impulse),
        duration=everywhere(found.duration),
        rise_time=everywhere(found.rise_time, np.nan),
        distance=everywhere(found.distance, np.nan),
        extrapolated=everywhere(found.extrapolated),
        reflected=everywhere(found.reflected),
        load=everywhere(found.load),
        load_impulse=everywhere(found.load_impulse),
    )
