"""Set each of `rules` beside the basic rule, in the projection and in the MSE."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from fishref import remedies
from fishref.advice.comparison import EVEN_CHANCE, STANDARD_BETA, Grader, Standing
from fishref.advice.goals import featured_beta
from fishref.arrays import Array
from fishref.config.alternatives import BASIC, OWN_PARTS
from fishref.config.stock import StockConfig
from fishref.evaluation import summary
from fishref.evaluation.projection import Paths
from fishref.frameworks.fra import rule_search
from fishref.frameworks.fra.trials import Bench, Trial, plan_with
from fishref.model.stock import Stock
from fishref.notes import note, phrase, warning
from fishref.stages.futures import by_beta_and_period, by_beta_and_year, risk_periods
from fishref.stages.mse.design import design
from fishref.stages.output import Output, fitting
from fishref.stages.progress import progress
from fishref.stages.results.advice import Advice
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Mse, Projection, Rivals
from fishref.stages.results.points import ReferencePoints, errors_in
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios

_GOAL = "goal"


def _trials(bench: Bench, scenario: str) -> Iterator[tuple[str, Trial]]:
    """The basic rule at every β, and then each alternative at its own."""
    config, basic = bench.config, bench.tests.rules[scenario]
    stored = bench.tests.points["alternatives"]
    for beta in config.projection.betas:
        yield BASIC, Trial(scenario, basic, bench.plan, [beta])
    featured = featured_beta(config.projection.betas, config.advice.beta)
    for row in stored[stored.scenario == scenario].to_dict("records"):
        name, other = row["rule"], config.rules[row["rule"]]
        parts = {part: row[part] for part in OWN_PARTS}
        rule = replace(basic, **parts, f_at_age=basic.f_at_age if row["frozen"] else None)
        plan = plan_with(name, other, bench.plan, bench.years[0])
        given = {"f": other.f_multiplier, "limit": other.sb_limit}
        bases = {key: str(value) for key, value in given.items() if value is not None}
        for beta in other.beta or [featured]:
            trial = Trial(scenario, rule, plan, [beta], bases)
            if held := other.constant_catch:
                trial = bench.with_constant_catch(trial, held.years, held.catch)
            yield name, trial


def _grader(out: Output, bench: Bench, scenario: str) -> Grader:
    rule, judged = bench.tests.rules[scenario], {_GOAL: (bench.plan.rule_starts, bench.goal_year)}

    @cache
    def standing(beta: float) -> Standing:
        trial = bench.until(Trial(scenario, rule, bench.plan, [beta]), bench.goal_year)
        paths = bench.project(trial, scenario, bench.config.projection.replicates)
        found = bench.score(paths, rule, judged)
        return Standing(found["p_above_target"].item(), found["p_ever_below_limit"].item())

    grader = Grader.of(standing)
    if grader.standard.p_above_target >= EVEN_CHANCE:
        said = note(
            "The categories set each rule against the basic rule at β {standard}, and at β {even}, "
            "the largest up to 3 with a 50% chance of reaching the target.",
            standard=STANDARD_BETA,
            even=f"{grader.even_beta:g}",
        )
    else:
        said = warning(
            "The basic rule at β {standard} has only a {chance} chance of reaching the target. The "
            "categories set each rule against it, so a high one does not mean that a rule is safe.",
            remedy=phrase("Judge the rules by their probabilities instead."),
            standard=STANDARD_BETA,
            chance=f"{grader.standard.p_above_target:.0%}",
        )
    out.note(said, scenario)
    return grader


def _compare(out: Output, bench: Bench, scenario: str, errors: dict[str, Array]) -> None:
    config, grader, first = bench.config, _grader(out, bench, scenario), bench.plan.rule_starts
    periods = risk_periods(config.risk, bench.plan, bench.years[0])
    periods[_GOAL] = first, bench.goal_year
    truths = [truth for truth, assumed in bench.tests.wanted if assumed == scenario]

    def scores(name: str, trial: Trial, truth: str, paths: Paths) -> pd.DataFrame:
        own = (
            errors[scenario if name == BASIC else f"{scenario}/{name}"],
            errors[bench.tests.variants.get(truth, truth)],
        )
        wanted = {_GOAL: periods[_GOAL]} if name == BASIC else periods
        columns = bench.score_with_errors(paths, trial, truth, wanted, own)
        return by_beta_and_period(columns, trial.betas, wanted).assign(rule=name)

    def by_year(name: str, trial: Trial, truth: str, paths: Paths, basis: str) -> None:
        columns = summary.summarise(paths, bench.tests.rules[truth], 1.0)
        table = fitting("rule_futures", by_beta_and_year(columns, trial.betas, paths.years))
        out.add("rule_futures", table, basis=basis, truth=truth, assumed=scenario, rule=name)

    has_empty_score = False
    for name, trial in progress(list(_trials(bench, scenario)), "rules"):
        if name == BASIC:  # its other periods are known already
            trial = bench.until(trial, bench.goal_year)
        paths = bench.project(trial, scenario, config.projection.replicates)
        table = scores(name, trial, scenario, paths).assign(scenario=scenario)
        out.add("risk", fitting("risk", table[table.period != _GOAL]))
        if name != BASIC:
            by_year(name, trial, scenario, paths, "projection")
        judged = table.iloc[-1]
        row = fitting("rule_comparison", judged)
        grades = grader.grade(Standing(judged.p_above_target, judged.p_ever_below_limit))
        has_empty_score |= bool(np.isnan(list(grades.values())).any())
        row |= grades
        out.add_rows(
            "rule_comparison", [row], first_catch=paths.catch[0, first - bench.years[0]].mean()
        )
        if paths.capped.any() and name != BASIC:
            said = warning(
                "Under the rule {rule} at β = {beta} the stock could not always supply the catch: "
                "in up to {share} of replicates it was capped at 99% of what could be taken.",
                remedy=remedies.LESS_CATCH,
                rule=name,
                beta=f"{judged.beta:g}",
                share=f"{max(paths.capped.mean(axis=-1).max(), 0.001):.1%}",
            )
            out.note(said, scenario)
        for truth in truths if name != BASIC else ():
            paths = bench.evaluate(trial, truth, config.mse.replicates)
            table = scores(name, trial, truth, paths).assign(truth=truth, assumed=scenario)
            by_year(name, trial, truth, paths, "mse")
            out.add("mse_risk", fitting("mse_risk", table[table.period != _GOAL]))
            out.add("rule_robustness", fitting("rule_robustness", table.tail(1)))
    if has_empty_score:
        said = warning(
            "Some scores and categories are left empty. Those rules nearly always fall below the "
            "limit or miss the target, but so does the basic rule, so a score would say nothing.",
            remedy=phrase("Judge the rules by their years below the limit instead."),
        )
        out.note(said, scenario)


def run(
    stock: Stock,
    config: StockConfig,
    fits: Fits,
    scenarios: Scenarios,
    points: ReferencePoints,
    projection: Projection,
    rivals: Rivals,
    mse: Mse,
    advice: Advice,
) -> Result:
    """The risk tables, the comparison of rules and the search."""
    out = Output("rule_notes")
    out.add("risk", projection["basic_risk"], rule=BASIC)
    out.add("mse_risk", mse["basic_mse_risk"], rule=BASIC)
    searches = config.rule_search is not None and config.rule_search.enabled
    if not points.rules or not (config.rules or searches):
        return Result(out)
    bench = Bench(stock, config, fits, design(config, scenarios, points, rivals))
    if config.rules:
        out.add("rule_robustness", fitting("rule_robustness", advice["robustness"]), rule=BASIC)
        errors = errors_in(
            points["rule_errors"], rivals["rival_errors"], points["alternative_errors"]
        )
        for scenario in points.rules:
            _compare(out, bench, scenario, errors)
    if searches:
        rule_search.search(out, bench)
    return Result(out)
