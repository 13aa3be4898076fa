"""Rules against each other: FRA's categories, and those that no other beats."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array
from fishref.model.arguments import check_finite, check_share

STANDARD_BETA = 0.8
EVEN_CHANCE = 0.5
NEARLY_CERTAIN = 0.95
"""Rules that all fail as often as this cannot be told apart by how often they do."""
_BETAS = [step / 100 for step in range(301)]
_CATEGORIES: dict[tuple[float, float], float] = {
    (1, 0): 1,
    (2, 0): 1.5,
    (1, 1): 2,
    (1, 2): 2.5,
    (2, 1): 2.5,
    (2, 2): 3,
}


@dataclass(frozen=True)
class Standing:
    """A rule's chance of SSB above the target in the goal's year, and ever below the limit."""

    p_above_target: float
    p_ever_below_limit: float

    def __post_init__(self) -> None:
        for name, chance in vars(self).items():
            check_share(name, chance)


@dataclass(frozen=True)
class Grader:
    """The basic rule at β 0.8, and at the largest β, to 0.01, that has an even chance."""

    standard: Standing
    even_beta: float
    even: Standing | None

    @classmethod
    def of(cls, basic: Callable[[float], Standing]) -> "Grader":
        """From the basic rule's standing at any β. If none has an even chance, that β is NaN."""
        first_miss = bisect_left(_BETAS, True, key=lambda b: basic(b).p_above_target < EVEN_CHANCE)
        beta = _BETAS[first_miss - 1] if first_miss else np.nan
        return cls(basic(STANDARD_BETA), beta, basic(beta) if first_miss else None)

    def grade(self, rule: Standing) -> dict[str, float]:
        """`target_score`, `risk_score` and `category`.

        A rule that nearly always fails earns nothing by matching a basic rule that does so too.
        That score is NaN, and so is a category that rests on it.
        """
        chance, risk = rule.p_above_target, rule.p_ever_below_limit
        target: float = 2 if chance >= self.standard.p_above_target else int(chance >= EVEN_CHANCE)
        is_as_safe_as_even = self.even is not None and risk <= self.even.p_ever_below_limit
        safety: float = 2 if risk <= self.standard.p_ever_below_limit else int(is_as_safe_as_even)
        if target and 1 - chance >= NEARLY_CERTAIN:
            target = np.nan
        if safety and risk >= NEARLY_CERTAIN:
            safety = np.nan
        category = _CATEGORIES.get((target, safety), np.nan) if target else 0
        return {"target_score": target, "risk_score": safety, "category": category}


def unbeaten(costs: Array) -> Array:
    """Which rules no other matches on every cost while it does better on one.

    `costs` is `[rule, cost]`, and lower is better.
    """
    check_finite("costs", costs)
    return np.array([not ((costs <= own).all(1) & (costs < own).any(1)).any() for own in costs])
