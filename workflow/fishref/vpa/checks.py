"""What a VPA cannot work from, each with its place and its remedy."""

from typing import NoReturn, get_args

import numpy as np

from fishref.arrays import Array
from fishref.model.arguments import (
    check_amount,
    check_choice,
    check_positive,
    check_share,
    refuse,
)
from fishref.model.biology import CatchEquation
from fishref.model.catch_at_age import CatchAtAge, IndexKind, LastF, Survey, VpaModel
from fishref.vpa.problem import Problem, Work


class VpaError(ValueError):
    """Where one value is at fault, `table` names its table and `cell` has its year and age."""

    def __init__(
        self, problem: str, remedy: str, table: str = "", cell: tuple[int, int] | None = None
    ) -> None:
        place = f"{table} in {cell[0]} at age {cell[1]}: " if cell else ""
        super().__init__(f"{place}{problem} {remedy}")
        self.problem, self.remedy, self.table, self.cell = problem, remedy, table, cell


def _refuse(data: CatchAtAge, table: str, where: Array, problem: str, remedy: str) -> None:
    for row, column in np.argwhere(where)[:1].tolist():
        raise VpaError(problem, remedy, table, (data.first_year + row, data.first_age + column))


def _check_survey(survey: Survey) -> None:
    whose = f"{survey.name}'s"
    check_choice(f"{whose} kind", survey.kind, get_args(IndexKind))
    check_share(f"{whose} timing", survey.timing)
    check_amount(f"{whose} weight", survey.weight)
    if not 0 <= survey.fishing <= 2:
        refuse(f"{whose} fishing", survey.fishing, "give a number from 0 to 2")
    if survey.ages and len(survey.ages) != 2:
        refuse(f"{whose} ages", survey.ages, "give only the first and the last")
    if survey.subtracted is not None:
        check_amount(f"{whose} subtracted", survey.subtracted[np.isfinite(survey.values)])
    for name, value in (("power", survey.power), ("q", survey.q)):
        if value is not None:
            check_positive(f"{whose} {name}", value)


def check_arguments(data: CatchAtAge, model: VpaModel) -> None:
    """Refuse values that no stock file lets through, and that would be misread or passed over."""
    check_choice("last_f", model.last_f, get_args(LastF))
    check_choice("catch_equation", model.catch_equation, get_args(CatchEquation))
    check_share("catch_timing", model.catch_timing)
    for name in ("alpha", "least_catch", "penalty_power", "start"):
        check_positive(name, getattr(model, name))
    if model.penalty_weights is not None:
        check_amount("penalty_weights", model.penalty_weights)
    if model.selectivity is not None and model.last_f != "selectivity":
        remedy = 'only last_f="selectivity" uses the selectivity given, so set that or remove it'
        refuse("last_f", model.last_f, remedy)
    if model.forecast_recruits is not None and not data.has_forecast:
        remedy = "the data have no year without catch, so set `has_forecast` or remove them"
        refuse("forecast_recruits", model.forecast_recruits, remedy)
    # A missing or negative maturity is refused later, with its year and age.
    check_share("maturity", data.maturity[data.maturity > 0])
    if data.before_spawning is not None:
        check_share("before_spawning", np.nan_to_num(data.before_spawning))
    for survey in data.surveys:
        _check_survey(survey)


def check_shapes(data: CatchAtAge, model: VpaModel) -> None:
    """Refuse what could not even be laid out as a `Problem`."""
    shape = np.shape(data.catch)
    if len(shape) != 2 or min(shape) < 2 + data.has_forecast * (shape[0] < 3):
        raise VpaError("The catch has fewer than two years or ages.", "Give more.")
    tables = [np.shape(each) for each in (data.m, data.weight, data.maturity)]
    series = [each for s in data.surveys for each in (s.values, s.subtracted) if each is not None]
    if set(tables) != {shape} or any(np.shape(each) != shape[:1] for each in series):
        raise VpaError("The tables or indices differ in size.", "Give each the catch's years.")
    for year, _ in model.recruits:
        if not data.last_year - (shape[1] - 3) <= year <= data.last_year or year < data.first_year:
            raise VpaError(
                f"Recruits are given for {year}, but only a year class that is younger than the "
                f"two oldest ages in {data.last_year} can be replaced.",
                "Mend or remove that year of `recruits`.",
            )
    _check_mean_f(data, model)


def _check_mean_f(data: CatchAtAge, model: VpaModel) -> None:
    if model.mean_f and model.last_f == "all_ages":
        problem = "With `last_f: all_ages` each age's F is free, and none is a mean of other years."
        _fail(problem, "Remove `mean_f_years`, or choose another `last_f`.")
    last = data.last_year - data.first_year
    oldest = data.first_age + int(np.flatnonzero(np.isfinite(data.catch[last])).max(initial=0))
    for age, backs in model.mean_f:
        if not data.first_age <= age < oldest:
            _fail(
                f"The last F of age {age} cannot be a mean of other years.",
                f"Give `mean_f_years` only ages from {data.first_age} to {oldest - 1}.",
            )
        if not backs or not 1 <= min(backs) <= max(backs) <= last:
            _fail(
                f"The years whose F age {age} follows must lie within "
                f"{data.first_year}-{data.last_year - 1}.",
                "Mend them in `mean_f_years`.",
            )
        if not (data.catch[last - np.array(backs), age - data.first_age] > 0).any():
            problem = f"Age {age} has no catch, and so no F, in the years that it follows."
            _fail(problem, "Choose other `mean_f_years`.")


def _check_tables(data: CatchAtAge, p: Problem) -> None:
    rows, ages = np.arange(len(p.m))[:, None], np.arange(p.m.shape[1])
    present = ages <= p.oldest[:, None]
    caught = present & (rows <= p.last)
    for name, needed in (
        ("catch", caught),
        ("m", caught),
        ("weight", caught),
        ("maturity", caught),
    ):
        values = getattr(data, name)
        _refuse(data, name, needed & ~np.isfinite(values), "It is missing.", "Fill it in.")
        _refuse(data, name, needed & (values < 0), "It is negative.", "Mend it.")
    _refuse(
        data,
        "catch",
        present & (rows == p.last) & (ages > 0) & (data.catch == 0),
        "A catch of 0 in the last year leaves this year class no fish at all.",
        "Give it a small catch, or end the assessment earlier with `assessment.years`.",
    )
    steps = np.diff(p.oldest, append=p.oldest[-1])
    can_change = p.is_pope and p.plus_group
    _refuse(
        data,
        "catch",
        (ages == p.oldest[:, None]) & ((abs(steps) > can_change) | (p.oldest < 1))[:, None],
        "The oldest age changes after this year. It may only do so by one age, with a plus group "
        "and Pope's equation, and every year needs two ages.",
        "Sum the older ages into one plus group for all years.",
    )


def _fail(problem: str, remedy: str) -> NoReturn:
    raise VpaError(problem, remedy)


def _check_model(data: CatchAtAge, model: VpaModel, p: Problem) -> None:
    is_untuned = model.has_untuned_step
    if model.looks_back and not is_untuned <= min(model.recent) <= max(model.recent) <= p.last:
        _fail(
            f"The recent years must lie within {data.first_year}-{data.last_year - is_untuned}.",
            "Set `recent_years`.",
        )
    ages = int(p.oldest[p.last]) + 1
    if model.selectivity is not None and (
        len(model.selectivity) < ages or min(model.selectivity[:ages]) <= 0
    ):
        _fail("The selectivity does not fit the last year.", f"Give {ages} values above 0.")
    for back in model.recent if model.looks_back else ():
        if not np.nansum(data.catch[p.last - back]):
            problem = (
                f"{data.last_year - back} has no catch, and so no F for the last year to follow."
            )
            _fail(problem, "Choose other `recent_years`.")
    if model.recruits and not p.is_pope:
        _fail("Given recruits need Pope's equation.", "Remove `recruits`, or use that equation.")
    if not 0 <= model.ridge < 1:
        _fail("λ must be below 1, at which the indices would not count.", "Lower it.")
    if model.last_f != "untuned":
        _check_indices(data, p)


def _check_indices(data: CatchAtAge, p: Problem) -> None:
    last_age, spare = data.first_age + p.m.shape[1] - 1, 0
    lacks_recruits = data.catch[p.last, 0] == 0 and np.isnan(p.recruits[p.last])
    for k, survey in enumerate(data.surveys):
        for age in range(lacks_recruits * (1 + p.forecast)):
            if p.seen[k, p.last + age, age] and np.isfinite(survey.values[p.last + age]):
                _fail(
                    f"The index {survey.name} counts the recruits of {data.last_year}, of which "
                    "none were caught, so that the VPA has none.",
                    f"Give them in `recruits`, or blank its value for {data.last_year + age}.",
                )
        for row in np.flatnonzero(survey.values <= 0)[:1]:
            problem = f"The index {survey.name} is not above 0 in {data.first_year + row}."
            _fail(problem, "Its log is fitted, so leave that value blank.")
        if survey.ages and not data.first_age <= survey.ages[0] <= min(survey.ages[1], last_age):
            problem = (
                f"The ages of the index {survey.name} are not among {data.first_age}-{last_age}."
            )
            _fail(problem, "Mend its `ages`.")
        count, own = np.isfinite(survey.values).sum(), (survey.q is None) + (survey.power is None)
        if count <= own:
            problem = f"The index {survey.name} has {count} values for its {own} parameters."
            _fail(problem, "Leave it out with `use: false`, or fix its q or power.")
        spare += (count - own) * (survey.weight > 0)
    if spare < p.parameters:
        _fail(
            f"There are more parameters than observations: {p.parameters} free Fs, and {spare} "
            "index values beyond those that q and b take up.",
            "Add an index, or choose another `last_f`.",
        )


def check(data: CatchAtAge, model: VpaModel, p: Problem) -> None:
    """Raise a `VpaError` for the first fault."""
    _check_tables(data, p)
    _check_model(data, model, p)


def undefined_values(p: Problem, w: Work) -> Array:
    """`[index, year]`: where an index has a value, but the last evaluation gave it no X."""
    is_used = np.isfinite(p.observed) & (np.arange(len(p.m)) <= p.last + p.forecast)
    return np.asarray(is_used & ~np.isfinite(w.log_x))
