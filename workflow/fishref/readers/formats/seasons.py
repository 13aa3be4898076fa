"""Pool a model with seasons, morphs and areas into yearly rates by sex, age and fleet.

The yearly rates leave the same survivors, spawners and catch as the seasons did.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishref.arrays import Array, ratio
from fishref.readers.conventions import f_from_harvest_rate, predicted_catch


@dataclass(frozen=True, eq=False)
class Seasonal:
    """Numbers at the start of each season are `[year, season, area, morph, age]`, and so is `m`,
    the natural mortality over that season. `catch` and `catch_weight` have fleets in place of
    areas. `weight` and `fecundity` are `[year, morph, age]`. Spawning is at `spawning_time`, a
    share of the way through `spawning_season`. With `is_pope` the catch is taken at mid-season.
    """

    numbers: Array
    m: Array
    catch: Array
    catch_weight: Array
    weight: Array
    fecundity: Array
    sex_of_morph: Array
    area_of_fleet: Array
    spawning_season: int
    spawning_time: float
    is_pope: bool = False

    def area_catch(self) -> Array:
        """The catch of each area's fleets together, in the shape of `numbers`."""
        in_area = self.area_of_fleet == np.arange(self.numbers.shape[2])[:, None]
        return np.asarray(np.einsum("rk,yskga->ysrga", in_area, self.catch))

    @cached_property
    def f(self) -> Array:
        """F over each season, in the shape of `numbers`."""
        taken = ratio(self.area_catch(), self.numbers)
        return f_from_harvest_rate(taken, self.m, "pope" if self.is_pope else "baranov")

    def fleet_f(self) -> Array:
        """Each fleet's part of `f`, in the shape of `catch`."""
        here = (slice(None), slice(None), self.area_of_fleet)
        return np.asarray(ratio(self.catch, self.area_catch()[here]) * self.f[here])

    def spawners(self, time: float) -> Array:
        """`[year, area, morph, age]`, at this share of the way through the spawning season."""
        season = self.spawning_season
        return np.asarray(self.numbers[:, season] * np.exp(-(self.f + self.m)[:, season] * time))


def catch_at(f: Array, numbers: Array, m: Array, area_of_fleet: Array, is_pope: bool) -> Array:
    """Each fleet's catch from its F over the season, or with `is_pope` from its harvest rate."""
    fish = numbers[..., area_of_fleet, :, :]
    m = m[..., area_of_fleet, :, :]
    if is_pope:
        return np.asarray(fish * np.exp(-m / 2) * f)
    z = m + np.einsum("jk,...kga->...jga", area_of_fleet == area_of_fleet[:, None], f)
    return np.asarray(fish * ratio(f, z) * -np.expm1(-z))


def entrants(numbers: Array) -> Array:
    """The fish that enter each year, `[year, season, area, morph, age]`, in their first season.

    That is the first season, except for recruits that settle later.
    """
    alive = numbers.sum(axis=2, keepdims=True) > 0
    return np.asarray(numbers * (alive & (alive.cumsum(axis=1) == 1)))


def by_sex(values: Array, sex_of_morph: Array) -> Array:
    """Sum the morphs of each sex; morphs are the last axis but one."""
    sexes = range(sex_of_morph.max() + 1)
    return np.stack([values[..., sex_of_morph == sex, :].sum(axis=-2) for sex in sexes], axis=-2)


def pool(model: Seasonal) -> dict[str, Array]:
    """Yearly tables under their names in `AtAge`, with `fecundity` and `catch_biomass`."""

    def total(values: Array) -> Array:
        return by_sex(values.sum(axis=tuple(range(1, values.ndim - 2))), model.sex_of_morph)

    def rate(after: Array, before: Array) -> Array:
        return np.asarray(-np.log(np.clip(ratio(after, before, 1.0), 1e-300, 1)))

    n = model.numbers
    m = model.m
    f = model.f
    new = entrants(n)
    numbers = total(new)
    m_so_far = m.cumsum(axis=1)
    m_until_end = m_so_far[:, -1:] - m_so_far + m
    unfished = total(new * np.exp(-m_until_end))
    year_m = np.where(numbers > 0, rate(unfished, numbers), 0.0)
    for sex in range(numbers.shape[1]):  # an age with no fish still needs its M
        own = m_so_far[:, -1, 0, model.sex_of_morph == sex].mean(axis=1)
        year_m[:, sex] = np.where(numbers[:, sex] > 0, year_m[:, sex], own)

    # F from the fish that were lost, rather than a difference of two rounded survivals.
    lost = n * np.exp(-m_until_end) * -np.expm1(-f)
    year_f = rate(unfished - total(lost), unfished)
    fleet_part = model.fleet_f() * n[:, :, model.area_of_fleet]
    season_numbers = by_sex(n.sum(axis=2), model.sex_of_morph)[:, :, None]
    fleet_f = ratio(by_sex(fleet_part, model.sex_of_morph), season_numbers).sum(axis=1)
    shares = ratio(fleet_f, fleet_f.sum(axis=1, keepdims=True))

    season = model.spawning_season
    time = model.spawning_time
    spawners = model.spawners(time)
    m_to_spawning = m_until_end - m_until_end[:, season, None] + (m[:, season] * time)[:, None]
    unfished_spawners = total((new * np.exp(-m_to_spawning))[:, : season + 1])
    return {
        "numbers": numbers,
        "m": year_m,
        "f": shares * year_f[:, None],
        "catch": shares * predicted_catch(numbers, year_f, year_m, "baranov")[:, None],
        "catch_biomass": by_sex((model.catch * model.catch_weight).sum(axis=1), model.sex_of_morph),
        "weight": ratio(total(new * model.weight[:, None, None]), numbers),
        "fecundity": ratio(total(spawners * model.fecundity[:, None]), total(spawners)),
        "m_before_spawning": np.minimum(ratio(rate(unfished_spawners, numbers), year_m), 1),
        "f_before_spawning": np.minimum(ratio(rate(total(spawners), unfished_spawners), year_f), 1)
        * bool(season or time),
    }
