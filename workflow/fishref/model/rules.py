"""The harvest control rule, and the limits that meetings put on its catch."""

import warnings
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.arguments import (
    check_amount,
    check_share,
)
from fishref.model.biology import Biology
from fishref.model.printing import brief
from fishref.model.roots import rising_root
from fishref.model.year import OpenYear

PARTS = ("f_multiplier", "sb_target", "sb_limit", "sb_ban")

# The warning is for a rule that a user writes out. The workflow has a note of its own for it, and
# a copy with another limit, as in a rule search, has not had its arguments swapped.
warnings.filterwarnings("ignore", "sb_limit .* is above sb_target", module=r"fishref\.|dataclasses")


@dataclass(frozen=True, eq=False)
class ControlRule:
    """Fish at β times the rule's F, falling in a straight line from the limit to 0 at the ban.

    Args:
        f_multiplier: The rule's F, as a multiple of current F or of `f_at_age`.
        sb_target: The target SSB, which results are scored against.
        sb_limit: The SSB below which F is cut.
        sb_ban: The SSB below which fishing stops.
        f_at_age: F per year, `[sex, age]`, to multiply in place of current F.
        cuts_below_target: Start to cut F at the target, as ICES does at MSY Btrigger. The limit is
            then only scored against.

    Example:
        >>> float(ControlRule(1.0, sb_target=990, sb_limit=450, sb_ban=50).share(250))
        0.5
    """

    f_multiplier: float
    sb_target: float
    sb_limit: float
    sb_ban: float
    f_at_age: Array | None = None
    cuts_below_target: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.sb_ban <= self.sb_limit:
            raise ValueError(
                f"The ban level ({self.sb_ban:g}) must lie between 0 and the limit "
                f"({self.sb_limit:g})."
            )
        # A truth of an MSE has thresholds to score against, but may have no F.
        if not np.isnan(self.f_multiplier):
            check_amount("f_multiplier", self.f_multiplier)
        if self.sb_limit > self.sb_target:
            # A rule may be meant to cut F from above the target, so only scoring by it is refused.
            warnings.warn(
                f"sb_limit {self.sb_limit:g} is above sb_target {self.sb_target:g}: unless that "
                "is meant, give the target first and then the limit.",
                stacklevel=3,
            )

    @property
    def trigger(self) -> float:
        """The SSB below which F is cut."""
        return self.sb_target if self.cuts_below_target else self.sb_limit

    def fished(self, biology: Biology) -> Biology:
        """The biology with the F that `f_multiplier` multiplies."""
        return biology if self.f_at_age is None else biology.with_total_f(self.f_at_age)

    def share(self, ssb: Value) -> Array:
        """γ, the share of the full F allowed at this SSB."""
        if self.trigger == self.sb_ban:
            return np.asarray(np.greater_equal(ssb, self.trigger), dtype=float)
        return np.asarray(np.clip((ssb - self.sb_ban) / (self.trigger - self.sb_ban), 0, 1))

    def multiplier(
        self, year: OpenYear, beta: Value, lag: int = 0, bias: Value = 1.0, precision: float = 1e-11
    ) -> Array:
        """The rule's multiplier, on the SSB of `lag` years before, seen `bias` times too large.

        With fishing before spawning, F and the SSB that it leaves are solved to this `precision`.
        """
        full = beta * self.f_multiplier
        if lag:
            return full * self.share(bias * year.state.past_ssb[-lag])
        if not year.population.fished_before_spawning:
            return full * self.share(bias * year.unfished.ssb)
        return rising_root(lambda x: x - full * self.share(bias * year.at(x).ssb), full, precision)

    effort = multiplier  # its released name

    __repr__ = brief


@dataclass(frozen=True)
class CatchChange:
    """Limits on the change from last year's ABC, or from its catch if the rule did not set that.

    Args:
        down: The largest fall, as a share.
        up: The largest rise, as a share.
        until: The last year in which they apply; by default there is none.

    Example:
        >>> float(CatchChange(down=0.1).limit(catch=50.0, last_catch=100.0, year=2030))
        90.0
    """

    down: float = np.inf
    up: float = np.inf
    until: int | None = None

    def __post_init__(self) -> None:
        if self.down != np.inf:
            check_share("down", self.down)
        if self.up != np.inf:
            check_amount("up", self.up)

    def applies(self, year: int) -> bool:
        """Whether that year's catch is limited."""
        return self.until is None or year <= self.until

    def limit(self, catch: Value, last_catch: Value, year: int) -> Value:
        """Clip the catch. A closed fishery is free to reopen."""
        if not self.applies(year):
            return catch
        fished = np.greater(last_catch, 0)
        base = np.where(fished, last_catch, 1.0)
        return np.where(fished, np.clip(catch, base * (1 - self.down), base * (1 + self.up)), catch)


@dataclass(frozen=True)
class CarryOver:
    """Part of each year's quota is left for the next.

    Args:
        reserve: The share of the quota left uncaught.
        limit: The most that carries over, as a share of the ABC.

    Example:
        >>> CarryOver(reserve=0.1, limit=0.1).catch(abc=100.0, carried=0.0)
        90.0
    """

    reserve: float
    limit: float

    def __post_init__(self) -> None:
        check_share("reserve", self.reserve)
        check_share("limit", self.limit)

    def catch(self, abc: Value, carried: Value) -> Value:
        """The catch aimed at this year."""
        return (1 - self.reserve) * (abc + carried)

    def carried(self, abc: Value, catch: Value) -> Value:
        """What is added to next year's quota."""
        return np.minimum(self.limit * abc, np.maximum(abc - catch, 0))
