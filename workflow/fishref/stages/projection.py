"""Project each scenario under its rule and under current F."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.config.stock import StockConfig
from fishref.evaluation import rule_error, summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, project, project_current_f
from fishref.evaluation.risk import Yardsticks
from fishref.model.rules import ControlRule
from fishref.model.stock import Stock, YearRange
from fishref.model.streams import Replicates
from fishref.notes import Note, note, phrase, spans, warning
from fishref.stages.biology import biology_of, stays_closed
from fishref.stages.conventions import conventions_of
from fishref.stages.futures import (
    beta_groups,
    by_beta_and_period,
    by_beta_and_year,
    bycatch_warning,
    capped_warning,
    risk_periods,
    risks,
    yardsticks,
)
from fishref.stages.output import Output
from fishref.stages.plan import plan_of
from fishref.stages.progress import progress
from fishref.stages.results.points import ReferencePoints, errors_in
from fishref.stages.results.scenarios import Scenarios

EXAMPLE_PATHS = 3
_SLIP = 30


def _example_paths(paths: Paths, betas: Sequence[float], target: Array) -> Iterator[pd.DataFrame]:
    few = summary.variables(paths.select(np.s_[..., :EXAMPLE_PATHS]), target)
    for replicate in range(few["ssb"].shape[-1]):
        one = by_beta_and_year({k: v[..., replicate] for k, v in few.items()}, betas, paths.years)
        yield one.assign(replicate=replicate)


def _first_catches(paths: Paths, by_year: pd.DataFrame, abc_year: int) -> pd.DataFrame:
    spread = summary.quantiles(paths.abc[:, abc_year - paths.years[0]])
    first = by_year[by_year.year == abc_year]
    return first.assign(abc=first.abc_mean, abc_q05=spread["q05"], abc_q95=spread["q95"])


class _Runs:
    """A projection, with the small ones that show what the errors of its rule add."""

    def __init__(
        self,
        simulate: Callable[[ControlRule, Replicates], Paths],
        rule: ControlRule,
        errors: Array,
        replicates: Replicates,
    ) -> None:
        few = replace(replicates, count=min(replicates.count, rule_error.REPLICATES))
        self._small = rule_error.remembering(lambda moved: simulate(moved, few))
        self._rule, self._errors, self.paths = rule, errors, simulate(rule, replicates)

    def _with_errors(
        self, columns: summary.Columns, of: Callable[[Paths, ControlRule], summary.Columns]
    ) -> summary.Columns:
        added = rule_error.rule_errors(
            lambda rules: of(self._small(rules["own"]), rules["own"]),
            {"own": self._rule},
            {"own": self._errors},
        )
        return rule_error.combined(columns, added)

    def by_year(self, target: Array) -> summary.Columns:
        def means(paths: Paths, moved: ControlRule) -> summary.Columns:
            scale = ratio(moved.f_multiplier, self._rule.f_multiplier, 1.0)
            return summary.means(paths, moved, target * scale)

        return self._with_errors(summary.summarise(self.paths, self._rule, target), means)

    def by_period(self, periods: Mapping[str, YearRange], against: Yardsticks) -> summary.Columns:
        def of(paths: Paths, moved: ControlRule) -> summary.Columns:
            return risks(paths, periods, replace(against, sb_limit=moved.sb_limit))

        return self._with_errors(of(self.paths, self._rule), of)


def _doubts(stock: Stock, plan: Plan, abc_year: int) -> Iterator[Note]:
    if abc_year != plan.rule_starts:
        yield warning(
            "The catch or F of {years} is fixed and does not come from the rule, so the ABC is "
            "that of {year}.",
            remedy=phrase(
                "Remove that year from `projection.fixed_catch` or `fixed_f` to have its ABC."
            ),
            years=spans(list(range(plan.rule_starts, abc_year))),
            year=abc_year,
        )
    if abc_year in plan.beta_by_year:
        yield warning(
            "`projection.beta_by_year` sets β to {beta} in {year}, so the ABC is that of this β in "
            "every row.",
            remedy=phrase("Remove that year to compare its ABC across β."),
            beta=f"{plan.beta_by_year[abc_year]:g}",
            year=abc_year,
        )
    history = stock.history
    given = {
        "fixed_catch": history.catch,
        "fixed_recruits": history.recruits,
        "hatchery_recruits": history.recruits,
    }
    for key, past in given.items():
        seen, values = past[past > 0], [v for v in getattr(plan, key).values() if v > 0]
        least = seen.min() / _SLIP if len(seen) and key != "hatchery_recruits" else 0
        if len(seen) and any(not least < value < seen.max() * _SLIP for value in values):
            yield warning(
                "`projection.{key}` is far outside the assessed range of {low} to {high}: a likely "
                "unit slip.",
                remedy=phrase("Give it in the unit of the stored tables."),
                key=key,
                low=f"{seen.min():,.4g}",
                high=f"{seen.max():,.4g}",
            )


def _describe(stock: Stock, config: StockConfig, plan: Plan) -> Iterator[Note]:
    settings = config.projection
    yield note(
        "{replicates} replicates were projected for {years} years. Current F applies until the "
        "rule starts in {start}.",
        replicates=f"{settings.replicates:,}",
        years=plan.years,
        start=plan.rule_starts,
    )
    if stays_closed(stock, config):
        yield note(
            "The fishery is closed, so until then directed F is 0 in place of current F, except "
            "where the stock file fixes a catch or an F."
        )
    basic = {"replicates", "years", "rule_starts", "betas"}
    for key, value in settings.model_dump(exclude_defaults=True, exclude=basic).items():
        yield note("The option `{key}` is {value}.", key=key, value=str(value).replace("'", ""))


class Projector:
    """Projects one stock's scenarios, all on the same random numbers."""

    def __init__(
        self, stock: Stock, config: StockConfig, scenarios: Scenarios, points: ReferencePoints
    ) -> None:
        self._stock, self._config, self._start = stock, config, stock.start()
        self.biology = biology_of(stock, config)
        self.betas = conventions_of(config).betas(config, points)
        self.plan = plan_of(config, stock)
        abc_year = self.plan.abc_year(self._start.year)
        assert abc_year is not None
        self.abc_year = abc_year
        self._years = self._start.year + np.arange(self.plan.years)
        self._periods = risk_periods(config.risk, self.plan, self._start.year)
        self._replicates = Replicates(config.projection.replicates, config.seed)
        self._recruitments = scenarios.recruitments
        self._rules = points.rules
        self._errors = errors_in(points["rule_errors"])
        self._times_current_f = points["control_rules"].set_index("scenario").f_multiplier

    def add_all(self, out: Output) -> dict[str, pd.DataFrame]:
        """Add the projections of each scenario that has a rule.

        Gives each one's rows for the first year whose catch the rule sets.
        """
        for remark in _describe(self._stock, self._config, self.plan):
            out.note(remark)
        for doubt in _doubts(self._stock, self.plan, self.abc_year):
            out.note(doubt)
        first_catches = {}
        for name in progress(list(self._rules), "projection"):
            first_catches[name] = self._add_under_rule(out, name)
            self._add_under_current_f(out, name)
        return first_catches

    def _add_under_rule(self, out: Output, name: str) -> pd.DataFrame:
        rule, plan = self._rules[name], self.plan

        def simulate(betas: Sequence[float], moved: ControlRule, replicates: Replicates) -> Paths:
            recruitment = self._recruitments[name]
            return project(self.biology, self._start, recruitment, moved, plan, betas, replicates)

        follows_rule = plan.follows_rule(self._years)
        target = np.where(follows_rule, rule.f_multiplier, self._times_current_f[name])
        futures, first_catches = [], []
        for betas in beta_groups(self.betas, self._replicates.count, plan.years):
            runs = _Runs(partial(simulate, betas), rule, self._errors[name], self._replicates)
            futures.append(by_beta_and_year(runs.by_year(target), betas, runs.paths.years))
            first_catches.append(_first_catches(runs.paths, futures[-1], self.abc_year))
            for path in _example_paths(runs.paths, betas, target):
                out.add("projection_paths", path, scenario=name)
            risk = runs.by_period(self._periods, yardsticks(self._stock, rule))
            out.add("basic_risk", by_beta_and_period(risk, betas, self._periods), scenario=name)
        future = pd.concat(futures)
        out.add("projection", future, scenario=name)
        for doubt in (capped_warning(future), bycatch_warning(future, plan.fixed_catch)):
            if doubt:
                out.note(doubt, name)
        return pd.concat(first_catches)

    def _add_under_current_f(self, out: Output, name: str) -> None:
        @lru_cache(maxsize=1)
        def as_now(replicates: Replicates) -> Paths:
            recruitment = self._recruitments[name]
            return project_current_f(self.biology, self._start, recruitment, self.plan, replicates)

        def simulate(_: ControlRule, replicates: Replicates) -> Paths:
            return as_now(replicates)  # the same paths, however the rule is moved

        runs = _Runs(simulate, self._rules[name], self._errors[name], self._replicates)
        columns = runs.by_year(np.array(self._times_current_f[name]))
        current = {key: values[0] for key, values in columns.items()}
        out.add("projection_current_f", current, year=self._years, scenario=name)
