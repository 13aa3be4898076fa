"""The mean catch of a manager's forecasts, for a stock whose SSB is a weighted sum of its fish.

Every forecast is then the known fish, plus so many of last year's recruits, plus so many of this
year's. The engine runs those three once, and a compiled loop adds them up for each forecast.
The catch of a fish is smooth in the rule's γ, so the engine gives it at a few values of γ, and
the loop only needs the mean Chebyshev polynomials of γ. That is exact to rounding.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import count
from math import lgamma, log
from typing import Any

import numpy as np
from numba import njit
from numpy.polynomial import chebyshev

from fishref.arrays import Array, Value
from fishref.compiled import compiled
from fishref.model.curves import FORMS
from fishref.model.population import Population
from fishref.model.recruits import RecruitmentModel
from fishref.model.rules import ControlRule
from fishref.model.steady import is_linear
from fishref.model.year import State, settle

CatchOfNoise = Callable[[slice, Sequence[Array], Array], Array]
"""Some runs' mean catches, from their noise in each forecast year and the `catch_series`."""


def applies(population: Population) -> bool:
    """Whether SSB is such a sum, and does not depend on the F that the rule takes from it."""
    biology = population.biology
    if biology.bycatch_f is not None or biology.scales_harvest_rate:  # F is no multiple of γ
        return False
    return is_linear(population) and not population.fished_before_spawning


COMPILED_CURVES = ("HS", "BH", "RI")
_EQUATIONS: list[Any] = [njit(FORMS[name].recruits) for name in ("HS", "BH")]
_hockey_stick, _beverton_holt = _EQUATIONS
_loop = compiled(
    error_model="numpy", fastmath={"reassoc", "contract", "nsz"}, nogil=True, _nrt=False
)


@_loop
def _exp(x: float) -> float:
    """To 13 digits above -50, by a series and squaring. The system's `exp` is not vectorised."""
    y = max(x, -700.0) * (1 / 256)
    value = 1 / 720 + y * (1 / 5040 + y * (1 / 40320 + y * (1 / 362880 + y * (1 / 3628800))))
    value = 1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120 + y * value)))))
    return float(value**256)


@_loop
def _mean_catch(
    part: Array, first: Array, second: Array, series: Array, ban: float, limit: float, work: Array
) -> float:
    """`part` is `[3, 1 + class]`: the SSB that the rule sees, and then the numbers.

    `first` and `second` are the two years' recruits, and `series` is `[degree, class]`.
    """
    slope = 1 / (limit - ban) if limit > ban else 0.0
    twice_x, before, now = work[0], work[1], work[2]
    known, per_first, per_second = part[0, 0], part[1, 0], part[2, 0]
    cut, m0, m1, m2, total = 0, float(len(first)), 0.0, 0.0, 0.0
    for i in range(len(first)):
        cut += known + per_first * first[i] + per_second * second[i] < limit
        m1, m2 = m1 + first[i], m2 + second[i]
    if cut:
        m0, m1, m2 = 0.0, 0.0, 0.0
        for i in range(len(first)):
            ssb = known + per_first * first[i] + per_second * second[i]
            share = 1.0 if ssb >= limit else (ssb - ban) * slope if ssb > ban else 0.0
            # Each polynomial carries the factor γ, so that a closed fishery catches exactly 0.
            twice_x[i], before[i], now[i] = 4 * share - 2, share * (2 * share - 1), share
            m0, m1, m2 = m0 + share, m1 + share * first[i], m2 + share * second[i]
    for degree in range(len(series)):
        if cut and degree:  # at γ = 1 every polynomial is 1
            m0, m1, m2 = 0.0, 0.0, 0.0
            for i in range(len(first)):
                value = twice_x[i] * now[i] - before[i]
                before[i], now[i] = now[i], value
                m0, m1, m2 = m0 + value, m1 + value * first[i], m2 + value * second[i]
        for j in range(series.shape[1]):
            fish = m0 * part[0, j + 1] + m1 * part[1, j + 1] + m2 * part[2, j + 1]
            total += series[degree, j] * fish
    return total / len(first)


@_loop
def _mean_catches(
    parts: Array, earlier: Array, later: Array, series: Array, ban: float, limit: float,
    work: Array, out: Array,
) -> None:  # fmt: skip
    for run in range(len(out)):
        out[run] = _mean_catch(parts[run], earlier[run], later[run], series, ban, limit, work)


@_loop
def _mean_catches_on_curve(
    kind: int, a: float, b: float, by_run: Array,
    parts: Array, noise: Array, later_noise: Array, series: Array, ban: float, limit: float,
    work: Array, out: Array,
) -> None:  # fmt: skip
    """The same from the noise, so that the recruits never leave the processor's cache.

    `by_run` has last year's mean recruits, the SSB known, that per recruit, and this year's factor.
    """
    earlier, later = work[3], work[4]
    for run in range(len(out)):
        mean, known, per_recruit = by_run[run, 0], by_run[run, 1], by_run[run, 2]
        factor, first, second = by_run[run, 3], noise[run], later_noise[run]
        for i in range(len(first)):
            earlier[i] = mean * first[i]
        # A loop for each curve, since one that branches inside is not vectorised.
        if kind == 0:
            for i in range(len(first)):
                later[i] = _hockey_stick(None, known + per_recruit * earlier[i], a, b)
        elif kind == 1:
            for i in range(len(first)):
                later[i] = _beverton_holt(None, known + per_recruit * earlier[i], a, b)
        else:
            for i in range(len(first)):
                ssb = known + per_recruit * earlier[i]
                later[i] = a * ssb * _exp(-b * ssb)
        for i in range(len(first)):
            later[i] *= factor * second[i]
        out[run] = _mean_catch(parts[run], earlier, later, series, ban, limit, work)


@compiled(nogil=True)
def _add_spawners(known: Array, per_recruit: Array, recruits: Array, out: Array) -> None:
    for run in range(len(out)):
        base, slope, own, row = known[run, 0], per_recruit[run, 0], recruits[run], out[run]
        for i in range(len(row)):
            row[i] = base + slope * own[i]


def _filled(values: Value, shape: tuple[int, ...]) -> Array:
    """Always the same kind of array, so that each loop is compiled only once."""
    return np.ascontiguousarray(
        values if np.shape(values) == shape else np.full(shape, values), float
    )


@cache
def _nodes(degrees: int) -> tuple[Array, Array]:
    """Values of γ, and the matrix that turns a function's values there into its series."""
    x = chebyshev.chebpts1(degrees)
    return (x + 1) / 2, np.linalg.inv(chebyshev.chebvander(x, degrees - 1))


def catch_series(population: Population, full: float) -> Array:
    """The Chebyshev series in γ of each class's catch per fish over γ, `[degree, class]`.

    `full` is the multiplier at γ = 1.
    """
    reach = max(full * float(population.biology.total_f.max()) / 4, 1e-300)
    degrees = next(n for n in count(1) if n * log(reach) - lgamma(n + 1) < log(1e-15))
    share, to_series = _nodes(degrees)
    fishing, one_each = population.under(full * share), [1.0] * len(population.classes)
    catches = np.zeros((degrees, len(one_each)))
    for index in population.fished:
        catches[:, index] = fishing.class_catch(list(one_each), index) / share
    return np.asarray(to_series @ catches)


class LinearForecast:
    """One year's forecasts for all runs. What is known of them comes as `[run, 1]` arrays."""

    def __init__(
        self,
        population: Population,
        state: State,
        interim: tuple[Population, Value] | None,
        rule: ControlRule,
        lag: int,
        runs: int,
    ) -> None:
        self._rule = rule

        def column(values: Value) -> Array:
            return np.full((runs, 1), values, dtype=float)

        states = [state, state.map(lambda _: 0.0)]
        self.earlier_parents = column(np.nan)
        """The SSB that produced last year's recruits."""
        if interim:
            fishing = interim[0].under(interim[1])
            between = [settle(fishing, states[0], _none), settle(fishing, states[1], _one)]
            states = [year.next_state(lag) for year in between]
            self.earlier_parents = column(between[0].parent_ssb())
        states.append(states[0].map(lambda _: 0.0))
        unfished = population.under(0.0)
        years = [settle(unfished, *pair) for pair in zip(states, (_none, _none, _one), strict=True)]
        self._parents = [column(year.parent_ssb()) for year in years[:2]]
        self._earlier_spawn = bool(self._parents[1].any())
        self._parts = np.empty((runs, 3, 1 + len(population.classes)))
        for row, year in enumerate(years):
            for place, values in enumerate(
                [year.past_ssb[-lag] if lag else year.ssb, *year.numbers]
            ):
                self._parts[:, row, place : place + 1] = values

    def later_parents(self, runs: slice, earlier: Value) -> Array:
        """The SSB that produces this year's recruits, given last year's."""
        known, per_recruit = (values[runs] for values in self._parents)
        if not self._earlier_spawn:
            return known
        parents = np.empty(np.broadcast_shapes(known.shape, np.shape(earlier)))
        _add_spawners(known, per_recruit, _filled(earlier, parents.shape), parents)
        return parents

    def _summed(
        self, loop: Callable[..., None], runs: slice, pair: Sequence[Array], series: Array
    ) -> Array:
        parts, rule = self._parts[runs], self._rule
        work, out = np.empty((5, pair[0].shape[1])), np.empty(len(parts))
        loop(parts, *pair, series, float(rule.sb_ban), float(rule.trigger), work, out)
        return out

    def on_one_curve(self, model: RecruitmentModel, mean: Value, factor: Value) -> CatchOfNoise:
        """For one of `COMPILED_CURVES`, given last year's mean recruits and this year's factor."""
        by_run = np.hstack(np.broadcast_arrays(mean, *self._parents, factor))
        curve = COMPILED_CURVES.index(model.curve.name), float(model.a), float(model.b)
        return lambda runs, noise, series: self._summed(
            partial(_mean_catches_on_curve, *curve, by_run[runs]), runs, noise, series
        )

    def mean_catch(self, runs: slice, recruits: tuple[Value, Value], series: Array) -> Array:
        """Each run's mean catch under the rule, over both years' `[run, forecast]` recruits."""
        shape = len(self._parts[runs]), max((1, *np.shape(each))[-1] for each in recruits)
        return self._summed(_mean_catches, runs, [_filled(x, shape) for x in recruits], series)


def _none(_: Value) -> float:
    return 0.0


def _one(_: Value) -> float:
    return 1.0
