"""Join the parts of the MSE, and score each pair against its truth."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.config.stock import StockConfig
from fishref.evaluation import rule_error, summary
from fishref.evaluation.mse import MANAGER_ERRORS
from fishref.evaluation.projection import Paths, project
from fishref.evaluation.rule_error import Rules
from fishref.model.rules import ControlRule
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note, phrase, warning
from fishref.stages.biology import biology_of
from fishref.stages.conventions import conventions_of
from fishref.stages.futures import (
    beta_groups,
    by_beta_and_period,
    by_beta_and_year,
    capped_warning,
    risk_periods,
    risks,
    yardsticks,
)
from fishref.stages.mse.design import Design, Pair, design
from fishref.stages.output import Output
from fishref.stages.plan import plan_of
from fishref.stages.progress import progress
from fishref.stages.results.futures import Mse, Rivals
from fishref.stages.results.points import ReferencePoints, errors_in
from fishref.stages.results.scenarios import Scenarios
from fishref.tables.stored_paths import Part

_MANY_FAILURES = 0.05


class _Parts:
    """The simulated arrays of all replicates, from the parts that hold them."""

    def __init__(self, parts: Sequence[Part], pairs: list[Pair], betas: int, years: Array) -> None:
        self._parts, self._pairs, self._betas, self._years = parts, pairs, betas, years

    def arrays(self, pair: Pair, options: list[int], names: list[str]) -> dict[str, Array]:
        """Each as `[option, year, replicate]`."""
        blocks = [self._pairs.index(pair) * self._betas + option for option in options]
        by_name = zip(*(part.blocks(blocks, names) for part in self._parts), strict=True)
        return {
            name: np.dstack([each.reshape(len(blocks), len(self._years), -1) for each in pieces])
            for name, pieces in zip(names, by_name, strict=True)
        }

    def paths(self, pair: Pair, options: list[int]) -> Paths:
        """The true stock's."""
        names = [name for name in self._parts[0].names if name not in MANAGER_ERRORS]
        arrays: dict[str, Any] = self.arrays(pair, options, names)
        return Paths(self._years, **arrays)


class _Scorer:
    """Scores a pair's paths against the truth's reference points."""

    def __init__(self, stock: Stock, config: StockConfig, tests: Design, rivals: Rivals) -> None:
        conventions, stored = conventions_of(config), tests.points["control_rules"]
        self._has_one_target_f = conventions.has_one_target_f
        self.betas = conventions.betas(config, tests.points)
        self._tests, self._plan = tests, plan_of(config, stock)
        self._errors = errors_in(tests.points["rule_errors"], rivals["rival_errors"])
        self._errors |= {name: self._errors[like] for name, like in tests.variants.items()}
        equivalents = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
        equivalents |= {
            name: equivalents.get(like, np.nan) for name, like in tests.variants.items()
        }
        self._to_current_f = {
            name: ratio(equivalents.get(name, rule.f_multiplier), rule.f_multiplier, 1.0)
            for name, rule in tests.rules.items()
        }
        biology, start, betas = biology_of(stock, config), stock.start(), self.betas
        few = Replicates(min(config.mse.replicates, rule_error.REPLICATES), config.seed)

        def small(truth: str, rule: ControlRule) -> Paths:
            return project(biology, start, tests.recruitments[truth], rule, self._plan, betas, few)

        self._small = small
        self.years = start.year + np.arange(config.projection.years)
        self.periods = risk_periods(config.risk, self._plan, start.year)
        self._against = yardsticks(stock, tests.rules[tests.wanted[0][0]])

    def target(self, pair: Pair, rules: Rules, years: Array) -> Array:
        """The truth's target F, as a multiple of the F that is in force in each year."""
        truth, assumed = pair
        if self._has_one_target_f:
            truth = assumed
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


def _describe_vpa(out: Output, config: StockConfig, tests: Design, estimates: pd.DataFrame) -> None:
    rows = (
        truth.model_dump(exclude={"title"}) | {"truth": name, "scenario": tests.variants[name]}
        for name, truth in config.mse.truths.items()
    )
    out.add_rows("mse_truths", rows)
    fits = estimates.failed[estimates.beta > 0]
    if fits.empty:
        return
    failed = fits.mean()
    out.note(
        (warning if failed > _MANY_FAILURES else note)(
            "Those numbers are the manager's own, from a VPA refitted every year. With β above 0, "
            "{share} of the fits failed; last year's estimate was then projected in their place.",
            remedy=phrase("Try `assessment.vpa.ridge`, which steadies the fits."),
            share=f"{failed:.1%}",
        )
    )


def _score(
    out: Output, config: StockConfig, tests: Design, scorer: _Scorer, parts: _Parts, pair: Pair
) -> Iterator[pd.DataFrame]:
    """Add a pair's risk by period, and give its scores by year for a few β at a time."""
    truth, assumed = pair
    rule, target = tests.rules[truth], scorer.target(pair, tests.rules, scorer.years)
    added, added_risk = scorer.rule_errors(pair)
    for betas in beta_groups(scorer.betas, config.mse.replicates, len(scorer.years)):
        options = [scorer.betas.index(beta) for beta in betas]
        paths, best = parts.paths(pair, options), None
        if tests.can_manage(truth):
            best = parts.arrays((truth, truth), options, ["catch"])["catch"]
        columns = summary.summarise(paths, rule, target) | scorer.performance(paths, best, rule)
        columns = rule_error.combined(columns, {k: v[options] for k, v in added.items()})
        yield by_beta_and_year(columns, betas, scorer.years).assign(truth=truth, assumed=assumed)
        more = {name: errors[options] for name, errors in added_risk.items()}
        risk = rule_error.combined(scorer.risks(paths, rule), more)
        by_period = by_beta_and_period(risk, betas, scorer.periods)
        out.add("basic_mse_risk", by_period, truth=truth, assumed=assumed)


def _managers_errors(tests: Design, scorer: _Scorer, parts: _Parts) -> Iterator[pd.DataFrame]:
    for truth, assumed in tests.wanted:
        for option, beta in enumerate(scorer.betas):
            errors = parts.arrays((truth, assumed), [option], MANAGER_ERRORS)
            table = by_beta_and_year(_estimates(errors), [beta], scorer.years[:-2])
            yield table.assign(truth=truth, assumed=assumed)


def run(
    stock: Stock,
    config: StockConfig,
    scenarios: Scenarios,
    points: ReferencePoints,
    rivals: Rivals,
    parts: Sequence[Part],
) -> Mse:
    """The table `mse`, and the basic rule's part of `mse_risk`."""
    out, tests = Output("mse_notes"), design(config, scenarios, points, rivals)
    for gap, scenario in tests.gaps():
        out.note(gap, scenario)
    if not tests.wanted:
        return Mse(out)
    scorer = _Scorer(stock, config, tests, rivals)
    joined = _Parts(parts, tests.to_run, len(scorer.betas), scorer.years)
    scores = pd.concat(
        table
        for pair in progress(tests.wanted, "MSE scores")
        for table in _score(out, config, tests, scorer, joined, pair)
    )
    out.add("mse", scores)
    out.note(
        note(
            "The true stock was simulated {replicates} times. Each catch is the mean of {inner} "
            "forecasts from the numbers of two years before.",
            replicates=f"{config.mse.replicates:,}",
            inner=config.mse.inner_replicates,
        )
    )
    if config.mse.manager == "vpa":
        estimates = pd.concat(_managers_errors(tests, scorer, joined))
        out.add("mse_estimates", estimates)
        _describe_vpa(out, config, tests, estimates)
    if capped := capped_warning(scores):
        out.note(note(capped.template, **capped.values))
    return Mse(out)
