"""Prints the table of docs/performance.md.

Usage: python -m benchmarks [NAME ...]
"""

import math
import sys
from importlib import import_module

from benchmarks.common import Row

NAMES = (
    "risk_grid",
    "bst",
    "refinery",
    "release",
    "parallel",
    "memory",
    "example",
    "scaling",
    "startup",
    "sampling",
    "improve",
    "dispersion",
    "reading",
    "webmap",
    "euler",
    "simulate",
)


def verdict(row: Row) -> str:
    if math.isnan(row.ratio):
        return "not measured"
    if row.target is None:
        return ""
    met = row.ratio <= row.target if row.at_most else row.ratio >= row.target
    bound = "at most" if row.at_most else "at least"
    return f"{bound} {row.target:g}: {'met' if met else '**missed**'}"


if __name__ == "__main__":  # dask's workers import this file
    print("| benchmark | against | ratio | target | time and peak memory |\n|---|---|---|---|---|")
    for name in sys.argv[1:] or NAMES:
        for row in import_module(f"benchmarks.{name}").measure():
            cells = row.name, row.against, f"{row.ratio:.3g}", verdict(row), row.note
            print(f"| {' | '.join(cells)} |", flush=True)
