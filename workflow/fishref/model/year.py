"""One year of the population: spawning, recruitment, and the F that takes a given catch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.arguments import (
    check_amount,
    check_shape,
    refuse,
)
from fishref.model.biology import Biology
from fishref.model.population import Fishing, FMultiplier, Numbers, Population
from fishref.model.printing import brief, summary
from fishref.model.roots import rising_root

YearCurve = Callable[[Value], Value]
"""Gives a year's recruits from the SSB of their parents."""

CATCHABLE_SHARE = 0.99
_UNLIMITED_MULTIPLIER = 1e12


@dataclass(frozen=True, eq=False)
class Start:
    """The stock at the start of the first projected year.

    Args:
        year: That year.
        numbers: `[sex, age]`, with NaN at the first age if the recruits are to come from the curve.
        past_ssb: SSB up to the year before, oldest first.
        last_catch: The catch of the year before, in biomass units; 0 if unknown.

    Example:
        >>> Start(2019, np.array([[np.nan, 2790.0, 1020.0]])).recruits is None
        True
    """

    year: int
    numbers: Array
    past_ssb: tuple[float, ...] = ()
    last_catch: float = 0.0

    @property
    def recruits(self) -> float | None:
        """The first year's recruits, where they are given."""
        total = float(self.numbers[:, 0].sum())
        return None if np.isnan(total) else total

    def check(self, biology: Biology) -> None:
        """Refuse a start that this biology cannot be projected from."""
        check_shape("start.numbers", self.numbers, biology.m.shape, "the biology's [sex, age]")
        lacks_recruits = np.isnan(self.numbers[:, 0]).all()
        check_amount("start.numbers", self.numbers[:, 1:] if lacks_recruits else self.numbers)
        check_amount("start.last_catch", self.last_catch)
        self.check_past_ssb(biology.first_age, f"for recruits at age {biology.first_age}")

    def check_past_ssb(self, years: int, purpose: str) -> None:
        """Refuse a start that lacks the SSB of so many years before it."""
        if len(self.past_ssb) < years:
            remedy = f"give the SSB from {self.year - years} on, which is needed {purpose}"
            refuse("start.past_ssb", self.past_ssb, remedy)
        if years > 0:
            check_amount("start.past_ssb", self.past_ssb[-years:])

    def state(self) -> "State":
        """The state before the first year's recruits arrive."""
        survivors = self.numbers.copy()
        survivors[:, 0] = 0
        return State(list(survivors.ravel()), self.past_ssb)

    __repr__ = brief


@dataclass(frozen=True, slots=True)
class State:
    """What one year hands to the next. Each entry is a number, or an array over replicates.

    Attributes:
        survivors: Numbers by sex and then by age, with 0 for the recruits that are still to come.
        past_ssb: SSB up to and including that year's own, oldest first.

    Example:
        >>> len(start.state().survivors)
        6
    """

    survivors: Numbers
    past_ssb: tuple[Value, ...]

    def map(self, change: Callable[[Value], Value]) -> "State":
        """Apply `change` to all numbers and SSBs."""
        return State([change(n) for n in self.survivors], tuple(map(change, self.past_ssb)))

    __repr__ = brief


@dataclass(frozen=True, slots=True)
class Year:
    """A year whose multiplier is settled. Each value is a number, or an array over replicates.

    Attributes:
        fishing: Its rates.
        numbers: Numbers at its start, by sex and then by age.
        ssb: Spawning biomass.
        recruits: Recruits, in the unit of numbers.
        past_ssb: SSB up to the year before, oldest first.

    Example:
        >>> year = OpenYear(Population(biology), start.state(), lambda ssb: 0.01 * ssb).at(0.0)
        >>> float(year.catch())
        0.0
    """

    fishing: Fishing
    numbers: Numbers
    ssb: Value
    recruits: Value
    past_ssb: tuple[Value, ...]

    def catch(self) -> Value:
        """Catch in weight."""
        return self.fishing.catch(self.numbers)

    def parent_ssb(self) -> Value:
        """The SSB that produced this year's recruits."""
        age = self.fishing.population.biology.first_age
        return self.past_ssb[-age] if age else self.ssb

    def next_state(self, lag: int = 0) -> State:
        """Survive the year, remembering SSB as far back as recruitment or a rule's `lag` needs."""
        memory = max(self.fishing.population.biology.first_age, lag, 1)
        return State(self.fishing.survivors(self.numbers), (*self.past_ssb, self.ssb)[-memory:])

    __repr__ = brief


def settle(fishing: Fishing, state: State, year_curve: YearCurve) -> Year:
    """Spawn and recruit under a known multiplier."""
    population = fishing.population
    age = population.biology.first_age
    parents = state.past_ssb[-age] if age else fishing.ssb(state.survivors)
    recruits = year_curve(parents)
    if age == 0 and population.recruits_spawn:
        # The assessment counts age 0 in the SSB that the curve was fitted to, so the
        # recruits and that SSB have to agree with each other.
        recruits = rising_root(
            lambda r: r - year_curve(fishing.ssb(population.with_recruits(state.survivors, r))),
            2 * recruits,
        )
    numbers = population.with_recruits(state.survivors, recruits)
    ssb = fishing.ssb(numbers) if age or population.recruits_spawn else parents
    return Year(fishing, numbers, ssb, recruits, state.past_ssb)


class OpenYear:
    """A year whose F is still to be chosen. Fishing before spawning makes SSB depend on it.

    Args:
        population: The stock's constants.
        state: What the year before left.
        year_curve: Gives this year's recruits from the SSB of their parents.

    Example:
        >>> opened = OpenYear(Population(biology), start.state(), lambda ssb: 0.01 * ssb)
        >>> multiplier, capped = opened.multiplier_for(catch=50_000.0)
        >>> round(float(opened.at(multiplier).catch()))
        50000
    """

    def __init__(self, population: Population, state: State, year_curve: YearCurve) -> None:
        self.population = population
        self.state = state
        self._year_curve = year_curve

    @cached_property
    def unfished(self) -> Year:
        """The year without fishing."""
        return settle(self.population.under(0.0), self.state, self._year_curve)

    def at(self, multiplier: FMultiplier) -> Year:
        """The year at the given multiplier."""
        fishing = self.population.under(multiplier)
        spawners_are_fished = self.population.fished_before_spawning
        if spawners_are_fished and not self.population.biology.first_age:
            return settle(fishing, self.state, self._year_curve)
        same = self.unfished
        ssb = fishing.ssb(same.numbers) if spawners_are_fished else same.ssb
        return Year(fishing, same.numbers, ssb, same.recruits, same.past_ssb)

    def multiplier_for(self, catch: Value) -> tuple[Array, Array]:
        """The multiplier that takes `catch`, and where that was capped at 99% of all there is."""
        most = CATCHABLE_SHARE * self.at(_UNLIMITED_MULTIPLIER).catch()
        # Near the smallest floating-point numbers no search converges, and nothing is left anyway.
        taken = np.minimum(catch, most) * (most > 1e-200)
        multiplier = rising_root(lambda x: self.at(x).catch() - taken, 1.0)
        return multiplier, np.asarray(catch > most)

    def fleet_multipliers_for(self, catches: tuple[Value, ...]) -> tuple[tuple[Value, ...], Array]:
        """The multipliers at which each fleet takes its own catch, and where they could not.

        A fleet stops at the multiplier that gives it a peak F of 10.
        """
        peaks = self.population.biology.f.max(axis=(1, 2))
        limits = ratio(10.0, peaks)
        multipliers: tuple[Value, ...] = tuple(min(1.0, limit) for limit in limits)
        active: Array = np.asarray(True)
        for _ in range(5000):
            year = self.at(multipliers)
            taken = year.fishing.catch_by_fleet(year.numbers)
            # Catch per unit of F falls as any F rises, so rescaling converges.
            scaled = [
                np.minimum(x * ratio(want, got, 1.0), limit) * (np.asarray(want) > 0)
                for x, want, got, limit in zip(multipliers, catches, taken, limits, strict=True)
            ]
            moved = [abs(new - x) > 1e-10 * x for new, x in zip(scaled, multipliers, strict=True)]
            active = active & np.any(np.broadcast_arrays(*moved), axis=0)
            if not active.any():
                short = [got < want * (1 - 1e-6) for want, got in zip(catches, taken, strict=True)]
                return multipliers, np.asarray(np.any(np.broadcast_arrays(*short), axis=0))
            multipliers = tuple(
                np.where(active, *pair) for pair in zip(scaled, multipliers, strict=True)
            )
        raise ArithmeticError("The fleets' multipliers did not converge.")

    def __repr__(self) -> str:
        return summary(self, state=self.state)
