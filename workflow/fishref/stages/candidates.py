"""The pairs and the models that a stock file asks to fit."""

import numpy as np

from fishref.arrays import Array
from fishref.config.recruitment import RecruitmentFits
from fishref.config.stock import StockConfig
from fishref.errors import LimitError, SettingError
from fishref.model.curves import Curve
from fishref.model.stock import Stock
from fishref.notes import spans
from fishref.recruitment import regimes
from fishref.recruitment.fit import candidates
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec, Split

SHORTEST_SCANNED_REGIME = 8


def wild_recruits(stock: Stock, settings: RecruitmentFits) -> Array:
    """Each year's recruits without the hatchery's."""
    years, released = stock.history.years.tolist(), stock.releases | settings.hatchery
    return stock.history.recruits - np.array([released.get(year, 0.0) for year in years])


def year_weights(stock: Stock, settings: RecruitmentFits) -> Array:
    """Each assessed year's weight in the fits; 0 for one that is left out."""
    years = stock.history.years
    named = {"years": settings.years or (), "exclude": settings.exclude}
    for key, listed in (
        named | {"weights": settings.weights, "hatchery": settings.hatchery}
    ).items():
        if strangers := sorted(set(listed) - set(years.tolist())):
            raise SettingError(
                f"recruitment.{key}",
                f"The assessment covers {spans(years.tolist()) or 'no past years'}, not "
                f"{spans(strangers)}.",
                "Name only years within it.",
            )
    wanted = stock.estimated_recruits()
    if settings.years:
        wanted = (years >= settings.years[0]) & (years <= settings.years[1])
    weights = np.array([settings.weights.get(year, 1.0) for year in years.tolist()])
    return np.asarray(
        weights * (wanted & ~np.isin(years, [*settings.exclude, *stock.filled_recruits]))
    )


def pairs_of(stock: Stock, settings: RecruitmentFits) -> Pairs:
    """The pairs that the stock file asks to fit."""
    parents, weights = (
        stock.history.parent_ssb(stock.recruitment_age),
        year_weights(stock, settings),
    )
    return Pairs.of(stock.history.years, parents, wild_recruits(stock, settings), weights)


def searched_splits(pairs: Pairs, settings: RecruitmentFits) -> list[Split]:
    """The splits that the regime search tries."""
    wanted = settings.regimes
    if not (wanted.shifts or wanted.scan):
        return []
    patterns = wanted.patterns or (
        ["AB", "ABA"] if wanted.scan else regimes.default_patterns(len(wanted.shifts))
    )
    shortest = wanted.min_length or (
        SHORTEST_SCANNED_REGIME if wanted.scan else regimes.SHORTEST_REGIME
    )
    try:
        found = regimes.splits(pairs.years, patterns, wanted.shifts or None, shortest)
    except ValueError as error:
        remedy = "Narrow the windows, raise `min_length` or use shorter patterns."
        raise LimitError("recruitment.regimes", str(error), remedy) from None
    if not found:
        raise SettingError(
            "recruitment.regimes",
            f"No split leaves {shortest} fitted years in every period of "
            f"{spans(pairs.years.tolist())}.",
            "Move the windows inside those years, or lower `min_length`.",
        )
    return found


def _pinned_splits(
    pairs: Pairs, name: str, shifts: list[int], pattern: str | None, settings: RecruitmentFits
) -> list[Split]:
    listed = [each for each in settings.regimes.patterns if len(each) == len(shifts) + 1]
    periods = np.bincount(np.searchsorted(shifts, pairs.years, "right"), minlength=len(shifts) + 1)
    if periods.min() < regimes.SHORTEST_REGIME:
        raise SettingError(
            f"scenarios.{name}.select.shifts",
            f"These shifts leave fewer than {regimes.SHORTEST_REGIME} fitted years in a period.",
            f"Choose years well inside {spans(pairs.years.tolist())}.",
        )
    patterns = [pattern] if pattern else listed or regimes.default_patterns(len(shifts))
    return [Split(tuple(shifts), each) for each in patterns]


def model_specs(pairs: Pairs, config: StockConfig) -> tuple[list[Spec], set[Spec]]:
    """All models to fit, and which of them are candidates of the search rather than pinned."""
    settings = config.recruitment
    curves = [Curve(name, settings.mesnil_smoothness) for name in dict.fromkeys(settings.curves)]
    shared = tuple(sorted(set(settings.regimes.shared)))
    searched = candidates(curves, searched_splits(pairs, settings), shared)
    pins = [
        split for pin in config.pinned_shifts for split in _pinned_splits(pairs, *pin, settings)
    ]
    specs = list(dict.fromkeys(searched + candidates(curves, pins, shared)))
    return specs, set(searched)
