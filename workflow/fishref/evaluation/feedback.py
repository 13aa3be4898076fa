"""The full-feedback MSE: the truth yields data, the manager refits the VPA and sets the catch."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.evaluation.estimation import Estimator
from fishref.evaluation.mse import MANAGER_ERRORS, Knowledge, ManagedPolicy, Manager
from fishref.evaluation.observation import Observer, Sampling, by_age, extended
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, simulate
from fishref.evaluation.revision import Revision, revise
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.model.streams import Replicates, Stream
from fishref.model.year import State, Year, YearCurve
from fishref.vpa.fit import VpaFit, fit_vpa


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
        return cls(fit_vpa(stock.vpa.data, stock.vpa.model))


class _VpaPolicy(ManagedPolicy):
    """The simplified manager's forecasts, from the VPA's estimates in place of the true numbers."""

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
        def truly(each: Biology) -> Biology:
            if each.variation:  # the VPA makes the advice's error itself
                each = replace(each, variation=replace(each.variation, advice_sd=0.0))
            return each.in_every_year(lambda one: replace(one, m=one.m * feedback.m_factor))

        true_plan = replace(plan, current=plan.current and truly(plan.current))
        super().__init__(truly(biology), stock.start(), manager, true_plan, betas, replicates)
        self.believed = Population(manager.rule.fished(biology))
        fit, self._feedback, self._stock = feedback.fit, feedback, stock
        self._model, self._shape = manager.recruitment.models[0], (len(betas), replicates.count)
        ages, runs = biology.m.shape[1], len(betas) * replicates.count
        unit = np.nansum(fit.data.weight[fit.problem.last, :ages]) / stock.ages().weight[-1].sum()
        future, true_future = (
            extended(fit.data, b, unit, plan.years) for b in (biology, truly(biology))
        )
        self._observer = Observer(fit, true_future, feedback.sampling, replicates)
        self._estimator = Estimator(fit, future, runs)
        self._spawning = self._spawning_tables(biology, len(future.m))
        self._seen: list[Year] = []
        self._assessed_f: Value = 1.0
        """The estimated F of the last year with data, over the true one."""
        self._revised = np.repeat([[self._model.a], [self._model.b], [1.0], [1.0]], runs, axis=1)
        self._revised_in: int | None = None
        self.errors = {
            name: np.full((len(betas), plan.years, replicates.count), np.nan)
            for name in MANAGER_ERRORS
        }

    def _spawning_tables(self, biology: Biology, rows: int) -> tuple[Array, Array]:
        """`[year, age]`: SSB per fish at the start of the year without F, and F's share."""
        fit, tables = self._feedback.fit, self._stock.ages()
        found = np.zeros((2, rows, fit.data.m.shape[1]))
        for own, when in ((biology, slice(None)), (tables, tables.years - fit.data.first_year)):
            weight = own.maturity * own.spawning_weight * np.exp(-own.m * own.m_before_spawning)
            for table, values in zip(found, (weight, own.f_before_spawning), strict=True):
                # Ages that the plus group has since taken in count as that group.
                columns = np.minimum(np.arange(table.shape[1]), values.shape[-1] - 1)
                table[when] = values[..., 0, :][..., columns]
        return found[0], found[1]

    def _ssb(self, rows: slice) -> Array:
        """The estimates, `[run, year]`."""
        numbers, f = self._estimator.numbers[:, rows], self._estimator.f[:, rows]
        weight, share = (table[rows] for table in self._spawning)
        return np.asarray(np.nansum(numbers * weight * np.exp(-share * f), axis=-1))

    def error(self, stream: Stream, year: int) -> Value:
        unreported = self._feedback.sampling.unreported_catch * (stream == Stream.IMPLEMENTATION)
        return super().error(stream, year) * (1 + unreported)

    def _survivors(self, row: int) -> Array:
        """`[run, age]` at the start of the year after this, without its recruits."""
        biology, estimator = self.believed.biology, self._estimator
        ages = biology.m.shape[1]
        m = (
            biology.m[0]
            if row > self._feedback.fit.problem.last
            else self._feedback.fit.data.m[row, :ages]
        )
        left = estimator.numbers[:, row, :ages] * np.exp(-estimator.f[:, row, :ages] - m)
        older = np.column_stack([0 * left[:, 0], left[:, :-1]])
        older[:, -1] += left[:, -1] * biology.plus_group
        return older

    def _stand_in(self, runs: Array, true_f: Array) -> None:
        """Where the fit failed, last year's estimate is projected, with the curve's recruits."""
        estimator, lag = self._estimator, self.believed.biology.first_age
        row, ages = estimator.last, true_f.shape[1]
        estimator.numbers[runs, row, :ages] = self._survivors(row - 1)[runs]
        estimator.f[runs, row, :ages] = (true_f * np.reshape(self._assessed_f, (-1, 1)))[runs]
        parents = self._ssb(slice(row - lag, row - lag + 1))[:, 0]
        mean = self._model.on_average().a / self._model.a
        wild = np.asarray(self._model.curve(parents, mean * self._revised[0], self._revised[1]))
        released = self.plan.hatchery_recruits.get(self._feedback.fit.data.first_year + row, 0.0)
        estimator.numbers[runs, row, 0] = wild[runs] + released

    def _assess(self, step: int, year: Year) -> None:
        """Take in that year's data, and set the estimates against the truth."""
        estimator, runs = self._estimator, len(self._estimator.f)
        row, before = estimator.last + 1, self._ssb(slice(estimator.last, estimator.last + 1))[:, 0]
        data = self._observer.observe(step, year, self._shape)
        failed = estimator.add_year(*(each.reshape(runs, -1) for each in data))
        true_f = by_age(year.fishing.rates()[0], self._shape).reshape(runs, -1)
        if failed.any():
            self._stand_in(failed, true_f)
        ssb, true_ssb = self._ssb(slice(row - 1, row + 1)), np.broadcast_to(year.ssb, self._shape)
        f_ratio = ratio(np.nansum(estimator.f[:, row], axis=1), true_f.sum(axis=1), np.nan)
        self._assessed_f = np.where(np.isnan(f_ratio), self._assessed_f, f_ratio)
        ratios = (
            ratio(ssb[:, 1], true_ssb.ravel(), np.nan),
            f_ratio,
            ratio(before, ssb[:, 0], np.nan),
        )
        for name, values in zip(
            MANAGER_ERRORS, (*(each - 1 for each in ratios), failed), strict=True
        ):
            self.errors[name][:, step] = values.reshape(self._shape)

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        if len(self._seen) == 2:
            self._assess(year - 2 - self.first_year, self._seen.pop(0))
        outcome = super().fish(year, state, year_curve)
        self._seen.append(outcome.year)
        return outcome

    def _revise(self, year: int, settings: Revision) -> None:
        stock, lag, end = self._stock, self.believed.biology.first_age, self._estimator.last + 1
        years = self._feedback.fit.data.first_year + np.arange(lag, end)
        released = {**stock.releases, **self.plan.hatchery_recruits}
        wild = self._estimator.numbers[:, lag:end, 0] - [released.get(y, 0) for y in years.tolist()]
        wild[:, ~np.isin(years, settings.years) & (years < self.first_year)] = np.nan
        new = revise(
            settings, self.believed.biology, self._model, (self._ssb(slice(end - lag)), wild)
        )
        self._revised, self._revised_in = np.where(np.isnan(new), self._revised, new), year

    def _knowledge(self, year: int) -> Knowledge:
        known, settings = super()._knowledge(year), self._feedback.revision
        if known.interim is None:
            return known
        fished = known.interim[0].biology
        # The manager knows how effort has changed since the last estimate of F, and not F itself.
        believed = Population(replace(fished, m=self.believed.biology.m))
        if known.last_pair is None:
            return replace(known, interim=(believed, known.interim[1]))
        if settings and year - (self._revised_in or self.plan.rule_starts) >= settings.every:
            self._revise(year, settings)

        def shaped(values: Array) -> Array:
            return values.reshape(self._shape)

        row, lag = self._estimator.last, fished.first_age
        memory = max(lag + 1, self.plan.lag)
        ssb = [shaped(each) for each in self._ssb(slice(max(row + 1 - memory, 0), row + 1)).T]
        wild = self._estimator.numbers[:, row, 0] - self.plan.hatchery_recruits.get(year - 2, 0.0)
        a, b, thresholds, f = map(shaped, self._revised)
        return Knowledge(
            State([*map(shaped, self._survivors(row).T)], tuple(ssb)),
            (believed, known.interim[1] * shaped(np.asarray(self._assessed_f))),
            (shaped(wild), ssb[-1 - lag]),
            known.beta * f,
            (a, b, thresholds) if self._revised_in else None,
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
    return simulate(stock.start(), truth, plan, policy, replicates), policy.errors
