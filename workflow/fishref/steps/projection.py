"""Project each scenario under its rule and under current F."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.evaluation import rule_error, summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, project, project_current_f
from fishref.evaluation.risk import Yardsticks
from fishref.model.rules import ControlRule
from fishref.model.stock import YearRange
from fishref.model.streams import Replicates
from fishref.notes import Note, note, phrase, spans, warning
from fishref.reference.status import rule_curve
from fishref.steps import ices_sheet
from fishref.steps.biology import biology_of, stays_closed
from fishref.steps.futures import (
    beta_groups,
    by_beta_and_period,
    by_beta_and_year,
    bycatch_warning,
    capped_warning,
    risk_periods,
    risks,
    yardsticks,
)
from fishref.steps.inputs import betas_of, control_rules, recruitments, stored_errors
from fishref.steps.job import StockJob, fitting
from fishref.steps.plan import plan_of

EXAMPLE_PATHS = 3
_SLIP = 30


def _rule_tables(
    paths: Paths, betas: Sequence[float], columns: summary.Columns, abc_year: int, target: Array
) -> Iterator[tuple[str, pd.DataFrame]]:
    table = by_beta_and_year(columns, betas, paths.years)
    yield "projection", table
    spread = summary.quantiles(paths.abc[:, abc_year - paths.years[0]])
    first = table[table.year == abc_year]
    abc = first.assign(abc=first.abc_mean, abc_q05=spread["q05"], abc_q95=spread["q95"])
    yield "abc", fitting("abc", abc)
    few = summary.variables(paths.select(np.s_[..., :EXAMPLE_PATHS]), target)
    for replicate in range(few["ssb"].shape[-1]):
        one = by_beta_and_year({k: v[..., replicate] for k, v in few.items()}, betas, paths.years)
        yield "projection_paths", one.assign(replicate=replicate)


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


def _doubts(job: StockJob, plan: Plan, abc_year: int) -> Iterator[Note]:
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
    history = job.stock.history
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


def _describe(job: StockJob, plan: Plan) -> Iterator[Note]:
    settings = job.config.projection
    yield note(
        "{replicates} replicates were projected for {years} years. Current F applies until the "
        "rule starts in {start}.",
        replicates=f"{settings.replicates:,}",
        years=plan.years,
        start=plan.rule_starts,
    )
    if stays_closed(job.stock, job.config):
        yield note(
            "The fishery is closed, so until then directed F is 0 in place of current F, except "
            "where the stock file fixes a catch or an F."
        )
    basic = {"replicates", "years", "rule_starts", "betas"}
    for key, value in settings.model_dump(exclude_defaults=True, exclude=basic).items():
        yield note("The option `{key}` is {value}.", key=key, value=str(value).replace("'", ""))


def run(job: StockJob) -> None:
    """Make the projections, the ABC and the rule's curve."""
    stock, config, stored = job.stock, job.config, job.table("control_rules")
    if is_ices := bool(len(job.table("ices_reference_points"))):
        ices_sheet.run(job)
    if stored.empty:
        return
    biology, start, betas = biology_of(stock, config), stock.start(), betas_of(job)
    plan, recruitment = plan_of(config, stock), recruitments(job)
    replicates = Replicates(config.projection.replicates, config.seed)
    of_current_f = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
    abc_year, years = plan.abc_year(start.year), start.year + np.arange(plan.years)
    assert abc_year is not None
    is_banded = plan.catch_change is not None and plan.catch_change.applies(abc_year)
    periods = risk_periods(config.risk, plan, start.year)
    for each in (*_describe(job, plan), *_doubts(job, plan, abc_year)):
        job.note(each)
    rules, errors = control_rules(stored, len(biology.m)), stored_errors(job.table("rule_errors"))

    def by_rule(name: str, betas: Sequence[float], rule: ControlRule, runs: Replicates) -> Paths:
        return project(biology, start, recruitment[name], rule, plan, betas, runs)

    @lru_cache(maxsize=1)
    def at_current_f(name: str, runs: Replicates) -> Paths:
        return project_current_f(biology, start, recruitment[name], plan, runs)

    def as_now(name: str, _: ControlRule, runs: Replicates) -> Paths:
        return at_current_f(name, runs)  # the same paths, however the rule is moved

    for name, rule in job.progress(list(rules.items()), "projection"):
        made: list[tuple[str, pd.DataFrame]] = []
        target = np.where(plan.follows_rule(years), rule.f_multiplier, of_current_f[name])
        for group in beta_groups(betas, replicates.count, plan.years):
            runs = _Runs(partial(by_rule, name, group), rule, errors[name], replicates)
            made += _rule_tables(runs.paths, group, runs.by_year(target), abc_year, target)
            found = runs.by_period(periods, yardsticks(stock, rule))
            made.append(("basic_risk", by_beta_and_period(found, group, periods)))
        for table, frame in made:
            if table != "abc":
                job.add(table, frame, scenario=name)
            elif not is_ices:  # its advice is that of the catch scenarios
                job.add(table, frame, scenario=name, banded=is_banded)
        by_year = pd.concat(t for kind, t in made if kind == "projection")
        for doubt in (capped_warning(by_year), bycatch_warning(by_year, plan.fixed_catch)):
            if doubt:
                job.note(doubt, name)

        runs = _Runs(partial(as_now, name), rule, errors[name], replicates)
        columns = runs.by_year(np.array(of_current_f[name]))
        current = {key: values[0] for key, values in columns.items()}
        job.add("projection_current_f", current, year=years, scenario=name)
        long_run = job.table("yield_curve")[job.table("yield_curve").scenario == name]
        for beta in () if is_ices else betas:
            ssb, f_ratio, catch = rule_curve(
                biology, rule, beta, long_run.ssb.to_numpy(), long_run.f_multiplier.to_numpy()
            )
            curve = {"ssb": ssb, "f_ratio": f_ratio, "catch": catch}
            job.add("rule_curve", curve, scenario=name, beta=beta)
