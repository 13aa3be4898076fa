"""The future's life history and fishing, from the assessment and the stock file."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.management import check_work
from fishref.config.stock import StockConfig
from fishref.errors import LimitError, SettingError
from fishref.model.biology import Biology, Variation, by_age, horizon
from fishref.model.stock import Stock, YearRange
from fishref.reference.per_recruit import PerRecruit
from fishref.stages.conventions import conventions_of

RESAMPLED_YEARS = 5
_OWN_YEARS = {
    "weight_years": ("weight", "spawning_weight", "catch_weight"),
    "maturity_years": ("maturity",),
    "m_years": ("m",),
}
_WITH_FECUNDITY = {
    "weight_years": ("weight", "catch_weight"),
    "maturity_years": ("maturity", "spawning_weight"),
}
"""Only the product of a Stock Synthesis model's maturity and spawning weight has a meaning."""


def vector(key: str, values: Any, biology: Biology) -> Array:
    """A setting given by age, as `[sex, age]`."""
    try:
        return by_age(values, biology.m.shape)
    except ValueError as error:
        ages = f"The assessment has ages {biology.ages[0]} to {biology.ages[-1]}."
        raise SettingError(key, ages, str(error)) from None


def _check_years(stock: Stock, key: str, years: YearRange | None) -> None:
    try:
        stock.ages().biology(years, years)
    except ValueError as error:
        raise SettingError(key, str(error), "Choose other years, or remove the key.") from None


def _means(
    stock: Stock, config: StockConfig, life_years: YearRange | None, f_years: YearRange | None
) -> Biology:
    """Each quantity's mean over its own years."""
    changes: dict[str, Any] = {}
    for key, names in (_OWN_YEARS | (_WITH_FECUNDITY if stock.benchmark else {})).items():
        if years := getattr(config, key):
            changes |= {name: getattr(stock.biology(years, f_years), name) for name in names}
    return replace(stock.biology(life_years, f_years), **changes)


def _weight_at_spawning(stock: Stock, biology: Biology) -> Array:
    """Stock Synthesis's spawning weight is a fecundity, so its fish are grown to that time."""
    if not stock.benchmark:
        return biology.spawning_weight
    growth = np.diff(biology.weight, append=biology.weight[:, -1:])
    return np.asarray(biology.weight + biology.m_before_spawning * growth)


def _life(
    stock: Stock, config: StockConfig, f_years: YearRange | None, year: int | None = None
) -> Biology:
    """The means or one year's values, with the stock file's own in their place."""
    years = config.biology_years if year is None else (year, year)
    biology, tables, given = _means(stock, config, years, f_years), stock.ages(), config.biology
    changes: dict[str, Any] = {
        name: vector(f"biology.{name}", values, biology)
        for name in ("weight", "catch_weight", "maturity", "m")
        if (values := getattr(given, name)) is not None
    }
    for name in {"weight", "catch_weight"} & set(changes):
        changes[name] *= config.units.tonnes_per_unit
    if "weight" in changes:
        if np.array_equal(biology.spawning_weight, biology.weight):
            changes["spawning_weight"] = changes["weight"]
        if np.all(biology.catch_weight == biology.weight):
            changes.setdefault("catch_weight", changes["weight"])
    if "catch_weight" in changes:
        changes["catch_weight"] = np.broadcast_to(changes["catch_weight"], biology.f.shape)
    if given.density_dependent:
        if stock.starts_projection:
            problem = "Published parameters have no history to regress on."
            raise SettingError("biology.density_dependent", problem, "Remove the key.")
        changes["density"] = tables.density_dependence(given.density_dependent)
    try:
        biology = replace(biology, **changes)
    except ValueError as error:
        raise SettingError("biology", "These values cannot be used.", str(error)) from None
    if given.yield_weight == "spawning":
        weights = np.broadcast_to(_weight_at_spawning(stock, biology), biology.f.shape)
        biology = replace(biology, catch_weight=weights)
    weight_years, has_given_weights = config.weight_years or years, "catch_weight" in changes
    return conventions_of(config).as_fished(
        stock, biology, weight_years, f_years, has_given_weights
    )


def spr_share(biology: Biology) -> float:
    """The share of the unfished SPR that its F leaves."""
    curves = PerRecruit(biology)
    return float(curves.spr(1.0)) / curves.spr0


def at_spr(biology: Biology, share: float, key: str) -> Biology:
    """The same selectivity, at the F that leaves this share of unfished SPR."""
    multiplier = PerRecruit(biology).equivalent_multiplier(share)
    if np.isnan(multiplier):
        problem = f"No F with this selectivity leaves {share:.1%} of the unfished SPR."
        raise SettingError(key, problem, "Choose a selectivity or years with fishing, or less F.")
    return biology.scaled(multiplier)


def _current(stock: Stock, config: StockConfig) -> Biology:
    for key in ("biology_years", *_OWN_YEARS, "f_current_years", "selectivity_years"):
        _check_years(stock, key, getattr(config, key))
    biology, given = _life(stock, config, config.f_current_years), config.biology
    if given.f_current is not None:
        biology = biology.with_total_f(vector("biology.f_current", given.f_current, biology))
    if (share := given.f_current_spr) is None:
        return biology
    if isinstance(share, tuple):
        _check_years(stock, "biology.f_current_spr", share)
        past = map(stock.ages().biology_in, range(share[0], share[1] + 1))
        loss = biology.selective_loss
        share = float(np.mean([spr_share(replace(each, selective_loss=loss)) for each in past]))
    return at_spr(biology, share, "biology.f_current_spr")


def stays_closed(stock: Stock, config: StockConfig) -> bool:
    """Whether a model's fishery is closed, and the stock file gives it no current F."""
    given = config.f_current_years, config.biology.f_current, config.biology.f_current_spr
    return bool(stock.benchmark and stock.benchmark.is_closed) and all(v is None for v in given)


def has_own_selectivity(config: StockConfig) -> bool:
    """Whether the rule's selectivity is set apart from that of current F."""
    return bool(config.selectivity_years) or config.biology.selectivity is not None


def _of_the_rule(stock: Stock, config: StockConfig) -> Biology:
    current, given = _current(stock, config), config.biology.selectivity
    if not has_own_selectivity(config):
        return current
    key = "selectivity_years" if given is None else "biology.selectivity"
    if not current.f.any():
        problem = "Current F is 0, and the selectivity is measured against it."
        raise SettingError(key, problem, "Name years with fishing in `f_current_years`.")
    if given is None:
        return at_spr(_life(stock, config, config.selectivity_years), spr_share(current), key)
    return at_spr(current.with_total_f(vector(key, given, current)), spr_share(current), key)


def resampled_years(stock: Stock, given: YearRange | None) -> list[int]:
    """As set, or the last five with catch data."""
    years = stock.ages().years.tolist()
    if given:
        return list(range(given[0], given[1] + 1))
    return list(years[: len(years) - stock.ends_without_catch][-RESAMPLED_YEARS:])


def _selectivities(stock: Stock, config: StockConfig, usual: Biology) -> tuple[Biology, ...]:
    """Each year's that had fishing, at the usual level."""
    years = resampled_years(stock, config.selectivity_years)
    drawn = [_life(stock, config, (year, year)) for year in years]
    fished = [biology for biology in drawn if biology.f.any()]
    return conventions_of(config).at_usual_level(stock, config, fished, usual)


def _weighed(year: Biology, usual: Biology) -> Biology:
    """A weight of 0 means that no fish was weighed that year, so the usual one stands in."""
    names = ("weight", "spawning_weight")
    own: dict[str, Any] = {
        n: np.where(getattr(year, n) > 0, getattr(year, n), getattr(usual, n)) for n in names
    }
    return replace(year, **own)


def _varied(stock: Stock, config: StockConfig, usual: Biology, draws_f: bool) -> Biology:
    settings, error = config.simulation, config.simulation.advice_error
    if not (settings.resample or (error and error.sd)):
        return usual
    lives: tuple[Biology, ...] = (usual,)
    if "biology" in settings.resample:
        years = resampled_years(stock, config.biology_years)
        for year in years:
            _check_years(stock, "biology_years", (year, year))
        lives = tuple(
            _weighed(_life(stock, config, config.f_current_years, year), usual) for year in years
        )
    is_drawn = draws_f and "selectivity" in settings.resample
    fisheries = (_selectivities(stock, config, usual) if is_drawn else ()) or (usual,)
    sd, rho = (error.sd, error.rho) if error else (0.0, 0.0)
    return replace(usual, variation=Variation(lives, fisheries, sd, rho))


def current_biology_of(stock: Stock, config: StockConfig) -> Biology:
    """The future's life history under current F."""
    return _varied(stock, config, _current(stock, config), not has_own_selectivity(config))


def biology_of(stock: Stock, config: StockConfig) -> Biology:
    """The future's life history with the F that reference points and rules multiply.

    That is current F, or a selectivity of their own at the same SPR.
    """
    return _varied(stock, config, _of_the_rule(stock, config), True)


def classes_of(stock: Stock) -> pd.DataFrame:
    """The columns `sex` and `age` of a table by both."""
    tables = stock.ages()
    ages = tables.first_age + np.arange(tables.m.shape[-1])
    index = pd.MultiIndex.from_product([tables.sexes, ages], names=["sex", "age"])
    return index.to_frame(index=False)


def long_run_years(biology: Biology, config: StockConfig) -> int:
    """The years that each F is run for."""
    years = config.reference_points.years or horizon(biology)
    try:
        check_work(config.reference_points.replicates, years)
    except ValueError as error:
        raise LimitError("reference_points", "The simulation is too large.", f"{error}.") from None
    return years
