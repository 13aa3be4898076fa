"""Fit and rank the stock-recruit models, and read them back from their table."""

from collections.abc import Iterator
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.recruitment import RecruitmentFits, Select
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.curves import Curve
from fishref.model.stock import Stock
from fishref.notes import note, spans, warning
from fishref.recruitment import regimes
from fishref.recruitment.fit import Fit, Regime, akaike_weights, candidates, select_models
from fishref.recruitment.pairs import Pairs, UnfittableError
from fishref.recruitment.skill import one_step_skill
from fishref.recruitment.spec import Spec, Split
from fishref.reference.equilibrium import unfished
from fishref.reference.existence import obstacle
from fishref.reference.per_recruit import PerRecruit
from fishref.steps.inputs import biology_of
from fishref.steps.job import Job

SHORTEST_SCANNED_REGIME = 8
MOST_SKILL_MODELS = 300


def wild_recruits(stock: Stock, settings: RecruitmentFits) -> Array:
    """Each year's recruits without the hatchery's."""
    years = stock.history.years.tolist()
    return stock.history.recruits - np.array([settings.hatchery.get(year, 0.0) for year in years])


def pairs_of(stock: Stock, settings: RecruitmentFits) -> Pairs:
    """The pairs that the stock file asks to fit."""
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
    weights *= wanted & ~np.isin(years, settings.exclude)
    parents = stock.history.parent_ssb(stock.recruitment_age)
    return Pairs.of(years, parents, wild_recruits(stock, settings), weights)


def default_patterns(shifts: int) -> list[str]:
    """Two alternating regimes, and a new regime at every shift."""
    return list(
        dict.fromkeys(
            [("AB" * shifts)[: shifts + 1].ljust(shifts + 1, "A"), ascii_uppercase[: shifts + 1]]
        )
    )


def _searched_splits(pairs: Pairs, settings: RecruitmentFits) -> list[Split]:
    wanted = settings.regimes
    if not (wanted.shifts or wanted.scan):
        return []
    patterns = wanted.patterns or (
        ["AB", "ABA"] if wanted.scan else default_patterns(len(wanted.shifts))
    )
    shortest = wanted.min_length or (
        SHORTEST_SCANNED_REGIME if wanted.scan else regimes.SHORTEST_REGIME
    )
    try:
        found = regimes.splits(pairs.years, patterns, wanted.shifts or None, shortest)
    except ValueError as error:
        remedy = "Narrow the windows, raise `min_length` or use shorter patterns."
        raise SettingError("recruitment.regimes", str(error), remedy) from None
    if not found:
        raise SettingError(
            "recruitment.regimes",
            f"No split leaves {shortest} fitted years in every period of "
            f"{spans(pairs.years.tolist())}.",
            "Move the windows inside those years, or lower `min_length`.",
        )
    return found


def _pinned_splits(
    pairs: Pairs, name: str, select: Select, settings: RecruitmentFits
) -> list[Split]:
    shifts = tuple(select.shifts or ())
    listed = [pattern for pattern in settings.regimes.patterns if len(pattern) == len(shifts) + 1]
    periods = np.bincount(np.searchsorted(shifts, pairs.years, "right"), minlength=len(shifts) + 1)
    if periods.min() < regimes.SHORTEST_REGIME:
        raise SettingError(
            f"scenarios.{name}.select.shifts",
            f"These shifts leave fewer than {regimes.SHORTEST_REGIME} fitted years in a period.",
            f"Choose years well inside {spans(pairs.years.tolist())}.",
        )
    patterns = [select.pattern] if select.pattern else listed or default_patterns(len(shifts))
    return [Split(shifts, pattern) for pattern in patterns]


def model_specs(pairs: Pairs, config: StockConfig) -> tuple[list[Spec], set[Spec]]:
    """All models to fit, and which of them are candidates of the search rather than pinned."""
    settings = config.recruitment
    curves = [Curve(name, settings.mesnil_smoothness) for name in dict.fromkeys(settings.curves)]
    shared = tuple(sorted(set(settings.regimes.shared)))
    searched = candidates(curves, _searched_splits(pairs, settings), shared)
    pins = [
        split
        for name, scenario in config.scenarios.items()
        for part in scenario.components
        if part.select and part.select.shifts
        for split in _pinned_splits(pairs, name, part.select, settings)
    ]
    specs = list(dict.fromkeys(searched + candidates(curves, pins, shared)))
    return specs, set(searched)


def _rows(
    fits: list[Fit], searched: set[Spec], n: int, per_recruit: PerRecruit | None
) -> Iterator[dict[str, Any]]:
    scores = {fit.spec: fit.aicc_comparable for fit in fits if fit.spec in searched}
    weights = dict(zip(scores, akaike_weights(list(scores.values())), strict=True))
    best = min(scores.values())
    for rank, fit in enumerate(fits, start=1):
        spec = fit.spec
        for letter, regime in zip(spec.split.regimes, fit.regimes, strict=True):
            blocked = obstacle(spec.curve, regime.a, regime.b, regime.flags, per_recruit)
            levels = (np.nan,) * 3
            if per_recruit and "linear_limit" not in regime.flags:
                levels = unfished(spec.curve, regime.a, regime.b, per_recruit.spr0)
            yield {
                "curve": spec.curve.name,
                "loss": spec.loss,
                "autocorrelation": spec.autocorrelation,
                "shifts": " ".join(map(str, spec.split.shifts)),
                "pattern": spec.split.pattern if spec.split.shifts else "",
                "regime": letter,
                **{name: getattr(regime, name) for name in ("a", "b", "sd")},
                **{
                    name: getattr(fit, name)
                    for name in ("rho", "loglik", "aicc", "aicc_comparable")
                },
                "k": spec.k,
                "delta": fit.aicc_comparable - best,
                "weight": weights.get(spec, 0.0),
                "flags": " ".join(dict.fromkeys(filter(None, [*regime.flags, blocked]))),
                "model": spec.name,
                "rank": rank,
                "n": n,
                "usable": blocked is None,
                "searched": spec in searched,
                "shared": " ".join(spec.shared),
                "smoothness": spec.curve.smoothness,
                **dict(zip(("steepness", "r0", "sb0"), levels, strict=True)),
            }


def run(job: Job) -> None:
    """Write `sr_data`, `sr_models` and `sr_skill`, or a note on why nothing could be fitted."""
    stock, config = job.stock, job.config
    if not np.isfinite(stock.history.recruits).any():
        job.note(note("The input has no series of recruits, so no curve was fitted."))
        return
    try:
        pairs = pairs_of(stock, config.recruitment)
        specs, searched = model_specs(pairs, config)
        fits = select_models(pairs, specs)
    except UnfittableError as error:
        job.note(warning("No curve could be fitted. {reason}", reason=error))
        return
    per_recruit = PerRecruit(biology_of(stock, config)) if stock.at_age else None
    columns = {"year": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits}
    job.put("sr_data", [pd.DataFrame(columns | {"weight": pairs.weights})])
    job.put("sr_models", _rows(fits, searched, len(pairs), per_recruit))
    tested = [
        fit.spec
        for rank, fit in enumerate(fits)
        if rank < MOST_SKILL_MODELS or not fit.spec.split.shifts or fit.spec not in searched
    ]
    skills = one_step_skill(pairs, tested)
    job.put("sr_skill", ({"model": s.name, **vars(skills[s])} for s in tested if s in skills))
    job.note(
        note(
            "{models} models were fitted to the recruits of {years}.",
            models=len(fits),
            years=spans(pairs.years.tolist()),
        )
    )
    if np.ptp(pairs.weights) > 0:
        job.note(note("The years have unequal weights, scaled to a mean of 1."))
    if config.recruitment.hatchery:
        job.note(note("Hatchery fish were subtracted from the recruits before fitting."))
    if any(spec.split.shifts for spec in searched):
        job.note(
            note(
                "Shift years are not counted as parameters, so a searched shift flatters AICc: "
                "the best of many splits fits well even where there was no shift."
            )
        )


def stored_pairs(job: Job) -> Pairs:
    """The pairs in `sr_data`."""
    data = job.table("sr_data")
    return Pairs(*(data[name].to_numpy() for name in ("year", "ssb", "recruits", "weight")))


def stored_fits(models: pd.DataFrame) -> dict[str, Fit]:
    """The fits in rows of `sr_models`, by name and in the same order."""
    grouped: dict[str, list[Any]] = {}
    for row in models.itertuples():
        grouped.setdefault(row.model, []).append(row)
    fits = {}
    for name, rows in grouped.items():
        first = rows[0]
        split = Split(tuple(map(int, first.shifts.split())), first.pattern or "A")
        curve = Curve(first.curve, first.smoothness)
        spec = Spec(curve, first.loss, first.autocorrelation, split, tuple(first.shared.split()))
        found = tuple(Regime(row.a, row.b, row.sd, tuple(row.flags.split())) for row in rows)
        fits[name] = Fit(spec, found, first.rho, first.loglik, first.aicc, first.aicc_comparable)
    return fits
