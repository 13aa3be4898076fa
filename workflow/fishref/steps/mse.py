"""Run the MSE in parts, and join the parts into one table."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.evaluation import summary
from fishref.evaluation.mse import Manager, evaluate
from fishref.evaluation.projection import Paths
from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.steps.futures import by_beta_and_year, capped_warning
from fishref.steps.inputs import biology_of, control_rules, recruitments, scenario_names
from fishref.steps.job import StockJob
from fishref.steps.plan import plan_of, schedule_of

Pair = tuple[str, str]
_VARIABLES = [field.name for field in fields(Paths)[1:]]


def _pairs(job: StockJob) -> tuple[list[Pair], list[Pair]]:
    """The pairs asked for, and those to run: lost catch needs each truth managed rightly too."""
    job.config.check_pairs(scenario_names(job))
    ruled, listed = job.table("control_rules").scenario.tolist(), job.config.mse.pairs
    wanted = [(truth, assumed) for truth in ruled for assumed in ruled]
    if listed is not None:
        wanted = [pair for p in listed if (pair := (p.truth, p.assumed)) in wanted]
    wanted = list(dict.fromkeys(wanted))
    return wanted, list(dict.fromkeys(wanted + [(truth, truth) for truth, _ in wanted]))


def _blocks(job: StockJob, pairs: list[Pair]) -> Iterator[dict[str, Array]]:
    config, stock, recruitment = job.config, job.stock, recruitments(job)
    whole = Replicates(config.mse.replicates, config.seed)
    replicates = whole.split(config.mse.replicates_per_job)[job.part]
    biology, plan = biology_of(stock, config), plan_of(config.projection, stock)
    rules = control_rules(job.table("control_rules"), len(biology.m))
    for truth, assumed in job.progress(pairs, "MSE"):
        manager = Manager(recruitment[assumed], rules[assumed], config.mse.inner_replicates)
        paths = evaluate(
            biology, stock.start(), recruitment[truth], manager, plan,
            config.projection.betas, replicates,
        )  # fmt: skip
        for option in range(len(paths.ssb)):
            yield {name: getattr(paths, name)[option].ravel() for name in _VARIABLES}


def run_part(job: StockJob) -> None:
    """Simulate one run of replicates: a block for each pair and β, by year and then replicate."""
    _, pairs = _pairs(job)
    job.hand_in("part", _blocks(job, pairs) if pairs else [])


def run(job: StockJob) -> None:
    """Make `mse`."""
    config, (wanted, pairs) = job.config, _pairs(job)
    if not wanted:
        return
    betas, stored, start = config.projection.betas, job.table("control_rules"), job.stock.start()
    plan = schedule_of(config.projection, start.year)
    years = start.year + np.arange(plan.years)
    rules = control_rules(stored, len(start.numbers))
    of_current_f = dict(zip(stored.scenario, stored.f_multiplier, strict=True))

    def read(pair: Pair, option: int, names: list[str]) -> list[Array]:
        block = pairs.index(pair) * len(betas) + option
        by_name = zip(*(part.block(block, names) for part in job.read("parts")), strict=True)
        return [np.dstack([v.reshape(1, len(years), -1) for v in each]) for each in by_name]

    frames = []
    for truth, assumed in wanted:
        # F is measured against the truth's target, through the multiple of current F of each.
        scale = ratio(rules[assumed].f_multiplier, of_current_f[assumed], 1.0)
        target = of_current_f[truth] * np.where(plan.follows_rule(years), scale, 1.0)
        for option, beta in enumerate(betas):
            paths = Paths(years, *read((truth, assumed), option, _VARIABLES))
            (well_managed,) = read((truth, truth), option, ["catch"])
            columns = summary.summarise(paths, rules[truth], target)
            columns |= summary.performance(paths, well_managed, rules[truth], plan.rule_starts)
            frames.append(by_beta_and_year(columns, [beta], years))
            job.add("mse", frames[-1], truth=truth, assumed=assumed)
    job.note(
        note(
            "The true stock was simulated {replicates} times. Each catch is the mean of {inner} "
            "forecasts from the numbers of two years before.",
            replicates=f"{config.mse.replicates:,}",
            inner=config.mse.inner_replicates,
        )
    )
    if capped := capped_warning(pd.concat(frames)):
        job.note(note(capped.template, **capped.values))
