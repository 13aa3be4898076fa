"""Fit a VPA at its optimum, and say when that cannot be trusted."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from fishref.arrays import Array
from fishref.model.catch_at_age import CatchAtAge, VpaModel
from fishref.model.printing import span, summary
from fishref.vpa import checks, search
from fishref.vpa.checks import VpaError
from fishref.vpa.cohorts import divisor
from fishref.vpa.objective import COUNT, LOG_Q, POWER, VARIANCE, objective
from fishref.vpa.problem import GIVEN, UNTUNED, Problem, Work, problem_of, work_for

MOST_F = 10.0
TOTALS = ("numbers", "biomass", "ssb", "recruits", "f")
_STARTS = 10
_SAME_OPTIMUM = 1e-4


@dataclass(frozen=True, eq=False)
class VpaFit:
    """A fitted VPA. Its `numbers` and `f` are `[year, age]`, and `q`, `power` and `sigma` by index.

    Attributes:
        data: What was fitted.
        model: How it was fitted.
        problem: Both, as the compiled search takes them.
        theta: The free Fs, per year.
        objective: The value that was minimised.
        work: What the search's last evaluation left.
        agreeing: How many of the starts found this optimum.

    Example:
        >>> assessed.numbers.shape, assessed.flags
        ((60, 6), ())
    """

    data: CatchAtAge
    model: VpaModel
    problem: Problem
    theta: Array
    objective: float
    work: Work
    agreeing: int = 1

    @classmethod
    def at(cls, data: CatchAtAge, model: VpaModel, p: Problem, log_theta: Array) -> "VpaFit":
        """The stock at these free Fs."""
        work = work_for(p, whole=True)
        return cls(data, model, p, np.exp(log_theta), objective(p, log_theta, work), work)

    @property
    def years(self) -> Array:
        """The years with catch."""
        return self.data.first_year + np.arange(self.problem.last + 1)

    @property
    def numbers(self) -> Array:
        """Numbers at the start of each year."""
        return self.work.n

    @property
    def f(self) -> Array:
        """F per year."""
        return self.work.f

    @property
    def q(self) -> Array:
        """Catchability."""
        return np.asarray(np.exp(self.work.statistics[:, LOG_Q]))

    @property
    def power(self) -> Array:
        """b."""
        return self.work.statistics[:, POWER]

    @property
    def observations(self) -> int:
        """The index values that count."""
        return int(self.work.statistics[self.problem.weight > 0, COUNT].sum())

    @property
    def sigma(self) -> Array:
        """The sd of each index; under least squares, one for all."""
        if self.model.likelihood:
            return np.asarray(np.sqrt(self.work.statistics[:, VARIANCE]))
        return np.full(len(self.q), np.sqrt(self.objective / max(self.observations, 1)))

    @property
    def loglik(self) -> float:
        """The log-likelihood. It has the penalty in it, so with a ridge it is none."""
        if self.problem.method == UNTUNED:
            return np.nan
        if self.model.likelihood:
            return -self.objective
        variance = max(self.objective / self.observations, 1e-300)
        return float(-self.observations * (np.log(2 * np.pi * variance) + 1) / 2)

    @property
    def residuals(self) -> Array:
        """The log of each index over its fitted value, `[index, year]`."""
        fitted = self.work.statistics[:, [LOG_Q]] + self.power[:, None] * self.work.log_x
        return np.asarray(self.problem.observed - fitted)

    @property
    def is_unbounded(self) -> bool:
        """Whether a free F has run off to where the numbers no longer depend on it, or to 0."""
        last = self.f[self.problem.last]
        return bool(np.nanmax(last) > MOST_F or self.theta.min() < 2 * np.exp(search.LOWEST))

    @cached_property
    def gradient(self) -> float:
        """The objective's steepest slope against the log of a free F."""
        p = self.problem
        return float(abs(search.gradient(p, np.log(self.theta), work_for(p))).max())

    @cached_property
    def flags(self) -> tuple[str, ...]:
        """Any of `on_bound`, `not_identified` and `not_converged`."""
        p, x, step = self.problem, np.log(self.theta), 1e-3
        found = {"on_bound": self.is_unbounded}
        # Indices without any error leave the likelihood no slope or bend to measure.
        is_exact = p.likelihood and not (self.sigma > 1e-5).any()
        if p.method != UNTUNED and self.model.estimate and not is_exact:
            work = work_for(p)
            ends = [
                [search.gradient(p, x + way * row, work) for row in step * np.eye(len(x))]
                for way in (1, -1)
            ]
            hessian = np.nan_to_num(np.subtract(ends[0], ends[1]) / (2 * step), posinf=0, neginf=0)
            bends = np.linalg.eigvalsh((hessian + hessian.T) / 2)
            # The standard error of the logs, in the flattest direction, must be below 5.
            scale = 1 if p.likelihood else 2 * self.objective / self.observations
            found["not_identified"] = bool(bends[0] <= max(scale / 25, 1e-9 * bends[-1]))
            found["not_converged"] = not self.gradient**2 <= 1e-6 * max(bends[-1], 1)
        return tuple(name for name, is_so in found.items() if is_so)

    def totals(self) -> dict[str, Array]:
        """By year with catch: all fish, biomass, SSB, recruits, and F summed over ages."""
        data, rows = self.data, slice(self.problem.last + 1)
        biomass = self.numbers * data.weight
        shares = data.before_spawning if data.before_spawning is not None else (0.0, 0.0)
        ssb = biomass * data.maturity * np.exp(-shares[0] * self.f - shares[1] * data.m)
        tables = self.numbers, biomass, ssb, self.numbers[:, :1], self.f
        return {k: np.nansum(v[rows], axis=1) for k, v in zip(TOTALS, tables, strict=True)}

    def __repr__(self) -> str:
        return summary(
            self,
            self.model.last_f,
            f"years {span(self.years)}",
            last_ssb=self.totals()["ssb"][-1],
            last_f=self.f[self.problem.last],
            objective=self.objective,
            flags=self.flags,
        )


def first_guess(p: Problem, start: Array | tuple[float, ...]) -> Array:
    """The logs of the starting Fs. Too few repeat the first, and too many are cut."""
    given = start[: p.parameters] if len(start) >= p.parameters else [start[0]] * p.parameters
    return np.asarray(np.clip(np.log(np.array(given, dtype=float)), search.LOWEST, search.HIGHEST))


def without_x(data: CatchAtAge, model: VpaModel, p: Problem) -> Array:
    """`[index, year]`: where an index has a value, but the stock has nothing for it to follow."""
    whole = p._replace(subtracted=np.zeros_like(p.subtracted))
    trial = VpaFit.at(data, model, whole, first_guess(p, model.start))
    return checks.undefined_values(p, trial.work)


def _refuse_too_much_subtracted(data: CatchAtAge, model: VpaModel, p: Problem) -> None:
    largest_stock = VpaFit.at(data, model, p, _other_starts(p.parameters).min(axis=0))
    for k, row in np.argwhere(checks.undefined_values(p, largest_stock.work))[:1].tolist():
        raise VpaError(
            f"More is subtracted from the index {data.surveys[k].name} in "
            f"{data.first_year + row} than the stock has.",
            "Mend its `subtract`, which is in numbers, or in numbers × weight / 1000.",
        )


@cache
def _other_starts(count: int) -> Array:
    """Even steps in the log of F from 0.01 to 2, shuffled by age."""
    steps = np.tile(np.linspace(np.log(0.01), np.log(2), _STARTS), (count, 1))
    return np.ascontiguousarray(np.random.default_rng(0).permuted(steps, axis=1).T)


def _has_collapsed(p: Problem, w: Work) -> bool:
    """Whether the free Fs pass through a short index exactly, where the likelihood has no bound."""
    if not p.likelihood:
        return False
    counts, variances = w.statistics[:, COUNT], w.statistics[:, VARIANCE]
    is_short = (counts > 0) & (counts - np.isnan(p.log_q) - np.isnan(p.power) <= p.parameters)
    return bool((variances[is_short] < 1e-4 * np.nanmax(variances)).any())


def solve(
    data: CatchAtAge, model: VpaModel, p: Problem, start: Array, thorough: bool = True
) -> VpaFit | None:
    """The best fit from `start`, the logs of the free Fs, and if `thorough` from ten others."""
    work = work_for(p)
    if p.method == GIVEN and model.selectivity is None:
        untuned = solve(data, model, p._replace(method=UNTUNED), start)
        if untuned is None:
            return None
        last = np.nan_to_num(untuned.f[p.last])
        p = p._replace(selectivity=last / divisor(last, p.oldest[p.last], p.scale))
    if not model.estimate:
        return VpaFit.at(data, model, p, start)
    if p.method == UNTUNED:
        root = search.untuned_root(p, float(start[0]), work)
        return None if np.isnan(root) else VpaFit.at(data, model, p, np.array([root]))
    points = [start.copy(), *(_other_starts(len(start)).copy() if thorough else ())]
    # The other starts only need to show which valley they end in.
    tolerances = [1e-7] + [1e-3] * _STARTS
    values = np.empty(len(points))
    for place, (x, tolerance) in enumerate(zip(points, tolerances, strict=False)):
        value = search.descend(p, x, np.eye(len(x)), work, -1, tolerance)
        values[place] = np.inf if _has_collapsed(p, work) else value
    if not np.isfinite(values.min()):
        return None
    is_best = values <= values.min() + _SAME_OPTIMUM
    best = points[int(is_best.argmax())]
    if not is_best[0]:
        search.descend(p, best, np.eye(len(best)), work, -1, tolerances[0])
    return replace(VpaFit.at(data, model, p, best), agreeing=int(is_best.sum()))


def fit_vpa(data: CatchAtAge, model: VpaModel) -> VpaFit:
    """Fit a VPA from its own start and ten others.

    Args:
        data: The catch at age, the biology and any indices.
        model: How to fit them.

    Returns:
        The fit: `numbers` and `f` by year and age, `totals()`, each index's `q`, `power`, `sigma`
        and `residuals`, the `objective`, and `flags` that say if it cannot be trusted.

    Raises:
        ValueError: If it cannot be fitted, with the place and the remedy.

    Example:
        >>> tables = stock.at_age.catch[:, 0, 0], stock.at_age.m[:, 0], stock.at_age.weight[:, 0]
        >>> index = Survey("eggs", stock.history.ssb, "SSB")
        >>> data = CatchAtAge(1965, 0, *tables, stock.at_age.maturity[:, 0], (index,))
        >>> fit_vpa(data, VpaModel("selectivity_update", "baranov")).flags
        ()
    """
    checks.check_shapes(data, model)
    checks.check_arguments(data, model)
    if model.last_f == "untuned":
        data = replace(data, surveys=())
    p = problem_of(data, model)
    checks.check(data, model, p)
    start = first_guess(p, model.start)
    found = solve(data, model, p, start)
    trial = found or VpaFit.at(data, model, p, start)
    undefined = checks.undefined_values(p, found.work) if found else without_x(data, model, p)
    for k, row in np.argwhere(undefined)[:1].tolist():
        raise VpaError(
            f"The index {data.surveys[k].name} has a value in {data.first_year + row}, but the "
            "stock has no fish, weight or selectivity there for it to follow.",
            "Leave that value blank, or give that year's recruits and biology.",
        )
    if found is None and p.subtracted.any():
        _refuse_too_much_subtracted(data, model, p)
    if found is None and model.likelihood and np.isfinite(trial.objective) and data.surveys:
        raise VpaError(
            "An index is so short that the VPA can pass through it exactly, and then its sd is 0.",
            "Give it the `sd_group` of a longer one, leave it out, or use least squares.",
        )
    if found is None:
        raise VpaError(
            "No F in the last year makes the oldest age's F α times the next age's."
            if model.has_untuned_step
            else "The objective is not defined at any start.",
            "Choose other `recent_years` or another `alpha`, or tune to an index.",
        )
    for year, _ in model.recruits:
        if not np.isfinite(np.diagonal(found.f[year - data.first_year : p.last + 1])).all():
            problem = f"The recruits given for {year} are fewer than were caught of them."
            raise VpaError(problem, "Raise them, in the unit of the catch.")
    return found
