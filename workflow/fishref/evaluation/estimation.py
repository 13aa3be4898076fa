"""A manager's yearly VPA, for every run of an MSE. Each fit starts from that run's last."""

import numpy as np

from fishref.arrays import Array
from fishref.model.catch_at_age import CatchAtAge
from fishref.vpa import search
from fishref.vpa.cohorts import reconstruct
from fishref.vpa.fit import MOST_F, VpaFit
from fishref.vpa.problem import UNTUNED, Work, problem_of, work_for

_TOLERANCE = {True: 1e-2, False: 1e-4}
"""The slope left, under the likelihood and least squares: about a part in 10,000 of F."""


class Estimator:
    """`numbers` and `f` are each run's latest good fit, `[run, year, age]`.

    The VPA's settings, λ and any given selectivity stay as assessed, and its recent years move on.
    `years_used` is how many of the last years the advice rests on.
    """

    def __init__(self, fit: VpaFit, future: CatchAtAge, runs: int, years_used: int) -> None:
        own = fit.problem
        self._years_used, self._has_age = years_used, np.isfinite(future.catch)
        p = problem_of(future, fit.model)
        self._problem = p._replace(selectivity=own.selectivity, recruits=p.recruits * np.nan)
        self.last = own.last
        self._catch, self._observed = (np.repeat(v[None], runs, 0) for v in (p.catch, p.observed))
        self._x = np.tile(np.log(fit.theta), (runs, 1))
        self._inverse = np.tile(np.eye(len(fit.theta)), (runs, 1, 1))
        self.numbers, self.f = np.full((2, runs, *p.m.shape), np.nan)
        rows = slice(own.last + 1)
        self.numbers[:, rows], self.f[:, rows] = fit.numbers[rows], fit.f[rows]

    def _is_sound(self, work: Work, catch: Array) -> bool:
        rows = slice(max(self.last + 1 - self._years_used, 0), self.last + 1)
        used = self._has_age[rows].copy()
        used[-1, 0] = catch[0] > 0
        values = np.concatenate([work.n[rows][used], work.f[rows][used]])
        is_finite = np.isfinite(values).all() and values.min() >= 0
        return bool(is_finite and work.f[self.last, used[-1]].max() <= MOST_F)

    def add_year(self, catch: Array, indices: Array) -> Array:
        """Refit with this year's `[run, age]` catch and `[run, index]` logs. Gives which failed.

        A fit fails without a catch at every age but the first, without a solution, with an F
        above 10 or near 0, or with numbers or F that are not finite. Such a run keeps its earlier
        estimates, with nothing for the new year. Without a catch at the first age, the new year's
        numbers and F at that age may be NaN.
        """
        self.last += 1
        last, ages = self.last, catch.shape[1]
        self._catch[:, last, :ages], self._observed[:, :, last] = catch, indices
        p = self._problem._replace(last=last)
        work = work_for(p._replace(observed=self._observed[0]))
        failed: Array = ~(catch[:, 1:].min(axis=1) > 0)
        for run in np.flatnonzero(~failed).tolist():
            own = p._replace(catch=self._catch[run], observed=self._observed[run])
            x, inverse = self._x[run].copy(), self._inverse[run].copy()
            work.f[:] = self.f[run]  # a near start, and one that no other run has a part in
            if p.method == UNTUNED:
                value = x[0] = search.untuned_root(own, x[0], work)
            else:
                value = search.descend(own, x, inverse, work, -1, _TOLERANCE[p.likelihood])
            failed[run] = not (np.isfinite(value) and x.min() > search.LOWEST + 1)
            if not failed[run]:
                work.theta[:] = np.exp(x)
                reconstruct(own, work, 0)
                failed[run] = not self._is_sound(work, catch[run])
            if not failed[run]:
                self._x[run], self._inverse[run] = x, inverse
                self.numbers[run], self.f[run] = work.n, work.f
        return failed
