"""The state of a stock after many generations at a constant F, with recruitment noise."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.arguments import (
    check_whole,
)
from fishref.model.biology import Biology
from fishref.model.drawn_years import DrawnYears
from fishref.model.population import Fishing
from fishref.model.printing import brief
from fishref.model.recruits import ReplicateModels
from fishref.model.rules import ControlRule
from fishref.model.steady import is_linear, skip_ahead
from fishref.model.streams import Replicates
from fishref.model.year import OpenYear, Start, State, Year, settle

_PRECISION = 1e-4
"""Of a rule's F, far below the Monte Carlo error of anything found with it."""


@dataclass(frozen=True, eq=False)
class Final:
    """The last simulated year of a `YieldCurve`, with replicates along the last axis.

    Attributes:
        ssb: Spawning biomass.
        biomass: Total biomass at the start of the year.
        recruits: Recruits, in the unit of numbers.
        catch: Catch, in biomass units.
        catch_at_age: Its mean over the replicates, with ages along the first axis.

    Example:
        >>> [final.catch.shape for final in curve.at(0.5, 1.0)]
        [(1000,), (1000,)]
    """

    ssb: Array
    biomass: Array
    recruits: Array
    catch: Array
    catch_at_age: Array

    __repr__ = brief


class LongRun:
    """Runs any multiplier on the same random numbers: constant, or cut as a `rule` cuts its F."""

    def __init__(
        self,
        biology: Biology,
        start: Start,
        recruits: ReplicateModels,
        replicates: Replicates,
        years: int,
        hatchery: float = 0.0,
        rule: ControlRule | None = None,
    ) -> None:
        start.check(biology)
        check_whole("years", years, 1)
        self._hatchery, self._rule = hatchery, rule and replace(rule, f_multiplier=1.0)
        self._drawn = DrawnYears(biology, replicates, years)
        self._population = self._drawn.usual
        self._is_steady = rule is None and self._drawn.are_alike
        self._state = start.state()
        self._recruits = recruits
        self._factors = recruits.shocks(replicates.normal, range(years))
        deviation = recruits.last_residual
        for shock in self._factors:  # turned into factors in place: the array can be large
            deviation = recruits.rho * deviation + shock
            shock[...] = np.exp(deviation - recruits.correction)

    def _recruit(self, factor: Array, ssb: Value) -> Value:
        wild = self._recruits.expected(ssb) * factor
        return wild + self._hatchery if self._hatchery else wild

    @property
    def is_fished(self) -> bool:
        """Whether multiplier does anything."""
        return bool(self._population.fished)

    def _step_through(self, fishing: Fishing, state: State, factors: Array) -> Iterator[Year]:
        for factor in factors:
            year = settle(fishing, state, partial(self._recruit, factor))
            yield year
            state = year.next_state()

    def _draw_through(self, multiplier: Value) -> Iterator[Year]:
        state, drawn = self._state, self._drawn
        for step, factor in enumerate(self._factors):
            opened = OpenYear(drawn.population(step), state, partial(self._recruit, factor))
            advised = multiplier
            if self._rule:
                advised = self._rule.multiplier(opened, multiplier, precision=_PRECISION)
            year = opened.at(advised * drawn.advice_error(step))
            yield year
            state = year.next_state()

    def years(self, multiplier: Value) -> Iterator[Year]:
        """Every year in turn. An array of multipliers must broadcast against the replicates."""
        if not self._is_steady:
            return self._draw_through(multiplier)
        return self._step_through(self._population.under(multiplier), self._state, self._factors)

    def last_year(self, multiplier: Value) -> Year:
        """The last of those years."""
        population, factors = self._population, self._factors
        if not (self._is_steady and is_linear(population) and len(factors) > population.age_count):
            return deque(self.years(multiplier), maxlen=1)[0]
        fishing = population.under(multiplier)
        state = skip_ahead(fishing, self._state, self._recruit, factors[:-1])
        return next(self._step_through(fishing, state, factors[-1:]))

    def lowest_ssb(self, multiplier: float) -> Array:
        """Each replicate's lowest SSB after the first year, which the past has already fixed."""
        lowest = np.full(self._factors.shape[1:], np.inf)
        for year in islice(self.years(multiplier), 1, None):
            np.minimum(lowest, year.ssb, out=lowest)
        return lowest

    def __call__(self, multiplier: Value) -> Final:
        """The last year's results at this multiplier."""
        year = self.last_year(multiplier)
        shape = np.broadcast_shapes(np.shape(multiplier), self._factors.shape[1:])
        ages = self._population.age_count
        catch, at_age = np.zeros(shape), np.zeros((ages, *shape[:-1]))
        for index in year.fishing.population.fished:
            caught = np.broadcast_to(year.fishing.class_catch(year.numbers, index), shape)
            catch += caught
            at_age[index % ages] += caught.mean(axis=-1)
        biomass = year.fishing.population.biomass(year.numbers)
        ssb, biomass, recruits = (
            np.broadcast_to(value, shape) for value in (year.ssb, biomass, year.recruits)
        )
        return Final(ssb, biomass, recruits, catch, at_age)
