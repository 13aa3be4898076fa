"""Fbar: the plain mean of F over a range of ages, and over the sexes."""

import numpy as np

from fishref.arrays import Array
from fishref.model.stock import AtAge

AgeRange = tuple[int, int]
_TAIL = 0.15
_RECENT_YEARS = 10


def fbar(f: Array, first_age: int, ages: AgeRange) -> Array:
    """Of F by `[..., fleet, sex, age]`, whose first age is `first_age`."""
    within = f[..., ages[0] - first_age : ages[1] - first_age + 1]
    return np.asarray(within.sum(axis=-3).mean(axis=(-2, -1)))


def main_ages(tables: AtAge) -> AgeRange:
    """The ages that hold the middle 70% of the recent catch in weight, short of a plus group."""
    catch = np.nansum((tables.catch * tables.catch_weight)[-_RECENT_YEARS:], axis=(0, 1, 2))
    first, last = np.searchsorted(catch.cumsum(), catch.sum() * np.array([_TAIL, 1 - _TAIL]))
    last = max(first, min(last, len(catch) - 1 - tables.plus_group))
    return tables.first_age + int(first), tables.first_age + int(last)
