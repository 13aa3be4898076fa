"""The future's biology, and the per-recruit reference points."""

from collections.abc import Iterator

import numpy as np

from fishref.config.stock import StockConfig
from fishref.model.biology import Biology
from fishref.model.stock import Stock
from fishref.notes import Note, note, phrase, spans, warning
from fishref.reference.per_recruit import PerRecruit, curve_grid, per_recruit_points
from fishref.stages.biology import (
    biology_of,
    classes_of,
    current_biology_of,
    has_own_selectivity,
    resampled_years,
)
from fishref.stages.conventions import conventions_of
from fishref.stages.output import Output
from fishref.stages.past_recruits import recruits_per_spawner
from fishref.stages.results.result import Result

_AS_NAMED = ("m", "weight", "maturity", "f_before_spawning", "m_before_spawning")


def _what_is_drawn(stock: Stock, config: StockConfig) -> Iterator[Note]:
    drawn, tables = config.simulation, stock.ages()
    if "biology" in drawn.resample:
        years = spans(resampled_years(stock, config.biology_years))
        yield note("Weights, maturity and M are drawn from {years}.", years=years)
    asked = (
        resampled_years(stock, config.selectivity_years) if "selectivity" in drawn.resample else []
    )
    if fished := [year for year in asked if tables.f[tables.rows((year, year))].any()]:
        yield note("Selectivity and the landed share are drawn from {years}.", years=spans(fished))
    elif asked:
        yield warning(
            "Selectivity is not drawn, because {years} had no fishing. Name other "
            "`selectivity_years`.",
            years=spans(asked),
        )
    if (error := drawn.advice_error) and error.sd:
        yield note(
            "The advice error has an sd of {sd} and a ρ of {rho}.", sd=error.sd, rho=error.rho
        )


def remarks(stock: Stock, config: StockConfig, biology: Biology) -> Iterator[Note]:
    """What the future draws, and where a setting does not reach as far as one might think."""
    given = config.biology
    yield from _what_is_drawn(stock, config)
    if given.weight is not None and not np.array_equal(biology.spawning_weight, biology.weight):
        yield warning(
            "`biology.weight` does not reach SSB, because the assessment has a spawning weight or "
            "fecundity of its own.",
            remedy=phrase("Use `maturity_years` or `biology.maturity` to change SSB."),
        )
    follows = np.all(biology.catch_weight == biology.weight)
    if given.weight is not None and given.catch_weight is None and not follows:
        yield warning(
            "`biology.weight` does not reach the catch, because the assessment has catch weights "
            "of its own. Set `biology.catch_weight` too."
        )
    if given.f_current is not None and biology.bycatch_f is not None:
        yield warning(
            "`biology.f_current` is the F of the directed fleets. The fixed F of the bycatch comes "
            "on top of it, so leave that out."
        )
    if has_own_selectivity(config):
        yield note(
            "Reference points and the rule have a selectivity of their own. Its multiple of 1 "
            "leaves the same SPR as current F, which applies until the rule starts."
        )
    if biology.density:
        yield note(
            "One recruit has no density to respond to, so YPR, SPR, the per-recruit points, "
            "steepness and the Kobe plot's F keep the mean weights and maturity. All else follows "
            "`biology.density_dependent`."
        )


def _add_biology(out: Output, stock: Stock, config: StockConfig, biology: Biology) -> None:
    classes, current = classes_of(stock), current_biology_of(stock, config).with_bycatch_in_f()
    columns = {name: getattr(biology, name) for name in _AS_NAMED}
    columns |= {"f_current": current.total_f, "catch_weight": current.mean_catch_weight}
    columns["f_of_rule"] = biology.total_f
    out.add("biology", classes, **{name: values.ravel() for name, values in columns.items()})
    if not stock.starts_projection:
        for year, f in zip(stock.ages().years[-10:], stock.ages().f[-10:], strict=True):
            out.add("f_at_age", classes, year=year, f=f.sum(axis=0).ravel())


def _add_points(out: Output, stock: Stock, config: StockConfig, biology: Biology) -> None:
    curves = PerRecruit(biology)
    points = per_recruit_points(biology, recruits_per_spawner(stock, config.recruitment))
    fbar = conventions_of(config).fbar(stock, config, biology)
    at = np.array([point.multiplier for point in points.values()], dtype=float)
    spr, ypr = (np.where(np.isnan(at), np.nan, curve(at)) for curve in (curves.spr, curves.ypr))
    out.add(
        "per_recruit",
        {"name": list(points), "reason": [point.reason for point in points.values()]},
        f_multiplier=at,
        spr=spr / curves.spr0,
        recruits_per_spawner=1 / spr,
        ypr=ypr,
        fbar=at * fbar,
    )
    grid = curve_grid(points)
    out.add(
        "per_recruit_curve",
        {"f_multiplier": grid, "ypr": curves.ypr(grid), "spr": curves.spr(grid) / curves.spr0},
        female_ypr=curves.ypr(grid, females_only=True) if len(stock.ages().sexes) > 1 else np.nan,
        fbar=grid * fbar,
    )


def run(stock: Stock, config: StockConfig) -> Result:
    """The tables `biology`, `f_at_age`, `per_recruit` and `per_recruit_curve`."""
    out = Output("biology_notes")
    biology = biology_of(stock, config)
    for remark in remarks(stock, config, biology):
        out.note(remark)
    _add_biology(out, stock, config, biology)
    _add_points(out, stock, config, biology)
    return Result(out)
