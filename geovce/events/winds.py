"""The directions in which a cloud is laid, finely enough that coarse sectors leave no petals."""

from dataclasses import dataclass

import numpy as np
import shapely

from geovce.arrays import Array, Table, floats, take
from geovce.columns import Columns
from geovce.lazy import lazy
from geovce.site import Site

FINEST, COARSEST = 1.0, 10.0  # degrees, for a step chosen from the cloud's shape
COPIES_ACROSS = 10
TIP = 0.97  # of the reach
PIECES = 500  # into which an outline is cut
MOST_SPREADS = 16


@dataclass(frozen=True, eq=False)
class Winds(Columns):
    """The winds in which a cloud is laid."""

    direction: Array
    """Where the wind comes from, in degrees from true north."""
    probability: Array
    day_share: Array
    """The share of that probability which falls by day."""
    sector: Array
    """The width that the direction stands for, in degrees."""

    @classmethod
    def of(cls, weather: Table, day_share: float) -> "Winds":
        """Rows of the weather table. One with no direction stands for all of them."""
        day = np.select(
            [weather["period"] == "day", weather["period"] == "night"], [1, 0], day_share
        )
        sector = np.where(np.isnan(weather["direction"]), 360, np.nan_to_num(weather["sector"]))
        return cls(np.nan_to_num(weather["direction"]), weather["probability"], day, sector)

    @classmethod
    def single(cls, direction: float, day_share: float) -> "Winds":
        """One direction for certain, or with NaN every direction alike."""
        columns = np.nan_to_num(direction), 1.0, day_share, 360.0 * np.isnan(direction)
        return cls(*(np.array([value]) for value in columns))

    def pooled(self) -> "Winds":
        """All the rows as one, for a cloud that no wind moves."""
        total = self.probability.sum(keepdims=True)
        day = (self.probability * self.day_share).sum(keepdims=True) / total
        return Winds(np.full(1, np.nan), total, day, np.zeros(1))

    def spread(self, step: float) -> "Winds":
        """Each sector cut into equal parts no wider than the step, with repeats merged.

        The number of parts is odd, so that the sector's own direction is among them.
        """
        known = self._spreads
        if step not in known:
            if len(known) >= MOST_SPREADS:
                del known[next(iter(known))]
            known[step] = self._spread(step)
        return known[step]

    @lazy
    def _spreads(self) -> dict[float, "Winds"]:
        """By the step. Release after release asks for the same few."""
        return {}

    def _spread(self, step: float) -> "Winds":
        counts = np.maximum(np.ceil(self.sector / step - 1e-9), 1).astype(int)
        counts += (counts % 2 == 0) & (self.sector < 360)
        row = np.repeat(np.arange(len(counts)), counts)
        part = np.arange(len(row)) - (np.cumsum(counts) - counts)[row] - counts[row] // 2
        direction = (self.direction[row] + part * (self.sector / counts)[row]).round(6) % 360
        direction, merged = np.unique(direction, return_inverse=True)
        each = (self.probability / counts)[row]
        probability = np.bincount(merged, each)
        day = np.bincount(merged, each * self.day_share[row]) / probability
        return Winds(direction, probability, day, np.zeros(len(direction)))


def direction_step(footprint: shapely.Geometry) -> float:
    """The turn in degrees between copies of a footprint, whose release is at the origin.

    Near its farthest point, which may be a corner, each copy still touches the next. Nearer in,
    where it is widest, several lie across each other.
    """
    x, y = shapely.get_coordinates(shapely.segmentize(footprint, footprint.length / PIECES)).T
    radius = np.hypot(x, y)
    angle = np.angle((x + 1j * y) / (x + 1j * y)[radius.argmax()], deg=True)
    tip = np.ptp(angle[(radius >= TIP * radius.max()) & (abs(angle) <= COARSEST)])
    body = np.ptp(angle[radius >= radius.max() / 2]) / COPIES_ACROSS
    return float(np.clip(min(tip, body), FINEST, COARSEST))


def axis_angle(wind_from: Array | float, north: float) -> Array:
    """The downwind direction in radians anticlockwise from grid east."""
    return np.radians(90 - (floats(wind_from) + 180 + north))


def blowing(site: Site, rows: Array | bool = True) -> Winds:
    """These rows of the weather table, but for those that never happen."""
    weather = site.table("weather")
    return Winds.of(
        take(weather, rows & (weather["probability"] > 0)), site.settings.risk.day_share
    )


def day_share_of(site: Site) -> float:
    """The share of the time that is day: the weather table's, if it tells."""
    if not site.has("weather"):
        return site.settings.risk.day_share
    return float(blowing(site).pooled().day_share[0])
