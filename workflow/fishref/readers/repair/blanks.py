"""Blanks in the tables, and weights of 0 that stand for blanks."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.model.stock import RECENT_YEARS
from fishref.notes import note, spans, warning
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import gives_own_ssb


def _last_catch_weights(aligned: Aligned) -> None:
    """A last year that has surveys but no catch yet takes the mean of the years before."""
    weights = aligned.values["catch_weight"]
    end = len(weights) - int(np.isfinite(weights[::-1]).any(axis=1).argmax())
    if end < len(weights):
        recent = weights[max(end - RECENT_YEARS, 0) : end]
        weights[end:] = ratio(np.nansum(recent, axis=0), (recent > 0).sum(axis=0), np.nan)
        aligned.notes.append(
            (note if len(weights) - end <= RECENT_YEARS else warning)(
                "{years} has no catch weights, and takes the mean of the three years before.",
                remedy=remedies.SUPPLY,
                years=spans(aligned.years[end:]),
            )
        )


def _fill_catch_weights(aligned: Aligned, caught: Array) -> Array:
    """Missing catch weights come from the years before, or else from the stock weights.

    Gives the cells that the stock weights stand in for.
    """
    stock_weights = aligned.values["weight"]
    has_table = "catch_weight" in aligned.values
    weights = aligned.values.setdefault("catch_weight", stock_weights.copy())
    # A whole year of zeros holds the place of weights that are not known.
    weights[caught.any(axis=1) & ~(weights > 0).any(axis=1)] = np.nan
    _last_catch_weights(aligned)
    takes_stock_weight = np.isnan(weights) | (not has_table)
    weights[np.isnan(weights) & (stock_weights == 0)] = 0
    unweighed = caught & np.isnan(weights) & (stock_weights > 0)
    if unweighed.any():
        weights[unweighed] = stock_weights[unweighed]
        years = np.array(aligned.years)[unweighed.any(axis=1)].tolist()
        aligned.notes.append(
            warning(
                "Stock weights stand in for missing catch weights in {years}.",
                remedy=remedies.SUPPLY,
                years=spans(years),
            )
        )
    return takes_stock_weight


def fill_or_refuse(draft: Draft) -> None:
    """Refuse blanks that matter; give the rest a zero."""
    values = draft.values
    present = np.arange(len(draft.ages)) <= draft.oldest_columns[:, None]
    alive = present & (values["numbers"] > 0)
    caught = alive & (values["f"] > 0) & (values["catch"] != 0)
    values["f"][np.isnan(values["f"]) & (values["catch"] == 0)] = 0
    draft.takes_stock_weight = _fill_catch_weights(draft, caught)
    needed = {
        "weight": alive,
        "spawning_weight": alive,
        "catch_weight": caught,
        "catch": np.zeros_like(alive),
    }
    for name in draft.tables:
        draft.refuse_blanks(name, np.isnan(values[name]) & needed.get(name, present))
    for name in values:
        if "weight" in name:
            values[name] = np.nan_to_num(values[name])


def fill_zero_weights(draft: Draft) -> None:
    """A weight of 0 for living, mature fish marks an age that was not sampled.

    Only the years that the future rests on are filled, and not if the file's SSB has the zeros.
    """
    values = draft.values
    name = "spawning_weight" if "spawning_weight" in values else "weight"
    weights = values[name]
    spawners = np.nan_to_num(values["numbers"] * values["maturity"])
    filled = weights.copy()
    for row, column in np.argwhere((weights == 0) & (spawners > 0)):
        known = np.flatnonzero(weights[:, column] > 0)
        nearest = known[np.argsort(abs(known - row), kind="stable")[:RECENT_YEARS]]
        filled[row, column] = (
            weights[nearest, column].mean() if len(known) else weights[row, : column + 1].max()
        )
    lost = ratio((spawners * (filled - weights)).sum(axis=1), (spawners * filled).sum(axis=1))
    years = np.array(draft.years)
    matters = lost > 0.01
    recent = matters & (years > years[-1] - RECENT_YEARS)
    if recent.any() and not gives_own_ssb(draft, recent):
        weights[recent] = filled[recent]
        if name == "weight":
            copies = draft.takes_stock_weight & recent[:, None] & (values["catch_weight"] == 0)
            values["catch_weight"][copies] = weights[copies]
        matters &= ~recent
        draft.notes.append(
            warning(
                "Mature fish have a weight of 0 in {years}. They are given that age's mean in the "
                "three nearest years.",
                remedy=remedies.SUPPLY,
                years=spans(years[recent].tolist()),
            )
        )
    if matters.any():
        draft.notes.append(
            warning(
                "Mature fish have a weight of 0 in {years}, which lowers SSB by up to {lost}.",
                remedy=remedies.MEND,
                years=spans(years[matters].tolist()),
                lost=f"{lost[matters].max():.0%}",
            )
        )
