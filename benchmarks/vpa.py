"""The VPA, its bootstrap and the MSE that refits it, warm and on one core."""

import resource
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks import plain_vpa
from benchmarks.kernels import row
from fishref import (
    ControlRule,
    Curve,
    Manager,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    fit_vpa,
    read_assessment,
)
from fishref.config.stock import StockConfig
from fishref.evaluation.feedback import Feedback, evaluate_with_vpa
from fishref.settings.load import load
from fishref.vpa.diagnostics import bootstrap
from fishref.vpa.problem import ALL_AGES
from validation import vpa
from validation.reference import CHECKOUT

_FRASYR = {"07": 1.4, "10": 1.6, "11": 4.1, "12": 3.6, "13": 1.5, "14": 14.0, "16": 1.3}
"""Its seconds for each case that takes it over one."""


def _cases() -> Iterator[dict[str, Any]]:
    for name in (name for name in vpa.names() if name[:2] in _FRASYR):
        fit, plain = vpa.refitted(vpa.CASES / name), None
        p, rows = fit.problem, slice(fit.problem.last + 1)
        if p.is_pope and p.method == ALL_AGES and p.likelihood:
            tables = p.catch[rows], p.m[rows], p.seen[:, rows], p.observed[:, rows]
            plain = partial(plain_vpa.fit, *tables, p.power, p.ridge)
        seconds = _FRASYR[name[:2]]
        yield row(
            name,
            seconds,
            seconds / 100,
            partial(lambda f: fit_vpa(f.data, f.model).flags, fit),
            plain,
        )
        if name.startswith("14"):
            work = partial(lambda real: list(bootstrap(real, 1000, 1, "normal")), fit)
            yield row("  1,000 bootstraps of it", 1000 * seconds, 10, work, None)


def rows() -> Iterator[dict[str, Any]]:
    """Seconds for each piece of work. frasyr's for many fits are scaled up from one."""
    yield from _cases()
    config = load(CHECKOUT / "config/stocks/simulated_vpa.yaml", StockConfig)
    model = Recruitment((RecruitmentModel(Curve("HS"), 0.02, 150_000, 0.4),))
    manager = Manager(model, ControlRule(1.0, 300_000, 100_000, 10_000))
    assert config.assessment.vpa
    for last_f in ("selectivity_update", "all_ages"):
        settings = config.assessment.vpa.model_copy(update={"last_f": last_f})
        stock = read_assessment(
            config.assessment.model_copy(update={"vpa": settings}), config.units
        )
        others = Feedback.of(stock), Plan(2027, 32), [0.8], Replicates(300)
        work = partial(evaluate_with_vpa, stock.biology(), stock, model, manager, *others)
        yield row(f"MSE of 9,000 fits, {last_f}", np.nan, 30, work, None)
    print(f"Peak memory so far: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB")
