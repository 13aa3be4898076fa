"""The SSB and recruit pairs that curves are fitted to."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fishref.arrays import Array
from fishref.model.arguments import (
    check_amount,
    check_positive,
    check_shape,
    refuse,
)
from fishref.model.printing import span, summary
from fishref.notes import spans

FEWEST_PAIRS = 6
"""With fewer, AICc is undefined for a model with autocorrelation."""


class UnfittableError(ValueError):
    """The series cannot support a fit; the message gives the reason."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """What curves are fitted to. `Pairs.of` sorts and checks them. All arrays are `[year]`.

    Attributes:
        years: The years in which the fish recruit.
        ssb: Their parents' SSB.
        recruits: The recruits.
        weights: Each year's weight; their mean is 1.

    Example:
        >>> len(Pairs.of(range(2001, 2008), [5, 7, 9, 8, 6, 4, np.nan], [3, 5, 4, 6, 2, 3, 4]))
        6
    """

    years: Array
    ssb: Array
    recruits: Array
    weights: Array

    def __post_init__(self) -> None:
        for name in ("ssb", "recruits", "weights"):
            check_shape(name, getattr(self, name), (len(self.years),), "[year]")
            check_positive(name, getattr(self, name))
        if np.any(np.diff(self.years) <= 0):
            refuse("years", self.years, "give rising years, or use Pairs.of, which sorts them")
        if abs(np.mean(self.weights) - 1) > 1e-6:
            remedy = "give a mean of 1, or use Pairs.of, which scales them"
            refuse("weights with the mean", np.mean(self.weights), remedy)

    @classmethod
    def of(
        cls, years: ArrayLike, ssb: ArrayLike, recruits: ArrayLike, weights: ArrayLike = 1.0
    ) -> "Pairs":
        """Sort by year, and leave out years with a missing value or a weight of zero."""
        table = np.array(np.broadcast_arrays(years, ssb, recruits, weights), dtype=float)
        check_amount("weights", np.nan_to_num(table[3]))
        if fractions := table[0][table[0] % 1 > 0].tolist():
            refuse("year", fractions[0], "give whole years, and give them first")
        table = table[:, np.isfinite(table).all(axis=0) & (table[3] > 0)]
        year, parents, young, weight = table[:, np.argsort(table[0])]
        if len(set(year)) < len(year):
            raise UnfittableError("A year appears twice.")
        if len(year) < FEWEST_PAIRS:
            raise UnfittableError(
                f"The series is too short: {len(year)} years have both SSB and recruits, and a "
                f"fit needs {FEWEST_PAIRS}."
            )
        zeros = year[(parents <= 0) | (young <= 0)].astype(int).tolist()
        if zeros:
            raise UnfittableError(
                f"The series has zeros, which have no logarithm: SSB or recruits are not above 0 "
                f"for the recruits of {spans(zeros)}."
            )
        for name, values in {
            "SSB": parents,
            "Recruitment": young,
            "R/SSB": young / parents,
        }.items():
            if np.ptp(np.log(values)) < 1e-6:
                raise UnfittableError(f"{name} is constant, so no curve can be estimated.")
        return cls(year.astype(int), parents, young, weight / weight.mean())

    def __len__(self) -> int:
        return len(self.years)

    def years_missing_before(self, first_year: int) -> int:
        """How many years lie between the last pair and the first projected year."""
        last = int(self.years[-1])
        if first_year <= last:
            refuse("first_year", first_year, f"give the first projected year, after {last}")
        return int(first_year) - 1 - last

    def __repr__(self) -> str:
        years = f"{len(self)} years in {span(self.years)}"
        return summary(self, years, f"SSB {span(self.ssb)}", f"recruits {span(self.recruits)}")


@dataclass(frozen=True, eq=False)
class Samples:
    """Many versions of a series, fitted in one pass: splits, bootstraps or shortened series.

    Arrays are `[sample, year]`, or `[1, year]` where all samples agree. `regime` counts from 0.
    """

    years: Array
    log_ssb: Array
    log_recruits: Array
    weights: Array
    regime: Array

    @classmethod
    def of(cls, pairs: Pairs, regime: Array) -> "Samples":
        """The pairs under one assignment of years to regimes, or under a row for each of many."""
        rows = (pairs.years, np.log(pairs.ssb), np.log(pairs.recruits), pairs.weights, regime)
        return cls(*map(np.atleast_2d, rows))

    def _arrays(self) -> tuple[Array, ...]:
        return self.years, self.log_ssb, self.log_recruits, self.weights, self.regime

    def __len__(self) -> int:
        return max(map(len, self._arrays()))

    def take(self, rows: Array | slice) -> "Samples":
        """Some of the samples."""
        return Samples(*(a if len(a) == 1 else a[rows] for a in self._arrays()))

    def regime_weights(self) -> Array:
        """Each year's weight in each regime, `[sample, regime, year]`."""
        member = self.regime[:, None] == np.arange(self.regime.max() + 1)[:, None]
        weights = member * self.weights[:, None]
        return np.broadcast_to(weights, (len(self), *weights.shape[1:]))
