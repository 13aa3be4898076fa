"""A scenario's rule from its settings and its reference points, with the rule's own errors."""

from collections.abc import Mapping

import numpy as np

from fishref.config.recruitment import Rule
from fishref.model.rules import PARTS
from fishref.reference.stochastic import BATCHES, Point
from fishref.steps.job import StockJob


def sources(given: Rule) -> dict[str, float | str]:
    """Each part of the rule: a number, or the name of the point that it comes from."""
    default = "MSY" if given.f_at_age is None else 1.0
    f_multiplier = default if given.f_multiplier is None else given.f_multiplier
    return {"f_multiplier": f_multiplier} | {key: getattr(given, key) for key in PARTS[1:]}


def _field(part: str) -> str:
    return part if part == "f_multiplier" else "ssb"


def values(given: Rule, points: Mapping[str, Point]) -> dict[str, float]:
    """Each part of the rule; NaN where its point does not exist."""
    return {
        part: getattr(points[source], _field(part)) if isinstance(source, str) else source
        for part, source in sources(given).items()
    }


def add_errors(
    job: StockJob, table: str, name: str, given: Rule, points: Mapping[str, Point]
) -> None:
    """Hand in each batch of replicates' share of the error in each part."""
    errors = {
        part: points[source].batch_errors.get(_field(part), 0.0) if isinstance(source, str) else 0.0
        for part, source in sources(given).items()
    }
    job.add(table, errors, name=name, batch=np.arange(BATCHES))
