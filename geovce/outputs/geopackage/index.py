"""A layer's spatial index, packed all at once. SQLite would take ten times as long, box by box.

The R-tree is written into the three tables in which SQLite keeps it. A node is its tree's depth
(in the root alone), its count of entries, and for each entry a number and a box, all big-endian.
"""

import math
import struct
from sqlite3 import Connection

import numpy as np

from geovce.arrays import Array
from geovce.outputs.geopackage.rows import insert, quoted

_ENTRY = np.dtype([("number", ">i8"), ("box", ">f4", 4)])
_HEADER = struct.Struct(">HH")
_ROOT = 1


def fill_index(database: Connection, name: str, ids: Array, bounds: Array) -> None:
    """Fill the empty R-tree of this name. ``bounds`` are rows of west, south, east and north."""
    if not len(ids):
        return
    nodes = quoted(f"{name}_node")
    (size,) = database.execute(f"SELECT length(data) FROM {nodes}").fetchone()
    room = (size - _HEADER.size) // _ENTRY.itemsize
    numbers, boxes, depth, free = ids, _rounded_outwards(bounds), 0, _ROOT + 1
    while True:
        order, starts = _tiled(boxes, room), np.arange(0, len(numbers), room)
        entries = np.empty(len(numbers), _ENTRY)
        entries["number"], entries["box"] = numbers[order], boxes[order]
        is_root = len(starts) == 1
        parents = np.array([_ROOT]) if is_root else free + np.arange(len(starts))
        packed = (_node(entries[k : k + room], depth * is_root, size) for k in starts)
        database.executemany(
            f"INSERT OR REPLACE INTO {nodes} VALUES (?, ?)",
            zip(parents.tolist(), packed, strict=True),
        )
        _link(database, name, depth, numbers, parents[np.argsort(order) // room])
        if is_root:
            return
        low, high = (
            np.minimum.reduceat(boxes[order], starts),
            np.maximum.reduceat(boxes[order], starts),
        )
        boxes = np.where([True, False, True, False], low, high)
        numbers, depth, free = parents, depth + 1, free + len(parents)


def _rounded_outwards(bounds: Array) -> Array:
    """Boxes of west, east, south and north in single precision, which hold the bounds."""
    exact, outwards = bounds[:, [0, 2, 1, 3]], np.array([-1, 1, -1, 1], dtype=np.float32)
    near = exact.astype(np.float32)
    return np.where((exact - near) * outwards > 0, np.nextafter(near, np.inf * outwards), near)


def _tiled(boxes: Array, room: int) -> Array:
    """An order in which each run of ``room`` lies close together: by strips, and up each strip."""
    in_a_strip = room * math.ceil(math.sqrt(len(boxes) / room))
    strip = np.argsort(np.argsort(boxes[:, 0] + boxes[:, 1], kind="stable")) // in_a_strip
    return np.lexsort([boxes[:, 2] + boxes[:, 3], strip])


def _node(entries: Array, depth: int, size: int) -> bytes:
    return (_HEADER.pack(depth, len(entries)) + entries.tobytes()).ljust(size, b"\0")


def _link(database: Connection, name: str, depth: int, numbers: Array, parents: Array) -> None:
    """Record which node holds each feature, or each node of the level below."""
    table, own, above = (
        ("parent", "nodeno", "parentnode") if depth else ("rowid", "rowid", "nodeno")
    )
    columns = {own: lambda rows: numbers[rows].tolist(), above: lambda rows: parents[rows].tolist()}
    insert(database, f"{name}_{table}", columns, len(numbers))
