"""The statistics that a meeting judges a rule by over a period, each defined once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from fishref.arrays import Array, ratio, standard_error
from fishref.evaluation.projection import Paths
from fishref.model.arguments import check_finite
from fishref.notes import phrase


@dataclass(frozen=True)
class Yardsticks:
    """What paths are held against: the limit, the lowest assessed SSB, and the last catch."""

    sb_limit: float
    lowest_ssb: float = np.nan
    last_catch: float = 0.0


def steps(catch: Array, before: Array) -> tuple[Array, Array]:
    """The size of each change in catch, and the catch midway.

    The total of the one over that of the other is at most 2. A mean of each step's own share has
    no bound, and a few steps from almost no catch would decide it.
    """
    return abs(catch - before), (catch + before) / 2


class Period:
    """Some consecutive years of paths, each `[option, year, replicate]`."""

    def __init__(self, paths: Paths, years: tuple[int, int], against: Yardsticks) -> None:
        first, last = (year - int(paths.years[0]) for year in years)
        if not 0 <= first <= last < len(paths.years):
            raise ValueError(f"Give a period within {paths.years[0]}-{paths.years[-1]}.")
        self.catch, self.ssb = paths.catch[:, first : last + 1], paths.ssb[:, first : last + 1]
        self.before = paths.catch[:, first - 1] if first else np.array(against.last_catch)
        self.against = against
        for name, values in {"catch": self.catch, "ssb": self.ssb}.items():
            check_finite(f"paths.{name}", values)
        check_finite("sb_limit", against.sb_limit)

    @cached_property
    def largest_fall(self) -> Array:
        """The most negative step between two years that both lie inside, as a share, or 0."""
        kept = ratio(self.catch[:, 1:], self.catch[:, :-1], 1.0)
        return np.asarray(kept.min(axis=1, initial=1) - 1)

    @property
    def below_limit(self) -> Array:
        """The years in which SSB is not above the limit."""
        return np.asarray(self.ssb <= self.against.sb_limit)


def _mean_change(period: Period) -> Array:
    change, midway = steps(period.catch[:, 1:], period.catch[:, :-1])
    return ratio(change.sum(axis=1), midway.sum(axis=1), np.nan)


def _first_change(period: Period) -> Array:
    """Values whose mean is the change in the mean catch, and whose scatter gives its error."""
    catch = period.catch[:, 0]
    before = np.broadcast_to(period.before, catch.shape)
    mean_before = before.mean(axis=-1, keepdims=True)
    times = ratio(catch.mean(axis=-1, keepdims=True), mean_before, np.nan)
    return np.asarray(times - 1 + ratio(catch - times * before, mean_before, np.nan))


def _ever_below_lowest(period: Period) -> Array:
    lowest = period.against.lowest_ssb
    return np.where(np.isnan(lowest), np.nan, period.ssb.min(axis=1) < lowest)


def _in_the_worst_year(period: Period) -> Array:
    worst = period.below_limit.mean(axis=-1).argmax(axis=1)
    return period.below_limit[np.arange(len(worst)), worst]


@dataclass(frozen=True)
class Statistic:
    """`of` gives each `[option, replicate]` its value, or NaN where it has none."""

    kind: Literal["catch", "ssb", "share"]
    title: str
    description: str
    of: Callable[[Period], Array]


STATISTICS = {
    "mean_catch": Statistic(
        "catch", phrase("Mean catch"), "Mean catch", lambda p: p.catch.mean(axis=1)
    ),
    "mean_ssb": Statistic(
        "ssb", phrase("Mean SSB"), "Mean spawning biomass", lambda p: p.ssb.mean(axis=1)
    ),
    "least_catch": Statistic(
        "catch",
        phrase("Least catch"),
        "A replicate's smallest catch",
        lambda p: p.catch.min(axis=1),
    ),
    "mean_yearly_change": Statistic(
        "share",
        phrase("Yearly change"),
        "The total change in catch between the years of the period, over the total of the catches "
        "midway. It is at most 2. A replicate without catch is skipped",
        _mean_change,
    ),
    "largest_fall": Statistic(
        "share",
        phrase("Largest fall"),
        "A replicate's most negative change in catch, as a share of the year before's, or 0",
        lambda p: p.largest_fall,
    ),
    "first_change": Statistic(
        "share",
        phrase("First step"),
        "The change in the mean catch into the period's first year, which the others leave out",
        _first_change,
    ),
    "p_catch_halves": Statistic(
        "share",
        phrase("Catch ever halves"),
        "Replicates in which a catch is below half of the year before's",
        lambda p: p.largest_fall < -0.5,
    ),
    "p_ever_below_limit": Statistic(
        "share",
        phrase("Ever below the limit"),
        "Replicates whose SSB is ever at or below the limit",
        lambda p: p.below_limit.max(axis=1),
    ),
    "p_ever_below_lowest": Statistic(
        "share",
        phrase("Ever below the lowest SSB"),
        "Replicates whose SSB is ever below the lowest assessed",
        _ever_below_lowest,
    ),
    "share_below_limit": Statistic(
        "share",
        phrase("Years below the limit"),
        "The years with SSB at or below the limit",
        lambda p: p.below_limit.mean(axis=1),
    ),
    "highest_p_below_limit": Statistic(
        "share",
        phrase("Highest yearly risk"),
        "The highest yearly probability of SSB at or below the limit, which for ICES is Blim",
        _in_the_worst_year,
    ),
}


def _mean_and_error(values: Array) -> tuple[Array, Array]:
    """Over the replicates that have a value."""
    mean = values.mean(axis=-1)
    if np.isfinite(mean).all():
        return mean, standard_error(values)
    count = np.isfinite(values).sum(axis=-1)
    mean = ratio(np.nansum(values, axis=-1), count, np.nan)
    squares = np.nansum((values - mean[..., None]) ** 2, axis=-1)
    return mean, np.where(count > 0, np.sqrt(ratio(squares, count * (count - 1))), np.nan)


def risk(paths: Paths, years: tuple[int, int], against: Yardsticks) -> dict[str, Array]:
    """Every statistic over these inclusive years, and its Monte Carlo error, each `[option]`."""
    period, found = Period(paths, years, against), {}
    for name, statistic in STATISTICS.items():
        found[name], found[f"{name}_se"] = _mean_and_error(statistic.of(period))
    return found
