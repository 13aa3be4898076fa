"""Catch control and F control over a grid of cuts."""

from itertools import compress
from typing import get_args

import numpy as np

from fishref.arrays import Array
from fishref.config.recruitment import RecruitmentFits
from fishref.config.stock import StockConfig
from fishref.config.tuna import Fleets
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.readers.assessment import read_assessment
from fishref.recruitment.pairs import UnfittableError
from fishref.reference.stochastic import YieldCurve
from fishref.settings.base import nearest
from fishref.stages.biology import classes_of, current_biology_of
from fishref.stages.candidates import pairs_of
from fishref.stages.output import Output
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.scenarios import Scenarios, chosen_scenario
from fishref.tuna.fleets import (
    JUDGED,
    Control,
    Options,
    Verdict,
    bias_corrected_interval,
    bootstrap_curve,
    cut_grid,
    judge,
)

_WORMS = 100
_SPREAD = ("lower", "median", "upper", "curve_lower", "curve_upper")


def _can_hold(catches: Array, biology: Biology) -> bool:
    """Whether each fleet's catch is known, and has an F to take it with."""
    return not np.any(np.isnan(catches) | ((catches > 0) & ~biology.f.any(axis=(1, 2))))


def _bycatch_fleets(stock: Stock, biology: Biology) -> list[str]:
    return list(compress(stock.ages().fleets, biology.is_bycatch))


def _featured(settings: Fleets, stock: Stock, control: Control, cuts: Array) -> int | None:
    """The option that the stock file features, if it names one."""
    if (asked := getattr(settings.featured, control)) is None:
        return None
    fleets = stock.ages().fleets
    same = np.flatnonzero((cuts == [asked.get(name, 0) for name in fleets]).all(axis=1))
    if set(asked) - set(fleets) or not len(same):
        raise SettingError(
            f"fleets.featured.{control}",
            f"These cuts are not among the combinations of `fleets.{control}_cuts`.",
            f"Give each cut fleet one of its listed cuts. The fleets are {', '.join(fleets)}.",
        )
    return int(same[0])


def grids(settings: Fleets, stock: Stock, biology: Biology) -> tuple[dict[Control, Array], Array]:
    """Each control's `[option, fleet]` cuts, and the catches that catch cuts come off."""
    tables = stock.ages()
    for key in ("catch_cuts", "f_cuts", "catch"):
        for name in set(getattr(settings, key)) - set(tables.fleets):
            raise SettingError(
                f"fleets.{key}",
                f"There is no fleet `{name}`.",
                nearest(name, list(tables.fleets)) + ".",
            )
        for name in set(getattr(settings, key)) & set(_bycatch_fleets(stock, biology)):
            raise SettingError(
                f"fleets.{key}.{name}",
                "This is a bycatch fleet, whose F is fixed as in the model's benchmarks.",
                "Remove it, and name only directed fleets.",
            )
    # A bycatch fleet is held to no catch: its F goes on beside the others'.
    last = (tables.catch[-1] * tables.catch_weight[-1]).sum(axis=(1, 2)) * ~biology.is_bycatch
    catches = np.array(
        [settings.catch.get(name, own) for name, own in zip(tables.fleets, last, strict=True)]
    )
    peaks = biology.f.max(axis=(1, 2))
    if settings.catch_cuts and not _can_hold(catches, biology):
        raise SettingError(
            "fleets.catch",
            "A fleet has no known catch, or has a catch but no current F.",
            "Give each fleet's catch, and 0 for one that no longer fishes.",
        )
    found: dict[Control, Array] = {}
    controls: dict[Control, Array] = {"catch": catches, "f": peaks}
    for control, levels in controls.items():
        cuts = getattr(settings, f"{control}_cuts")
        for name, level in zip(tables.fleets, levels, strict=True):
            if max(cuts.get(name, [-1])) > level * (1 + 1e-9):
                problem = f"A cut is more than the fleet's {level:g}."
                raise SettingError(f"fleets.{control}_cuts.{name}", problem, "Use smaller cuts.")
        if cuts:
            found[control] = cut_grid([sorted(set(cuts.get(name, [0]))) for name in tables.fleets])
        _featured(settings, stock, control, found.get(control, np.zeros((0, len(peaks)))))
    return found, catches


def _bootstrapped(
    out: Output,
    config: StockConfig,
    fits: Fits,
    scenarios: Scenarios,
    settings: Fleets,
    name: str,
    recruitment: Recruitment,
) -> Recruitment:
    """The scenario with a pairs bootstrap of its curve for each replicate, if there are pairs."""
    if settings.series:
        try:
            pairs = pairs_of(read_assessment(settings.series), RecruitmentFits())
        except UnfittableError as error:
            raise SettingError("fleets.series", str(error), "Give another series.") from None
    elif fits.has_pairs:
        pairs = fits.pairs
    else:
        out.note(
            note(
                "There are no stock-recruit pairs to bootstrap, so the intervals hold "
                "recruitment noise alone. `fleets.series` can supply some."
            )
        )
        return recruitment
    versions, weights, count = [], [], settings.replicates
    for part, model in zip(
        scenarios.components(name).itertuples(), recruitment.models, strict=True
    ):
        is_fitted = part.origin == "fitted" and not settings.series
        spec = fits.named(part.model).spec if is_fitted else None
        regime = spec.split.regimes.index(part.regime) if spec else 0
        versions += bootstrap_curve(model, pairs, count, config.seed, spec, regime)
        weights += [part.weight] * count
    given = [model.curve.name for model in recruitment.models if model.curve.form.shape_count]
    if len(given) < len(recruitment.models):
        out.note(note("Each stochastic run has its own pairs bootstrap of the curve."))
    if given:
        out.note(
            note(
                "The {curve} curve cannot be fitted, so it is not bootstrapped and its runs hold "
                "recruitment noise alone.",
                curve=", ".join(sorted(set(given))),
            )
        )
    return Recruitment(tuple(versions), tuple(weights), recruitment.deviations)


def _criteria(
    settings: Fleets, stock: Stock, biology: Biology, calm: Recruitment
) -> dict[str, float]:
    levels = settings.criteria.model_dump()
    if None in levels.values():
        curve = YieldCurve(
            biology, stock.start(), calm, Replicates(100), exact=len(calm.models) == 1
        )
        msy = curve.point("MSY")
        if msy.reason:
            raise SettingError(
                "fleets.criteria",
                f"There is no MSY to judge by. {msy.reason}",
                "Give all three criteria.",
            )
        levels = {name: level or getattr(msy, name) for name, level in levels.items()}
    return levels


def _add_options(
    out: Output,
    stock: Stock,
    settings: Fleets,
    options: Options,
    years: list[int],
    verdict: Verdict,
    featured: int,
) -> None:
    cut = getattr(settings, f"{options.control}_cuts")
    number = np.arange(len(options.cuts))[:, None]
    fleets = enumerate(stock.ages().fleets)
    columns = {
        "option": number,
        "year": years,
        "ssb": verdict.values["ssb"],
        "biomass": verdict.values["biomass"],
        "mean_catch": verdict.values["catch"],
        **{f"{name}_ratio": ratios for name, ratios in verdict.ratios.items()},
        "capped": verdict.capped,
        "meets_criteria": verdict.meets,
        "meets_all": verdict.meets.all(axis=1, keepdims=True),
        "featured": number == featured,
        **{f"cut_{fleet}": options.cuts[:, [i]] for i, fleet in fleets if fleet in cut},
    }
    flat = {name: np.broadcast_to(v, verdict.meets.shape).ravel() for name, v in columns.items()}
    out.add("fleet_options", flat, control=options.control)


def _add_spread(
    out: Output,
    control: Control,
    option: int,
    calm: Paths,
    noisy: Paths,
    quiet: Paths,
    featured: bool,
) -> None:
    place = {"control": control, "option": option, "year": calm.years}
    for name in JUDGED:
        estimate, draws = getattr(calm, name)[option].mean(axis=-1), getattr(noisy, name)[0]
        # Noise alone puts most runs below the estimate, and that is no bias to correct.
        ends = np.quantile(draws, [0.05, 0.5, 0.95], axis=-1)
        of_curve = bias_corrected_interval(getattr(quiet, name)[0], estimate)
        spread = dict(zip(_SPREAD, [*ends, *of_curve], strict=True))
        out.add("fleet_intervals", place | spread, quantity=name, estimate=estimate)
    for replicate in range(min(_WORMS, noisy.ssb.shape[-1]) * featured):
        worm = {name: getattr(noisy, name)[0, :, replicate] for name in JUDGED}
        out.add("fleet_worms", place | worm, replicate=replicate)


def _add_f_at_age(
    out: Output, stock: Stock, biology: Biology, cuts: dict[str, list[float]]
) -> None:
    for fleet, f in zip(stock.ages().fleets, biology.with_bycatch_in_f().f, strict=True):
        for cut in sorted({0.0, *cuts.get(fleet, [])}) if f.any() else ():
            left = np.ravel(f * max(1 - cut / f.max(), 0))
            out.add("fleet_f_at_age", classes_of(stock), fleet=fleet, cut=cut, f=left)


def _add_status_quo(out: Output, uncut: Options, recruitment: Recruitment) -> None:
    paths = uncut.calm(recruitment)
    means = {name: getattr(paths, name)[0].mean(axis=-1) for name in JUDGED}
    capped = paths.capped[0].any(axis=-1)
    out.add("fleet_status_quo", means, control=uncut.control, year=paths.years, capped=capped)


def add_tables(
    out: Output, stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios
) -> None:
    """Add the tables of fleets. A stock with several gets their F at age without asking."""
    settings = config.fleets
    if stock.at_age is None or (settings is None and len(stock.at_age.fleets) == 1):
        return
    biology, start = current_biology_of(stock, config), stock.start()
    _add_f_at_age(out, stock, biology, settings.f_cuts if settings else {})
    if settings is None:
        return
    controls, catches = grids(settings, stock, biology)
    years = sorted(set(settings.years)) or [start.year + ahead for ahead in (5, 10, 20)]
    if not start.year <= years[0] <= years[-1] < start.year + 200:
        raise SettingError(
            "fleets.years",
            f"The projection starts in {start.year}.",
            "Choose years in the 200 from then.",
        )
    name = chosen_scenario(scenarios, "fleets", settings.scenario)
    recruitment, plan = scenarios.as_fitted[name], Plan(start.year, years[-1] - start.year + 1)
    criteria = _criteria(settings, stock, biology, recruitment.on_average())
    out.note(
        note(
            "Recruitment follows the scenario {scenario}. The criteria are an SSB of {ssb}, a "
            "biomass of {biomass} and a mean catch of {catch}.",
            scenario=name,
            **{
                key: f"{level:,.0f}" if level > 100 else f"{level:.3g}"
                for key, level in criteria.items()
            },
        )
    )
    if fixed := _bycatch_fleets(stock, biology):
        out.note(
            note(
                "{fleets} keeps its fixed F under both controls. Its bycatch is part of the catch.",
                fleets=", ".join(fixed),
            )
        )
    noisy = (
        _bootstrapped(out, config, fits, scenarios, settings, name, recruitment)
        if settings.replicates
        else None
    )
    for control in get_args(Control):
        if control == "f" or _can_hold(catches, biology):
            uncut = Options(biology, start, plan, control, np.zeros((1, len(catches))), catches)
            _add_status_quo(out, uncut, recruitment)
    for control, cuts in controls.items():
        options = Options(biology, start, plan, control, cuts, catches)
        calm = options.calm(recruitment)
        verdict = judge(calm, years, criteria)
        asked = _featured(settings, stock, control, cuts)
        featured = verdict.featured if asked is None else asked
        _add_options(out, stock, settings, options, years, verdict, featured)
        if noisy is not None:
            replicates = Replicates(settings.replicates, config.seed)
            runs, quiet = (options.runs(each, replicates) for each in (noisy, noisy.on_average()))
            for option in progress(range(len(cuts)), "fleet intervals"):
                _add_spread(out, control, option, calm, next(runs), next(quiet), option == featured)
