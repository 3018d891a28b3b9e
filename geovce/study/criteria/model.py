"""A set of planning criteria, as it was understood."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array

_STEADY = ("jet-fire", "pool-fire")
HAZARDS_OF_KIND = {
    "overpressure": ("explosion", "burst"),
    "risk": ("explosion", "flash-fire", *_STEADY, "fireball", "burst"),
    "flash_fire": ("flash-fire",),
    "radiation": _STEADY,
    "fireball_radiation": ("fireball",),
    "thermal_dose": (*_STEADY, "fireball"),
}
"""Each kind of threshold, and the hazards that it is set against."""
KINDS = tuple(HAZARDS_OF_KIND)
THERMAL = KINDS[3:]
OUTSIDE, UNKNOWN = "outside", "unknown"


@dataclass(frozen=True)
class Zone:
    """All the ground at or above ``level``, or at or above one of its other thresholds.

    A level is in Pa, per year, in W/m2 or in dose units, or stands for any flash fire.
    """

    name: str
    meaning: str
    kind: str
    level: float
    against_sensitivity: int | None = None
    """The lowest sensitivity level that is advised against here."""
    against_vulnerable: bool = False
    advice: str = ""
    """For a use that no rule is against."""
    others: tuple[tuple[str, float], ...] = ()
    """Further kinds and levels, which are thermal."""
    confirmed: bool = True
    """False where the set was checked against its source, but this zone was not."""

    @property
    def levels(self) -> dict[str, float]:
        """All its thresholds, by kind."""
        return {self.kind: self.level, **dict(self.others)}

    @property
    def has_rule(self) -> bool:
        return bool(self.against_sensitivity or self.against_vulnerable)

    @property
    def threshold(self) -> str:
        return ", or ".join(_in_words(kind, level) for kind, level in self.levels.items())


def _in_words(kind: str, level: float) -> str:
    return {
        "overpressure": f"{level / 100:.4g} mbar or more",
        "risk": f"a risk of {level:.3g} per year or more".replace("e-0", "e-"),
        "flash_fire": "inside a flammable cloud",
        "radiation": f"{level / 1000:.4g} kW/m² or more from a jet or pool fire",
        "fireball_radiation": f"{level / 1000:.4g} kW/m² or more from a fireball",
        "thermal_dose": f"a thermal dose of {level:.4g} or more",
    }[kind]


@dataclass(frozen=True)
class GuideLine:
    """A straight line on the F-N plot, which starts at this many deaths and this frequency."""

    deaths: float
    frequency: float
    slope: float

    def at(self, deaths: Array) -> Array:
        """The guide frequency per year of these numbers of deaths or more; NaN before it starts."""
        line = self.frequency * (self.deaths / deaths) ** self.slope
        return np.where(deaths >= self.deaths, line, np.nan)


@dataclass(frozen=True)
class Criteria:
    name: str
    """The built-in name, or the path as the user wrote it."""
    title: str
    source: str
    confirmed: bool
    """Whether the values were checked against ``source``."""
    notes: tuple[str, ...]
    zones: tuple[Zone, ...]
    """Innermost first."""
    guide: GuideLine | None
    also_covers: tuple[str, ...] = ()
    """Hazards that the set covers and geovce does not, in words."""

    @property
    def hazards(self) -> set[str]:
        """Those of geovce's hazards that its zones are set against."""
        return {name for zone in self.zones for k in zone.levels for name in HAZARDS_OF_KIND[k]}

    def levels(self, kind: str) -> list[float]:
        """The thresholds of the zones of one kind."""
        return [zone.levels[kind] for zone in self.zones if kind in zone.levels]
