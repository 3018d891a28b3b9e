"""A logarithm and an arctangent as plain arithmetic, good to 1e-12.

A loop that calls the library's takes one point at a time. With these it takes several at once.
"""

import math

import numpy as np

from geovce.jit import bare_kernel

inlined = bare_kernel(fastmath={"contract", "arcp"}, forceinline=True)
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
_EIGHTH = math.tan(math.pi / 8)


@inlined
def log10(value: float) -> float:
    """Of a value above zero: its power of two, and ln m = 2 artanh((m − 1)/(m + 1))."""
    bits = np.float64(value).view(np.int64)
    twos = (bits - _ROOT_HALF) >> 52
    rest = np.int64(bits - (twos << 52)).view(np.float64)
    ratio, total = (rest - 1) / (rest + 1), 0.0
    for k in range(7):
        total = total * (ratio * ratio) + 1 / (13 - 2 * k)
    return (np.int32(twos) * math.log(2) + 2 * ratio * total) / math.log(10)


@inlined
def angle(across: float, along: float) -> float:
    """``math.atan2(across, along)``, for ``across`` above zero, by Gregory's series."""
    small, large = min(across, abs(along)), max(across, abs(along))
    is_wide = small > _EIGHTH * large
    ratio = (small - large if is_wide else small) / (small + large if is_wide else large)
    total = 0.0
    for k in range(14):
        total = 1 / (27 - 2 * k) - total * (ratio * ratio)
    turn = ratio * total + (math.pi / 4 if is_wide else 0.0)
    turn = math.pi / 2 - turn if across > abs(along) else turn
    return math.pi - turn if along < 0 else turn
