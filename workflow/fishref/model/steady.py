"""Many years at one constant F, without carrying every age through every year.

At a constant F each cohort dies on the same schedule, so SSB is a fixed weighted sum of past
recruitments. The weights are the engine's own rates. For a long-lived stock with two sexes this
is several times quicker than stepping through the years, and gives the same state.
"""

from collections.abc import Callable

import numpy as np

from fishref.arrays import Array, Value
from fishref.compiled import compiled
from fishref.model.population import Fishing, Numbers, Population
from fishref.model.year import State


def is_linear(population: Population) -> bool:
    """Whether SSB is such a sum: nothing depends on density, and no fish is its own parent."""
    biology = population.biology
    return biology.density is None and not (biology.first_age == 0 and population.recruits_spawn)


@compiled(nogil=True, _nrt=False)
def _add_spawners(
    year: int, by_age: Array, recruits: Array, oldest_weight: Array, oldest: Array, ssb: Array
) -> None:
    """`recruits` has each year's in the row `year % len(recruits)`, so they stay in the cache."""
    for row in range(len(ssb)):
        total = ssb[row]
        for age in range(min(year + 1, len(by_age))):
            weight, fish = by_age[age, row], recruits[(year - age) % len(recruits), row]
            if weight:
                for i in range(len(total)):
                    total[i] += weight * fish[i]
        for sex in range(len(oldest)):
            weight, fish = oldest_weight[sex, row], oldest[sex, row]
            for i in range(len(total)):
                total[i] += weight * fish[i]


@compiled(nogil=True, _nrt=False)
def _age_oldest(oldest: Array, staying: Array, known: Array, share: Array, cohort: Array) -> None:
    """Those that stay are joined by `known` fish, and by a `share` of a cohort's recruits."""
    for sex in range(len(oldest)):
        for row in range(len(cohort)):
            stay, start, part = staying[sex, row], known[sex, row], share[sex, row]
            fish, born = oldest[sex, row], cohort[row]
            for i in range(len(fish)):
                fish[i] = fish[i] * stay + (start + part * born[i])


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
    table = np.array(np.broadcast_arrays(*rates))
    shape = np.broadcast_shapes(factors.shape[1:], table.shape[1:])
    # The loops take rows of replicates that have the same rates.
    alike = shape[-1] if table.shape[1:][-1:] in ((), (1,)) else 1
    rows = (*shape[:-1], shape[-1] // alike)
    by_row = [np.broadcast_to(rate, rows).ravel() for rate in table]
    survival, spawning = np.reshape(by_row, (2, -1, ages, len(by_row[0])))
    # What one recruit has become at each age, and the SSB that it then makes.
    alive = np.cumprod(np.insert(survival[:, :-1], 0, 1.0, axis=1), axis=1)
    alive *= biology.recruit_share.reshape(-1, 1, 1)
    by_age = (alive * spawning).sum(axis=0)[:-1]
    staying = survival[:, -1] * biology.plus_group
    oldest_weight, arriving = spawning[:, -1].copy(), alive[:, -1].copy()

    first_fish = np.array(state.survivors).reshape(-1, ages, 1) + np.zeros_like(survival)
    oldest = np.repeat(first_fish[:, -1, :, None], alike, axis=-1)
    recruits, none = np.zeros((ages - 1, *oldest.shape[1:])), np.zeros_like(staying)
    past_ssb = list(state.past_ssb)
    for year in range(years):
        newest, ssb = recruits[year % len(recruits)].reshape(shape), np.zeros(oldest.shape[1:])
        if lag:
            newest[...] = recruit(factors[year], past_ssb[-lag])
        if year < ages - 1:  # the starting cohorts have not all reached the oldest age
            ssb += (first_fish * spawning)[:, :-1].sum(axis=(0, 1))[:, None]
            first_fish = np.insert((first_fish * survival)[:, :-1], 0, 0.0, axis=1)
        _add_spawners(year, by_age, recruits, oldest_weight, oldest, ssb)
        past_ssb = [*past_ssb, ssb.reshape(shape)][-max(lag, 1) :]
        if not lag:
            newest[...] = recruit(factors[year], past_ssb[-1])
        known, share = (first_fish[:, -1].copy(), none) if year < ages - 2 else (none, arriving)
        _age_oldest(oldest, staying, known, share, recruits[(year + 1) % len(recruits)])
    survivors: Numbers = []
    for sex, count in enumerate(oldest):
        young = (
            alive[sex, age, :, None] * recruits[(years - age) % len(recruits)]
            for age in range(1, ages - 1)
        )
        survivors += [0.0, *(fish.reshape(shape) for fish in (*young, count))]
    return State(survivors, tuple(past_ssb))
