"""Run one pair of an MSE with whichever manager the stock file asks for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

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
from fishref.recruitment.spec import Spec
from fishref.stages.biology import biology_of
from fishref.stages.candidates import year_weights
from fishref.stages.mse.design import Design, Pair
from fishref.stages.results.fits import Fits

if TYPE_CHECKING:
    from fishref.evaluation.feedback import Feedback
    from fishref.evaluation.revision import Revision


class Managers:
    """The VPA's modules are imported only for the manager who uses them."""

    def __init__(self, stock: Stock, config: StockConfig, fits: Fits, tests: Design) -> None:
        self._stock, self._config, self._fits, self._tests = stock, config, fits, tests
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

    def revision(self, every: int, assumed: str, given_bases: Mapping[str, str]) -> "Revision":
        """How the manager who assumes this scenario or rival refits its curve."""
        from fishref.evaluation.revision import Revision

        model, *others = self._tests.recruitments[assumed].models
        if others or model.curve.name not in FITTED_CURVES:
            problem = f"The scenario {assumed} is not one curve of a kind that can be fitted."
            raise SettingError(
                "mse.refit_every", problem, "Remove the key, or change the scenario."
            )
        rules = self._tests.points["control_rules"]
        rule = rules[rules.scenario == assumed]
        moves = []
        for part in ("f", "limit"):
            basis = given_bases.get(part) or next(iter(rule[f"{part}_basis"]), "MSY")
            moves.append(bool(re.search("MSY|B0|SBmsy", basis)))
        stock, settings = self._stock, self._config.recruitment
        revision = Revision(
            every,
            Spec(model.curve),
            stock.start().year,
            releases=stock.releases | settings.hatchery,
            moves_f=moves[0],
            moves_thresholds=moves[1],
        )
        if assumed not in self._tests.fitted_as:
            ssb = stock.history.ssb
            return replace(revision, given_at=tuple(ssb[ssb > 0].tolist()))
        fit = self._fits.named(self._tests.fitted_as[assumed])
        regime = [(each.a, each.b, each.sd) for each in fit.regimes].index(
            (model.a, model.b, model.sd)
        )
        by_year = zip(stock.history.years.tolist(), year_weights(stock, settings), strict=True)
        return replace(revision, spec=fit.spec, weights=dict(by_year), regime=regime)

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
            revision=self.revision(settings.refit_every, assumed, bases or {})
            if settings.refit_every
            else None,
        )
        return evaluate_with_vpa(
            self._biology, stock, models[truth], manager, feedback, plan, betas, replicates
        )
