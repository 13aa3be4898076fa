"""Run one pair of an MSE with whichever manager the stock file asks for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fishref.arrays import Array
from fishref.config.stock import StockConfig
from fishref.config.vpa import Truth
from fishref.errors import SettingError
from fishref.evaluation.mse import Manager, evaluate
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths
from fishref.model.curves import FITTED_CURVES
from fishref.model.rules import ControlRule
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.stages.biology import biology_of
from fishref.stages.mse.design import Design, Pair

if TYPE_CHECKING:
    from fishref.evaluation.feedback import Feedback
    from fishref.evaluation.revision import Revision


class Managers:
    """The VPA's modules are imported only for the manager who uses them."""

    def __init__(self, stock: Stock, config: StockConfig, tests: Design) -> None:
        self._stock, self._config, self._tests = stock, config, tests
        self._biology = biology_of(stock, config)

    @cached_property
    def _plain(self) -> "Feedback":
        from fishref.evaluation.feedback import Feedback

        vpa = self._stock.vpa
        for survey in vpa.data.surveys if vpa else ():
            if survey.subtracted is not None:
                problem = f"The index {survey.name} has a `subtract`, whose future is not known."
                remedy = "Use the simplified manager, or leave that index out."
                raise SettingError("mse.manager", problem, remedy)
        return Feedback.of(self._stock)

    def _revision(self, every: int, assumed: str, given_bases: Mapping[str, str]) -> "Revision":
        from fishref.evaluation.revision import Revision

        model, *others = self._tests.recruitments[assumed].models
        if others or model.curve.name not in FITTED_CURVES:
            problem = f"The scenario {assumed} is not one curve of a kind that can be fitted."
            raise SettingError(
                "mse.refit_every", problem, "Remove the key, or change the scenario."
            )
        # A rival truth is managed by its own curve, on the years of the leading scenario.
        scenarios, rules = self._tests.scenarios, self._tests.points["control_rules"]
        name = assumed if assumed in scenarios.names else scenarios.names[0]
        past = scenarios.residuals(name, 1)
        years = past.year[past.regime == scenarios.components(name).regime.iloc[0]]
        models = scenarios["scenario_models"]
        loss = models.loss[models.scenario == name].iloc[0]
        rule = rules[rules.scenario == assumed]
        moves = []
        for part in ("f", "limit"):
            basis = given_bases.get(part) or next(iter(rule[f"{part}_basis"]), "MSY")
            moves.append(bool(re.search("MSY|B0|SBmsy", basis)))
        return Revision(every, np.array(years), loss, *moves)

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
        (truth, assumed), stock, settings = pair, self._stock, self._config.mse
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
