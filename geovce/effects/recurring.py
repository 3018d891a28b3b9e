"""Blast waves with their frequencies, from which design loads are drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array, offsets
from geovce.sources.waves import Waves


@dataclass(frozen=True, eq=False)
class Recurring:
    """Outcomes on one family of curves. Of an outcome's waves, the highest counts."""

    waves: Waves
    outcome: Array
    """For each wave, its row of ``frequency``, in rising order."""
    frequency: Array
    """Per year."""
    regions: Array | None = None
    """For each wave, a key of the regions that it comes from, if that is known."""

    @classmethod
    def singly(cls, waves: Waves, frequency: Array) -> "Recurring":
        """Each wave is an outcome."""
        return cls(waves, np.arange(len(waves)), frequency)


def end_to_end(sets: Sequence[Recurring]) -> tuple[Array, Array, Array]:
    """Where each set's waves start among them all; and the outcome and frequency of the whole."""
    firsts = offsets([len(own.frequency) for own in sets])
    outcome = [own.outcome + first for own, first in zip(sets, firsts, strict=False)]
    frequency = np.concatenate([own.frequency for own in sets])
    return offsets([len(own.waves) for own in sets]), np.concatenate(outcome), frequency
