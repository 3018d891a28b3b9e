"""The risk grid's compiled loop: each event is painted row by row over the cells it can harm."""

import math
from typing import NamedTuple

import numpy as np

from geovce.arrays import Array, offsets
from geovce.effects.grid import Grid
from geovce.effects.harm_rows import HarmRows
from geovce.effects.marks import Outlines, Stamps
from geovce.events.outcomes import Outcomes
from geovce.jit import bare_kernel
from geovce.sources.lookup import FIRST_BITS

Window = tuple[int, int, int, int]
"""A range of rows, and then a range of columns."""


class Space(NamedTuple):
    """Room to work in: for one event's edges, one row's cells, and one blast's tables."""

    edges: Array
    winding: Array
    chances: Array
    entries: Array
    parts: Array
    pairs: Array
    words: Array
    """``pairs`` as 64-bit words."""
    tables: Array
    table_words: Array
    dead: Array
    """On the grid: the chance that one event's stamps kill."""


@bare_kernel()
def _place(outlines: Outlines, event: int, corner: Array, edges: Array) -> tuple[int, int, int]:
    """Put the event's edges in ``edges``, in cells; return their count and their range of rows."""
    count, top, bottom = 0, math.inf, -math.inf
    for kind in range(2):
        outline = outlines.of[event, kind] if len(outlines.of) else -1
        if outline < 0:
            continue
        x, y, cos, sin = 0.0, 0.0, 1.0, 0.0
        if kind == 0:
            x, y = outlines.frames[event, 0], outlines.frames[event, 1]
            cos, sin = outlines.frames[event, 2], outlines.frames[event, 3]
        for e in range(outlines.starts[outline], outlines.starts[outline + 1]):
            for side in (0, 2):
                u, v = outlines.ends[e, side], outlines.ends[e, side + 1]
                edges[count, side] = (x + u * cos - v * sin - corner[0]) / corner[2]
                edges[count, side + 1] = (corner[1] - y - u * sin - v * cos) / corner[2]
            top, bottom = min(top, edges[count, 1]), max(bottom, edges[count, 1])
            count += 1
    return (count, math.ceil(top), math.floor(bottom) + 1) if count else (0, 0, 0)


@bare_kernel()
def _burn(edges: Array, count: int, row: int, winding: Array) -> tuple[int, int]:
    """Leave ``winding`` non-zero in the cells of a row that burn; return the range that it set."""
    width = len(winding) - 1
    first, last = width, 0
    for e in range(count):
        x0, y0, x1, y1 = edges[e, 0], edges[e, 1], edges[e, 2], edges[e, 3]
        if (y0 <= row) != (y1 <= row):
            column = min(max(math.ceil(x0 + (x1 - x0) * (row - y0) / (y1 - y0)), 0), width)
            winding[column] += 1 if y1 > y0 else -1
            first, last = min(first, column), max(last, column)
    for column in range(first, last):
        winding[column + 1] += winding[column]
    return first, last


@bare_kernel(fastmath=True)
def _stamp(stamps: Stamps, laying: int, corner: Array, dead: Array) -> Window:
    """Lay one table over what is already ``dead``; return the cells that it may have touched."""
    table, cell = stamps.table[laying], corner[2]
    first, rows, columns = stamps.layout[table, 0], stamps.layout[table, 1], stamps.layout[table, 2]
    back, right, step = stamps.lattice[table, 0], stamps.lattice[table, 1], stamps.lattice[table, 2]
    x, y = stamps.frames[laying, 0] - corner[0], corner[1] - stamps.frames[laying, 1]
    cos, sin = stamps.frames[laying, 2], stamps.frames[laying, 3]
    along, across = (columns - 1) * step / 2, (rows - 1) * step / 2
    middle_x = x + (back + along) * cos - (right + across) * sin
    middle_y = y - (back + along) * sin - (right + across) * cos
    wide, tall = along * abs(cos) + across * abs(sin), along * abs(sin) + across * abs(cos)
    top = max(math.ceil((middle_y - tall) / cell), 0)
    bottom = min(math.floor((middle_y + tall) / cell) + 1, dead.shape[0])
    west = max(math.ceil((middle_x - wide) / cell), 0)
    east = min(math.floor((middle_x + wide) / cell) + 1, dead.shape[1])
    for row in range(top, bottom):
        for column in range(west, east):
            dx, dy = column * cell - x, y - row * cell
            u, v = (dx * cos + dy * sin - back) / step, (dy * cos - dx * sin - right) / step
            if 0 <= u < columns - 1 and 0 <= v < rows - 1:
                node, u, v = first + int(v) * columns + int(u), u - int(u), v - int(v)
                low = stamps.chances[node] * (1 - u) + stamps.chances[node + 1] * u
                node += columns
                high = stamps.chances[node] * (1 - u) + stamps.chances[node + 1] * u
                dead[row, column] += (1 - dead[row, column]) * (low + v * (high - low))
    return top, bottom, west, east


@bare_kernel(fastmath=True)
def _blend(harm: HarmRows, wave: int, table: Array) -> None:
    """One wave's own chances out to its reach, each followed by its rise to the next."""
    x = harm.discs[wave, 2] * harm.discs[wave, 3]
    last = ((int(np.float32(x * x).view(np.int32)) - FIRST_BITS) >> harm.shift) - harm.first_entry
    low, high = harm.rows[harm.row[wave]], harm.rows[harm.row[wave] + 1]
    blend = np.float32(harm.discs[wave, 4])
    for entry in range(min(max(last, 0) + 2, len(low) - 1)):
        here = low[entry] + blend * (high[entry] - low[entry])
        table[2 * entry] = here
        table[2 * entry + 1] = low[entry + 1] + blend * (high[entry + 1] - low[entry + 1]) - here


@bare_kernel(fastmath=True, forceinline=True)
def _raise_to(
    chances: Array,
    table: Array,
    line: tuple[float, float, float],
    base: int,
    shift: int,
    space: Space,
) -> None:
    """Raise a run of cells to the table's chance at x squared = (start + k step)² + across.

    The first and last loops compile to vector instructions, which the table's reading between
    them would prevent. ``table`` is read as 64-bit words, so that one load fetches a pair.
    """
    start, step, across = np.float32(line[0]), np.float32(line[1]), np.float32(line[2])
    entries, parts, words, pairs = space.entries, space.parts, space.words, space.pairs
    top = np.int32(((len(table) - 1) << shift) - 1)
    mask, unit = np.int32((1 << shift) - 1), np.float32(1.0 / (1 << shift))
    for k in range(len(chances)):
        x = start + np.float32(np.int32(k)) * step
        bits = np.int32(np.float32(x * x + across).view(np.int32) - np.int32(base))
        bits = min(max(bits, np.int32(0)), top)
        entries[k] = np.uint32(bits) >> np.uint32(shift & 31)
        parts[k] = np.float32(np.int32(bits & mask)) * unit
    for k in range(len(chances)):
        words[k] = table[entries[k]]
    for k in range(len(chances)):
        chances[k] = max(chances[k], pairs[2 * k] + parts[k] * pairs[2 * k + 1])


@bare_kernel(fastmath=True, forceinline=True)
def _add(risk: Array, chances: Array, frequency: float) -> None:
    for k in range(len(risk)):
        risk[k] += frequency * chances[k]
        chances[k] = 0


@bare_kernel()
def _paint_blast(
    harm: HarmRows,
    waves: tuple[int, int],
    frequency: float,
    fire: tuple[int, int, int],
    stamped: Window,
    corner: Array,
    space: Space,
    risk: Array,
) -> None:
    edges, winding, chances = space.edges, space.winding, space.chances
    (height, width), cell = risk.shape, corner[2]
    top, bottom = height, 0
    for wave in range(waves[0], waves[1]):
        if harm.discs[wave, 2] > 0:
            row, reach = (corner[1] - harm.discs[wave, 1]) / cell, harm.discs[wave, 2] / cell
            top, bottom = min(top, math.ceil(row - reach)), max(bottom, math.floor(row + reach) + 1)
            if harm.row[wave] >= 0:
                _blend(harm, wave, space.tables[wave - waves[0]])
    base = FIRST_BITS + (harm.first_entry << harm.shift)
    for row in range(max(top, 0), min(bottom, height)):
        west, east = width, 0
        for wave in range(waves[0], waves[1]):
            dx, dy = harm.discs[wave, 0] - corner[0], corner[1] - row * cell - harm.discs[wave, 1]
            if not abs(dy) < harm.discs[wave, 2]:
                continue
            half = math.sqrt(harm.discs[wave, 2] * harm.discs[wave, 2] - dy * dy)
            first = max(math.ceil((dx - half) / cell), 0)
            last = min(math.floor((dx + half) / cell) + 1, width)
            if first >= last:
                continue
            west, east = min(west, first), max(east, last)
            if harm.row[wave] < 0:
                for column in range(first, last):
                    chances[column] = 1
            else:
                k = harm.discs[wave, 3]
                line = (first * cell - dx) * k, cell * k, dy * dy * k * k
                table = space.table_words[wave - waves[0]]
                _raise_to(chances[first:last], table, line, base, harm.shift, space)
        if west < east:
            if fire[1] <= row < fire[2]:
                first, last = _burn(edges, fire[0], row, winding)
                for column in range(first, last):
                    chances[column] *= winding[column] == 0
                    winding[column] = 0
            if stamped[0] <= row < stamped[1]:
                for column in range(max(west, stamped[2]), min(east, stamped[3])):
                    chances[column] *= 1 - space.dead[row, column]
            _add(risk[row, west:east], chances[west:east], frequency)


@bare_kernel()
def _paint(
    outlines: Outlines,
    stamps: Stamps,
    frequencies: tuple[Array, Array],
    starts: tuple[Array, Array, Array],
    harm: HarmRows,
    corner: Array,
    space: Space,
    risk: Array,
) -> None:
    (frequency, blast_frequency), (layings, blasts, waves) = frequencies, starts
    edges, winding, dead = space.edges, space.winding, space.dead
    for event in range(len(frequency)):
        if frequency[event] <= 0:
            continue
        top, bottom, west, east = risk.shape[0], 0, risk.shape[1], 0
        for laying in range(layings[event], layings[event + 1]):
            own = _stamp(stamps, laying, corner, dead)
            top, bottom = min(top, own[0]), max(bottom, own[1])
            west, east = min(west, own[2]), max(east, own[3])
        fire = _place(outlines, event, corner, edges)
        for row in range(max(fire[1], 0), min(fire[2], risk.shape[0])):
            first, last = _burn(edges, fire[0], row, winding)
            if top <= row < bottom:
                for column in range(first, last):
                    dead[row, column] *= winding[column] == 0
            for column in range(first, last):
                risk[row, column] += frequency[event] * (winding[column] != 0)
                winding[column] = 0
        for blast in range(blasts[event], blasts[event + 1]):
            span, stamped = (waves[blast], waves[blast + 1]), (top, bottom, west, east)
            _paint_blast(harm, span, blast_frequency[blast], fire, stamped, corner, space, risk)
        for row in range(top, bottom):
            _add(risk[row, west:east], dead[row, west:east], frequency[event])


def paint_events(
    grid: Grid,
    frequency: Array,
    outlines: Outlines,
    stamps: Stamps,
    outcomes: Outcomes,
    outcome_of_wave: Array,
    harm: HarmRows,
    risk: Array,
) -> None:
    """Add events to ``risk``: outlines, then stamps, then blasts, each on those spared so far."""
    wave_starts = offsets(np.bincount(outcome_of_wave, minlength=len(outcomes)))
    laying_starts, blast_starts = (
        offsets(np.bincount(event, minlength=len(frequency)))
        for event in (stamps.event, outcomes.event)
    )
    pairs = np.zeros(2 * grid.width, dtype=np.float32)
    tables = np.zeros((np.diff(wave_starts).max(initial=1), 2 * harm.rows.shape[1]), np.float32)
    space = Space(
        edges=np.empty((2 * np.diff(outlines.starts).max(initial=0), 4)),
        winding=np.zeros(grid.width + 1, dtype=np.int32),
        chances=np.zeros(grid.width, dtype=np.float32),
        entries=np.zeros(grid.width, dtype=np.uint32),
        parts=np.zeros(grid.width, dtype=np.float32),
        pairs=pairs,
        words=pairs.view(np.int64),
        tables=tables,
        table_words=tables.view(np.int64),
        dead=np.zeros(grid.shape if len(stamps.event) else (0, 0), dtype=np.float32),
    )
    corner = np.array([grid.x[0], grid.y[0], grid.cell])
    starts = laying_starts, blast_starts, wave_starts
    _paint(outlines, stamps, (frequency, outcomes.frequency), starts, harm, corner, space, risk)
