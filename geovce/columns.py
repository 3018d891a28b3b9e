"""Typed tables: frozen dataclasses whose fields are NumPy columns of one length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import accumulate, pairwise
from typing import Any, Generic, Self, TypeVar

import numpy as np

from geovce import spill
from geovce.arrays import Array, Table
from geovce.spill import Spilled


@dataclass(frozen=True, eq=False)
class Columns:
    """Subclass it with a field a column, and say under each what it means and in which unit.

    An optional column is None where it would be NaN throughout. A dictionary is a look-up that
    all the rows share.
    """

    def __len__(self) -> int:
        return len(next(iter(self.columns().values())))

    def columns(self) -> Table:
        """The columns that are there, by name and in order."""
        found = ((one.name, getattr(self, one.name)) for one in fields(self))
        return {name: value for name, value in found if isinstance(value, np.ndarray)}

    def take(self, rows: Array | slice) -> Self:
        """Some of the rows."""
        taken: dict[str, Any] = {
            name: spill.read(own, rows) for name, own in self.columns().items()
        }
        return replace(self, **taken)

    def broadcast(self, shape: tuple[int, ...]) -> Self:
        """A row for each element of an array of this shape, to which every column broadcasts.

        A column with a ``usually`` takes the type of that value.
        """
        flat: dict[str, Any] = {}
        for one in fields(self):
            column = getattr(self, one.name)
            whole = np.empty(shape, dtype=one.metadata.get("dtype", column.dtype))
            whole[...] = column
            flat[one.name] = whole.ravel()
        return replace(self, **flat)

    @classmethod
    def broadcast_each(cls, tables: Sequence[Self], shapes: Sequence[tuple[int, ...]]) -> Self:
        """Each table ``broadcast`` to its shape, end to end. Every column needs a ``usually``."""
        counts = np.array([math.prod(shape) for shape in shapes], dtype=np.int64)
        spans = list(pairwise(accumulate(counts.tolist(), initial=0)))
        joined: dict[str, Any] = {}
        for one in fields(cls):
            values = [getattr(table, one.name) for table in tables]
            scalars = np.array([0 if value.ndim else value.item() for value in values])
            whole = joined[one.name] = scalars.astype(one.metadata["dtype"]).repeat(counts)
            for value, shape, (first, last) in zip(values, shapes, spans, strict=True):
                if value.ndim:
                    whole[first:last].reshape(shape)[...] = value
        return cls(**joined)

    @classmethod
    def join(cls, tables: Sequence[Self]) -> Self:
        """One or more tables, end to end."""
        joined: dict[str, Any] = {}
        for one in fields(cls):
            values = [getattr(table, one.name) for table in tables]
            if isinstance(values[0], dict):
                joined[one.name] = {key: item for each in values for key, item in each.items()}
            elif any(value is not None for value in values):
                pairs = zip(values, tables, strict=True)
                joined[one.name] = np.concatenate([_or_blank(*pair) for pair in pairs])
        return cls(**joined)


def _or_blank(column: Array | None, table: Columns) -> Array:
    return np.full(len(table), np.nan) if column is None else column


def usually(value: Any) -> Any:
    """The default of a column, for a table that is then ``broadcast``."""
    return field(
        default_factory=lambda: np.asarray(value), metadata={"dtype": np.result_type(value)}
    )


Rows = TypeVar("Rows", bound=Columns)


class Growing(Generic[Rows]):
    """Joins tables as they come, without ever holding a column twice. A long one goes to disk."""

    def __init__(self, kind: type[Rows]) -> None:
        self._kind, self._count = kind, 0
        self._fields: dict[str, Any] = {}

    def __len__(self) -> int:
        return self._count

    def add(self, table: Rows) -> None:
        first, self._count = self._count, self._count + len(table)
        for one in fields(table):
            more = getattr(table, one.name)
            if isinstance(more, dict):
                self._fields.setdefault(one.name, {}).update(more)
            elif more is not None or one.name in self._fields:
                self._extend(one.name, first, _or_blank(more, table))

    def _extend(self, name: str, first: int, more: Array) -> None:
        if name not in self._fields:
            self._fields[name] = np.full(first, np.nan) if first else np.empty(0, dtype=more.dtype)
        if self._count > spill.MOST_HELD and not isinstance(self._fields[name], Spilled):
            self._fields[name] = Spilled(self._fields[name])
        if isinstance(column := self._fields[name], Spilled):
            column.add(more)
        else:
            column.resize(self._count, refcheck=False)
            column[first:] = more

    def finish(self) -> Rows:
        """The whole table. Nothing may be added after this."""
        whole = {
            name: own.finish() if isinstance(own, Spilled) else own
            for name, own in self._fields.items()
        }
        return self._kind(**whole)
