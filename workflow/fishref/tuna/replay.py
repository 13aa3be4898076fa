"""The assessed years again, with other fishing or other recruitment."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.biology import Biology
from fishref.model.population import FMultiplier, Population
from fishref.model.stock import AtAge
from fishref.model.year import State, settle

PastCurve = Callable[[int, Value], Value]
"""Gives the recruits of the year at that index from their parents' SSB."""


@dataclass(frozen=True, eq=False)
class Replayed:
    """`[run, year]` arrays."""

    ssb: Array
    biomass: Array
    recruits: Array


def replay(
    tables: AtAge,
    recruit: PastCurve,
    runs: int,
    multiplier: FMultiplier = 1.0,
    fishing: Biology | None = None,
    start: Value = 1.0,
) -> Replayed:
    """Run each year with its own biology, at `multiplier` times its own F or that of `fishing`.

    `start` scales the first year's numbers, `[sex, age]`. Whatever the assessment's cohorts gain
    or lose beyond F and M is repeated, so its own F and recruits give back its own numbers.
    """
    first = tables.numbers[0] * start
    first[:, 0] = 0
    state = State(list(first.ravel()), (np.nan,) * tables.first_age)
    out = np.empty((3, runs, len(tables.years)))
    for index, calendar_year in enumerate(tables.years.tolist()):
        own = tables.biology_in(calendar_year)
        assessed = tables.numbers[index]
        own = replace(
            own, recruit_share=ratio(assessed[:, 0], assessed[:, 0].sum(), 1 / len(assessed))
        )
        biology = (
            own
            if fishing is None
            else replace(own, f=fishing.f, f_before_spawning=fishing.f_before_spawning)
        )
        population = Population(biology)

        def year_curve(
            ssb: Value, index: int = index, known: float = assessed[:, 0].sum()
        ) -> Value:
            return recruit(index, ssb) if index >= tables.first_age else known

        year = settle(population.under(multiplier), state, year_curve)
        for row, values in zip(
            out, (year.ssb, population.biomass(year.numbers), year.recruits), strict=True
        ):
            row[:, index] = values
        state = year.next_state()
        if index + 1 < len(tables.years):
            expected = np.array(Population(own).under(1.0).survivors(list(assessed.ravel())))
            drift = ratio(tables.numbers[index + 1].ravel(), expected, 1.0)
            state = replace(
                state, survivors=[n * d for n, d in zip(state.survivors, drift, strict=True)]
            )
    return Replayed(*out)


def with_own_deviations(tables: AtAge, expected: PastCurve) -> PastCurve:
    """The curve times each year's assessed deviation from it."""
    history = tables.history()
    parents = history.parent_ssb(tables.first_age)
    return lambda index, ssb: (
        history.recruits[index] * ratio(expected(index, ssb), expected(index, parents[index]), 1.0)
    )


@dataclass(frozen=True, eq=False)
class Impact:
    """SSB and biomass by year as they would have been without fishing and at Fmsy.

    `by_fleet` (`[fleet, year]`) shares out the SSB lost to fishing, in proportion to what
    removing each fleet alone would have restored.
    """

    unfished: Replayed
    at_msy: Replayed | None
    by_fleet: Array


def impact(
    tables: AtAge, expected: PastCurve, msy_fishing: Biology | None, unfished_start: Value = 1.0
) -> Impact:
    """Dynamic B0, dynamic Bmsy and each fleet's impact."""
    recruit, fleets = with_own_deviations(tables, expected), len(tables.fleets)
    assessed = tables.history().ssb
    unfished = replay(tables, recruit, 1, 0.0, start=unfished_start)
    restored = np.maximum(
        replay(tables, recruit, fleets, tuple(1 - np.eye(fleets))).ssb - assessed, 0
    )
    shares = ratio(restored, restored.sum(axis=0), 1 / fleets)
    at_msy = replay(tables, recruit, 1, fishing=msy_fishing) if msy_fishing else None
    return Impact(unfished, at_msy, shares * (unfished.ssb - assessed))
