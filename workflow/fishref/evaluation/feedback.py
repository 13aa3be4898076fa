"""The full-feedback MSE: the truth yields data, the manager refits the VPA and sets the catch."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.evaluation.estimation import Estimator
from fishref.evaluation.mse import (
    MANAGER_ERRORS,
    Interim,
    Knowledge,
    LastPair,
    ManagedPolicy,
    Manager,
    Revised,
)
from fishref.evaluation.observation import Observer, Sampling, by_age, extended
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, simulate
from fishref.evaluation.revision import Revision, revise
from fishref.model.biology import Biology
from fishref.model.population import Numbers, Population
from fishref.model.recruits import Recruitment
from fishref.model.stock import AtAge, Stock
from fishref.model.streams import Replicates
from fishref.model.year import State, Year, YearCurve
from fishref.vpa.fit import VpaFit, fit_vpa

_DATA_DELAY = 2
"""Years from the last year with data to the year whose catch is set."""
_ONLY_SEX = 0
"""A VPA does not tell the sexes apart."""


@dataclass(frozen=True, eq=False)
class Feedback:
    """What the manager starts from, what they are not told, and any refits of their curve."""

    fit: VpaFit
    sampling: Sampling = field(default_factory=Sampling)
    m_factor: float = 1.0
    revision: Revision | None = None

    @classmethod
    def of(cls, stock: Stock) -> "Feedback":
        """From a stock that was read with `assessment.vpa`."""
        if stock.vpa is None:
            raise ValueError("The stock has no VPA to refit: read it with `vpa`.")
        if any(survey.subtracted is not None for survey in stock.vpa.data.surveys):
            raise ValueError("The future of an index's `subtracted` is not known: leave it out.")
        return cls(fit_vpa(stock.vpa.data, stock.vpa.model))


class _AtSpawning(NamedTuple):
    """What turns numbers and F into SSB. Both are `[year, age]`."""

    ssb_per_fish: Array
    """For a fish at the start of a year without fishing."""
    f_before_spawning: Array


class _CurveAndRule(NamedTuple):
    """Each run's curve, and its factors on the adopted rule, in the order that `revise` gives."""

    a: Array
    b: Array
    threshold_factor: Array
    f_factor: Array


def _true_biology(assumed: Biology, m_factor: float) -> Biology:
    """The stock as it really is, with an M that the manager is not told of."""
    if assumed.variation:
        # The VPA makes the advice's error itself.
        assumed = replace(assumed, variation=replace(assumed.variation, advice_sd=0.0))
    return assumed.in_every_year(lambda biology: replace(biology, m=biology.m * m_factor))


def _at_spawning(fit: VpaFit, assessed: AtAge, future: Biology, year_count: int) -> _AtSpawning:
    """In the VPA's years and ages: the assessment's own values, and the future's elsewhere."""
    age_count = fit.data.m.shape[1]
    ssb_per_fish = np.zeros((year_count, age_count))
    f_before_spawning = np.zeros((year_count, age_count))
    assessed_rows = assessed.years - fit.data.first_year
    for life, rows in ((future, slice(None)), (assessed, assessed_rows)):
        # Ages that the plus group has since taken in count as that group.
        columns = np.minimum(np.arange(age_count), life.m.shape[-1] - 1)
        alive_to_spawn = np.exp(-life.m * life.m_before_spawning)
        per_fish = life.maturity * life.spawning_weight * alive_to_spawn
        ssb_per_fish[rows] = per_fish[..., _ONLY_SEX, columns]
        f_before_spawning[rows] = life.f_before_spawning[..., _ONLY_SEX, columns]
    return _AtSpawning(ssb_per_fish, f_before_spawning)


class _VpaPolicy(ManagedPolicy):
    """The simplified manager's forecasts, from the VPA's estimates in place of the true numbers.

    A run is one β in one replicate. A row is a year of the VPA, counted from its first.
    """

    def __init__(
        self,
        biology: Biology,
        stock: Stock,
        manager: Manager,
        feedback: Feedback,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
    ) -> None:
        true_biology = _true_biology(biology, feedback.m_factor)
        true_current = plan.current and _true_biology(plan.current, feedback.m_factor)
        true_plan = replace(plan, current=true_current)
        start, unreported = stock.start(), feedback.sampling.unreported_catch
        super().__init__(true_biology, start, manager, true_plan, betas, replicates, unreported)
        self.believed = Population(manager.rule.fished(biology))
        self._feedback = feedback
        self._stock = stock
        self._model = manager.recruitment.models[0]
        self._shape = (len(betas), replicates.count)
        self._run_count = len(betas) * replicates.count

        fit = feedback.fit
        age_count = biology.m.shape[1]
        last_weights = fit.data.weight[fit.problem.last, :age_count]
        weight_unit = np.nansum(last_weights) / stock.ages().weight[-1].sum()
        assumed_data = extended(fit.data, biology, weight_unit, plan.years)
        true_data = extended(fit.data, true_biology, weight_unit, plan.years)
        self._observer = Observer(fit, true_data, feedback.sampling, replicates)
        self._estimator = Estimator(fit, assumed_data, self._run_count)
        self._spawning = _at_spawning(fit, stock.ages(), biology, len(assumed_data.m))

        self._unassessed: list[Year] = []
        """The years that have been fished but whose data have not yet come in, oldest first."""
        self._f_bias: Value = 1.0
        """The estimated F of the last year with data, over the true one."""
        self._in_force = _CurveAndRule(
            a=np.full(self._run_count, self._model.a, dtype=float),
            b=np.full(self._run_count, self._model.b, dtype=float),
            threshold_factor=np.ones(self._run_count),
            f_factor=np.ones(self._run_count),
        )
        self._revised_in: int | None = None
        self.errors = {
            name: np.full((len(betas), plan.years, replicates.count), np.nan)
            for name in MANAGER_ERRORS
        }

    def _by_beta(self, by_run: Value) -> Array:
        """`[run]` as `[β, replicate]`."""
        return np.reshape(by_run, self._shape)

    def _estimated_ssb(self, rows: slice | int) -> Array:
        """`[run, year]`, or `[run]` for one row."""
        numbers = self._estimator.numbers[:, rows]
        f = self._estimator.f[:, rows]
        escapes_fishing = np.exp(-self._spawning.f_before_spawning[rows] * f)
        ssb_at_age = numbers * self._spawning.ssb_per_fish[rows] * escapes_fishing
        return np.asarray(np.nansum(ssb_at_age, axis=-1))

    def _estimated_survivors(self, row: int) -> Array:
        """`[run, age]` at the start of the year after this, without its recruits."""
        biology = self.believed.biology
        fit = self._feedback.fit
        age_count = biology.m.shape[1]
        is_future = row > fit.problem.last
        m = biology.m[_ONLY_SEX] if is_future else fit.data.m[row, :age_count]
        numbers = self._estimator.numbers[:, row, :age_count]
        f = self._estimator.f[:, row, :age_count]
        survivors = numbers * np.exp(-f - m)
        a_year_older = np.zeros_like(survivors)
        a_year_older[:, 1:] = survivors[:, :-1]
        if biology.plus_group:
            a_year_older[:, -1] += survivors[:, -1]
        return a_year_older

    def _stand_in(self, failed: Array, true_f: Array) -> None:
        """Where the fit failed, last year's estimate is projected, with the curve's recruits."""
        estimator = self._estimator
        row = estimator.last
        age_count = true_f.shape[1]
        believed_f = true_f * np.reshape(self._f_bias, (-1, 1))
        estimator.numbers[failed, row, :age_count] = self._estimated_survivors(row - 1)[failed]
        estimator.f[failed, row, :age_count] = believed_f[failed]

        # Recruits at age 0 come from this year's SSB, so they follow its older fish.
        parent_ssb = self._estimated_ssb(row - self.believed.biology.first_age)
        to_mean = self._model.on_average().a / self._model.a
        wild = self._model.curve(parent_ssb, to_mean * self._in_force.a, self._in_force.b)
        released = self.plan.hatchery_recruits.get(self._feedback.fit.data.first_year + row, 0.0)
        estimator.numbers[failed, row, 0] = np.asarray(wild)[failed] + released

    def _assess(self, step: int, year: Year) -> None:
        """Take in that year's data, and set the estimates against the truth."""
        estimator = self._estimator
        row = estimator.last + 1
        ssb_as_first_estimated = self._estimated_ssb(row - 1)

        catch_at_age, log_indices = self._observer.observe(step, year, self._shape)
        failed = estimator.add_year(
            catch_at_age.reshape(self._run_count, -1), log_indices.reshape(self._run_count, -1)
        )
        f_at_age, _share_caught = year.fishing.rates()
        true_f = by_age(f_at_age, self._shape).reshape(self._run_count, -1)
        if failed.any():
            self._stand_in(failed, true_f)

        estimated_f = np.nansum(estimator.f[:, row], axis=1)
        f_ratio = ratio(estimated_f, true_f.sum(axis=1), np.nan)
        # A year without fishing says nothing of the bias, so the last one known stays.
        self._f_bias = np.where(np.isnan(f_ratio), self._f_bias, f_ratio)

        true_ssb = np.broadcast_to(year.ssb, self._shape).ravel()
        errors = {
            "ssb_error": ratio(self._estimated_ssb(row), true_ssb, np.nan) - 1,
            "f_error": f_ratio - 1,
            "revision": ratio(ssb_as_first_estimated, self._estimated_ssb(row - 1), np.nan) - 1,
            "failed": failed,
        }
        for name in MANAGER_ERRORS:
            self.errors[name][:, step] = self._by_beta(errors[name])

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        if len(self._unassessed) == _DATA_DELAY:
            self._assess(year - _DATA_DELAY - self.first_year, self._unassessed.pop(0))
        outcome = super().fish(year, state, year_curve)
        self._unassessed.append(outcome.year)
        return outcome

    def _revise(self, year: int, revision: Revision) -> None:
        """Refit each run's curve to its own estimates, and move its rule with the curve."""
        biology = self.believed.biology
        recruitment_age = biology.first_age
        row_count = self._estimator.last + 1
        years = self._feedback.fit.data.first_year + np.arange(recruitment_age, row_count)
        parent_ssb = self._estimated_ssb(slice(row_count - recruitment_age))

        releases = {**self._stock.releases, **self.plan.hatchery_recruits}
        released = [releases.get(each, 0) for each in years.tolist()]
        wild_recruits = self._estimator.numbers[:, recruitment_age:row_count, 0] - released
        is_left_out = (years < self.first_year) & ~np.isin(years, revision.years)
        wild_recruits[:, is_left_out] = np.nan

        refitted = revise(revision, biology, self._model, (parent_ssb, wild_recruits))
        # A run whose new curve has no MSY keeps its old curve and rule.
        self._in_force = _CurveAndRule(*np.where(np.isnan(refitted), self._in_force, refitted))
        self._revised_in = year

    def _knowledge(self, year: int) -> Knowledge:
        simplified = super()._knowledge(year)
        if simplified.interim is None:
            return simplified
        fished = simplified.interim.population.biology
        with_assumed_m = Population(replace(fished, m=self.believed.biology.m))
        interim = Interim(with_assumed_m, simplified.interim.multiplier)
        if simplified.last_pair is None:
            # No simulated year has been assessed yet, so the real assessment stands.
            return replace(simplified, interim=interim)

        revision = self._feedback.revision
        if revision and year - (self._revised_in or self.plan.rule_starts) >= revision.every:
            self._revise(year, revision)
        return self._estimated_knowledge(year, interim, simplified.beta)

    def _estimated_knowledge(self, year: int, interim: Interim, beta: Value) -> Knowledge:
        """What the latest VPA and any refit of the curve tell the manager."""
        row = self._estimator.last
        recruitment_age = interim.population.biology.first_age
        years_needed = max(recruitment_age + 1, self.plan.lag)
        recent_rows = slice(max(row + 1 - years_needed, 0), row + 1)
        past_ssb = tuple(self._by_beta(ssb) for ssb in self._estimated_ssb(recent_rows).T)
        survivors: Numbers = [self._by_beta(age) for age in self._estimated_survivors(row).T]

        released = self.plan.hatchery_recruits.get(year - _DATA_DELAY, 0.0)
        wild_recruits = self._estimator.numbers[:, row, 0] - released
        # The manager knows how effort has changed since the last estimate of F, and not F itself.
        believed_multiplier = interim.multiplier * self._by_beta(self._f_bias)

        is_random = float(year - _DATA_DELAY not in self._given_years)
        in_force = _CurveAndRule(*map(self._by_beta, self._in_force))
        revised = Revised(in_force.a, in_force.b, in_force.threshold_factor)
        return Knowledge(
            state=State(survivors, past_ssb),
            interim=Interim(interim.population, believed_multiplier),
            last_pair=LastPair(
                self._by_beta(wild_recruits), past_ssb[-1 - recruitment_age], is_random
            ),
            beta=beta * in_force.f_factor,
            revised=revised if self._revised_in else None,
        )


def evaluate_with_vpa(
    biology: Biology,
    stock: Stock,
    truth: Recruitment,
    manager: Manager,
    feedback: Feedback,
    plan: Plan,
    betas: Sequence[float],
    replicates: Replicates,
) -> tuple[Paths, dict[str, Array]]:
    """The true stock's paths, and each of `MANAGER_ERRORS` by `[β, year, replicate]`.

    The last two years are never assessed, and have NaN.
    """
    policy = _VpaPolicy(biology, stock, manager, feedback, plan, betas, replicates)
    paths = simulate(stock.start(), truth, plan, policy, replicates)
    return replace(paths, betas=np.array(betas, dtype=float)), policy.errors
