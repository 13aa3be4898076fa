"""A manager who refits the VPA every year, and who is given nothing but observations.

The manager starts from the real assessment and their own assumptions. After that only
`Observations` come in, so the true stock cannot reach the advice in any other way.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, Value
from fishref.evaluation.estimation import Estimator
from fishref.evaluation.forecaster import Forecaster, Interim, Knowledge, LastPair, Revised
from fishref.evaluation.mse import Manager
from fishref.evaluation.observation import Sample, by_age, extended
from fishref.evaluation.plan import Plan
from fishref.evaluation.revision import Estimated, Revision, revise
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.stock import AtAge, Stock
from fishref.model.streams import Replicates
from fishref.model.year import OpenYear, State, YearCurve
from fishref.vpa.fit import VpaFit

_ONLY_SEX = 0
"""A VPA does not tell the sexes apart."""


class Observations(NamedTuple):
    """What comes in at the end of a year. Arrays are `[β, replicate, ...]`."""

    catch: Array
    """The reported catch of that year, in biomass units."""
    sample: Sample | None
    """The catch at age and the indices of the year before; `None` after the first year."""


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


class VpaManager:
    """The simplified manager's forecasts, from the VPA's estimates in place of the true numbers.

    `biology` and `plan` are as the manager assumes them. A run is one β in one replicate. A row is
    a year of the VPA, counted from its first.
    """

    def __init__(
        self,
        biology: Biology,
        stock: Stock,
        fit: VpaFit,
        manager: Manager,
        revision: Revision | None,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
    ) -> None:
        self._biology, self._fit, self._revision = biology, fit, revision
        self._start, self._recruitment = stock.start(), manager.recruitment
        self._believed = Population(manager.rule.fished(biology))
        belief = manager.recruitment, manager.rule, manager.forecasts
        self._forecaster = Forecaster(self._believed, self._start, *belief, plan, replicates)
        self._plan = self._forecaster.plan
        self._betas = np.array(betas, dtype=float)[:, None]
        self._shape = (len(betas), replicates.count)
        run_count = len(betas) * replicates.count

        data = extended(fit, stock, biology, plan.years)
        self._years_used = max(biology.first_age + 1, plan.lag)
        self._estimator = Estimator(fit, data, run_count, self._years_used)
        self._spawning = _at_spawning(fit, stock.ages(), biology, len(data.m))
        self._has_age = np.isfinite(data.catch)
        # The assessment has filled in any last recruits that its VPA could not estimate.
        rows, first_age = stock.history.years - data.first_year, self._estimator.numbers[..., 0]
        first_age[:, rows] = np.where(
            first_age[:, rows] > 0, first_age[:, rows], stock.history.recruits
        )
        self._estimator.f[:, rows, 0] = np.where(
            data.catch[rows, 0] > 0, self._estimator.f[:, rows, 0], 0
        )

        self._catches: dict[int, Array] = {}
        """The reported catch of each year."""
        self._last_recruits_row = np.full(run_count, fit.problem.last)
        """The last row whose recruits are an estimate, and not taken from the curve."""
        self.failed: Array = np.zeros(run_count, dtype=bool)
        """The runs whose latest fit failed."""
        model = manager.recruitment.models[0]
        self._in_force = _CurveAndRule(*np.outer([model.a, model.b, 1, 1], np.ones(run_count)))
        self._revised_in: int | None = None

    @property
    def last_row(self) -> int:
        """The last row with data."""
        return self._estimator.last

    def estimated_ssb(self, rows: slice | int) -> Array:
        """`[run, year]`, or `[run]` for one row."""
        numbers = self._estimator.numbers[:, rows]
        f = self._estimator.f[:, rows]
        escapes_fishing = np.exp(-self._spawning.f_before_spawning[rows] * f)
        ssb_at_age = numbers * self._spawning.ssb_per_fish[rows] * escapes_fishing
        return np.asarray(np.sum(ssb_at_age, axis=-1, where=self._has_age[rows]))

    def estimated_f(self, row: int) -> Array:
        """The sum of a row's F over the ages, `[run]`."""
        return np.asarray(np.sum(self._estimator.f[:, row], axis=-1, where=self._has_age[row]))

    def receive(self, year: int, observed: Observations) -> None:
        """Take in what is known at the end of this year, and refit the VPA."""
        self._catches[year] = observed.catch
        if observed.sample is None:
            return
        catch_at_age, log_indices = (
            each.reshape(len(self.failed), each.shape[-1]) for each in observed.sample
        )
        self.failed = self._estimator.add_year(catch_at_age, log_indices)
        if self.failed.any():
            self._stand_in(self.failed)
        estimator, row = self._estimator, self.last_row
        lacks_recruits = ~np.isfinite(estimator.numbers[:, row, 0] + estimator.f[:, row, 0])
        if lacks_recruits.any():
            self._assume_recruits(lacks_recruits)
        self._last_recruits_row[~self.failed] = (row - lacks_recruits)[~self.failed]

    def advise(self, year: int) -> Array:
        """The catch for each `[β, replicate]`, once the year before has been received."""
        revision, is_refitted = self._revision, self.last_row > self._fit.problem.last
        since = year - (self._revised_in or self._plan.rule_starts)
        if revision and is_refitted and since >= revision.every:
            self._revise(year, revision)
        return self._forecaster.advise(year, self._knowledge(year), len(self._betas))

    def _by_beta(self, by_run: Value) -> Array:
        """`[run]` as `[β, replicate]`."""
        return np.reshape(by_run, self._shape)

    def _year_of(self, row: int) -> int:
        return self._fit.data.first_year + row

    def _fished_in(self, year: int) -> Population:
        """The stock with the selectivity that the plan gives that year."""
        plan = self._plan
        if year >= plan.rule_starts and year in plan.fixed_catch:
            return Population(self._biology)
        if year < plan.rule_starts or year in plan.fixed_f:
            return Population(plan.current or self._biology)
        return self._believed

    def _state_after(self, row: int) -> State:
        """The estimated survivors of that row, `[β, replicate]`."""
        if row == self._fit.problem.last:
            return self._start.state()
        m = self._biology.m[_ONLY_SEX]
        numbers = self._estimator.numbers[:, row, : len(m)]
        survivors = numbers * np.exp(-self._estimator.f[:, row, : len(m)] - m)
        a_year_older = np.zeros_like(survivors)
        a_year_older[:, 1:] = survivors[:, :-1]
        if self._biology.plus_group:
            a_year_older[:, -1] += survivors[:, -1]
        past_ssb = self.estimated_ssb(slice(max(row + 1 - self._years_used, 0), row + 1))
        return State([*map(self._by_beta, a_year_older.T)], (*map(self._by_beta, past_ssb.T),))

    def _mean_curve(self, year: int) -> YearCurve:
        """That year's recruits without chance, `[β, replicate]`: the mean of the models' means."""
        recruitment = self._recruitment
        models = recruitment.on_average().models
        parameters: list[tuple[Value, Value]] = [(model.a, model.b) for model in models]
        if self._revised_in:
            a, b = self._by_beta(self._in_force.a), self._by_beta(self._in_force.b)
            parameters = [(a * models[0].a / recruitment.models[0].a, b)]
        shares = np.divide(recruitment.weights, sum(recruitment.weights))
        released = self._plan.hatchery_recruits.get(year, 0.0)

        def recruits(ssb: Value) -> Value:
            if year in self._plan.fixed_recruits:
                return self._plan.fixed_recruits[year] + released
            each = zip(shares, models, parameters, strict=True)
            return released + sum(share * model.curve(ssb, *ab) for share, model, ab in each)

        return recruits

    def _stand_in(self, runs: Array) -> None:
        """Project last year's estimate with the curve's recruits and the reported catch."""
        row, year = self.last_row, self._year_of(self.last_row)
        opened = OpenYear(self._fished_in(year), self._state_after(row - 1), self._mean_curve(year))
        fished = opened.at(opened.multiplier_for(self._catches[year])[0])
        f, _share_caught = fished.fishing.rates()
        for table, values in ((self._estimator.numbers, fished.numbers), (self._estimator.f, f)):
            table[runs, row, : len(f)] = by_age(values, self._shape).reshape(len(runs), -1)[runs]

    def _assume_recruits(self, runs: Array) -> None:
        """A VPA has no last recruits if their age is not fished, so the curve gives them."""
        row, estimator = self.last_row, self._estimator
        estimator.numbers[runs, row, 0] = estimator.f[runs, row, 0] = 0
        # Recruits at age 0 come from this year's SSB, so they follow its older fish.
        parents = self._by_beta(self.estimated_ssb(row - self._biology.first_age))
        recruits = np.broadcast_to(self._mean_curve(self._year_of(row))(parents), self._shape)
        estimator.numbers[runs, row, 0] = recruits.ravel()[runs]

    def _revise(self, year: int, revision: Revision) -> None:
        """Refit each run's curve to its own estimates, and move its rule with the curve."""
        biology = self._believed.biology
        rows = np.arange(biology.first_age, self.last_row + 1)
        years = self._fit.data.first_year + rows
        parent_ssb = self.estimated_ssb(slice(len(rows)))

        releases = {**revision.releases, **self._plan.hatchery_recruits}
        released = [releases.get(each, 0) for each in years.tolist()]
        wild_recruits = self._estimator.numbers[:, rows, 0] - released
        wild_recruits[rows > self._last_recruits_row[:, None]] = np.nan

        estimated = Estimated(years, parent_ssb, wild_recruits)
        refitted = revise(revision, biology, self._recruitment, estimated)
        # A run whose new curve has no MSY keeps its old curve and rule.
        self._in_force = _CurveAndRule(*np.where(np.isnan(refitted), self._in_force, refitted))
        self._revised_in = year

    def _last_pair(self, state: State) -> LastPair | None:
        row, year = self.last_row, self._year_of(self.last_row)
        if year < self._start.year:
            return None
        wild = self._estimator.numbers[:, row, 0] - self._plan.hatchery_recruits.get(year, 0.0)
        is_random = (self._last_recruits_row == row) * float(self._forecaster.is_random(year))
        parents = state.past_ssb[-1 - self._biology.first_age]
        return LastPair(self._by_beta(wild), parents, self._by_beta(is_random))

    def _knowledge(self, year: int) -> Knowledge:
        """What the latest VPA, any refit of the curve and last year's catch tell the manager."""
        in_force = _CurveAndRule(*map(self._by_beta, self._in_force))
        beta = self._plan.beta_by_year.get(year, self._betas) * in_force.f_factor
        state = self._state_after(self.last_row)
        if year == self._start.year:
            return Knowledge(state, None, None, beta)
        revised = Revised(in_force.a, in_force.b, in_force.threshold_factor)
        population = self._fished_in(year - 1)
        known = Knowledge(
            state,
            Interim(population, 0.0),
            self._last_pair(state),
            beta,
            revised if self._revised_in else None,
        )
        # Last year's F is the one that takes the reported catch from the manager's own estimate.
        opened = OpenYear(population, state, self._forecaster.mean_interim_curve(year, known))
        multiplier, _capped = opened.multiplier_for(self._catches[year - 1])
        return replace(known, interim=Interim(population, multiplier))
