"""Project each scenario under its rule and under current F."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.evaluation import summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, project, project_current_f
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.notes import Note, note
from fishref.reference.status import rule_curve
from fishref.steps.futures import by_beta_and_year, capped_warning
from fishref.steps.inputs import biology_of, control_rules, recruitments
from fishref.steps.job import StockJob, fitting
from fishref.steps.plan import plan_of

EXAMPLE_PATHS = 3
_CELLS_AT_ONCE = 1_500_000


def beta_groups(betas: Sequence[float], replicates: int, years: int) -> list[Sequence[float]]:
    """The β values in groups whose paths fit comfortably in memory."""
    size = max(1, _CELLS_AT_ONCE // (replicates * years))
    return [betas[first : first + size] for first in range(0, len(betas), size)]


def _rule_tables(
    paths: Paths, betas: Sequence[float], rule: ControlRule, plan: Plan, target: Array
) -> Iterator[tuple[str, pd.DataFrame]]:
    table = by_beta_and_year(summary.summarise(paths, rule, target), betas, paths.years)
    yield "projection", table
    spread = summary.quantiles(paths.abc[:, plan.rule_starts - paths.years[0]])
    first = table[table.year == plan.rule_starts]
    abc = first.assign(abc=first.abc_mean, abc_q05=spread["q05"], abc_q95=spread["q95"])
    yield "abc", fitting("abc", abc)
    few = summary.variables(paths.select(np.s_[..., :EXAMPLE_PATHS]), target)
    for replicate in range(few["ssb"].shape[-1]):
        one = by_beta_and_year({k: v[..., replicate] for k, v in few.items()}, betas, paths.years)
        yield "projection_paths", one.assign(replicate=replicate)


def _describe(job: StockJob, plan: Plan) -> Iterator[Note]:
    settings = job.config.projection
    yield note(
        "{replicates} replicates were projected for {years} years. Current F applies until the "
        "rule starts in {start}.",
        replicates=f"{settings.replicates:,}",
        years=plan.years,
        start=plan.rule_starts,
    )
    basic = {"replicates", "years", "rule_starts", "betas"}
    for key, value in settings.model_dump(exclude_defaults=True, exclude=basic).items():
        yield note("The option `{key}` is {value}.", key=key, value=str(value).replace("'", ""))


def run(job: StockJob) -> None:
    """Make the projections, the ABC and the rule's curve."""
    stock, config, stored = job.stock, job.config, job.table("control_rules")
    if stored.empty:
        return
    biology, start, betas = biology_of(stock, config), stock.start(), config.projection.betas
    plan, recruitment = plan_of(config.projection, stock), recruitments(job)
    replicates = Replicates(config.projection.replicates, config.seed)
    of_current_f = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
    for each in _describe(job, plan):
        job.note(each)
    rules = control_rules(stored, len(biology.m))
    for name, rule in job.progress(list(rules.items()), "projection"):
        made: list[tuple[str, pd.DataFrame]] = []
        for group in beta_groups(betas, replicates.count, plan.years):
            paths = project(biology, start, recruitment[name], rule, plan, group, replicates)
            target = np.where(plan.follows_rule(paths.years), rule.f_multiplier, of_current_f[name])
            made += _rule_tables(paths, group, rule, plan, target)
        for table, frame in made:
            job.add(table, frame, scenario=name)
        if capped := capped_warning(pd.concat(t for kind, t in made if kind == "projection")):
            job.note(capped, name)

        paths = project_current_f(biology, start, recruitment[name], plan, replicates)
        current = {k: v[0] for k, v in summary.summarise(paths, rule, of_current_f[name]).items()}
        job.add("projection_current_f", current, year=paths.years, scenario=name)
        long_run = job.table("yield_curve")[job.table("yield_curve").scenario == name]
        for beta in betas:
            ssb, f_ratio, catch = rule_curve(
                biology, rule, beta, long_run.ssb.to_numpy(), long_run.f_multiplier.to_numpy()
            )
            columns = {"ssb": ssb, "f_ratio": f_ratio, "catch": catch}
            job.add("rule_curve", columns, scenario=name, beta=beta)
