"""Checks that an assessment agrees with itself. They inform the report and change nothing."""

from collections.abc import Sequence

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.model.landings import CatchParts
from fishref.model.stock import AtAge, History
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers.conventions import log_ratios, misfit, percent, unit_factor
from fishref.readers.options import FISH_PER_UNIT
from fishref.readers.parse.labels import TITLES

_SLIP = np.log(200.0)
"""A jump this large is more likely a thousandfold slip than biology."""
_YEAR_MAY_DIFFER = np.log([1.25, 3.0])
_CELL_MAY_DIFFER = np.log([10.0, 200.0])
"""Each is the range from tables that otherwise agree exactly to the noisiest."""


def odd_gaps(observed: Array, expected: Array, least: float = _YEAR_MAY_DIFFER[0]) -> Array:
    """The log gap in each year in which two `[year, ...]` tables disagree unusually; otherwise 0.

    The gap is that of the year's total, or of one cell that is over 1% of it. A total may always
    differ by `least`.
    """
    known = np.isfinite(observed + expected)
    cells = np.array([np.where(known, t, 0).reshape(len(t), -1) for t in (observed, expected)])
    totals = cells.sum(axis=2)
    both = (totals > 0).all(axis=0)
    if not both.any():
        return np.zeros(len(both))
    logs = np.subtract(*np.log(np.maximum(totals, 1e-200)))
    apart = abs(logs - np.median(logs[both]))
    allowed = np.clip(8 * np.median(apart[both]), least, _YEAR_MAY_DIFFER[1])
    odd = np.minimum(apart, abs(logs)) > allowed
    found = np.where(odd, abs(logs), 0)
    counts = (cells > 0).all(axis=0) & (cells.max(axis=0) > 0.01 * totals.min(axis=0)[:, None])
    if counts.any():
        gaps = abs(np.subtract(*np.log(np.where(counts, cells, 1))))
        is_far = gaps > np.clip(30 * np.median(gaps[counts]), *_CELL_MAY_DIFFER)
        found = np.maximum(found, (gaps * is_far).max(axis=1))
    # Next to nothing in both tables is no disagreement.
    return np.asarray(found * (totals.max(axis=0) > 1e-3 * np.median(totals.min(axis=0)[both])))


def _by_year(
    template: str, years: Sequence[int] | Array, observed: Array, expected: Array
) -> list[Note]:
    """A warning with the odd `{years}`, if there are any, and the largest `{factor}`."""
    gaps = odd_gaps(observed, expected)
    if not gaps.any():
        return []
    factor = np.exp(gaps.max())
    shown = f"{factor:.2g}" if factor < 10 else f"{factor:,.0f}" if factor < 1e9 else "∞"
    named = spans(np.array(years)[gaps > 0].tolist())
    return [warning(template, remedy=remedies.MEND, years=named, factor=shown)]


def cohorts(tables: AtAge) -> list[Note]:
    """Whether numbers follow from the year before. State-space models do not, by design."""
    survivors = tables.numbers * np.exp(-tables.f.sum(axis=1) - tables.m)
    ages = slice(None, -1) if tables.plus_group else slice(None)
    found, left = tables.numbers[1:, :, 1:][..., ages], survivors[:-1, :, :-1][..., ages]
    if tables.plus_ages:  # a plus group that was once younger holds more than one cohort
        age = tables.first_age + 1 + np.arange(found.shape[-1])
        plus = np.minimum(tables.plus_ages[1:], tables.plus_ages[:-1])
        comparable = np.where(age < plus[:, None, None], found, np.nan)
    else:
        comparable = found
    odd = phrase(
        "In {years} the numbers at age do not follow from N, F and M of the year before. They "
        "differ by a factor of up to {factor}."
    )
    usual = _cohorts_as_a_whole(log_ratios(found, left))
    return usual + _by_year(odd, tables.years[1:], comparable, left)


def _cohorts_as_a_whole(logs: Array) -> list[Note]:
    if not logs.size:
        return []
    fit = {"median": percent(np.median(abs(logs))), "worst": percent(abs(logs).max())}
    if np.median(abs(logs)) < 0.01:
        return [
            note("Cohorts follow N, F and M (median difference {median}, largest {worst}).", **fit)
        ]
    if np.median(abs(logs)) > 0.3:
        return [
            warning(
                "Cohorts are far from following N, F and M (median difference {median}, largest "
                "{worst}). Unless the model lets survival vary that much, the tables do not belong "
                "together. The projections follow F and M alone.",
                remedy=remedies.MEND,
                **fit,
            )
        ]
    return [
        note(
            "Cohorts do not follow N, F and M exactly (median difference {median}, largest "
            "{worst}). That is expected of a state-space model.",
            **fit,
        )
    ]


def catch(observed: Array, predicted: Array, years: Sequence[int]) -> list[Note]:
    """Whether the catch at age agrees with the catch equation in use, in every year."""
    difference = misfit(observed, predicted)
    if np.isinf(difference):
        return []
    sentence = phrase(
        "In {years} the catch at age, or its landings and discards, does not agree with numbers "
        "and F. It differs from the catch equation by a factor of up to {factor}."
    )
    odd = _by_year(sentence, years, observed, predicted)
    if difference < 0.02:
        return odd or [
            note(
                "The catch agrees with the catch equation (median difference {median}).",
                median=percent(difference),
            )
        ]
    is_one_sided = abs(np.median(log_ratios(observed, predicted))) > 0.15
    return [
        (warning if difference > 0.3 or is_one_sided else note)(
            "The catch differs from the catch equation by {median} (median). A statistical model "
            "fits the catch only roughly; for a VPA, check the tables.",
            median=percent(difference),
        ),
        *odd,
    ]


def parts(tables: AtAge) -> list[Note]:
    """Whether landings and discards, at their own weights, give each year's catch in weight."""
    if tables.landed_share is None:
        return []
    sentence = phrase(
        "In {years} the weights of the landings and discards do not agree with those of the catch. "
        "They differ by a factor of up to {factor}."
    )
    landed, thrown = CatchParts.of(tables).totals()
    return _by_year(sentence, tables.years, landed + thrown, tables.history().catch)


def ssb_ratio(history: History, stated: dict[int, float]) -> float | None:
    """Our SSB over the file's own in any unit: in the last year, or the median if that is worse."""
    theirs = np.array([stated.get(year, np.nan) for year in history.years.tolist()])
    logs = log_ratios(theirs / unit_factor(theirs, history.ssb), history.ssb)
    return float(np.exp(-max(logs[-1], np.median(logs), key=abs))) if logs.size else None


def own_ssb(history: History, stated: dict[int, float], scale: float) -> list[Note]:
    """Whether the SSB computed here is the file's own, read as it stands or times `scale`."""
    theirs = np.array([stated.get(year, np.nan) for year in history.years.tolist()])
    factor = unit_factor(theirs, history.ssb)
    logs = log_ratios(theirs / factor, history.ssb)
    if not logs.size:
        return []
    notes = []
    if factor != 1 and not np.isclose(factor * scale, 1):
        notes.append(
            warning(
                "The file's own SSB is about {factor} times that computed from numbers and "
                "weights: a likely unit slip. Check `units`.",
                factor=f"{factor:g}",
            )
        )
    fit = {"median": percent(np.median(abs(logs))), "worst": percent(abs(logs).max())}
    if abs(logs).max() < 0.02:
        return [*notes, note("SSB agrees with the file's own (largest difference {worst}).", **fit)]
    return [
        *notes,
        warning(
            "SSB differs from the file's own by over 2% in {years} (largest {worst}; median of all "
            "years {median}). Check the weights, maturity, and F and M before spawning.",
            years=spans(
                history.years[(theirs > 0) & (history.ssb > 0)][abs(logs) >= 0.02].tolist()
            ),
            **fit,
        ),
    ]


def own_catch(history: History, stated: dict[int, float]) -> list[Note]:
    """Whether the catch in weight is the file's own total, in any unit."""
    theirs = np.array([stated.get(year, np.nan) for year in history.years.tolist()])
    theirs = theirs / unit_factor(theirs, history.catch)
    difference = misfit(theirs, history.catch)
    if np.isinf(difference):
        return []
    sentence = phrase(
        "In {years} the catch in weight differs from the file's own total by a factor of up to "
        "{factor}."
    )
    # A total of 0 stands for one that is not known.
    odd = _by_year(sentence, history.years, history.catch, np.where(theirs > 0, theirs, np.nan))
    if difference < 0.2:
        median = percent(difference)
        return odd or [
            note(
                "The catch in weight is within {median} of the file's own total (median).",
                median=median,
            )
        ]
    return [
        warning(
            "The catch in weight differs from the file's own total by {median} (median). Unless "
            "that total is without discards, check the catch and its weights.",
            median=percent(difference),
        ),
        *odd,
    ]


def weightless(tables: AtAge) -> list[Note]:
    """The ages that are caught in the last year, and have no weight even after the repairs."""
    caught = (tables.numbers[-1] > 0) & (tables.f[-1] > 0) & (tables.catch[-1] != 0)
    columns = np.flatnonzero((caught & (tables.catch_weight[-1] == 0)).any(axis=(0, 1)))
    remark = warning(
        "Age {ages} is fished but has no weight, so it adds nothing to the catch.",
        remedy=remedies.SUPPLY,
        ages=spans((tables.first_age + columns).tolist()),
    )
    return [remark] if len(columns) else []


def left_out(years: list[int], asked: tuple[int, int] | None) -> list[Note]:
    """The years that `assessment.years` leaves out."""
    gone = [year for year in years if asked and not asked[0] <= year <= asked[1]]
    return (
        [note("{years} is left out, as `assessment.years` asks.", years=spans(gone))]
        if gone
        else []
    )


def _odd_catch_weights(tables: AtAge) -> list[Note]:
    """Years in which the same fish weigh far more, or less, in the catch than in the stock."""
    caught, weights = tables.catch[:, 0], (tables.catch_weight[:, 0], tables.weight)
    counts = np.where((weights[0] > 0) & (weights[1] > 0), np.nan_to_num(caught), 0)
    in_catch, in_stock = ((counts * weight).sum(axis=(1, 2)) for weight in weights)
    logs = log_ratios(in_catch, in_stock)
    if not logs.size:
        return []
    odd = abs(logs - np.median(logs)) > _YEAR_MAY_DIFFER[1]
    years = tables.years[(in_catch > 0) & (in_stock > 0)][odd].tolist()
    remark = warning(
        "In {years} the ratio of catch weights to stock weights is over three times, or under a "
        "third of, the usual one.",
        remedy=remedies.MEND,
        years=spans(years),
    )
    return [remark] if years else []


def unit_slips(tables: AtAge, numbers_unit: str | None) -> list[Note]:
    """Weights or numbers that look a thousand times too large or too small."""
    notes = _odd_catch_weights(tables)
    factor = unit_factor(tables.catch_weight[:, 0], tables.weight)
    if factor != 1:
        notes.append(
            warning(
                "Catch weights are about {factor} times the stock weights: a likely unit slip, "
                "which would scale every catch. Put both in one unit.",
                factor=f"{factor:g}",
            )
        )
    series = {
        "weight": tables.weight.max(axis=(1, 2)),
        "catch_weight": tables.catch_weight.max(axis=(1, 2, 3)),
        "numbers": tables.numbers[..., 1:].sum(axis=(1, 2)),
    }
    for name, values in series.items():
        known = values > 0
        jumps = abs(np.diff(np.log(values[known]))) > _SLIP
        if jumps.any():
            notes.append(
                warning(
                    "The table of {table} jumps more than 200-fold in {years}: a likely unit slip.",
                    remedy=remedies.MEND,
                    table=TITLES[name],
                    years=spans(tables.years[known][1:][jumps].tolist()),
                )
            )
    if numbers_unit:
        kg = 1000 * float(np.median(series["weight"])) / FISH_PER_UNIT[numbers_unit]
        if not 0.002 < kg < 700:
            notes.append(
                warning(
                    "In the units given, the heaviest age weighs {kg} kg: a likely unit slip. "
                    "Check `units.weight`.",
                    kg=f"{kg:.3g}",
                )
            )
    return notes
