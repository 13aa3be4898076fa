"""Run the MSE in parts, and join the parts into one table."""

from collections.abc import Iterator
from dataclasses import fields, replace
from functools import partial

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.evaluation import rule_error, summary
from fishref.evaluation.mse import MANAGER_ERRORS
from fishref.evaluation.projection import Paths, project
from fishref.evaluation.rule_error import Rules
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.notes import note, phrase, warning
from fishref.steps.biology import biology_of
from fishref.steps.futures import (
    beta_groups,
    by_beta_and_period,
    by_beta_and_year,
    capped_warning,
    risk_periods,
    risks,
    yardsticks,
)
from fishref.steps.inputs import betas_of, stored_errors
from fishref.steps.job import StockJob
from fishref.steps.managers import Managers
from fishref.steps.mse_pairs import Design, Pair, design
from fishref.steps.plan import plan_of

_MANY_FAILURES = 0.05


def _blocks(job: StockJob, tests: Design) -> Iterator[dict[str, Array]]:
    config, managers, plan = job.config, Managers(job, tests), plan_of(job.config, job.stock)
    whole = Replicates(config.mse.replicates, config.seed)
    replicates, betas = whole.split(config.mse.replicates_per_job)[job.part], betas_of(job)
    for pair in job.progress(tests.to_run, "MSE"):
        paths, errors = managers.run(pair, tests.rules[pair[1]], plan, betas, replicates)
        # The other pairs are only run for the catch that a manager who was right would take.
        arrays = paths.arrays() | errors if pair in tests.wanted else {"catch": paths.catch}
        for option in range(len(betas)):
            yield {name: values[option].ravel() for name, values in arrays.items()}


def run_part(job: StockJob) -> None:
    """Simulate one run of replicates: a block for each pair and β, by year and then replicate."""
    tests = design(job)
    job.hand_in("part", _blocks(job, tests) if tests.to_run else [])


class _Scorer:
    """Scores a pair's paths against the truth's reference points."""

    def __init__(self, job: StockJob, tests: Design) -> None:
        stock, config, stored = job.stock, job.config, job.table("control_rules")
        self._tests, self._plan = tests, plan_of(config, stock)
        self._errors = stored_errors(job.table("rule_errors"), job.table("rival_errors"))
        self._errors |= {name: self._errors[like] for name, like in tests.variants.items()}
        equivalents = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
        equivalents |= {
            name: equivalents.get(like, np.nan) for name, like in tests.variants.items()
        }
        self._to_current_f = {
            name: ratio(equivalents.get(name, rule.f_multiplier), rule.f_multiplier, 1.0)
            for name, rule in tests.rules.items()
        }
        biology, start, betas = biology_of(stock, config), stock.start(), betas_of(job)
        few = Replicates(min(config.mse.replicates, rule_error.REPLICATES), config.seed)

        def small(truth: str, rule: ControlRule) -> Paths:
            return project(biology, start, tests.recruitments[truth], rule, self._plan, betas, few)

        self._small = small
        self.periods = risk_periods(config.risk, self._plan, start.year)
        self._against = yardsticks(stock, tests.rules[tests.wanted[0][0]])

    def target(self, pair: Pair, rules: Rules, years: Array) -> Array:
        """The truth's target F, as a multiple of the F that is in force in each year."""
        truth, assumed = pair
        truth = assumed if rules[assumed].cuts_below_target else truth  # ICES has one Fmsy for all
        of_current_f = rules[truth].f_multiplier * self._to_current_f[truth]
        in_force = np.where(self._plan.follows_rule(years), self._to_current_f[assumed], 1.0)
        return ratio(of_current_f, in_force)

    def performance(self, paths: Paths, best: Array | None, truth: ControlRule) -> summary.Columns:
        """`best` is the catch under the truth's own rule, if it has one."""
        best = np.full_like(paths.catch, np.nan) if best is None else best
        return summary.performance(paths, best, truth, self._plan.rule_starts)

    def risks(self, paths: Paths, truth: ControlRule) -> summary.Columns:
        """The risk statistics by period."""
        return risks(paths, self.periods, replace(self._against, sb_limit=truth.sb_limit))

    def rule_errors(self, pair: Pair) -> list[summary.Columns]:
        """What the two rules' errors add, by year and by period.

        The slopes are those of a manager who knows the stock.
        """
        truth, assumed = pair
        managed, rightly = (rule_error.remembering(partial(self._small, truth)) for _ in pair)
        rightly = managed if truth == assumed else rightly

        def results(rules: Rules) -> summary.Columns:
            paths = managed(rules[assumed])
            best = rightly(rules[truth]).catch if self._tests.can_manage(truth) else None
            columns = summary.means(paths, rules[truth], self.target(pair, rules, paths.years))
            return columns | self.performance(paths, best, rules[truth])

        def by_period(rules: Rules) -> summary.Columns:
            return self.risks(managed(rules[assumed]), rules[truth])

        rules = {name: self._tests.rules[name] for name in pair}
        return [rule_error.rule_errors(of, rules, self._errors) for of in (results, by_period)]


def _estimates(errors: dict[str, Array]) -> summary.Columns:
    """Each assessed year's spread of the manager's errors, and the share of fits that failed."""
    columns = {"failed": errors.pop("failed")[:, :-2].mean(axis=-1)}
    for name, values in errors.items():
        frame = pd.DataFrame(values[0, :-2]).T  # its statistics pass over what is not defined
        found = {"mean": frame.mean(), "se": frame.sem()}
        found |= {
            level: frame.quantile(summary.QUANTILES[level]) for level in ("q05", "q50", "q95")
        }
        columns |= {f"{name}_{key}": each.to_numpy() for key, each in found.items()}
    return columns


def _describe_vpa(job: StockJob, tests: Design, estimates: pd.DataFrame) -> None:
    rows = (
        truth.model_dump(exclude={"title"}) | {"truth": name, "scenario": tests.variants[name]}
        for name, truth in job.config.mse.truths.items()
    )
    job.add_rows("mse_truths", rows)
    failed = estimates.failed[estimates.beta > 0].mean()
    job.note(
        (warning if failed > _MANY_FAILURES else note)(
            "Those numbers are the manager's own, from a VPA refitted every year. With β above 0, "
            "{share} of the fits failed; last year's estimate was then projected in their place.",
            remedy=phrase("Try `assessment.vpa.ridge`, which steadies the fits."),
            share=f"{np.nan_to_num(failed):.1%}",
        )
    )


def run(job: StockJob) -> None:
    """Make `mse`, and the basic rule's part of `mse_risk`."""
    config, tests = job.config, design(job)
    for gap in tests.gaps():
        job.note(*gap)
    if not tests.wanted:
        return
    betas, scorer, pairs = betas_of(job), _Scorer(job, tests), tests.to_run
    years = job.stock.start().year + np.arange(config.projection.years)

    def read(pair: Pair, options: list[int], names: list[str]) -> list[Array]:
        blocks = [pairs.index(pair) * len(betas) + option for option in options]
        by_name = zip(*(part.blocks(blocks, names) for part in job.read("parts")), strict=True)
        return [
            np.dstack([v.reshape(len(blocks), len(years), -1) for v in each]) for each in by_name
        ]

    frames, estimates = [], []
    variables = [
        each.name for each in fields(Paths)[1 : None if config.framework == "ices" else -1]
    ]
    for pair in job.progress(tests.wanted, "MSE scores"):
        (truth, assumed), (added, added_risk) = pair, scorer.rule_errors(pair)
        rule, target = tests.rules[truth], scorer.target(pair, tests.rules, years)
        for group in beta_groups(betas, config.mse.replicates, len(years)):
            options = [betas.index(beta) for beta in group]
            paths = Paths(years, *read(pair, options, variables))
            best = read((truth, truth), options, ["catch"])[0] if tests.can_manage(truth) else None
            columns = summary.summarise(paths, rule, target) | scorer.performance(paths, best, rule)
            columns = rule_error.combined(columns, {k: v[options] for k, v in added.items()})
            frames.append(by_beta_and_year(columns, group, years))
            job.add("mse", frames[-1], truth=truth, assumed=assumed)
            more = {name: errors[options] for name, errors in added_risk.items()}
            columns = rule_error.combined(scorer.risks(paths, rule), more)
            frame = by_beta_and_period(columns, group, scorer.periods)
            job.add("basic_mse_risk", frame, truth=truth, assumed=assumed)
        for option, beta in enumerate(betas if config.mse.manager == "vpa" else ()):
            errors = dict(zip(MANAGER_ERRORS, read(pair, [option], MANAGER_ERRORS), strict=True))
            estimates.append(by_beta_and_year(_estimates(errors), [beta], years[:-2]))
            job.add("mse_estimates", estimates[-1], truth=truth, assumed=assumed)
    job.note(
        note(
            "The true stock was simulated {replicates} times. Each catch is the mean of {inner} "
            "forecasts from the numbers of two years before.",
            replicates=f"{config.mse.replicates:,}",
            inner=config.mse.inner_replicates,
        )
    )
    if estimates:
        _describe_vpa(job, tests, pd.concat(estimates))
    if capped := capped_warning(pd.concat(frames)):
        job.note(note(capped.template, **capped.values))
