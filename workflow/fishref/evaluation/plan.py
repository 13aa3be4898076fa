"""What a projection assumes about management and about error."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.biology import Biology
from fishref.model.recruits import ReplicateModels
from fishref.model.rules import CarryOver, CatchChange
from fishref.model.streams import Replicates, Stream, autocorrelated
from fishref.model.year import Start, State, YearCurve


@dataclass(frozen=True)
class LognormalError:
    """A lognormal factor with mean 1, for a `Plan`'s assessment or implementation error.

    Args:
        cv: Its coefficient of variation.
        rho: Its autocorrelation on the log scale.

    Example:
        >>> Plan(2027, assessment_error=LognormalError(cv=0.2, rho=0.5)).assessment_error.cv
        0.2
    """

    cv: float
    rho: float = 0.0

    def factors(self, normal: Array) -> Array:
        """Turn `[year, replicate]` normal draws into a stationary series of factors."""
        return lognormal(autocorrelated(normal, self.rho), self.cv)


Error = LognormalError  # its released name


def lognormal(normal: Array, cv: float) -> Array:
    """Factors with mean 1 and the given coefficient of variation."""
    variance = np.log1p(cv**2)
    return np.asarray(np.exp(np.sqrt(variance) * normal - variance / 2))


@dataclass(frozen=True, eq=False)
class StartUncertainty:
    """Doubt about a `Plan`'s starting numbers.

    Args:
        cv: The coefficient of variation of each age.
        correlation: That of the log errors between ages.
        states: In place of those, bootstrap numbers, `[state, sex, age]`, taken in turn.

    Example:
        >>> Plan(2027, start=StartUncertainty(cv=0.2, correlation=0.5)).start.cv
        0.2
    """

    cv: float = 0.0
    correlation: float = 0.0
    states: Array | None = None

    def draw(self, start: Start, replicates: Replicates) -> tuple[State, Value | None]:
        """Each replicate's survivors, and its first recruits where those are given."""
        if self.states is not None:
            numbers = np.moveaxis(self.states[replicates.index % len(self.states)], 0, -1)
        elif self.cv > 0:
            normal = replicates.normal(Stream.START, start.numbers.size + 1)
            mixed = self.correlation**0.5 * normal[0] + (1 - self.correlation) ** 0.5 * normal[1:]
            factors = lognormal(mixed, self.cv).reshape(*start.numbers.shape, -1)
            numbers = start.numbers[..., None] * factors
        else:
            return start.state(), start.recruits
        recruits = numbers[:, 0].sum(axis=0)
        numbers = numbers.copy()
        numbers[:, 0] = 0
        state = State(list(numbers.reshape(start.numbers.size, -1)), start.past_ssb)
        return state, start.recruits if np.isnan(recruits).any() else recruits


@dataclass(frozen=True, eq=False)
class Plan:
    """The options of a projection. Mappings go from calendar year to value.

    Args:
        rule_starts: The rule's first year. Current F applies until then.
        years: How many years are projected.
        fixed_catch: A catch in biomass units that overrides the rule.
        fixed_f: A multiple of current F that overrides the rule.
        fixed_recruits: Wild recruits that replace the curve's, in the unit of numbers.
        hatchery_recruits: Recruits added to the wild ones.
        beta_by_year: A β that holds whichever β is being compared.
        catch_change: Limits on the change in catch.
        carry_over: The carry-over of quota.
        lag: How many years old the rule's SSB is.
        start: Doubt about the starting numbers.
        assessment_error: The error in the stock that the rule sees.
        implementation_error: The error in the catch taken.
        current: The stock under current F, if the F that the rule multiplies is another.
        fixed_abc: Advice that replaces the rule's. Unlike a fixed catch, it is subject to
            carry-over and implementation error.

    Example:
        >>> Plan(2027, fixed_catch={2028: 6e4}).follows_rule(np.arange(2026, 2030)).tolist()
        [False, True, False, True]
    """

    rule_starts: int
    years: int = 33
    fixed_catch: Mapping[int, float] = field(default_factory=dict)
    fixed_f: Mapping[int, float] = field(default_factory=dict)
    fixed_recruits: Mapping[int, Value] = field(default_factory=dict)
    hatchery_recruits: Mapping[int, float] = field(default_factory=dict)
    beta_by_year: Mapping[int, float] = field(default_factory=dict)
    catch_change: CatchChange | None = None
    carry_over: CarryOver | None = None
    lag: int = 0
    start: StartUncertainty = field(default_factory=StartUncertainty)
    assessment_error: LognormalError | None = None
    implementation_error: LognormalError | None = None
    current: Biology | None = None
    fixed_abc: Mapping[int, float] = field(default_factory=dict)

    def follows_rule(self, years: Array) -> Array:
        """Which of these years are fished by the rule."""
        return (years >= self.rule_starts) & ~np.isin(years, [*self.fixed_catch, *self.fixed_f])

    def abc_year(self, first_year: int) -> int | None:
        """The first year whose catch the rule sets, if there is one."""
        years = first_year + np.arange(self.years)
        return min(years[self.follows_rule(years)].tolist(), default=None)

    def with_known_recruits(self, year: int, recruits: Value | None) -> "Plan":
        """Fix a year's recruits, hatchery fish included, unless the plan fixes them itself."""
        if recruits is None:
            return self
        wild = np.maximum(recruits - self.hatchery_recruits.get(year, 0.0), 0)
        return replace(self, fixed_recruits={year: wild, **self.fixed_recruits})

    def year_curve(self, year: int, recruits: ReplicateModels, factor: Value) -> YearCurve:
        """That year's recruits: fixed, or the curve times `factor`; and the hatchery's."""
        released = self.hatchery_recruits.get(year, 0.0)
        if year in self.fixed_recruits:
            return lambda _: self.fixed_recruits[year] + released
        if released:
            return lambda ssb: recruits.expected(ssb) * factor + released
        return lambda ssb: recruits.expected(ssb) * factor

    recruiter = year_curve  # its released name
