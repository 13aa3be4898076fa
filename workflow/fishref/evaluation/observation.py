"""The data that a simulated stock yields: catch at age and indices, with their errors."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, ratio
from fishref.evaluation.plan import lognormal
from fishref.model.biology import Biology
from fishref.model.catch_at_age import CatchAtAge
from fishref.model.stock import Stock
from fishref.model.streams import Replicates, Stream
from fishref.model.year import Year
from fishref.vpa.fit import VpaFit
from fishref.vpa.objective import LOG_Q, VARIANCE
from fishref.vpa.problem import BY_MAX, BY_OLDEST, seen_by

_STILL_RUNNING = 3
"""An index without a value in so many last years has ended."""


@dataclass(frozen=True)
class Sampling:
    """How the future's data depart from the truth. `index_sd` is by default each index's own."""

    catch_cv: float = 0.1
    index_sd: float | None = None
    unreported_catch: float = 0.0
    catchability_drift: float = 0.0
    index_power: float = 1.0


class Sample(NamedTuple):
    """One year's data for the VPA, each `[option, replicate, ...]`."""

    catch_at_age: Array
    """As reported, in numbers."""
    log_indices: Array
    """NaN for an index without a value."""


def extended(fit: VpaFit, stock: Stock, biology: Biology, years: int) -> CatchAtAge:
    """The VPA's data with room for more years, which have the future's biology."""
    data = fit.data
    # The biology's unit of weight in the data's.
    last_weights = data.weight[fit.problem.last, : biology.m.shape[1]]
    unit = np.nansum(last_weights) / stock.ages().weight[-1].sum()
    rows, ages = data.last_year - data.first_year + 1, data.m.shape[1]

    def longer(table: Array, future: Array | float) -> Array:
        row = np.full(ages, np.nan)
        row[: biology.m.shape[1]] = future
        return np.vstack([table[:rows], np.tile(row, (years, 1))])

    blank, own = np.full(years, np.nan), data.survey_maturity
    return CatchAtAge(
        data.first_year,
        data.first_age,
        longer(data.catch, 1.0),
        longer(data.m, biology.m[0]),
        longer(data.weight, biology.weight[0] * unit),
        longer(data.maturity, biology.maturity[0]),
        tuple(replace(s, values=np.append(s.values[:rows], blank)) for s in data.surveys),
        survey_maturity=None if own is None else longer(own, own[rows - 1, : biology.m.shape[1]]),
    )


def by_age(values: list[Array | float], shape: tuple[int, int]) -> Array:
    """A value for each age, as `[option, replicate, age]`."""
    return np.stack([np.broadcast_to(each, shape) for each in values], axis=-1)


class Observer:
    """Turns each simulated year into data. `future` is the data with the true future biology."""

    def __init__(
        self, fit: VpaFit, future: CatchAtAge, sampling: Sampling, replicates: Replicates
    ) -> None:
        self._fit, self._sampling, p = fit, sampling, fit.problem
        self._ages, years = int(p.oldest[p.last]) + 1, len(future.m) - p.last - 1
        seen = [seen_by(survey, future)[-1, : self._ages] for survey in future.surveys]
        self._seen = np.reshape(seen, (-1, self._ages))
        rows = self._ages + len(seen)
        self._normal = replicates.normal(Stream.OBSERVATION, years * rows).reshape(years, rows, -1)
        own_sd = np.sqrt(fit.work.statistics[:, VARIANCE])
        self._sd = own_sd if sampling.index_sd is None else sampling.index_sd
        recent = p.observed[:, max(p.last + 1 - _STILL_RUNNING, 0) : p.last + 1]
        self._running = np.where(np.isfinite(recent).any(axis=1), 0, np.nan)
        last = (table[p.last, : self._ages] for table in (fit.numbers, fit.f))
        self._last_log_x = self._log_x(*last)
        # An index of recruits that the VPA has not yet estimated starts from its last value.
        for index in np.flatnonzero(np.isnan(self._last_log_x) & (self._running == 0)):
            self._last_log_x[index] = fit.work.log_x[index, np.isfinite(p.observed[index])][-1]

    def _log_x(self, numbers: Array, f: Array) -> Array:
        """`[..., index]`, from `[..., age]`."""
        p, f = self._fit.problem, f[..., None, :]
        divisor = {BY_MAX: f.max(axis=-1), BY_OLDEST: f[..., -1]}.get(p.scale, f.sum(axis=-1))
        selected = np.where(p.by_selectivity[:, None], ratio(f, divisor[..., None]), 1)
        terms = self._seen * numbers[..., None, :] * np.exp(-p.f_share[:, None] * f) * selected
        x = np.sum(terms, axis=-1, where=self._seen != 0)  # an age that is not seen may be NaN
        return np.asarray(np.log(np.where(x > 0, x, np.nan)))

    def observe(self, step: int, year: Year, shape: tuple[int, int]) -> Sample:
        """The data of the projected year `step`, counted from 0."""
        fit, sampling, normal = self._fit, self._sampling, self._normal[step].T
        numbers, f, caught = (by_age(each, shape) for each in (year.numbers, *year.fishing.rates()))
        errors = lognormal(normal[:, : self._ages], sampling.catch_cv)
        log_x = self._last_log_x + sampling.index_power * (
            self._log_x(numbers, f) - self._last_log_x
        )
        log_q = fit.work.statistics[:, LOG_Q] + (step + 1) * np.log1p(sampling.catchability_drift)
        indices = log_q + fit.power * log_x + self._sd * normal[:, self._ages :] + self._running
        return Sample(numbers * caught * errors / (1 + sampling.unreported_catch), indices)
