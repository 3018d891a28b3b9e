"""One sweep, shared among threads that need not come back to Python until it is done.

Each thread starts on its own stretch of the runs, and then helps with the others'. It claims a few
runs at a time through a counter, so that a thread which is late or slow holds up nobody.
"""

from typing import Any

import numpy as np
from numba.extending import intrinsic

from geovce.arrays import Array
from geovce.euler.sweep import sweep
from geovce.jit import Kernel, kernel

CLAIMED, DONE = range(2)
"""Places in a thread's row of counters. ``DONE`` is kept in the first row alone."""
CACHE_LINE = 16  # counters; rows this long keep the cores from writing in each other's
LOOKS = 20_000
"""How often the first thread looks whether the others are done: about as long as a claim takes.
Waking from a sleep would take longer."""


def new_counters(threads: int) -> Array:
    return np.zeros((threads, CACHE_LINE), dtype=np.int64)


def _atomic_add(_: Any, counters: Any, place: Any, amount: Any) -> Any:
    """Add to a counter in one step that no thread can come between, and give what it was."""

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        address = builder.gep(array.data, [arguments[1]])
        return builder.atomic_rmw("add", address, arguments[2], "seq_cst")

    return counters.dtype(counters, counters.dtype, counters.dtype), write


_fetch_and_add: Kernel = intrinsic(_atomic_add)


@kernel()
def take_part(
    thread: int,
    counters: Array,
    rates: Array,
    claim: int,
    q: Array,
    runs: Array,
    stride: int,
    axis: int,
    shape: Array,
    dt: float,
    exact: bool,
    w: Array,
) -> bool:
    """``sweep``, ``claim`` runs at a time until none is left. Tells whether all of them are done.

    What ``sweep`` gives goes into this thread's place in ``rates``.
    """
    threads, done, fastest = len(counters), 0, 0.0
    for turn in range(threads):
        owner = (thread + turn) % threads
        start, stop = owner * len(runs) // threads, (owner + 1) * len(runs) // threads
        while True:
            first = start + _fetch_and_add(counters[owner], CLAIMED, claim)
            if first >= stop:
                break
            own = runs[first : min(first + claim, stop)]
            fastest = max(fastest, sweep(q, own, stride, axis, shape, dt, exact, w))
            done += len(own)
    rates[thread] = fastest
    _fetch_and_add(counters[0], DONE, done)
    for _ in range(0 if thread else LOOKS):
        if _fetch_and_add(counters[0], DONE, 0) == len(runs):
            return True
    return False
