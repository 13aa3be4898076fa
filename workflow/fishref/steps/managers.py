"""Run one pair of an MSE with whichever manager the stock file asks for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fishref.arrays import Array
from fishref.config.vpa import Truth
from fishref.errors import SettingError
from fishref.evaluation.mse import Manager, evaluate
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths
from fishref.model.curves import FITTED_CURVES
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.steps.biology import biology_of
from fishref.steps.job import StockJob
from fishref.steps.mse_pairs import Design, Pair

if TYPE_CHECKING:
    from fishref.evaluation.feedback import Feedback
    from fishref.evaluation.revision import Revision


class Managers:
    """The VPA's modules are imported only for the manager who uses them."""

    def __init__(self, job: StockJob, tests: Design) -> None:
        self._job, self._tests, self._biology = job, tests, biology_of(job.stock, job.config)

    @cached_property
    def _plain(self) -> "Feedback":
        from fishref.evaluation.feedback import Feedback

        return Feedback.of(self._job.stock)

    def _revision(self, every: int, assumed: str, own: Mapping[str, str]) -> "Revision":
        from fishref.evaluation.revision import Revision

        job, (model, *others) = self._job, self._tests.recruitments[assumed].models
        if others or model.curve.name not in FITTED_CURVES:
            problem = f"The scenario {assumed} is not one curve of a kind that can be fitted."
            raise SettingError(
                "mse.refit_every", problem, "Remove the key, or change the scenario."
            )
        # A rival truth is managed by its own curve, on the years of the leading scenario.
        parts, rules, residuals = map(job.table, ("scenarios", "control_rules", "sr_residuals"))
        part = next(parts[parts.scenario == assumed].itertuples(), None) or next(parts.itertuples())
        years = residuals.year[
            (residuals.scenario == part.scenario) & (residuals.regime == part.regime)
        ]
        rule = rules[rules.scenario == assumed]
        bases = [own.get(key) or next(iter(rule[f"{key}_basis"]), "MSY") for key in ("f", "limit")]
        moves = [bool(re.search("MSY|B0|SBmsy", basis)) for basis in bases]
        return Revision(every, np.array(years), "L1" if " L1" in part.model else "L2", *moves)

    def run(
        self,
        pair: Pair,
        rule: ControlRule,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
        bases: Mapping[str, str] | None = None,
    ) -> tuple[Paths, dict[str, Array]]:
        """The true stock's paths, with the errors of a manager who estimates."""
        (truth, assumed), stock, settings = pair, self._job.stock, self._job.config.mse
        models = self._tests.recruitments
        manager = Manager(models[assumed], rule, settings.inner_replicates)
        if settings.manager != "vpa":
            others = models[truth], manager, plan, betas, replicates
            return evaluate(self._biology, stock.start(), *others), {}
        from fishref.evaluation.feedback import evaluate_with_vpa
        from fishref.evaluation.observation import Sampling

        hidden = settings.truths.get(truth, Truth()).model_dump(exclude={"scenario", "title"})
        feedback = replace(
            self._plain,
            m_factor=hidden.pop("m_factor"),
            sampling=Sampling(**settings.observation.model_dump(), **hidden),
            revision=self._revision(settings.refit_every, assumed, bases or {})
            if settings.refit_every
            else None,
        )
        return evaluate_with_vpa(
            self._biology, stock, models[truth], manager, feedback, plan, betas, replicates
        )
