"""How a value reads on a page: in a handy unit, to three figures, and always as plain text."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geovce.findings.glossary import MODELS, Term, base_name, describe, level_of
from geovce.findings.verdict_reasons import NEGLIGIBLE, UNDER_NEGLIGIBLE
from geovce.outputs.palette import PRESSURE_UNITS

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SHARES = {
    *("share", "lethality", "efficiency", "chance", "vbr", "stoichiometric", "lfl", "ufl"),
    *("direct_ignition", "flash_fire", "explosion", "detonation", "no_ignition"),
    "window_breakage",
}
_BRIEF = {
    *("duration", "duration_s", "rise_time_s", "arrival_time_s"),
    *("design_duration_s", "worst_duration_s", "clearing_time_s"),
}


@dataclass(frozen=True)
class Reading:
    """A field as it is shown. ``size`` is one ``unit`` in SI."""

    title: str
    unit: str = ""
    size: float = 1.0

    @classmethod
    def of(cls, name: str, term: Term, pressure_unit: str) -> "Reading":
        base = base_name(name)
        if term.unit == "Pa":
            return cls(term.title, pressure_unit, PRESSURE_UNITS[pressure_unit])
        if term.unit == "W/m²":
            return cls(term.title, "kW/m²", 1e3)
        if level := level_of(base):
            return cls(_to_level(*level, term.title, pressure_unit), term.unit)
        if term.unit == "J":
            return cls(term.title, "GJ", 1e9)
        if base in _BRIEF:
            return cls(term.title, "ms", 1e-3)
        return cls(term.title, "%", 0.01) if base in _SHARES else cls(term.title, term.unit)

    @classmethod
    def field(cls, name: str, within: str, pressure_unit: str) -> "Reading":
        """A field of an output layer or table."""
        return cls.of(name, describe(name, within), pressure_unit)

    @property
    def heading(self) -> str:
        return Term(self.title, self.unit).heading

    def bare(self, value: Any) -> str:
        """The value with no unit; empty where there is none."""
        if pd.isna(value):
            return ""
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if not isinstance(value, int | float | np.number):
            return str(value)
        shown = float(value) / self.size
        return yearly(shown) if self.unit == "per year" else number(shown)

    def whole(self, value: Any) -> str:
        """The value with its unit."""
        return f"{self.bare(value)} {self.unit}".strip()


def _to_level(level: float, unit: str, title: str, pressure_unit: str) -> str:
    """The title of a distance to a level, in the pressure unit that the study chose."""
    if unit != "pa":
        return title
    return f"To {number(level / PRESSURE_UNITS[pressure_unit])} {pressure_unit}"


def number(value: float) -> str:
    """Three figures, and every figure before the point: 0.0123, 45.6, 12,345."""
    if value and not 1e-3 <= abs(value) < 1e9:
        return frequency(value, 2)
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def frequency(value: float, decimals: int = 1) -> str:
    """A power of ten as it is typed: 2.5e-6."""
    if not value or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.{decimals}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def yearly(value: float) -> str:
    """A risk or a frequency, with no figures where they would mean nothing."""
    return UNDER_NEGLIGIBLE if 0 < abs(value) < NEGLIGIBLE else frequency(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def model_title(model: str) -> str:
    return MODELS.get(model.replace("-", "_"), model)


def names_of(frame: pd.DataFrame) -> list[str]:
    """Each feature's name, or its id where it has none."""
    names = frame["name"] if "name" in frame else frame["id"]
    pairs = zip(names, frame["id"], strict=True)
    return [name if isinstance(name, str) and name else str(own) for name, own in pairs]


def storable(text: str) -> str:
    """The text with a replacement mark for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def result_title(result: str) -> str:
    """A sampled result such as ``risk_per_year at building B1``, in words."""
    field, at, place = result.partition(" at ")
    return ("Highest peak" if field == "max_peak_pa" else describe(field).title) + at + place
