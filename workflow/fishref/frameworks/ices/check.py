"""Whether ICES's framework and its settings fit a stock, and what is assumed of it."""

import numpy as np

from fishref.arrays import ratio
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.frameworks.ices.conventions import fbar_ages
from fishref.frameworks.ices.sheet import assumed_recruits
from fishref.model.landings import CatchParts
from fishref.model.stock import Stock
from fishref.notes import Note, note, phrase, warning
from fishref.readers.repair.landings import passed_over
from fishref.reference.fbar import fbar
from fishref.stages.biology import RESAMPLED_YEARS, biology_of

_ADDS_UP = 0.1
_SLIP = 10


def assumptions(stock: Stock, config: StockConfig) -> list[Note]:
    """What is assumed of this stock. Refuses one that the framework or its settings do not fit."""
    if stock.at_age is None:
        return [
            warning(
                "ICES's points need numbers, F and biology at age, so `framework` and `ices` give "
                "none here. Give the assessment's tables."
            )
        ]
    if stock.starts_projection:
        problem = "Published parameters have no past years to resample or to set Blim by."
        raise SettingError("framework", problem, "Read the assessment's tables, or use `fra`.")
    ages, biology, settings = fbar_ages(stock, config), biology_of(stock, config), config.ices
    if not fbar(biology.f, biology.first_age, ages):
        problem = f"Current F is 0 at ages {ages[0]} to {ages[1]}, so there is no selectivity."
        remedy = "Give other ages, or name years with fishing in `f_current_years`."
        raise SettingError("ices.fbar_ages", problem, remedy)
    low, high = np.nanmin(stock.history.ssb[stock.history.ssb > 0]), np.nanmax(stock.history.ssb)
    for key in ("blim", "bpa", "btrigger"):
        if (
            isinstance(ssb := getattr(settings, key), float)
            and not low / _SLIP < ssb < high * _SLIP
        ):
            problem = f"{ssb:,.6g} is far outside the assessed SSB of {low:,.6g} to {high:,.6g}."
            raise SettingError(f"ices.{key}", problem, "Give it in the same unit.")
    span = {"first": ages[0], "last": ages[1]}
    notes = [
        note("F is Fbar, the mean over ages {first} to {last}.", **span)
        if settings.fbar_ages or stock.fbar_ages
        else warning(
            "The input does not say which ages its Fbar covers, so ages {first} to {last} are "
            "taken, which hold most of the catch. Set `ices.fbar_ages` before comparing any F "
            "with published ones.",
            **span,
        )
    ]
    if unread := list(passed_over(stock.notes)):
        notes.append(
            warning(
                "These are named as landings or discards, but could not be used: {names}. The "
                "landings, Fmsy and the advice may be wrong without them.",
                remedy=phrase("Give each a number for every age, and shares from 0 to 1."),
                names="; ".join(unread),
            )
        )
    if stock.benchmark:
        notes.append(
            warning(
                "Stock Synthesis's dead discards and bycatch are not kept apart, so they count as "
                "landings and follow Fbar. If they are large, Fmsy and the landings are too high.",
                remedy=phrase("Compare the landings with the model's retained catch."),
            )
        )
    elif stock.ages().landed_share is None:
        notes.append(note("The input has no discards, so all of the catch counts as landings."))
    else:
        parts = np.sum(CatchParts.of(stock.ages()).totals(), axis=0)[-RESAMPLED_YEARS:].sum()
        times = float(ratio(parts, np.nansum(stock.history.catch[-RESAMPLED_YEARS:]), 1.0))
        if abs(times - 1) > _ADDS_UP:
            notes.append(
                warning(
                    "At their own weights, recent landings and discards add up to {share} of the "
                    "catch. The advice is at those weights. Check them against the catch weights.",
                    share=f"{times:.0%}",
                )
            )
    return notes


def check(stock: Stock, config: StockConfig) -> list[Note]:
    """All that can be said or refused before anything is simulated."""
    if stock.at_age is not None:
        assumed_recruits(stock, config)
    return assumptions(stock, config)
