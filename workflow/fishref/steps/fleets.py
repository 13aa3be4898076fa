"""Catch control and F control over a grid of cuts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from fishref import size_limits
from fishref.arrays import Array
from fishref.config.recruitment import RecruitmentFits
from fishref.config.tuna import Fleets
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths, simulate
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.readers.assessment import read_assessment
from fishref.recruitment.fit import fit
from fishref.recruitment.pairs import UnfittableError
from fishref.recruitment.resampling import bootstrap
from fishref.recruitment.spec import Spec
from fishref.reference.stochastic import YieldCurve
from fishref.settings.base import nearest
from fishref.steps.fits import pairs_of, stored_fits, stored_pairs
from fishref.steps.inputs import biology_of, chosen_scenario, recruitments
from fishref.steps.job import Job
from fishref.tuna.fleets import Control, FleetPolicy, bias_corrected_interval, cut_grid

_WORMS = 100
_JUDGED = ("ssb", "biomass", "catch")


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
    last = (tables.catch[-1] * tables.catch_weight[-1]).sum(axis=(1, 2))
    catches = np.array(
        [settings.catch.get(name, own) for name, own in zip(tables.fleets, last, strict=True)]
    )
    peaks = biology.f.max(axis=(1, 2))
    if settings.catch_cuts and np.any(np.isnan(catches) | ((catches > 0) & (peaks == 0))):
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
        if prod(map(len, cuts.values())) > size_limits.FLEET_OPTIONS:
            problem = (
                f"The cuts make more than the limit of {size_limits.FLEET_OPTIONS:,} combinations."
            )
            raise SettingError(f"fleets.{control}_cuts", problem, "Cut fewer fleets at a time.")
        if cuts:
            found[control] = cut_grid([sorted(set(cuts.get(name, [0]))) for name in tables.fleets])
    return found, catches


def _bootstrapped(job: Job, settings: Fleets, name: str, recruitment: Recruitment) -> Recruitment:
    """The scenario with a pairs bootstrap of its curve for each replicate, if there are pairs."""
    if settings.series:
        try:
            pairs = pairs_of(read_assessment(settings.series), RecruitmentFits())
        except UnfittableError as error:
            raise SettingError("fleets.series", str(error), "Give another series.") from None
    elif len(job.table("sr_data")):
        pairs = stored_pairs(job)
    else:
        job.note(
            note(
                "There are no stock-recruit pairs to bootstrap, so the intervals hold "
                "recruitment noise alone. `fleets.series` can supply some."
            )
        )
        return recruitment
    parts, models = job.table("scenarios"), job.table("sr_models")
    versions, weights = [], []
    for part, model in zip(
        parts[parts.scenario == name].itertuples(), recruitment.models, strict=True
    ):
        spec = Spec(model.curve)
        if part.origin == "fitted" and not settings.series:
            spec = stored_fits(models[models.model == part.model])[part.model].spec
        own = pairs
        if part.origin != "fitted" or settings.series:
            # The curve was not fitted to these pairs. Their scatter is moved onto it, or the
            # runs would centre on another curve than the one they are to give an interval for.
            scatter = np.exp(fit(pairs, spec).residuals(pairs))
            own = replace(pairs, recruits=model.curve(pairs.ssb, model.a, model.b) * scatter)
        draws = bootstrap(fit(own, spec), own, "pairs", settings.replicates, job.config.seed)
        regime = spec.split.regimes.index(part.regime) if spec.split.shifts else 0
        versions += [
            replace(model, a=a, b=b)
            for a, b in zip(draws.a[:, regime], draws.b[:, regime], strict=True)
        ]
        weights += [part.weight] * settings.replicates
    job.note(note("Each stochastic run has its own pairs bootstrap of the curve."))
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


def _judge(paths: Paths, years: list[int], criteria: dict[str, float]) -> pd.DataFrame:
    """A row for each option and chosen year."""
    steps = np.searchsorted(paths.years, years)
    so_far = paths.catch.cumsum(axis=1) / (1 + np.arange(len(paths.years)))[:, None]
    series = {"ssb": paths.ssb, "biomass": paths.biomass, "catch": so_far}
    values = {name: each.mean(axis=-1)[:, steps] for name, each in series.items()}
    meets = np.all([values[name] >= criteria[name] for name in _JUDGED], axis=0)
    columns = {
        "option": np.arange(len(meets))[:, None],
        "year": np.array(years),
        "ssb": values["ssb"],
        "biomass": values["biomass"],
        "mean_catch": values["catch"],
        **{f"{name}_ratio": values[name] / criteria[name] for name in _JUDGED},
        "capped": np.logical_or.accumulate(paths.capped.any(axis=-1), axis=1)[:, steps],
        "meets_criteria": meets,
        "meets_all": meets.all(axis=1, keepdims=True),
    }
    return pd.DataFrame({k: np.broadcast_to(v, meets.shape).ravel() for k, v in columns.items()})


def _spread(
    option: int, calm: Paths, noisy: Paths, featured: bool
) -> Iterator[tuple[str, pd.DataFrame]]:
    place: dict[str, Any] = {"option": option, "year": calm.years}
    for name in _JUDGED:
        estimate, draws = getattr(calm, name)[option].mean(axis=-1), getattr(noisy, name)[0]
        lower, upper = bias_corrected_interval(draws, estimate)
        columns = {
            "estimate": estimate,
            "median": np.median(draws, axis=-1),
            "lower": lower,
            "upper": upper,
        }
        yield "fleet_intervals", pd.DataFrame(place | {"quantity": name} | columns)
    for replicate in range(min(_WORMS, noisy.ssb.shape[-1]) * featured):
        worm = {name: getattr(noisy, name)[0, :, replicate] for name in _JUDGED}
        yield "fleet_worms", pd.DataFrame(place | {"replicate": replicate} | worm)


def run(job: Job) -> None:
    """Write `fleet_options`, `fleet_intervals` and `fleet_worms`."""
    settings, stock = job.config.fleets, job.stock
    if settings is None or stock.at_age is None:
        return
    biology, start = biology_of(stock, job.config), stock.start()
    controls, catches = grids(settings, stock, biology)
    years = sorted(set(settings.years)) or [start.year + ahead for ahead in (5, 10, 20)]
    if not start.year <= years[0] <= years[-1] < start.year + 200:
        raise SettingError(
            "fleets.years",
            f"The projection starts in {start.year}.",
            "Choose years in the 200 from then.",
        )
    name = chosen_scenario(job, "fleets", settings.scenario)
    recruitment, plan = recruitments(job)[name], Plan(start.year, years[-1] - start.year + 1)
    calm = Recruitment(tuple(replace(m, sd=0.0) for m in recruitment.models), recruitment.weights)
    criteria = _criteria(settings, stock, biology, calm)
    job.note(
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
    noisy = _bootstrapped(job, settings, name, recruitment) if settings.replicates else None
    tables = defaultdict(list)
    for control, cuts in controls.items():
        paths = simulate(
            start,
            calm,
            plan,
            FleetPolicy(biology, control, cuts, catches),
            Replicates(100 if calm.is_random else 1),
        )
        judged = _judge(paths, years, criteria)
        featured = (
            judged[judged.year == years[-1]]
            .sort_values(["meets_all", "mean_catch"], kind="stable")
            .option.iloc[-1]
        )
        named = {
            f"cut_{fleet}": cuts[judged.option, i]
            for i, fleet in enumerate(stock.at_age.fleets)
            if fleet in getattr(settings, f"{control}_cuts")
        }
        tables["fleet_options"].append(
            judged.assign(control=control, featured=judged.option == featured, **named)
        )
        if noisy is None:
            continue
        size = max(1, 5000 // settings.replicates)
        for first in job.progress(range(0, len(cuts), size), "fleet intervals"):
            policy = FleetPolicy(biology, control, cuts[first : first + size], catches)
            runs = simulate(
                start, noisy, plan, policy, Replicates(settings.replicates, job.config.seed)
            )
            for offset in range(policy.options):
                one = runs.select(np.s_[offset : offset + 1])
                for table, frame in _spread(first + offset, paths, one, first + offset == featured):
                    tables[table].append(frame.assign(control=control))
    for table, frames in tables.items():
        job.put(table, frames)
