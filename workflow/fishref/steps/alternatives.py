"""Set each of `rules` beside the basic rule, in the projection and in the MSE."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import pandas as pd

from fishref import remedies
from fishref.advice.comparison import EVEN_CHANCE, STANDARD_BETA, Grader, Standing
from fishref.advice.goals import featured_beta
from fishref.arrays import Array
from fishref.config.alternatives import BASIC, OWN_PARTS
from fishref.evaluation import summary
from fishref.evaluation.projection import Paths
from fishref.notes import note, phrase, warning
from fishref.steps import rule_search
from fishref.steps.futures import by_beta_and_period, by_beta_and_year, risk_periods
from fishref.steps.inputs import stored_errors
from fishref.steps.job import StockJob, fitting
from fishref.steps.trials import Bench, Trial, plan_with

_GOAL = "goal"


def _trials(job: StockJob, bench: Bench, scenario: str) -> Iterator[tuple[str, Trial]]:
    """The basic rule at every β, and then each alternative at its own."""
    config, basic, stored = job.config, bench.tests.rules[scenario], job.table("alternatives")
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


def _grader(job: StockJob, bench: Bench, scenario: str) -> Grader:
    rule, judged = bench.tests.rules[scenario], {_GOAL: (bench.plan.rule_starts, bench.goal_year)}

    @cache
    def standing(beta: float) -> Standing:
        trial = bench.until(Trial(scenario, rule, bench.plan, [beta]), bench.goal_year)
        paths = bench.project(trial, scenario, job.config.projection.replicates)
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
    job.note(said, scenario)
    return grader


def _compare(job: StockJob, bench: Bench, scenario: str, errors: dict[str, Array]) -> None:
    config, grader, first = job.config, _grader(job, bench, scenario), bench.plan.rule_starts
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
        job.add("rule_futures", table, basis=basis, truth=truth, assumed=scenario, rule=name)

    for name, trial in job.progress(list(_trials(job, bench, scenario)), "rules"):
        if name == BASIC:  # its other periods are known already
            trial = bench.until(trial, bench.goal_year)
        paths = bench.project(trial, scenario, config.projection.replicates)
        table = scores(name, trial, scenario, paths).assign(scenario=scenario)
        job.add("risk", fitting("risk", table[table.period != _GOAL]))
        if name != BASIC:
            by_year(name, trial, scenario, paths, "projection")
        judged = table.iloc[-1]
        row = fitting("rule_comparison", judged)
        row |= grader.grade(Standing(judged.p_above_target, judged.p_ever_below_limit))
        job.add_rows(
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
            job.note(said, scenario)
        for truth in truths if name != BASIC else ():
            paths = bench.evaluate(trial, truth, config.mse.replicates)
            table = scores(name, trial, truth, paths).assign(truth=truth, assumed=scenario)
            by_year(name, trial, truth, paths, "mse")
            job.add("mse_risk", fitting("mse_risk", table[table.period != _GOAL]))
            job.add("rule_robustness", fitting("rule_robustness", table.tail(1)))


def run(job: StockJob) -> None:
    """Make the risk tables, the comparison of rules and the search."""
    config, basic = job.config, job.table("basic_risk")
    job.add("risk", basic, rule=BASIC)
    job.add("mse_risk", job.table("basic_mse_risk"), rule=BASIC)
    searches = config.rule_search is not None and config.rule_search.enabled
    if basic.empty or not (config.rules or searches):
        return
    bench = Bench(job)
    if config.rules:
        robustness = fitting("rule_robustness", job.table("robustness"))
        job.add("rule_robustness", robustness, rule=BASIC)
        errors = stored_errors(
            *(job.table(f"{n}_errors") for n in ("rule", "rival", "alternative"))
        )
        for scenario in basic.scenario.unique():
            _compare(job, bench, scenario, errors)
    if searches:
        rule_search.run(job, bench)
