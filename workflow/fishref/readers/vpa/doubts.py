"""What a fitted VPA had to assume, and the values of its input that look like slips."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.model.catch_at_age import Survey
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers.lone_cells import is_lone, named_cells
from fishref.readers.parse.labels import TITLES
from fishref.readers.vpa.inputs import Inputs
from fishref.vpa.fit import MOST_F, VpaFit

_HIGH_F = 2.0
_TIMES_USUAL_F = 5.0
_FAR_OFF = 10.0
"""An index value is doubted beyond this factor, if it is also far beyond the index's scatter."""


def _cells(fit: VpaFit, where: Array) -> str:
    return named_cells(where, fit.data.first_year, fit.data.first_age)


def _place(inputs: Inputs, fit: VpaFit, quantity: str, where: Array) -> str:
    """Where the latest of these cells is in its file."""
    row, column = np.argwhere(where)[-1].tolist()
    return inputs.tables[quantity].place(fit.data.first_year + row, fit.data.first_age + column)


def _of_catch(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    """The two oldest ages share their survivors by their catch, so a 0 there ends a year class."""
    p = fit.problem
    rows = slice(p.last + 1)
    is_old = np.arange(p.m.shape[1]) >= p.oldest[rows, None] - 1
    if (is_zero := is_old & (fit.data.catch[rows] == 0)).any():
        yield warning(
            "The catch is 0 at {place}. At the two oldest ages the VPA takes that for a year class "
            "without fish, which raises its F in earlier years. All such cells, as year/age: "
            "{cells}.",
            remedy=phrase("Give the true catch, or start the plus group at a younger age."),
            place=_place(inputs, fit, "catch", is_zero),
            cells=_cells(fit, is_zero),
        )
    f = np.nan_to_num(fit.f[: p.last])
    usual = np.median(f, axis=0)
    if (is_high := (f > MOST_F) | ((f > _HIGH_F) & (f > _TIMES_USUAL_F * usual))).any():
        yield warning(
            "The VPA gives an F of {f} for the catch at {place}, far above that age's usual F. "
            "All such cells, as year/age: {cells}.",
            remedy=phrase("Check that catch, and that of the same year class a year later."),
            f=f"{f[is_high][-1]:.3g}",
            place=_place(inputs, fit, "catch", is_high),
            cells=_cells(fit, is_high),
        )


def _of_catch_totals(fit: VpaFit) -> Iterator[Note]:
    """A VPA always agrees with its own catch, so only the other years can show a slip."""
    catch = fit.data.catch[: fit.problem.last + 1]
    is_filler = np.nanmax(catch, axis=1) == np.nanmin(catch, axis=1)
    if (is_odd := is_lone(np.nansum(catch, axis=1)) | is_filler).any():
        yield warning(
            "The catch at age of {years} is over 100 times off that of the years around it, or "
            "has one value at every age. The VPA uses it as it is.",
            remedy=phrase("Check its unit, and whether it is only a placeholder."),
            years=spans((fit.data.first_year + np.flatnonzero(is_odd)).tolist()),
        )


def _of_biology(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    """A 0 among an age's other values may stand for one that is missing."""
    data = fit.data
    has_fish = fit.numbers > 0
    is_counted = {"m": has_fish}
    for quantity, kinds in (("weight", ("B", "SSB")), ("maturity", ("SSB",))):
        years = [np.isfinite(s.values) for s in data.surveys if s.kind.startswith(kinds)]
        is_counted[quantity] = has_fish & np.reshape(np.any(years, axis=0), (-1, 1))
    for quantity, counted in is_counted.items():
        values = np.nan_to_num(getattr(data, quantity))
        is_usually_more = np.median(values, axis=0) > (0.5 if quantity == "maturity" else 0)
        if (is_zero := counted & is_usually_more & (values == 0)).any():
            yield warning(
                "The VPA takes the 0 in {table} at {place} as it is. All such cells, as year/age: "
                "{cells}.",
                remedy=remedies.SUPPLY,
                table=TITLES[quantity],
                place=_place(inputs, fit, quantity, is_zero),
                cells=_cells(fit, is_zero),
            )


def _of_index_values(fit: VpaFit) -> Iterator[Note]:
    surveys = fit.data.surveys
    for survey, residuals in zip(surveys, fit.residuals, strict=True):
        gaps = abs(residuals - np.nanmedian(residuals))
        is_far = gaps > max(np.log(_FAR_OFF), 6 * np.nanmedian(gaps))
        if is_far.any():
            yield warning(
                "In {years} the index {name} is up to {times} times off the fit, unlike its other "
                "values. If that is a code for a missing value, leave it blank.",
                remedy=remedies.MEND,
                years=spans((fit.data.first_year + np.flatnonzero(is_far)).tolist()),
                name=survey.name,
                times=f"{np.exp(np.nanmax(gaps)):,.0f}",
            )
    for one, other in combinations(surveys, 2):
        if np.array_equal(one.values, other.values, equal_nan=True):
            yield warning(
                "The indices {name} and {other} have the same values, which so count twice.",
                remedy=phrase("Leave one out with `use: false`."),
                name=one.name,
                other=other.name,
            )


def _of_index_files(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    """Where the fit departs from what an index's file says, or fills in what it does not."""
    by_name = {survey.name: survey for survey in fit.data.surveys}
    for index in inputs.offered:
        names = [index.name, *(f"{index.name} age {age}" for age in index.ages)]
        used = [by_name[name] for name in names if name in by_name]
        at_start = [survey for survey in used if "m" not in survey.kind]
        has_given_kind = any(
            inputs.settings.indices[name].kind for name in names if name in inputs.settings.indices
        )
        if at_start and index.timing:
            yield warning(
                "The file puts the index {name} at {timing} of the year, but its kind {kind} is "
                "taken at the start of the year.",
                remedy=phrase("Use the kind `Nm`, `Bm` or `SSBm`."),
                name=index.name,
                timing=f"{index.timing:.3g}",
                kind=at_start[0].kind,
            )
        elif at_start and index.timing is None and not has_given_kind:
            yield warning(
                "The file does not say when the index {name} is taken. It is put at the start of "
                "the year.",
                remedy=phrase("Give its `kind`, and for a later time its `timing`."),
                name=index.name,
            )
        last = index.ages[-1] if index.ends_in_plus_group else inputs.ages[-1]
        if last < inputs.ages[-1] and used and used[-1].ages == (last, last):
            yield warning(
                "The file marks the oldest age of {name} as a plus group, but it is compared with "
                "that age alone. If it counts older fish too, give it `ages: [{first}, {last}]`.",
                name=used[-1].name,
                first=last,
                last=inputs.ages[-1],
            )


def _of_stored(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    ages = np.array(inputs.ages)
    is_mature = (fit.data.maturity > 0).any(axis=0)
    summing_all = {survey.name for survey in fit.data.surveys if survey.ages is None}
    for name, (first, last) in inputs.stored.idle_ages.items():
        if name in summing_all and (is_mature & ((ages < first) | (ages > last))).any():
            yield warning(
                "The stored settings give the index {name} the ages {ages}, but frasyr sums all "
                "ages for SSB, and so does this fit.",
                remedy=phrase("To sum only those, give them as its `ages` in the stock file."),
                name=name,
                ages=f"{first}-{last}",
            )
    is_two_step = fit.model.last_f == "selectivity" and fit.model.selectivity is None
    if is_two_step and not inputs.given.last_f:
        yield warning(
            "The stored settings tune one F, but have neither `sel.f` nor `sel.update`. The "
            "selectivity of an untuned fit is held, which may not be what frasyr did.",
            remedy=phrase("Set `assessment.vpa.last_f`."),
        )


def _of_the_future(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    model = fit.model
    has_been_said = (
        inputs.found.format == "rdata" and inputs.stored.one("p.pope") == model.catch_timing
    )
    if model.catch_equation == "pope" and model.catch_timing != 0.5 and not has_been_said:
        yield warning(
            "The VPA has `catch_timing` = {time}, but the projections take Pope's catch at "
            "mid-year. Future catches, MSY and the ABC are those at mid-year: a catch at the "
            "VPA's time would be about {times} times as large.",
            remedy=phrase("Allow for that in the advice, or remove `catch_timing`."),
            time=f"{model.catch_timing:g}",
            times=f"{np.exp((0.5 - model.catch_timing) * _m_of_the_catch(fit)):.2f}",
        )
    if model.forecast_recruits and not inputs.options.start_from_forecast:
        yield warning(
            "The recruits given for {year} serve only the VPA's indices. The projections draw that "
            "year's recruits from the curve.",
            remedy=phrase("To start from them, set `assessment.start_from_forecast: true`."),
            year=fit.data.last_year + 1,
        )


def _m_of_the_catch(fit: VpaFit) -> float:
    """The last year's M, with each age weighted by its catch."""
    data, row = fit.data, fit.problem.last
    caught = np.nan_to_num(data.catch[row] * data.weight[row])
    return float(np.nansum(caught * data.m[row]) / (caught.sum() or 1))


def _compared_with(survey: Survey, ages: list[int]) -> Note:
    first, last = survey.ages or (ages[0], ages[-1])
    if survey.kind in ("N1sj", "N0sj"):
        first = last = ages[0]
    return note(
        "The index {name} is compared with {kind} at age {ages}, when {timing} of the year has "
        "gone by.",
        name=survey.name,
        kind=survey.kind,
        ages=spans([age for age in ages if first <= age <= last]),
        timing=f"{survey.timing if 'm' in survey.kind else 0:.0%}",
    )


def doubts(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    """What each index was taken for, and a warning for each doubt."""
    yield from (_compared_with(survey, inputs.ages) for survey in fit.data.surveys)
    if not fit.data.surveys and inputs.settings.last_f is None:
        yield warning(
            "The VPA has no index to use, so it is untuned: the last year's F is only assumed.",
            remedy=phrase("Add the indices, or confirm with `assessment.vpa.last_f: untuned`."),
        )
    yield from _of_catch_totals(fit)
    yield from _of_catch(inputs, fit)
    yield from _of_biology(inputs, fit)
    yield from _of_index_values(fit)
    yield from _of_index_files(inputs, fit)
    yield from _of_stored(inputs, fit)
    yield from _of_the_future(inputs, fit)
