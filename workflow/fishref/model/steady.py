"""Many years at one constant F, without carrying every age through every year.

At a constant F each cohort dies on the same schedule, so SSB is a fixed weighted sum of past
recruitments. The weights are the engine's own rates. For a long-lived stock with two sexes this
is several times quicker than stepping through the years, and gives the same state.
"""

from collections.abc import Callable

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.population import Fishing, Numbers, Population
from fishref.model.year import State


def is_linear(population: Population) -> bool:
    """Whether SSB is such a sum: nothing depends on density, and no fish is its own parent."""
    biology = population.biology
    return biology.density is None and not (biology.first_age == 0 and population.recruits_spawn)


def _table(values: list[Value], ages: int) -> Array:
    """Values by sex and age as `[sex, age, ...]`."""
    stacked = np.array(np.broadcast_arrays(*values))
    return stacked.reshape(-1, ages, *stacked.shape[1:])


def skip_ahead(
    fishing: Fishing, state: State, recruit: Callable[[Array, Value], Value], factors: Array
) -> State:
    """The state after as many years as `factors` has rows, which is at least the number of ages.

    `recruit` gives a year's recruits from its factor and their parents' SSB.
    """
    biology, ages = fishing.population.biology, fishing.population.age_count
    lag, years = biology.first_age, len(factors)
    everyone = range(len(fishing.survival))
    rates = [*fishing.survival, *(fishing.spawning_weight.get(i, 0.0) for i in everyone)]
    survival, spawning = np.split(_table(rates, ages), 2)
    extra = (1,) * (survival.ndim - 2)
    # What one recruit has become at each age, and the SSB that it then makes.
    alive = np.cumprod(np.insert(survival[:, :-1], 0, 1.0, axis=1), axis=1)
    alive *= biology.recruit_share.reshape(-1, 1, *extra)
    by_age = (alive * spawning).sum(axis=0)[-2::-1]
    staying = survival[:, -1] * biology.plus_group

    recruits = np.empty((years, *np.broadcast_shapes(factors.shape[1:], survival.shape[2:])))
    first_fish = np.reshape(np.array(state.survivors), (-1, ages, *extra)) + np.zeros_like(survival)
    oldest: Numbers = list(first_fish[:, -1])
    past_ssb = list(state.past_ssb)
    for year in range(years):
        recruits[year] = recruit(factors[year], past_ssb[-lag]) if lag else 0.0
        born = max(0, year - ages + 2)
        ssb = np.einsum("a...,a...->...", by_age[born - year - 1 :], recruits[born : year + 1])
        if year < ages - 1:  # the starting cohorts have not all reached the oldest age
            ssb += (first_fish * spawning)[:, :-1].sum(axis=(0, 1))
            first_fish = np.insert((first_fish * survival)[:, :-1], 0, 0.0, axis=1)
        for sex, count in enumerate(oldest):
            ssb += count * spawning[sex, -1]
        if not lag:
            recruits[year] = recruit(factors[year], ssb)
        past_ssb = [*past_ssb, ssb][-max(lag, 1) :]
        for sex, count in enumerate(oldest):
            arriving = first_fish[sex, -1] if year < ages - 2 else alive[sex, -1] * recruits[born]
            oldest[sex] = count * staying[sex] + arriving
    survivors: Numbers = []
    for sex, count in enumerate(oldest):
        survivors += [0.0, *(alive[sex, age] * recruits[-age] for age in range(1, ages - 1)), count]
    return State(survivors, tuple(past_ssb))
