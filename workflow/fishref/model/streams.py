"""Random numbers that depend only on the seed, their purpose and the replicate."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fishref.arrays import Array

BLOCK = 100
"""Replicates that share a generator. Work is only ever split between blocks."""


class Stream(IntEnum):
    """What random numbers are for. The values are part of every result: never renumber them.

    Example:
        >>> Replicates(200).normal(Stream.RECRUITMENT, rows=3).shape
        (3, 200)
    """

    RECRUITMENT = 1
    RESIDUAL_BLOCK = 2
    START = 3
    ASSESSMENT = 4
    IMPLEMENTATION = 5
    BOOTSTRAP = 6
    STEEPNESS = 7
    LIMIT_STUDY = 8
    VPA_BOOTSTRAP = 9
    OBSERVATION = 10
    BIOLOGY_YEAR = 11
    SELECTIVITY_YEAR = 12
    ADVICE = 13


def generator(seed: int, stream: Stream, *key: int) -> np.random.Generator:
    """The generator for one purpose and key."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, *key)))


def autocorrelated(normal: Array, rho: float) -> Array:
    """Turn `[year, replicate]` normal draws into a stationary AR(1) of the same variance."""
    series = normal.copy()
    for year in range(1, len(series)):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * normal[year]
    return series


@dataclass(frozen=True)
class Replicates:
    """A run of replicates. Each one's random numbers depend only on the seed and its number.

    Args:
        count: How many.
        seed: The seed.
        first: The number of the first, which is a multiple of 100.

    Example:
        >>> [part.first for part in Replicates(250, seed=7).split(100)]
        [0, 100, 200]
    """

    count: int
    seed: int = 1
    first: int = 0

    def __post_init__(self) -> None:
        if self.count < 1 or self.first % BLOCK:
            raise ValueError(f"Invalid {self}: give a count above 0 and start at a whole hundred.")

    @property
    def index(self) -> Array:
        """The number of each replicate."""
        return self.first + np.arange(self.count)

    def split(self, size: int = BLOCK) -> list["Replicates"]:
        """The same replicates in runs of at most `size`."""
        return [
            Replicates(min(size, self.count - done), self.seed, self.first + done)
            for done in range(0, self.count, size)
        ]

    def normal(self, stream: Stream, rows: int) -> Array:
        """Standard normal draws, `[rows, count]`. More rows or replicates only append."""
        out = np.empty((rows, self.count))
        for part in self.split():
            draws = generator(self.seed, stream, part.first // BLOCK).standard_normal((rows, BLOCK))
            at = part.first - self.first
            out[:, at : at + part.count] = draws[:, : part.count]
        return out
