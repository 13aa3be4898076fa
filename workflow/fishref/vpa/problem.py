"""A VPA's data and model as the plain arrays that the compiled loops take."""

from typing import NamedTuple, get_args

import numpy as np

from fishref.arrays import Array
from fishref.model.catch_at_age import CatchAtAge, LastF, Survey, VpaModel
from fishref.model.printing import summary

UNTUNED, GIVEN, UPDATED, ALL_AGES = range(4)
BY_MAX, BY_OLDEST, BY_SUM = range(3)
ON_PARAMETERS, ON_F, ON_F_CHANGE, ON_SELECTIVITY_CHANGE = range(4)
WEIGHT_SCALE = 1000
"""frasyr's, so that q is the same number as there."""


class Problem(NamedTuple):
    """A VPA's data and model, as the plain arrays that its compiled loops take.

    Tables are `[year, age]`, and what belongs to the indices `[index, ...]`. Rows after `last`, or
    after the one that follows it with `forecast`, are not looked at. So one set of arrays serves a
    retrospective's peels, and an MSE's growing series.

    Attributes:
        catch: Catch in numbers.
        m: Natural mortality, per year.
        grow: exp(M).
        to_start: What takes Pope's catch back to the start of the year.
        oldest: The column of each year's oldest age.
        last: The row of the last year with catch.
        forecast: 1 if a year without catch follows it, and otherwise 0.
        is_pope: Whether the catch equation is Pope's.
        plus_group: As in `VpaModel`.
        alpha: As in `VpaModel`.
        least_catch: As in `VpaModel`.
        splits_rising: `VpaModel.splits_rising_plus_group`.
        recruits: Each year's given recruits, or NaN.
        forecast_recruits: Those of the year without catch, or NaN.
        method: The place of `VpaModel.last_f` among its choices.
        recent: As in `VpaModel`.
        furthest: The most years that `recent` or `mean_f` looks back.
        median: As in `VpaModel`.
        selectivity: The selectivity that is held, by age.
        scale: The place of `VpaModel.selectivity_scale` among its choices.
        mean_of_f: As in `VpaModel`.
        observed: The logs of the indices, `[index, year]`.
        seen: What one fish adds to an index's X, but for F, `[index, year, age]`.
        f_share: The share of the year's F that comes before each survey.
        by_selectivity: Whether each index follows the fishery's selectivity.
        weight: Each index's weight in the objective.
        power: Each index's b; NaN where it is estimated.
        log_q: The log of each index's catchability; NaN where it is estimated.
        group: For each index, the first of those that share its sd.
        likelihood: As in `VpaModel`.
        ridge: As in `VpaModel`.
        penalty: The place of `VpaModel.penalty` among its choices.
        penalty_power: As in `VpaModel`.
        penalty_weights: Each term's weight in the penalty.
        mean_f: `[age, years back]`: the years whose mean F an age has in the last year.
        has_mean_f: Whether any age has such years.
        subtracted: What is taken off each index's X, `[index, year]`.

    Example:
        >>> assessed.problem.parameters
        1
    """

    catch: Array
    m: Array
    grow: Array
    to_start: Array
    oldest: Array
    last: int
    forecast: int
    is_pope: bool
    plus_group: bool
    alpha: float
    least_catch: float
    splits_rising: bool
    recruits: Array
    forecast_recruits: float
    method: int
    recent: Array
    furthest: int
    median: bool
    selectivity: Array
    scale: int
    mean_of_f: bool
    observed: Array
    seen: Array
    f_share: Array
    by_selectivity: Array
    weight: Array
    power: Array
    log_q: Array
    group: Array
    likelihood: bool
    ridge: float
    penalty: int
    penalty_power: float
    penalty_weights: Array
    mean_f: Array
    has_mean_f: bool
    subtracted: Array

    @property
    def parameters(self) -> int:
        """How many Fs are free."""
        return int(self.oldest[self.last]) if self.method == ALL_AGES else 1

    def __repr__(self) -> str:
        return summary(self, catch=self.catch, indices=len(self.observed), free_f=self.parameters)


def seen_by(survey: Survey, data: CatchAtAge) -> Array:
    """What one fish adds to the survey's X, but for F and selectivity, `[year, age]`."""
    kind, ages = survey.kind, data.first_age + np.arange(data.m.shape[1])
    if kind in ("N1sj", "N0sj"):
        return np.asarray(np.exp(data.m * (1 if kind == "N1sj" else 2)) * (ages == ages[0]))
    seen = np.ones(data.m.shape) if kind[0] == "N" else data.weight / WEIGHT_SCALE
    if kind.startswith("SSB"):
        seen = seen * (data.maturity if data.survey_maturity is None else data.survey_maturity)
    if survey.ages:
        seen = np.where((survey.ages[0] <= ages) & (ages <= survey.ages[1]), seen, 0)
    return np.asarray(seen * np.exp(-survey.timing * data.m * ("m" in kind)))


def _floats(values: object, *shape: int) -> Array:
    """Always the same kind of array, so that the loops are compiled only once."""
    array = np.array(values, dtype=float, order="C")
    return array.reshape(shape) if shape else array


def problem_of(data: CatchAtAge, model: VpaModel) -> Problem:
    """The arrays, unchecked."""
    (years, ages), surveys = data.catch.shape, data.surveys
    oldest = ages - 1 - np.isfinite(data.catch)[:, ::-1].argmax(axis=1)
    last = years - 1 - data.has_forecast
    oldest[last:] = oldest[last]
    recruits = np.full(years, np.nan)
    for year, count in model.recruits:
        recruits[year - data.first_year] = count

    def by_age(values: tuple[float, ...] | None) -> Array:
        return _floats([*values, *[0.0] * ages][:ages] if values else [1.0] * ages)

    furthest = max([*model.recent, *(back for _, backs in model.mean_f for back in backs)])
    mean_f = np.zeros((ages, max(furthest, 0) + 1), dtype=bool)
    for age, backs in model.mean_f:
        mean_f[age - data.first_age, list(backs)] = True
    subtracted = [np.zeros(years) if s.subtracted is None else s.subtracted for s in surveys]
    groups = [(s.name,) if s.sd_group is None else s.sd_group for s in surveys]
    with np.errstate(divide="ignore", invalid="ignore"):
        observed = np.log(_floats([s.values for s in surveys], len(surveys), years))
    return Problem(
        _floats(data.catch),
        _floats(data.m),
        _floats(np.exp(data.m)),
        _floats(np.exp(model.catch_timing * data.m)),
        oldest.astype(np.int64),
        int(last),
        int(data.has_forecast),
        model.catch_equation == "pope",
        bool(model.plus_group),
        float(model.alpha),
        float(model.least_catch),
        bool(model.splits_rising_plus_group),
        recruits,
        float(np.nan if model.forecast_recruits is None else model.forecast_recruits),
        get_args(LastF).index(model.last_f),
        np.array(model.recent, dtype=np.int64),
        int(furthest),
        bool(model.median),
        by_age(model.selectivity),
        ("max", "oldest", "sum").index(model.selectivity_scale),
        bool(model.mean_of_f),
        observed,
        _floats([seen_by(s, data) for s in surveys], len(surveys), years, ages),
        _floats([s.timing * s.fishing * s.kind.endswith("m") for s in surveys]),
        np.array([s.kind.endswith("s") for s in surveys], dtype=bool),
        _floats([s.weight for s in surveys]),
        _floats([s.power for s in surveys]),
        np.log(_floats([s.q for s in surveys])),
        np.array([groups.index(group) for group in groups], dtype=np.int64),
        bool(model.likelihood),
        float(model.ridge),
        ("parameters", "f", "f_change", "selectivity_change").index(model.penalty),
        float(model.penalty_power),
        by_age(model.penalty_weights),
        mean_f,
        bool(model.mean_f),
        _floats(subtracted, len(surveys), years),
    )


class Work(NamedTuple):
    """What the last evaluation of a `Problem` left.

    Attributes:
        n: Numbers at the start of the year, `[year, age]`.
        f: F per year, `[year, age]`.
        log_x: The log of what each index follows, `[index, year]`, in the years that have a value.
        statistics: Each index's count, log q, b, sum of squares and variance.
        terms: The misfit and the penalty.
        first: The first row that is worked out.
        theta: The free Fs.
        scratch: Room for the loops' own use.

    Example:
        >>> assessed.work.statistics.shape
        (1, 5)
    """

    n: Array
    f: Array
    log_x: Array
    statistics: Array
    terms: Array
    first: int
    theta: Array
    scratch: Array

    def __repr__(self) -> str:
        return summary(self, n=self.n, theta=self.theta, terms=self.terms)


def work_for(p: Problem, whole: bool = False) -> Work:
    """Room for one evaluation: of every year, or only of those that the objective needs."""
    needed = np.isfinite(p.observed).any(axis=0) | np.isfinite(p.recruits)
    needed[max(p.last - p.furthest, 0)] = True
    n, f = np.full((2, *p.m.shape), np.nan)
    log_x, statistics = np.full(p.observed.shape, np.nan), np.zeros((len(p.observed), 5))
    first, scratch = (
        0 if whole else int(needed.argmax()),
        np.zeros((7, max(n.shape[1], len(p.recent), p.furthest))),
    )
    return Work(n, f, log_x, statistics, np.zeros(2), first, np.zeros(p.parameters), scratch)
