"""Carry an assessment's error into the projection: each of its bootstraps is projected in turn."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array
from fishref.evaluation import summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import project
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import BLOCK, Replicates
from fishref.model.year import Start

_KEPT = ("ssb", "catch", "abc")


@dataclass(frozen=True)
class Bootstrap:
    """What one bootstrap of the assessment changes: the numbers, the curve and current F."""

    start: Start
    recruitment: Recruitment
    plan: Plan


def _mean(name: str, values: Array, suffix: str = "") -> summary.Columns:
    """Over `[β, year, bootstrap, replicate]`. One bootstrap's replicates are not independent."""
    return summary.mean(name, values.mean(axis=-1), suffix)


def project_bootstraps(
    biology: Biology,
    bootstraps: Iterable[Bootstrap],
    rule: ControlRule,
    betas: Sequence[float],
    seed: int = 1,
) -> summary.Columns:
    """Project each bootstrap 100 times under one rule, and describe all those futures together.

    Args:
        biology: The life history, and the F that the rule multiplies.
        bootstraps: At least one, all with the same years.
        rule: The control rule as adopted.
        betas: The multiples of the rule's F.
        seed: The seed. Each bootstrap has replicates of its own.

    Returns:
        `[β, year]` arrays: the mean and quantiles of `ssb`, `catch` and `abc` in the biology's
        units, `p_above_target`, `p_above_limit`, and the Monte Carlo errors of means and chances.

    Example:
        >>> both = [Bootstrap(start, recruitment, plan)] * 2
        >>> project_bootstraps(biology, both, rule, [0.8, 1])["abc_q95"].shape
        (2, 20)
    """
    each: dict[str, list[Array]] = {key: [] for key in _KEPT}
    for number, draw in enumerate(bootstraps):
        replicates = Replicates(BLOCK, seed, number * BLOCK)
        paths = project(biology, draw.start, draw.recruitment, rule, draw.plan, betas, replicates)
        for key, kept in each.items():
            kept.append(getattr(paths, key))
    columns: summary.Columns = {}
    for key in _KEPT:
        values = np.stack(each.pop(key), axis=2)
        if key == "ssb":
            columns |= _mean("p_above_target", values > rule.sb_target)
            columns |= _mean("p_above_limit", values > rule.sb_limit)
        spread = summary.quantiles(values.reshape(*values.shape[:2], -1))
        columns |= _mean(key, values, "_mean") | {f"{key}_{q}": v for q, v in spread.items()}
    return columns
