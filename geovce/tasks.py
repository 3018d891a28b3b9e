"""How work that splits into independent pieces is handed out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from geovce.arrays import Array
from geovce.spill import let_go

Mapper = Callable[[Callable[[Any, Any], Any], Any, Sequence[Any]], Iterable[Any]]
"""``mapper(work, shared, items)`` yields ``work(shared, item)`` for each item, in order."""

Progress = Callable[[str, float], None]
"""Called with a stage of the run, and the share of the run that is done."""

PAIRS_PER_TASK = 2e7


def in_turn(work: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]) -> Iterable[Any]:
    """The plain mapper."""
    return (work(shared, item) for item in items)


@dataclass(frozen=True)
class Workers:
    """Hands out work, and reports its progress as a share of a span of the whole run."""

    mapper: Mapper = in_turn
    local: Mapper = in_turn
    """For work that cannot leave this machine."""
    progress: Progress | None = None
    stage: str = ""
    span: tuple[float, float] = (0.0, 1.0)
    copying: Mapper | None = None
    """For work that holds Python's lock, if ``mapper`` would suffer from that."""

    def during(self, stage: str, start: float, end: float) -> "Workers":
        """The same workers for a part of this span, given as shares of it."""
        first, length = self.span[0], self.span[1] - self.span[0]
        part = replace(self, stage=stage, span=(first + start * length, first + end * length))
        part._report(0.0)
        let_go()  # what the last stage read from disk
        return part

    def here(self) -> "Workers":
        return replace(self, mapper=self.local, copying=None)

    def apart(self) -> "Workers":
        """The same, for long work that holds Python's lock. It must change nothing shared."""
        return replace(self, mapper=self.copying or self.mapper)

    def __call__(
        self, work: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]
    ) -> Iterator[Any]:
        for done, result in enumerate(self.mapper(work, shared, items), start=1):
            self._report(done / len(items))
            yield result

    def _report(self, share: float) -> None:
        if self.progress and self.stage:
            self.progress(self.stage, self.span[0] + share * (self.span[1] - self.span[0]))


def split_rows(count: int, sources: int) -> list[Array]:
    """Row numbers in runs, each of which is a fair task against this many sources."""
    tasks = int(np.clip(count * sources / PAIRS_PER_TASK, 1, max(min(count, 32), 1)))
    return np.array_split(np.arange(count), tasks)


def runs_of(count: int, most: int) -> list[range]:
    """The numbers up to ``count``, in runs of at most so many."""
    return [range(first, min(first + most, count)) for first in range(0, count, most)]
