"""The simplified MSE: a manager with an old assessment and a recruitment model of their own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from fishref.arrays import Array, Value
from fishref.evaluation.forecast_catch import mean_catch
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, RulePolicy, simulate
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import BLOCK, Replicates, Stream, generator
from fishref.model.year import OpenYear, Start, State, Year, YearCurve, settle

_CACHE_SIZED = 30_000
"""Forecasts run together: more would leave the processor's cache, fewer would idle in Python."""


@dataclass(frozen=True)
class Manager:
    """What the manager believes and applies, and how many forecasts stand behind each catch."""

    recruitment: Recruitment
    rule: ControlRule
    forecasts: int = 300


@dataclass(frozen=True)
class _Knowledge:
    """What the manager knows when setting a catch. Arrays have a row for each run."""

    state: State
    """The survivors of the last assessed year."""
    interim: tuple[Population, Value] | None
    """The fishing in the year between, whose recruits are not known."""
    last_pair: tuple[Value, Value] | None
    """Wild recruits and parent SSB of the last assessed year; `None` if that is history."""
    beta: Value

    def map(self, change: Callable[[Value], Value]) -> "_Knowledge":
        return _Knowledge(
            self.state.map(change),
            self.interim and (self.interim[0], change(self.interim[1])),
            self.last_pair and (change(self.last_pair[0]), change(self.last_pair[1])),
            change(self.beta),
        )


def _rows(values: Value, rows: Array) -> Value:
    return values[rows] if isinstance(values, np.ndarray) and values.ndim else values


class _ManagedPolicy(RulePolicy):
    """The rule, applied to the manager's forecasts instead of to the true stock."""

    def __init__(
        self,
        biology: Biology,
        start: Start,
        manager: Manager,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
    ) -> None:
        plan = plan.with_known_recruits(start.year, start.recruits)
        super().__init__(biology, start, manager.rule, plan, betas, replicates)
        self._replicates = replicates
        self._forecasts = manager.forecasts if manager.recruitment.is_random else 1
        self._recruits = manager.recruitment.for_replicates(np.arange(self._forecasts))
        self._assessed = start.state()
        self._past: list[tuple[State, Year]] = []

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        outcome = super().fish(year, state, year_curve)
        self._past = [*self._past[-1:], (state, outcome.year)]
        return outcome

    def _knowledge(self, year: int) -> _Knowledge:
        state, interim, last_pair = self._assessed, None, None
        bias = self.error(Stream.ASSESSMENT, year)
        if self._past:
            fishing = self._past[-1][1].fishing
            assert not isinstance(fishing.multiplier, tuple)
            interim = (fishing.population, fishing.multiplier)
        if len(self._past) == 2:
            state, seen = self._past[1][0], self._past[0][1]
            wild = seen.recruits - self.plan.hatchery_recruits.get(year - 2, 0.0)
            last_pair = (wild * bias, seen.parent_ssb() * bias)
        known = _Knowledge(state.map(lambda x: x * bias), interim, last_pair, self.beta(year))
        shape = (self.options, self._replicates.count)
        return known.map(lambda x: np.broadcast_to(x, shape).reshape(-1, 1))

    def _draw(self, year: int, stream: Stream, rows: int) -> Array:
        blocks = [
            generator(part.seed, stream, part.first // BLOCK, year - self.first_year)
            .standard_normal((part.count, rows, self._forecasts))
            .swapaxes(0, 1)
            for part in self._replicates.split()
        ]
        return np.concatenate(blocks, axis=1)

    def _noise(self, year: int, years: range) -> list[Array]:
        """The random part of each forecast year's recruitment, `[replicate, forecast]`."""
        recruits = self._recruits
        steps = range(years.start - self.first_year, years.stop - self.first_year)
        shocks = recruits.shocks(partial(self._draw, year), steps)
        if len(years) == 2 and years[0] not in self.plan.fixed_recruits:
            shocks[1] += recruits.rho * shocks[0]
        return list(np.exp(shocks - recruits.correction))

    def _forecast(self, year: int, known: _Knowledge, noise: Sequence[Value]) -> OpenYear:
        recruits, plan, state = self._recruits, self.plan, known.state
        remembers = bool(np.any(recruits.rho))
        residual = recruits.last_residual
        if known.last_pair and remembers:
            residual = recruits.residual(*known.last_pair)

        def year_curve(when: int, random: Value) -> YearCurve:
            factor = random * np.exp(recruits.rho * residual) if remembers else random
            return plan.year_curve(when, recruits, factor)

        if known.interim:
            population, multiplier = known.interim
            between = settle(population.under(multiplier), state, year_curve(year - 1, noise[0]))
            state = between.next_state(plan.lag)
            if year - 1 in plan.fixed_recruits:
                residual = recruits.residual(plan.fixed_recruits[year - 1], between.parent_ssb())
            else:
                residual = recruits.rho * residual
        return OpenYear(self.population, state, year_curve(year, noise[-1]))

    def _is_safe(self, year: int, known: _Knowledge) -> Array:
        """The runs that stay above the limit even if no wild recruits come."""
        poorest = self._forecast(year, known, (0.0, 0.0))
        lag = self.plan.lag
        full = known.beta * self.rule.f_multiplier
        ssb = poorest.state.past_ssb[-lag] if lag else poorest.at(full).ssb
        return np.asarray(np.all((self.rule.share(ssb) == 1) | (full == 0), axis=-1))

    def advise(self, year: int, opened: OpenYear) -> tuple[Value, None]:
        known = self._knowledge(year)
        noise = self._noise(year, range(year - 1 if known.interim else year, year + 1))
        safe = self._is_safe(year, known)
        count = self._replicates.count
        advice = np.empty(self.options * count)
        # Each age costs Python time for each batch, so many ages call for larger batches.
        size = max(1, _CACHE_SIZED // self._forecasts) * (1 + len(self.population.classes) // 12)
        for is_safe in (True, False):
            runs = np.flatnonzero(safe == is_safe)
            for rows in np.split(runs, range(size, len(runs), size)):
                part = known.map(partial(_rows, rows=rows))
                forecast = self._forecast(year, part, [draws[rows % count] for draws in noise])
                # In a safe run every forecast has the same F, which saves most of the work.
                multiplier = (
                    part.beta * self.rule.f_multiplier
                    if is_safe
                    else self.rule.multiplier(forecast, part.beta, self.plan.lag)
                )
                advice[rows] = mean_catch(forecast, multiplier, (len(rows), self._forecasts))
        return advice.reshape(self.options, count), None


def evaluate(
    biology: Biology,
    start: Start,
    truth: Recruitment,
    manager: Manager,
    plan: Plan,
    betas: Sequence[float],
    replicates: Replicates,
) -> Paths:
    """Project the true stock while the manager sets each catch from two-year forecasts."""
    policy = _ManagedPolicy(biology, start, manager, plan, betas, replicates)
    return simulate(start, truth, plan, policy, replicates)
