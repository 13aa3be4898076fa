"""Survival, catch and spawning biomass of a population with ages, sexes and fleets.

Numbers are a list with one entry for each sex and age. Each entry is a number or an array, and
the entries only need to broadcast. So cohorts that are the same in every replicate cost one
number, and the same code runs a single recruit, 10,000 replicates or an MSE's nested forecasts.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.biology import Biology
from fishref.model.density import Response
from fishref.model.printing import summary

Numbers = list[Value]
FMultiplier = Value | tuple[Value, ...]
"""A multiple of the biology's F: one for all fleets, or a tuple with one for each."""


class AgeClass(NamedTuple):
    """The constants of one sex and age. Where years are drawn, each replicate has its own.

    Rates are per year, and weights in biomass units per unit of numbers.

    Attributes:
        m: Natural mortality.
        f: Current F of all fleets together.
        weight: Weight in the stock.
        maturity: The share that is mature.
        spawning_weight: Weight at spawning, already reduced by the natural deaths before it.
        f_before_spawning: The share of F that comes before spawning.
        catch_weight: Weight in the catch: the mean over the fleets, weighted by their F.
        landed_weight: The weight landed for each fish caught.
        is_fished: Whether any fleet has an F.
        spawns: Whether it adds to SSB.
        spawns_after_fishing: Whether some of its F comes before spawning.
        fleet_f: Current F, `[fleet]`.
        fleet_catch_weight: Weight in the catch, `[fleet]`.
        bycatch_f: The F that no multiplier changes.
        fleet_bycatch_f: The same, `[fleet]`.
        selective_loss: As in `Biology`.
        weight_response: How its weight follows its numbers, if it does.
        maturity_response: How its maturity does.

    Example:
        >>> Population(biology).classes[-1].spawns
        True
    """

    m: Value
    f: Value
    weight: Value
    maturity: Value
    spawning_weight: Value
    f_before_spawning: Value
    catch_weight: Value
    landed_weight: Value
    is_fished: bool
    spawns: bool
    spawns_after_fishing: bool
    fleet_f: Array
    fleet_catch_weight: Array
    bycatch_f: float
    fleet_bycatch_f: Array
    selective_loss: float
    weight_response: Response | None
    maturity_response: Response | None

    def weighed(self, count: Value) -> Value:
        """The numbers, scaled by how much heavier than usual the fish are at that abundance."""
        if self.weight_response is None or not np.any(self.weight):
            return count
        return count * self.weight_response(count) / self.weight

    def __repr__(self) -> str:
        return summary(self, m=self.m, f=self.f, weight=self.weight, maturity=self.maturity)


def _add(terms: Iterable[Value]) -> Value:
    total: Value | None = None
    for term in terms:
        total = term if total is None else total + term
    return 0.0 if total is None else total


class Population:
    """A biology laid out for simulation. Its numbers are a list, by sex and then by age.

    Args:
        biology: The life history and current F.
        classes: Constants in place of the biology's own, for a year that was drawn.

    Example:
        >>> Population(biology).spr0 > 0
        True
    """

    def __init__(self, biology: Biology, classes: list[AgeClass] | None = None) -> None:
        self.biology = biology
        self.age_count = biology.m.shape[1]
        self.classes = classes or [self._age_class(*place) for place in np.ndindex(biology.m.shape)]
        # Oldest first: in a forecast only the youngest differ between draws, and adding them
        # last keeps every earlier sum small.
        self.oldest_first = sorted(range(len(self.classes)), key=lambda i: -(i % self.age_count))
        self.spawners = [i for i in self.oldest_first if self.classes[i].spawns]
        self.fished = [
            i for i in self.oldest_first if self.classes[i].is_fished or self.classes[i].bycatch_f
        ]
        self.recruits_spawn = any(i % self.age_count == 0 for i in self.spawners)
        self.fished_before_spawning = any(
            self.classes[i].is_fished and self.classes[i].spawns_after_fishing
            for i in self.spawners
        )

    def _age_class(self, sex: int, age: int) -> AgeClass:
        life, at = self.biology, (sex, age)
        fleet_f, fleet_weight = life.f[:, sex, age], life.catch_weight[:, sex, age]
        bycatch = 0 * fleet_f if life.bycatch_f is None else life.bycatch_f[:, sex, age]
        index = sex * self.age_count + age
        alive_to_spawn = np.exp(-life.m[at] * life.m_before_spawning[at])
        parts, responses = life.landings, life.density
        landed = fleet_weight if parts is None else (parts.share * parts.weight)[:, sex, age]
        maturity_response = responses.maturity[index] if responses else None
        return AgeClass(
            m=max(float(life.m[at]), 1e-300),  # keeps Baranov's F/Z defined when both are zero
            f=float(fleet_f.sum()),
            weight=float(life.weight[at]),
            maturity=float(life.maturity[at]),
            spawning_weight=float(life.spawning_weight[at] * alive_to_spawn),
            f_before_spawning=float(life.f_before_spawning[at]),
            catch_weight=float(ratio((fleet_f * fleet_weight).sum(), fleet_f.sum())),
            landed_weight=float(ratio((fleet_f * landed).sum(), fleet_f.sum())),
            is_fished=bool(fleet_f.any()),
            spawns=bool(life.spawning_weight[at] and (life.maturity[at] or maturity_response)),
            spawns_after_fishing=bool(life.f_before_spawning[at]),
            fleet_f=fleet_f,
            fleet_catch_weight=fleet_weight,
            bycatch_f=float(bycatch.sum()),
            fleet_bycatch_f=bycatch,
            selective_loss=0.0 if life.selective_loss is None else float(life.selective_loss[at]),
            weight_response=responses.weight[index] if responses else None,
            maturity_response=maturity_response,
        )

    def under(self, multiplier: FMultiplier) -> "Fishing":
        """The population fished at a multiple of its F."""
        return Fishing(self, multiplier)

    @property
    def spr0(self) -> float:
        """Spawning biomass per recruit without fishing."""
        if self.biology.bycatch_f is not None:
            return Population(self.biology.without_bycatch()).spr0
        unfished = self.under(0.0)
        return float(unfished.ssb(unfished.numbers_per_recruit()))

    def with_recruits(self, survivors: Numbers, recruits: Value) -> Numbers:
        """Put the recruits into the first age, shared between the sexes."""
        numbers = list(survivors)
        for sex, share in enumerate(self.biology.recruit_share):
            numbers[sex * self.age_count] = recruits if share == 1 else recruits * share
        return numbers

    def biomass(self, numbers: Numbers) -> Value:
        """Total biomass at the start of the year."""
        return _add(
            self.classes[i].weighed(numbers[i]) * self.classes[i].weight for i in self.oldest_first
        )

    def __repr__(self) -> str:
        return summary(self, repr(self.biology))


class Fishing:
    """A year's rates at one multiplier. They are worked out once, however many years use them.

    Args:
        population: What is fished.
        multiplier: A multiple of its F: one for all fleets, or a tuple with one for each.

    Example:
        >>> fishing = Population(biology).under(0.5)
        >>> bool(fishing.ssb(fishing.numbers_per_recruit()) < fishing.population.spr0)
        True
    """

    def __init__(self, population: Population, multiplier: FMultiplier) -> None:
        self.population = population
        self.multiplier = multiplier
        self._classes = population.classes
        self._caught: dict[int, Value] = {}

    def _f(self, age: AgeClass) -> Value:
        return self._scaled_f(age) + age.bycatch_f if age.bycatch_f else self._scaled_f(age)

    def _scaled_f(self, age: AgeClass) -> Value:
        biology = self.population.biology
        if not isinstance(self.multiplier, tuple):
            return biology.times(self.multiplier, age.f) if age.is_fished else 0.0
        f = _add(x * f for x, f in zip(self.multiplier, age.fleet_f, strict=True) if f > 0)
        return (
            biology.times(f / age.f, age.f) if biology.scales_harvest_rate and age.is_fished else f
        )

    def _lost(self, age: AgeClass) -> Value:
        return self._f(age) * (1 + age.selective_loss) if age.selective_loss else self._f(age)

    @cached_property
    def survival(self) -> list[Value]:
        """The share of each sex and age that lives through the year."""
        return [np.exp(-age.m - self._lost(age)) for age in self._classes]

    def _share_caught(self, index: int) -> Value:
        if self.population.biology.landings is None:
            return self._caught_by_equation(self._classes[index])
        if index not in self._caught:  # the landings will need it too
            self._caught[index] = self._caught_by_equation(self._classes[index])
        return self._caught[index]

    def _caught_by_equation(self, age: AgeClass) -> Value:
        if self.population.biology.catch_equation == "pope":
            return np.expm1(-self._f(age)) * -np.exp(-age.m / 2)
        f = self._f(age)
        z = f + age.m
        return f / z * -np.expm1(-z)

    def rates(self) -> tuple[list[Value], list[Value]]:
        """Each sex and age's F, and the share of its fish that is caught."""
        classes = self._classes
        return [self._f(age) for age in classes], [*map(self._share_caught, range(len(classes)))]

    @cached_property
    def spawning_weight(self) -> dict[int, Value]:
        """SSB per fish at the start of the year, for each sex and age that spawns."""
        weights: dict[int, Value] = {}
        for index in self.population.spawners:
            age = self._classes[index]
            weights[index] = age.spawning_weight * (1 if age.maturity_response else age.maturity)
            if age.spawns_after_fishing:
                weights[index] = weights[index] * np.exp(-age.f_before_spawning * self._f(age))
        return weights

    def ssb(self, numbers: Numbers) -> Value:
        """Spawning biomass at spawning time."""
        total: Value = 0.0
        for index, weight in self.spawning_weight.items():
            age, count = self._classes[index], numbers[index]
            if age.maturity_response is not None:
                weight = weight * age.maturity_response(count)
            total = total + age.weighed(count) * weight
        return total

    def class_catch(self, numbers: Numbers, index: int) -> Value:
        """Catch in weight of one sex and age, by all fleets."""
        age = self._classes[index]
        if isinstance(self.multiplier, tuple):
            return _add(self._fleet_catches(numbers, index))
        if age.bycatch_f:
            bycatch = age.fleet_bycatch_f @ age.fleet_catch_weight
            weight = (self._scaled_f(age) * age.catch_weight + bycatch) / self._f(age)
            return self._share_caught(index) * weight * age.weighed(numbers[index])
        return self._share_caught(index) * age.catch_weight * age.weighed(numbers[index])

    def catch(self, numbers: Numbers) -> Value:
        """Catch in weight by all fleets."""
        return _add(self.class_catch(numbers, index) for index in self.population.fished)

    def landings(self, numbers: Numbers) -> Value:
        """The weight landed: the whole catch, unless the biology keeps discards apart."""
        if self.population.biology.landings is None:
            return self.catch(numbers)
        return _add(
            self._share_caught(i) * age.landed_weight * age.weighed(numbers[i])
            for i in self.population.fished
            for age in [self._classes[i]]
        )

    def _fleet_catches(self, numbers: Numbers, index: int) -> list[Value]:
        age = self._classes[index]
        same = (self.multiplier,) * len(age.fleet_f)
        multipliers = self.multiplier if isinstance(self.multiplier, tuple) else same
        per_f = ratio(self._share_caught(index), self._f(age)) * age.weighed(numbers[index])
        if self.population.biology.scales_harvest_rate:
            plain = _add(x * f for x, f in zip(multipliers, age.fleet_f, strict=True))
            multipliers = tuple(x * ratio(self._scaled_f(age), plain) for x in multipliers)
        rates, fixed = (f * age.fleet_catch_weight for f in (age.fleet_f, age.fleet_bycatch_f))
        return [
            per_f * (multiplier * rate + bycatch)
            for multiplier, rate, bycatch in zip(multipliers, rates, fixed, strict=True)
        ]

    def catch_by_fleet(self, numbers: Numbers) -> list[Value]:
        """Catch in weight of each fleet."""
        totals: list[Value] = [0.0] * len(self.population.biology.f)
        for index in self.population.fished:
            parts = self._fleet_catches(numbers, index)
            totals = [total + part for total, part in zip(totals, parts, strict=True)]
        return totals

    def survivors(self, numbers: Numbers) -> Numbers:
        """Numbers at the start of the next year, before its recruits arrive."""
        ages, survival = self.population.age_count, self.survival
        older: Numbers = []
        for first in range(0, len(numbers), ages):
            last = first + ages - 1
            older.append(0.0)
            older.extend([numbers[i] * survival[i] for i in range(first, last)])
            if self.population.biology.plus_group:
                older[last] = older[last] + numbers[last] * survival[last]
        return older

    def numbers_per_recruit(self) -> Numbers:
        """Equilibrium numbers when one recruit enters every year."""
        ages = self.population.age_count
        numbers = self.population.with_recruits([0.0] * len(self._classes), 1.0)
        for index in range(len(numbers)):
            if index % ages:
                numbers[index] = numbers[index - 1] * self.survival[index - 1]
            if index % ages == ages - 1 and self.population.biology.plus_group:
                numbers[index] = numbers[index] / (1 - self.survival[index])
        return numbers

    def __repr__(self) -> str:
        return summary(self, multiplier=self.multiplier)
