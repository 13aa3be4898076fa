"""The simplified MSE: a manager with an old assessment and a recruitment model of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Value
from fishref.evaluation.forecaster import Forecaster, Interim, Knowledge, LastPair
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, RulePolicy, simulate
from fishref.model.arguments import (
    check_whole,
)
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.printing import brief
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates, Stream
from fishref.model.year import OpenYear, Start, State, Year, YearCurve

MANAGER_ERRORS = ["ssb_error", "f_error", "revision", "failed"]
"""What a manager who estimates the stock records, as the table `mse_estimates` describes."""


@dataclass(frozen=True)
class Manager:
    """What the manager of an MSE believes and applies.

    Args:
        recruitment: The model that their forecasts follow.
        rule: Their control rule.
        forecasts: How many forecasts each catch is the mean of.

    Example:
        >>> Manager(recruitment, rule).forecasts
        300
    """

    recruitment: Recruitment
    rule: ControlRule
    forecasts: int = 300

    def __post_init__(self) -> None:
        check_whole("forecasts", self.forecasts, 1)

    __repr__ = brief


class ManagedPolicy(RulePolicy):
    """The rule, applied to the manager's forecasts instead of to the true stock.

    This manager's assessment is exact by definition: the numbers of two years before, and the F up
    to the year before.
    """

    def __init__(
        self,
        biology: Biology,
        start: Start,
        manager: Manager,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
    ) -> None:
        start.check(biology)
        plan = plan.with_known_recruits(start.year, start.recruits)
        super().__init__(biology, start, manager.rule, plan, betas, replicates)
        belief = manager.recruitment, manager.rule, manager.forecasts
        self._forecaster = Forecaster(self.population, start, *belief, plan, replicates)
        self._assessed = start.state()
        self._past: list[tuple[State, Year]] = []

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        outcome = super().fish(year, state, year_curve)
        self._past = [*self._past[-1:], (state, outcome.year)]
        return outcome

    def _knowledge(self, year: int) -> Knowledge:
        state, interim, last_pair = self._assessed, None, None
        bias = self.error(Stream.ASSESSMENT, year)
        if self._past:
            fishing = self._past[-1][1].fishing
            assert not isinstance(fishing.multiplier, tuple)
            usual = fishing.population.biology  # what was drawn for that year is not known
            interim = Interim(
                Population(usual) if usual.variation else fishing.population,
                fishing.multiplier,
            )
        if len(self._past) == 2:
            state, seen = self._past[1][0], self._past[0][1]
            wild = seen.recruits - self.plan.hatchery_recruits.get(year - 2, 0.0)
            is_random = float(self._forecaster.is_random(year - 2))
            last_pair = LastPair(wild * bias, seen.parent_ssb() * bias, is_random)
        return Knowledge(state.map(lambda x: x * bias), interim, last_pair, self.beta(year))

    def advise(self, year: int, opened: OpenYear) -> tuple[Value, None]:
        return self._forecaster.advise(year, self._knowledge(year), self.options), None


def evaluate(
    biology: Biology,
    start: Start,
    truth: Recruitment,
    manager: Manager,
    plan: Plan,
    betas: Sequence[float],
    replicates: Replicates,
) -> Paths:
    """Project the true stock while the manager sets each catch from two-year forecasts.

    Args:
        biology: The life history and current F.
        start: The numbers in the first year.
        truth: The recruitment that the stock follows.
        manager: The manager's model and rule.
        plan: The years and options.
        betas: The multiples of the rule's F, which share their random numbers.
        replicates: The replicates and their seed.

    Returns:
        The true stock's paths, `[β, year, replicate]`.

    Example:
        >>> manager = Manager(recruitment, rule, forecasts=50)
        >>> evaluate(biology, start, recruitment, manager, plan, [0.8], Replicates(10)).catch.shape
        (1, 20, 10)
    """
    policy = ManagedPolicy(biology, start, manager, plan, betas, replicates)
    paths = simulate(start, truth, plan, policy, replicates)
    return replace(paths, betas=np.array(betas, dtype=float))
