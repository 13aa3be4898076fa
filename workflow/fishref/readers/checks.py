"""Checks that an assessment agrees with itself. They inform the report and change nothing."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.model.stock import AtAge, History
from fishref.notes import Note, note, spans, warning
from fishref.readers.conventions import log_ratios, misfit, percent, unit_factor
from fishref.readers.options import FISH_PER_UNIT
from fishref.readers.parse.labels import TITLES

_SLIP = np.log(200.0)
"""A jump this large is more likely a thousandfold slip than biology."""


def cohorts(tables: AtAge) -> list[Note]:
    """Whether numbers follow from the year before. State-space models do not, by design."""
    survivors = tables.numbers * np.exp(-tables.f.sum(axis=1) - tables.m)
    ages = slice(None, -1) if tables.plus_group else slice(None)
    logs = log_ratios(tables.numbers[1:, :, 1:][..., ages], survivors[:-1, :, :-1][..., ages])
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


def catch(observed: Array, predicted: Array) -> list[Note]:
    """Whether the catch at age agrees with the catch equation in use."""
    difference = misfit(observed, predicted)
    if np.isinf(difference):
        return []
    if difference < 0.02:
        return [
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
        )
    ]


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
    difference = misfit(theirs / unit_factor(theirs, history.catch), history.catch)
    if np.isinf(difference):
        return []
    if difference < 0.2:
        median = percent(difference)
        return [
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
        )
    ]


def left_out(years: list[int], asked: tuple[int, int] | None) -> list[Note]:
    """The years that `assessment.years` leaves out."""
    gone = [year for year in years if asked and not asked[0] <= year <= asked[1]]
    return (
        [note("{years} is left out, as `assessment.years` asks.", years=spans(gone))]
        if gone
        else []
    )


def unit_slips(tables: AtAge, numbers_unit: str | None) -> list[Note]:
    """Weights or numbers that look a thousand times too large or too small."""
    notes = []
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
