"""What an assessment's own numbers say about its catch equation and its plus group."""

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import CatchEquation
from fishref.model.roots import rising_root
from fishref.notes import Note, note, phrase, warning

_CLOSE = 0.02
_USUAL_ODDS = float(np.log(10))
"""Most assessments have a plus group, so the numbers must speak tenfold against one."""


def predicted_catch(numbers: Array, f: Array, m: Array, equation: CatchEquation) -> Array:
    """Catch in numbers."""
    if equation == "pope":
        return np.asarray(numbers * -np.expm1(-f) * np.exp(-m / 2))
    return np.asarray(numbers * ratio(f, f + m) * -np.expm1(-f - m))


def f_from_harvest_rate(rate: Array, m: Array, equation: CatchEquation) -> Array:
    """The F at which this share of the fish at the start of the year is caught."""
    known = np.minimum(np.nan_to_num(rate), 0.999)
    m = np.minimum(np.nan_to_num(m), 100)
    if equation == "pope":
        f = -np.log1p(-np.minimum(known * np.exp(m / 2), 0.999))
    else:
        f = rising_root(lambda f: predicted_catch(np.ones(1), f, m, "baranov") - known, 1.0)
    return np.where(np.isnan(rate), np.nan, f)


def log_ratios(observed: Array, predicted: Array) -> Array:
    """Log of observed over predicted wherever both are positive."""
    usable = (observed > 0) & (predicted > 1e-200)
    return np.asarray(np.log(observed[usable]) - np.log(predicted[usable]))


def misfit(observed: Array, predicted: Array) -> float:
    """The median absolute log ratio; infinite when nothing can be compared."""
    logs = log_ratios(observed, predicted)
    return float(np.median(abs(logs))) if logs.size else np.inf


def unit_factor(observed: Array, predicted: Array) -> float:
    """The power of ten between two tables, if it is 100 or more either way; otherwise 1."""
    logs = log_ratios(observed, predicted)
    power = round(float(np.median(logs)) / np.log(10)) if logs.size else 0
    return 10.0**power if abs(power) >= 2 else 1.0


def percent(log_ratio: float) -> str:
    """A log ratio as a percentage difference."""
    return f"{100 * np.expm1(min(log_ratio, 20)):.2f}%"


def catch_equation(catch: Array, numbers: Array, f: Array, m: Array) -> tuple[CatchEquation, Note]:
    """The equation that reproduces the catch. Baranov's is the default when neither does."""
    pope, baranov = (misfit(catch, predicted_catch(numbers, f, m, e)) for e in ("pope", "baranov"))
    if np.isinf(pope):
        return "baranov", warning(
            "There is no catch at age to tell the catch equation by, so Baranov's is assumed. "
            "Set `assessment.catch_equation` if the assessment used Pope's."
        )
    fits = {"pope": percent(pope), "baranov": percent(baranov)}
    if pope < min(baranov / 2, _CLOSE):
        return "pope", note(
            "Pope's catch equation was detected: the catch differs from it by {pope}, and from "
            "Baranov's by {baranov} (medians).",
            **fits,
        )
    if baranov < min(pope / 2, _CLOSE):
        return "baranov", note(
            "Baranov's catch equation was detected: the catch differs from it by {baranov}, and "
            "from Pope's by {pope} (medians).",
            **fits,
        )
    return "baranov", note(
        "The catch does not tell the equations apart (Pope {pope}, Baranov {baranov}), as is usual "
        "for statistical models. Baranov's is assumed; `assessment.catch_equation` changes that.",
        **fits,
    )


def _log_odds(observed: Array, arriving: Array, staying: Array) -> float:
    """The log likelihood ratio of a plus group to none, with lognormal errors of any size."""
    usable = (observed > 0) & (arriving > 0) & (staying >= 0)
    none, plus = (
        np.sum(log_ratios(observed[usable], expected[usable]) ** 2) + 1e-12
        for expected in (arriving, arriving + staying)
    )
    return float(usable.sum() / 2 * np.log(none / plus))


def plus_group(numbers: Array, f: Array, m: Array, oldest: Array) -> tuple[bool, Note]:
    """Whether the oldest age holds its own survivors too. `oldest` is each year's last column."""
    rows = np.flatnonzero((oldest[1:] == oldest[:-1]) & (oldest[1:] > 0))
    survivors = numbers * np.exp(-f - m)
    last = oldest[rows]
    observed = numbers[rows + 1, last]
    arriving = survivors[rows, last - 1]
    with_own = misfit(observed, arriving + survivors[rows, last])
    without = misfit(observed, arriving)
    if np.isinf(with_own):
        return True, warning(
            "The oldest age is assumed to be a plus group; the numbers cannot tell.",
            remedy=phrase("Set `assessment.plus_group` to settle it."),
        )
    fits = {"plus": percent(with_own), "none": percent(without)}
    is_plus = with_own <= without
    if _CLOSE / 2 < misfit(numbers[1:, 1:-1], survivors[:-1, :-2]) < np.inf:
        # Where all cohorts are noisy the medians hardly differ, but the likelihoods do.
        odds = _log_odds(observed, arriving, survivors[rows, last])
        is_plus = odds > -_USUAL_ODDS
        if -2.5 * _USUAL_ODDS < odds < _USUAL_ODDS:
            return is_plus, warning(
                "The numbers at age are too noisy to show whether the oldest age is a plus group. "
                "`assessment.plus_group` is taken as {answer}; set it if that is wrong.",
                answer=str(is_plus).lower(),
            )
    elif with_own > without > _CLOSE and without > with_own / 2:
        # A plus group that is worked out from its own catch follows neither, and is the rule.
        return True, note(
            "The oldest age is taken for a plus group. It differs from its expected numbers by "
            "{plus} with one and by {none} without (medians), so it follows neither closely.",
            **fits,
        )
    if is_plus:
        return True, note(
            "A plus group was detected: the oldest age differs from its expected numbers by "
            "{plus} with one, and by {none} without (medians).",
            **fits,
        )
    return False, note(
        "No plus group was detected: the oldest age differs from its expected numbers by {none} "
        "without one, and by {plus} with one (medians).",
        **fits,
    )
