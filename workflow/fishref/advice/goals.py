"""Which β meets a meeting's goals, and how sure that answer is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array
from fishref.evaluation.projection import Paths
from fishref.evaluation.summary import probability
from fishref.model.arguments import (
    check_amount,
    check_shape,
    check_share,
    refuse,
)
from fishref.model.printing import brief
from fishref.model.rules import ControlRule

DOUBT = 2
"""Standard errors within which a probability could be on either side of its goal."""


@dataclass(frozen=True)
class Goals:
    """What a rule must achieve in the year in which it is judged.

    Args:
        p_above_target: The least probability of SSB above the target, from 0 to 1.
        p_above_limit: The least probability of SSB above the limit.

    Example:
        >>> Goals(p_above_limit=0.95)
        Goals(p_above_target=0.5, p_above_limit=0.95)
    """

    p_above_target: float = 0.5
    p_above_limit: float = 0.9

    def __post_init__(self) -> None:
        if not all(0 <= share <= 1 for share in (self.p_above_target, self.p_above_limit)):
            raise ValueError(f"Invalid {self}: give probabilities from 0 to 1.")


@dataclass(frozen=True, eq=False)
class Chances:
    """The probabilities that the goals are about, in one year. All arrays are `[trial]`.

    A β may have several trials, such as one for each truth of an MSE.

    Args:
        beta: The β of each trial.
        p_above_target: The probability of SSB above the target, from 0 to 1.
        p_above_target_se: Its Monte Carlo standard error.
        p_above_limit: The probability of SSB above the limit.
        p_above_limit_se: Its Monte Carlo standard error.

    Example:
        >>> paths = project(biology, start, recruitment, rule, plan, [0, 1], Replicates(100))
        >>> Chances.of(paths, rule, paths.betas, year=2037).p_above_limit.shape
        (2,)
    """

    beta: Array
    p_above_target: Array
    p_above_target_se: Array
    p_above_limit: Array
    p_above_limit_se: Array

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            check_shape(name, values, (len(self.beta),), "one value for each trial")
            (check_amount if name == "beta" else check_share)(name, values)

    @classmethod
    def of(
        cls, paths: Paths, rule: ControlRule, betas: Sequence[float] | Array | None, year: int
    ) -> "Chances":
        """Those of a projection or an MSE in a calendar year, against the rule's thresholds.

        `betas` are `paths.betas`, or a label for each option of paths that have none.
        """
        if paths.ssb.ndim != 3 or paths.ssb.shape[1] != len(paths.years):
            remedy = "give [β, year, replicate], and select with slices to keep all three"
            refuse("paths of shape", paths.ssb.shape, remedy)
        if year not in paths.years:
            remedy = f"give one of the paths' years, {paths.years[0]} to {paths.years[-1]}"
            refuse("year", year, remedy)
        if betas is None or len(betas) != len(paths.ssb):
            refuse("betas", betas, f"give as many β as the paths have, which is {len(paths.ssb)}")
        if paths.betas is not None and not np.allclose(betas, paths.betas):
            refuse("betas", betas, f"give `paths.betas`, which are {paths.betas.tolist()}")
        if not rule.sb_limit <= rule.sb_target:
            remedy = f"score against a target that is at least the limit, {rule.sb_limit:g}"
            refuse("sb_target", rule.sb_target, remedy)
        ssb = paths.ssb[:, paths.years.tolist().index(year)]
        check_amount("paths.ssb", ssb)
        return cls(
            np.array(betas, dtype=float),
            **probability("p_above_target", ssb > rule.sb_target),
            **probability("p_above_limit", ssb > rule.sb_limit),
        )

    def meet(self, goals: Goals, errors: float = 0) -> Array:
        """Which trials meet both goals, with their probabilities raised by so many errors."""
        target = self.p_above_target + errors * self.p_above_target_se >= goals.p_above_target
        limit = self.p_above_limit + errors * self.p_above_limit_se >= goals.p_above_limit
        return np.asarray(target & limit)

    __repr__ = brief


@dataclass(frozen=True)
class LargestBeta:
    """The answer of `largest_beta`. Each value is NaN if no β meets the goals.

    Attributes:
        beta: The largest β that meets them.
        beta_low: The same with every probability two standard errors lower.
        beta_high: The same with every probability two standard errors higher.

    Example:
        >>> LargestBeta(0.8, beta_low=0.7, beta_high=0.8).within_error
        True
    """

    beta: float
    beta_low: float
    beta_high: float

    @property
    def within_error(self) -> bool:
        """Whether Monte Carlo error could change the answer."""
        return not np.array_equal(self.beta_low, self.beta_high, equal_nan=True)


def largest_beta(chances: Chances, goals: Goals) -> LargestBeta:
    """The largest β whose trials all meet the goals.

    Args:
        chances: The probabilities of each trial.
        goals: What they must reach.

    Returns:
        `beta`, NaN if none meets the goals; `beta_low` and `beta_high`, the answers with every
        probability two standard errors lower or higher; and `within_error`, whether those differ.

    Example:
        >>> paths = project(biology, start, recruitment, rule, plan, [0.5, 3], Replicates(100))
        >>> largest_beta(Chances.of(paths, rule, [0.5, 3], year=2037), Goals()).beta
        0.5
    """

    def largest(errors: float) -> float:
        passing = np.setdiff1d(chances.beta, chances.beta[~chances.meet(goals, errors)])
        return float(max(passing, default=np.nan))

    return LargestBeta(largest(0), largest(-DOUBT), largest(DOUBT))


def featured_beta(betas: Iterable[float], wanted: float) -> float:
    """The β asked for, or the next lower one that was projected, or else the lowest."""
    ordered = sorted(betas)
    return max((beta for beta in ordered if beta <= wanted), default=ordered[0])


def recovery_years(years: Array, p_recovered: Array, rule_starts: int) -> float:
    """The years until half the replicates have passed the target; NaN if they never have."""
    return float(min(years[p_recovered >= 0.5], default=np.nan) - rule_starts)
