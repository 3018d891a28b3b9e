"""Everything that a run found, ready for the outputs to format."""

from dataclasses import dataclass, field
from typing import Any

from geopandas import GeoDataFrame
from pandas import DataFrame

from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.errors import Problem
from geovce.planning.threats import Threats
from geovce.spill import let_go
from geovce.study import Study


@dataclass(repr=False, eq=False)
class Findings:
    """Rasters, layers and tables by their output names. What is not called for is absent."""

    study: Study
    grid: Grid
    rasters: dict[str, Array] = field(default_factory=dict)
    """float32, in the grid's shape; NaN where there is no value."""
    layers: dict[str, GeoDataFrame] = field(default_factory=dict)
    tables: dict[str, DataFrame] = field(default_factory=dict)
    headline: dict[str, Any] = field(default_factory=dict)
    """The main results, as plain JSON values."""
    assumptions: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    threats: Threats | None = None
    """Internal: what the web map's estimates are made from. None for a simulation."""

    def include(self, *sections: "Section") -> None:
        for section in sections:
            self.rasters |= section.rasters
            self.layers |= section.layers
            self.tables |= section.tables
            self.headline |= section.headline
            self.assumptions += section.assumptions
        let_go()  # what was read from disk to make them


@dataclass(frozen=True, eq=False)
class Section:
    """What one step adds to the findings."""

    rasters: dict[str, Array] = field(default_factory=dict)
    layers: dict[str, GeoDataFrame] = field(default_factory=dict)
    tables: dict[str, DataFrame] = field(default_factory=dict)
    headline: dict[str, Any] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
