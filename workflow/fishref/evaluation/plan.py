"""What a projection assumes about management and about error."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.arguments import (
    check_amount,
    check_shape,
    check_share,
    check_whole,
    refuse,
)
from fishref.model.biology import Biology
from fishref.model.printing import brief
from fishref.model.recruits import ReplicateModels
from fishref.model.rules import CarryOver, CatchChange
from fishref.model.streams import Replicates, Stream, autocorrelated
from fishref.model.year import Start, State, YearCurve

_BY_YEAR = (
    "fixed_catch", "fixed_f", "fixed_recruits", "hatchery_recruits", "beta_by_year", "fixed_abc",
)  # fmt: skip
_OF_THE_RULE = ("beta_by_year", "fixed_abc")
_STANDING = ("hatchery_recruits", "fixed_abc")
"""Releases and advice that are held for years may run on, unbroken, past a projection's end."""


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

    def __post_init__(self) -> None:
        check_amount("cv", self.cv)
        if not abs(self.rho) <= 1:
            refuse("rho", self.rho, "give a correlation from -1 to 1")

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

    def __post_init__(self) -> None:
        check_amount("cv", self.cv)
        check_share("correlation", self.correlation)
        if self.cv and self.states is not None:
            refuse("cv", self.cv, "states replace it, so give only one of the two")

    def check(self, start: Start) -> None:
        """Refuse states that cannot stand for this start's numbers."""
        if self.states is not None:
            shape = (len(self.states), *start.numbers.shape)
            check_shape("states", self.states, shape, "[state, sex, age]")
            check_amount("states", self.states[..., 1:])
            check_amount("states", np.nan_to_num(self.states[..., 0]))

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

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class Plan:
    """The options of a projection. Mappings go from calendar year to value.

    A projection refuses a year that it would pass over. Only an unbroken series of
    `hatchery_recruits` or `fixed_abc` may run on past its end, and past releases may be listed.

    Args:
        rule_starts: The rule's first year. Current F applies until then.
        years: How many years are projected.
        fixed_catch: A catch in biomass units that overrides the rule.
        fixed_f: A multiple of current F that overrides the rule. A 0 yields to a fixed catch.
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
        full_years: How many years the mappings may cover; by default `years`. A copy with fewer
            `years` keeps it, and so gives the first years of the whole plan.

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
    full_years: int = 0

    def __post_init__(self) -> None:
        check_whole("rule_starts", self.rule_starts, 0)
        check_whole("years", self.years, 1)
        check_whole("lag", self.lag, 0)
        object.__setattr__(self, "full_years", max(self.full_years, self.years))
        if not isinstance(self.catch_change, CatchChange | None):
            refuse("catch_change", self.catch_change, "give a CatchChange")
        for name in _BY_YEAR:
            if not hasattr(getattr(self, name), "items"):
                refuse(name, getattr(self, name), "give a dict of years and their values")
            for year, value in getattr(self, name).items():
                check_whole(f"year of {name}", year, 0)
                check_amount(f"{name}[{year}]", value)
        for year in self.fixed_catch:
            # A closure is only a default, which a known catch overrides.
            if self.fixed_f.get(year):
                remedy = "that year also has a fixed_catch, so remove one"
                refuse(f"fixed_f[{year}]", self.fixed_f[year], remedy)

    def check(self, biology: Biology, start: Start) -> None:
        """Refuse a biology, start and plan that do not fit together. The rule plays no part."""
        start.check(biology)
        self.start.check(start)
        if self.current is not None:
            check_shape("current", self.current.m, biology.m.shape, "the biology's [sex, age]")
        for name in _BY_YEAR:
            if name not in _OF_THE_RULE:
                self._check_years(name, range(start.year, start.year + self.full_years))

    def check_rule(self, start: Start) -> None:
        """Refuse a rule that would never start, and options of the rule outside its years."""
        last_year = start.year + self.years - 1
        if not start.year <= self.rule_starts <= last_year:
            remedy = (
                f"give one of the projected years, {start.year} to {last_year}, or raise `years`. "
                "`project_current_f` projects without a rule"
            )
            refuse("rule_starts", self.rule_starts, remedy)
        for name in _OF_THE_RULE:
            self._check_years(name, range(self.rule_starts, start.year + self.full_years))
        if (first := self.abc_year(start.year)) is not None:
            start.check_past_ssb(self.lag - (first - start.year), f"for a lag of {self.lag}")

    def _check_years(self, name: str, allowed: range) -> None:
        named = set(getattr(self, name))
        outside = named - set(allowed)
        year = allowed[-1]
        while name in _STANDING and year in named:
            outside.discard(year)
            year += 1
        if name == "hatchery_recruits" and allowed[0] in named:
            # Past releases are among the starting numbers already.
            outside = {each for each in outside if each > allowed[0]}
        if outside:
            remedy = (
                f"it applies only from {allowed[0]} to {allowed[-1]}, so change or remove that "
                "year, or change `years` or `rule_starts`"
            )
            refuse(f"year of {name}", min(outside), remedy)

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

    __repr__ = brief
