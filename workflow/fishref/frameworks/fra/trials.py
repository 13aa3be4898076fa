"""One rule at one β, run by projection or through the MSE, and scored by a truth's thresholds."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from fishref.arrays import Array
from fishref.config.alternatives import Alternative
from fishref.config.stock import StockConfig
from fishref.evaluation import rule_error, summary
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, project
from fishref.model.rules import CarryOver, ControlRule
from fishref.model.stock import Stock, YearRange
from fishref.model.streams import Replicates
from fishref.stages.biology import biology_of
from fishref.stages.futures import risks, yardsticks
from fishref.stages.mse.design import Design
from fishref.stages.mse.managers import Managers
from fishref.stages.plan import band_of, check_years, goal_year, plan_of
from fishref.stages.results.fits import Fits


@dataclass(frozen=True)
class Trial:
    """A rule with its plan, as the manager who assumes this scenario applies it."""

    assumed: str
    rule: ControlRule
    plan: Plan
    betas: list[float]
    bases: dict[str, str] = field(default_factory=dict)
    """What its `f` and `limit` rest on, where that is not what the scenario's do."""


def plan_with(name: str, other: Alternative, plan: Plan, first_year: int) -> Plan:
    """The basic plan with an alternative's own options, but for its constant catch."""
    years, place = range(plan.rule_starts, first_year + plan.years), f"rules.{name}"
    check_years(f"{place}.beta_by_year", other.beta_by_year, years)
    check_years(f"{place}.fixed_catch", other.fixed_catch, years)
    carry = other.carry_over
    return replace(
        plan,
        beta_by_year={**plan.beta_by_year, **other.beta_by_year},
        fixed_catch={
            y: catch for y, catch in plan.fixed_catch.items() if y not in other.fixed_catch
        },
        fixed_f={year: f for year, f in plan.fixed_f.items() if year not in other.fixed_catch},
        fixed_abc=other.fixed_catch,
        catch_change=band_of(other.catch_change) or plan.catch_change,
        carry_over=CarryOver(carry.reserve, carry.limit) if carry else plan.carry_over,
    )


class Bench:
    """What all of a stock's trials share, including their random numbers."""

    def __init__(self, stock: Stock, config: StockConfig, fits: Fits, tests: Design) -> None:
        self._stock, self.config, self.tests = stock, config, tests
        self._biology, self._start = biology_of(stock, config), stock.start()
        self.plan, self._managers = plan_of(config, stock), Managers(stock, config, fits, tests)
        self.years = range(self._start.year, self._start.year + self.plan.years)
        self.goal_year = goal_year(config, stock, self.years)

    def project(self, trial: Trial, truth: str, count: int) -> Paths:
        """With a manager who knows the stock."""
        return project(
            self._biology,
            self._start,
            self.tests.recruitments[truth],
            trial.rule,
            trial.plan,
            trial.betas,
            Replicates(count, self.config.seed),
        )

    def evaluate(self, trial: Trial, truth: str, count: int) -> Paths:
        """Through the MSE."""
        pair, replicates = (truth, trial.assumed), Replicates(count, self.config.seed)
        return self._managers.run(
            pair, trial.rule, trial.plan, trial.betas, replicates, trial.bases
        )[0]

    def until(self, trial: Trial, year: int) -> Trial:
        """The same trial without the years after this."""
        return replace(trial, plan=replace(trial.plan, years=year - self.years[0] + 1))

    def with_constant_catch(self, trial: Trial, years: int, catch: float | None) -> Trial:
        """Hold the catch from the rule's first year: as given, or at that year's ABC."""
        first, plan = trial.plan.abc_year(self.years[0]), trial.plan
        assert first is not None
        if catch is None:
            count = self.config.projection.replicates
            paths = self.project(self.until(trial, first), trial.assumed, count)
            catch = float(paths.abc[0, -1].mean())
        held = dict.fromkeys(range(first, first + years), catch)
        return replace(trial, plan=replace(plan, fixed_abc={**held, **plan.fixed_abc}))

    def score(
        self, paths: Paths, truth: ControlRule, periods: dict[str, YearRange]
    ) -> summary.Columns:
        """`[β, period]`: the risk statistics, and the standing in each period's last year."""
        ssb = paths.ssb[:, [last - self.years[0] for _, last in periods.values()]]
        return {
            **risks(paths, periods, yardsticks(self._stock, truth)),
            **summary.above("p_above_target", ssb, truth.sb_target),
            **summary.above("p_above_limit", ssb, truth.sb_limit),
        }

    def score_with_errors(
        self,
        paths: Paths,
        trial: Trial,
        truth: str,
        periods: dict[str, YearRange],
        errors: tuple[Array, Array],
    ) -> summary.Columns:
        """The same, with what the `errors` of the trial's rule and of the truth's add."""
        few = min(paths.ssb.shape[-1], rule_error.REPLICATES)
        small = rule_error.remembering(
            lambda moved: self.project(replace(trial, rule=moved), truth, few)
        )
        score = partial(self.score, periods=periods)
        # The trial's target and the truth's F and ban level play no part, and need no slopes.
        used = np.array([[1, 0, 1, 1], [0, 1, 1, 0]])[..., None] * errors
        added = rule_error.rule_errors(
            lambda rules: score(small(rules["own"]), rules["truth"]),
            {"own": trial.rule, "truth": self.tests.rules[truth]},
            {"own": used[0], "truth": used[1]},
        )
        return rule_error.combined(score(paths, self.tests.rules[truth]), added)
