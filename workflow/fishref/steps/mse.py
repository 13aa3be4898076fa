"""Run the MSE in parts, and join the parts into one table."""

from dataclasses import fields

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from fishref.arrays import ratio
from fishref.evaluation import summary
from fishref.evaluation.mse import Manager, evaluate
from fishref.evaluation.projection import Paths
from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.runtime import storage
from fishref.steps.inputs import biology_of, control_rules, recruitments
from fishref.steps.job import Job, frame_of
from fishref.steps.plan import plan_of, rule_start
from fishref.steps.projection import by_beta_and_year, capped_warning

Pair = tuple[str, str]
_VARIABLES = [field.name for field in fields(Paths)[1:]]
_SCHEMA = pa.schema(
    [(name, pa.bool_() if name == "capped" else pa.float64()) for name in _VARIABLES],
    metadata=storage.VERSION_METADATA,
)


def _pairs(job: Job) -> tuple[list[Pair], list[Pair]]:
    """The pairs asked for, and those to run: lost catch needs each truth managed rightly too."""
    job.config.check_pairs(list(dict.fromkeys(job.table("scenarios").scenario)))
    ruled, listed = job.table("control_rules").scenario.tolist(), job.config.mse.pairs
    wanted = [(truth, assumed) for truth in ruled for assumed in ruled]
    if listed is not None:
        wanted = [pair for p in listed if (pair := (p.truth, p.assumed)) in wanted]
    wanted = list(dict.fromkeys(wanted))
    return wanted, list(dict.fromkeys(wanted + [(truth, truth) for truth, _ in wanted]))


def run_part(job: Job) -> None:
    """Write one run of replicates: a row group for each pair and β, by year and then replicate."""
    config, (_, pairs) = job.config, _pairs(job)
    whole = Replicates(config.mse.replicates, config.seed)
    replicates = whole.split(config.mse.replicates_per_job)[int(job.wildcards["part"])]
    with pq.ParquetWriter(job.outputs[0], _SCHEMA, use_dictionary=False) as writer:
        if not pairs:
            return
        stock, recruitment = job.stock, recruitments(job)
        biology, plan = biology_of(stock, config), plan_of(config.projection, stock)
        rules = control_rules(job.table("control_rules"), len(biology.m))
        for truth, assumed in job.progress(pairs, "MSE"):
            manager = Manager(recruitment[assumed], rules[assumed], config.mse.inner_replicates)
            paths = evaluate(
                biology, stock.start(), recruitment[truth], manager, plan,
                config.projection.betas, replicates,
            )  # fmt: skip
            for option in range(len(paths.ssb)):
                table = pa.table(
                    [getattr(paths, name)[option].ravel() for name in _VARIABLES], _SCHEMA
                )
                writer.write_table(table, row_group_size=len(table))


def run(job: Job) -> None:
    """Write `mse`."""
    config, (wanted, pairs) = job.config, _pairs(job)
    if not wanted:
        return
    settings, stored = config.projection, job.table("control_rules")
    parts = [storage.open_parquet(path) for path in job.inputs if path.parent.name == "mse_parts"]
    start = job.stock.start()
    years = start.year + np.arange(settings.years)
    rule_starts = rule_start(settings, start.year)
    rules = control_rules(stored, len(start.numbers))
    of_current_f = dict(zip(stored.scenario, stored.f_multiplier, strict=True))
    by_rule = (years >= rule_starts) & ~np.isin(years, [*settings.fixed_catch, *settings.fixed_f])

    def read(pair: Pair, option: int, names: list[str]) -> list[np.ndarray]:
        group = pairs.index(pair) * len(settings.betas) + option
        tables = [part.read_row_group(group, names, use_threads=False) for part in parts]
        return [
            np.concatenate([t[name].to_numpy().reshape(1, len(years), -1) for t in tables], axis=-1)
            for name in names
        ]

    frames = []
    for truth, assumed in wanted:
        # F is measured against the truth's target, through the multiple of current F of each.
        scale = ratio(rules[assumed].f_multiplier, of_current_f[assumed], 1.0)
        target = of_current_f[truth] * np.where(by_rule, scale, 1.0)
        for option, beta in enumerate(settings.betas):
            paths = Paths(years, *read((truth, assumed), option, _VARIABLES))
            (well_managed,) = read((truth, truth), option, ["catch"])
            columns = summary.summarise(paths, rules[truth], target)
            columns |= summary.performance(paths, well_managed, rules[truth], rule_starts)
            frames.append(
                by_beta_and_year(columns, [beta], years).assign(truth=truth, assumed=assumed)
            )
    job.put("mse", frames)
    job.note(
        note(
            "The true stock was simulated {replicates} times. Each catch is the mean of {inner} "
            "forecasts from the numbers of two years before.",
            replicates=f"{config.mse.replicates:,}",
            inner=config.mse.inner_replicates,
        )
    )
    if capped := capped_warning(frame_of(frames)):
        job.note(note(capped.template, **capped.values))
