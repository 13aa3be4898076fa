"""Projections in which each fleet is held to its own catch or its own F."""

from collections.abc import Sequence
from itertools import product
from typing import Literal

import numpy as np
import scipy

from fishref.arrays import Array, ratio
from fishref.evaluation.projection import Outcome
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.year import OpenYear, State, YearCurve

Control = Literal["catch", "f"]


def cut_grid(cuts_by_fleet: Sequence[Sequence[float]]) -> Array:
    """Every combination of the fleets' cuts, `[option, fleet]`."""
    return np.array(list(product(*cuts_by_fleet)), dtype=float)


class FleetPolicy:
    """Each option cuts each fleet's catch, or its peak F at the same selectivity, by an amount."""

    def __init__(self, biology: Biology, control: Control, cuts: Array, catches: Array) -> None:
        """`cuts` is `[option, fleet]`, and `catches` is each fleet's catch before any cut."""
        self.options = len(cuts)
        self._population, self._control = Population(biology), control
        peaks = biology.f.max(axis=(1, 2))
        levels = catches - cuts if control == "catch" else 1 - ratio(cuts, peaks)
        self._levels = tuple(np.maximum(levels, 0).T[..., None])

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        """Fish one calendar year."""
        opened = OpenYear(self._population, state, year_curve)
        if self._control == "f":
            return Outcome.of_multiplier(opened, self._levels)
        multipliers, capped = opened.fleet_multipliers_for(self._levels)
        fished = opened.at(multipliers)
        return Outcome(fished, fished.catch(), sum(self._levels), capped)


def bias_corrected_interval(draws: Array, estimate: Array, level: float = 0.9) -> Array:
    """Efron's bias-corrected percentile interval over the last axis; the ends come first."""
    count = draws.shape[-1]
    same = np.isclose(draws, estimate[..., None], rtol=1e-9, atol=0)
    below = ((draws < estimate[..., None]) & ~same).mean(axis=-1) + same.mean(axis=-1) / 2
    shift = 2 * scipy.special.ndtri(np.clip(below, 0.5 / count, 1 - 0.5 / count))
    ends = scipy.special.ndtr(
        shift[..., None] + scipy.special.ndtri([(1 - level) / 2, (1 + level) / 2])
    ) * (count - 1)
    ordered = np.sort(draws)
    low, high = (
        np.take_along_axis(ordered, way(ends).astype(int), -1) for way in (np.floor, np.ceil)
    )
    return np.moveaxis(low + ends % 1 * (high - low), -1, 0)
