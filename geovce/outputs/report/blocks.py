"""What a section of the report is made of. The template turns each kind into HTML."""

import base64
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from pandas import DataFrame
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from geovce.findings.findings import Findings
from geovce.findings.glossary import describe_layer
from geovce.lazy import lazy
from geovce.outputs.formatting import Reading, model_title, names_of
from geovce.outputs.selection import strongest_explosions

MOST_ROWS = 20


@dataclass(frozen=True)
class Text:
    words: str
    caution: bool = False


@dataclass(frozen=True)
class Heading:
    """It starts a page of its own within a section."""

    words: str
    verdict: str


@dataclass(frozen=True)
class Items:
    items: Sequence[str]


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = ""
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    note: str = ""
    marked: Sequence[bool] = ()
    """The rows that need attention."""
    look: str = ""
    verdicts: Sequence[str] = ()
    """For each row, the verdict whose colour it carries."""


@dataclass(eq=False)
class Plot:
    caption: str
    draw: Callable[[], str]
    """Gives its SVG."""

    @lazy
    def address(self) -> str:
        """For an image's source. The plot is drawn when this is first asked for."""
        return "data:image/svg+xml;base64," + base64.b64encode(self.draw().encode()).decode()


Block = Heading | Text | Items | Table | Plot


@dataclass(frozen=True)
class Page:
    """Makes blocks from one run, in the pressure unit that its study chose."""

    findings: Findings

    @property
    def simulated(self) -> bool:
        return "simulation" in self.findings.headline

    @lazy
    def strongest(self) -> DataFrame:
        """The strongest explosion of each model and scenario."""
        return strongest_explosions(self.findings)

    @property
    def has_people(self) -> bool:
        tables = self.findings.study.tables
        counts = [tables.get("buildings", {}).get(key) for key in ("occupants", "occupants_night")]
        return "population" in tables or any((own > 0).any() for own in counts if own is not None)

    @property
    def case(self) -> str:
        """Which explosion the pressures are those of."""
        if self.simulated:
            return "in the one explosion that was simulated"
        return "in the worst case, however rare"

    def reading(self, name: str, within: str = "") -> Reading:
        return Reading.field(name, within, self.findings.study.settings.output.unit)

    def pressure(self, pascals: float) -> str:
        return self.reading("overpressure_pa").whole(pascals)

    def risk(self, per_year: float) -> str:
        return self.reading("risk_per_year").whole(per_year)

    def get(self, name: str, *fields: str) -> Any:
        """A layer or table of the results; None unless it has rows and these fields."""
        frame = (self.findings.layers | self.findings.tables).get(name)
        return frame if frame is not None and len(frame) and {*fields} <= {*frame} else None

    def table(
        self,
        name: str,
        frame: DataFrame,
        fields: Iterable[str],
        title: str = "",
        note: str = "",
        marked: Iterable[bool] = (),
        most: int = MOST_ROWS,
        **titles: str,
    ) -> Table:
        """The first rows of a layer or table. A field that is absent or blank is left out.

        The field ``label`` is each feature's name or id. ``titles`` replace the glossary's.
        """
        shown = frame.head(most)
        shown = shown.assign(label=names_of(shown)) if "id" in shown else shown
        if "model" in shown and name != "clouds":
            shown = shown.assign(model=shown["model"].map(model_title))
        columns, cells = [], []
        for key in (key for key in fields if key in shown):
            reading, values = self.reading(key, name), shown[key]
            if any(words := [reading.bare(value) for value in values]):
                numeric = is_numeric_dtype(values) and not is_bool_dtype(values)
                heading = titles.get(key) or ("Name" if key == "label" else reading.title)
                columns.append(Column(heading, reading.unit * numeric, numeric))
                cells.append(words)
        if len(frame) > most:
            note += f" These are {most} of {len(frame):,}; results.gpkg has the rest, in '{name}'."
        title, rows = title or describe_layer(name).title, list(zip(*cells, strict=True))
        return Table(title, columns, rows, note.strip(), list(marked)[:most])

    def plot(
        self,
        caption: str,
        draw: Callable[..., None],
        *arguments: Any,
        height: float = 2.7,
        margins: tuple[float, float, float, float] = (0.65, 0.45, 1.95, 0.1),
        projection: str | None = None,
    ) -> Plot:
        from geovce.outputs.plots.axes import svg

        def on(axes: Any) -> None:
            draw(axes, self.findings, *arguments)

        return Plot(caption, lambda: svg(on, height, margins, projection))

    def plan(self, caption: str, show: str, height: float = 4.0, near: bool = False) -> Plot:
        from geovce.outputs.plots.plan import plan

        return self.plot(caption, plan, show, near, height=height, margins=(0.02, 0.02, 2.15, 0.02))

    def bars(self, caption: str, draw: Callable[..., None], rows: int, left: float = 1.7) -> Plot:
        """A plot with a named row for each of so many things."""
        from geovce.outputs.plots.ranks import MOST_ROWS as MOST_BARS

        height = 0.7 + 0.2 * min(max(rows, 3), MOST_BARS)
        return self.plot(caption, draw, height=height, margins=(left, 0.45, 3.45 - left, 0.05))
