"""Chooses the few moments that stand for a cloud's whole life."""

from bisect import bisect_left
from collections.abc import Container
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from geovce.arrays import Array
from geovce.dispersion.view import View, slice_moments

SAME_REACH, SAME_LENGTH = 0.995, 0.95


@dataclass(frozen=True)
class Life:
    """Where a cloud is flammable at each of many times, up to ``end``; and its volume."""

    time: Array
    near: Array
    far: Array
    size: Array
    end: float

    def moments(self, count: int) -> tuple[Array, Array]:
        """The indices of up to ``count`` times, and the seconds for which each stands.

        They are evenly spaced in how far the cloud's ends have moved, so a long steady spell
        takes one view. The largest cloud is always among them, then the farthest, and then
        the longest.
        """
        near, far, moved = self.near, self.far, np.zeros(len(self.time))
        (abs(near[1:] - near[:-1]) + abs(far[1:] - far[:-1]) + 1e-9).cumsum(out=moved[1:])
        length = far - near
        largest, farthest, longest = map(_first_greatest, (self.size, far, length))
        chosen = [largest]
        if count > 1 and far[largest] < SAME_REACH * far[farthest]:
            chosen.append(farthest)
        if count > len(chosen) and all(length[k] < SAME_LENGTH * length[longest] for k in chosen):
            chosen.append(longest)
        at = moved.tolist()
        targets = [(k + 0.5) / count * at[-1] for k in range(count)]
        for index in chosen:
            targets.pop(_nearest(targets, at[index], ()))
        for target in targets:
            chosen.append(_nearest(at, target, chosen))
        rows = sorted(set(chosen))
        changes = np.interp([(at[a] + at[b]) / 2 for a, b in pairwise(rows)], moved, self.time)
        spells = pairwise([0.0, *changes.tolist(), self.end])
        return np.array(rows), np.array([stop - start for start, stop in spells])


def _first_greatest(values: Array) -> int:
    """Its index. Rounding does not choose among the times of a steady spell."""
    greatest = float(values[values.argmax()])
    return int((values >= greatest - 1e-12 * abs(greatest)).argmax())


def _nearest(rising: list[float], value: float, taken: Container[int]) -> int:
    """The index of the nearest that is not taken; 0 if all are."""
    above = bisect_left(rising, value)
    below = above - 1
    while below in taken:
        below -= 1
    while above in taken:
        above += 1
    if above == len(rising):
        return max(below, 0)
    return below if below >= 0 and value - rising[below] <= rising[above] - value else above


def candidates(count: int) -> int:
    """How many times to look at, in order to choose ``count`` of them."""
    return max(24, 4 * count)


def stack_views(
    columns: tuple[Array, ...], times: Array, dwells: Array, moments: Array | None = None
) -> tuple[View, ...]:
    """One view a row, from the columns of ``View`` in their order.

    Their ``moments`` are found at one go, which is quicker, unless they are given.
    """
    views = tuple(map(View, *columns, times.tolist(), dwells.tolist()))
    moments = slice_moments(*columns[:4]) if moments is None else moments
    for k, volume in enumerate(moments[0].sum(axis=1).tolist()):
        vars(views[k]).update(moments=moments[:, k], volume=volume)
    return views
