"""How far a VPA can be trusted: retrospectives, jackknife, profile, sensitivity and bootstrap."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.catch_at_age import VpaModel
from fishref.model.printing import summary
from fishref.model.stock import Stock
from fishref.model.streams import Stream, generator
from fishref.vpa import search
from fishref.vpa.checks import VpaError
from fishref.vpa.fit import TOTALS, VpaFit, first_guess, fit_vpa, solve, without_x
from fishref.vpa.objective import COUNT, SQUARES
from fishref.vpa.problem import UNTUNED, Problem, work_for

Method = Literal["normal", "resample", "smoothed", "catch"]
_CATCH_SD, _AGED_FISH = 0.2, 200


def _in_hand(p: Problem, count: int, gaps_are_late: bool) -> Array:
    """The logs of the indices as they would have stood so many years ago."""
    observed, is_blank = p.observed.copy(), np.isnan(p.observed)
    end = p.last + p.forecast
    if gaps_are_late:
        observed[is_blank[:, end - count + 1 :].any(axis=1), end - count] = np.nan
        return observed
    # A yearly index that lacks only the last year is taken to arrive a year late.
    is_late = is_blank[:, p.last] & ~is_blank[:, p.last - 2 : p.last].any(axis=1)
    observed[is_late & is_blank[:, end], p.last - count] = np.nan
    observed[is_blank[:, end] & bool(p.forecast), end - count] = np.nan
    return observed


def _peel(fit: VpaFit, count: int, holds_power: bool, gaps_are_late: bool) -> VpaFit | None:
    p = fit.problem
    last, end = p.last - count, p.last + p.forecast
    if last < max(p.furthest, 1):
        return None
    observed = _in_hand(p, count, gaps_are_late)
    p = p._replace(last=last, observed=observed, power=fit.power.copy() if holds_power else p.power)
    # The recruits given for the year ahead are no other year's.
    p = p._replace(forecast_recruits=np.nan)
    start = first_guess(p, fit.model.start)
    observed[without_x(fit.data, fit.model, p)] = np.nan
    counts = np.isfinite(observed[:, : end - count + 1]).sum(axis=1)
    too_short = counts <= np.isnan(p.log_q).astype(int) + np.isnan(p.power)
    observed[too_short] = np.nan
    if p.method != UNTUNED and (counts - 1)[~too_short].sum() < p.parameters:
        return None
    return solve(fit.data, fit.model, p, start)


@dataclass(frozen=True, eq=False)
class Retrospective:
    """A VPA's refits without its last years.

    Attributes:
        fit: The full fit.
        peels: The refits that could be made, by the number of years taken off.

    Example:
        >>> list(retrospective(assessed, peels=2).differences("ssb"))
        [1, 2]
    """

    fit: VpaFit
    peels: dict[int, VpaFit]

    def differences(self, quantity: str) -> dict[int, float]:
        """Each peel's last value over the full fit's, less 1. An F that ran off says nothing."""
        full = self.fit.totals()[quantity]
        found = {
            count: float(ratio(peel.totals()[quantity][-1], full[-1 - count], np.nan)) - 1
            for count, peel in self.peels.items()
            if not (quantity == "f" and peel.is_unbounded)
        }
        return {count: value for count, value in found.items() if np.isfinite(value)}

    def rho(self, quantity: str) -> float:
        """Mohn's ρ of `numbers`, `biomass`, `ssb`, `recruits` or `f`; NaN without any peel."""
        return float(np.mean(list(self.differences(quantity).values()) or np.nan))

    def __repr__(self) -> str:
        rhos = {f"rho_{quantity}": self.rho(quantity) for quantity in TOTALS}
        return summary(self, f"{len(self.peels)} peels", **rhos)


def retrospective(
    fit: VpaFit, peels: int = 5, holds_power: bool = True, gaps_are_late: bool = False
) -> Retrospective:
    """Refit a VPA without its last year, its last two, and so on.

    Args:
        fit: The full fit.
        peels: The most years to take off.
        holds_power: Keep each index's b at the full fit's.
        gaps_are_late: As frasyr does, blank an index in a peel's last year if it is blank in any
            year taken off. By default that is done only for one that lacks just the last year.

    Returns:
        The `peels`, their `differences` from the full fit, and Mohn's `rho` of any quantity.

    Example:
        >>> tables = stock.at_age.catch[:, 0, 0], stock.at_age.m[:, 0], stock.at_age.weight[:, 0]
        >>> index = Survey("eggs", stock.history.ssb, "SSB")
        >>> data = CatchAtAge(1965, 0, *tables, stock.at_age.maturity[:, 0], (index,))
        >>> abs(retrospective(fit_vpa(data, VpaModel("selectivity_update"))).rho("ssb")) < 0.05
        True
    """
    found = {count: _peel(fit, count, holds_power, gaps_are_late) for count in range(1, peels + 1)}
    return Retrospective(fit, {count: peel for count, peel in found.items() if peel})


def choose_ridge(
    fit_with: Callable[[float, float], VpaFit], quantity: str, etas: Sequence[float] = (np.nan,)
) -> tuple[VpaFit, Array]:
    """The fit whose λ and η give the smallest ρ, and a row of λ, η and ρ for each trial.

    λ goes in tenths, and for a single η then in hundredths around the best. Only the trials with
    the most peels compete: a ρ over fewer is not the same measure.
    """
    trials: dict[tuple[int, float], tuple[int, float, VpaFit]] = {}

    def best_of(percents: range) -> tuple[int, float]:
        for key in ((percent, eta) for percent in percents for eta in etas):
            if key not in trials:
                found = retrospective(fit := fit_with(key[0] / 100, key[1]))
                usable = len(found.differences(quantity)) * (not fit.is_unbounded)
                trials[key] = usable, found.rho(quantity), fit
        return min(trials, key=lambda k: (-trials[k][0], np.nan_to_num(abs(trials[k][1]), nan=9e9)))

    best = best_of(range(0, 100, 10))
    if len(etas) == 1:
        best = best_of(range(max(best[0] - 9, 0), min(best[0] + 10, 100)))
    if np.isnan(trials[best][1]):
        raise VpaError("No retrospective could be fitted, so λ cannot be chosen.", "Give it.")
    rows = [(percent / 100, eta, rho) for (percent, eta), (_, rho, _) in trials.items()]
    return trials[best][2], np.array(sorted(rows))


def jackknife(fit: VpaFit) -> Iterator[tuple[str, VpaFit | None]]:
    """The fit without each index in turn; `None` where the rest cannot be fitted."""
    surveys = fit.data.surveys
    for left_out in surveys if len(surveys) > 1 else ():
        rest = tuple(each for each in surveys if each is not left_out)
        try:
            yield left_out.name, fit_vpa(replace(fit.data, surveys=rest), fit.model)
        except VpaError:
            yield left_out.name, None


def with_m_times(fit: VpaFit, factor: float) -> VpaFit | None:
    """The fit under another M; `None` if there is none."""
    try:
        return fit_vpa(replace(fit.data, m=fit.data.m * factor), fit.model)
    except VpaError:
        return None


def profile(fit: VpaFit, parameter: int, values: Array) -> list[VpaFit]:
    """The best fit with one free F held at each value, worked outwards from the estimate."""
    p, found, logs = fit.problem, {}, np.log(values)
    work, own = work_for(p), np.log(fit.theta)
    for side in (np.sort(logs[logs >= own[parameter]]), np.sort(logs[logs < own[parameter]])[::-1]):
        x = own.copy()
        for value in side:
            x[parameter] = value
            search.descend(p, x, np.eye(len(x)), work, parameter, 1e-5)
            found[value] = VpaFit.at(fit.data, fit.model, p, x.copy())
    return [found[value] for value in logs]


def _error_variances(fit: VpaFit) -> Array:
    """Each index's. It loses a value for its own q and b, and its share of one for each free F."""
    counts, p = fit.work.statistics[:, COUNT], fit.problem
    spent = np.isnan(p.log_q).astype(int) + np.isnan(p.power)
    spent = spent + len(fit.theta) * counts / counts.sum()
    return np.asarray(fit.work.statistics[:, SQUARES] / np.maximum(counts - spent, 1))


def _index_errors(fit: VpaFit, method: Method, random: np.random.Generator) -> Array:
    errors = fit.residuals
    for row, variance in zip(errors, _error_variances(fit), strict=True):
        own = row[known := np.isfinite(row)]
        if method == "normal":
            row[known] = random.normal(0, variance**0.5, len(own))
            continue
        drawn, width = random.choice(own, len(own)), 0.0
        if method == "smoothed":
            width = 0.9 * own.std() * len(own) ** -0.2  # Silverman's rule
            drawn = drawn + random.normal(0, width, len(own))
        row[known] = drawn * np.sqrt(ratio(variance, np.mean(own**2) + width**2))
    return errors


def _redrawn_catch(p: Problem, random: np.random.Generator) -> Array:
    catch, new = np.nan_to_num(p.catch[: p.last + 1]), p.catch.copy()
    totals = catch.sum(axis=1, keepdims=True)
    aged = random.multinomial(_AGED_FISH, ratio(catch, totals))
    totals = totals * random.lognormal(-(_CATCH_SD**2) / 2, _CATCH_SD, totals.shape)
    # An age that the sample misses keeps half a fish at most, or its year class would vanish.
    drawn = np.where(aged, aged, np.minimum(0.5, _AGED_FISH * ratio(catch, totals)))
    new[: p.last + 1] = 0 * new[: p.last + 1] + totals * drawn / _AGED_FISH
    return new


def bootstrap(fit: VpaFit, count: int, seed: int, method: Method) -> Iterator[VpaFit | None]:
    """Refits to redrawn indices or catches, each from the estimate; `None` for one that fails."""
    p, start = fit.problem, np.log(fit.theta)
    model: VpaModel = replace(fit.model, selectivity=tuple(p.selectivity))
    fitted = p.observed - fit.residuals
    for draw in range(count):
        random = generator(seed, Stream.VPA_BOOTSTRAP, draw)
        if method == "catch":
            trial = p._replace(catch=_redrawn_catch(p, random))
        else:
            trial = p._replace(observed=fitted + _index_errors(fit, method, random))
        found = solve(fit.data, model, trial, start, thorough=False)
        yield (
            found if found and np.isfinite(found.f[p.last, : p.oldest[p.last] + 1]).all() else None
        )


def is_reflected(fit: VpaFit) -> bool:
    """Whether its bootstraps are turned about the estimate.

    A ridge pulls a fit away from the truth, and pulls each refit away from the fit in the same
    way. So the truth lies as far on one side of the estimate as a refit lies on the other.
    """
    return bool(fit.model.ridge and fit.data.surveys)


def reflected(draws: Array, estimate: Value) -> Array:
    """The draws turned about the estimate, on the log scale."""
    return np.asarray(estimate * ratio(estimate, draws, 1.0))


def stock_under(stock: Stock, fit: VpaFit, refit: VpaFit) -> Stock:
    """The stock that `fit` gave, as a bootstrap would have it: numbers and F move in proportion."""
    moved_to, moved_from = (fit, refit) if is_reflected(fit) else (refit, fit)
    tables = stock.ages()
    rows, ages = tables.years - fit.data.first_year, tables.m.shape[-1]

    def folded(each: VpaFit) -> Array:
        numbers = np.nan_to_num(each.numbers[rows])
        return np.column_stack([numbers[:, : ages - 1], numbers[:, ages - 1 :].sum(axis=1)])

    f = ratio(np.nan_to_num(moved_to.f[rows, :ages]), np.nan_to_num(moved_from.f[rows, :ages]), 1.0)
    numbers = tables.numbers * ratio(folded(moved_to), folded(moved_from), 1.0)[:, None]
    moved = replace(tables, numbers=numbers, f=tables.f * f[:, None, None])
    forecast = None if stock.forecast is None else np.where(np.arange(ages), np.nan, stock.forecast)
    return replace(stock, at_age=moved, history=moved.history(), forecast=forecast)
