"""Project a stock forward under a policy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from fishref.arrays import Array, Value
from fishref.evaluation.plan import Plan
from fishref.model.arguments import (
    check_amount,
    refuse,
)
from fishref.model.biology import Biology
from fishref.model.drawn_years import DrawnYears
from fishref.model.population import FMultiplier
from fishref.model.printing import span, summary
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates, Stream
from fishref.model.year import OpenYear, Start, State, Year, YearCurve

_NEGLIGIBLE = 1e-12
"""A catch below this share of the starting biomass counts as none."""


@dataclass(frozen=True, eq=False)
class Paths:
    """Simulated futures, each `[option, year, replicate]`; an option is usually a β.

    Attributes:
        years: The calendar years, `[year]`.
        ssb: Spawning biomass.
        biomass: Total biomass at the start of the year.
        recruits: Recruits, in the unit of numbers.
        catch: Catch, in biomass units.
        abc: The catch advised, before carry-over and implementation error.
        effort: The multiple of the F in force, or NaN if fleets differ; also `f_multiplier`.
        capped: Whether the stock could not supply the catch.
        landings: The part of the catch that is landed, where the biology keeps discards apart.
        betas: The β of each option, `[option]`; `None` where no rule was followed.

    Example:
        >>> paths = project(biology, start, recruitment, rule, plan, [0.8, 1], Replicates(100))
        >>> paths.select(np.s_[..., :3]).catch.shape
        (2, 20, 3)
    """

    years: Array
    ssb: Array
    biomass: Array
    recruits: Array
    catch: Array
    abc: Array
    effort: Array
    capped: Array
    landings: Array | None = None
    betas: Array | None = None

    @property
    def f_multiplier(self) -> Array:
        """`effort`, under the name that the tables use."""
        return self.effort

    def select(self, index: Any) -> "Paths":
        """Some options, years or replicates, by a NumPy index. `years` and `betas` follow it."""
        arrays = {name: each[index] for name, each in self.arrays().items()}
        if self.ssb.ndim != 3:  # an earlier index dropped an axis, and which is not known
            return Paths(self.years, **arrays)
        betas = None if self.betas is None else self.betas[self._picked(index, axis=0)]
        return Paths(self.years[self._picked(index, axis=1)], **arrays, betas=betas)

    def _picked(self, index: Any, axis: int) -> Array:
        """The places along one axis that an index takes, in its order."""
        places: Array = np.indices(self.ssb.shape, sparse=True)[axis]
        picked = np.asarray(np.broadcast_to(places, self.ssb.shape)[index])
        if picked.ndim == 3 and picked.size:
            return np.asarray(np.moveaxis(picked, axis, 0)[:, 0, 0])
        return np.array(list(dict.fromkeys(picked.ravel().tolist())), dtype=int)

    def arrays(self) -> dict[str, Array]:
        """All that it has by option, year and replicate."""
        labels = ("years", "betas")
        return {k: v for k, v in vars(self).items() if k not in labels and v is not None}

    def __repr__(self) -> str:
        return summary(
            self,
            f"years {span(self.years)}",
            betas=self.betas,
            shape=self.ssb.shape,
            arrays=list(self.arrays()),
        )


def require_finite(what: str, year: int, *values: Value) -> None:
    """Stop at NaN or infinity, which a comparison would turn into a closure, a 0 or a 1."""
    if not all(np.isfinite(each).all() for each in values):
        raise ArithmeticError(
            f"The {what} for {year} is not a finite number, so there is no result. Check the "
            "recruitment model, the biology and their units."
        )


@dataclass(frozen=True)
class Outcome:
    """A year as a policy fished it."""

    year: Year
    catch: Value
    abc: Value
    capped: Array | bool = False

    @classmethod
    def of_multiplier(cls, year: OpenYear, multiplier: FMultiplier) -> "Outcome":
        """Fish at a given multiplier."""
        fished = year.at(multiplier)
        catch = fished.catch()
        return cls(fished, catch, catch)

    @classmethod
    def of_catch(cls, year: OpenYear, catch: Value, abc: Value) -> "Outcome":
        """Take a given catch, or as much of it as the stock can supply."""
        multiplier, capped = year.multiplier_for(catch)
        fished = year.at(multiplier)
        return cls(fished, fished.catch(), abc, capped)


class Policy(Protocol):
    """Chooses each year's fishing, for `options` alternatives side by side."""

    options: int

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        """Fish one calendar year. Years come in order."""
        ...


class CurrentF:
    """Fish at current F, except in years with a fixed catch or F.

    `unreported` is the catch that is taken and not reported, as a share of that reported. A fixed
    catch and the `abc` of each outcome are reported catches.
    """

    options = 1

    def __init__(
        self,
        biology: Biology,
        start: Start,
        plan: Plan,
        replicates: Replicates,
        unreported: float = 0.0,
    ) -> None:
        self._taken_per_reported = 1 + unreported
        self._drawn = DrawnYears(plan.current or biology, replicates, plan.years)
        self._plan, self._first_year = plan, start.year

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        """Fish one calendar year."""
        opened = OpenYear(self._drawn.population(year - self._first_year), state, year_curve)
        if year in self._plan.fixed_catch:
            catch = self._plan.fixed_catch[year]
            return Outcome.of_catch(opened, catch * self._taken_per_reported, catch)
        outcome = Outcome.of_multiplier(opened, self._plan.fixed_f.get(year, 1.0))
        return replace(outcome, abc=outcome.catch / self._taken_per_reported)


class RulePolicy:
    """Fish at current F until the rule starts, then by the rule, for each β.

    `unreported` is as in `CurrentF`. Every option of the plan works on the reported catch.
    """

    def __init__(
        self,
        biology: Biology,
        start: Start,
        rule: ControlRule,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
        unreported: float = 0.0,
    ) -> None:
        plan.check(biology, start)
        plan.check_rule(start)
        if np.ndim(betas) != 1 or not len(betas):
            refuse("betas", betas, "give a list of one or more, such as [0.8]")
        check_amount("beta", betas)
        check_amount("rule.f_multiplier", rule.f_multiplier)
        check_amount("rule.trigger", rule.trigger)
        self.options = len(betas)
        self.rule, self.plan, self.first_year = rule, plan, start.year
        self._drawn = DrawnYears(rule.fished(biology), replicates, plan.years)
        self.population = self._drawn.usual
        self._taken_per_reported = 1 + unreported
        self._before_rule = CurrentF(biology, start, plan, replicates, unreported)
        self._fixed_catch = self._before_rule
        if plan.current:
            managed = replace(plan, current=None)
            self._fixed_catch = CurrentF(biology, start, managed, replicates, unreported)
        self._betas = np.array(betas, dtype=float)[:, None]
        self._band_centre: Value = start.last_catch
        self._negligible = _NEGLIGIBLE * float(np.nansum(start.numbers * biology.weight))
        self._carried: Value = 0.0
        errors = {
            Stream.ASSESSMENT: plan.assessment_error,
            Stream.IMPLEMENTATION: plan.implementation_error,
        }
        self._errors = {
            stream: error.factors(replicates.normal(stream, plan.years))
            for stream, error in errors.items()
            if error is not None
        }

    def error(self, stream: Stream, year: int) -> Value:
        """That year's assessment or implementation error, as a factor."""
        return self._errors[stream][year - self.first_year] if stream in self._errors else 1.0

    def reported(self, outcome: Outcome) -> Value:
        """The part of the catch that is reported."""
        return outcome.catch / self._taken_per_reported

    def beta(self, year: int) -> Value:
        """β in that year, for each option."""
        return self.plan.beta_by_year.get(year, self._betas)

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        """Fish one calendar year."""
        plan = self.plan
        if year < plan.rule_starts or year in plan.fixed_catch or year in plan.fixed_f:
            is_managed = year >= plan.rule_starts and year in plan.fixed_catch
            policy = self._fixed_catch if is_managed else self._before_rule
            outcome = policy.fish(year, state, year_curve)
            self._carried = 0.0
        else:
            population = self._drawn.population(year - self.first_year)
            opened = OpenYear(population, state, year_curve)
            outcome = self._by_rule(year, opened)
            if self._drawn.has_advice_error:
                outcome = self._with_advice_error(year, opened, outcome)
            if plan.carry_over is not None:
                self._carried = plan.carry_over.carried(outcome.abc, self.reported(outcome))
        # Centred on the catch, a reserve or an overshoot would move the band year after year.
        if plan.catch_change is not None:
            supplied = np.minimum(outcome.abc, self.reported(outcome))
            centre = np.where(outcome.capped, supplied, outcome.abc)
            self._band_centre = centre * (centre > self._negligible)
        return outcome

    def advise(self, year: int, opened: OpenYear) -> tuple[Value, Outcome | None]:
        """The rule's catch, and the year that follows from it if that is already known."""
        bias = self.error(Stream.ASSESSMENT, year)
        multiplier = self.rule.multiplier(opened, self.beta(year), self.plan.lag, bias)
        outcome = Outcome.of_multiplier(opened, multiplier)
        is_taken_as_advised = not self._errors and self._taken_per_reported == 1
        return outcome.catch * bias, outcome if is_taken_as_advised else None

    def _with_advice_error(self, year: int, opened: OpenYear, advised: Outcome) -> Outcome:
        multiplier = advised.year.fishing.multiplier
        assert not isinstance(multiplier, tuple)
        fished = opened.at(multiplier * self._drawn.advice_error(year - self.first_year))
        return replace(advised, year=fished, catch=fished.catch())

    def _by_rule(self, year: int, opened: OpenYear) -> Outcome:
        change, carry_over = self.plan.catch_change, self.plan.carry_over
        abc: Value
        if year in self.plan.fixed_abc:
            abc, as_advised, change = self.plan.fixed_abc[year], None, None
        else:
            abc, as_advised = self.advise(year, opened)
        require_finite("advice", year, abc)
        if as_advised is not None and change is None and carry_over is None:
            return as_advised
        if change is not None:
            abc = change.limit(abc, self._band_centre, year)
        aim = abc if carry_over is None else carry_over.catch(abc, self._carried)
        reported = aim * self.error(Stream.IMPLEMENTATION, year)
        return Outcome.of_catch(opened, reported * self._taken_per_reported, abc)


def simulate(
    start: Start, recruitment: Recruitment, plan: Plan, policy: Policy, replicates: Replicates
) -> Paths:
    """Run the population for `plan.years` under any policy. All options share their draws."""
    recruits = recruitment.for_replicates(replicates.index)
    shocks = recruits.shocks(replicates.normal, range(plan.years))
    state, first_recruits = plan.start.draw(start, replicates)
    plan = plan.with_known_recruits(start.year, first_recruits)

    years = start.year + np.arange(plan.years)
    shape = (policy.options, plan.years, replicates.count)
    paths = Paths(years, *(np.empty(shape) for _ in range(6)), np.empty(shape, dtype=bool))  # type: ignore[call-arg]
    deviation = recruits.last_residual
    for step, year in enumerate(years.tolist()):
        deviation = recruits.rho * deviation + shocks[step]
        year_curve = plan.year_curve(year, recruits, np.exp(deviation - recruits.correction))
        outcome = policy.fish(year, state, year_curve)
        fished = outcome.year
        if year in plan.fixed_recruits:
            deviation = recruits.residual(plan.fixed_recruits[year], fished.parent_ssb())
        multiplier = fished.fishing.multiplier
        paths.ssb[:, step] = fished.ssb
        paths.biomass[:, step] = fished.fishing.population.biomass(fished.numbers)
        paths.recruits[:, step] = fished.recruits
        paths.catch[:, step] = outcome.catch
        paths.abc[:, step] = outcome.abc
        paths.f_multiplier[:, step] = np.nan if isinstance(multiplier, tuple) else multiplier
        paths.capped[:, step] = outcome.capped
        if fished.fishing.population.biology.landings:
            paths = paths if step else replace(paths, landings=np.empty(shape))
            assert paths.landings is not None
            paths.landings[:, step] = fished.fishing.landings(fished.numbers)
        # Biomass has every age in it, so no numbers are left unchecked.
        require_finite("simulated stock", year, fished.ssb, paths.biomass[:, step])
        require_finite("simulated catch", year, outcome.catch, outcome.abc)
        state = fished.next_state(plan.lag)
    return paths


def project(
    biology: Biology,
    start: Start,
    recruitment: Recruitment,
    rule: ControlRule,
    plan: Plan,
    betas: Sequence[float],
    replicates: Replicates,
) -> Paths:
    """Project under current F until the rule starts, and then under the rule, for each β.

    Args:
        biology: The life history and current F.
        start: The numbers in the first year.
        recruitment: Future recruitment.
        rule: The control rule.
        plan: The years and options.
        betas: The multiples of the rule's F, which share their random numbers.
        replicates: The replicates and their seed.

    Returns:
        The paths, `[β, year, replicate]`.

    Example:
        >>> project(biology, start, recruitment, rule, plan, [0.8, 1], Replicates(100)).ssb.shape
        (2, 20, 100)
    """
    policy = RulePolicy(biology, start, rule, plan, betas, replicates)
    paths = simulate(start, recruitment, plan, policy, replicates)
    return replace(paths, betas=np.array(betas, dtype=float))


def project_current_f(
    biology: Biology, start: Start, recruitment: Recruitment, plan: Plan, replicates: Replicates
) -> Paths:
    """Project under current F, except in years for which the plan fixes a catch or an F.

    Args:
        biology: The life history and current F.
        start: The numbers in the first year.
        recruitment: Future recruitment.
        plan: The years and options.
        replicates: The replicates and their seed.

    Returns:
        The paths, `[1, year, replicate]`.

    Example:
        >>> project_current_f(biology, start, recruitment, plan, Replicates(100)).ssb.shape
        (1, 20, 100)
    """
    plan.check(biology, start)
    return simulate(
        start, recruitment, plan, CurrentF(biology, start, plan, replicates), replicates
    )
