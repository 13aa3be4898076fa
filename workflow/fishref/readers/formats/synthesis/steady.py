"""The equilibrium of one recruit in a model with seasons, areas and morphs, before any pooling."""

from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array
from fishref.readers.formats.seasons import Seasonal, catch_at


@dataclass(frozen=True, eq=False)
class Steady:
    """`rates` is one year whose numbers are the fish that settle, and whose catch is not used.

    `f` is `[season, fleet, morph, age]`, over the season. The fleets marked `is_fixed` keep theirs
    at any multiplier. `changes` is `[season, age, from, to]` over areas × morphs: where the fish
    go at the end of a season, by moving or by changing sex.
    """

    rates: Seasonal
    f: Array
    is_fixed: Array
    changes: Array

    def _numbers(self, survival: Array) -> Array:
        seasons, areas, morphs, ages = survival.shape
        settling, survival = (
            np.moveaxis(values, -1, 1).reshape(seasons, ages, -1)
            for values in (self.rates.numbers[0], survival)
        )
        steps = survival[..., None] * self.changes
        numbers = np.zeros(settling.shape)
        fish = np.zeros(areas * morphs)
        for age in range(ages):
            if age == ages - 1:  # the plus group takes in its own survivors, year after year
                year = np.linalg.multi_dot([np.eye(len(fish)), *steps[:, age]])
                fish = np.linalg.solve((np.eye(len(fish)) - year).T, fish)
            for season in range(seasons):
                numbers[season, age] = fish + settling[season, age]
                fish = numbers[season, age] @ steps[season, age]
        return np.moveaxis(numbers.reshape(seasons, ages, areas, morphs), 1, -1)

    def at(self, multiplier: float | None) -> Seasonal:
        """The year that repeats itself at this multiple of `f`; `None` is without any fishing."""
        rates = self.rates
        scale = 0 * self.is_fixed if multiplier is None else np.where(self.is_fixed, 1, multiplier)
        f = self.f * scale[:, None, None]
        m = rates.m[0]
        in_area = rates.area_of_fleet == np.arange(m.shape[1])[:, None]
        total = np.einsum("rk,skga->srga", in_area, f)
        if rates.is_pope:
            f = f / np.maximum(total / 0.99, 1)[:, rates.area_of_fleet]
            total = -np.log1p(-np.minimum(total, 0.99))
        numbers = self._numbers(np.exp(-m - total))
        catch = catch_at(f, numbers, m, rates.area_of_fleet, rates.is_pope)
        year = replace(rates, numbers=numbers[None], catch=catch[None])
        vars(year)["f"] = total[None]  # known here, so it need not be solved from the catch
        return year

    def per_recruit(self, multiplier: float | None) -> tuple[float, Array]:
        """Spawning output, and each fleet's dead catch in weight."""
        year = self.at(multiplier)
        spawn = year.spawners(year.spawning_time)[0] * year.fecundity[0]
        return float(spawn[..., 1:].sum()), (year.catch * year.catch_weight).sum(axis=(0, 1, 3, 4))
