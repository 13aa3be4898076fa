"""The mix of morphs within an age, which fishing changes and one pooled stock cannot hold.

Fishing takes the fast growers first, so the survivors spawn less than unfished fish of their age.
The future's biology is that of the unfished mix, and its numbers count what the survivors are
worth in such fish.
"""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.notes import Note, note
from fishref.readers.formats import seasons
from fishref.readers.formats.seasons import Seasonal
from fishref.readers.formats.synthesis import history
from fishref.readers.formats.synthesis.layout import Layout
from fishref.readers.formats.synthesis.steady import Steady

_LEAST_LOSS = -0.5
_MOST_LOSS = 1.0
_LIFE = ("m", "weight", "maturity", "spawning_weight", "m_before_spawning")


def worth(steady: Steady, fish: Array, first_age: int) -> Array:
    """How many fish of the unfished mix one of these is worth, `[sex, age]`.

    `fish` is `[morph, age]` at the start of a year. Fish that spawn are measured by their
    spawning output, and the others by their weight.
    """
    rates = steady.rates
    unfished = steady.at(None).numbers[0, 0].sum(axis=0)
    m = rates.m[0].mean(axis=1)
    season = rates.spawning_season
    output = rates.fecundity[0] * np.exp(-m[:season].sum(axis=0) - m[season] * rates.spawning_time)

    def mean(values: Array, numbers: Array) -> Array:
        sexes = rates.sex_of_morph
        return ratio(seasons.by_sex(values * numbers, sexes), seasons.by_sex(numbers, sexes))

    usual = mean(output, unfished)
    by_weight = ratio(mean(rates.weight[0], fish), mean(rates.weight[0], unfished))
    found = np.where(usual > 1e-4 * usual.max(), ratio(mean(output, fish), usual), by_weight)
    found[:, first_age] = 1
    return np.where(found > 0, found, 1.0)[:, first_age:]


def survivors(past: Seasonal, steady: Steady, row: int) -> Array:
    """The fish, `[morph, age]`, that an assessed year hands to the next."""
    left = (past.numbers * np.exp(-past.f - past.m))[row, -1]
    moved = np.einsum("xa,axy->ya", left.reshape(-1, left.shape[-1]), steady.changes[-1])
    fish = moved.reshape(left.shape).sum(axis=0)
    older = np.insert(fish[:, :-1], 0, 0.0, axis=1)
    older[:, -1] += fish[:, -1]
    return older


def loss_for(biology: Biology, wanted: Array) -> Array:
    """The `selective_loss` at which a recruit of each sex leaves the `wanted` numbers at age."""
    f = biology.total_f
    m = biology.m
    loss = np.zeros(f.shape)
    alive = np.ones(len(f))
    for age in range(f.shape[1] - 2):  # what the limits leave undone falls to the next age
        needed = -np.log(ratio(wanted[:, age + 1], alive, 1.0).clip(1e-300)) - m[:, age]
        loss[:, age] = np.clip(ratio(needed, f[:, age], 1.0) - 1, _LEAST_LOSS, _MOST_LOSS)
        loss[:, age] *= f[:, age] > 1e-5 * f.max()
        alive = alive * np.exp(-m[:, age] - f[:, age] * (1 + loss[:, age]))
    # The plus group's numbers depend on its own survival and on the age before; they share a loss.
    tried = np.linspace(_LEAST_LOSS, _MOST_LOSS, 1501)[:, None, None]
    survival = np.exp(-m[:, -2:] - f[:, -2:] * (1 + tried))
    misfit = abs(ratio(alive * survival[..., 0] / (1 - survival[..., 1]), wanted[:, -1]) - 1)
    loss[:, -2:] = tried[(misfit + 1e-4 * abs(tried[..., 0])).argmin(axis=0), 0]
    return loss


def by_year(
    layout: Layout, past: Seasonal, steady: Steady, multiplier: float, biology: Biology
) -> dict[str, Array]:
    """Each assessed year's life history as `biology` would have it, under its names in `AtAge`.

    The years' own tables will not do: their mix of morphs and seasons is the one that each year's
    fishing left. A catch weight changes in proportion, which keeps what pooling did to it.
    """
    numbers = np.broadcast_to(steady.at(None).numbers, past.numbers.shape)
    unfished = replace(past, numbers=numbers, catch=0 * past.catch)
    vars(unfished)["f"] = 0 * past.m  # known, so it need not be solved from the catch
    tables = history.at_age(layout, unfished, np.array(layout.years), biology.first_age)
    year = steady.at(multiplier)
    then, usual = (
        seasons.by_sex((year.catch * weight).sum(axis=1), past.sex_of_morph)
        for weight in (past.catch_weight, year.catch_weight)
    )
    change = ratio(then, usual)[..., biology.first_age :]
    found = {name: getattr(tables, name) for name in _LIFE}
    return found | {"catch_weight": biology.catch_weight * change}


def describe(biology: Biology, steady: Steady, multiplier: float, start: float) -> Note:
    """The size of the approximation. `start` is the mean worth of the first year's spawners."""
    others = np.array([0.5, 1.5])
    settled = steady.rates.numbers.sum()
    fishing = Population(biology).under(others)
    fish = fishing.numbers_per_recruit()
    spr, by_fleet = zip(*(steady.per_recruit(multiplier * x) for x in others), strict=True)
    pairs = (fishing.ssb(fish), np.array(spr)), (fishing.catch(fish), np.sum(by_fleet, axis=1))
    gaps = [abs(ratio(ours * settled, theirs, 1.0) - 1).max() for ours, theirs in pairs]
    return note(
        "Fishing changes the mix of morphs within an age. The projections count fish by what they "
        "are worth in unfished ones, which is {start} for the first year's spawners. This is exact "
        "in equilibrium at the benchmarks' F. At 0.5 and 1.5 times that F, SSB per recruit is "
        "within {spr} of the unpooled model's, and yield per recruit within {ypr}.",
        start=f"{start:.1%}",
        spr=f"{gaps[0]:.1%}",
        ypr=f"{gaps[1]:.1%}",
    )
