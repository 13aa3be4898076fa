"""Project each scenario under its rule and under current F."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.evaluation import summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, project, project_current_f
from fishref.model.biology import Biology
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.notes import Note, note, spans, warning
from fishref.reference.status import rule_catch
from fishref.steps.inputs import biology_of, control_rules, recruitments
from fishref.steps.job import Job
from fishref.steps.plan import plan_of

EXAMPLE_PATHS = 3
_CELLS_AT_ONCE = 1_500_000


def by_beta_and_year(
    columns: summary.Columns, betas: Sequence[float], years: Array
) -> pd.DataFrame:
    """A row for each β and year."""
    index = {"beta": np.repeat(betas, len(years)), "year": np.tile(years, len(betas))}
    return pd.DataFrame(index | {name: values.ravel() for name, values in columns.items()})


def beta_groups(betas: Sequence[float], replicates: int, years: int) -> list[Sequence[float]]:
    """The β values in groups whose paths fit comfortably in memory."""
    size = max(1, _CELLS_AT_ONCE // (replicates * years))
    return [betas[first : first + size] for first in range(0, len(betas), size)]


def target_multipliers(plan: Plan, years: Array, rule: ControlRule, of_current_f: float) -> Array:
    """The multiplier that equals the rule's F in each year, on the F at age in force that year."""
    by_rule = (years >= plan.rule_starts) & ~np.isin(years, [*plan.fixed_catch, *plan.fixed_f])
    return np.where(by_rule, rule.f_multiplier, of_current_f)


def _rule_tables(
    paths: Paths, betas: Sequence[float], rule: ControlRule, plan: Plan, target: Array
) -> Iterator[tuple[str, pd.DataFrame]]:
    table = by_beta_and_year(summary.summarise(paths, rule, target), betas, paths.years)
    yield "projection", table
    spread = summary.quantiles(paths.abc[:, plan.rule_starts - paths.years[0]])
    first = table[table.year == plan.rule_starts].rename(columns={"abc_mean": "abc"})
    yield "abc", first.assign(abc_q05=spread["q05"], abc_q95=spread["q95"])
    few = paths.select(np.s_[..., :EXAMPLE_PATHS])
    for replicate in range(few.ssb.shape[-1]):
        one = {name: v[..., replicate] for name, v in summary.variables(few, target).items()}
        yield (
            "projection_paths",
            by_beta_and_year(one, betas, paths.years).assign(replicate=replicate),
        )


def _rule_curves(
    biology: Biology, rule: ControlRule, betas: Sequence[float], curve: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    reach = 1.6 * max(rule.sb_target, rule.sb_limit)
    ssb = np.union1d(np.linspace(0, reach, 49), [rule.sb_ban, rule.sb_limit])
    curve = curve.sort_values("ssb")
    multiplier = np.interp(ssb, curve.ssb, curve.f_multiplier) if len(curve) else np.ones_like(ssb)
    for beta in betas:
        catch = rule_catch(biology, rule, beta, ssb, multiplier)
        yield pd.DataFrame(
            {"beta": beta, "ssb": ssb, "f_ratio": beta * rule.share(ssb), "catch": catch}
        )


def _describe(job: Job, plan: Plan) -> Iterator[Note]:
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


def capped_warning(table: pd.DataFrame) -> Note | None:
    """A warning if the stock could not always supply the catch."""
    if not table.capped.any():
        return None
    return warning(
        "In {years} the stock could not supply the catch in up to {share} of replicates. Those "
        "catches were capped at 99% of what could be taken.",
        years=spans(sorted(set(table.year[table.capped > 0]))),
        share=f"{max((table.capped / table.replicates).max(), 0.001):.1%}",
    )


def run(job: Job) -> None:
    """Write the projections, the ABC and the rule's curve."""
    stock, config, stored = job.stock, job.config, job.table("control_rules")
    if stored.empty:
        return
    biology, start, plan = (
        biology_of(stock, config),
        stock.start(),
        plan_of(config.projection, stock),
    )
    replicates = Replicates(config.projection.replicates, config.seed)
    betas, recruitment, curves = (
        config.projection.betas,
        recruitments(job),
        job.table("yield_curve"),
    )
    of_current_f = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
    for each in _describe(job, plan):
        job.note(each)
    tables = defaultdict(list)
    for name, rule in job.progress(
        list(control_rules(stored, len(biology.m)).items()), "projection"
    ):
        made: list[tuple[str, pd.DataFrame]] = []
        for group in beta_groups(betas, replicates.count, plan.years):
            paths = project(biology, start, recruitment[name], rule, plan, group, replicates)
            target = target_multipliers(plan, paths.years, rule, of_current_f[name])
            made += _rule_tables(paths, group, rule, plan, target)
        if capped := capped_warning(pd.concat(t for kind, t in made if kind == "projection")):
            job.note(capped, name)
        paths = project_current_f(biology, start, recruitment[name], plan, replicates)
        current = summary.summarise(paths, rule, of_current_f[name])
        made.append(("projection_current_f", by_beta_and_year(current, [np.nan], paths.years)))
        own_curve = curves[curves.scenario == name]
        made += [("rule_curve", t) for t in _rule_curves(biology, rule, betas, own_curve)]
        for table, frame in made:
            tables[table].append(frame.assign(scenario=name))
    for table, frames in tables.items():
        job.put(table, frames)
