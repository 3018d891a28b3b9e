"""Columns into a table of SQLite, a slice at a time."""

from collections.abc import Callable, Sequence
from sqlite3 import Connection
from typing import Any

import numpy as np
from pandas import DataFrame, Series, StringDtype

CELLS_AT_ONCE = 200_000
MOST_VALUES = 999
"""In one statement, for any build of SQLite. Many rows to a statement are twice as quick as one."""
_SQL_TYPES = {"b": "BOOLEAN", "i": "INTEGER", "u": "INTEGER", "f": "REAL"}
KEY = '"fid" INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL'

Column = Callable[[slice], list[Any]]
"""Gives the values of some rows."""


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def with_free_names(frame: DataFrame) -> DataFrame:
    """SQLite ignores case in names, and ``fid`` and ``geom`` are the format's own."""
    taken, names = {"fid", "geom"}, {}
    for column in frame.columns:
        name = str(column)
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        if name != column:
            names[column] = name
    return frame.rename(columns=names) if names else frame


def write_table(database: Connection, name: str, frame: DataFrame) -> None:
    """A table with no geometry."""
    columns = dict(with_free_names(frame).items())
    kinds = [f"{quoted(k)} {_SQL_TYPES.get(own.dtype.kind, 'TEXT')}" for k, own in columns.items()]
    database.execute(f"CREATE TABLE {quoted(name)} ({', '.join([KEY, *kinds])})")
    if columns:
        insert(database, name, {key: cells_of(own) for key, own in columns.items()}, len(frame))
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
        "VALUES (?, 'attributes', ?, 0)",
        (name, name),
    )


def insert(database: Connection, table: str, columns: dict[str, Column], count: int) -> None:
    """Add ``count`` rows. ``columns`` are by name."""
    width = len(columns)
    start = f"INSERT INTO {quoted(table)} ({', '.join(map(quoted, columns))}) VALUES "
    marks, rows = f"({','.join('?' * width)})", max(MOST_VALUES // width, 1)
    size, step = rows * width, rows * max(CELLS_AT_ONCE // (rows * width), 1)
    for first in range(0, count, step):
        cells = _row_by_row([own(slice(first, first + step)) for own in columns.values()])
        whole = len(cells) - len(cells) % size
        if whole:
            batches = (cells[k : k + size] for k in range(0, whole, size))
            database.executemany(start + ",".join([marks] * rows), batches)
        rest = (cells[k : k + width] for k in range(whole, len(cells), width))
        database.executemany(start + marks, rest)


def _row_by_row(columns: Sequence[list[Any]]) -> list[Any]:
    cells: list[Any] = [None] * (len(columns) * len(columns[0]))
    for k, column in enumerate(columns):
        cells[k :: len(columns)] = column
    return cells


def cells_of(column: Series) -> Column:
    """SQLite stores NaN as NULL, and takes it, like any number, far quicker than None or a bool."""
    kind = column.dtype
    if isinstance(kind, np.dtype) and kind.kind in _SQL_TYPES:
        numbers = column.to_numpy()
        numbers = numbers.view(np.uint8) if kind.kind == "b" else numbers
        return lambda rows: numbers[rows].tolist()

    def cells(rows: slice) -> list[Any]:
        if isinstance(kind, StringDtype) and kind.na_value is np.nan:
            return np.asarray(column.array[rows], dtype=object).tolist()
        found = column.array[rows].to_numpy(dtype=object, na_value=None).tolist()
        if kind.kind in _SQL_TYPES:
            return found
        return [None if cell is None else str(cell) for cell in found]

    return cells
