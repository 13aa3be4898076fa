"""A manager's advice: the mean catch of forecasts from what they know, and from nothing else."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, Value
from fishref.evaluation import linear_forecast
from fishref.evaluation.forecast_catch import mean_catch
from fishref.evaluation.linear_forecast import LinearForecast, catch_series
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import require_finite
from fishref.model.population import Population
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import BLOCK, Replicates, Stream, generator
from fishref.model.year import OpenYear, Start, State, YearCurve, settle

_FEW = 1e-30
"""An SSB at which every curve still gives some recruits."""
_REMEMBERED = 6_000_000
"""Replicates × forecasts × years whose draws are kept, at 16 bytes each."""
_CACHE_SIZED = 30_000
"""Forecasts run together: more would leave the processor's cache, fewer would idle in Python."""


class Interim(NamedTuple):
    """The fishing in the year between the last assessed and the one that is advised on."""

    population: Population
    multiplier: Value


class LastPair(NamedTuple):
    """The last assessed year's wild recruits, and the SSB that produced them."""

    recruits: Value
    parent_ssb: Value
    is_random: Value
    """1 where they came by chance around the curve, and 0 where they were given or assumed."""


class Revised(NamedTuple):
    """The parameters of a refitted curve, and the factor on the rule's thresholds."""

    a: Value
    b: Value
    threshold_factor: Value


@dataclass(frozen=True)
class Knowledge:
    """What the manager knows when setting a catch. A run is one option in one replicate."""

    state: State
    """The survivors of the last assessed year."""
    interim: Interim | None
    """The fishing in the year between, whose recruits are not known."""
    last_pair: LastPair | None
    """`None` while the last assessed year is one of the real assessment's."""
    beta: Value
    revised: Revised | None = None

    @property
    def ssb_bias(self) -> Value:
        """Thresholds that are higher by a factor act as SSB that is lower by it."""
        return 1 / self.revised.threshold_factor if self.revised else 1.0

    def map(self, change: Callable[[Value], Value]) -> "Knowledge":
        return Knowledge(
            self.state.map(change),
            self.interim and self.interim._replace(multiplier=change(self.interim.multiplier)),
            self.last_pair and LastPair(*map(change, self.last_pair)),
            change(self.beta),
            self.revised and Revised(*map(change, self.revised)),
        )


def _rows(values: Value, rows: Array | slice) -> Value:
    return values[rows] if isinstance(values, np.ndarray) and values.ndim else values


def _normal(replicates: Replicates, stream: Stream, step: int, rows: int, forecasts: int) -> Array:
    """`[row, replicate, forecast]`."""
    draws = np.empty((replicates.count, rows, forecasts))
    for part in replicates.split():
        random = generator(part.seed, stream, part.first // BLOCK, step)
        random.standard_normal(out=draws[part.first - replicates.first :][: part.count])
    return np.ascontiguousarray(draws.swapaxes(0, 1))


_remembered_normal = lru_cache(maxsize=200)(_normal)
"""Every pair of truth and manager has the same draws, which cost a quarter of its time."""


class Forecaster:
    """Turns `Knowledge` into advice. `believed` is the stock as the manager's forecasts have it."""

    def __init__(
        self,
        believed: Population,
        start: Start,
        recruitment: Recruitment,
        rule: ControlRule,
        forecasts: int,
        plan: Plan,
        replicates: Replicates,
    ) -> None:
        self.believed, self.rule, self.first_year = believed, rule, start.year
        self.plan = plan.with_known_recruits(start.year, start.recruits)
        self._replicates, self._models = replicates, recruitment.models
        self._forecasts = forecasts if recruitment.is_random else 1
        self._recruits = recruitment.for_replicates(np.arange(self._forecasts))
        self._catch_series = cache(lambda full: catch_series(believed, full))

    def is_random(self, year: int) -> bool:
        """Whether that year's wild recruits come by chance around the curve, and are not given."""
        states = self.plan.start.states
        if year == self.first_year and states is not None and np.isfinite(states[..., 0]).all():
            return False
        return year not in self.plan.fixed_recruits

    def _draw(self, year: int, replicates: Replicates, stream: Stream, rows: int) -> Array:
        is_small = self._replicates.count * self._forecasts * self.plan.years <= _REMEMBERED
        draw = _remembered_normal if is_small else _normal
        return draw(replicates, stream, year - self.first_year, rows, self._forecasts)

    def _noise(self, year: int, known: Knowledge, replicates: Replicates) -> list[Array]:
        """The random part of each forecast year's recruitment, `[replicate, forecast]`."""
        recruits, years = self._recruits, range(year - 1 if known.interim else year, year + 1)
        steps = range(years.start - self.first_year, years.stop - self.first_year)
        shocks = recruits.shocks(partial(self._draw, year, replicates), steps)
        if len(years) == 2 and years[0] not in self.plan.fixed_recruits and np.any(recruits.rho):
            shocks[1] += recruits.rho * shocks[0]
        shocks -= recruits.correction
        return list(np.exp(shocks, out=shocks))

    def _year_curves(
        self, year: int, known: Knowledge, noise: Sequence[Value]
    ) -> tuple[YearCurve, Callable[[Value], YearCurve]]:
        """Last year's curve, and this year's given the SSB that produced last year's recruits."""
        recruits, plan = self._recruits, self.plan
        if known.revised:
            recruits = recruits.with_curve(known.revised.a, known.revised.b)
        remembers = bool(np.any(recruits.rho))
        last = recruits.last_residual
        if known.last_pair and remembers:
            # Random recruits are the curve times exp(deviation - correction).
            wild, parents, is_random = known.last_pair
            last = recruits.residual(wild, parents) + is_random * recruits.correction

        def curve(when: int, random: Value, residual: Value) -> YearCurve:
            factor = random * np.exp(recruits.rho * residual) if remembers else random
            return plan.year_curve(when, recruits, factor)

        def this_year(parents: Value) -> YearCurve:
            residual = last
            if known.interim and year - 1 in plan.fixed_recruits:
                residual = recruits.residual(plan.fixed_recruits[year - 1], parents)
            elif known.interim:
                residual = recruits.rho * last
            return curve(year, noise[-1], residual)

        return curve(year - 1, noise[0], last), this_year

    def _forecast(self, year: int, known: Knowledge, noise: Sequence[Value]) -> OpenYear:
        (last_year, this_year), state = self._year_curves(year, known, noise), known.state
        parents: Value = np.nan
        if known.interim:
            population, multiplier = known.interim
            between = settle(population.under(multiplier), state, last_year)
            state, parents = between.next_state(self.plan.lag), between.parent_ssb()
        return OpenYear(self.believed, state, this_year(parents))

    def _is_safe(self, year: int, known: Knowledge) -> Array:
        """The runs that stay above the limit even if no wild recruits come."""
        poorest = self._forecast(year, known, (0.0, 0.0))
        lag = self.plan.lag
        full = known.beta * self.rule.f_multiplier
        ssb = poorest.state.past_ssb[-lag] if lag else poorest.at(full).ssb
        return np.asarray(
            np.all((self.rule.share(ssb * known.ssb_bias) == 1) | (full == 0), axis=-1)
        )

    def _catch_of_noise(
        self, year: int, known: Knowledge, forecast: LinearForecast
    ) -> linear_forecast.CatchOfNoise:
        plan, (model, *others) = self.plan, self._models
        added = {*plan.fixed_recruits, *(y for y, fish in plan.hatchery_recruits.items() if fish)}
        is_compiled = not others and model.curve.name in linear_forecast.COMPILED_CURVES
        if is_compiled and known.interim and not added & {year - 1, year}:
            last_year, this_year = self._year_curves(year, known, (1.0, 1.0))
            parents = forecast.earlier_parents
            factor = this_year(parents)(_FEW) / self._recruits.expected(_FEW)
            return forecast.on_one_curve(model, last_year(parents), factor)

        def catch(runs: slice, noise: Sequence[Array], series: Array) -> Array:
            last_year, this_year = self._year_curves(
                year, known.map(partial(_rows, rows=runs)), noise
            )
            parents = forecast.earlier_parents[runs]
            earlier = last_year(parents) if known.interim else 0.0
            later = this_year(parents)(forecast.later_parents(runs, earlier))
            return forecast.mean_catch(runs, (earlier, later), series)

        return catch

    def _by_parts(self, year: int, known: Knowledge) -> Array:
        """Each run's advice, from the compiled sum of a linear stock's parts."""
        whole, advice = self._replicates, np.zeros(len(np.ravel(known.beta)))
        forecast = LinearForecast(
            self.believed, known.state, known.interim, self.rule, self.plan.lag, len(advice)
        )
        catch = self._catch_of_noise(year, replace(known, state=State([], ())), forecast)
        full = np.ravel(known.beta) * self.rule.f_multiplier
        # One batch's noise serves every β while it is still in the processor's cache.
        for batch in whole.split(BLOCK * max(1, _CACHE_SIZED // (BLOCK * self._forecasts))):
            noise = self._noise(year, known, batch)
            for first in range(batch.first - whole.first, len(advice), whole.count):
                if full[first]:
                    runs = slice(first, first + batch.count)
                    advice[runs] = catch(runs, noise, self._catch_series(full[first]))
        return advice

    def _in_full(self, year: int, known: Knowledge) -> Array:
        """Each run's advice, from the engine's own run of every forecast."""
        noise = self._noise(year, known, self._replicates)
        safe = self._is_safe(year, known)
        count = self._replicates.count
        advice = np.empty(len(np.ravel(known.beta)))
        # Each age costs Python time for each batch, so many ages call for larger batches.
        size = max(1, _CACHE_SIZED // self._forecasts) * (1 + len(self.believed.classes) // 12)
        for is_safe in (True, False):
            runs = np.flatnonzero(safe == is_safe)
            for rows in np.split(runs, range(size, len(runs), size)):
                part = known.map(partial(_rows, rows=rows))
                forecast = self._forecast(year, part, [draws[rows % count] for draws in noise])
                # In a safe run every forecast has the same F, which saves most of the work.
                multiplier = (
                    part.beta * self.rule.f_multiplier
                    if is_safe
                    else self.rule.multiplier(forecast, part.beta, self.plan.lag, part.ssb_bias)
                )
                advice[rows] = mean_catch(forecast, multiplier, (len(rows), self._forecasts))
        return advice

    def mean_interim_curve(self, year: int, known: Knowledge) -> YearCurve:
        """The mean recruits of the year before in the forecasts for this year.

        `known` must have an `interim`, but its multiplier plays no part.
        """
        by_forecast = known.map(lambda values: np.expand_dims(values, -1))
        noise = self._noise(year, known, self._replicates)
        curve, _ = self._year_curves(year, by_forecast, noise)
        return lambda ssb: np.atleast_1d(curve(np.expand_dims(ssb, -1))).mean(axis=-1)

    def advise(self, year: int, known: Knowledge, options: int) -> Array:
        """The catch for each `[option, replicate]`, which is the shape that `known` must fit."""
        shape = (options, self._replicates.count)
        years_used = max(self.believed.biology.first_age, self.plan.lag - bool(known.interim))
        require_finite(
            "manager's estimate",
            year,
            *known.state.survivors,
            *(known.state.past_ssb[-years_used:] if years_used else ()),
            *(known.last_pair or ()),
            *(known.revised or ()),
            known.interim.multiplier if known.interim else 0.0,
            known.beta,
        )
        known = known.map(lambda x: np.broadcast_to(x, shape).reshape(-1, 1))
        is_linear = linear_forecast.applies(self.believed) and not known.revised
        return (self._by_parts if is_linear else self._in_full)(year, known).reshape(shape)
