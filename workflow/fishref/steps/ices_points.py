"""ICES's reference points for the first scenario, and the rule and history that go with them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import ratio
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.biology import Biology
from fishref.model.landings import CatchParts
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import Note, note, phrase, warning
from fishref.readers.repair.landings import passed_over
from fishref.recruitment.pairs import Pairs, UnfittableError
from fishref.reference import blim
from fishref.reference.fbar import AgeRange, fbar
from fishref.reference.ices import GIVEN, Adopted, IcesPoints, ices_points
from fishref.reference.pooled import POOLED_SHARE, Estimate
from fishref.reference.stochastic import BATCHES, by_batch
from fishref.steps.biology import RESAMPLED_YEARS, biology_of, fbar_ages
from fishref.steps.inputs import long_run_years, recruitments, scenario_names
from fishref.steps.job import StockJob, fitting

_OTHER_F = {"fmsy_lower": "Fmsy_lower", "fmsy_upper": "Fmsy_upper", "fpa": "Fpa", "flim": "Flim"}
_ADDS_UP = 0.1
_SLIP = 10
_ROUGH = 0.05


def check(stock: Stock, config: StockConfig) -> list[Note]:
    """What is assumed of this stock. Refuses one that the framework or its settings do not fit."""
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


def without_ages(config: StockConfig) -> list[Note]:
    """What to say of a bare series."""
    if config.framework != "ices":
        return []
    return [
        warning(
            "ICES's points need numbers, F and biology at age, so `framework` and `ices` give none "
            "here. Give the assessment's tables."
        )
    ]


def _pairs(job: StockJob, scenario: str) -> Pairs:
    """The fitted years of the regime that the scenario's future is in."""
    lead, seen = next(job.table("scenarios").itertuples()), job.table("sr_residuals")
    seen = seen[(seen.scenario == scenario) & (seen.component == 1) & (seen.regime == lead.regime)]
    weights = [job.config.recruitment.weights.get(year, 1.0) for year in seen.year]
    try:
        return Pairs.of(seen.year, seen.ssb, seen.recruits, weights)
    except UnfittableError as error:
        remedy = "Blim and Flim need a series: check it, and `recruitment.years`."
        raise SettingError("framework", str(error), remedy) from None


def _blim(job: StockJob, pairs: Pairs) -> tuple[float, str]:
    """Hand in the candidates. Gives the Blim taken, and its basis."""
    history, settings = job.stock.history, job.config.ices
    found = blim.candidates(
        pairs, history.years, history.ssb, job.stock.recruitment_age, settings.large_year_class
    )
    taken = settings.blim or blim.default_method(found)
    rows = [
        vars(each) | {"method": method, "basis": blim.BASES[method], "taken": method == taken}
        for method, each in found.items()
    ]
    if isinstance(taken, float):
        rows.append(
            vars(blim.Candidate(taken)) | {"method": "given", "basis": GIVEN, "taken": True}
        )
    job.add_rows("ices_blim", rows)
    if settings.blim is None:
        job.note(
            warning(
                "Blim was not given, so the method `{method}` was taken, which gives {ssb}. The "
                "candidates run from {low} to {high}, and the choice belongs to the experts: set "
                "`ices.blim`.",
                method=taken,
                ssb=f"{next(row['ssb'] for row in rows if row['taken']):,.6g}",
                low=f"{min(each.ssb for each in found.values()):,.6g}",
                high=f"{max(each.ssb for each in found.values()):,.6g}",
            )
        )
    elif taken == "segreg" and found["segreg"].doubt:
        job.note(
            warning(
                "The segmented regression's break lies at an end of the data, so it is no estimate "
                "of where recruitment is impaired. Consider another `ices.blim`."
            )
        )
    return next((row["ssb"], row["basis"]) for row in rows if row["taken"])


def _adopted(job: StockJob, limit: float) -> Adopted:
    given = job.config.ices
    adopted = Adopted(
        limit,
        given.sigma,
        given.bpa,
        given.btrigger,
        given.fmsy,
        {name: f for key, name in _OTHER_F.items() if (f := getattr(given, key))},
    )
    for key, value in (("bpa", given.bpa), ("btrigger", given.btrigger)):
        if value and value < limit:
            problem = f"{value:,.6g} is below Blim, which is {limit:,.6g}."
            raise SettingError(f"ices.{key}", problem, "Raise it, or give a lower `ices.blim`.")
    return adopted


def _history(stock: Stock, ages: AgeRange) -> pd.DataFrame:
    tables, history = stock.ages(), stock.history
    landings, discards = CatchParts.of(tables).totals()
    columns = {"year": history.years, "fbar": fbar(tables.f, tables.first_age, ages)}
    columns |= fitting("ices_history", vars(history)) | {"landings": landings, "discards": discards}
    return pd.DataFrame(columns).assign(first_age=ages[0], last_age=ages[1])


def _yield_curves(job: StockJob, found: IcesPoints) -> None:
    for name, scan in found.scans.items():
        rows = (
            {key: each.value for key, each in at.items()}
            | {"fbar": f, "p_below_blim_se": at["p_below_blim"].se}
            for f, at in sorted(scan.found.items())
        )
        job.add_rows("ices_yield_curve", rows, simulation=name)


def _rule(job: StockJob, found: IcesPoints, biology: Biology, unit: float) -> None:
    """The first scenario's rule. The others are only truths, scored against the same points."""
    points, (lead, *others) = found.points, scenario_names(job)
    fmsy, trigger = points["Fmsy"], points["MSY_Btrigger"]
    levels = {"sb_target": trigger.value, "sb_limit": points["Blim"].value, "sb_ban": 0.0}

    def errors(pull: np.ndarray | float) -> np.ndarray:
        return by_batch(np.asarray(pull)) if np.ndim(pull) else np.zeros(BATCHES)

    for name in (lead, *others):
        own = {
            "f_multiplier": errors(fmsy.pull) / unit * (name == lead),
            "sb_target": errors(trigger.pull),
        }
        job.add("rule_errors", own, sb_limit=0.0, sb_ban=0.0, name=name, batch=np.arange(BATCHES))
        if name != lead or not fmsy.exists:
            job.add_rows("partial_rules", [levels], scenario=name, f_multiplier=np.nan)
    if not fmsy.exists:
        return
    f_at_age = fmsy.value / unit * biology.total_f
    row = levels | {
        "f_multiplier": fmsy.value / unit,
        "f_at_age": " ".join(map(repr, f_at_age.ravel().tolist())),
        "catch": found.scans["constant"].at("catch_q50", fmsy.value)[0].value,
        "exploitation_rate": np.nan,
    }
    bases = {
        "f_basis": "Fmsy",
        "target_basis": "MSY_Btrigger",
        "limit_basis": "Blim",
        "ban_basis": "",
    }
    job.add_rows(
        "control_rules", [row | bases], scenario=lead, frozen=False, cuts_below_target=True
    )


def _doubts(job: StockJob, points: dict[str, Estimate]) -> None:
    fmsy, fp05 = points["Fmsy"], points["Fp05"]
    if not fmsy.exists:
        job.note(
            warning(
                "There is no Fmsy, and so no advice by the rule; the table of points says why. "
                "Check `ices.blim` and `recruitment.years`, or give `ices.fmsy`."
            )
        )
    elif fmsy.se > _ROUGH * fmsy.value:
        job.note(
            warning(
                "The Monte Carlo error of Fmsy is {share}. Raise `reference_points.replicates`.",
                share=f"{fmsy.se / fmsy.value:.0%}",
            )
        )
    if fmsy.basis == GIVEN and (fmsy.value > fp05.value or not points["Fmsy_upper"].exists):
        job.note(
            warning("`ices.fmsy` is not shown to be precautionary here: compare it with Fp05.")
        )
    if fmsy.value < points["Fmsy_lower"].value or fmsy.value > points["Fmsy_upper"].value:
        job.note(
            warning(
                "Fmsy lies outside its range. Give `ices.fmsy_lower` and `ices.fmsy_upper` too."
            )
        )
    if points["Fpa"].value > points["Flim"].value:
        job.note(
            note(
                "Fpa is above Flim. That can happen, because Fpa has the advice rule's protection "
                "and Flim has none."
            )
        )


def run(job: StockJob) -> None:
    """Make the points, the curves behind them, the history, the rule and the Kobe ratios."""
    stock, config = job.stock, job.config
    for each in check(stock, config):
        job.note(each)
    name, recruitment = next(iter(recruitments(job).items()))
    biology, ages, pairs = biology_of(stock, config), fbar_ages(stock, config), _pairs(job, name)
    (limit, basis), history = _blim(job, pairs), _history(stock, ages)
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years = long_run_years(biology, config)
    with_data = history.fbar.tolist()[: len(history) - stock.ends_without_catch]
    adopted = _adopted(job, limit)
    found = ices_points(
        biology, stock.start(), recruitment, pairs, adopted, ages, with_data, replicates, years
    )
    points = found.points | {"Blim": replace(found.points["Blim"], basis=basis)}
    rows = ({"name": k, "value": v.value, "se": v.se, "basis": v.basis} for k, v in points.items())
    job.add_rows("ices_reference_points", rows)
    job.add("ices_history", history)
    _rule(job, found, biology, float(fbar(biology.f, biology.first_age, ages)))
    _yield_curves(job, found)
    history = history.head(len(with_data))
    ratios = {
        "ssb_ratio": history.ssb / points["MSY_Btrigger"].value,
        "f_ratio": ratio(history.fbar.to_numpy(), points["Fmsy"].value),
    }
    job.add(
        "kobe",
        history[["year", "ssb"]],
        **ratios,
        scenario=name,
        exploitation_ratio=np.nan,
        assessed=True,
    )
    job.note(
        note(
            "Each F was run for {years} years in {replicates} replicates, and the last {pooled} "
            "years were pooled.",
            years=years,
            replicates=f"{replicates.count:,}",
            pooled=max(1, round(POOLED_SHARE * years)),
        )
    )
    _doubts(job, points)
    keys = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSY_Btrigger", "fmsy": "Fmsy", **_OTHER_F}
    kept = {key: float(points[point].value) for key, point in keys.items() if points[point].exists}
    heading = "# Paste these into the stock file to keep them when the assessment is updated.\n"
    text = yaml.safe_dump(
        {"ices": {"fbar_ages": list(ages), **kept}}, sort_keys=False, default_flow_style=None
    )
    job.hand_in("frozen_rules", heading + text)
